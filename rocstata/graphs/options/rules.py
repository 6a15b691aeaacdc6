"""Tables of graph options, and how one is applied.

Unlike a command's options, graph options may be repeated, and take effect from left to right.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from rocstata.errors import Shortcoming, StataError
from rocstata.graphs.colours import UnknownStyleError
from rocstata.syntax.arguments import parse_integer, text_named
from rocstata.syntax.options import Option, TypedOption, find_option, split_options
from rocstata.syntax.scanning import partition, pieces, unquote

T = TypeVar("T")


class Undrawn(NamedTuple):
    """Collects what was typed but not drawn. `within` holds the enclosing options."""

    names: list[str]
    within: tuple[str, ...] = ()

    def add(self, name: str) -> None:
        for outer in reversed(self.within):
            name = f"{outer}({name})"
        if name not in self.names:
            self.names.append(name)

    def inside(self, name: str) -> "Undrawn":
        return Undrawn(self.names, (*self.within, name))


Change = Callable[[Any, str, Undrawn], Any]


class OptionRule(NamedTuple):
    """A graph option, and the change that it makes to a graph's description.

    `change` takes a part of the description and the text in the option's parentheses.
    """

    option: Option
    change: Change


def rule(spelling: str, change: Change) -> OptionRule:
    return OptionRule(Option(spelling, "", text_named("...")), change)


def sets(spelling: str, read: Callable[[str], object], *fields: str) -> OptionRule:
    """An option whose argument, once read, is the value of some fields."""
    return rule(spelling, lambda target, text, _: replace(target, **dict.fromkeys(fields, read(text))))


def switch(spelling: str, **values: object) -> OptionRule:
    """An option without an argument. With no values, it asks for what is so already."""
    return OptionRule(Option(spelling, ""), lambda target, _, __: replace(target, **values))


def on_field(field: str, inner: OptionRule) -> OptionRule:
    """The same option, for a description that holds the inner rule's target in a field."""

    def change(target: Any, text: str, skipped: Undrawn) -> Any:
        return replace(target, **{field: inner.change(getattr(target, field), text, skipped)})

    return OptionRule(inner.option, change)


def group(spelling: str, rules: Sequence[OptionRule]) -> OptionRule:
    """An option that holds other options."""
    return rule(spelling, lambda target, text, skipped: apply_text(target, text, rules, skipped))


def find_rule(typed: TypedOption, rules: Sequence[OptionRule]) -> OptionRule | None:
    match = find_option(typed, [each.option for each in rules])
    if match is None or (match[0].argument is None) != (typed.argument is None):
        return None
    return next(each for each in rules if each.option is match[0])


def apply_options(
    target: T, options: Iterable[TypedOption], rules: Sequence[OptionRule], skipped: Undrawn
) -> T:
    for typed in options:
        if (found := find_rule(typed, rules)) is None:
            skipped.add(typed.label)
            continue
        if typed.argument is not None and not typed.argument.strip():
            continue  # as when a macro is empty
        try:
            target = found.change(target, typed.argument or "", skipped.inside(typed.name))
        except (UnknownStyleError, Shortcoming):  # a look that Stata may draw and we cannot
            skipped.add(typed.name if typed.argument is None else f"{typed.name}({typed.argument.strip()})")
        except ValueError:
            raise StataError(f"option {found.option.name}() incorrectly specified") from None
    return target


def apply_text(target: T, text: str, rules: Sequence[OptionRule], skipped: Undrawn) -> T:
    return apply_options(target, split_options(text), rules, skipped)


def split_at_comma(text: str) -> tuple[str, str]:
    """An argument's own text, and its suboptions."""
    own, _, suboptions = partition(text, ",")
    return own.strip(), suboptions


def is_quoted(word: str) -> bool:
    return word.startswith(('"', '`"'))


def tokens(text: str) -> list[str]:
    """Words and strings. A string needs no blank beside it: `1"A"2"B"` is four tokens."""
    found = [""]
    for _, piece in pieces(text):
        if is_quoted(piece):
            found += [piece, ""]
        elif piece.isspace():
            found.append("")
        else:
            found[-1] += piece
    return [token for token in found if token]


def read_lines(text: str) -> tuple[str, ...]:
    """The lines of a title. Each string is a line, and text with no strings is one line."""
    parts = tokens(text)
    if not any(map(is_quoted, parts)):
        return (text.strip(),)
    if len(parts) == 1 and parts[0].startswith('`""') and parts[0].endswith('""\''):
        parts = tokens(unquote(parts[0]))  # `""first" "second""'
    return tuple(map(unquote, parts))


def leniently(read: Callable[[str], T], text: str) -> T:
    """Read an argument that has more forms in Stata than `read` knows. Any other form costs only a warning."""
    try:
        return read(text)
    except ValueError:
        raise UnknownStyleError(text) from None


def read_count(text: str) -> int:
    if (count := parse_integer(text)) < 1:
        raise ValueError(text)
    return count
