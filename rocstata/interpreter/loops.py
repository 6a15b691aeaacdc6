"""The first line of a loop: which macro it sets, and to what in each turn."""

import re
from collections.abc import Iterable
from decimal import Decimal

from rocstata import limits
from rocstata.commands.programming.macro_functions import macro_text
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.numlists import NUMBER, parse_number, parse_numlist
from rocstata.syntax.scanning import abbreviates, list_items

_N = rf"\s*({NUMBER.pattern})\s*"
_RANGES = {
    "by one": re.compile(rf"{_N}/{_N}"),
    "stepped": re.compile(rf"{_N}[(\[]{_N}[)\]]{_N}"),
    "continued": re.compile(rf"{_N}(?<=\s){_N}(?:to|:){_N}"),
}
_FOREACH = re.compile(r"\s*(\w{1,31})\s+(?:in\b|of\s+(\w+))(.*)", re.DOTALL)
_FORVALUES = re.compile(r"\s*(\w{1,31})\s*=(.*)", re.DOTALL)


def foreach_turns(header: str, context: Context) -> tuple[str, Iterable[str]]:
    if match := _FOREACH.fullmatch(header):
        name, kind, text = match[1], match[2], match[3].strip()
        if kind is None:
            return name, list_items(text)
        if abbreviates(kind, "LOCal"):
            return name, list_items(context.locals.get(text, ""))
        if abbreviates(kind, "GLObal"):
            return name, list_items(context.globals.get(text, ""))
        if abbreviates(kind, "VARlist"):
            return name, [variable.name for variable in context.data.varlist(text)]
        if abbreviates(kind, "NUMlist"):
            return name, map(macro_text, parse_numlist(text.strip('"')))
        if abbreviates(kind, "NEWlist"):
            for new_name in text.split():
                context.data.check_free(new_name)
            return name, text.split()
    raise StataError(
        "invalid syntax",
        hint="write foreach name in list {, or foreach name of local|global|varlist|newlist|numlist list {",
    )


def forvalues_turns(header: str) -> tuple[str, Iterable[str]]:
    """Unlike a numlist, a range that runs the wrong way is empty."""
    try:
        name, first, step, last = _range(header)
    except ValueError:
        hint = "write forvalues i = 1/10 {, or with a step, forvalues i = 0(5)20 {"
        raise StataError("invalid syntax", hint=hint) from None
    steps = (last - first) / step
    if steps < 0:
        return name, ()
    limits.LOOP_TURNS.check(float(steps) + 1)
    return name, (macro_text(float(first + turn * step)) for turn in range(int(steps) + 1))


def _range(header: str) -> tuple[str, Decimal, Decimal, Decimal]:
    if match := _FORVALUES.fullmatch(header):
        for form, pattern in _RANGES.items():
            if numbers := pattern.fullmatch(match[2]):
                first, *middle, last = (Decimal(repr(parse_number(each))) for each in numbers.groups())
                step = middle[0] if middle else Decimal(1)
                if form == "continued":
                    step -= first
                if step:
                    return match[1], first, step, last
    raise ValueError(header)
