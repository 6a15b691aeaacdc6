"""The tokens of an expression."""

import re
from typing import NamedTuple

from rocstata import limits
from rocstata.errors import StataError
from rocstata.syntax.scanning import end_of_quote

UNSIGNED_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = (
    r"\s*(?:(?P<level>(?:c|i?[0-9]+(?:bn|b|o)?)\.(?=[^\W\d])(?![eE][+-]?[0-9])"
    r"|(?:c|i?[0-9]+)(?=(?:[LFDSlfds][0-9]*)+\.[^\W\d]))"
    r"|(?P<hexadecimal>[0-9](?:\.[0-9a-fA-F]*)?[xX][+-][0-9a-fA-F]{1,3}(?!\w))"
    rf"|(?P<number>{UNSIGNED_NUMBER})"
    r"|(?P<missing>\.[a-z]?(?!\w))"
    r"|(?P<operator>(?:(?:[LFDSlfds](?:[0-9]+|\(-?[0-9]+\))?)+\.)+(?=[^\W\d]))"
    r"|(?P<name>[^\W\d]\w*)"
    r'|(?P<string>`?")'
    r"|(?P<symbol>[=!~<>]=|\*\*|[=!~<>] +=(?!=)|\S)"
    r"|(?P<end>\Z))"
)


class Token(NamedTuple):
    """One word or sign of an expression.

    `kind` is number, missing, name, string, symbol or end; or hexadecimal (1.8x+1, as %21x shows 3), level (the 2.
    of 2.race, the 2 of 2L.race, or c.) or operator (L2.).
    """

    kind: str
    text: str
    position: int


def tokenize(text: str) -> list[Token]:
    """The tokens of the text, closed by an `end` token. A stray character is a symbol, for the parser to refuse."""
    tokens: list[Token] = []
    position = 0
    pattern = re.compile(_TOKEN)
    while match := pattern.match(text, position):
        kind = match.lastgroup or "end"
        start, position = match.span(kind)
        if kind == "string":
            position = end_of_quote(text, start) or position
        word = text[start:position]
        if kind == "symbol" and len(word) > 1:
            word = "^" if word == "**" else word.replace(" ", "")  # Stata also takes 2**3 and x > = 1
        tokens.append(Token(kind, word, start))
        if kind == "end":
            break
    limits.EXPRESSION_TOKENS.check(len(tokens) - 1)
    return tokens


def invalid_at(text: str, token: Token) -> StataError:
    """A syntax error whose hint points at the token."""
    if token.kind == "end":
        return StataError("invalid syntax", hint=f"the expression ends too soon: {text.strip()[-60:]}")
    advice = "; write == to compare" if token.text == "=" else ""
    before = text[: token.position].strip()[-40:]
    place = f"after {before}" if before else "at the start of the expression"
    return StataError("invalid syntax", hint=f"unexpected {token.text} {place}{advice}")
