"""The table of `centile`."""

from collections.abc import Sequence

from rocstata.core.summaries.centiles import Centile
from rocstata.render.numbers import plain
from rocstata.render.text import abbreviated, count, ending_at
from rocstata.render.wording import Style


def centile_table(
    rows: Sequence[tuple[str, int, Sequence[Centile]]], level: float, style: Style, *, conservative: bool
) -> list[str]:
    """The table's lines. Each row has a variable's name, its number of values, and its centiles."""
    if style.wording.capital_titles:
        method = "Binomial exact   " if conservative else "Binom. interp.   "
    else:
        method = "-- Binomial Exact --" if conservative else "-- Binom. Interp. --"
    titles = ending_at((10, "Obs"), (22, "Percentile"), (33, "Centile"), (61, style.wording.interval(level)))
    lines = ["", method.rjust(75), f"    Variable |{titles}", "-" * 13 + "+" + "-" * 61]
    for name, size, centiles in rows:
        stub = f"{abbreviated(name, 12):>12} |{count(size, style):>10}"
        for each in centiles:
            figures = zip((11, 23, 39, 51), map(plain, each[:4]), strict=True)
            lines.append(stub + ending_at(*figures) + "*" * each.is_held)
            stub = f"{'':12} |{'':10}"
        lines += [] if centiles else [stub]
    if any(each.is_held for *_, centiles in rows for each in centiles):
        lines += ["", "* Lower (upper) confidence limit held at minimum (maximum) of sample"]
    return lines
