"""The tokens of an expression."""

import re
from typing import Literal, NamedTuple, cast

from rocstata import limits
from rocstata.errors import StataError
from rocstata.syntax.scanning import end_of_quote

Kind = Literal["number", "missing", "name", "string", "symbol", "end"]

UNSIGNED_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = re.compile(
    rf"(?P<number>{UNSIGNED_NUMBER})"
    r"|(?P<missing>\.[a-z]?(?!\w))"
    r"|(?P<name>[^\W\d]\w*)"
    r"|(?P<symbol>[=!~<>]=|[-+*/^<>&|!~()\[\],:=#.])"
)


class Token(NamedTuple):
    kind: Kind
    text: str
    position: int


def tokenize(text: str) -> list[Token]:
    """The tokens of the text, closed by an `end` token."""
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        if (end := end_of_quote(text, position)) is not None:
            token = Token("string", text[position:end], position)
        elif match := _TOKEN.match(text, position):
            token = Token(cast(Kind, match.lastgroup), match[0], position)
        else:
            raise invalid_at(text, Token("symbol", text[position], position))
        tokens.append(token)
        limits.EXPRESSION_TOKENS.check(len(tokens))
        position += len(token.text)
    return [*tokens, Token("end", "", len(text))]


def invalid_at(text: str, token: Token) -> StataError:
    """A syntax error whose hint points at the token."""
    if token.kind == "end":
        return StataError("invalid syntax", hint=f"the expression ends too soon: {text.strip()[-60:]}")
    advice = "; write == to compare" if token.text == "=" else ""
    before = text[: token.position].strip()[-40:]
    place = f"after {before}" if before else "at the start of the expression"
    return StataError("invalid syntax", hint=f"unexpected {token.text} {place}{advice}")
