import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.errors import StataError
from rocstata.syntax import expressions as tree
from rocstata.syntax.expressions import parse_expression


def bracketed(node):
    match node:
        case tree.Binary(operator, left, right):
            return f"({bracketed(left)} {operator} {bracketed(right)})"
        case tree.Unary(operator, operand):
            return f"({operator}{bracketed(operand)})"
        case tree.FunctionCall(name, arguments):
            return f"{name}({', '.join(map(bracketed, arguments))})"
        case tree.Subscript(subject, indices):
            return f"{bracketed(subject)}[{', '.join(map(bracketed, indices))}]"
        case tree.StoredResult(kind, name):
            return f"{kind}({name})"
        case tree.Coefficient(kind, term):
            return f"{kind}[{term}]"
        case tree.String(text):
            return f'"{text}"'
        case tree.Number(value):
            return f"{value:g}"
    return node.name


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("j*1/11", "(j * (1 / 11))"),
        ("a+b-c", "(a + (b - c))"),
        ("a-b-c", "((a - b) - c)"),
        ("-2^2", "(-(2 ^ 2))"),
        ("2^-1*3", "((2 ^ (-1)) * 3)"),
        ("2^3^2", "((2 ^ 3) ^ 2)"),
        ("!a==b", "((!a) == b)"),
        ("a|b&c>1", "(a | (b & (c > 1)))"),
        ("y2 !=.", "(y2 != .)"),
        ("p~=.a", "(p ~= .a)"),
        ("!missing(y1, y2)", "(!missing(y1, y2))"),
        ("x[_n-1]", "x[(_n - 1)]"),
        ('größe=="a, b"', '(größe == "a, b")'),
        ("r(area)+e(b)[1,2]", "(r(area) + e(b)[1, 2])"),
        ("[y1]_se[auc]/_b[/cut1]", "(_se[y1:auc] / _b[/cut1])"),
        ("1e-3+.5", "(0.001 + 0.5)"),
    ],
)
def test_tree(text, expected):
    assert bracketed(parse_expression(text)) == expected


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("x = 1", 198, "write == to compare"),
        ("x >", 198, "ends too soon"),
        ("a b", 198, "unexpected b after a"),
        ("a @ b", 198, "unexpected @"),
        ("(a", 132, "too many '(' or '['"),
        ('s == "a', 132, "too few quotes"),
        ("(" * 200 + "1" + ")" * 200, 130, "nesting"),
        ("1+" * 9000 + "1", 130, "tokens"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_error(text, code, words):
    with pytest.raises(StataError) as caught:
        parse_expression(text)
    assert caught.value.code == code
    assert words in f"{caught.value.message} {caught.value.hint}"


TREES = st.recursive(
    st.sampled_from([tree.Number(2.0), tree.Name("x"), tree.MissingValue(".a"), tree.String("a)")]),
    lambda inner: (
        st.builds(tree.Binary, st.sampled_from(list(tree.BINARY_PRECEDENCE)), inner, inner)
        | st.builds(tree.Unary, st.sampled_from("-!"), inner)
        | st.builds(tree.FunctionCall, st.just("max"), st.tuples(inner, inner))
    ),
    max_leaves=12,
)


@given(TREES)
def test_a_printed_tree_parses_back(node):
    assert bracketed(parse_expression(bracketed(node))) == bracketed(node)
