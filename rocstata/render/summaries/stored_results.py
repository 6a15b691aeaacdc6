"""`return list`, `ereturn list` and `matrix list`."""

from typing import NamedTuple

import numpy as np

from rocstata.render.numbers import plain
from rocstata.render.text import abbreviated
from rocstata.results.stored import Matrix, Stored

_NAME_END = 22
# Stata cuts a long macro, such as the generator's state, to end in `.."` in this column.
_LONGEST_MACRO_LINE = 254
_LONGEST_MATRIX_NAME = 12
_GAP = 2


class MatrixOptions(NamedTuple):
    """The options of `matrix list`."""

    number_format: str = "%10.0g"
    title: str = ""
    half: bool = True
    header: bool = True
    names: bool = True
    blank: bool = True


def stored_list(stored: Stored, kind: str) -> list[str]:
    """The list of what is stored in r(), e() or s(), whose letter is `kind`."""

    def named(name: str) -> str:
        return f"{kind}({name})".rjust(_NAME_END)

    sections = {
        "scalars": [f"{named(name)} =  {plain(value, '%18.0g')}" for name, value in stored.scalars.items()],
        "macros": [_cut(f'{named(name)} : "{text}"') for name, text in stored.macros.items()],
        "matrices": [
            f"{named(name)} :  {len(matrix.rows)} x {len(matrix.columns)}"
            for name, matrix in stored.matrices.items()
        ],
        "functions": [f"{named('sample')}   "] if stored.has_sample else [],
    }
    return [line for title, lines in sections.items() if lines for line in ("", f"{title}:", *lines)]


def _cut(line: str) -> str:
    return line if len(line) <= _LONGEST_MACRO_LINE else f'{line[: _LONGEST_MACRO_LINE - 3]}.."'


def matrix_listing(name: str, matrix: Matrix, options: MatrixOptions, linesize: int) -> list[str]:
    """The output of `matrix list`. Columns are equally wide, and go on in another panel if they do not fit."""
    symmetric = is_symmetric(matrix)
    half = symmetric and options.half
    cells = [
        [plain(value, options.number_format) for value in (row[: number + 1] if half else row)]
        for number, row in enumerate(matrix.values.tolist())
    ]
    stubs = [":".join(filter(None, _parts(row))) if options.names else "" for row in matrix.rows]
    titles = [_parts(column) if options.names else ("", "") for column in matrix.columns]
    stub = max(map(len, stubs), default=0)
    width = _GAP + max((len(text) for texts in (*cells, *titles) for text in texts), default=0)
    per_panel = max((linesize - stub - 1) // width, 1)

    lines = [""] if options.blank else []
    if options.header:
        size = f"{'symmetric ' if symmetric else ''}{name}[{len(matrix.rows)},{len(matrix.columns)}]"
        lines.append(f"{size}:  {options.title}" if options.title else size)
    for start in range(0, len(titles), per_panel):
        panel = slice(start, start + per_panel)
        lines += [""] if start else []
        lines += _column_titles(titles[panel], stub, width) if options.names else []
        lines += [
            label.rjust(stub) + "".join(cell.rjust(width) for cell in row[panel])
            for label, row in zip(stubs, cells, strict=True)
            if row[panel]
        ]
    return lines


def is_symmetric(matrix: Matrix) -> bool:
    """Whether the matrix is symmetric, but for the rounding error that a product of matrices leaves."""
    values = matrix.values
    if values.shape[0] != values.shape[1]:
        return False
    return bool(np.allclose(values, values.T, rtol=1e-11, atol=0, equal_nan=True))


def _parts(name: str) -> tuple[str, str]:
    equation, _, term = name.rpartition(":")
    return abbreviated(equation, _LONGEST_MATRIX_NAME), abbreviated(term, _LONGEST_MATRIX_NAME)


def _column_titles(titles: list[tuple[str, str]], stub: int, width: int) -> list[str]:
    """The lines that name the columns. An equation's colon hangs one column to the right of the numbers."""
    equations = "".join((f"{equation}:" if equation else "").rjust(width) for equation, _ in titles)
    terms = " " * stub + "".join(term.rjust(width) for _, term in titles)
    return [" " * (stub + 1) + equations, terms] if equations.strip() else [terms]
