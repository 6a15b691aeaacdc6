"""Differences that are Stata's doing, or that are known not to be reproducible."""

import re
from collections.abc import Sequence

from rocstata.results.stored import Analysis
from rocstata.syntax.calls import Call

_ML_TITLE = "Parametric ROC estimation"
_SIZE = re.compile(r"Number of obs += +([0-9,]{1,25})$", re.M)

STALE_HEADER = (
    "a known fault of Stata's: the header above rocreg, ml is stale, left over from the command before; "
    "that header is not checked"
)
UNSTABLE_SORT = (
    "a known fault of Stata's: {sort} is unstable, leaving tied rows in a random order, "
    "and random draws follow the rows' order; sort with the stable option to make the log reproducible"
)
UNKNOWN_PATH = (
    "Stata's steps where the likelihood is not concave are not published, "
    "so the iteration log and the last digits can differ"
)
NOISY_FIT = (
    "a known fault of Stata's: its binormal fit takes numerical derivatives, whose rounding errors reach the "
    "sixth digit of these results; --tolerance 1e-5 allows for that"
)
NOISE_IN_FIT = 1e-5
NOISE_ALLOWED = (
    "these stored results come of numerical derivatives, and were allowed to agree at 1e-5, relative"
)


def without_stale_headers(
    logged: list[str], ours: list[str], before: Sequence[Analysis], now: Sequence[Analysis]
) -> list[str]:
    """The log with our header in place of any above `rocreg, ml` that is left over from an earlier fit.

    A header is taken as left over only if it has another title, or the size of an earlier fit.
    """
    if not any("ml" in analysis.e.macros for analysis in now):
        return logged
    earlier_sizes = [*_sizes(before)[-1:], *_sizes(now)[:-1]]
    theirs, own = ("\n".join(lines).split("\n\n") for lines in (logged, ours))
    for place, (paragraph, header) in enumerate(zip(theirs, own, strict=False)):
        if header.lstrip("\n").startswith(_ML_TITLE) and (size := _SIZE.search(paragraph)):
            earlier = float(size[1].replace(",", "") or "nan") in earlier_sizes
            if not paragraph.lstrip("\n").startswith(_ML_TITLE) or (
                earlier and size[1] not in header.split()
            ):
                theirs[place] = header
    return "\n\n".join(theirs).split("\n") if logged else []


def _sizes(analyses: Sequence[Analysis]) -> list[float]:
    return [analysis.e.scalars["N"] for analysis in analyses if "N" in analysis.e.scalars]


def took_unknown_path(logged: list[str]) -> bool:
    return any(line.endswith(("(not concave)", "(backed up)")) for line in logged)


def is_noisy_fit(call: Call) -> bool:
    """Whether Stata fits this command's model by numerical derivatives."""
    grammar = call.grammar
    return grammar.in_logs.numerical_derivatives or (
        grammar.conduct.roc_result and "binormal" in call.options
    )
