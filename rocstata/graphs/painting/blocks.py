"""Laying out a figure, in inches, so that nothing overlaps.

A block is a core, such as a plot, and the margins that its labels take. It is first built at the
figure's corner and measured; whatever stands in its margins is tied to the core, and follows when
the block is placed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib.transforms import Bbox, BboxTransformTo, Transform, offset_copy

from rocstata.graphs.painting.page import Page


class Margins(NamedTuple):
    left: float = 0
    bottom: float = 0
    right: float = 0
    top: float = 0


_NO_MARGINS = Margins()


@dataclass
class Block:
    """A rectangle of the layout: a core, such as a pair of axes, with margins around it.

    `frame` maps the unit square to the core.

    `move` puts the core within a box, as large as it can be. A rigid core keeps its shape.
    """

    width: float
    height: float
    frame: Transform
    move: Callable[[Bbox], None]
    margins: Margins = _NO_MARGINS
    is_rigid: bool = True

    @property
    def outer_size(self) -> tuple[float, float]:
        left, bottom, right, top = self.margins
        return left + self.width + right, bottom + self.height + top

    def make_room_for(self, extent: Bbox) -> None:
        needed = (-extent.x0, -extent.y0, extent.x1 - self.width, extent.y1 - self.height)
        self.margins = Margins(*map(max, self.margins, needed))

    def pad(self, inches: float) -> None:
        self.margins = Margins(*(margin + inches for margin in self.margins))

    def shifted_frame(self, page: Page, right: float, up: float) -> Transform:
        return offset_copy(self.frame, page.figure, right, up, units="inches")


def inset(box: Bbox, margins: Margins) -> Bbox:
    """The box less its margins, but never nothing."""
    width, height = box.width - margins.left - margins.right, box.height - margins.bottom - margins.top
    return Bbox.from_bounds(
        box.x0 + margins.left,
        box.y0 + margins.bottom,
        max(width, box.width / 10),
        max(height, box.height / 10),
    )


def fitted(box: Bbox, aspect: float) -> Bbox:
    """The largest box of that height over width, centred. An aspect of 0 fills the box."""
    if not aspect:
        return box
    width = min(box.width, box.height / aspect)
    return _centred(box, width, width * aspect)


def _centred(box: Bbox, width: float, height: float) -> Bbox:
    return Bbox.from_bounds(
        box.x0 + (box.width - width) / 2, box.y0 + (box.height - height) / 2, width, height
    )


def in_figure(box: Bbox, page: Page) -> Bbox:
    """A box in inches as fractions of the figure."""
    return Bbox(box.get_points() / page.figure.get_size_inches())


def grid_shape(count: int, rows: int | None, columns: int | None) -> tuple[int, int]:
    """The rows and columns for so many blocks.

    By default up to three stand in one row, and more make nearly a square.
    """
    if columns is None and rows is None:
        columns = count if count <= 3 else math.ceil(math.sqrt(count))
    if columns is None:
        columns = math.ceil(count / (rows or 1))
    columns = min(columns, count)
    return math.ceil(count / columns), columns


def grid(blocks: Sequence[Block], shape: tuple[int, int], page: Page, columns_first: bool = False) -> Block:
    """The blocks in rows and columns, with their cores in line and of one size."""
    rows, columns = shape
    cells = [
        divmod(index, rows)[::-1] if columns_first else divmod(index, columns) for index in range(len(blocks))
    ]
    row_of, column_of = zip(*cells, strict=True)
    across = _Tracks(column_of, [(each.margins.left, each.width, each.margins.right) for each in blocks])
    down = _Tracks(row_of, [(each.margins.top, each.height, each.margins.bottom) for each in blocks])
    core = Bbox.from_bounds(0, 0, across.length, down.length)
    is_rigid = all(block.is_rigid for block in blocks)

    def move(box: Bbox) -> None:
        if is_rigid:
            growth = min(across.growth(box.width), down.growth(box.height))
            box = _centred(box, across.grown(growth), down.grown(growth))
        for block, (row, column) in zip(blocks, cells, strict=True):
            (left, width), (top, height) = across.core(column, box.width), down.core(row, box.height)
            block.move(Bbox.from_bounds(box.x0 + left, box.y1 - top - height, width, height))
        core.set(in_figure(box, page))

    frame = BboxTransformTo(core) + page.figure.transFigure
    margins = Margins(across.before[0], down.after[-1], across.after[-1], down.before[0])
    return Block(across.length, down.length, frame, move, margins, is_rigid)


class _Tracks:
    """The columns, or the rows, of a grid: from the start of the first core to the end of the last."""

    def __init__(self, track_of: Sequence[int], lengths: Sequence[tuple[float, float, float]]) -> None:
        """For each block, its track, and the lengths of its first margin, its core and its other margin."""
        longest = np.zeros((max(track_of) + 1, 3))
        np.maximum.at(longest, list(track_of), lengths)
        self.before, self.cores, self.after = longest.T.tolist()
        self.gaps = [after + before for after, before in zip(self.after, self.before[1:], strict=False)]
        self.length = self.grown(1)

    def grown(self, growth: float) -> float:
        return float(growth * sum(self.cores) + sum(self.gaps))

    def growth(self, length: float) -> float:
        return float(max((length - sum(self.gaps)) / sum(self.cores), 0.1))

    def core(self, index: int, length: float) -> tuple[float, float]:
        """Where one core starts and how long it is, when the tracks have this length."""
        growth = self.growth(length)
        return growth * sum(self.cores[:index]) + sum(self.gaps[:index]), growth * self.cores[index]
