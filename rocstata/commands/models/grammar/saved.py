"""The syntax of the commands that keep a fit in a file."""

from rocstata.commands.common.options import REPLACE_FILE
from rocstata.syntax.grammar import Conduct, Grammar, InShell
from rocstata.syntax.options import Option

_ESAMPLE = Grammar(
    "ESTimates esample",
    "models.saved_estimates:esample",
    "Mark the complete rows that are selected as e(sample); without the colon, say how e(sample) was set.",
    usage=("estimates esample: [varlist] [if] [in] [, replace]", "estimates esample"),
    options=(Option("replace", "replace the rows that are marked now"),),
    raw=True,
    conduct=Conduct(writes="r e", reports=False, any_order=True),
    lacks="STRINGvars ZEROWeight",
)
# What follows the colon.
MARKED_ROWS = _ESAMPLE._replace(
    raw=False, qualifiers=True, weights=("fweight", "aweight", "pweight", "iweight")
)

GRAMMARS = (
    Grammar(
        "ESTimates save",
        "models.saved_estimates:save",
        "Write the last fit to a .ster file. It holds no row of the data, and Stata cannot read it.",
        usage=("estimates save filename [, replace]",),
        options=(REPLACE_FILE,),
        using=True,
        conduct=Conduct(writes="file:<file>", reports=False, any_order=True),
        in_shell=InShell(writes_file=True),
        lacks="APPEND",
    ),
    Grammar(
        "ESTimates use",
        "models.saved_estimates:use",
        "Read a fit that `estimates save` wrote here. No row is then in e(sample).",
        usage=("estimates use filename",),
        using=True,
        conduct=Conduct(writes="e", reports=False, any_order=True),
        lacks="Number",
    ),
    _ESAMPLE,
)
