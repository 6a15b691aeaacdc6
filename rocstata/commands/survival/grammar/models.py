"""The syntax of stcox, of what follows it, and of somersd."""

from rocstata.commands.common.options import LEVEL_OPTION, MAXIMIZE_OPTIONS
from rocstata.commands.models.grammar.shared import (
    LACKING_DISPLAY_OPTIONS,
    NO_OFFSET,
    REPORTING_OPTIONS,
    VARIANCE_RULES,
    predict_grammar,
    variance_options,
)
from rocstata.commands.survival.grammar.settings import NO_SHOW
from rocstata.errors import Unsupported
from rocstata.syntax.arguments import VARLIST, VARNAME, Argument, choice
from rocstata.syntax.grammar import STATUS_AND_MARKERS, Conduct, Excludes, Grammar, InShell
from rocstata.syntax.options import Option

_MAXIMIZING = ("nolog", "log", "iterate")
# Before Stata 11, these options of stcox made the variables that predict now does.
_OLD_PREDICTIONS = ("BASESurv", "BASEHC", "BASEChazard", "MGale", "SCHoenfeld", "SCAledsch", "ESR", "EFFects")
_TRANSFORMATION = choice("Iden", "Z", "C", invalid="transf({}) not allowed")


def _read_transformation(text: str) -> object:
    if text.strip() in ("asin", "rho", "zrho"):
        raise Unsupported(f"transf({text.strip()}) not allowed", hint="somersd has it, but rocstata does not")
    return _TRANSFORMATION.read(text)


GRAMMARS = (
    Grammar(
        "stcox",
        "survival.stcox:STCOX",
        "Cox's proportional hazards model, on data that have been stset.",
        ("stcox [varlist] [if] [in] [, options]",),
        (
            Option("ESTImate", "fit the model without covariates; a bare stcox shows the last fit again"),
            Option("STrata", "a separate baseline hazard for each of these groups", VARLIST),
            Option("OFFset", "add this variable to the linear predictor with a coefficient of 1", VARNAME),
            Option("BREslow", "Breslow's method for tied failures; the default"),
            Option("EFRon", "Efron's method for tied failures"),
            *variance_options("oim"),
            Option("NOHR", "show coefficients, not hazard ratios"),
            Option("hr", "show hazard ratios; the default"),
            NO_SHOW,
            *(option for option in MAXIMIZE_OPTIONS if option.name in _MAXIMIZING),
            *REPORTING_OPTIONS,
        ),
        (*VARIANCE_RULES, Excludes("breslow", "efron"), Excludes("hr", "nohr"), Excludes("log", "nolog")),
        examples=(
            "rocstata stcox examples/cohort.csv bilirubin albumin age --time years --event died "
            "--then 'estat concordance'",
        ),
        qualifiers=True,
        lacks=" ".join(
            [
                "TVC TEXP SHared FRailty FORCESHARED EXACTM EXACTP NOADJust NOREFINE",
                *_OLD_PREDICTIONS,
                *(option.spelling for option in MAXIMIZE_OPTIONS if option.name not in _MAXIMIZING),
                LACKING_DISPLAY_OPTIONS,
            ]
        ),
        conduct=Conduct(
            writes=" ".join(["r e", *(f"new:<{name}()>" for name in _OLD_PREDICTIONS)]),
            any_order=True,
            by="groups",
        ),
        in_shell=InShell(takes_follow_up=True),
    ),
    predict_grammar(
        "stcox_p",
        "stcox",
        (
            Option("hr", "hazard ratio, against someone whose covariates are all 0; the default"),
            Option("xb", "linear prediction"),
            Option("stdp", "standard error of the linear prediction"),
            Option("BASESurv", "baseline survival at the row's own time; only in e(sample)"),
            Option("BASEChazard", "baseline cumulative hazard at the row's own time; only in e(sample)"),
            NO_OFFSET,
        ),
        lacks="BASEHC MGale CSNell DEViance LDisplace LMax EFFects SCores ESR DFBeta SCHoenfeld SCAledsch PARTial",
    ),
    Grammar(
        "estat CONcordance",
        "survival.concordance:run",
        "Harrell's C and Somers' D of the last Cox model.",
        ("estat concordance [if] [in] [, options]",),
        (
            Option("all", "use every row that has a prediction, and not only e(sample)"),
            Option("Harrell", "Harrell's C; the default"),
            NO_SHOW,
        ),
        qualifiers=True,
        takes_body=False,
        lacks="GHeller se",
        conduct=Conduct(writes="r", any_order=True, by="groups", roc_result=True),
    ),
    Grammar(
        "somersd",
        "survival.somersd:run",
        "Somers' D or Harrell's c of each later variable with respect to the first, with jackknife intervals.",
        ("somersd xvar yvars [if] [in] [fw|iw|pw=exp] [, options]", "somersd [, level(#)]"),
        (
            Option(
                "TRansf",
                "show D itself (iden, the default), Fisher's z, or c, which for a binary xvar is the ROC area",
                Argument("iden|z|c", _read_transformation),
            ),
            Option(
                "TDist", "use the t distribution, with one degree of freedom fewer than there are clusters"
            ),
            Option(
                "CEnind",
                "for each variable in turn, 0 or one that is positive if it is right-censored and negative if left",
                VARLIST._replace(placeholder="list"),
            ),
            Option(
                "CLuster",
                "compare only rows of different clusters, and leave out one cluster at a time",
                VARNAME,
            ),
            LEVEL_OPTION,
        ),
        examples=(
            "rocstata somersd examples/study.dta 'd y1 y2, transf(c) cluster(id)' --then 'lincom y1 - y2'",
        ),
        qualifiers=True,
        weights=("fweight", "iweight", "pweight"),
        lacks="TAua WStrata BStrata FUntype CFweight CImatrix NOTREe",
        conduct=Conduct(writes="r e", any_order=True, by="groups", roc_result=True),
        in_shell=STATUS_AND_MARKERS,
    ),
)
