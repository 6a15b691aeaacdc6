"""The syntax of the 2009 commands of Pepe, Longton and Janes: comproc, roccurve and rocglm."""

from typing import NamedTuple

from rocstata import limits
from rocstata.commands.common.options import LEVEL_OPTION, graph_option
from rocstata.errors import StataError
from rocstata.syntax.arguments import FILENAME, INTEGER, REAL, VARLIST, Argument, checked, choice, limited
from rocstata.syntax.grammar import STATUS_AND_MARKERS, Conduct, Drawing, Excludes, Grammar
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.options import Option

_INVALID = "\ninvalid syntax"


class Interval(NamedTuple):
    """`points` fitting points, equally spaced strictly between two false-positive rates."""

    low: float = 0.0
    high: float = 1.0
    points: int = 10


def _read_interval(text: str) -> Interval:
    numbers = parse_numlist(text)
    if len(numbers) != 3:
        raise ValueError(text)
    low, high, points = numbers
    if not (0 <= low <= 1 and 0 <= high <= 1):
        raise StataError(" first 2 interval arguments, a & b, must be between 0 & 1 ")
    if low >= high:
        raise StataError(" interval arguments must satisfy a < b ")
    if points < 1 or not points.is_integer():
        raise StataError(" 3rd interval argument, np, must be a positive integer")
    limits.FIT_POINTS.check(points)
    return Interval(low, high, int(points))


def _read_adjustment_model(text: str) -> str:
    """Read the argument of adjmodel(). Only its first four letters count, in either case."""
    model = {"stra": "stratified", "line": "linear"}.get(text.strip()[:4].lower())
    if model is None:
        raise StataError(
            "argument to adjmodel( ) option, if specified,\n"
            '   must be either "LINEar" or "STRAtified" (minimal abbrev in caps)'
        )
    return model


def _either(option: str, first: str, second: str) -> Argument:
    message = f'{option}( ) option must be either "{first}" or "{second}" \n    if specified{_INVALID}'
    return choice(first, second, invalid=message)


def _rate(message: str) -> Argument:
    """An argument that is a rate below 1, where 0 stands for an option that was not given."""
    return checked(REAL, lambda rate: 0 <= rate < 1, message)


def _samples(fewest: int, message: str) -> Option:
    count = checked(INTEGER, lambda count: count >= fewest and count != 1, message)
    return Option("NSamp", "number of bootstrap samples; 1,000 by default", limited(count, limits.REPLICATES))


_COMMON = (
    Option(
        "PVCMeth",
        "distribution of the controls; empirical by default",
        _either("PVCmeth", "empirical", "normal"),
    ),
    Option("TIECorr", "count a tie with a control as a half"),
    Option("ADJCov", "covariates that shift the controls' values", VARLIST),
    Option(
        "ADJModel",
        "stratify on adjcov() (the default) or regress on it",
        Argument("STRAtified|LINEar", _read_adjustment_model),
    ),
    Option("NOCCSamp", "resample cases and controls together"),
    Option("NOSTSamp", "resample without regard to the adjcov() strata"),
    Option("CLuster", "resample these clusters", VARLIST),
    LEVEL_OPTION,
)
_GLM = (
    Option(
        "LInk", "probit (binormal; the default) or logit (bilogistic)", _either("LInk", "probit", "logit")
    ),
    Option(
        "INTerval",
        "fit at np points between rates a and b; 0 1 10 by default",
        Argument("a b np", _read_interval),
    ),
)
_OPTIONAL_BOOTSTRAP = (
    _samples(0, "argument for nsamp() option must be integer > 1"),
    Option("NOBStrap", "give the estimates alone"),
    Option("RESfile", "save the replicates, for bstat", FILENAME),
    Option("replace", "let resfile() overwrite"),
)
_COMPROC_RATE = _rate("argument for roc() option must be between 0 & 1")

COMPROC = Grammar(
    "comproc",
    "roc.pepe.comproc:run",
    "Compare the ROC summaries of two markers, by the bootstrap.",
    usage=("comproc d y1 [y2] [if] [in] [, options]",),
    options=(
        Option("auc", "area under the curve; the default"),
        Option(
            "pauc",
            "partial area up to this false-positive rate; implies tiecorr",
            checked(REAL, lambda rate: 0 <= rate <= 1, "argument for paucf() option must be between 0 & 1"),
        ),
        Option("roc", "true-positive rate at this false-positive rate", _COMPROC_RATE),
        Option("rocinv", "false-positive rate at this true-positive rate", _COMPROC_RATE),
        *_COMMON,
        *_OPTIONAL_BOOTSTRAP,
    ),
    examples=(
        "comproc examples/study.dta 'd y1 y2, auc roc(.2)' --seed 1",
        "comproc examples/study.dta d y1 y2, pauc=.2 adjcov=male cluster=id",
    ),
    qualifiers=True,
    conduct=Conduct(
        roc_result=True,
        writes="r !NOBStrap?e !NOBStrap?rng !NOBStrap?file:<RESfile()>",
        any_order=True,
        by="groups",
    ),
    in_shell=STATUS_AND_MARKERS,
)

