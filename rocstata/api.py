"""rocstata from Python: `run` for one line, and `Session` for several."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import pandas as pd

from rocstata import limits
from rocstata.commands.graph.output import deferred_figure
from rocstata.data.dataset import Aspect
from rocstata.data.missing import missing_as_nan
from rocstata.data.readers.frames import dataset_from_frame
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from rocstata.interpreter import session as interpreter
from rocstata.interpreter.omissions import summary
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.console import Console
from rocstata.runtime.settings import DEFAULT_VERSION, Settings, parse_release
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["ReadOptions", "Result", "Session", "WithheldError", "run"]

Data = pd.DataFrame | str | os.PathLike[str]


@dataclass(frozen=True)
class Result:
    """What a line printed and stored.

    `r` and `e` hold Stata's stored results by name: a scalar is a number (NaN if missing), a macro a
    string, and a matrix a DataFrame. `table` has a row per estimate, and is None for a line that
    estimates nothing. `notes` are the hints that the shell commands print on standard error.
    """

    text: str
    r: dict[str, Any] = field(repr=False)
    e: dict[str, Any] = field(repr=False)
    table: pd.DataFrame | None = field(repr=False)
    notes: tuple[str, ...]
    _paint: Callable[[], "Figure"] | None = field(repr=False)

    @cached_property
    def figure(self) -> "Figure | None":
        """The graph that the line asked for or, failing that, the analysis's usual one."""
        return self._paint() if self._paint else None

    def __getstate__(self) -> dict[str, Any]:
        """What would paint the figure holds the whole session, so a pickle has the figure only if it was painted."""
        return vars(self) | {"_paint": None}

    def __str__(self) -> str:
        return self.text


class WithheldError(StataError):
    """A do-file ran to its end, but a result was withheld or a file not written. `result` has all the rest."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message, 199)
        self.args, self.result = (message, result), result


class Session:
    """Data, a random generator and results that last from line to line. Every failure is a StataError.

    `strict` and `skip` are the --strict and --skip of `rocstata do`.
    """

    def __init__(
        self,
        data: Data | None = None,
        *,
        stata_version: int = DEFAULT_VERSION,
        seed: int | None = None,
        textbook: bool = False,
        threads: int | None = None,
        read_options: ReadOptions | None = None,
        strict: bool = False,
        skip: Iterable[str] = (),
    ) -> None:
        limits.THREADS.check(threads or 1)
        self._printed: list[str] = []
        self._notes: list[str] = []
        settings = Settings(parse_release(str(stata_version)), textbook, threads)
        policy = interpreter.Policy(strict, (skip,) if isinstance(skip, str) else tuple(skip))
        self._session = interpreter.Session(
            settings, Console([self._printed.append], self._notes.append), policy
        )
        context = self._context = self._session.context
        context.read_options = read_options or ReadOptions()
        if isinstance(data, pd.DataFrame):
            context.data = dataset_from_frame(data)
        elif isinstance(data, str | os.PathLike):
            context.data = read_dataset(os.fspath(data), context.read_options)
        elif data is not None:
            raise StataError(f"data must be a pandas DataFrame or a path, not {type(data).__name__}")
        if seed is not None:
            self._session.execute(f"set seed {seed}")

    def run(self, lines: str) -> Result:
        """Run a Stata line, or several on lines of their own. Macros are not expanded: `$` stays as typed."""

        def execute_each() -> None:
            for line in lines.splitlines():
                self._session.execute(line)

        return self._result_of(execute_each)

    def do(self, text: str) -> Result:
        """Run the text of a do-file, with its macros and loops. The result's text echoes the commands."""
        return self._result_of(lambda: self._session.run_text(text))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        """Write any log that `log using` opened and nothing closed."""
        self._session.close()

    @property
    def data(self) -> pd.DataFrame:
        """A copy of the data in memory, new variables included. Every missing number is NaN.

        A variable that a line which was passed over may have written is left out.
        """
        dataset = self._context.data.copy()
        if cause := dataset.unknown.get(Aspect.ROWS) or dataset.unknown.get(Aspect.ORDER):
            raise StataError(str(Unknown(Aspect.ROWS.value, cause)), 459)
        for name in list(dataset.unknown_variables):
            dataset.drop(name)
        columns = {
            each.name: each.values if each.is_string else missing_as_nan(each.values) for each in dataset
        }
        return pd.DataFrame(columns, index=pd.RangeIndex(dataset.row_count), copy=True)

    def _result_of(self, action: Callable[[], None]) -> Result:
        context = self._context
        self._printed.clear()
        self._notes.clear()
        context.analyses.clear()
        context.console.forget_notes()
        graph, offer = context.graphs.last, context.graph_offer
        omissions = self._session.omissions
        omissions.clear()
        action()
        self._notes += (lines := summary(omissions.values()))
        drew = context.graphs.last is not graph and not context.graphs.unknown_last
        analysed = context.graph_offer is not offer
        table = context.analyses[-1].table if context.analyses else None
        result = Result(
            "".join(self._printed),
            _values(context.known("r")),
            _values(context.known("e")),
            None if table is None else _frame(table),
            tuple(self._notes),
            deferred_figure(context, usual=not drew) if drew or analysed else None,
        )
        if any(omission.fails_run for omission in omissions.values()):
            causes = [line.removeprefix("error: ") for line in lines if line.startswith("error: ")]
            raise WithheldError("\n".join(causes), result)
        return result


def run(
    line: str,
    data: Data | None = None,
    *,
    stata_version: int = DEFAULT_VERSION,
    seed: int | None = None,
    textbook: bool = False,
    threads: int | None = None,
    read_options: ReadOptions | None = None,
) -> Result:
    """Run one Stata line on a DataFrame, which is never changed, or on a file."""
    session = Session(
        data,
        stata_version=stata_version,
        seed=seed,
        textbook=textbook,
        threads=threads,
        read_options=read_options,
    )
    with session:
        return session.run(line)


def _values(stored: Stored) -> dict[str, Any]:
    scalars = {name: float(value) for name, value in stored.scalars.items()}
    return {**scalars, **stored.macros, **{name: _frame(matrix) for name, matrix in stored.matrices.items()}}


def _frame(matrix: Matrix) -> pd.DataFrame:
    return pd.DataFrame(matrix.values, index=list(matrix.rows), columns=list(matrix.columns), copy=True)
