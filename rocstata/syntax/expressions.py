"""Expressions: the tree, and the parser that builds it."""

import re
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from rocstata import limits
from rocstata.errors import Unsupported
from rocstata.syntax.scanning import end_of_bracket, partition, unquote
from rocstata.syntax.time_operators import standard_spelling
from rocstata.syntax.tokens import Token, invalid_at, tokenize


class Number(NamedTuple):
    value: float


class MissingValue(NamedTuple):
    name: str


class String(NamedTuple):
    text: str


class Name(NamedTuple):
    """A variable, a scalar, or one of `_n`, `_N`, `_pi` and `_rc`."""

    name: str


class StoredResult(NamedTuple):
    """A stored result: `r(area)`, `e(N)`, `c(level)`, `s(name)` or `return(name)`."""

    kind: str
    name: str


class Coefficient(NamedTuple):
    """A coefficient or its standard error: `_b[term]` or `_se[term]`. The term may be `equation:name`."""

    kind: str
    term: str


class Subscript(NamedTuple):
    """A variable in another row, as in `x[_n-1]`, or an element of a matrix, as in `A[1,2]`."""

    subject: Name | StoredResult
    indices: tuple["Expression", ...]


class Operated(NamedTuple):
    """A variable with time-series operators, such as `L.x` or `D2.x`. `operators` is the text before the name."""

    operators: str
    subject: Name


class Level(NamedTuple):
    """The indicator of a factor's level, such as `2.race`, which is 1 where race is 2."""

    level: float
    subject: "Expression"


class LabelledValue(NamedTuple):
    """`"Female":sex`, the value that a value label gives this text."""

    text: str
    label: str


class MatrixText(NamedTuple):
    """A matrix expression as a function's argument, as in `trace(A'*A)`."""

    text: str


class FunctionCall(NamedTuple):
    name: str
    arguments: tuple["Expression", ...]


class Unary(NamedTuple):
    operator: str
    operand: "Expression"


class Binary(NamedTuple):
    operator: str
    left: "Expression"
    right: "Expression"


Expression: TypeAlias = (
    Number
    | MissingValue
    | String
    | Name
    | StoredResult
    | Coefficient
    | Subscript
    | Operated
    | Level
    | LabelledValue
    | MatrixText
    | FunctionCall
    | Unary
    | Binary
)

# In Stata `/` binds tighter than `*`, and `-` than `+`. That decides the last bit of j*1/11.
BINARY_PRECEDENCE = {
    "|": 1,
    "&": 2,
    **dict.fromkeys(["==", "!=", "~=", "<", ">", "<=", ">="], 3),
    "+": 4,
    "-": 5,
    "*": 6,
    "/": 7,
    "^": 9,
}
UNARY_PRECEDENCE = {"-": 8, "+": 8, "!": 10, "~": 10}
_COEFFICIENT_KINDS = {"_b": "_b", "_coef": "_b", "_se": "_se"}
# These follow the table as it was last shown, so that after logistic _r_b[x] is an odds ratio and no _b[x].
_REPORTED_RESULTS = frozenset(
    f"_r_{name}" for name in ("b", "se", "z", "z_abs", "df", "p", "lb", "ub", "ci", "crlb", "crub", "cri")
)
_RESULT_KINDS = ("r", "e", "c", "s", "return")
# The argument of these is a date without quotes: td(22aug2026).
_DATE_LITERALS = frozenset(
    {"tc", "tC", "td", "tw", "tm", "tq", "th", "d", "w", "m", "q", "h", "tin", "twithin"}
)
# How many of a function's first arguments are matrices.
MATRIX_ARGUMENTS = {"mreldif": 2} | dict.fromkeys(
    ["rowsof", "colsof", "rownumb", "colnumb", "el", "trace", "det", "issymmetric", "matmissing", "diag0cnt"],
    1,
)
_EQUATION_AND_NAME = re.compile(r"\[[^\][()<>=&|!+*^]*\]\s*[^\W\d]")
_MATRIX_NAME = re.compile(r"\s*(?:[^\W\d]\w*|(?:[re]|return)\(\s*\w+\s*\))\s*")


@lru_cache(maxsize=512)
def parse_expression(text: str) -> Expression:
    parser = _Parser(text)
    expression = parser.expression()
    parser.expect("")
    return expression


def parse_leading_expression(text: str) -> tuple[Expression, str]:
    """The longest expression that starts the text, and the text after it."""
    parser = _Parser(text)
    return parser.expression(), text[parser.next.position :]


def subexpressions(expression: Expression) -> list[Expression]:
    """The expression and everything inside it."""
    found = [expression]
    for node in found:
        match node:
            case Binary(_, left, right):
                found += [left, right]
            case Unary(_, operand):
                found.append(operand)
            case FunctionCall(_, arguments):
                found += arguments
            case Subscript(subject, indices):
                found += [subject, *indices]
            case Operated(_, subject) | Level(_, subject):
                found.append(subject)
    return found


def operator_chain(expression: Expression) -> tuple[Expression, list[tuple[str, Expression]]]:
    """The first operand, then each operator with its right side: a | b | c can be too long for recursion."""
    steps = []
    while isinstance(expression, Binary):
        steps.append((expression.operator, expression.right))
        expression = expression.left
    return expression, steps[::-1]


