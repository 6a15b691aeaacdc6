"""`rename`, of one variable or of all that fit a pattern."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from rocstata.commands.data.columns import required_names, sequential_key
from rocstata.data.dataset import Dataset
from rocstata.errors import StataError
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import words
from rocstata.syntax.varlists import check_new_name

_OLD_WILDCARD = re.compile(r"(\(#+\)|[*?#])")
_NEW_WILDCARD = re.compile(r"\(#+\)|[*?#.=]")
_CASES: dict[str, Callable[[str], str]] = {
    "lower": str.lower,
    "upper": str.upper,
    "proper": lambda name: re.sub("[A-Za-z]+", lambda word: word[0].capitalize(), name),
}


class _Match(NamedTuple):
    """A variable, and what each wildcard of the old pattern stood for in its name."""

    name: str
    parts: tuple[str, ...] = ()


def run(call: Call, context: Context) -> None:
    data = context.data
    renamed = _new_names(call, data)
    changed = {old: new for old, new in renamed.items() if old != new}
    uses = Counter(changed.values())
    for new in changed.values():
        check_new_name(new)
        if new not in changed:
            data.check_free(new)
        if uses[new] > 1:
            raise StataError(f"variable {new} already defined", 110, "two variables would get this name")
    data.rename(changed)
    if "r" in call.options:
        names = {"newnames": " ".join(changed.values()), "oldnames": " ".join(changed)}
        context.r = Stored({"V": len(renamed), "n": len(changed)}, names)


def _new_names(call: Call, data: Dataset) -> dict[str, str]:
    if cases := [convert for option, convert in _CASES.items() if option in call.options]:
        if len(cases) > 1:
            raise StataError("only one of upper, lower, or proper may be specified")
        items = [item for word in words(call.body) for item in _items(word)] or [""]
        return {match.name: cases[0](match.name) for item in items for match in _matches(item, data)}
    lists = [_items(word) for word in words(re.sub(r"(?<!#)\)\s*\((?!#)", ") (", call.body))]
    if len(lists) != 2 or not all(lists):
        raise _syntax_error()
    pairs = _pairs([_matches(item, data) for item in lists[0]], lists[1])
    if "sort" in call.options:
        pairs.sort(key=lambda pair: sequential_key(pair[0].name))
    numbering = next((option for option in ("addnumber", "renumber") if option in call.options), "")
    numbers = count(int(call.options.get(numbering, 1)))  # the bare option is True, and so starts at 1
    renamed = {match.name: _filled(pattern, match, numbering, next(numbers)) for match, pattern in pairs}
    if len(renamed) < len(pairs):
        raise StataError("a variable may not be renamed twice")
    return renamed


def _items(word: str) -> list[str]:
    """The members of `(a b c)`, or the one word. The parentheses of `(##)` belong to the wildcard."""
    is_list = word.startswith("(") and word.endswith(")") and not re.match(r"\(#+\)", word)
    return re.sub(r"\s*-\s*", "-", word[1:-1]).split() if is_list else [word]


def _matches(item: str, data: Dataset) -> list[_Match]:
    pieces = _OLD_WILDCARD.split(item := "*" if item == "_all" else item)
    if len(pieces) == 1:
        return [_Match(name) for name in required_names(item, data)]
    pattern = re.compile(
        "".join(_expression(piece) if place % 2 else re.escape(piece) for place, piece in enumerate(pieces))
    )
    candidates = data.names_in(_OLD_WILDCARD.sub("*", item))
    matches = [_Match(name, found.groups()) for name in candidates if (found := pattern.fullmatch(name))]
    if not matches:
        raise StataError(f"variable {item} not found", 111)
    return matches


def _expression(wildcard: str) -> str:
    digits = f"([0-9]{{{wildcard.count('#')}}})"
    return {"*": "(.*?)", "?": "(.)", "#": "([0-9]+)"}.get(wildcard, digits)


def _pairs(matches: list[list[_Match]], patterns: list[str]) -> list[tuple[_Match, str]]:
    """Each variable with its new name or pattern: one for all, one for each old item, or one for each variable."""
    every = [match for found in matches for match in found]
    if len(patterns) == len(every):
        return list(zip(every, patterns, strict=True))
    if len(patterns) not in (1, len(matches)):
        raise _syntax_error()
    patterns = patterns * len(matches) if len(patterns) == 1 else patterns
    pairs = [(match, pattern) for found, pattern in zip(matches, patterns, strict=True) for match in found]
    if len(patterns) == 1 and not _NEW_WILDCARD.search(patterns[0]):
        raise _syntax_error()
    return pairs


def _filled(pattern: str, match: _Match, numbering: str, number: int) -> str:
    """The new name. Each wildcard takes the next part of the old name, which `.` leaves out."""
    parts: Iterator[str] = iter(match.parts)

    def fill(found: re.Match[str]) -> str:
        wildcard, is_number = found[0], "#" in found[0]
        if wildcard == "=":
            return match.name
        if is_number and numbering == "addnumber":
            return str(number).zfill(wildcard.count("#"))
        if (part := next(parts, None)) is None:
            raise StataError("too many wildcards in newname", hint="each needs one in the old name")
        if is_number and not re.fullmatch("[0-9]+", part):
            raise StataError("wildcard # in newname must correspond to # in oldname")
        if is_number and (numbering or wildcard != "#"):
            return str(number if numbering else int(part)).zfill(wildcard.count("#"))
        return "" if wildcard == "." else part

    return _NEW_WILDCARD.sub(fill, pattern)


def _syntax_error() -> StataError:
    return StataError(
        "syntax error", hint="write rename old new, rename (old1 old2) (new1 new2) or rename a* b*"
    )
