"""The syntax of rocreport."""

from rocstata.commands.common.options import (
    LEVEL_OPTION,
    NO_REFERENCE_LINE,
    REFERENCE_LINE_OPTIONS,
    graph_option,
    replications_option,
)
from rocstata.commands.roc.grammar.study_options import CLUSTER_OPTION, CRITERION, PREVALENCE
from rocstata.syntax.arguments import SEED, VARLIST, VARNAME
from rocstata.syntax.grammar import STATUS_AND_MARKERS, Conduct, Drawing, Excludes, Grammar
from rocstata.syntax.options import Option

ROCREPORT = Grammar(
    "rocreport",
    "roc.rocreport.command:run",
    "Not in Stata: the tables, figure and methods of a diagnostic accuracy study, for one marker or several.",
    usage=("rocreport refvar classvars [if] [in] [weight] [, options]",),
    options=(
        Option(
            "CUTpoint",
            "youden (the default), liu, nearest, `sensitivity #` or `specificity #`; or numbers fixed in advance, "
            "one for each marker",
            CRITERION,
        ),
        Option("PREValence", "also give the predictive values at this share of cases", PREVALENCE),
        Option("low", "the markers whose low values point to disease, as with the flag --low", VARLIST),
        Option("by", "also give the areas in these subgroups, and test that they are equal", VARNAME),
        CLUSTER_OPTION,
        replications_option(
            "replications of the bootstrap for optimism, of which over 20,000 rows get fewer"
        ),
        Option("seed", "the seed of that bootstrap; by default the one that was set last", SEED),
        Option("NOBOOTstrap", "do not correct for optimism"),
        Option("NOLABel", "show values, not their labels"),
        LEVEL_OPTION,
        Option("Graph", "write the figure to a file even if nothing exports it"),
        Option("NOGraph", "leave the graph in memory as it is"),
        NO_REFERENCE_LINE,
        graph_option("PLOTOPts", "look of all the curves"),
        graph_option("PLOT#opts", "look of the #th curve"),
        graph_option("CUTOPts", "look of the dots at the cutpoints"),
        REFERENCE_LINE_OPTIONS,
        graph_option("addplot", "more plots on the same axes", "plot"),
    ),
    rules=(Excludes("nobootstrap", "reps"), Excludes("nobootstrap", "seed"), Excludes("graph", "nograph")),
    examples=(
        "rocreport examples/study.dta d y1 y2 y3 --graph curves.png",
        "rocreport examples/study.dta 'd y1 y2, cutpoint(13 20) prevalence(10%) by(site) cluster(id)'",
        "rocreport examples/biopsies.csv diagnosis psa --case malignant --table accuracy.csv",
    ),
    qualifiers=True,
    weights=("fweight", "pweight"),
    drawing=Drawing(unless="nograph"),
    # The bootstrap has a generator of its own, and asks for the order of the rows where that matters.
    conduct=Conduct(
        writes="r !NOGraph?graph",
        any_order=True,
        by="groups",
        roc_result=True,
        counts_left_out=True,
        follows_svy=True,
    ),
    in_shell=STATUS_AND_MARKERS,
)

GRAMMARS = (ROCREPORT,)
