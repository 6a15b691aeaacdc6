"""rocstata from Python: `run` for one line, and `Session` for several."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any, Self, cast

import numpy as np
import pandas as pd

from rocstata import limits
from rocstata.commands.graph.output import deferred_figure
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.missing import missing_as_nan
from rocstata.data.readers.frame_codes import frame_without_codes
from rocstata.data.readers.frames import dataset_from_frame
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from rocstata.interpreter import session as interpreter
from rocstata.interpreter.derived_variables import Coding
from rocstata.interpreter.omissions import summary
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.console import Console
from rocstata.runtime.settings import DEFAULT_VERSION, Settings, parse_release
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["ReadOptions", "Result", "Session", "WithheldError", "run"]

Data = pd.DataFrame | str | os.PathLike[str]
Values = str | float | Iterable[str | float]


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

    Each keyword is the shell's flag of that name, and one that may be repeated takes a value or a list.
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
        case: Values = (),
        control: Values = (),
        low: Iterable[str] = (),
        first: Iterable[str] = (),
        missing: Values = (),
        header: int | None = None,
    ) -> None:
        threads = _whole_number("threads", threads) or None
        limits.THREADS.check(threads or 1)
        self._printed: list[str] = []
        self._notes: list[str] = []
        settings = Settings(parse_release(str(stata_version)), textbook, threads)
        policy = interpreter.Policy(strict, _texts("skip", skip))
        self._session = interpreter.Session(
            settings, Console([self._printed.append], self._notes.append), policy
        )
        context = self._context = self._session.context
        self._table: Matrix | None = None
        context.recording.record = lambda analysis: setattr(self, "_table", analysis.table)
        self._coding = Coding(context, _texts("case", case), _texts("control", control), _texts("low", low))
        context.files.read_options = _reading(read_options, _texts("missing", missing), header)
        if isinstance(data, pd.DataFrame):
            context.data = _from_frame(data, context.files.read_options)
        elif isinstance(data, str | os.PathLike):
            context.data = read_dataset(os.fsdecode(data), context.files.read_options)
        elif data is not None:
            raise StataError(f"data must be a pandas DataFrame or a path, not {type(data).__name__}")
        if seed is not None:
            self._session.execute(f"set seed {seed}")
        for line in _texts("first", first):
            self._execute(line, Coding(context, (), (), ()))
        for name in _texts("low", low):
            context.data.names_in(name)

    def run(self, lines: str) -> Result:
        """Run a Stata line, or several on lines of their own. Macros are not expanded: `$` stays as typed."""
        return self._result_of(lambda: self._execute(lines, self._coding))

    def do(self, text: str) -> Result:
        """Run the text of a do-file, with its macros and loops. The result's text echoes the commands."""
        if self._coding:
            hint = "recode the variables in the do-file, or give the lines to run()"
            raise StataError("case, control and low do not apply to a do-file", hint=hint)
        return self._result_of(lambda: self._session.run_text(_text(text)))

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

    def _execute(self, lines: str, coding: Coding, *, are_all: bool = False) -> None:
        for line in coding.applied(_text(lines).splitlines(), are_all=are_all):
            self._session.execute(line)

    def _result_of(self, action: Callable[[], None]) -> Result:
        """The first result also has what the lines of `first` printed and noted."""
        context, self._table = self._context, None
        context.console.forget_notes()
        graph, offer = context.graphs.last, context.recording.graph_offer
        omissions = self._session.omissions
        omissions.clear()
        try:
            action()
            text, notes = "".join(self._printed), (*self._notes, *(lines := summary(omissions.values())))
        finally:
            self._printed.clear()
            self._notes.clear()
        drew = context.graphs.last is not graph and not context.graphs.unknown_last
        analysed = context.recording.graph_offer is not offer
        result = Result(
            text,
            _values(context.known("r")),
            _values(context.known("e")),
            None if self._table is None else _frame(self._table),
            notes,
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
    case: Values = (),
    control: Values = (),
    low: Iterable[str] = (),
    first: Iterable[str] = (),
    missing: Values = (),
    header: int | None = None,
) -> Result:
    """Run one Stata line on a DataFrame, which is never changed, or on a file."""
    session = Session(
        data,
        stata_version=stata_version,
        seed=seed,
        textbook=textbook,
        threads=threads,
        read_options=read_options,
        case=case,
        control=control,
        low=low,
        first=first,
        missing=missing,
        header=header,
    )
    with session:
        return session._result_of(lambda: session._execute(line, session._coding, are_all=True))


def _text(lines: object) -> str:
    if not isinstance(lines, str):
        raise StataError(f"Stata lines must be a string, not {type(lines).__name__}")
    return lines


def _texts(keyword: str, given: object) -> tuple[str, ...]:
    """The words that the flag of this name would be given. True is 1, as in the data."""
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    values = list(cast(Iterable[object], given)) if several else [] if given is None else [given]
    for value in values:
        if not isinstance(value, str | Real | np.bool_):
            raise StataError(f"{keyword} takes strings or numbers, not {type(value).__name__}")
    return tuple(str(int(value) if isinstance(value, bool | np.bool_) else value) for value in values)


def _whole_number(keyword: str, value: object) -> int | None:
    if value is None:
        return None
    if not isinstance(value, Real) or not float(value).is_integer() or value < 0:
        raise StataError(f"{keyword} must be a whole number that is not negative, not {value!r}")
    return int(float(value))


def _reading(options: object, missing: tuple[str, ...], header: int | None) -> ReadOptions:
    if not isinstance(options := options or ReadOptions(), ReadOptions):
        raise StataError(f"read_options must be a rocstata.ReadOptions, not {type(options).__name__}")
    row = _whole_number("header", options.header if header is None else header)
    return replace(options, missing=(*_texts("missing", options.missing), *missing), header=row)


def _from_frame(frame: pd.DataFrame, options: ReadOptions) -> Dataset:
    if options.header is not None:
        raise StataError("header is for text files and workbooks; a DataFrame has its own column names")
    return dataset_from_frame(frame_without_codes(frame, options.missing) if options.missing else frame)


def _values(stored: Stored) -> dict[str, Any]:
    scalars = {name: float(value) for name, value in stored.scalars.items()}
    return {**scalars, **stored.macros, **{name: _frame(matrix) for name, matrix in stored.matrices.items()}}


def _frame(matrix: Matrix) -> pd.DataFrame:
    return pd.DataFrame(matrix.values, index=list(matrix.rows), columns=list(matrix.columns), copy=True)
