r"""Matrix expressions, such as `invsym(X'*X)*X'*y` or `(A, B \ C[2..., 1])`: the tree, and its parser.

Whatever can only be a number is kept as text, for the parser of ordinary expressions.
"""

import re
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from rocstata import limits
from rocstata.errors import StataError
from rocstata.syntax.scanning import end_of_bracket, pieces
from rocstata.syntax.tokens import UNSIGNED_NUMBER


class Scalar(NamedTuple):
    """A part that is left, as text, to the evaluator of ordinary expressions."""

    text: str


class Reference(NamedTuple):
    """A name such as `A`, `r(V)` or `e(b)`, which may turn out to be that of a number."""

    name: str


class Applied(NamedTuple):
    """A call of a function, which may turn out to be one of ordinary expressions."""

    function: str
    arguments: tuple[str, ...]


class Span(NamedTuple):
    """One subscript: `2`, `2..3` or `"age".."sex"`. `last` is None for one place, and empty for `2...`."""

    first: str
    last: str | None


class Submatrix(NamedTuple):
    subject: "Node"
    rows: Span
    columns: Span


class MatrixUnary(NamedTuple):
    """An operator with one operand: negation (-), logical not (!) or transposition (')."""

    operator: str
    operand: "Node"


class Chain(NamedTuple):
    """Operands with operators of one precedence between them."""

    operands: tuple["Node", ...]
    operators: tuple[str, ...]


Node: TypeAlias = Scalar | Reference | Applied | Submatrix | MatrixUnary | Chain

# From the loosest to the tightest. Negation comes next, then ^, and then transposition.
_LEVELS = (
    ("\\",),
    (",",),
    ("|",),
    ("&",),
    ("==", "!=", "~=", "<=", ">=", "<", ">"),
    *(tuple(each) for each in "+-*/#"),
)
_OPERATOR = re.compile(r"[=!~<>]=|[-\\,|&<>+*/#^]")
_NUMBER = re.compile(rf"{UNSIGNED_NUMBER}|\.[a-z]?(?!\w)")
_NAME = re.compile(r"[^\W\d][\w.]*")
_STARTS_OPERAND = re.compile(r"[^\W\d]|\(")


@lru_cache(1024)
def parse_matrix_expression(text: str) -> Node:
    parser = _MatrixParser(text)
    node = parser.chain(0)
    if parser.position < len(parser.text):
        raise parser.invalid()
    return node


def parse_spans(text: str) -> tuple[Span, Span]:
    """What stands between the square brackets of a matrix."""
    subscripts = split_at(text, ",")
    if len(subscripts) != 2:
        raise StataError("invalid syntax", hint="a matrix takes two subscripts, as in A[1, 2...]")
    return _span(subscripts[0].strip()), _span(subscripts[1].strip())


def split_at(text: str, separator: str) -> list[str]:
    """Split at a character, outside quotes and brackets."""
    ends = [position for position, piece in pieces(text) if piece == separator]
    return [text[start + 1 : end] for start, end in zip([-1, *ends], [*ends, len(text)], strict=True)]


def _span(text: str) -> Span:
    if text.endswith("..."):
        return Span(text[:-3], "")
    for position, _ in pieces(text):
        if text.startswith("..", position):
            return Span(text[:position], text[position + 2 :] or ".")
    return Span(text, None)


class _MatrixParser:
    def __init__(self, text: str) -> None:
        self.text = text.strip()
        self.position = self.depth = 0

    def advance_to(self, position: int) -> None:
        while self.text[position : position + 1].isspace():
            position += 1
        self.position = position

    def takes(self, symbol: str) -> bool:
        if found := self.text.startswith(symbol, self.position):
            self.advance_to(self.position + len(symbol))
        return found

    def invalid(self) -> StataError:
        rest = self.text[self.position :][:40]
        return StataError(
            "invalid syntax", hint=f"unexpected {rest}" if rest else "the expression ends too soon"
        )

    def chain(self, level: int) -> Node:
        if level == len(_LEVELS):
            return self.signed()
        operands, operators = [self.chain(level + 1)], []
        while (operator := self.operator()) in _LEVELS[level]:
            self.takes(operator)
            operators.append(operator)
            operands.append(self.chain(level + 1))
        return Chain(tuple(operands), tuple(operators)) if operators else operands[0]

    def operator(self) -> str:
        """The operator that comes next. Stata reads X'X as X'*X."""
        if match := _OPERATOR.match(self.text, self.position):
            return match[0]
        follows_transpose = self.text[: self.position].rstrip().endswith("'")
        return "*" if _STARTS_OPERAND.match(self.text, self.position) and follows_transpose else ""

    def signed(self) -> Node:
        self.depth += 1
        limits.MATRIX_DEPTH.check(self.depth)
        self.takes("+")
        if self.takes("-"):
            node: Node = MatrixUnary("-", self.signed())
        else:
            node = self.suffixed()
            while self.takes("^"):
                exponent = MatrixUnary("-", self.suffixed()) if self.takes("-") else self.suffixed()
                node = Chain((node, exponent), ("^",))
        self.depth -= 1
        return node

    def suffixed(self) -> Node:
        is_negated = self.takes("!") or self.takes("~")
        node = self.operand()
        while True:
            if self.takes("'"):
                node = MatrixUnary("'", node)
            elif self.text.startswith("[", self.position):
                node = Submatrix(node, *parse_spans(self.bracketed()))
            else:
                return MatrixUnary("!", node) if is_negated else node

    def operand(self) -> Node:
        start = self.position
        # Square brackets group as round ones do, unless they name an equation, as in [d]y1.
        groups = self.text.startswith("[", start) and not _NAME.match(
            self.text, end_of_bracket(self.text, start)
        )
        if groups or self.text.startswith("(", start):
            end_of_bracket(self.text, start)
            self.advance_to(start + 1)
            inner = self.chain(0)
            if not self.takes("]" if groups else ")"):
                raise self.invalid()
            return inner
        if number := _NUMBER.match(self.text, start):
            self.advance_to(number.end())
            return Scalar(number[0])
        has_equation = self.text.startswith("[", start) and bool(self.bracketed())
        if (name := _NAME.match(self.text, self.position)) is None:
            raise self.invalid()
        self.advance_to(name.end())
        if self.text.startswith("(", name.end()):
            inside = self.bracketed()
            if name[0] in ("r", "e", "return"):
                return Reference(f"{name[0]}({inside.strip()})")
            return Applied(name[0], tuple(each.strip() for each in split_at(inside, ",")))
        if self.text.startswith("[", self.position):
            before = self.position
            if len(split_at(self.bracketed(), ",")) == 1:  # x[1] or _b[x]
                return Scalar(self.text[start : self.position])
            self.position = before
        return Scalar(self.text[start : self.position]) if has_equation else Reference(name[0])

    def bracketed(self) -> str:
        start, end = self.position, end_of_bracket(self.text, self.position)
        self.advance_to(end)
        return self.text[start + 1 : end - 1]
