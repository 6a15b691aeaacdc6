"""The syntax of rocfit."""

from rocstata.commands.common.options import LEVEL_OPTION, MAXIMIZE_OPTIONS
from rocstata.syntax.arguments import NEWVAR, Argument, choice, parse_integer
from rocstata.syntax.grammar import STATUS_AND_MARKERS, Conduct, Excludes, Grammar, InLogs, Needs
from rocstata.syntax.options import Option


def _read_groups(text: str) -> int | str:
    return "." if text.strip() == "." else parse_integer(text)


ROCFIT = Grammar(
    "rocfit",
    "roc.rocfit:run",
    "Binormal ROC curve for ratings, by maximum likelihood.",
    usage=("rocfit refvar classvar [if] [in] [fw=exp] [, options]",),
    options=(
        Option(
            "CONTinuous",
            "cut classvar into this many groups of equal width; with . take over 20 values as they are",
            Argument("#|.", _read_groups),
        ),
        Option("Generate", "with continuous(#): keep each row's group", NEWVAR),
        Option(
            "vce",
            "variance from the observed information (the default) or the outer product of the gradients",
            choice("oim", "opg", invalid="vcetype '{}' not allowed"),
        ),
        LEVEL_OPTION,
        *MAXIMIZE_OPTIONS,
    ),
    rules=(
        Needs(
            "generate",
            "continuous",
            "generate() cannot be specified without continuous() option\ninvalid syntax",
        ),
        Excludes(
            "generate",
            "continuous(.)",
            "generate() cannot be specified with continuous(.) option; \n"
            "continuous(.) requests that class var not be grouped\ninvalid syntax",
        ),
        Excludes("log", "nolog"),
    ),
    examples=(
        "rocfit examples/hanley.csv 'disease rating [fw=pop]'",
        "rocfit examples/study.dta d y1, continuous=8 nolog",
        "rocfit examples/study.dta d r1 --then 'rocplot, confband' --graph fit.pdf",
    ),
    qualifiers=True,
    weights=("fweight",),
    conduct=Conduct(roc_result=True, writes="r e new:<Generate()>", any_order=True, by="groups"),
    in_shell=STATUS_AND_MARKERS,
    in_logs=InLogs(numerical_derivatives=True),
)

GRAMMARS = (ROCFIT,)
