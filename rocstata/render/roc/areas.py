"""The columns of areas that roctab and roccomp share. roccomp's stand further right, after a stub."""

from rocstata.core.roc.trapezoid import AreaEstimate
from rocstata.render.numbers import formatted
from rocstata.render.text import ending_at, starting_at
from rocstata.render.wording import Wording

LAST_COLUMN = 65


def area_headings(
    wording: Wording, level: float, interval_title: str, *, method: str = "", stub: str = "", shift: int = 0
) -> list[str]:
    error = wording.standard_error_below if method else wording.standard_error
    titles = starting_at(
        (23 + shift, "ROC"), (min(32, 40 - len(method)) + shift, method), (46 + shift, interval_title)
    )
    return [
        titles if interval_title else titles.rstrip(),
        ending_at(
            (0, stub),
            (14 + shift, "Obs"),
            (25 + shift, wording.area),
            (39 + shift, error),
            (LAST_COLUMN + shift, wording.interval(level)),
        ),
    ]


def area_cells(estimate: AreaEstimate, shift: int = 0) -> list[tuple[int, str]]:
    """Each figure after the number of observations, with the column in which it starts."""
    return [
        (18 + shift, formatted(estimate.area, "%8.4f")),
        (31 + shift, formatted(estimate.standard_error, "%8.4f")),
        (46 + shift, formatted(estimate.lower, "%8.5f")),
        (58 + shift, formatted(estimate.upper, "%8.5f")),
    ]
