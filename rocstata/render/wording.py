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
    cluster_count: str = "Number of clusters"
    # Before Stata 14 the `=` of a header stood one column further right, and counts had no commas.
    header_label_width: int = 18
    count_format: str = "%15.0fc"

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
            bootstrap_key=(
                "(N)    normal confidence interval",
                "(P)    percentile confidence interval",
                "(BC)   bias-corrected confidence interval",
            ),
        )
    if version in (15, 16):
        wording = wording._replace(cluster_count="N. of clusters")
    if version < 14:
        wording = wording._replace(header_label_width=19, count_format="%15.0f")
    return wording
