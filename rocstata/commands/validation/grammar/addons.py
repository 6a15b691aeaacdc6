"""The syntax of the commands that Stata's users type for validation: Stata's own, and the common add-ons."""

from rocstata import limits
from rocstata.commands.common.options import PROPORTION, graph_option, integer_between
from rocstata.errors import StataError
from rocstata.syntax.arguments import (
    INTEGER,
    NEWVAR,
    NUMLIST,
    REAL,
    SEED,
    TARGET,
    VARLIST,
    VARNAME,
    Argument,
    checked,
    choice,
    limited,
)
from rocstata.syntax.grammar import OUTCOME_FIRST, Conduct, Drawing, Excludes, Grammar, InLogs
from rocstata.syntax.numlists import parse_number
from rocstata.syntax.options import Option

USUAL_GROUPS = 10
_MOST_GROUPS = 10_000


def _read_yes_or_no(text: str) -> tuple[bool, ...]:
    words = text.lower().split()
    if not words or any(word not in ("yes", "no") for word in words):
        raise StataError("probability() takes yes or no for each model")
    return tuple(word == "yes" for word in words)


def _read_numbers(text: str) -> tuple[float, ...]:
    return tuple(map(parse_number, text.split()))


def _proportion(name: str) -> Argument:
    return checked(REAL, lambda value: 0 <= value <= 1, f"{name}() must lie between 0 and 1")


def _inner_proportion(name: str) -> Argument:
    return checked(PROPORTION, lambda value: 0 < value < 1, f"{name}() must lie strictly between 0 and 1")


SPLITSAMPLE = Grammar(
    "splitsample",
    "validation.splitsample:run",
    "Split the rows at random into parts, such as one for developing a model and one for testing it.",
    usage=("splitsample [varlist] [if] [in], generate(newvar) [options]",),
    options=(
        Option(
            "GENerate",
            "the variable that holds each row's part",
            TARGET._replace(placeholder="newvar[, replace]"),
        ),
        Option("nsplit", "so many equal parts; 2 by default", integer_between("nsplit", 2, _MOST_GROUPS)),
        Option(
            "split",
            "the relative sizes of the parts",
            checked(NUMLIST, lambda size: size > 0, "the sizes in split() must be positive"),
        ),
        Option(
            "VALUEs",
            "the values that stand for the parts; 1, 2, ... by default",
            checked(
                NUMLIST,
                lambda value: value >= 0 and value.is_integer(),
                "values() must be nonnegative integers",
            ),
        ),
        Option("BALance", "split each group of these variables by itself", VARLIST),
        Option("CLuster", "keep the rows of each cluster in one part", VARNAME),
        Option("rseed", "seed the random-number generator first", SEED),
        Option("strok", "also leave out rows in which a string variable of the varlist is empty"),
        Option("show", "tabulate the parts"),
    ),
    rules=(Excludes("nsplit", "split"),),
    examples=(
        "rocstata splitsample examples/study.dta ', generate(part) split(2 1) balance(d) rseed(1) show'",
    ),
    qualifiers=True,
    lacks="RROUND PERCent",
    conduct=Conduct(writes="r rng new:<GENerate()>", reports=False, changes_data=True),
)

BRIER = Grammar(
    "brier",
    "validation.brier:run",
    "The Brier score of predicted risks, its decompositions, and Spiegelhalter's test of calibration.",
    usage=("brier refvar riskvar [if] [in] [, group(#)]",),
    options=(
        Option(
            "Group",
            f"the number of groups of similar risks; {USUAL_GROUPS} by default",
            integer_between("group", 2, _MOST_GROUPS),
        ),
    ),
    examples=("rocstata brier examples/study.dta d risk --first 'generate risk = invlogit(y1 / 2 - 7)'",),
    qualifiers=True,
    conduct=Conduct(writes="r", any_order=True, by="groups", roc_result=True),
    in_shell=OUTCOME_FIRST,
)

