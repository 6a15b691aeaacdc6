"""The output of `tabstat`, `correlate` and `describe`, and the tests under a table of frequencies."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from rocstata.core.arrays import Floats
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import abbreviated, abbreviated_among, count
from rocstata.render.wording import Style

_CAPITALS = {
    "mean": "Mean",
    "sum": "Sum",
    "max": "Max",
    "min": "Min",
    "range": "Range",
    "sd": "SD",
    "cv": "CV",
}
_CAPITALS |= {"variance": "Variance", "skewness": "Skewness", "kurtosis": "Kurtosis", "iqr": "IQR"}
_CORRELATIONS_PER_PANEL = 7
_DESCRIBED_NAME = 15


def association_tests(r: Mapping[str, float], df: int, style: Style) -> list[str]:
    """A line for each test or measure that is among the stored results."""
    ratio = "Likelihood-ratio" if style.wording.capital_titles else "likelihood-ratio"
    lines = []
    for title, name, p in (("Pearson", "chi2", "p"), (ratio, "chi2_lr", "p_lr")):
        if name in r:
            lines.append((f"{title} chi2({df})", f"{formatted(r[name], '%8.4f')}   Pr = {r[p]:.3f}"))
    if "CramersV" in r:
        lines.append(("Cramér's V", formatted(r["CramersV"], "%8.4f")))
    for title, name, error in (("gamma", "gamma", "ase_gam"), ("Kendall's tau-b", "taub", "ase_taub")):
        if name in r:
            lines.append((title, f"{formatted(r[name], '%8.4f')}  ASE = {plain(r[error], '%5.3f')}"))
    for title, name in (("Fisher's exact", "p_exact"), ("1-sided Fisher's exact", "p1_exact")):
        if name in r:
            lines.append((title, f"{r[name]:21.3f}"))
    return ["", *(f"{title:>25} = {figures}" for title, figures in lines)] if lines else []


class Tabstat(NamedTuple):
    """`cells[g][s][v]` is the text of statistic s of variable v in group g. `by` is the name and label of by()."""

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


def correlation_table(names: Sequence[str], matrix: Floats, covariance: bool, wraps: bool) -> list[str]:
    """The lower triangle. Unless it `wraps`, a wide one is cut into panels."""
    number_format = "%8.0g" if covariance else "%8.4f"
    cells = [[f"{formatted(cell, number_format)} " for cell in row] for row in matrix.tolist()]
    return [*lower_triangle(names, [cells], len(names) if wraps else _CORRELATIONS_PER_PANEL), ""]


def lower_triangle(
    names: Sequence[str], layers: Sequence[Sequence[Sequence[str]]], per_panel: int = _CORRELATIONS_PER_PANEL
) -> list[str]:
    """Each layer is a square of texts, nine wide, and gives every variable one line."""
    lines = []
    for first in range(0, len(names), per_panel):
        titles = names[first : first + per_panel]
        lines += ["", f"{'':12} |{''.join(f' {abbreviated(name, 8):>8}' for name in titles)}"]
        lines.append(f"{'-' * 13}+{'-' * 9 * len(titles)}")
        for row in range(first, len(names)):
            texts = ["".join(layer[row][first : min(row + 1, first + per_panel)]) for layer in layers]
            texts += [""] * (len(layers) > 1)
            for stub, text in zip_longest([abbreviated(names[row], 12)], texts, fillvalue=""):
                lines.append(f"{stub:>12} | {text}".rstrip())
    return lines


def means_table(names: Sequence[str], figures: Sequence[Sequence[float]], style: Style) -> list[str]:
    """What `correlate, means` adds: each variable's mean, standard deviation, minimum and maximum."""
    titles = ("Mean", style.wording.standard_deviation, "Min", "Max")
    lines = ["", f"    Variable |{''.join(f'{title:>13}' for title in titles)}", f"{'-' * 13}+{'-' * 52}"]
    for name, row in zip(names, figures, strict=True):
        lines.append(f"{abbreviated(name, 12):>12} |{''.join(f'{plain(value):>13}' for value in row)}")
    return [*lines, ""]


class Described(NamedTuple):
    name: str
    storage: str
    display_format: str
    value_label: str
    label: str
    has_notes: bool


def description_head(
    file: str, sizes: tuple[int, int, int], remarks: Sequence[str], style: Style
) -> list[str]:
    """`sizes` are the rows, the variables and the bytes. The remarks stand beside them."""
    if style.wording.capital_titles:
        left = [
            f"{title:>13}: {count(size, style):>13}"
            for title, size in zip(("Observations", "Variables"), sizes, strict=False)
        ]
    else:
        titles = ("obs", "vars", "size") if style.wording.describes_size else ("obs", "vars")
        left = [
            f"{title:>5}: {plain(size, '%13.0fc'):>13}" for title, size in zip(titles, sizes, strict=False)
        ]
    lines = [f"{start:<46}{remark}".rstrip() for start, remark in zip_longest(left, remarks, fillvalue="")]
    return ["", f"Contains data from {file}" if file else "Contains data", *filter(None, lines)]


def description_rows(
    variables: Sequence[Described], all_names: Sequence[str], full: bool, style: Style
) -> list[str]:
    if style.wording.capital_titles:
        lines = [
            "Variable      Storage   Display    Value",
            "    name         type    format    label      Variable label",
        ]
    else:
        lines = [
            "              storage   display    value",
            "variable name   type    format     label      variable label",
        ]
    lines.append("-" * style.linesize)
    for variable in variables:
        name = variable.name if full else abbreviated_among(variable.name, _DESCRIBED_NAME, all_names)
        line = ""
        # A field that is too long pushes the rest onto the next line.
        fields = (name, variable.storage, variable.display_format, variable.value_label)
        for column, text in (*zip((0, 16, 24, 35), fields, strict=True), (44, _starred(variable))):
            if text.strip() and len(line) >= column > 0:
                lines.append(line)
                line = ""
            line = (line.ljust(column) + text).rstrip()
        lines += _label_wrapped(line, style.linesize)
    return lines


def _starred(variable: Described) -> str:
    return f"{'*' if variable.has_notes else ' '} {variable.label}"


def _label_wrapped(line: str, linesize: int) -> list[str]:
    if len(line) <= linesize or linesize < 60:
        return [line]
    from textwrap import wrap

    return wrap(
        line[46:], linesize, initial_indent=line[:46], subsequent_indent=" " * 48, break_on_hyphens=False
    )


def names_in_columns(
    names: Sequence[str], width: int | None, all_names: Sequence[str], linesize: int
) -> list[str]:
    """The names down and then across, cut to `width` if one is given."""
    cut = [name if width is None else abbreviated_among(name, width, all_names) for name in names]
    column = max(map(len, cut), default=0) + 2
    height = -(-len(cut) // max((linesize + 2) // column, 1))
    return ["".join(name.ljust(column) for name in cut[row::height]).rstrip() for row in range(height)]
