"""The syntax of diagt, diagti, cutpt and senspec."""

from rocstata.commands.common.options import LEVEL_OPTION, parse_proportion
from rocstata.commands.summaries.grammar.tables import TWO_WAY_OPTIONS
from rocstata.errors import StataError
from rocstata.syntax.arguments import INTEGER, NEWVAR, Argument, checked
from rocstata.syntax.grammar import STATUS_AND_MARKERS, Conduct, Excludes, Grammar, InShell
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import unquote

_RELATIONS = {"ge": ">=", "gt": ">", "le": "<=", "lt": "<"}


def _read_prevalence(text: str) -> float:
    prevalence = parse_proportion(text)
    if not 0 <= prevalence < 1:
        hint = "write a proportion, as in prev(.25), or a percentage with its sign, as in prev(25%)"
        raise StataError("Prevalence must be between 0 and 100%", 9, hint)
    return prevalence


def _read_relation(text: str) -> str:
    typed = unquote(text.strip())
    if (relation := _RELATIONS.get(typed, typed)) not in _RELATIONS.values():
        raise StataError(f"Invalid posif({typed})", 498, "write >=, >, <= or <, or else ge, gt, le or lt")
    return relation


DIAGT = Grammar(
    "diagt",
    "accuracy.diagt:run_diagt",
    "Sensitivity, specificity, predictive values and likelihood ratios of a yes-or-no test.",
    usage=("diagt refvar testvar [if] [in] [fw=exp] [, options]",),
    options=(
        Option(
            "Prev",
            "give the predictive values at this prevalence, written as .25 or 25%",
            Argument("#[%]", _read_prevalence),
        ),
        LEVEL_OPTION,
        Option("sf", "add .5 to each count for the likelihood ratios and the odds ratio"),
        Option("sf0", "the same, but only if a count is 0"),
        Option("woolf", "Woolf's interval for the odds ratio instead of Cornfield's"),
        Option("tb", "test-based intervals for the likelihood ratios and the odds ratio"),
        Option("Bamber", "Bamber's standard error for the area instead of DeLong's"),
        Option("Hanley", "Hanley and McNeil's standard error for the area instead of DeLong's"),
        Option("odds", "add the odds of disease before the test and after each result"),
        Option(
            "dp",
            "print percentages with # decimals, and the rest with one more",
            checked(INTEGER, lambda decimals: 0 <= decimals <= 5, "dp() must be between 0 and 5"),
        ),
        Option("NOTable", "leave out the table of counts, to which the following options apply"),
        Option("NOFreq", "leave out the frequencies"),
        *TWO_WAY_OPTIONS,
    ),
    rules=(Excludes("bamber", "hanley", "bamber and hanley not allowed together"), Excludes("key", "nokey")),
    examples=('diagt examples/study.dta "d high, prev(5%)" --first "generate high = y1 > 13 if y1 < ."',),
    qualifiers=True,
    weights=("fweight",),
    conduct=Conduct(
        roc_result=True,
        writes="r matrix:<matcell()> matrix:<matrow()> matrix:<matcol()>",
        any_order=True,
        by="groups",
    ),
    lacks="Missing NOLabel matcell matrow matcol CChi2 CLRchi2 ROWSort COLSort",
    in_shell=STATUS_AND_MARKERS,
)

DIAGTI = DIAGT._replace(
    spelling="diagti",
    runner="accuracy.diagt:run_diagti",
    summary="diagt from four counts: true positives, false negatives, false positives and true negatives.",
    usage=("diagti #a #b #c #d [, options]",),
    examples=("rocstata diagti 80 17 11 44", "rocstata diagti 15 8 0 18, sf0 prev=.1"),
    qualifiers=False,
    weights=(),
    in_shell=InShell(needs_data=False),
).with_conduct(by=None)

CUTPT = Grammar(
    "cutpt",
    "accuracy.cutpt:run",
    "The best cutpoint of a marker. A value strictly above it is positive.",
    usage=("cutpt refvar classvar [if] [in] [, options]",),
    options=(
        Option("liu", "maximize sensitivity times specificity; the default"),
        Option("youden", "maximize sensitivity plus specificity"),
        Option("NEARest", "minimize the distance to the top left corner of the ROC curve"),
        Option("NOADJust", "report the observed value, not the point halfway to the next"),
    ),
    examples=("cutpt examples/study.dta d y1", "cutpt examples/study.dta d y2, youden noadjust"),
    qualifiers=True,
    conduct=Conduct(roc_result=True, writes="r e", any_order=True, by="groups"),
    in_shell=STATUS_AND_MARKERS,
)

_SENSPEC_VARIABLES = (
    Option("SEnsitivity", "make the sensitivity", NEWVAR),
    Option("SPecificity", "make the specificity", NEWVAR),
    Option("FPos", "make the false-positive rate", NEWVAR),
    Option("FNeg", "make the false-negative rate", NEWVAR),
    Option("NTPos", "make the number of true positives", NEWVAR),
    Option("NFPos", "make the number of false positives", NEWVAR),
    Option("NTNeg", "make the number of true negatives", NEWVAR),
    Option("NFNeg", "make the number of false negatives", NEWVAR),
)

SENSPEC = Grammar(
    "senspec",
    "accuracy.senspec:run",
    "New variables with the accuracy of a marker when each row's own value is the threshold.",
    usage=("senspec refvar classvar [if] [in] [fw|pw|aw|iw=exp] [, options]",),
    options=(
        *_SENSPEC_VARIABLES,
        Option(
            "Posif",
            "how a positive value compares with the threshold; >= by default",
            Argument(">=|>|<=|<", _read_relation),
        ),
        Option("float", "store the rates as floats, not doubles"),
    ),
    examples=(
        "rocstata senspec examples/study.dta 'd y1, sensitivity(se) specificity(sp)' --then 'list y1 se sp in 1/5'",
    ),
    qualifiers=True,
    weights=("fweight", "pweight", "aweight", "iweight"),
    conduct=Conduct(
        changes_data=True,
        writes=" ".join(["r", *(f"new:<{option.spelling}()>" for option in _SENSPEC_VARIABLES)]),
        reports=False,
        any_order=True,
        by="rows",
    ),
    in_shell=STATUS_AND_MARKERS,
)

GRAMMARS = (DIAGT, DIAGTI, CUTPT, SENSPEC)