class _Parser:
    """Precedence climbing over the tokens of one text."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = iter(tokenize(text))
        self.next = next(self.tokens)
        self.depth = 0

    def take(self) -> Token:
        token = self.next
        self.next = next(self.tokens, token)
        return token

    def expect(self, text: str) -> None:
        if self.next.text != text:
            raise invalid_at(self.text, self.next)
        self.take()

    def expression(self, tighter_than: int = 0) -> Expression:
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH.most:
            limits.EXPRESSION_DEPTH.check(self.depth)
        left = self.operand(tighter_than)
        while BINARY_PRECEDENCE.get(self.next.text, 0) > tighter_than:
            operator = self.take().text
            left = Binary(operator, left, self.expression(BINARY_PRECEDENCE[operator]))
        self.depth -= 1
        return left

    def operand(self, tighter_than: int) -> Expression:
        if _EQUATION_AND_NAME.match(self.text, self.next.position):
            return self.coefficient_of_equation()
        token = self.take()
        if token.kind == "number":
            return Number(float(token.text))
        if token.text in UNARY_PRECEDENCE:
            return Unary(token.text, self.expression(max(UNARY_PRECEDENCE[token.text], tighter_than)))
        if token.text in ("(", "["):  # Stata takes either kind
            end_of_bracket(self.text, token.position)
            inner = self.expression()
            self.expect(")" if token.text == "(" else "]")
            return inner
        match token.kind:
            case "hexadecimal":
                digits, _, exponent = token.text.lower().partition("x")
                return Number(float.fromhex(digits) * 2.0 ** min(int(exponent, 16), 1023))
            case "missing":
                return MissingValue(token.text)
            case "string" if self.next.text == ":":
                self.take()
                return LabelledValue(unquote(token.text), self.name().name)
            case "string":
                return String(unquote(token.text))
            case "name":
                return self.named(token)
            case "operator":
                return Operated(token.text, self.name())
            case "level":
                return self.interaction(token)
        raise invalid_at(self.text, token)

    def interaction(self, token: Token) -> Expression:
        """Parse an interaction such as `1.a#2.b#c.x`, as the product of its parts."""
        product = self.factor_part(token)
        while self.next.text == "#":
            self.take()
            product = Binary("*", product, self.factor_part(self.take()))
        return product

    def factor_part(self, token: Token) -> Expression:
        if token.kind != "level":
            raise invalid_at(self.text, token)
        if token.text.endswith(("b.", "o.")):
            raise Unsupported(f"{token.text} not allowed", hint="an expression takes only plain levels")
        subject = self.operand(UNARY_PRECEDENCE["!"])
        return subject if token.text[0] == "c" else Level(float(token.text.strip("ibn.")), subject)

    def name(self) -> Name:
        if self.next.kind != "name":
            raise invalid_at(self.text, self.next)
        return Name(self.take().text)

    def named(self, token: Token) -> Expression:
        name = token.text
        if name in _COEFFICIENT_KINDS and self.next.text == "[":
            return Coefficient(_COEFFICIENT_KINDS[name], standard_spelling(self.bracketed_text()))
        if name in _REPORTED_RESULTS:
            raise Unsupported(f"{name} not found", 111, "Stata has it, but rocstata has only _b[] and _se[]")
        subject: Name | StoredResult = Name(name)
        if self.next.text == "(" and self.next.position == token.position + len(name):
            if name in _DATE_LITERALS:
                return FunctionCall(name, (String(self.bracketed_text()),))
            if name not in _RESULT_KINDS:
                return FunctionCall(name, self.bracketed_expressions(")", MATRIX_ARGUMENTS.get(name, 0)))
            subject = StoredResult(name, self.bracketed_text())
        return Subscript(subject, self.bracketed_expressions("]")) if self.next.text == "[" else subject

    def coefficient_of_equation(self) -> Coefficient:
        """Parse a coefficient after its equation: `[y1]_b[auc]`, or `[y1]auc` for short."""
        equation = self.bracketed_text()
        token = self.take()
        if token.kind != "name":
            raise invalid_at(self.text, token)
        if token.text in _COEFFICIENT_KINDS and self.next.text == "[":
            term = standard_spelling(self.bracketed_text())
            return Coefficient(_COEFFICIENT_KINDS[token.text], f"{equation}:{term}")
        return Coefficient("_b", f"{equation}:{token.text}")

    def bracketed_text(self) -> str:
        start = self.next.position
        end = end_of_bracket(self.text, start)
        while self.next.position < end:
            self.take()
        return self.text[start + 1 : end - 1].strip()

    def bracketed_expressions(self, closing: str, matrices: int = 0) -> tuple[Expression, ...]:
        end = end_of_bracket(self.text, self.take().position)
        found: list[Expression] = []
        while self.next.text == "," if found else self.next.text != closing:
            if found:
                self.take()
            found.append(self.matrix(end - 1) if len(found) < matrices else self.expression())
        self.expect(closing)
        return tuple(found)

    def matrix(self, end: int) -> Expression:
        """Parse a function's matrix argument.

        Anything but a name is kept as text, for the parser of matrix expressions.
        """
        start = self.next.position
        text = partition(self.text[start:end], ",")[0]
        if _MATRIX_NAME.fullmatch(text) or not text.strip():
            return self.expression()
        while self.next.position < start + len(text):
            self.take()
        return MatrixText(text.strip())
