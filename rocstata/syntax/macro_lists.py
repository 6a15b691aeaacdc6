"""Taking words and tokens off the text of a macro."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from rocstata.errors import StataError
from rocstata.syntax.scanning import end_of_bracket, end_of_quote, unquote


class ListToken(NamedTuple):
    """The first token of a text, as it was `typed` with any quotes, and the `rest`, with the blanks that follow it."""

    typed: str
    rest: str
    is_quoted: bool = False

    @property
    def text(self) -> str:
        return unquote(self.typed) if self.is_quoted else self.typed


def first_token(text: str, separators: str = " ", *, binds: bool = False) -> ListToken:
    """Take the first token off a text.

    A separator other than a blank is a token itself. With `binds`, brackets hold a token together.
    """
    text = text.lstrip()
    if not text:
        return ListToken("", "")
    if end := _closed_quote(text, 0):
        return ListToken(text[:end], text[end:], is_quoted=True)
    end = 0
    while end < len(text):
        if binds and text[end] in "([":
            end = end_of_bracket(text, end)
        elif text[end] in separators or (" " in separators and text[end].isspace()):
            break
        else:
            end = _closed_quote(text, end) or end + 1
    end = end or (2 if text.startswith("==") else 1)
    return ListToken(text[:end], text[end:])


def tokens(text: str, separators: str = " ") -> Iterator[ListToken]:
    while (token := first_token(text, separators)).typed:
        yield token
        text = token.rest


def quoted(text: str) -> str:
    return f'`"{text}"\''


def adorned(text: str) -> str:
    """The text with no more quotes than it needs to stay one element of a list."""
    if '"' in text:
        return quoted(text)
    return text if re.fullmatch(r"\S+", text) else f'"{text}"'


def _closed_quote(text: str, start: int) -> int | None:
    with suppress(StataError):
        return end_of_quote(text, start)
    return None
