"""Tables and sentences for the screen. A Chinese character counts as two columns, and an accent as none."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len, chop_cells

from rocstata.render.documents.fitting import Medium, fitted
from rocstata.render.documents.typeset import TypesetCell, TypesetTable, typeset
from rocstata.render.printable import one_line
from rocstata.results.document import ResultTable

_WIDTH = 79
_GAP = _INDENT = 2


def table_lines(table: ResultTable, width: int = _WIDTH) -> list[str]:
    """The title, the table between three rules, and its notes. No line is longer than `width`."""
    whole = typeset(table)
    lines = paragraph_lines(whole.title, width)
    parts = fitted(whole, Medium(width, _GAP, _INDENT, cell_len, lambda letter: len(_mark(letter))))
    for place, (part, widths) in enumerate(parts):
        lines += [""] * (place > 0)
        lines += _grid(part, [max(int(each), 1) for each in widths], width)
    for letter, note in whole.notes:
        lines += paragraph_lines(f"{_mark(letter)} {note}", width)
    return lines


def paragraph_lines(text: str, width: int = _WIDTH) -> list[str]:
    return _wrapped(one_line(text).split(), width)


def _grid(table: TypesetTable, widths: list[int], room: int) -> Iterator[str]:
    rule = "-" * (sum(widths) + _GAP * (len(widths) - 1))
    yield rule
    yield from _row_lines(table.headings, widths, table.is_numeric, at_foot=True)
    yield rule
    indent = 0
    for row in table.rows:
        if isinstance(row, str):
            yield from paragraph_lines(row, room)
            indent = _INDENT
        else:
            lines = _row_lines(row, [widths[0] - indent, *widths[1:]], table.is_numeric)
            yield from (" " * indent + line for line in lines)
    yield rule


def _row_lines(
    cells: list[TypesetCell], widths: list[int], at_right: list[bool], *, at_foot: bool = False
) -> Iterator[str]:
    """The lines of one row. Its wrapped cells start on the same line or, `at_foot`, end on it."""
    columns = [
        _marked(cell) if cell.is_stacked else _wrapped(_marked(cell), width)
        for cell, width in zip(cells, widths, strict=True)
    ]
    if at_foot:
        height = max(map(len, columns))
        columns = [[""] * (height - len(column)) + column for column in columns]
    for texts in zip_longest(*columns, fillvalue=""):
        yield (" " * _GAP).join(map(_padded, texts, widths, at_right)).rstrip()


def _padded(text: str, width: int, at_right: bool) -> str:
    blanks = " " * (width - cell_len(text))
    return blanks + text if at_right else text + blanks


def _mark(letter: str) -> str:
    return f"[{letter}]" if letter else ""


def _marked(cell: TypesetCell) -> list[str]:
    *others, last = cell.pieces or ("",)
    return [*others, last + _mark(cell.letter)]


def _wrapped(pieces: Sequence[str], width: int) -> list[str]:
    """Lines of whole pieces. Only a piece that is wider than a line is broken."""
    lines: list[str] = []
    for piece in pieces:
        if lines and cell_len(lines[-1]) + 1 + cell_len(piece) <= width:
            lines[-1] += f" {piece}"
        else:
            lines += chop_cells(piece, max(width, 2)) or [""]
    return lines
