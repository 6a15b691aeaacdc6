"""`matlist`: a matrix as a table with rules."""

from itertools import groupby
from typing import NamedTuple

from rocstata.render.numbers import formatted
from rocstata.render.summaries.stored_results import is_symmetric
from rocstata.render.text import abbreviated
from rocstata.results.stored import Matrix


class TableLayout(NamedTuple):
    """The options of `matlist`. `names` is all, rows, columns or none. `borders` may hold top and bottom."""

    number_format: str
    stub: int
    row_title: str
    names: str
    borders: frozenset[str]
    has_rules: bool
    half: bool


def matrix_table(matrix: Matrix, layout: TableLayout, linesize: int) -> list[str]:
    """The table of `matlist`. The columns that do not fit the line go on in another panel."""
    half = layout.half and is_symmetric(matrix)
    cells = [
        [formatted(value, layout.number_format) for value in (row[: place + 1] if half else row)]
        for place, row in enumerate(matrix.values.tolist())
    ]
    width = max(len(cell) for row in cells for cell in row)
    per_panel = max((linesize - layout.stub - 2) // (width + 2), 1)
    lines: list[str] = []
    for start in range(0, len(matrix.columns), per_panel):
        panel = slice(start, start + per_panel)
        rows = [(name, row[panel]) for name, row in zip(matrix.rows, cells, strict=True) if row[panel]]
        lines += [""] * bool(start) + _panel(matrix.columns[panel], rows, width, layout)
    return lines


def _panel(
    columns: tuple[str, ...], rows: list[tuple[str, list[str]]], width: int, layout: TableLayout
) -> list[str]:
    has_stub, has_titles = layout.names in ("all", "rows"), layout.names in ("all", "columns")

    def line(label: str, texts: list[str], alignment: str = ">") -> str:
        stub = f"{abbreviated(label, layout.stub):{alignment}{layout.stub}} {'|' * layout.has_rules}"
        return stub * has_stub + "".join(f" {text:>{width}} " for text in texts)

    stub_rule = "-" * (layout.stub + 1) + "+" * layout.has_rules
    rule = stub_rule * has_stub + "-" * (width + 2) * len(columns)
    border = rule.replace("+", "-")
    lines = [border] * ("top" in layout.borders)
    if has_titles:
        equations, _, terms = zip(*(name.rpartition(":") for name in columns), strict=True)
        if any(equations):
            spans = [(name, len(list(same)) * (width + 2) - 2) for name, same in groupby(equations)]
            lines.append(line("", [abbreviated(name, span).ljust(span) for name, span in spans]))
        lines.append(line(layout.row_title, [abbreviated(term, width) for term in terms]))
        lines += [rule] * layout.has_rules
    for place, (equation, same) in enumerate(groupby(rows, lambda row: row[0].rpartition(":")[0])):
        lines += [rule] * (place > 0 and layout.has_rules)
        lines += [line(equation, [], "<")] * (bool(equation) and has_stub)
        lines += [line(name.rpartition(":")[2], texts) for name, texts in same]
    return lines + [border] * ("bottom" in layout.borders)
