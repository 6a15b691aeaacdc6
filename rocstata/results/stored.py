"""Stored results, r() and e(), under Stata's names. Missing is NaN."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from rocstata.core.arrays import Floats
from rocstata.errors import StataError
from rocstata.results.document import Document
from rocstata.results.terms import term_named


class MatrixCaption(NamedTuple):
    """The words that turn a matrix into a table for people, together with `render/documents/glossary.py`.

    `rows` is the heading above the row names. If it is "Marker", "Variable", "Term" or "Statistic", the names are
    put into words. `level` is the confidence level of the intervals. `headings` and `row_names` have words for what
    the glossary lacks or would get wrong. `has_own_columns` says that the columns are the user's variables or
    values.
    """

    title: str = ""
    rows: str = ""
    level: float | None = None
    headings: Mapping[str, str] = {}
    row_names: Mapping[str, str] = {}
    notes: Sequence[str] = ()
    has_own_columns: bool = False


@dataclass(frozen=True)
class Matrix:
    """A matrix with row and column names, which may carry an equation, as in `y1:auc`."""

    values: Floats
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    caption: MatrixCaption = field(default_factory=MatrixCaption)

    @classmethod
    def of(cls, values: ArrayLike, rows: Sequence[str] = (), columns: Sequence[str] = ()) -> "Matrix":
        """Make a Matrix. A vector becomes one row, and names default to r1, r2, … and c1, c2, …."""
        table = np.asarray(values, dtype=np.float64)
        if table.ndim < 2:
            table = table.reshape(1, -1)
        return cls(
            table,
            tuple(rows or [f"r{number + 1}" for number in range(table.shape[0])]),
            tuple(columns or [f"c{number + 1}" for number in range(table.shape[1])]),
        )

    def captioned(self, title: str, rows: str, **more: Any) -> "Matrix":
        """The matrix with these fields of its `MatrixCaption` set, and any others as they were."""
        return Matrix(
            self.values, self.rows, self.columns, self.caption._replace(title=title, rows=rows, **more)
        )

    def transposed(self) -> "Matrix":
        return Matrix(self.values.T, self.columns, self.rows)


@dataclass(frozen=True)
class Stored:
    """The contents of r() or e(), each kind in the order in which Stata lists it."""

    scalars: dict[str, float] = field(default_factory=dict)
    macros: dict[str, str] = field(default_factory=dict)
    matrices: dict[str, Matrix] = field(default_factory=dict)
    has_sample: bool = False
    user_set_sample: bool = False  # by `estimates esample`


class Analysis(NamedTuple):
    """What one command left behind. `table` is its main table, with a row per estimate.

    `more_tables` are those that its options added, such as the cutpoints of `roctab, detail`.
    `document` builds the result as a paper would have it. Its tables then take the place of these in files.
    """

    command: str
    r: Stored
    e: Stored
    table: Matrix | None
    more_tables: Iterable[Matrix] = ()
    is_descriptive: bool = False  # it is only a table, for --table
    document: Callable[[], Document] | None = None


def without_empty(macros: dict[str, str]) -> dict[str, str]:
    """The macros that are not empty. In Stata, setting one to nothing removes it."""
    return {name: text for name, text in macros.items() if text}


def _unmarked(term: str) -> str:
    """One spelling for all those of a term: `1b.site` is `1.site`, and `c.age#2o.site` is `age#2.site`."""
    return (
        "#".join(name if level < 0 else f"{level}.{name}" for name, level in term_named(term).identity)
        or term
    )


class VariableNames(Protocol):
    """The part of a dataset that `find_term` needs."""

    def __contains__(self, name: str) -> bool: ...

    def without_headings(self, varlist: str) -> str: ...


def find_term(names: Sequence[str], typed: str, variables: VariableNames) -> int:
    """The position of `equation:name`, or of a bare name in the first equation that has it.

    A name may be abbreviated, but not to that of one of the data's `variables`: `age` never stands for `age2`.
    """
    equation, _, term = (part.strip() for part in typed.rpartition(":"))
    parts = [name.rpartition(":")[::2] for name in names]
    equations = list(dict.fromkeys(each for each, _ in parts))
    equation = {f"#{number + 1}": each for number, each in enumerate(equations)}.get(equation, equation)
    # A parameter outside the equations is `/name`. Before Stata 15 it was the constant of an equation of that name.
    free = term[1:] if term.startswith("/") else equation if term == "_cons" else ""
    for form in (("/", free), (free, "_cons")):
        if free and form in parts:
            return parts.index(form)
    term = _unmarked(term)
    candidates = {
        index: _unmarked(name) for index, (each, name) in enumerate(parts) if equation in ("", each)
    }
    if term not in candidates.values():
        term = variables.without_headings(term)
    if exact := [index for index, name in candidates.items() if name == term]:
        return exact[0]
    longer = [
        index for index, name in candidates.items() if term and name.startswith(term) and "#" not in name
    ]
    if len({candidates[index] for index in longer}) == 1 and term.rpartition(".")[2] not in variables:
        return longer[0]
    shown = f"[{equation}:{term}]" if equation else f"[{term}]"
    raise StataError(f"{shown} not found", 111, f"the coefficients are {' '.join(names[:20])}")
