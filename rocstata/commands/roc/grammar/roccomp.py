"""The syntax of roccomp and rocgold."""

from rocstata.commands.common.options import (
    LEVEL_OPTION,
    NO_REFERENCE_LINE,
    REFERENCE_LINE_OPTIONS,
    SEED_OPTION,
    graph_option,
    replications_option,
)
from rocstata.commands.roc.grammar.study_options import CLUSTER_OPTION
from rocstata.errors import StataError
from rocstata.syntax.arguments import VARNAME, Argument, text_named
from rocstata.syntax.grammar import STATUS_AND_MARKERS, Conduct, Drawing, Excludes, Grammar, Needs
from rocstata.syntax.options import Option


def _refused(name: str, placeholder: str, message: str) -> Option:
    def refuse(text: str) -> None:
        raise StataError(message)

    return Option(name, "refused, as in Stata", Argument(placeholder, refuse))


_SHARED_OPTIONS = (
    Option("BINormal", "compare the areas of fitted binormal curves"),
    LEVEL_OPTION,
    Option("Graph", "draw the curves instead of printing the table"),
    Option("SUMmary", "with graph: print the table too"),
    Option("SEParate", "with graph: a panel for each curve"),
    NO_REFERENCE_LINE,
    graph_option("PLOT#opts", "look of the #th empirical curve"),
    graph_option("LINE#opts", "look of the #th binormal curve"),
    REFERENCE_LINE_OPTIONS,
    _refused("addplot", "plot", "option addplot() not allowed"),
)
_SHARED_RULES = (Needs("separate", "graph", "option separate not allowed"),)

ROCCOMP = Grammar(
    "roccomp",
    "roc.roccomp:run",
    "Test the equality of ROC areas.",
    usage=(
        "roccomp refvar classvar classvar [classvars] [if] [in] [weight] [, options]",
        "roccomp refvar classvar [if] [in] [weight], by(varname) [options]",
    ),
    options=(
        Option("by", "compare one classifier between these independent groups", VARNAME),
        Option(
            "test",
            r"contrasts to test, with a column for each curve: a matrix, or numbers such as 1,0,-1 \ 0,1,-1",
            text_named("matrix"),
        ),
        Option("DIFFerences", "not in Stata: each difference of two areas, with its test and interval"),
        Option(
            "VENKatraman", "not in Stata: for each pair of curves, a permutation test that they are the same"
        ),
        replications_option("with venkatraman: number of permutations"),
        SEED_OPTION,
        CLUSTER_OPTION,
        *_SHARED_OPTIONS,
    ),
    rules=(
        *_SHARED_RULES,
        Needs("reps", "venkatraman"),
        Needs("seed", "venkatraman"),
        Excludes("venkatraman", "binormal"),
    ),
    examples=(
        "roccomp examples/study.dta d y1 y2 y3, differences",
        "roccomp examples/study.dta d y1, by=site --graph sites.png",
        "roccomp examples/study.dta 'd y1 y2 y3, test(1,0,-1)'",
        "roccomp examples/study.dta d y1 y2, venkatraman seed=1",
        "roccomp examples/study.dta d y1 y2, cluster=id differences",
    ),
    qualifiers=True,
    weights=("fweight", "pweight"),
    drawing=Drawing(switches=("graph",)),
    # Any order will do, since the permutation test asks for the order itself.
    conduct=Conduct(
        roc_result=True, follows_svy=True, writes="r Graph?graph VENKatraman?rng", any_order=True, by="groups"
    ),
    in_shell=STATUS_AND_MARKERS,
)

ROCGOLD = Grammar(
    "rocgold",
    "roc.rocgold:run",
    "Test each ROC area against that of a standard.",
    usage=("rocgold refvar goldvar classvar [classvars] [if] [in] [fw=exp] [, options]",),
    options=(
        Option("SIDak", "adjust the p-values by Sidak's method instead of Bonferroni's"),
        *_SHARED_OPTIONS,
        _refused("test", "matrix", "contrast matrix option test() not allowed"),
    ),
    rules=_SHARED_RULES,
    examples=(
        "rocgold examples/study.dta d y1 y2 y3",
        "rocgold examples/study.dta d r1 r2, binormal sidak",
    ),
    qualifiers=True,
    weights=("fweight",),
    drawing=Drawing(switches=("graph",)),
    conduct=Conduct(
        roc_result=True, writes="r Graph?graph BINormal?e", counts_left_out=True, any_order=True, by="groups"
    ),
    in_shell=STATUS_AND_MARKERS,
)

GRAMMARS = (ROCCOMP, ROCGOLD)
