"""The syntax of `power oneroc`, `power tworoc` and diagsampsi."""

from rocstata.commands.common.options import LEVEL_OPTION, PROPORTION
from rocstata.syntax.arguments import NUMLIST, REAL, Argument, checked
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, InLogs, InShell
from rocstata.syntax.options import Option

MOST_SUBJECTS = 10**15


def _proportion(name: str, argument: Argument = NUMLIST) -> Argument:
    return checked(argument, lambda value: 0 < value < 1, f"{name}() must be between 0 and 1, exclusive")


def _size(name: str) -> Argument:
    message = f"{name}() must be a positive integer, at most 10^15"
    return checked(NUMLIST, lambda size: 1 <= size <= MOST_SUBJECTS and size == int(size), message)


ONEROC = Grammar(
    "power oneroc",
    "accuracy.power:run_oneroc",
    "The sample size, or the power, of a test that an ROC area is auc0 when it is really auc1.",
    usage=("power oneroc auc0 auc1 [, options]", "power oneroc auc0, n(numlist) power(numlist) [options]"),
    options=(
        Option("Alpha", "significance level; .05 by default", _proportion("alpha")),
        Option("Power", "power; .8 by default", _proportion("power")),
        Option("Beta", "one minus the power", _proportion("beta")),
        Option("n", "subjects in all; asks for the power", _size("n")),
        Option("n1", "cases; asks for the power", _size("n1")),
        Option("n0", "controls; asks for the power", _size("n0")),
        Option(
            "ratio",
            "controls for each case; 1 by default",
            checked(NUMLIST, lambda ratio: 1e-6 <= ratio <= 1e6, "ratio() must be between 1e-6 and 1e+6"),
        ),
        Option("ONESIDed", "a one-sided test"),
        Option("HANley", "Hanley and McNeil's variance instead of that of Obuchowski, Lieber and Wians"),
    ),
    rules=(Excludes("power", "beta"),),
    examples=("rocstata power oneroc .5 .7", "rocstata power oneroc '.7 (.8 .85), ratio(2) power(.8 .9)'"),
    conduct=Conduct(writes="r GRaph?graph file:<SAVing()>", any_order=True),
    lacks="TABle NOTABle GRaph SAVing NOTItle PARallel NFRACtional DIRection",
    in_shell=InShell(needs_data=False),
    in_logs=InLogs(own_layout=True),
)

TWOROC = ONEROC._replace(
    spelling="power tworoc",
    runner="accuracy.power:run_tworoc",
    summary="The sample size, or the power, of a test that two ROC areas, really auc1 and auc2, are both auc0.",
    usage=(
        "power tworoc auc0 auc1 auc2 [, options]",
        "power tworoc auc0 auc1, n(numlist) power(numlist) [options]",
    ),
    options=(
        *ONEROC.options,
        Option(
            "corr",
            "correlation of the two estimated areas; 0 by default",
            checked(NUMLIST, lambda value: -1 < value < 1, "corr() must be between -1 and 1, exclusive"),
        ),
    ),
    examples=("rocstata power tworoc .8 .8 .9, corr=.5", "rocstata power tworoc .8 .8 .9, n1=60 n0=120"),
)

DIAGSAMPSI = Grammar(
    "diagsampsi",
    "accuracy.diagsampsi:run",
    "The sample size that estimates a sensitivity or a specificity to a given precision.",
    usage=("diagsampsi SENSitivity # [, options]", "diagsampsi SPECificity # [, options]"),
    options=(
        Option("Prev", "prevalence of the disease; .5 by default", _proportion("prev", PROPORTION)),
        Option("Width", "half the width of the interval; .1 by default", _proportion("width", REAL)),
        LEVEL_OPTION._replace(spelling="LEVel"),
    ),
    examples=("rocstata diagsampsi sensitivity .9, prev=.2 width=.1",),
    conduct=Conduct(writes="r", any_order=True),
    in_shell=InShell(needs_data=False),
    in_logs=InLogs(own_layout=True),
)

GRAMMARS = (ONEROC, TWOROC, DIAGSAMPSI)
