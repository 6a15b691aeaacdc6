"""A result as it would stand in a paper: tables, figures and sentences, in no file format.

A command builds a `Document` and hands it to `Context.store_returned`. The writers in
`render/documents` turn it into text, Word, Excel, HTML or LaTeX. All text is plain, never markup.

    ResultTable(
        "Accuracy of each marker",
        ["Marker", "Cases", "AUC (95% CI)", "P"],
        [["CRP", count(41), interval(0.861, 0.803, 0.919), noted(p_value(0.0004), "Against 0.5.")]],
        notes=["AUC, area under the ROC curve."],
    )
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from rocstata.syntax.calls import Call

Notation = Literal["fixed", "count", "percent", "p", "significant"]


class Quantity(NamedTuple):
    """A number with all its digits, and how to round it for reading. Missing is NaN.

    `digits` counts decimals, or significant digits in that notation.
    """

    value: float
    notation: Notation
    digits: int


@dataclass(frozen=True)
class Cell:
    """Text followed by up to three numbers, and perhaps a footnote. The functions below make each kind.

    An "interval" holds an estimate and its two limits; a "fraction" a count and its total.
    """

    text: str = ""
    numbers: tuple[Quantity, ...] = ()
    kind: Literal["single", "interval", "fraction"] = "single"
    note: str = ""


Content = Cell | str


def number(value: float, decimals: int = 2) -> Cell:
    """A cell with a number to fixed decimals, such as `0.86`.

    In every kind of cell NaN is shown as a dash, and infinity as ∞.
    """
    return Cell(numbers=(Quantity(float(value), "fixed", decimals),))


def count(value: float) -> Cell:
    """A cell with a count, such as `1,204`. A sum of weights that is not whole gets one decimal."""
    return Cell(numbers=(Quantity(float(value), "count", 0 if float(value).is_integer() else 1),))


def percent(proportion: float, decimals: int = 1) -> Cell:
    """A cell with a percentage, such as `85.0%` for 0.85. The sign is in the cell, so the heading needs none."""
    return Cell(numbers=(Quantity(float(proportion), "percent", decimals),))


def p_value(p: float, decimals: int = 3) -> Cell:
    """A cell with a p-value, such as `0.032`, or `<0.001`."""
    return Cell(numbers=(Quantity(float(p), "p", decimals),))


def measurement(value: float, digits: int = 4, *, prefix: str = "") -> Cell:
    """A value in the user's own units, to so many significant digits: `0.0125`, `1250`, or `≥ 3.5` with a prefix."""
    return Cell(prefix, (Quantity(float(value), "significant", digits),))


def interval(estimate: float, lower: float, upper: float, shown_as: Callable[[float], Cell] = number) -> Cell:
    """A cell with an estimate and its limits, or a median and its quartiles.

    It reads `0.86 (0.80–0.92)`, or `85.0% (70.2–94.3)` if `shown_as` is `percent`.
    """
    return Cell("", tuple(shown_as(each).numbers[0] for each in (estimate, lower, upper)), "interval")


def fraction(part: float, total: float) -> Cell:
    """A cell with a count and its total, such as `34/40`."""
    return Cell("", count(part).numbers + count(total).numbers, "fraction")


def noted(content: Content, note: str) -> Cell:
    """The cell or heading with a footnote. Writers letter the notes, and cells with the same note share a letter."""
    return replace(as_cell(content), note=note)


def as_cell(content: Content) -> Cell:
    return Cell(content) if isinstance(content, str) else content


MISSING = number(float("nan"))  # a figure that does not exist; "" leaves a cell blank


@dataclass(frozen=True)
class Subheading:
    """A row that names the group of rows below it."""

    text: str


@dataclass(frozen=True)
class ResultTable:
    """A table for people. `notes` stand under it, before the cells' own footnotes.

    The first `label_columns` name the rows. They are repeated if a wide table has to be cut into parts.
    """

    title: str
    headings: Sequence[Content]
    rows: Sequence[Sequence[Content] | Subheading]
    notes: Sequence[str] = ()
    label_columns: int = 1

    def __post_init__(self) -> None:
        if any(not isinstance(row, Subheading) and len(row) != len(self.headings) for row in self.rows):
            raise ValueError(f"each row of {self.title!r} needs {len(self.headings)} cells")


class ResultFigure(NamedTuple):
    """A graph with its caption. `subject` gives what `graphs/subjects` draws, under the graph options of `call`."""

    caption: str
    call: Call
    subject: Callable[[], object]


class Paragraph(NamedTuple):
    """Sentences, under a heading if they start a section. A formula is set in fixed-width type, line by line."""

    text: str
    heading: str = ""
    is_formula: bool = False


class Document(NamedTuple):
    """All that one command has for a paper, in reading order. Writers number the tables and the figures."""

    title: str
    parts: Sequence[ResultTable | ResultFigure | Paragraph]

    @property
    def tables(self) -> list[ResultTable]:
        return [part for part in self.parts if isinstance(part, ResultTable)]
