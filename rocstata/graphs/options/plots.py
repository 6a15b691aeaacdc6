"""Options for the look of one plot: its markers, their labels, its line and its area."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from rocstata import limits
from rocstata.errors import StataError
from rocstata.graphs.colours import UnknownStyleError, read_plot_colour
from rocstata.graphs.description import Connection, Kind, Plot
from rocstata.graphs.options.rules import Undrawn, apply_options, find_rule, on_field, rule, sets
from rocstata.graphs.styles import (
    LINE_WIDTHS,
    MARKER_SIZES,
    SYMBOLS,
    TEXT_SIZES,
    named,
    read_angle,
    read_hour,
    read_pattern,
    read_size,
)
from rocstata.syntax.numlists import NUMBER
from rocstata.syntax.options import TypedOption
from rocstata.syntax.scanning import words
from rocstata.syntax.varlists import resolve_name

read_text_size = partial(read_size, TEXT_SIZES)
_read_width = partial(read_size, LINE_WIDTHS)

_CONNECTIONS: dict[str, Connection] = {
    "l": "direct",
    "direct": "direct",
    "line": "direct",
    "J": "stairstep",
    "stairstep": "stairstep",
    "stepstair": "stepstair",
    "i": "none",
    "none": "none",
}
_CURVE_KINDS: dict[str, Kind] = {
    "connected": "connected",
    "line": "line",
    "scatter": "scatter",
    "area": "area",
}
RANGE_KINDS: dict[str, Kind] = {"rarea": "rarea", "rline": "rline", "rcap": "rcap", "rspike": "rspike"}


def _recast(plot: Plot, text: str, skipped: Undrawn) -> Plot:
    kinds = _CURVE_KINDS if plot.far is None else RANGE_KINDS
    typed = text.strip()
    matches = [kind for name, kind in kinds.items() if len(typed) > 1 and name.startswith(typed)]
    if not matches:
        raise UnknownStyleError(text)
    return replace(plot, kind=matches[0], connection=None if matches[0] == "scatter" else plot.connection)


def _label_markers(plot: Plot, text: str, skipped: Undrawn) -> Plot:
    try:
        name = resolve_name(text.strip(), list(plot.labellers))
    except StataError:
        if plot.options or not plot.labellers:  # its points are not rows of the data
            raise UnknownStyleError(text) from None
        raise
    if plot.options:
        limits.MARKER_LABELS.check(len(plot.x))
    labels = tuple(plot.labellers[name]())
    if sum(map(bool, labels)) > limits.MARKER_LABELS.most:
        raise UnknownStyleError(text)  # nobody could read them, and a do-file should not stop for that
    return replace(plot, marker_labels=labels)


LINE_RULES = (
    sets("LColor", read_plot_colour, "line_colour"),
    sets("LWidth", _read_width, "line_width"),
    sets("LPattern", read_pattern, "dashes"),
    # The names of Stata 8, which still work.
    sets("CLColor", read_plot_colour, "line_colour"),
    sets("CLWidth", _read_width, "line_width"),
    sets("CLPattern", read_pattern, "dashes"),
)
_LOOK_RULES = (
    *LINE_RULES,
    sets("Msymbol", partial(named, SYMBOLS), "symbol"),
    sets("Symbol", partial(named, SYMBOLS), "symbol"),
    sets("MColor", read_plot_colour, "marker_fill", "marker_edge"),
    sets("MSIZe", partial(read_size, MARKER_SIZES), "marker_size"),
    sets("MFColor", read_plot_colour, "marker_fill"),
    sets("MLColor", read_plot_colour, "marker_edge"),
    sets("MLWidth", _read_width, "marker_edge_width"),
    sets("MLABSize", read_text_size, "label_size"),
    sets("MLABColor", read_plot_colour, "label_colour"),
    sets("MLABPosition", read_hour, "label_position"),
    sets("MLABANGle", read_angle, "label_angle"),
    sets("FColor", read_plot_colour, "fill"),
    sets("COLor", read_plot_colour, "line_colour", "marker_fill", "marker_edge", "fill"),
    sets("AColor", read_plot_colour, "line_colour", "fill"),
    # The older names of the options for bands and bars.
    sets("BColor", read_plot_colour, "line_colour", "fill"),
    sets("BFColor", read_plot_colour, "fill"),
    sets("BLColor", read_plot_colour, "line_colour"),
    sets("BLWidth", _read_width, "line_width"),
    sets("BLPattern", read_pattern, "dashes"),
)
PLOT_RULES = (
    *(on_field("look", each) for each in _LOOK_RULES),
    sets("Connect", partial(named, _CONNECTIONS), "connection"),
    rule("recast", _recast),
    rule("MLabel", _label_markers),
)


def restyled(plots: Sequence[Plot], typed: TypedOption, skipped: Undrawn, *, one_for_all: bool) -> list[Plot]:
    """The plots after an option whose argument may list a style for each, as `lcolor(red blue)` does."""
    styles = _style_list(typed, len(plots), one_for_all or typed.name == "recast")
    return [
        plot if style == "." else apply_options(plot, [typed._replace(argument=style)], PLOT_RULES, skipped)
        for plot, style in zip(plots, styles, strict=True)
    ]


def _style_list(typed: TypedOption, count: int, one_for_all: bool) -> list[str | None]:
    """The style that an option's argument gives each of `count` plots.

    `.` leaves a plot alone, `=` repeats the last style, and `..` repeats it to the end.
    """
    parts = words(typed.argument or "")
    if len(parts) < 2 or _is_colour_in_numbers(typed, parts[0]):
        return [typed.argument] * count if one_for_all else [typed.argument, *["."] * (count - 1)]
    styles: list[str | None] = []
    for part in parts:
        if styles and part in ("=", "..", "..."):
            styles += styles[-1:] * (1 if part == "=" else count)
        else:
            styles.append(part)
    return [*styles, *["."] * count][:count]


def _is_colour_in_numbers(typed: TypedOption, first_word: str) -> bool:
    """Whether the argument is one colour in numbers, as in `lcolor(0 90 150)`, and not a list of styles."""
    found = find_rule(typed, PLOT_RULES)
    is_colour = found is not None and found.option.name.endswith("color")
    return is_colour and (first_word == "hsv" or NUMBER.fullmatch(first_word) is not None)
