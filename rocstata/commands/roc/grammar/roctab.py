"""The syntax of roctab."""

from typing import NamedTuple

from rocstata.commands.common.options import (
    LEVEL_OPTION,
    NO_REFERENCE_LINE,
    REFERENCE_LINE_OPTIONS,
    SEED_OPTION,
    graph_option,
    replications_option,
)
from rocstata.commands.roc.grammar.study_options import CLUSTER_OPTION, CRITERION, PREVALENCE, option_words
from rocstata.errors import StataError
from rocstata.syntax.arguments import Argument, choice
from rocstata.syntax.grammar import STATUS_AND_MARKERS, Conduct, Drawing, Excludes, Grammar, Needs
from rocstata.syntax.numlists import parse_number
from rocstata.syntax.options import Option

_AREA_SUBOPTION = choice("SEnsitivity", "STandardized", invalid="pauc() suboption {} not allowed")


class AreaRange(NamedTuple):
    """The argument of pauc()."""

    start: float
    end: float
    over_sensitivity: bool
    standardized: bool


def _read_area_range(text: str) -> AreaRange:
    words = option_words(text)
    start, end = map(parse_number, words[:2])
    if not 0 <= start < end <= 1:
        raise StataError(
            "pauc() needs two rates between 0 and 1, the lower first",
            hint="specificities of 80% to 100% are pauc(0 .2)",
        )
    suboptions = [_AREA_SUBOPTION.read(word) for word in words[2:]]
    return AreaRange(start, end, "sensitivity" in suboptions, "standardized" in suboptions)


ROCTAB = Grammar(
    "roctab",
    "roc.roctab:run",
    "Nonparametric ROC analysis of one classifier.",
    usage=("roctab refvar classvar [if] [in] [weight] [, options]",),
    options=(
        Option("Detail", "sensitivity and specificity at each cutpoint"),
        Option("TABle", "the counts of controls and cases at each value"),
        Option("NOLABel", "show values, not their labels"),
        Option("BAMber", "Bamber's standard error instead of DeLong's"),
        Option("HANley", "Hanley and McNeil's standard error instead of DeLong's"),
        Option("NOBIASadj", "Bamber's standard error without its correction for bias"),
        Option("BINOmial", "exact binomial interval for the area"),
        Option("LORenz", "Pietra and Gini indices instead of the area"),
        Option(
            "CUTpoint",
            "not in Stata: a cutpoint fixed in advance, the best by youden, liu or nearest, or the best that reaches "
            "`sensitivity #` or `specificity #`; with its predictive values and likelihood ratios",
            CRITERION,
        ),
        Option(
            "PREValence",
            "with cutpoint(): the share of cases at which to give the predictive values",
            PREVALENCE,
        ),
        Option(
            "pauc",
            "not in Stata: the area over a range of false-positive rates, with a bootstrap interval; "
            "the suboptions are sensitivity, for a range of sensitivities, and standardized",
            Argument("from to[, suboptions]", _read_area_range),
        ),
        Option("band", "not in Stata: draw the curve with a pointwise bootstrap band"),
        Option("PRECision", "not in Stata: average precision; draws the precision-recall curve"),
        replications_option("with pauc() or band: number of bootstrap replications"),
        SEED_OPTION,
        Option("NOBOOTstrap", "with pauc(): the estimate alone"),
        CLUSTER_OPTION,
        LEVEL_OPTION,
        Option("Graph", "draw the curve instead of printing the area"),
        Option("SPECificity", "draw sensitivity against specificity; implies graph"),
        Option("SUMmary", "with graph: print the area too"),
        Option("NOGraph", "draw nothing for band or precision; otherwise the default"),
        NO_REFERENCE_LINE,
        graph_option("PLOTOPts", "look of the curve"),
        REFERENCE_LINE_OPTIONS,
        graph_option("CIOPts", "look of the band"),
        graph_option("addplot", "more plots on the same axes", "plot"),
    ),
    rules=(
        Excludes("bamber", "hanley", "bamber and hanley not allowed together"),
        *(
            Excludes("lorenz", name, "option lorenz not allowed with bamber or hanley")
            for name in ("bamber", "hanley", "nobiasadj")
        ),
        Excludes("lorenz", "binomial", "option lorenz not allowed with binomial"),
        Needs("prevalence", "cutpoint"),
        Needs("nobootstrap", "pauc"),
        *(Excludes("nobootstrap", name) for name in ("band", "reps", "seed")),
        # Each of these asks for a different graph.
        *(Excludes("precision", name) for name in ("band", "lorenz", "specificity")),
        Excludes("band", "lorenz"),
    ),
    examples=(
        "roctab examples/study.dta d y1",
        "roctab examples/hanley.csv 'disease rating [fw=pop], detail table'",
        "roctab examples/study.dta d y1, cutpoint=youden --graph curve.png",
        "roctab examples/study.dta d y1, cutpoint=14 cluster=id",
        "roctab examples/study.dta 'd y1, cutpoint(sensitivity .9) prevalence(.05)'",
        "roctab examples/study.dta 'd y1, pauc(0 .2, standardized) band seed(1)' --graph band.png",
    ),
    qualifiers=True,
    weights=("fweight", "pweight"),
    drawing=Drawing(switches=("graph", "specificity", "band", "precision")),
    conduct=Conduct(
        roc_result=True,
        follows_svy=True,
        writes="r Graph?graph SPECificity?graph !NOGraph?band?graph !NOGraph?PRECision?graph"
        " band?rng !NOBOOTstrap?pauc?rng",
        any_order=True,  # the bootstrap asks for the order itself
        by="groups",
    ),
    in_shell=STATUS_AND_MARKERS,
)

GRAMMARS = (ROCTAB,)
