"""The left of a coefficient table: the titles of factors and interactions, their levels, and the spacers."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from rocstata.render.text import abbreviated
from rocstata.results.terms import Term


class TermOptions(NamedTuple):
    """The display options that concern factors.

    `bases` says which base levels get a row: those of the "main" effects, "all", or "none".
    """

    bases: Literal["none", "main", "all"] = "none"
    empty_cells: bool = True
    value_labels: bool = True
    spacers: bool = True


class Row(NamedTuple):
    """One row of a table: the text before the bar, and the `cells` after it. A spacer has neither."""

    text: str = ""
    cells: str = ""
    is_level: bool = False
    touches_bar: bool = False  # as the name of a variance does


class _Block(NamedTuple):
    """The rows of one variable, factor or interaction, and whether blank rows set them apart."""

    rows: list[Row]
    spacer_before: bool = False
    spacer_after: bool = False


def term_rows(
    terms: Sequence[Term], cells: Sequence[str], hidden: Sequence[bool], options: TermOptions
) -> list[Row]:
    """The rows of a model's terms, with their titles and spacers.

    `cells` and `hidden` have an element for each term. `hidden` is what `noomitted` leaves out.
    """

    def is_shown(term: Term, is_hidden: bool) -> bool:
        if term.is_empty:
            return options.empty_cells
        if term.is_base:
            return options.bases == "all" or (options.bases == "main" and len(term.parts) == 1)
        return not is_hidden

    series = {subject for operator, subject in map(_series_of, terms) if operator}

    def effect(index: int) -> object:
        term = terms[index]
        if term.factors:
            return term.title
        subject = _series_of(term)[1]
        return subject if subject in series else index

    rows: list[Row] = []
    wants_spacer = False
    for _, group in groupby(range(len(terms)), effect):
        members = list(group)
        shown = [(terms[index], cells[index]) for index in members if is_shown(terms[index], hidden[index])]
        if not shown:
            continue
        block = _block(shown, options.value_labels)
        if rows and options.spacers and (wants_spacer or block.spacer_before):
            rows.append(Row())
        rows += block.rows
        # Stata also closes a lone labelled level whose hidden base comes after it, unless the constant follows.
        last = members[-1]
        follows = last + 1 < len(terms) and bool(terms[last + 1].parts)
        wants_spacer = block.spacer_after or (block.spacer_before and terms[last].is_base and follows)
    return rows


def _block(shown: Sequence[tuple[Term, str]], value_labels: bool) -> _Block:
    """The rows of one variable, factor or interaction."""
    first, cells = shown[0]
    set_apart = len(first.parts) > 1 or len(shown) > 1
    if not first.factors and (len(shown) > 1 or _series_of(first)[0]):
        operators = [Row(f"{_series_of(term)[0] or '--'}.", cells) for term, cells in shown]
        return _Block([Row(_series_of(first)[1]), *operators], True, True)
    if not first.factors:
        return _Block([Row(first.title, cells)], set_apart, set_apart)
    if not set_apart and not (value_labels and first.parts[0].label):
        return _Block([Row(first.plain_name, cells)])
    levels = [Row(_level_text(term, value_labels), cells, is_level=True) for term, cells in shown]
    return _Block([Row(first.title), *levels], True, set_apart)


def _series_of(term: Term) -> tuple[str, str]:
    """The time-series operator of a continuous variable, such as `L1` or `LD`, and the variable that it applies to."""
    if len(term.parts) != 1 or term.factors:
        return "", ""
    operator, _, subject = term.parts[0].variable.rpartition(".")
    return operator + "1" * (len(operator) == 1), subject


def _level_text(term: Term, value_labels: bool) -> str:
    if value_labels and any(part.label for part in term.factors):
        return "#".join(part.label or str(part.level) for part in term.factors)
    return " ".join(str(part.level) for part in term.factors)


def stub_width(row: Row, widest: int) -> int:
    """The width that a row asks for. An interaction that cannot have it asks for that of its longest piece."""
    if row.is_level:
        return len(row.text) + 1
    if len(row.text) <= widest:
        return len(row.text)
    return max(map(len, row.text.replace("#", "#\n").split("\n")))


def width_to_tell_apart(rows: Sequence[Row], width: int) -> int:
    """This width or, if it would cut two levels of a factor to the same text, one that shows those whole.

    Stata's table is as wide as the user's window allows. Until a line size is set we cannot know that width, and
    take one at which the table can be read.
    """
    needed = width
    for is_level, group in groupby(rows, lambda row: row.is_level):
        texts = {row.text for row in group if is_level and len(row.text) >= width}
        starts = Counter(text[: width - 3] for text in texts)
        needed = max([needed, *(len(text) + 1 for text in texts if starts[text[: width - 3]] > 1)])
    return needed


def stub_lines(row: Row, width: int) -> list[str]:
    """The row, which takes several lines if it is an interaction's title that has to be broken."""
    if row.touches_bar:
        return [f"{row.text:>{width + 1}}|{row.cells}"]
    if row.is_level:
        text = row.text if len(row.text) < width else f"{row.text[: width - 3]}.."
        return [f"{text:>{width - 1}}  |{row.cells}"]
    if len(row.text) <= width or "#" not in row.text:
        return [f"{abbreviated(row.text, width):>{width}} |{row.cells}"]
    pieces, lines = row.text.split("#"), []
    for number, piece in enumerate(pieces, 1):
        if len(piece) > width and piece.startswith("c."):
            lines.append(f"{'c.':>{width}} |")
            piece = piece.removeprefix("c.")
        lines.append(
            f"{abbreviated(piece, width):>{width}}{'#|' if number < len(pieces) else ' |' + row.cells}"
        )
    return lines