ROCCURVE = Grammar(
    "roccurve",
    "roc.pepe.roccurve:run",
    "Plot ROC curves, with a bootstrap interval at one point.",
    usage=("roccurve d y1 [y2 ...] [if] [in] [, options graph_options]",),
    options=(
        Option(
            "ROCMeth",
            "the empirical curve (the default) or a fitted one",
            _either("rocmeth", "nonparametric", "parametric"),
        ),
        *(option._replace(help=f"when parametric: {option.help}") for option in _GLM),
        Option(
            "roc",
            "interval for the true-positive rate at this false-positive rate",
            _rate(f"roc(f) option must be 0 < f < 1, if specified{_INVALID}"),
        ),
        Option(
            "rocinv",
            "interval for the false-positive rate at this true-positive rate",
            _rate(f"rocinv(t) must be option must be 0 < t < 1, if specified{_INVALID}"),
        ),
        Option(
            "offset",
            "gap between the markers' interval bars; .006 by default",
            checked(
                REAL,
                lambda gap: 0 <= gap <= 0.02,
                f"offset(#) argument must be between 0 and .02 if specified{_INVALID}",
            ),
        ),
        Option("GENRocvars", "create fpr# and tpr#, the points of each curve"),
        Option("GENPcv", "create pcv#, the percentile values"),
        Option("replace", "let those overwrite variables"),
        *_COMMON,
        _samples(2, f"nsamp(#) argument must be > 1 if specified{_INVALID}"),
        Option("NOGRaph", "draw nothing"),
        graph_option("LColor", "colour of each curve", "colors"),
        graph_option("LPattern", "pattern of each curve", "patterns"),
        graph_option("LWidth", "width of each curve", "widths"),
        graph_option("XSIZe", "width in inches; 7 by default", "#"),
        graph_option("YSIZe", "height in inches; 5 by default", "#"),
    ),
    rules=(
        Excludes("roc", "rocinv", f"only one of roc(f) and rocinv(t) options can be specified{_INVALID}"),
    ),
    examples=(
        "roccurve examples/study.dta 'd y1 y2, roc(.2) level(90)' --seed 1 --graph curves.png",
        "roccurve examples/study.dta d y1, rocmeth=parametric genrocvars nograph --save points.csv",
    ),
    qualifiers=True,
    drawing=Drawing(unless="nograph"),
    conduct=Conduct(
        roc_result=True,
        writes="r order roc?rng rocinv?rng !NOGRaph?graph GENRocvars?new:fpr* GENRocvars?new:tpr* GENPcv?new:pcv* "
        "GENRocvars?replace?change:fpr* GENRocvars?replace?change:tpr* GENPcv?replace?change:pcv*",
        any_order=True,
        by="groups",
    ),
    # Stata's command leaves the data sorted by the last marker.
    in_shell=STATUS_AND_MARKERS,
)

ROCGLM = Grammar(
    "rocglm",
    "roc.pepe.rocglm:run",
    "ROC regression as in the 2009 rocreg.",
    usage=("rocglm d y1 [y2 ...] [if] [in] [, options]",),
    options=(
        Option("REGCov", "covariates that shift the intercept of the curve", VARLIST),
        Option("SREGCov", "covariates that change its slope", VARLIST),
        *_GLM,
        *_COMMON,
        *_OPTIONAL_BOOTSTRAP,
    ),
    examples=(
        "rocglm examples/study.dta 'd y1, adjcov(age) adjmodel(linear) regcov(age) cluster(id)' --seed 1",
        "rocglm examples/study.dta d y1, link=logit nobstrap",
    ),
    qualifiers=True,
    conduct=Conduct(
        roc_result=True,
        writes="r e !NOBStrap?rng !NOBStrap?estimates:rocreg_m* file:<RESfile()> file:<RESfile()>?.dta",
        any_order=True,
        by="groups",
    ),
    in_shell=STATUS_AND_MARKERS,
)

GRAMMARS = (COMPROC, ROCCURVE, ROCGLM)
