"""The table of `tabstat`."""

from collections.abc import Sequence
from typing import NamedTuple

from rocstata.render.text import abbreviated
from rocstata.render.wording import Style

_CAPITALS = {
    "mean": "Mean",
    "sum": "Sum",
    "max": "Max",
    "min": "Min",
    "range": "Range",
    "sd": "SD",
    "cv": "CV",
    "variance": "Variance",
    "skewness": "Skewness",
    "kurtosis": "Kurtosis",
    "iqr": "IQR",
}


class Tabstat(NamedTuple):
    """The contents of the table of `tabstat`.

    `cells[g][s][v]` is the text of statistic s of variable v in group g. `by` is the name and label of by().
    """

    variables: Sequence[str]
    statistics: Sequence[str]
    groups: Sequence[str]
    cells: Sequence[Sequence[Sequence[str]]]
    by: tuple[str, str] | None
    has_total: bool
    statistics_across: bool
    long_stub: bool
    separated: bool
    name_width: int


def tabstat_table(table: Tabstat, style: Style) -> list[str]:
    capitals = style.wording.capital_titles
    statistics = [_CAPITALS.get(name, name) if capitals else name for name in table.statistics]
    if table.statistics_across:
        titles, kind, stub = statistics, "variable", table.name_width
        names = [abbreviated(name, stub) for name in table.variables]
        blocks = [[list(row) for row in zip(*group, strict=True)] for group in table.cells]
    else:
        titles, kind, stub, names = [abbreviated(name, 8) for name in table.variables], "stats", 8, statistics
        blocks = [[list(row) for row in group] for group in table.cells]
    kind = kind.capitalize() if capitals else kind
    corner, stubs = _tabstat_stubs(table, f"{kind:>{stub}}", [f"{name:>{stub}}" for name in names])
    cell = max(9, *(len(text) for block in blocks for row in block for text in row)) + 1
    per_panel = max((style.linesize - len(corner) - 2) // cell, 1)

    lines = _tabstat_heading(table, statistics, capitals) if table.by and not table.long_stub else []
    for first in range(0, len(titles), per_panel):
        panel = slice(first, first + per_panel)
        rule = f"{'-' * (len(corner) + 1)}+{'-' * (cell * len(titles[panel]))}"
        lines += ["", f"{corner} |{''.join(title.rjust(cell) for title in titles[panel])}"]
        for number, (starts, block) in enumerate(zip(stubs, blocks, strict=True)):
            is_total = table.has_total and number == len(blocks) - 1
            if number == 0 or is_total or (len(block) > 1 and table.separated):
                lines.append(rule)
            rows = ("".join(text.rjust(cell) for text in row[panel]) for row in block)
            lines += [f"{start} |{row}" for start, row in zip(starts, rows, strict=True)]
        lines.append("-" * len(rule))
    return lines


def _tabstat_stubs(table: Tabstat, kind: str, names: list[str]) -> tuple[str, list[list[str]]]:
    """The stub's title, and the stub of each line of each group."""
    if table.by is None:
        return kind, [names]
    width = max(8, *map(len, table.groups))
    title, blank = abbreviated(table.by[0], width), [" " * width] * (len(names) - 1)
    if not table.long_stub:
        return title.rjust(width), [[group.rjust(width), *blank] for group in table.groups]
    starts = ([group.ljust(width), *blank] for group in table.groups)
    return f"{title:<{width}} {kind}", [list(map(" ".join, zip(each, names, strict=True))) for each in starts]


def _tabstat_heading(table: Tabstat, statistics: list[str], capitals: bool) -> list[str]:
    name, label = table.by or ("", "")
    group = f"{name} ({label})" if label else name
    if table.statistics_across:
        title, items = "Summary for variables", " ".join(table.variables)
    else:
        title, items = "Summary statistics", ", ".join(statistics)
    second = "Group variable" if capitals else "by categories of".rjust(len(title))
    return ["", f"{title}: {items}", f"{second}: {group}"]
