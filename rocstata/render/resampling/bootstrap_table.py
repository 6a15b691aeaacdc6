"""The table of bootstrap results: estimate, bias, standard error, and a row for each kind of interval."""

from collections.abc import Sequence
from typing import NamedTuple

from rocstata.core.sampling.intervals import BootstrapSummary
from rocstata.render.numbers import plain
from rocstata.render.text import DIVIDER, RULE, TABLE_WIDTH, abbreviated, count, ending_at
from rocstata.render.wording import Style
from rocstata.results.bootstrap import Resampled

INTERVAL_KINDS = ("n", "p", "bc")
_ESTIMATE, _BIAS, _ERROR = 26, 37, 49


class TableColumns(NamedTuple):
    """The columns in which the limits and the interval's title end, and the room for names and estimates."""

    lower: int
    upper: int
    title: int
    longest_name: int
    estimate_format: str


ROCREG_LAYOUT = TableColumns(62, 73, 75, 9, "%9.0g")
ESTAT_LAYOUT = TableColumns(61, 72, 72, 12, "%10.0g")


def heading(stub: str, level: float, layout: TableColumns, style: Style) -> list[str]:
    wording = style.wording
    titles = ending_at(
        (0, stub_of(stub, layout)),
        (_ESTIMATE, wording.coefficient_below),
        (_BIAS, "Bias"),
        (_ERROR + 1, wording.standard_error_below),
        (layout.title, wording.interval(level)),
    )
    over = ending_at((0, stub_of("", layout)), (_ESTIMATE, "Observed"), (_ERROR + 1, "Bootstrap"))
    return [RULE, over, titles, DIVIDER]


def stub_of(name: str, layout: TableColumns) -> str:
    return f"{abbreviated(name, layout.longest_name):>12} |"


def statistic_rows(
    name: str,
    summary: BootstrapSummary,
    index: int,
    layout: TableColumns,
    kinds: Sequence[str] = INTERVAL_KINDS,
) -> list[str]:
    """The rows of one statistic. With no `kinds` there is one row, without a tag."""
    cells = [
        (0, stub_of(name, layout)),
        (_ESTIMATE, plain(summary.observed[index], layout.estimate_format)),
        (_BIAS, plain(summary.bias[index])),
        (_ERROR, plain(summary.standard_errors[index], layout.estimate_format)),
    ]
    rows = []
    for kind in kinds or ["n"]:
        lower, upper = summary.limits(kind)[:, index]
        tag = [(TABLE_WIDTH, f"({interval_tag(kind)})")] if kinds else []
        rows.append(ending_at(*cells, (layout.lower, plain(lower)), (layout.upper, plain(upper)), *tag))
        cells = [(0, stub_of("", layout))]
    return rows


def interval_tag(kind: str) -> str:
    return "BCa" if kind == "bca" else kind.upper()


def cluster_lines(resampled: Resampled, style: Style) -> list[str]:
    if resampled.clusters is None:
        return []
    where = " ".join(resampled.cluster_names)
    return [
        f"(Replications based on {count(resampled.clusters, style)} clusters in {where})".rjust(TABLE_WIDTH)
    ]


def strata_line(strata: int, style: Style, *, compact: bool = False) -> str:
    return (
        f"Number of strata = {count(strata, style)}"
        if compact
        else f"Number of strata   ={count(strata, style):>10}"
    )
