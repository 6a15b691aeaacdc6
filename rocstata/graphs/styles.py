"""Stata's names for sizes, marker symbols, line patterns, angles and positions."""

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeVar

from rocstata.graphs.colours import UnknownStyleError
from rocstata.syntax.numlists import NUMBER, parse_number
from rocstata.syntax.scanning import unquote

T = TypeVar("T")

# Stata's unit is a hundredth of the graph's shorter side, which is four inches by default.
_POINTS_PER_UNIT = 2.88
_POINTS = {"pt": 1.0, "in": 72.0, "cm": 72 / 2.54}
_LARGEST_POINTS, _LARGEST_FACTOR = 144, 10
_SMALLEST_SHEET, _LARGEST_SHEET = 1, 100
_SIZE = re.compile(rf"(\*?)\s*({NUMBER.pattern})\s*(pt|in|cm|rs|)")


class Size(NamedTuple):
    """Points that grow with the graph, points that do not, or a multiple of the usual size."""

    amount: float
    kind: Literal["relative", "absolute", "factor"] = "relative"


class Symbol(NamedTuple):
    """A marker's symbol. `shape` is Matplotlib's name for it, and is empty for no marker."""

    shape: str
    small: bool = False
    hollow: bool = False


# Lengths of ink and gap in turn, in line widths. () is solid, and None within a Look is the scheme's.
Dashes = tuple[float, ...]
BLANK: Dashes = (0.0, 1.0)
NO_SYMBOL = Symbol("")


def _sizes(names_and_points: str) -> dict[str, Size]:
    return {name: Size(float(points)) for name, points in re.findall(r"(\w+) ([\d.]+)", names_and_points)}


TEXT_SIZES = _sizes(
    "zero 0  minuscule 1  quarter_tiny 1  third_tiny 1.3  half_tiny 2  tiny 4  vsmall 6  small 8"
    "  medsmall 10  medium 11  medlarge 12  large 14  vlarge 16  huge 20  vhuge 28"
)
MARKER_SIZES = _sizes(
    "zero 0  vtiny .8  tiny 1.5  vsmall 2.2  small 3  medsmall 3.8  medium 4.5  medlarge 5.5"
    "  large 7  vlarge 8.5  huge 11  vhuge 14  ehuge 20"
)
LINE_WIDTHS = _sizes(
    "none 0  vvvthin .05  vvthin .1  vthin .3  thin .6  medthin .75  medium 1  medthick 1.4"
    "  thick 2.3  vthick 4  vvthick 7.5  vvvthick 12"
)


def _symbols() -> dict[str, Symbol]:
    found = dict.fromkeys(("none", "i"), NO_SYMBOL)
    found |= dict.fromkeys(("point", "p"), Symbol(".", small=True))
    for letter, name, shape in (
        ("O", "circle", "o"),
        ("D", "diamond", "D"),
        ("T", "triangle", "^"),
        ("S", "square", "s"),
    ):
        for small, short, long in ((False, letter, name), (True, letter.lower(), f"sm{name}")):
            found[short] = found[long] = Symbol(shape, small)
            found[f"{short}h"] = found[f"{long}_hollow"] = Symbol(shape, small, hollow=True)
    for shape, large_names, small_names in (
        ("+", "+ plus", "smplus"),
        ("x", "X lgx", "x smx"),
        ("|", "| pipe", "smpipe"),
        ("1", "V", "v smv"),
        ("^", "A arrowf", "a arrow"),
    ):
        found |= dict.fromkeys(large_names.split(), Symbol(shape))
        found |= dict.fromkeys(small_names.split(), Symbol(shape, small=True))
    return found


SYMBOLS = _symbols()
_STROKES = {"_": (8.0, 2.0), "-": (4.0, 2.0), ".": (1.0, 1.6)}
PATTERNS: dict[str, Dashes] = {
    "solid": (),
    "l": (),
    "blank": BLANK,
    "dash": (4, 2),
    "dot": (1, 1.6),
    "dash_dot": (4, 1.6, 1, 1.6),
    "dash_dot_dot": (4, 1.6, 1, 1.6, 1, 1.6),
    "dash_3dot": (4, 1.6, 1, 1.6, 1, 1.6, 1, 1.6),
    "shortdash": (2.2, 1.8),
    "shortdash_dot": (2.2, 1.6, 1, 1.6),
    "shortdash_dot_dot": (2.2, 1.6, 1, 1.6, 1, 1.6),
    "longdash": (8, 2),
    "longdash_dot": (8, 1.6, 1, 1.6),
    "longdash_dot_dot": (8, 1.6, 1, 1.6, 1, 1.6),
    "longdash_shortdash": (8, 1.8, 2.2, 1.8),
    "tight_dot": (1, 1),
    "vshortdash": (1.5, 1.5),
}
_ANGLES = {"horizontal": 0.0, "vertical": 90.0, "rhorizontal": 180.0, "rvertical": 270.0, "forty_five": 45.0}
_COMPASS = {
    name: hour
    for hour, names in {
        0: "center c",
        12: "north n top",
        1: "neast ne",
        3: "east e right",
        5: "seast se",
        6: "south s bottom",
        7: "swest sw",
        9: "west w left",
        11: "nwest nw",
    }.items()
    for name in names.split()
}


def named(styles: Mapping[str, T], text: str) -> T:
    if (name := unquote(text)) not in styles:
        raise UnknownStyleError(text)
    return styles[name]


def read_size(names: Mapping[str, Size], text: str) -> Size:
    """A name, a number of Stata's units, `*factor`, or a length such as `9pt`."""
    match = _SIZE.fullmatch(unquote(text))
    if not match:
        return named(names, text)
    amount = float(match[2])
    if match[1]:
        size, largest = Size(amount, "factor"), _LARGEST_FACTOR
    elif match[3] in _POINTS:
        size, largest = Size(amount * _POINTS[match[3]], "absolute"), _LARGEST_POINTS
    else:
        size, largest = Size(amount * _POINTS_PER_UNIT), _LARGEST_POINTS
    if not 0 <= size.amount <= largest:
        raise UnknownStyleError(text)
    return size


def read_inches(text: str) -> float:
    match = _SIZE.fullmatch(text.strip())
    if not match or match[1] or match[3] == "rs":
        raise ValueError(text)
    inches = float(match[2]) * _POINTS[match[3] or "in"] / 72
    if not _SMALLEST_SHEET <= inches <= _LARGEST_SHEET:
        raise UnknownStyleError(text)
    return inches


def read_pattern(text: str) -> Dashes:
    """A name, or a formula such as "-..#", in which # widens the gap."""
    formula = unquote(text)
    if not re.fullmatch(r"[_.-][_.#-]{0,19}", formula):
        return named(PATTERNS, text)
    lengths: list[float] = []
    for mark in formula:
        if mark == "#":
            lengths[-1] += 2
        else:
            lengths += _STROKES[mark]
    return tuple(lengths)


def read_angle(text: str) -> float:
    if NUMBER.fullmatch(text := text.strip()):
        return parse_number(text) % 360
    return named(_ANGLES, next((name for name in _ANGLES if text and name.startswith(text)), text))


def read_hour(text: str) -> int:
    """A position as an hour of the clock, with 0 for the middle."""
    return named({str(hour): hour for hour in range(13)} | _COMPASS, text)
