import pytest

from rocstata.errors import StataError
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.matrices import parse_matrix_literal


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("1", [["1"]]),
        (r"1,0,-1 \ 0,1,-1", [["1", "0", "-1"], ["0", "1", "-1"]]),
        (r" (1\2) ", [["1"], ["2"]]),
        ("(1+2)/3, (4)", [["(1+2)/3", "4"]]),
        ("(max(1,2), A[1,2], r(area))", [["max(1,2)", "A[1,2]", "r(area)"]]),
    ],
)
def test_rows_of_expressions(text, rows):
    assert parse_matrix_literal(text) == tuple(tuple(map(parse_expression, row)) for row in rows)


@pytest.mark.parametrize(
    ("text", "code"), [("", 198), ("1,,2", 198), ("1 2", 198), (r"1,2\3", 503), ("(1,2", 132)]
)
def test_refusals(text, code):
    with pytest.raises(StataError) as refusal:
        parse_matrix_literal(text)
    assert refusal.value.code == code
