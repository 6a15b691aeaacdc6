"""What a line gives back to Python."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from rocstata.errors import StataError
from rocstata.render.documents.spread import flattened
from rocstata.render.documents.typeset import lettered_notes
from rocstata.results.document import ResultTable
from rocstata.results.stored import Matrix, Stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Result:
    """What a line printed and stored.

    `r` and `e` hold Stata's stored results by name: a scalar is a number (NaN if missing), a macro a
    string, and a matrix a DataFrame. `table` has a row per estimate, and is None for a line that
    estimates nothing. `notes` are the hints that the shell commands print on standard error.
    In a notebook, a result shows its tables and its figure.
    """

    text: str
    r: dict[str, Any] = field(repr=False)
    e: dict[str, Any] = field(repr=False)
    table: pd.DataFrame | None = field(repr=False)
    notes: tuple[str, ...]
    _paint: Callable[[], "Figure"] | None = field(repr=False)
    _tables: Callable[[], Sequence[ResultTable]] = field(default=tuple, repr=False)
    _html: Callable[[], str] | None = field(default=None, repr=False)

    @cached_property
    def tables(self) -> list[pd.DataFrame]:
        """Every table, under readable headings and with all digits. `attrs` holds the title and the notes of each."""
        return [_table_frame(table) for table in self._tables()]

    @cached_property
    def figure(self) -> "Figure | None":
        """The graph that the line asked for or, failing that, the analysis's usual one."""
        return self._paint() if self._paint else None

    def __getstate__(self) -> dict[str, Any]:
        """What would paint the figure holds the whole session, so a pickle has the figure only if it was painted."""
        return vars(self) | {"tables": self.tables, "_paint": None, "_tables": tuple, "_html": None}

    def _repr_html_(self) -> str | None:
        """IPython calls this to show the result."""
        return self._html() if self._html else None

    def __str__(self) -> str:
        return self.text


class WithheldError(StataError):
    """A do-file ran to its end, but a result was withheld or a file not written. `result` has all the rest."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message, 199)
        self.args, self.result = (message, result), result


def stored_values(stored: Stored) -> dict[str, Any]:
    scalars = {name: float(value) for name, value in stored.scalars.items()}
    return {
        **scalars,
        **stored.macros,
        **{name: matrix_frame(matrix) for name, matrix in stored.matrices.items()},
    }


def matrix_frame(matrix: Matrix) -> pd.DataFrame:
    return pd.DataFrame(matrix.values, index=list(matrix.rows), columns=list(matrix.columns), copy=True)


def _table_frame(table: ResultTable) -> pd.DataFrame:
    headings, names, rows = flattened(table)
    frame = pd.DataFrame(rows, index=names if table.label_columns else None, columns=headings)
    frame.attrs.update(title=table.title, notes=[note for _, note in lettered_notes(table)])
    return frame
