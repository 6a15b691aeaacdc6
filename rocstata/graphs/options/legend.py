"""The suboptions of legend()."""

from dataclasses import replace

from rocstata import limits
from rocstata.errors import StataError
from rocstata.graphs.colours import UnknownStyleError, read_colour
from rocstata.graphs.description import Key, Legend
from rocstata.graphs.options.plots import read_text_size
from rocstata.graphs.options.rules import (
    Undrawn,
    is_quoted,
    read_count,
    read_lines,
    rule,
    sets,
    switch,
    tokens,
)
from rocstata.graphs.options.sheet import GRID_RULES, region_rule, text_rule
from rocstata.graphs.styles import read_hour
from rocstata.syntax.numlists import parse_number, parse_numlist


def _wanted(legend: Legend) -> Legend:
    """The legend made visible, unless it was turned off. Choosing or naming its keys asks for one."""
    return replace(legend, shown=legend.shown is not False)


def _plot_numbers(word: str) -> list[int]:
    """One number, or a range such as 1/3."""
    try:
        return [read_count(f"{number:g}") for number in parse_numlist(word)]
    except (ValueError, StataError):
        raise UnknownStyleError(word) from None


def _order(legend: Legend, text: str, skipped: Undrawn) -> Legend:
    """Plot numbers, or `-` for an entry without a key, each perhaps followed by lines of text."""
    keys: list[Key] = []
    for word in tokens(text):
        if not is_quoted(word):
            keys += [Key(None)] if word == "-" else map(Key, _plot_numbers(word))
        elif not keys:
            raise UnknownStyleError(text)
        else:
            earlier = () if keys[-1].text is None else (keys[-1].text,)
            keys[-1] = replace(keys[-1], text="\n".join([*earlier, *read_lines(word)]))
    limits.PLOTS.check(len(keys))
    return _wanted(replace(legend, keys=tuple(keys)))


def _label(legend: Legend, text: str, skipped: Undrawn) -> Legend:
    number, *rest = tokens(text)
    label = Key(read_count(number), "\n".join(read_lines(" ".join(rest))))
    return _wanted(replace(legend, labels=(*legend.labels, label)))


LEGEND_RULES = (
    switch("off", shown=False),
    switch("NODRAW", shown=False),
    switch("on", shown=True),
    rule("ORDer", _order),
    rule("LABel", _label),
    *GRID_RULES,
    sets("POSition", read_hour, "position"),
    sets("BPLACEment", read_hour, "position"),
    sets("ring", lambda text: parse_number(text) == 0, "inside"),
    sets("SIze", read_text_size, "size"),
    sets("COLOr", read_colour, "colour"),
    text_rule("TItle", "title"),
    text_rule("SUBtitle", "title"),
    region_rule("Region", "region"),
)
