"""Options for titles, regions and sizes, which single and combined graphs share."""

from dataclasses import replace

from rocstata.graphs.colours import NO_COLOUR, Colour, UnknownStyleError, read_colour
from rocstata.graphs.description import Text
from rocstata.graphs.options.plots import read_text_size
from rocstata.graphs.options.rules import (
    OptionRule,
    Undrawn,
    apply_text,
    group,
    leniently,
    on_field,
    read_count,
    read_lines,
    rule,
    sets,
    split_at_comma,
    switch,
)
from rocstata.graphs.schemes import read_scheme
from rocstata.graphs.styles import named, read_hour, read_inches
from rocstata.syntax.numlists import parse_number


def _read_edge_hour(text: str) -> int:
    """Read a title's position, which must be above or below the plot, never beside or within it."""
    if (hour := read_hour(text)) in (0, 3, 9):
        raise UnknownStyleError(text)
    return hour


def _read_no_outline(text: str) -> Colour:
    return named({"none": NO_COLOUR, "blank": NO_COLOUR}, text)


def read_ratio(text: str) -> float:
    if not 0.1 <= (ratio := leniently(parse_number, text.strip().removeprefix("*"))) <= 10:
        raise UnknownStyleError(text)
    return ratio


_TEXT_RULES = (sets("SIze", read_text_size, "size"), sets("Color", read_colour, "colour"))
_TITLE_RULES = (*_TEXT_RULES, sets("POSition", _read_edge_hour, "position"))
_REGION_RULES = (
    sets("Color", read_colour, "fill", "outline"),
    sets("FColor", read_colour, "fill"),
    sets("LColor", read_colour, "outline"),
    sets("LSTYle", _read_no_outline, "outline"),
    sets("LWidth", _read_no_outline, "outline"),
    sets("LPattern", _read_no_outline, "outline"),
    sets("STYle", _read_no_outline, "fill", "outline"),
)


def text_rule(spelling: str, field: str, *, movable: bool = False) -> OptionRule:
    def change(old: Text, argument: str, skipped: Undrawn) -> Text:
        own, suboptions = split_at_comma(argument)
        if own:
            lines = read_lines(own)
            old = replace(old, lines=lines if any(lines) else ())
        return apply_text(old, suboptions, _TITLE_RULES if movable else _TEXT_RULES, skipped)

    return on_field(field, rule(spelling, change))


def region_rule(spelling: str, field: str) -> OptionRule:
    return on_field(field, group(spelling, _REGION_RULES))


SIZE_RULES = (
    sets("XSIZe", read_inches, "width"),
    sets("YSIZe", read_inches, "height"),
    sets("scale", read_ratio, "magnification"),
    sets("SCHeme", read_scheme, "scheme"),
)
SHEET_RULES = (
    text_rule("TItle", "title", movable=True),
    text_rule("SUBtitle", "subtitle", movable=True),
    text_rule("note", "note", movable=True),
    text_rule("CAPtion", "caption", movable=True),
    region_rule("GRAPHRegion", "region"),
    on_field("region", sets("BGColor", read_colour, "fill")),
    *SIZE_RULES,
)


# For the keys of a legend, and for the parts of a combined graph.
GRID_RULES = (
    rule("Rows", lambda grid, text, _: replace(grid, rows=leniently(read_count, text), columns=None)),
    rule("Cols", lambda grid, text, _: replace(grid, columns=leniently(read_count, text), rows=None)),
    switch("COLFirst", columns_first=True),
)
