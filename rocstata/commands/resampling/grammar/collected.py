"""The syntax of `simulate` and `statsby`."""

from rocstata import limits
from rocstata.commands.resampling.grammar.bootstrap import REPLICATE_FILE
from rocstata.syntax.arguments import INTEGER, SEED, checked, limited, text_named
from rocstata.syntax.grammar import Conduct, Grammar
from rocstata.syntax.options import Option

_POSITIVE = checked(INTEGER, lambda count: count > 0, "reps() and dots() must be positive integers")
_SHARED = (
    Option("SAving", "save the results; only then can they be in double precision", REPLICATE_FILE),
    Option("nodots", "hide the dots"),
    Option("dots", "print a dot for every so many runs", _POSITIVE),
    Option("NOIsily", "show what the command prints in each run"),
    Option("NOLegend", "hide the command and the expressions"),
)

GRAMMARS = (
    Grammar(
        "simulate",
        "resampling.collected:simulate",
        "Run a program many times, and replace the data by its results.",
        ("simulate [[name=]expression ...], reps(#) [options]: command",),
        (
            Option("Reps", "how many times to run it", limited(_POSITIVE, limits.REPLICATES)),
            Option("seed", "seed the generator first", SEED),
            *_SHARED,
        ),
        prefix="colon",
        conduct=Conduct(writes="r e data rng file:<SAving()>", reports=False),
        lacks="TRace Verbose",
    ),
    Grammar(
        "statsby",
        "resampling.collected:statsby",
        "Run a command in each group, and replace the data by its results.",
        ("statsby [[name=]expression ...] [, by(varlist) clear options]: command",),
        (
            Option("by", "the variables that make the groups", text_named("varlist[, missing]")),
            Option("clear", "replace the data even if they have not been saved"),
            Option("Total", "add a row for all the groups together"),
            *_SHARED,
        ),
        examples=("statsby auc=r(area) se=r(se), by(site) clear: roctab d y1",),
        prefix="colon",
        conduct=Conduct(writes="r e !SAving?data file:<SAving()>", reports=False),
        lacks="Subsets TRace Verbose BASEpop force forcedrop",
    ),
)
