"""The syntax of the binary regressions, whose predictions are the markers of many ROC analyses."""

from rocstata.commands.common.options import (
    NO_REFERENCE_LINE,
    REFERENCE_LINE_OPTIONS,
    graph_option,
)
from rocstata.commands.models.grammar.shared import (
    ASIS,
    NO_CONSTANT,
    NO_OFFSET,
    OFFSET,
    STDP,
    XB,
    likelihood_grammar,
    predict_grammar,
    variance_options,
)
from rocstata.syntax.arguments import INTEGER, NEWVAR, REAL, checked, text_named
from rocstata.syntax.grammar import Conduct, Drawing, Excludes, Grammar
from rocstata.syntax.options import Option

_COEFFICIENTS = Option("coef", "show coefficients; the default")
_ADDPLOT = graph_option("addplot", "add other plots", "plot")


def _model(name: str, summary: str, *own_options: Option) -> Grammar:
    options = (*own_options, NO_CONSTANT, OFFSET, Option("NOCOEF", "the old name of notable"), ASIS)
    return likelihood_grammar(
        name, f"models.logit:{name.upper()}", summary, (*options, *variance_options("oim"))
    )


def _prediction(name: str, fits: str, *own_options: Option) -> Grammar:
    of_index = (XB, Option("Index", "the same as xb"), STDP)
    of_outcome = (
        Option("SCore", "derivative of the log likelihood with respect to the linear prediction"),
        Option("DEviance", "deviance residual of the covariate pattern"),
        *own_options,
    )
    return predict_grammar(
        name,
        fits,
        (
            Option("Pr", "probability of a positive outcome; the default"),
            *of_index,
            *of_outcome,
            NO_OFFSET,
            Option("RULEs", "give perfectly predicted rows the probability 0 or 1"),
            Option("asif", "predict for perfectly predicted rows too, from the other terms"),
        ),
        rules=(
            Excludes("rules", "asif"),
            *(Excludes("rules", each.name, "option rules not allowed") for each in of_index + of_outcome),
            *(Excludes("asif", each.name, "option asif not allowed") for each in of_outcome),
        ),
        lacks="SCores EQuation",
    )


def _check(name: str, runner: str, summary: str, *own_options: Option) -> Grammar:
    """The grammar of a command that judges the model's probabilities on some rows."""
    return Grammar(
        name,
        f"models.binary_checks:{runner}",
        summary,
        usage=(f"{name.lower()} [depvar] [if] [in] [fw=exp] [, options]",),
        options=(
            *own_options,
            Option("all", "use every row of the data, not only the estimation sample"),
            Option("beta", "a row vector of logit coefficients, in place of a model", text_named("matname")),
        ),
        qualifiers=True,
        weights=("fweight",),
        conduct=Conduct(writes="r", any_order=True, by="groups"),
    )


_CUTOFF = Option(
    "CUToff",
    "the lowest probability that is classified as positive; .5 by default",
    checked(REAL, lambda cutoff: 0 <= cutoff <= 1, "cutoff() must be between 0 and 1"),
)
_GOODNESS_OPTIONS = (
    Option(
        "Group",
        "the Hosmer-Lemeshow test over so many quantiles, instead of Pearson's",
        checked(INTEGER, lambda count: count >= 2, "group() must be an integer of at least 2"),
    ),
    Option("Table", "show the groups"),
    Option("OUTsample", "take no degrees of freedom off, for rows that the fit did not use"),
)

GRAMMARS = (
    _model(
        "LOGIt", "Logistic regression, showing coefficients.", Option("or", "show odds ratios"), _COEFFICIENTS
    ),
    _model(
        "logistic",
        "Logistic regression, showing odds ratios.",
        Option("coef", "show coefficients"),
        Option("or", "show odds ratios; the default"),
    ),
    _model("PROBit", "Probit regression.", _COEFFICIENTS),
    _prediction(
        "logit_p",
        "logit or logistic",
        Option("Residuals", "Pearson residual of the covariate pattern"),
        Option("RStandard", "the Pearson residual, standardized"),
        Option("Hat", "leverage of the covariate pattern"),
        Option("DBeta", "Pregibon's influence of the covariate pattern"),
        Option("DX2", "fall in Pearson's chi-squared without the covariate pattern"),
        Option("DDeviance", "fall in the deviance without the covariate pattern"),
        Option("Number", "number of the covariate pattern"),
    ),
    _prediction("probit_p", "probit"),
    _check(
        "lroc",
        "lroc",
        "The ROC curve of the last logit, logistic or probit model, and its area.",
        Option("NOGraph", "give the area alone"),
        NO_REFERENCE_LINE,
        REFERENCE_LINE_OPTIONS,
        _ADDPLOT,
    )
    ._replace(drawing=Drawing(unless="nograph"))
    .with_conduct(writes="r !NOGraph?graph", roc_result=True),
    _check(
        "lsens",
        "lsens",
        "Sensitivity and specificity of the last binary model at every cutoff.",
        Option("GENProb", "create the cutoffs", NEWVAR),
        Option("GENSEns", "create the sensitivities", NEWVAR),
        Option("GENSPec", "create the specificities", NEWVAR),
        Option("replace", "overwrite those variables"),
        Option("NOGraph", "draw nothing"),
        graph_option("PLOT#opts", "look of the sensitivity (1) or the specificity (2)"),
        _ADDPLOT,
    )
    ._replace(drawing=Drawing(unless="nograph"))
    .with_conduct(
        writes="r order !NOGraph?graph "
        + " ".join(f"new:<{option}()> {option}?rows" for option in ("GENProb", "GENSEns", "GENSPec")),
        reports=False,
        by=None,
    ),
    _check(
        "estat CLASsification",
        "classification",
        "The classification table of the last binary model.",
        _CUTOFF,
    ),
    _check("lstat", "classification", "The old name of estat classification.", _CUTOFF),
    _check(
        "estat gof", "goodness_of_fit", "The goodness of fit of the last binary model.", *_GOODNESS_OPTIONS
    ),
    _check("lfit", "goodness_of_fit", "The old name of estat gof.", *_GOODNESS_OPTIONS),
)
