"""The kinds of argument that an option can take."""

from collections.abc import Callable
from typing import NamedTuple

from rocstata.errors import StataError, Unsupported
from rocstata.limits import Limit
from rocstata.syntax.numlists import parse_number, parse_numlist
from rocstata.syntax.scanning import abbreviates, partition, unquote

LARGEST_SEED = 2**31 - 1


class Argument(NamedTuple):
    """What an option takes between its parentheses.

    `read` turns that text into a value, or raises ValueError or StataError. `keywords` are offered by Tab.
    """

    placeholder: str
    read: Callable[[str], object]
    keywords: tuple[str, ...] = ()


class Target(NamedTuple):
    """The argument of an option such as bsave(): `filename[, replace]`."""

    name: str
    replace: bool


def parse_integer(text: str) -> int:
    number = parse_number(text)
    if not number.is_integer():
        raise ValueError(text)
    return int(number)


def parse_level(text: str) -> float:
    level = parse_number(text)
    if not 10 <= level <= 99.99:
        raise StataError("level() must be between 10 and 99.99 inclusive")
    if round(level, 2) != level:
        raise StataError("level() can have at most two digits after the decimal point")
    return level


def parse_seed(text: str) -> int:
    if text.strip().startswith("X"):
        raise Unsupported(
            "a generator's state is not allowed as a seed", hint="give it to set rngstate first"
        )
    seed = parse_integer(text)
    if not 0 <= seed <= LARGEST_SEED:
        raise StataError(f"the seed must be an integer between 0 and {LARGEST_SEED}")
    return seed


def _nonempty(text: str) -> str:
    if not text.strip():
        raise ValueError(text)
    return text.strip()


def _target(text: str) -> Target:
    name, _, suboption = partition(text, ",")
    if suboption.strip() not in ("", "replace"):
        raise StataError(f"option {suboption.strip()} not allowed")
    return Target(_nonempty(unquote(name)), replace=bool(suboption.strip()))


def text_named(placeholder: str) -> Argument:
    """An argument that is any text, exactly as typed."""
    return Argument(placeholder, str)


def choice(*spellings: str, invalid: str | None = None) -> Argument:
    """One of some keywords, read as its full lower-case form. `{}` in `invalid` is what was typed."""

    def read(text: str) -> str:
        for spelling in spellings:
            if abbreviates(text.strip(), spelling):
                return spelling.lower()
        if invalid is None:
            raise ValueError(text)
        raise StataError(invalid.replace("{}", text.strip()))

    return Argument("|".join(spellings), read, tuple(map(str.lower, spellings)))


def checked(argument: Argument, holds: Callable[[float], bool], message: str) -> Argument:
    """A number or numlist that is refused with `message` unless `holds` is true of every value."""

    def read(text: str) -> object:
        try:
            value = argument.read(text)
        except ValueError:
            raise StataError(message) from None
        values = value if isinstance(value, tuple) else (value,)
        if not all(isinstance(each, int | float) and holds(each) for each in values):
            raise StataError(message)
        return value

    return argument._replace(read=read)


def limited(argument: Argument, limit: Limit) -> Argument:
    """A count that is refused above a limit."""

    def read(text: str) -> object:
        count = argument.read(text)
        limit.check(parse_number(text))
        return count

    return argument._replace(read=read)


INTEGER = Argument("#", parse_integer)
REAL = Argument("#", parse_number)
LEVEL = Argument("#", parse_level)
SEED = Argument("#", parse_seed)
NUMLIST = Argument("numlist", parse_numlist)
VARLIST = Argument("varlist", lambda text: _nonempty(text.replace(",", " ")))
VARNAME = VARLIST._replace(placeholder="varname")
NEWVAR = Argument("newvar", _nonempty)
FILENAME = Argument("filename", lambda text: _nonempty(unquote(text)))
TARGET = Argument("filename[, replace]", _target)
TEXT = Argument('"text"', unquote)
