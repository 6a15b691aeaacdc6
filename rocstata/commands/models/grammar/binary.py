"""The syntax of the binary regressions, whose predictions are the markers of many ROC analyses."""

from rocstata.commands.common.options import (
    DISPLAY_OPTIONS,
    LEVEL_OPTION,
    MAXIMIZE_OPTIONS,
    NO_REFERENCE_LINE,
    REFERENCE_LINE_OPTIONS,
)
from rocstata.errors import StataError
from rocstata.syntax.arguments import VARNAME, Argument
from rocstata.syntax.grammar import Drawing, Excludes, Grammar
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates

_CONVERGENCE = ("nolog", "log", "iterate", "tolerance", "ltolerance", "nrtolerance", "nonrtolerance")


def _read_vce(text: str) -> str:
    """`oim`, `robust`, or `cluster` and a variable."""
    kind, *variables = text.split() or [""]
    for spelling, variable_count in (("oim", 0), ("Robust", 0), ("CLuster", 1)):
        if abbreviates(kind, spelling) and len(variables) == variable_count:
            return " ".join([spelling.lower(), *variables])
    raise StataError(f"vcetype '{text.strip()}' not allowed", hint="use oim, robust or cluster varname")


def _model(name: str, summary: str, *own_options: Option) -> Grammar:
    return Grammar(
        name,
        "models.binary_models:run",
        summary,
        usage=("depvar [indepvars] [if] [in] [fw=exp] [, options]", "[, options]"),
        options=(
            *own_options,
            Option("vce", "oim (the default), robust, or cluster varname", Argument("vcetype", _read_vce)),
            Option("Robust", "the same as vce(robust)"),
            Option("CLuster", "the same as vce(cluster varname)", VARNAME),
            LEVEL_OPTION,
            *(option for option in MAXIMIZE_OPTIONS if option.name in _CONVERGENCE),
            *DISPLAY_OPTIONS,
        ),
        rules=(Excludes("log", "nolog"), Excludes("vce", "robust"), Excludes("vce", "cluster")),
        qualifiers=True,
        weights=("fweight",),
        writes="r e",
        any_order=True,
        by="groups",
    )


GRAMMARS = (
    _model("logit", "Logistic regression, showing coefficients.", Option("or", "show odds ratios")),
    _model(
        "logistic",
        "Logistic regression, showing odds ratios.",
        Option("coef", "show coefficients"),
        Option("or", "show odds ratios; the default"),
    ),
    _model("PROBit", "Probit regression."),
    Grammar(
        "logit_p",
        "models.binary_predictions:predict",
        "predict after logit, logistic or probit.",
        usage=("[type] newvar [if] [in] [, pr xb stdp]",),
        options=(
            Option("Pr", "probability of a positive outcome; the default"),
            Option("xb", "linear prediction"),
            Option("stdp", "standard error of the linear prediction"),
        ),
        rules=(Excludes("pr", "xb"), Excludes("pr", "stdp"), Excludes("xb", "stdp")),
        qualifiers=True,
        changes_data=True,
        writes="new:<target>",
        reports=False,
        any_order=True,
    ),
    Grammar(
        "lroc",
        "models.binary_predictions:lroc",
        "The ROC curve of the last logit, logistic or probit model, and its area.",
        usage=("[if] [in] [fw=exp] [, options]",),
        options=(
            Option("all", "use every row of the data, not only the estimation sample"),
            Option("NOGraph", "give the area alone"),
            NO_REFERENCE_LINE,
            REFERENCE_LINE_OPTIONS,
        ),
        qualifiers=True,
        weights=("fweight",),
        drawing=Drawing(unless="nograph"),
        takes_body=False,
        roc_result=True,
        writes="r !NOGraph?graph",
        any_order=True,
        by="groups",
    ),
)
