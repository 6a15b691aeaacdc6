"""The syntax of ttest, ranksum, ci and kap."""

from rocstata.commands.common.options import LEVEL_OPTION, integer_between
from rocstata.syntax.arguments import VARNAME, text_named
from rocstata.syntax.grammar import Conduct, Grammar, InShell
from rocstata.syntax.options import Option

_ON_DATA = Conduct(writes="r", any_order=True, by="groups")
_ON_TYPED_NUMBERS = Conduct(writes="r", any_order=True)
_BY = Option("by", "the variable that makes the two groups", VARNAME)
_T_OPTIONS = (
    Option("UNEqual", "let the two variances differ, with Satterthwaite's degrees of freedom"),
    Option("Welch", "the same, with Welch's degrees of freedom"),
    Option("REVerse", "take the first group from the second"),
    LEVEL_OPTION,
)
_INTERVAL_OPTIONS = (
    Option("EXAct", "for a proportion: Clopper and Pearson's interval; the default"),
    Option("WAld", "for a proportion: the normal interval"),
    Option("Wilson", "for a proportion: Wilson's interval"),
    Option("Agresti", "for a proportion: Agresti and Coull's interval"),
    Option("Jeffreys", "for a proportion: Jeffreys's interval"),
    Option("Binomial", "the old way to ask for proportions"),
    LEVEL_OPTION,
)
_LACKING_INTERVALS = "Poisson Exposure sd BONett"

GRAMMARS = (
    Grammar(
        "ttest",
        "summaries.inference.ttest:run_ttest",
        "Student's test of one mean, of paired means, or of the means of two groups.",
        (
            "ttest varname [if] [in], by(groupvar) [options]",
            "ttest varname == #|varname [if] [in] [, options]",
        ),
        (_BY, Option("UNPaired", "take two variables as independent samples"), *_T_OPTIONS),
        examples=("ttest y1, by(d) unequal", "ttest y1 == y2"),
        qualifiers=True,
        conduct=_ON_DATA,
    ),
    Grammar(
        "ttesti",
        "summaries.inference.ttest:run_ttesti",
        "ttest from the size, mean and standard deviation of each sample.",
        ("ttesti #n #mean #sd #n #mean #sd [, options]", "ttesti #n #mean #sd #null [, level(#)]"),
        _T_OPTIONS,
        examples=("rocstata ttesti 20 5.1 1.2 24 6.0 1.5",),
        conduct=_ON_TYPED_NUMBERS,
        in_shell=InShell(needs_data=False),
    ),
    Grammar(
        "ranksum",
        "summaries.inference.ranksum:run",
        "Wilcoxon's rank-sum test of two groups, which is Mann and Whitney's.",
        ("ranksum varname [if] [in], by(groupvar) [options]",),
        (
            _BY,
            Option("porder", "the chance that the first group's value is the higher: 1 less the ROC area"),
            Option("exact", "the exact p-value for up to 1,000 rows; the default for up to 200"),
        ),
        examples=("ranksum y1, by(d) porder",),
        qualifiers=True,
        conduct=_ON_DATA,
    ),
    Grammar(
        "ci",
        "summaries.inference.ci:run_ci",
        "Confidence intervals for means or proportions.",
        ("ci means|proportions [varlist] [if] [in] [aw|fw=exp] [, options]",),
        (
            *_INTERVAL_OPTIONS,
            Option(
                "SEParator", "variables between lines; 5 by default", integer_between("separator", 0, 2045)
            ),
        ),
        examples=("ci means y1 y2", "ci proportions d, wilson"),
        qualifiers=True,
        weights=("aweight", "fweight"),
        lacks=f"Total {_LACKING_INTERVALS}",
        conduct=_ON_DATA,
    ),
    Grammar(
        "cii",
        "summaries.inference.ci:run_cii",
        "ci from typed numbers.",
        ("cii proportions #n #successes [, options]", "cii means #n #mean #sd [, level(#)]"),
        _INTERVAL_OPTIONS,
        examples=("rocstata cii proportions 97 80, wilson",),
        lacks=_LACKING_INTERVALS,
        conduct=_ON_TYPED_NUMBERS,
        in_shell=InShell(needs_data=False),
    ),
    Grammar(
        "kap",
        "summaries.inference.kap:run",
        "Cohen's kappa: how far two raters agree beyond chance.",
        ("kap rater1 rater2 [if] [in] [fw=exp] [, options]",),
        (
            Option("Tab", "show the table of ratings"),
            Option("Wgt", "credit near misses, by their distance (w) or its square (w2)", text_named("w|w2")),
        ),
        examples=("kap r1 r2, wgt(w)",),
        qualifiers=True,
        weights=("fweight",),
        lacks="ABSolute",
        conduct=_ON_DATA,
    ),
)
