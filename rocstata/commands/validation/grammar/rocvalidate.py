"""The syntax of rocvalidate."""

from rocstata import limits
from rocstata.commands.common.options import (
    LEVEL_OPTION,
    NO_REFERENCE_LINE,
    REFERENCE_LINE_OPTIONS,
    SEED_OPTION,
    graph_option,
    integer_between,
)
from rocstata.syntax.arguments import REAL, VARNAME, checked
from rocstata.syntax.grammar import OUTCOME_FIRST, Conduct, Drawing, Excludes, Grammar, Needs
from rocstata.syntax.options import Option

USUAL_REPLICATES = 500
_MOST_FITS = limits.REPLICATES.most

ROCVALIDATE = Grammar(
    "rocvalidate",
    "validation.rocvalidate:run",
    "Discrimination, calibration and net benefit of predicted risks, or of the last model corrected for optimism.",
    usage=(
        "rocvalidate refvar riskvars [if] [in] [fw|pw=exp] [, options]",
        "rocvalidate riskvars [if] [in], at(#) [options]",
        "rocvalidate [, options]",
    ),
    options=(
        Option(
            "Reps",
            f"after a fit: bootstrap replicates, in each of which it is repeated; {USUAL_REPLICATES} by default",
            integer_between("reps", 2, _MOST_FITS),
        ),
        Option(
            "Folds", "after a fit: cross-validate in # folds instead", integer_between("folds", 2, _MOST_FITS)
        ),
        Option("REPEats", "repeat the cross-validation # times", integer_between("repeats", 1, 1000)),
        Option("site", "after a fit: leave out each value of this variable in turn instead", VARNAME),
        Option(
            "at",
            "after stcox, or for risks on data that have been stset: the time by which they are judged",
            REAL,
        ),
        SEED_OPTION,
        Option("CLuster", "rows with the same value are one patient or one unit, and stay together", VARNAME),
        LEVEL_OPTION,
        Option("Graph", "draw all three panels"),
        Option("roc", "draw the ROC curve"),
        Option("CALibration", "draw the calibration curve"),
        Option("DECision", "draw the decision curve"),
        Option(
            "MAXThreshold",
            "the risk at which the decision curve ends; by default, one that few risks exceed",
            checked(REAL, lambda risk: 1e-6 <= risk <= 1, "maxthreshold() must be above 0 and at most 1"),
        ),
        graph_option("PLOTOPts", "look of the curves"),
        graph_option("PLOT#opts", "look of the curves of model #"),
        graph_option("CIOPts", "look of the calibration band"),
        NO_REFERENCE_LINE,
        REFERENCE_LINE_OPTIONS,
    ),
    rules=(
        Excludes("reps", "folds"),
        Excludes("reps", "site"),
        Excludes("folds", "site"),
        Excludes("seed", "site", "site() draws nothing at random, so it takes no seed()"),
        Needs("repeats", "folds"),
    ),
    examples=(
        "rocvalidate examples/study.dta d risk --first 'generate risk = invlogit(y1 / 2 - 7)' --graph validation.png",
        "rocvalidate examples/cohort.csv 'risk, at(5)' --time years --event died "
        "--first 'generate risk = 1 - exp(-.3 * bilirubin)'",
    ),
    qualifiers=True,
    weights=("fweight", "pweight"),
    drawing=Drawing(("graph", "roc", "calibration", "decision")),
    conduct=Conduct(
        writes="r !body?!site?rng Graph?graph roc?graph CALibration?graph DECision?graph",
        any_order=True,
        by="groups",
        roc_result=True,
    ),
    in_shell=OUTCOME_FIRST._replace(takes_follow_up=True, spells_out_cases=True),
)

GRAMMARS = (ROCVALIDATE,)
