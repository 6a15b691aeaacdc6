"""The figure being painted: its scale, its colours, and text that is measured and never read as markup."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

from rocstata.graphs.colours import BLACK, WHITE, Colour
from rocstata.graphs.painting.fonts import FONT, lacking
from rocstata.graphs.styles import Size

REPLACEMENT = "\N{REPLACEMENT CHARACTER}"
_SCREEN_DPI = 200
_LONGEST_TEXT, _MOST_LINES = 1_000, 20
_SMALLEST_TEXT = 1.0  # points; Matplotlib draws none smaller


def _blank_figure() -> Figure:
    """A figure one inch square, so that a place in it is a length in inches until its size is known."""
    figure = Figure(figsize=(1, 1), dpi=_SCREEN_DPI)
    FigureCanvasAgg(figure)
    return figure


@dataclass(frozen=True)
class Page:
    """The figure that is being painted.

    `scale` shrinks or enlarges all that is drawn, and `magnification` text, markers and lines alone.

    An `opaque` page is for a format without transparency. `missing` collects characters that no font has.
    """

    scale: float = 1
    magnification: float = 1
    opaque: bool = False
    figure: Figure = field(default_factory=_blank_figure)
    missing: set[str] = field(default_factory=set)

    def points(self, usual: float, size: Size | None = None) -> float:
        if size is not None and size.kind == "absolute":
            return size.amount
        if size is not None:
            usual = usual * size.amount if size.kind == "factor" else size.amount
        return usual * self.scale * self.magnification

    def rgba(self, colour: Colour) -> tuple[float, float, float, float]:
        if self.opaque and 0 < colour.opacity < 1:
            colour = colour.lightened(colour.opacity)._replace(opacity=1)
        return colour.red, colour.green, colour.blue, colour.opacity

    def font(self, usual: float, size: Size | None = None, colour: Colour | None = None) -> dict[str, Any]:
        """Properties for a Matplotlib text. A size of zero hides it."""
        points = self.points(usual, size)
        return {
            "fontsize": max(points, _SMALLEST_TEXT),
            "color": self.rgba(colour or BLACK) if points else (*WHITE[:3], 0.0),
        }

    def printable(self, text: str) -> str:
        text = _shortened(text.replace("\t", " "))
        absent = lacking(set(text) - {"\n"})
        self.missing.update(absent)
        return "".join(REPLACEMENT if each in absent else each for each in text)

    def wrapped(self, text: str, points: float, inches: float) -> str:
        """The printable text, broken into lines no wider than `inches`."""
        lines = [
            part for line in self.printable(text).split("\n") for part in _wrap(line, 72 * inches / points)
        ]
        return _shortened("\n".join(lines))

    def extent(self, artists: Iterable[Artist]) -> Bbox:
        """The room that the artists take, in inches."""
        boxes = [box for artist in artists if (box := artist.get_tightbbox()) is not None]
        return Bbox.union(boxes).transformed(self.figure.dpi_scale_trans.inverted())


def _shortened(text: str) -> str:
    kept = "\n".join(text[:_LONGEST_TEXT].split("\n")[:_MOST_LINES])
    return text if kept == text else f"{kept}…"


def ems(line: str) -> float:
    """The width of a line of text, kerning aside, in multiples of its size."""
    return sum(map(_advance, line))


@cache
def _advance(character: str) -> float:
    if lacking(character, [FONT]):
        return 1.0  # the fonts that stand in for ours are for scripts whose characters are square
    font = FontProperties(family=[FONT], size=100)
    between, bare = (
        text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
        for text in (f"|{character}|", "||")
    )
    return float(between - bare) / 100


def _wrap(text: str, room: float) -> list[str]:
    if ems(text) <= room:
        return [text]
    lines = [""]
    for word in re.findall(r"\S+\s*", text):
        for piece in [word] if ems(word.rstrip()) <= room else word:
            if lines[-1] and ems((lines[-1] + piece).rstrip()) > room:
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines]
