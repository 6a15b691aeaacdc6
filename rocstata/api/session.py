"""Running Stata lines from Python: `run` for one line, and `Session` for several."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd

from rocstata import limits
from rocstata.api.keywords import (
    Data,
    FileName,
    Values,
    as_dataset,
    as_lines,
    as_path,
    as_read_options,
    as_whole_number,
    as_words,
)
from rocstata.api.output_files import PythonFiles
from rocstata.api.result import Result, WithheldError, matrix_frame, stored_values
from rocstata.commands.graph.output import deferred_figure
from rocstata.data.dataset import Aspect
from rocstata.data.missing import is_missing, missing_as_nan
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from rocstata.interpreter import session as interpreter
from rocstata.interpreter.derived_variables import Coding
from rocstata.interpreter.omissions import summary
from rocstata.report.journal import Journal
from rocstata.report.journal_session import JournalSession
from rocstata.report.kept_analysis import KeptAnalysis, tables_of
from rocstata.report.run_page import notebook_html
from rocstata.results.stored import Analysis, Matrix
from rocstata.runtime.console import Console
from rocstata.runtime.settings import DEFAULT_VERSION, Settings, parse_release
from rocstata.unknown import Unknown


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
        threads = as_whole_number("threads", threads) or None
        limits.THREADS.check(threads or 1)
        self._printed: list[str] = []
        self._notes: list[str] = []
        settings = Settings(parse_release(str(stata_version)), textbook, threads)
        policy = interpreter.Policy(strict, as_words("skip", skip))
        self._journal = Journal()
        console = Console([self._printed.append], self._notes.append)
        self._session = JournalSession(settings, console, policy, self._journal)
        context = self._context = self._session.context
        self._table: Matrix | None = None
        self._last_analysis: KeptAnalysis | None = None
        context.recording.record, context.recording.collects_tables = self._record, True
        source = os.fsdecode(data) if isinstance(data, str | os.PathLike) else ""
        self._files = PythonFiles(as_path("report", report), as_path("table", table), source, context)
        self._coding = Coding(
            context, as_words("case", case), as_words("control", control), as_words("low", low)
        )
        context.files.read_options = as_read_options(read_options, as_words("missing", missing), header)
        self._index = data.index if isinstance(data, pd.DataFrame) else None
        self._had_index = self._index is not None
        if isinstance(data, pd.DataFrame):
            context.data = as_dataset(data, context.files.read_options)
            context.data.source_rows = np.arange(float(len(data)))
        elif isinstance(data, str | os.PathLike):
            context.data = read_dataset(os.fsdecode(data), context.files.read_options)
        elif data is not None:
            raise StataError(f"data must be a pandas DataFrame or a path, not {type(data).__name__}")
        if seed is not None:
            self._execute(f"set seed {seed}", Coding(context, (), (), ()))
        for line in as_words("first", first):
            self._execute(line, Coding(context, (), (), ()))
        for name in as_words("low", low):
            context.data.names_in(context.data.without_heading(name))

    def run(self, lines: str) -> Result:
        """Run a Stata line, or several on lines of their own. Macros are not expanded: `$` stays as typed."""
        return self._result_of(lambda: self._execute(lines, self._coding))

    def do(self, text: str) -> Result:
        """Run the text of a do-file, with its macros and loops. The result's text echoes the commands."""
        if self._coding:
            hint = "recode the variables in the do-file, or give the lines to run()"
            raise StataError("case, control and low do not apply to a do-file", hint=hint)
        return self._result_of(lambda: self._session.run_text(as_lines(text)))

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
        for line in coding.applied(as_lines(lines).splitlines(), are_all=are_all):
            self._journal.begin(line.strip())
            self._session.execute(line)

    def _record(self, analysis: Analysis) -> None:
        """Keep an analysis for the line's result and for the session's files.

        Of the quiet analyses only the last is kept, so that a simulation's loop needs no more memory as it goes.
        """
        kept = self._last_analysis = KeptAnalysis(analysis, self._context.data)
        self._files.add(kept)
        if not self._context.console.quiet:
            self._journal.add_analysis(kept)
        if not analysis.is_descriptive:
            self._table = analysis.table

    def _result_of(self, action: Callable[[], None]) -> Result:
        """Run the action and gather its result. The first one also has what the lines of `first` printed and noted."""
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
        printed = [analysis for step in steps for analysis in step.analyses]
        analyses = printed or ([self._last_analysis] if self._last_analysis else [])
        result = Result(
            text,
            stored_values(context.known("r")),
            stored_values(context.known("e")),
            None if self._table is None else matrix_frame(self._table),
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
