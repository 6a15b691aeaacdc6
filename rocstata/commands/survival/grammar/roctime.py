"""The syntax of roctime."""

from rocstata.commands.common.options import LEVEL_OPTION, NO_REFERENCE_LINE, graph_option
from rocstata.commands.roc.grammar.study_options import CRITERION
from rocstata.commands.survival.grammar.settings import EVENT
from rocstata.syntax.arguments import NUMLIST
from rocstata.syntax.grammar import Conduct, Drawing, Grammar, InLogs, InShell
from rocstata.syntax.options import Option

ROCTIME = Grammar(
    "roctime",
    "survival.roctime:run",
    "How well markers tell who has an event by a given time, when some subjects are censored. Not in Stata.",
    ("roctime markers [if] [in], at(numlist) [options]",),
    (
        Option("at", "the times at which to judge the markers, in the units of _t; required", NUMLIST),
        Option(
            "COMPete", "an event that rules out the one of interest; those who have it are controls", EVENT
        ),
        Option(
            "CUTpoint",
            "sensitivity and specificity at a number for each marker, at the best value by youden, liu or nearest, "
            "or at the best that reaches `sensitivity #` or `specificity #`",
            CRITERION,
        ),
        LEVEL_OPTION,
        Option("Graph", "draw the ROC curves at those times"),
        Option("OVERtime", "draw the area against time instead, with its confidence band"),
        NO_REFERENCE_LINE,
        graph_option("PLOTOPts", "look of all the curves"),
        graph_option("PLOT#opts", "look of the #th curve"),
        graph_option("CIOPts", "look of the bands"),
        graph_option("DOTOPts", "look of the dots at the cutpoints, or with overtime at the times of at()"),
        graph_option("RLOPts", "look of the line of chance"),
    ),
    examples=(
        "roctime examples/cohort.csv bilirubin --time years --event died 'at(5)'",
        "roctime examples/cohort.csv bilirubin age --time years --event outcome=died --competing outcome=transplant "
        "'at(2 5 8) overtime' --graph areas.png",
    ),
    qualifiers=True,
    drawing=Drawing(switches=("graph", "overtime")),
    conduct=Conduct(
        writes="r Graph?graph OVERtime?graph",
        any_order=True,
        by="groups",
        roc_result=True,
        counts_left_out=True,
    ),
    in_shell=InShell(takes_markers=True, takes_follow_up=True),
    in_logs=InLogs(own_layout=True),
)

GRAMMARS = (ROCTIME,)
