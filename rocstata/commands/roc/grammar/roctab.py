"""The syntax of roctab."""

from rocstata.commands.common.options import (
    LEVEL_OPTION,
    NO_REFERENCE_LINE,
    REFERENCE_LINE_OPTIONS,
    graph_option,
)
from rocstata.syntax.arguments import choice
from rocstata.syntax.grammar import Drawing, Excludes, Grammar
from rocstata.syntax.options import Option

ROCTAB = Grammar(
    "roctab",
    "roc.roctab:run",
    "Nonparametric ROC analysis of one classifier.",
    usage=("refvar classvar [if] [in] [fw=exp] [, options]",),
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
            "not in Stata: the best cutpoint by this criterion",
            choice("Youden", "Liu", "Nearest", invalid="cutpoint() must be youden, liu, or nearest"),
        ),
        LEVEL_OPTION,
        Option("Graph", "draw the curve instead of printing the area"),
        Option("SPECificity", "draw sensitivity against specificity; implies graph"),
        Option("SUMmary", "with graph: print the area too"),
        Option("NOGraph", "draw nothing; the default, kept for old do-files"),
        NO_REFERENCE_LINE,
        graph_option("PLOTOPts", "look of the curve"),
        REFERENCE_LINE_OPTIONS,
        graph_option("addplot", "more plots on the same axes", "plot"),
    ),
    rules=(
        Excludes("bamber", "hanley", "bamber and hanley not allowed together"),
        *(
            Excludes("lorenz", name, "option lorenz not allowed with bamber or hanley")
            for name in ("bamber", "hanley", "nobiasadj")
        ),
        Excludes("lorenz", "binomial", "option lorenz not allowed with binomial"),
    ),
    examples=(
        "roctab examples/study.dta d y1",
        "roctab examples/hanley.csv 'disease rating [fw=pop], detail table'",
        "roctab examples/study.dta d y1, cutpoint=youden --graph curve.png",
    ),
    qualifiers=True,
    weights=("fweight",),
    drawing=Drawing(switches=("graph", "specificity")),
    roc_result=True,
    writes="r Graph?graph SPECificity?graph",
    any_order=True,
    by="groups",
)

GRAMMARS = (ROCTAB,)
