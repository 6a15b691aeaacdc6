"""Variable names, their abbreviations, and lists of them."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from fnmatch import fnmatchcase

from rocstata.errors import StataError

NAME = re.compile(r"[^\W\d]\w*")
LONGEST_NAME = 32
RESERVED_NAMES = frozenset(
    {"_all", "_b", "_coef", "_cons", "_n", "_N", "_pi", "_pred", "_rc", "_se", "_skip"}
    | {"byte", "int", "long", "float", "double", "strL", "if", "in", "using", "with"}
)
_PATTERN = re.compile(r"[\w*?~]+")
_WORD = re.compile(r'"[^"]*"|[^\s"]+|"')
_GROUP = re.compile(r"(?<![^\s(])\(([^()]*)\)(?![^\s()])")
_SPACED_DASH = re.compile(r"\s+-\s*|-\s+")
_NUMBERED_RANGE = re.compile(r"(\w*?)([0-9]{1,4})-\1([0-9]{1,4})")

# The running session's `set varabbrev`.
abbreviations_allowed = ContextVar("abbreviations_allowed", default=True)


@contextmanager
def allowing_abbreviations(allowed: bool) -> Iterator[None]:
    token = abbreviations_allowed.set(allowed)
    try:
        yield
    finally:
        abbreviations_allowed.reset(token)


def is_legal_name(name: str) -> bool:
    reserved = name in RESERVED_NAMES or (name.startswith("str") and name[3:].isdecimal())
    return bool(NAME.fullmatch(name)) and len(name) <= LONGEST_NAME and not reserved


def check_new_name(name: str) -> None:
    if not is_legal_name(name):
        raise StataError(f"{name} invalid name")


def new_names_meant(item: str) -> list[str]:
    """The names that one item of a list of new variables stands for: `x1-x3` is x1 x2 x3."""
    if (span := _NUMBERED_RANGE.fullmatch(item)) and int(span[2]) <= int(span[3]):
        return [f"{span[1]}{number}" for number in range(int(span[2]), int(span[3]) + 1)]
    return [item]


def string_not_allowed(name: str) -> StataError:
    return StataError(f"string variables not allowed in varlist;\n{name} is a string variable", 109)


def did_you_mean(typed: str, known: Iterable[str]) -> str | None:
    """A hint with the nearest known name, if one is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(typed.casefold()[:100], by_folded, n=1, cutoff=0.5)
    return f"did you mean {by_folded[nearest[0]]}?" if nearest else None


def resolve_name(typed: str, names: Collection[str]) -> str:
    """The one variable that a name or an abbreviation means."""
    if typed in names:
        return typed
    if not abbreviations_allowed.get():
        raise _not_found(typed, names)
    longer = [name for name in names if typed and name.startswith(typed)]
    if len(longer) == 1:
        return longer[0]
    if longer:
        raise StataError(f"{typed} ambiguous abbreviation", 111, f"it could be {_some_of(longer)}")
    raise _not_found(typed, names)


def expand_varlist(typed: str, names: Collection[str]) -> list[str]:
    """The variables of a varlist: names, abbreviations, `y*`, `y?`, `y~1`, `y1-y3` and `_all`."""
    names = names if isinstance(names, dict) else dict.fromkeys(names)  # so that a look-up is not a search
    items = _WORD.findall(_SPACED_DASH.sub("-", without_parentheses(typed)))
    return [name for item in items for name in _expand_item(item, names)]


def without_parentheses(varlist: str) -> str:
    """A varlist without the parentheses that only group it, as in `tabulate(x)`. Those of `ln(x)` stay."""
    count = 1
    while count:
        varlist, count = _GROUP.subn(r" \1 ", varlist)
    return varlist


def _expand_item(item: str, names: Collection[str]) -> list[str]:
    if item == "_all":
        return list(names)
    if len(item) > 1 and item[0] == item[-1] == '"':
        return [resolve_name(item[1:-1], names)]
    if NAME.fullmatch(item):
        return [resolve_name(item, names)]
    first, dash, last = item.partition("-")
    if dash and NAME.fullmatch(first) and NAME.fullmatch(last):
        ordered = list(names)
        start, end = (ordered.index(resolve_name(name, names)) for name in (first, last))
        if start > end:
            raise StataError(f"{item}: variables out of order", 111)
        return ordered[start : end + 1]
    if re.match(r"(?:[a-z]+\d*|(?:[LFDS]\d*)+)(?:\([^)]*\))?\.[\w(]|\w+#", item):
        raise StataError("factor-variable and time-series operators not allowed", 101)
    if not _PATTERN.fullmatch(item) or item[0].isdigit():
        raise StataError(f"{item} invalid name")
    matches = [name for name in names if fnmatchcase(name, item.replace("~", "*"))]
    if not matches:
        raise _not_found(item, names)
    if "~" in item and len(matches) > 1:
        raise StataError(f"{item} ambiguous abbreviation", 111, f"it could be {_some_of(matches)}")
    return matches


def _not_found(typed: str, names: Collection[str]) -> StataError:
    listing = f"the variables are {_some_of(list(names))}" if names else "there are no data in memory"
    return StataError(f"variable {typed} not found", 111, did_you_mean(typed, names) or listing)


def _some_of(names: Sequence[str], most: int = 12) -> str:
    return " ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
