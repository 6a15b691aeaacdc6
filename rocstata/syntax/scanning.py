"""Walking a line with its quotes and brackets in mind."""

import re
from collections.abc import Iterator

from rocstata.errors import StataError

_CLOSING = {"(": ")", "[": "]"}
_LIST_WORD = re.compile(r'\S[^\s"]*')
COMPOUND_QUOTE = re.compile('`"|"\'')


def end_of_quote(text: str, start: int) -> int | None:
    """The index just past a "simple" or `"compound"' string that opens here; None if none opens."""
    if text.startswith('`"', start):
        depth = 0
        for mark in COMPOUND_QUOTE.finditer(text, start):
            depth += 1 if mark[0] == '`"' else -1
            if depth == 0:
                return mark.end()
    elif text[start] != '"':
        return None
    elif (closing := text.find('"', start + 1)) >= 0:
        return closing + 1
    raise StataError("too few quotes", 132)


def with_quote_closed(text: str) -> str:
    """The text with an open string closed. `display` and `label variable` let the end of the line close one."""
    return f'{text}"' if '`"' not in text and text.count('"') % 2 else text


def end_of_bracket(text: str, start: int) -> int:
    """The index just past the bracket that closes the one at `start`."""
    expected: list[str] = []
    position = start
    while position < len(text):
        if (end := end_of_quote(text, position)) is not None:
            position = end
            continue
        character = text[position]
        position += 1
        if character in _CLOSING:
            expected.append(_CLOSING[character])
        elif character in ")]" and character != expected.pop():
            raise StataError("too many ')' or ']'", 132)
        if not expected:
            return position
    raise StataError("too many '(' or '['", 132)


def pieces(text: str) -> Iterator[tuple[int, str]]:
    """Each whole string, whole bracket and other character of the text, with its position."""
    position = 0
    while position < len(text):
        if text[position] in ")]":
            raise StataError("too many ')' or ']'", 132)
        if text[position] in _CLOSING:
            end = end_of_bracket(text, position)
        else:
            end = end_of_quote(text, position) or position + 1
        yield position, text[position:end]
        position = end


def partition(text: str, separator: str) -> tuple[str, str, str]:
    """Like str.partition on one character, but blind to what is inside quotes and brackets."""
    for position, piece in pieces(text):
        if piece == separator:
            return text[:position], separator, text[position + 1 :]
    return text, "", ""


def split_at_bars(text: str) -> list[str]:
    """Split at each `||` outside quotes and brackets."""
    cuts = [position for position, piece in pieces(text) if piece == "|" and text.startswith("||", position)]
    return [text[start + 2 : end] for start, end in zip([-2, *cuts], [*cuts, len(text)], strict=True)]


def words(text: str) -> list[str]:
    """Split at blanks outside quotes and brackets. Quotes are kept."""
    found: list[list[str]] = [[]]
    for _, piece in pieces(text):
        if piece.isspace():
            found.append([])
        else:
            found[-1].append(piece)
    return ["".join(word) for word in found if word]


def list_items(text: str) -> list[str]:
    """The words of a list. Quotes bind words, and are removed; brackets do not."""
    items: list[str] = []
    position = 0
    while word := _LIST_WORD.search(text, position):
        end = end_of_quote(text, word.start())
        position = end or word.end()
        items.append(unquote(text[word.start() : end]) if end else word[0])
    return items


def unquote(text: str) -> str:
    """The text without its outer blanks and, if it is one string, without its quotes."""
    text = text.strip()
    if text and end_of_quote(text, 0) == len(text):
        return text[2:-2] if text[0] == "`" else text[1:-1]
    return text


def strip_comments(line: str) -> str:
    """One line without its `*`, `//` and `/* */` comments."""
    if line.lstrip().startswith("*"):
        return ""
    kept: list[str] = []
    position = 0
    while position < len(line):
        if line.startswith("//", position) and (position == 0 or line[position - 1].isspace()):
            break
        if line.startswith("/*", position):
            closing = line.find("*/", position + 2)
            position = len(line) if closing < 0 else closing + 2
            continue
        end = end_of_quote(line, position) or position + 1
        kept.append(line[position:end])
        position = end
    return "".join(kept).strip()


def abbreviates(typed: str, spelling: str) -> bool:
    """Whether `typed` is a legal form of a keyword whose capitals are its shortest form."""
    capitals = [position for position, letter in enumerate(spelling) if letter.isupper()]
    shortest = capitals[-1] + 1 if capitals else len(spelling)
    return len(typed) >= shortest and spelling.lower().startswith(typed)
