r"""Matrices written out, as in `(1, 0, -1 \ 0, 1, -1)`."""

import re

from rocstata.errors import StataError
from rocstata.syntax.expressions import Expression, parse_expression
from rocstata.syntax.scanning import end_of_bracket, pieces

MATRIX_NAME = re.compile(r"[^\W\d]\w*|[re]\(\s*\w+\s*\)")


def parse_matrix_literal(text: str) -> tuple[tuple[Expression, ...], ...]:
    """Rows of equal length. The outer parentheses may be left out."""
    text = text.strip()
    if text.startswith("(") and end_of_bracket(text, 0) == len(text):
        text = text[1:-1]
    rows = tuple(tuple(map(parse_expression, _split(row, ","))) for row in _split(text, "\\"))
    if len({len(row) for row in rows}) > 1:
        raise StataError(
            "conformability error", 503, "every row of a matrix needs the same number of elements"
        )
    return rows


def _split(text: str, separator: str) -> list[str]:
    ends = [position for position, piece in pieces(text) if piece == separator]
    return [text[start + 1 : end] for start, end in zip([-1, *ends], [*ends, len(text)], strict=True)]
