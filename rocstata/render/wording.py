"""Everything in Stata's output that changed from one release to another."""

from typing import NamedTuple


class Wording(NamedTuple):
    """The defaults are those of the current release. `_below` forms stand under another word."""

    version: int
    coefficient: str = "Coefficient"
    coefficient_below: str = "coefficient"
    standard_error: str = "Std. err."
    standard_error_below: str = "std. err."
    interval_words: str = "conf. interval"
    null_hypothesis: str = "H0"
    hypothesis_stop: str = ""
    iteration: str = "Iteration {number}:  Log {likelihood} = "
    compact_header: bool = True
    inline_dots: bool = True
    bootstrap_key: tuple[str, ...] = ("Key:  N: Normal", "      P: Percentile", "     BC: Bias-corrected")
    cluster_count: str = "N. of clusters"
    # Before Stata 14 the `=` of a header stood one column further right, and counts had no commas.
    header_label_width: int = 18
    count_format: str = "%15.0fc"
    # The tables of roctab and roccomp. The two interval titles are as wide as the interval below them.
    area: str = "area"
    normal_interval: str = " Asymptotic normal  "
    exact_interval: str = "   Binomial exact   "
    classified: str = "classified"
    blank_after_frequencies: bool = False
    stores_level: bool = True
    # Axis titles: of roctab and rocplot; of roccomp and rocgold; of the Lorenz curve.
    false_positive_axis: str = "1 - specificity"
    comparison_axis: str = "1-specificity"
    lorenz_axis: str = "Cumulative % of {status}={value}"
    # logit, logistic, probit and lroc.
    odds_ratio: str = "Odds ratio"
    baseline_odds: tuple[str, ...] = ("Note: _cons estimates baseline odds.",)
    dropped: str = "omitted"
    note_pause: str = ";"
    note_stop: str = "."
    lroc_labels: tuple[str, str] = ("Number of observations", "Area under ROC curve")

    def interval(self, level: float) -> str:
        return f"[{level:g}% {self.interval_words}]"


class Style(NamedTuple):
    wording: Wording
    linesize: int = 79


def wording_of(version: int) -> Wording:
    wording = Wording(version)
    if version < 18:
        wording = wording._replace(iteration="Iteration {number}:{gap}log {likelihood} = ", inline_dots=False)
    if version < 17:
        wording = wording._replace(
            coefficient="Coef.",
            coefficient_below="Coef.",
            standard_error="Std. Err.",
            standard_error_below="Std. Err.",
            interval_words="Conf. Interval",
            null_hypothesis="Ho",
            hypothesis_stop=".",
            compact_header=False,
            odds_ratio="Odds Ratio",
            dropped="dropped",
            note_pause="",
            note_stop="",
            lroc_labels=("number of observations", "area under ROC curve"),
            area="Area",
            normal_interval="-Asymptotic Normal--",
            exact_interval="-- Binomial Exact --",
            classified="Classified",
            blank_after_frequencies=True,
            false_positive_axis="1 - Specificity",
            comparison_axis="1-Specificity",
            lorenz_axis="cumulative % of {status}={value}",
            bootstrap_key=(
                "(N)    normal confidence interval",
                "(P)    percentile confidence interval",
                "(BC)   bias-corrected confidence interval",
            ),
        )
    if version < 15:
        wording = wording._replace(cluster_count="Number of clusters ")
    if version < 15:
        wording = wording._replace(stores_level=False, baseline_odds=())
    if version < 14:
        wording = wording._replace(header_label_width=19, count_format="%15.0f")
    return wording
