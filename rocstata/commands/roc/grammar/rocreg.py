"""The syntax of the official rocreg."""

from rocstata import limits
from rocstata.commands.common.options import DISPLAY_OPTIONS, LEVEL_OPTION, MAXIMIZE_OPTIONS
from rocstata.errors import StataError
from rocstata.limits import Limit
from rocstata.syntax.arguments import (
    FILENAME,
    INTEGER,
    NUMLIST,
    SEED,
    TARGET,
    VARLIST,
    VARNAME,
    Argument,
    checked,
    choice,
    limited,
)
from rocstata.syntax.grammar import STATUS_AND_MARKERS, Conduct, Dialect, Excludes, Grammar, Needs
from rocstata.syntax.options import Option


def _rates(name: str) -> Argument:
    return checked(NUMLIST, lambda rate: 0 < rate < 1, f"{name}() must be in (0,1)")


def _count(name: str, limit: Limit) -> Argument:
    return limited(
        checked(INTEGER, lambda count: count > 1, f"{name}() must be an integer greater than one"), limit
    )


def _refuse_vce(text: str) -> None:
    raise StataError(f"vce({text.strip()}) not allowed with rocreg", hint="use cluster() for clustered data")


STATISTIC_OPTIONS = (
    Option("auc", "area under the curve; the default"),
    Option("roc", "true-positive rate at each of these false-positive rates", _rates("roc")),
    Option("invroc", "false-positive rate at each of these true-positive rates", _rates("invroc")),
    Option(
        "pauc",
        "partial area up to each of these false-positive rates",
        checked(NUMLIST, lambda rate: 0 < rate <= 1, "pauc() must be in (0,1]"),
    ),
)
_MODEL_OPTIONS = (
    Option("probit", "fit a binormal curve, by estimating equations"),
    Option("ml", "with probit: fit it by maximum likelihood instead"),
    Option("roccov", "with probit: covariates that shift the curve", VARLIST),
    Option(
        "fprpts", "with probit: number of fitting points; 10 by default", _count("fprpts", limits.FIT_POINTS)
    ),
    Option("CTRLFPRall", "with probit: fit at every false-positive rate of the controls"),
    Option("ctrlcov", "covariates that shift the controls' values", VARLIST),
    Option(
        "CTRLMODel",
        "stratify on ctrlcov() (the default) or regress on it",
        choice("Strata", "Linear", invalid="ctrlmodel({}) invalid;\nctrlmodel() must be linear or strata"),
    ),
    Option(
        "pvc",
        "distribution of the controls; empirical by default",
        choice("Empirical", "Normal", invalid="pvc({}) invalid;\npvc() must be empirical or normal"),
    ),
    Option("TIECorrected", "count a tie with a control as a half"),
    Option("CLuster", "resample these clusters; with ml, cluster the variance", VARNAME),
)
_BOOTSTRAP_OPTIONS = (
    Option("bseed", "seed of the bootstrap", SEED),
    Option("BREPs", "number of replications; 1,000 by default", _count("breps", limits.REPLICATES)),
    Option("bootcc", "resample cases and controls separately"),
    Option("NOBSTRata", "resample without regard to the ctrlcov() strata"),
    Option("NODOTS", "hide the dots"),
    Option("bsave", "with probit: save the replicates, for predict and rocregplot", TARGET),
)
# The variables that hold each row's place on the curve, as a declaration of what a command writes.
RATE_VARIABLES = "new:_roc_* new:_fpr_* change:_roc_* change:_fpr_*"
_STATISTICS = [option.name for option in STATISTIC_OPTIONS]
_BOOTSTRAP = [option.name for option in _BOOTSTRAP_OPTIONS]
_ONLY_WITH_ML = "ml must be specified if {} are specified"

ROCREG = Grammar(
    "rocreg",
    "roc.rocreg.command:run",
    "Nonparametric and parametric ROC regression.",
    usage=(
        "rocreg refvar classvar [classvars] [if] [in] [, options]",
        "rocreg refvar classvar [classvars] [if] [in], probit [options]",
        "rocreg refvar classvar [classvars] [if] [in] [fw|iw|pw=exp], probit ml [options]",
    ),
    options=(
        *STATISTIC_OPTIONS,
        *_MODEL_OPTIONS,
        Option("NOBOOTstrap", "give the estimates alone"),
        *_BOOTSTRAP_OPTIONS,
        Option("bfile", "on replay: the file of bsave(), needed for a new level()", FILENAME),
        LEVEL_OPTION,
        *(
            option._replace(help=f"with ml: {option.help}")
            for option in (*MAXIMIZE_OPTIONS, *DISPLAY_OPTIONS)
        ),
        Option("vce", "refused, as in Stata", Argument("vcetype", _refuse_vce)),
    ),
    rules=(
        *(Needs(name, "probit") for name in ("fprpts", "ctrlfprall", "roccov", "bsave", "ml")),
        *(Needs(name, "ml") for name in ("from", "log", "nolog")),
        Needs("ctrlmodel", "ctrlcov"),
        Needs("weights", "ml", _ONLY_WITH_ML.format("weights")),
        *(Needs(option.name, "ml", _ONLY_WITH_ML.format("maximize options")) for option in MAXIMIZE_OPTIONS),
        Excludes("fprpts", "ctrlfprall"),
        Excludes("tiecorrected", "pvc(normal)"),
        *(Excludes(name, "probit") for name in _STATISTICS),
        *(Excludes(name, "nobootstrap") for name in _BOOTSTRAP),
        *(Excludes(name, "ml") for name in ("tiecorrected", "ctrlfprall", "fprpts", *_BOOTSTRAP)),
        Excludes("log", "nolog"),
        Excludes(
            "ctrlmodel(strata)", "ml", "{first} not allowed with ml;\nspecify ctrlmodel(linear) instead"
        ),
        Excludes("pvc(empirical)", "ml", "{first} not allowed with ml;\nspecify pvc(normal) instead"),
    ),
    examples=(
        "rocreg examples/study.dta 'd y1 y2, pauc(.5) bseed(1) bootcc'",
        "rocreg examples/study.dta d y1, roc=.1,.2 cluster=id --json results.json",
        "rocreg examples/study.dta 'd y1, probit ml ctrlcov(age) roccov(age)' --graph fit.png",
    ),
    qualifiers=True,
    weights=("fweight", "iweight", "pweight"),
    dialect=Dialect(
        "rocglm",
        before_version=12,
        options=(
            *("regcov", "sregcov", "link", "interval", "adjcov", "adjmodel"),
            *("pvcmeth", "nsamp", "nobstrap", "noccsamp", "nostsamp", "resfile"),
        ),
    ),
    conduct=Conduct(
        roc_result=True,
        writes="r e body?!NOBOOTstrap?!NOBStrap?!ml?rng file:<bsave()> "
        "!probit?estimates:rocreg_m* file:<RESfile()> file:<RESfile()>?.dta "
        + " ".join(f"body?!roccov?{effect}" for effect in RATE_VARIABLES.split()),
        any_order=True,
        by="groups",
    ),
    # The second line is for the 2009 command, which answers to this name too.
    in_shell=STATUS_AND_MARKERS,
)

GRAMMARS = (ROCREG,)
