"""Options for an axis: its title, labels, range and added lines."""

from dataclasses import replace

from rocstata import limits
from rocstata.errors import Shortcoming
from rocstata.graphs.colours import UnknownStyleError, read_colour
from rocstata.graphs.description import Axis, Look, Tick
from rocstata.graphs.options.plots import LINE_RULES, read_text_size
from rocstata.graphs.options.rules import (
    OptionRule,
    Undrawn,
    apply_text,
    group,
    is_quoted,
    leniently,
    on_field,
    read_count,
    read_lines,
    rule,
    sets,
    split_at_comma,
    switch,
    tokens,
)
from rocstata.graphs.options.sheet import text_rule
from rocstata.graphs.styles import read_angle
from rocstata.graphs.ticks import round_ticks
from rocstata.syntax.formats import parse_format
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.options import Option, TypedOption, split_options
from rocstata.syntax.scanning import unquote

FARTHEST = 1e15


def read_coordinates(text: str) -> tuple[float, ...]:
    values = parse_numlist(text)
    limits.AXIS_LABELS.check(len(values))
    if max(map(abs, values)) > FARTHEST:
        raise Shortcoming(f"{text.strip()} is too far out to be drawn")
    return values


def _read_present(text: str) -> tuple[float, ...]:
    """Coordinates, less any that are missing, as the upper one is in `range(0 .)`."""
    present = [word for word in text.split() if word != "."]
    return read_coordinates(" ".join(present)) if present else ()


def _read_ticks(text: str, extent: tuple[float, float]) -> tuple[Tick, ...]:
    """Perhaps `none`, `minmax` or `#5`, and then a numlist in which a string labels the number before it."""
    first, *rest = words = tokens(text)
    ticks: list[Tick] = []
    if first == "minmax":
        ticks += map(Tick, extent)
    elif first.startswith("#"):
        ticks += round_ticks(extent, leniently(read_count, first[1:]))
    elif first not in ("none", '""'):
        rest = words
    numbers: list[str] = []
    for word in rest:
        if not is_quoted(word):
            numbers.append(word)
            continue
        *plain, labelled = read_coordinates(" ".join(numbers))
        ticks += [*map(Tick, plain), Tick(labelled, "\n".join(read_lines(word)))]
        numbers = []
    return (*ticks, *map(Tick, _read_present(" ".join(numbers))))


def read_number_format(text: str) -> str:
    parse_format(unquote(text))
    return unquote(text)


def _with_value_labels(axis: Axis, _: str, skipped: Undrawn) -> Axis:
    labels = axis.value_labels()
    ticks = [tick if tick.text else Tick(tick.value, labels.get(tick.value)) for tick in axis.ticks]
    return replace(axis, ticks=tuple(ticks))


_LABEL_RULES = (
    OptionRule(Option("VALuelabels", ""), _with_value_labels),
    switch("grid", grid=True, grid_at=None),
    switch("NOGRID", grid=False),
    switch("add"),
    sets("Format", read_number_format, "number_format"),
    sets("ANGle", read_angle, "label_angle"),
    sets("LABSize", read_text_size, "label_size"),
    sets("LABColor", read_colour, "label_colour"),
)


def _in_logs(axis: Axis, _: str, skipped: Undrawn) -> Axis:
    if axis.extent[0] <= 0:
        raise UnknownStyleError("log")  # points would be lost
    return replace(axis, logarithmic=True)


_SCALE_RULES = (
    sets("Range", _read_present, "reach"),
    switch("REVerse", reverse=True),
    OptionRule(Option("log", ""), _in_logs),
    switch("NOLOG", logarithmic=False),
)


def _label(axis: Axis, argument: str, skipped: Undrawn) -> Axis:
    own, suboptions = split_at_comma(argument)
    if own:
        adds = any(typed.name == "add" for typed in split_options(suboptions))
        ticks = {tick.value: tick for tick in (*(axis.ticks if adds else ()), *_read_ticks(own, axis.extent))}
        limits.AXIS_LABELS.check(len(ticks))
        # The command's two decimals would misstate a label such as .125.
        exact = not axis.number_format.endswith(".2f") or all(round(value, 2) == value for value in ticks)
        axis = replace(
            axis, ticks=tuple(ticks.values()), number_format=axis.number_format if exact else "%9.0g"
        )
    return apply_text(axis, suboptions, _LABEL_RULES, skipped)


def _add_lines(axis: Axis, argument: str, skipped: Undrawn) -> Axis:
    own, suboptions = split_at_comma(argument)
    look = apply_text(Look(), suboptions, LINE_RULES, skipped)
    rules = (*axis.rules, *((value, look) for value in _read_present(own)))
    limits.AXIS_LABELS.check(len(rules))
    return replace(axis, rules=rules)


def axis_rules(letter: str) -> list[OptionRule]:
    capital = letter.upper()
    rules = (
        text_rule(f"{capital}TItle", "title"),
        rule(f"{capital}LAbel", _label),
        group(f"{capital}SCale", _SCALE_RULES),
        rule(f"{capital}LIne", _add_lines),
    )
    return [on_field(letter, each) for each in rules]


def is_for_another_axis(typed: TypedOption) -> bool:
    """Whether it has a suboption such as axis(2). We draw only the first, which must not take its title."""
    return any(
        each.name == "axis" and each.argument is not None and each.argument.strip() != "1"
        for each in split_options(split_at_comma(typed.argument or "")[1])
    )
