"""rocstata from Python: `run` for one line, and `Session` for several."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, cast

import numpy as np
import pandas as pd

from rocstata import limits
from rocstata.commands.graph.output import deferred_figure
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.missing import is_missing, missing_as_nan
from rocstata.data.readers.frame_codes import frame_without_codes
from rocstata.data.readers.frames import dataset_from_frame
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from rocstata.files import named_path
from rocstata.interpreter import session as interpreter
from rocstata.interpreter.derived_variables import Coding
from rocstata.interpreter.omissions import summary
from rocstata.render.documents.spread import flattened
from rocstata.render.documents.typeset import lettered_notes
from rocstata.report.journal import Journal
from rocstata.report.journal_session import JournalSession
from rocstata.report.kept_analysis import KeptAnalysis, tables_of
from rocstata.report.python_files import PythonFiles
from rocstata.report.run_page import notebook_html
from rocstata.results.document import ResultTable
from rocstata.results.stored import Analysis, Matrix, Stored
from rocstata.runtime.console import Console
from rocstata.runtime.settings import DEFAULT_VERSION, Settings, parse_release
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["ReadOptions", "Result", "Session", "WithheldError", "run"]

FileName = str | os.PathLike[str]
Data = pd.DataFrame | FileName
Values = str | float | Iterable[str | float]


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


class Session:
    """Data, a random generator and results that last from line to line. Every failure is a StataError.

    Each keyword is the shell's flag of that name, and one that may be repeated takes a value or a list.
    The files of `report` and `table` are written by `close`, or at the end of a `with` block that did not fail.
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
        report: FileName | None = None,
        table: FileName | None = None,
    ) -> None:
        threads = _whole_number("threads", threads) or None
        limits.THREADS.check(threads or 1)
        self._printed: list[str] = []
        self._notes: list[str] = []
        settings = Settings(parse_release(str(stata_version)), textbook, threads)
        policy = interpreter.Policy(strict, _texts("skip", skip))
        self._journal = Journal()
        console = Console([self._printed.append], self._notes.append)
        self._session = JournalSession(settings, console, policy, self._journal)
        context = self._context = self._session.context
        self._table: Matrix | None = None
        self._last_analysis: KeptAnalysis | None = None
        context.recording.record, context.recording.collects_tables = self._record, True
        source = os.fsdecode(data) if isinstance(data, str | os.PathLike) else ""
        self._files = PythonFiles(_path("report", report), _path("table", table), source, context)
        self._coding = Coding(context, _texts("case", case), _texts("control", control), _texts("low", low))
        context.files.read_options = _reading(read_options, _texts("missing", missing), header)
        self._index = data.index if isinstance(data, pd.DataFrame) else None
        self._had_index = self._index is not None
        if isinstance(data, pd.DataFrame):
            context.data = _from_frame(data, context.files.read_options)
            context.data.source_rows = np.arange(float(len(data)))
        elif isinstance(data, str | os.PathLike):
            context.data = read_dataset(os.fsdecode(data), context.files.read_options)
        elif data is not None:
            raise StataError(f"data must be a pandas DataFrame or a path, not {type(data).__name__}")
        if seed is not None:
            self._execute(f"set seed {seed}", Coding(context, (), (), ()))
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
        if any(each is not None for each in failure):
            self._session.close()
        else:
            self.close()

    def close(self) -> None:
        """Write any log that `log using` opened and nothing closed, and the files of `report` and `table`."""
        self._session.close()
        self._files.write(self._journal)

    @property
    def data(self) -> pd.DataFrame:
        """A copy of the data in memory, new variables included. Every missing number is NaN.

        Each row keeps its index label from the DataFrame, unless a line such as `collapse` made the rows anew.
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
        index = self._row_labels()
        return pd.DataFrame(
            columns, index=pd.RangeIndex(dataset.row_count) if index is None else index, copy=True
        )

    def _row_labels(self) -> "pd.Index[Any] | None":
        """The DataFrame's labels for the rows in memory; None if any row is not one of its own, or is a copy."""
        rows = self._context.data.source_rows
        if self._index is None or rows is None or is_missing(rows).any():
            return None
        positions = rows.astype(np.intp)
        return self._index.take(positions) if np.bincount(positions).max(initial=0) <= 1 else None

    def _note_new_index(self) -> None:
        has_index = self._row_labels() is not None
        if self._had_index and not has_index:
            self._context.console.note(
                "note: the rows are no longer those of the DataFrame, so `data` numbers them anew from 0"
            )
        self._had_index = has_index

    def _execute(self, lines: str, coding: Coding, *, are_all: bool = False) -> None:
        for line in coding.applied(_text(lines).splitlines(), are_all=are_all):
            self._journal.begin(line.strip())
            self._session.execute(line)

    def _record(self, analysis: Analysis) -> None:
        """Of the quiet analyses only the last is kept, so that a simulation's loop needs no more memory as it goes."""
        kept = self._last_analysis = KeptAnalysis(analysis, self._context.data)
        self._files.add(kept)
        if not self._context.console.quiet:
            self._journal.add_analysis(kept)
        if not analysis.is_descriptive:
            self._table = analysis.table

    def _result_of(self, action: Callable[[], None]) -> Result:
        """The first result also has what the lines of `first` printed and noted."""
        context, journal = self._context, self._journal
        self._table = self._last_analysis = None
        first_step = len(journal.steps)
        context.console.forget_notes()
        graph, offer = context.graphs.last, context.recording.graph_offer
        omissions = self._session.omissions
        omissions.clear()
        try:
            action()
            self._note_new_index()
            text, notes = "".join(self._printed), (*self._notes, *(lines := summary(omissions.values())))
            steps = journal.steps[first_step:]
        except StataError as error:
            if self._files.has_report:
                self._session.show_error(error)
            raise
        finally:
            if not self._files.has_report:
                journal.clear()
            self._printed.clear()
            self._notes.clear()
        drew = context.graphs.last is not graph and not context.graphs.unknown_last
        analysed = context.recording.graph_offer is not offer
        analyses = [each for step in steps for each in step.analyses] or list(
            filter(None, [self._last_analysis])
        )
        result = Result(
            text,
            _values(context.known("r")),
            _values(context.known("e")),
            None if self._table is None else _frame(self._table),
            notes,
            deferred_figure(context, usual=not drew) if drew or analysed else None,
            partial(tables_of, analyses),
            partial(notebook_html, steps, text, notes, context),
        )
        if any(omission.fails_run for omission in omissions.values()):
            self._files.has_losses = True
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
    report: FileName | None = None,
    table: FileName | None = None,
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
        report=report,
        table=table,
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


def _path(keyword: str, name: object) -> Path | None:
    if name is not None and not isinstance(name, str | os.PathLike):
        raise StataError(f"{keyword} must be the name of a file, not {type(name).__name__}")
    return None if name is None else named_path(os.fsdecode(name))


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


def _table_frame(table: ResultTable) -> pd.DataFrame:
    headings, names, rows = flattened(table)
    frame = pd.DataFrame(rows, index=names if table.label_columns else None, columns=headings)
    frame.attrs.update(title=table.title, notes=[note for _, note in lettered_notes(table)])
    return frame
