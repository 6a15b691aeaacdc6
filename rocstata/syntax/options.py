"""Options: how they are declared, typed and read."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar, cast

from rocstata.errors import StataError
from rocstata.syntax.arguments import Argument
from rocstata.syntax.scanning import abbreviates, end_of_bracket, pieces
from rocstata.syntax.varlists import did_you_mean

T = TypeVar("T")
_OPTION_START = re.compile(r"[\s,]*(\w*)\s*")


class Option(NamedTuple):
    """One row of an option table.

    Capitals in `spelling` are the shortest form, and `#` stands for a number, as in `PLOT#opts`.
    An option `for_graph` is not read here: it is passed on, as text, to the graph.
    """

    spelling: str
    help: str
    argument: Argument | None = None
    for_graph: bool = False

    @property
    def name(self) -> str:
        return self.spelling.lower()

    @property
    def usage(self) -> str:
        return f"{self.spelling}({self.argument.placeholder})" if self.argument else self.spelling

    def full_name(self, typed: str) -> str | None:
        """The unabbreviated name if `typed` means this option: `plot2` gives `plot2opts`."""
        if "#" not in self.spelling:
            # An option of one letter, such as tabulate's V, is typed as a capital.
            is_letter = len(typed) == 1 and typed == self.spelling
            return self.name if is_letter or abbreviates(typed, self.spelling) else None
        stem, ending = self.name.split("#")
        match = re.fullmatch(rf"{stem}([1-9][0-9]{{0,3}})(.*)", typed)
        return f"{stem}{match[1]}{ending}" if match and ending.startswith(match[2]) else None


class TypedOption(NamedTuple):
    """An option as it was typed. `argument` is the text in its parentheses, if it has any."""

    name: str
    argument: str | None = None

    @property
    def label(self) -> str:
        return self.name if self.argument is None else f"{self.name}()"

    @property
    def text(self) -> str:
        return self.name if self.argument is None else f"{self.name}({self.argument})"


class Options:
    """The options of one command, by full name, each already read by its table row."""

    def __init__(self, values: Mapping[str, object] | None = None) -> None:
        self._values = dict(values or {})

    def __contains__(self, name: str) -> bool:
        """Whether `name` was given; `name(value)` asks whether it was given that value."""
        if "(" not in name:
            return name in self._values
        option, _, value = name.removesuffix(")").partition("(")
        return option in self._values and value in ("", self._values[option])

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def by_name(self) -> dict[str, object]:
        """A copy of the values, from which to make other options."""
        return dict(self._values)

    def get(self, name: str, default: T) -> T:
        """The option's value, which has the type of the default."""
        return cast(T, self._values.get(name, default))

    def optional(self, name: str, kind: type[T]) -> T | None:
        return cast(T | None, self._values.get(name))

    def updated(self, **values: object) -> "Options":
        """These options, with some more or other values."""
        return Options(self._values | values)

    def numbers(self, name: str) -> tuple[float, ...]:
        return cast(tuple[float, ...], self._values.get(name, ()))


def split_options(text: str) -> list[TypedOption]:
    """Split a line's options: `a b(1) c (2)` is three."""
    found: list[TypedOption] = []
    position = 0
    while (start := _OPTION_START.match(text, position)) and (start[1] or start.end() < len(text)):
        position = start.end()
        if not start[1]:
            raise StataError(f"option {text[position:].split()[0]} not allowed")
        if text.startswith("(", position):
            position = end_of_bracket(text, position)
            found.append(TypedOption(start[1], text[start.end() + 1 : position - 1]))
        else:
            found.append(TypedOption(start[1]))
    return found


def find_option(typed: TypedOption, table: Sequence[Option]) -> tuple[Option, str] | None:
    """The table row that is meant and its full name. A row that agrees on parentheses comes first."""
    matches = [(option, name) for option in table if (name := option.full_name(typed.name))]
    matches.sort(key=lambda match: (match[0].argument is None) != (typed.argument is None))
    return matches[0] if matches else None


def read_options(typed_options: Sequence[TypedOption], table: Sequence[Option]) -> Options:
    values: dict[str, object] = {}
    for typed in typed_options:
        if (match := find_option(typed, table)) is None:
            raise option_not_allowed(typed, did_you_mean(typed.name, [option.name for option in table]))
        option, name = match
        value = _read_value(option, name, typed)
        if values.setdefault(name, value) != value:
            raise option_not_allowed(typed, f"{name}() is given twice")
    return Options(values)


def option_not_allowed(typed: TypedOption, hint: str | None = None) -> StataError:
    return StataError(f"option {typed.label} not allowed", hint=hint)


def _read_value(option: Option, name: str, typed: TypedOption) -> object:
    if (option.argument is None) != (typed.argument is None):
        raise option_not_allowed(typed, f"write {option.usage.lower()}")
    if option.argument is None or typed.argument is None:
        return True
    try:
        return option.argument.read(typed.argument)
    except ValueError:
        raise StataError(
            f"option {name}() incorrectly specified", hint=f"write {option.usage.lower()}"
        ) from None


def with_parentheses(options_text: str) -> str:
    """Respell `pauc=.5 roc=.1,.2`, which needs no quoting in a shell, as `pauc(.5) roc(.1,.2)`."""
    respelled: list[str] = []
    in_value = False
    for _, piece in pieces(options_text):
        if piece == "=" and not in_value:
            piece, in_value = "(", True
        elif piece.isspace() and in_value:
            piece, in_value = ")" + piece, False
        respelled.append(piece)
    return "".join(respelled) + (")" if in_value else "")