LOWESS = Grammar(
    "lowess",
    "validation.lowess:run",
    "Smooth one variable against another with locally weighted lines.",
    usage=("lowess yvar xvar [if] [in] [, options]",),
    options=(
        Option("BWidth", "the share of the rows in each window; .8 by default", REAL),
        Option("Mean", "take each window's mean instead of fitting a line"),
        Option("NOWeight", "give all the rows of a window the same weight"),
        Option("LOgit", "turn the smoothed values into log odds"),
        Option("Adjust", "rescale the smoothed values to the mean of yvar"),
        Option("GENerate", "make a variable of the smoothed values", NEWVAR),
        Option("NOGraph", "draw nothing"),
        graph_option("LINEOPts", "look of the smooth line"),
    ),
    examples=("rocstata lowess examples/study.dta d y1, bwidth=.6 --graph lowess.png",),
    qualifiers=True,
    lacks="by",
    drawing=Drawing(unless="nograph"),
    conduct=Conduct(writes="!NOGraph?graph new:<GENerate()>", reports=False),
)

PMCALPLOT = Grammar(
    "pmcalplot",
    "validation.pmcalplot:run",
    "A calibration plot of predicted risks, as Joie Ensor's add-on draws it. The risk comes first.",
    usage=("pmcalplot riskvar refvar [if] [in] [, options]",),
    options=(
        Option(
            "Bin",
            f"the number of groups of equal size; {USUAL_GROUPS} by default",
            integer_between("bin", 2, _MOST_GROUPS),
        ),
        Option(
            "CUTpoints",
            "the risks at which the groups end, instead",
            checked(NUMLIST, lambda risk: 0 <= risk <= 1, "cutpoints() must lie between 0 and 1"),
        ),
        Option("ci", "draw an interval for each group"),
        Option("NOSMoother", "leave out the smooth curve"),
        Option("NOLowess", "the same as nosmoother"),
        Option("nosmootherci", "leave out the band of the smooth curve"),
        Option(
            "span",
            "the share of the rows in each window of the smooth curve; 1 by default",
            checked(REAL, lambda span: 0 < span <= 2, "span() must be above 0 and at most 2"),
        ),
        Option("NOSPike", "leave out the spikes that show the spread of the risks"),
        Option("NOStatistics", "leave the four statistics off the graph"),
        Option("Range", "where both axes start and end; 0 1 by default", Argument("# #", _read_numbers)),
        Option("zoom", "end the axes just beyond the groups"),
        Option("Keep", "make obs_pmcalplot, exp_pmcalplot, groups_pmcalplot and lowvar"),
    ),
    rules=(Excludes("bin", "cutpoints"), Excludes("range", "zoom")),
    examples=(
        "rocstata pmcalplot examples/study.dta risk d, ci --first 'generate risk = invlogit(y1 / 2 - 7)'"
        " --graph calibration.png",
    ),
    qualifiers=True,
    lacks="SURVival CONTinuous Timepoint lp NOHist P DISPlay SCatteropts SMootheropts LOwessopts SPikeopts CIopts",
    drawing=Drawing(),
    conduct=Conduct(
        writes="r e rng graph Keep?new:obs_pmcalplot Keep?new:exp_pmcalplot Keep?new:groups_pmcalplot Keep?new:lowvar",
        any_order=True,
        roc_result=True,
    ),
)

