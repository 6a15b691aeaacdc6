r"""Matrices written out, as in `(1, 0, -1 \ 0, 1, -1)`."""

import re

from rocstata.errors import StataError
from rocstata.syntax.expressions import Expression, parse_expression
from rocstata.syntax.matrix_expressions import split_at
from rocstata.syntax.scanning import end_of_bracket

MATRIX_NAME = re.compile(r"[^\W\d]\w*|[re]\(\s*\w+\s*\)")


def parse_matrix_literal(text: str) -> tuple[tuple[Expression, ...], ...]:
    """Rows of equal length. The outer parentheses may be left out."""
    text = text.strip()
    if text.startswith("(") and end_of_bracket(text, 0) == len(text):
        text = text[1:-1]
    rows = tuple(tuple(map(parse_expression, split_at(row, ","))) for row in split_at(text, "\\"))
    if len({len(row) for row in rows}) > 1:
        raise StataError(
            "conformability error", 503, "every row of a matrix needs the same number of elements"
        )
    return rows
