"""A command's matrix as a table for people: names become words, and limits join their estimate in one cell."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from rocstata.data.dataset import Dataset
from rocstata.render.documents.glossary import GLOSSARY, estimate
from rocstata.results.document import Cell, Content, ResultTable, Subheading, count, interval
from rocstata.results.stored import Matrix, MatrixCaption
from rocstata.results.terms import TermPart, term_named
from rocstata.unknown import Unknown

_LOWER_LIMIT = re.compile(r"(?:(?P<owner>.+)_)?(?P<word>lb|ll)(?:_(?P<method>.+))?")
_UPPER = {"lb": "ub", "ll": "ul"}
# As in `1b.site` and `o.age`.
_BASE_MARK, _OMITTED_MARK = re.compile(r"\db\."), re.compile(r"(?:^|[\d#])c?o\.")
_METHODS = {"bc": "bias-corrected", "bca": "BCa"}
_MAIN_ESTIMATES = ("b", "estimate", "area", "mean", "proportion", "sensitivity")
SCALARS_ROW = "r()"  # the name of the one row of a command that has only scalars


class _Figures(NamedTuple):
    """A column of the table. `places` are those in the matrix of its figure and, if it has them, its limits."""

    heading: str
    places: tuple[int, ...]
    shown_as: Callable[[float], Cell]


def with_words_of(data: Dataset, matrix: Matrix) -> Matrix:
    """The matrix with the file's own headings and value labels for its variables, taken before the data change."""
    caption = matrix.caption
    if caption.rows not in ("Marker", "Variable", "Term"):
        return matrix
    words_for = partial(_term_words, data=data) if caption.rows == "Term" else data.heading_of
    words = {row: words_for(row.rpartition(":")[2]) for row in matrix.rows if row not in caption.row_names}
    return matrix.captioned(caption.title, caption.rows, row_names={**words, **caption.row_names})


def _term_words(name: str, data: Dataset) -> str:
    """A model's term in words, such as `Constant`, `Age × Site = west`, or `Site = east (reference)`."""

    def part_words(part: TermPart) -> str:
        if part.level is None:
            return data.heading_of(part.variable)
        labels: Mapping[float, str] = {}
        with suppress(Unknown):
            labels = data.labels_of(data[part.variable]) if part.variable in data else {}
        return f"{data.heading_of(part.variable)} = {labels.get(part.level, part.level)}"

    words = " × ".join(map(part_words, term_named(name).parts)) or "Constant"
    if _BASE_MARK.search(name):
        return f"{words} (reference)"
    return f"{words} (omitted)" if _OMITTED_MARK.search(name) else words


def readable_table(matrix: Matrix, command: str) -> ResultTable:
    """A matrix as a table for people. It names its command in a note or, if the matrix has no caption, in its title."""
    caption = matrix.caption
    columns = list(_columns(matrix, caption))
    has_names, named = matrix.rows != (SCALARS_ROW,), caption.row_names
    groups, names = _grouped_names(matrix.rows, caption)
    rows: list[list[Content] | Subheading] = []
    for place, (name, values) in enumerate(zip(names, matrix.values.tolist(), strict=True)):
        if groups[place] and (place == 0 or groups[place] != groups[place - 1]):
            rows.append(Subheading("Other parameters" if groups[place] == "/" else groups[place]))
        entry = GLOSSARY.get(name) if caption.rows == "Statistic" else None
        words = named.get(matrix.rows[place]) or named.get(name, entry.words if entry else name)
        cells = [_cell(column, values, entry.shown_as if entry else None) for column in columns]
        rows.append([words, *cells] if has_names else [*cells])
    return ResultTable(
        caption.title or f"Results of {command}",
        [caption.rows] * has_names + [column.heading for column in columns],
        rows,
        [*caption.notes, *[f"Command: {command}"] * bool(caption.title)],
        label_columns=int(has_names),
    )


def _grouped_names(rows: tuple[str, ...], caption: MatrixCaption) -> tuple[list[str], list[str]]:
    """The equation and the name of each row. The one equation of a model says nothing, and is dropped."""
    if caption.rows == "Positive if":
        return [""] * len(rows), [row.replace(">=", "≥", 1).replace("<=", "≤", 1) for row in rows]
    if caption.rows not in ("Variable", "Term", "Statistic"):
        return [""] * len(rows), list(rows)
    groups, names = ([row.rpartition(":")[place] for row in rows] for place in (0, 2))
    if caption.rows == "Term" and len(set(groups) - {""}) == 1:
        groups = [""] * len(rows)
    return groups, names


def _columns(matrix: Matrix, caption: MatrixCaption) -> Iterator[_Figures]:
    """The table's columns. An estimate and its limits become one, which stands where the estimate did."""
    limits = {} if caption.has_own_columns else _limits(matrix.columns)
    taken = {place for pairs in limits.values() for pair in pairs.values() for place in pair}
    level = "" if caption.level is None else f"{caption.level:g}% "
    for place, name in enumerate(matrix.columns):
        if place in taken:
            continue
        entry = None if caption.has_own_columns else GLOSSARY.get(name)
        words = caption.headings.get(name, entry.words if entry else name)
        shown_as = entry.shown_as if entry else count if _are_whole(matrix, caption, place) else estimate
        if name not in limits:
            yield _Figures(words, (place,), shown_as)
        for method, pair in limits.get(name, {}).items():
            kind = _METHODS.get(method, method) or "normal" * (len(limits[name]) > 1)
            yield _Figures(f"{words} ({level}{kind}{' ' * bool(kind)}CI)", (place, *pair), shown_as)


def _are_whole(matrix: Matrix, caption: MatrixCaption, place: int) -> bool:
    values = matrix.values if caption.has_own_columns else matrix.values[:, place]
    return bool(np.all(np.isnan(values) | (values == np.round(values))))


def _limits(names: tuple[str, ...]) -> dict[str, dict[str, tuple[int, int]]]:
    """For each estimate, by method, the places of its limits: `lb` and `ub`, `sens_lb`, `ll_percentile` and so on."""
    found: dict[str, dict[str, tuple[int, int]]] = {}
    for place, name in enumerate(names):
        if not (lower := _LOWER_LIMIT.fullmatch(name)):
            continue
        upper = name[: lower.start("word")] + _UPPER[lower["word"]] + name[lower.end("word") :]
        before = names[:place]
        if lower["owner"]:
            owners = [each for each in reversed(before) if each.startswith(lower["owner"])]
        else:
            owners = [each for each in _MAIN_ESTIMATES if each in before]
        if owners and upper in names:
            found.setdefault(owners[0], {})[lower["method"] or ""] = place, names.index(upper)
    return found


def _cell(column: _Figures, values: list[float], row_shown_as: Callable[[float], Cell] | None) -> Content:
    """One cell of a row. A figure that does not apply there, such as the test of a reference level, leaves a blank."""
    value, *limits = (values[place] for place in column.places)
    if not limits:
        return "" if math.isnan(value) else column.shown_as(value)
    lower, upper = limits
    shown_as = row_shown_as or column.shown_as
    if shown_as is estimate:
        shown_as = partial(estimate, precision=min(upper - lower, abs(value) if lower > 0 else math.inf))
    return interval(value, lower, upper, shown_as)