DCA = Grammar(
    "dca",
    "validation.dca:run",
    "Decision curves: the net benefit of each model, as the add-on by Vickers and Sjoberg gives it.",
    usage=("dca refvar riskvars [if] [in] [, options]",),
    options=(
        Option("xstart", "the first threshold; .01 by default", _proportion("xstart")),
        Option("xstop", "the last threshold; .99 by default", _proportion("xstop")),
        Option("xby", "the step between thresholds; .01 by default", _inner_proportion("xby")),
        Option(
            "PROBability",
            "for each model, whether it is a risk; if not, logit turns it into one",
            Argument("yes|no ...", _read_yes_or_no),
        ),
        Option("harm", "for each model, the harm of the test itself", Argument("# ...", _read_numbers)),
        Option("PREValence", "the prevalence, if not the sample's", _inner_proportion("prevalence")),
        Option("INTERvention", "draw the interventions avoided instead of the net benefit"),
        Option(
            "interventionper",
            "count interventions avoided per # patients; 1 by default",
            checked(REAL, lambda patients: patients > 0, "interventionper() must be positive"),
        ),
        Option("SAVing", "save the curves as a dataset", TARGET),
        Option("ymin", "the lowest net benefit that is drawn; -.05 by default", REAL),
        Option("NOGRAPH", "draw nothing"),
    ),
    examples=("rocstata dca examples/study.dta d y1, probability=no xstop=.6 --graph benefit.png",),
    qualifiers=True,
    lacks="smooth smoother ymax interventionmin",
    drawing=Drawing(unless="nograph"),
    conduct=Conduct(writes="r PROBability?e !NOGRAPH?graph file:<SAVing()>", any_order=True, roc_result=True),
    in_shell=OUTCOME_FIRST,
)

CVAUROC = Grammar(
    "cvauroc",
    "validation.cvauroc:run",
    "The cross-validated ROC area of a logistic or probit model, as Miguel Angel Luque-Fernandez's add-on gives it.",
    usage=("cvauroc depvar indepvars [if] [pw=exp] [, options]",),
    options=(
        Option(
            "Kfold",
            "the number of folds; 10 by default",
            checked(INTEGER, lambda folds: folds > 1, "k-fold must be an integer greater than 1"),
        ),
        Option("Seed", "the seed for the folds; 7777 by default", SEED),
        Option("Probit", "fit probit instead of logistic"),
        Option("Fit", "make _fit, each row's risk from the fit without its fold"),
        Option("Detail", "tabulate sensitivity and specificity by risk, and make _sen and _spe"),
        Option(
            "CLuster",
            "cluster the standard errors of the fits; --textbook also keeps clusters whole",
            VARNAME,
        ),
        Option("graph", "draw the ROC curve of each fold"),
        Option("graphlowess", "the same, with a smooth curve through them"),
    ),
    examples=("rocstata cvauroc examples/study.dta 'd y1 age, kfold(5) seed(1)'",),
    qualifiers=True,
    weights=("pweight",),
    drawing=Drawing(("graph", "graphlowess")),
    conduct=Conduct(
        writes="r e rng order graph?graph graphlowess?graph Fit?new:_fit Detail?new:_sen Detail?new:_spe",
        roc_result=True,
    ),
    in_shell=OUTCOME_FIRST,
)

BSVALIDATION = Grammar(
    "bsvalidation",
    "validation.bsvalidation:run",
    "Bootstrap validation of the last logistic model, in the layout of Borja Fernandez-Felix's add-on.",
    usage=("bsvalidation [, options]",),
    options=(
        Option(
            "Reps",
            "bootstrap replicates; 50 by default",
            limited(
                checked(INTEGER, lambda reps: reps > 1, "reps() must be greater than 1"), limits.REPLICATES
            ),
        ),
        Option("RSeed", "seed the random-number generator first", SEED),
        Option(
            "ADJust", "show the model with its slopes shrunk by this factor", choice("heuristic", "bootstrap")
        ),
        Option("GRaph", "draw the calibration plot"),
        Option(
            "GROup",
            f"the number of groups in that plot; {USUAL_GROUPS} by default",
            integer_between("group", 2, _MOST_GROUPS),
        ),
    ),
    examples=("rocstata logit examples/study.dta d y1 age --then 'bsvalidation, rseed(1)'",),
    takes_body=False,
    lacks="pr pe MOdels eform min max",
    drawing=Drawing(("graph",)),
    conduct=Conduct(writes="r rng GRaph?graph", roc_result=True),
    in_logs=InLogs(own_layout=True),
)

GRAMMARS = (SPLITSAMPLE, BRIER, LOWESS, PMCALPLOT, DCA, CVAUROC, BSVALIDATION)
