"""A session that keeps a journal of what it runs, if a report is wanted."""

from collections.abc import Iterator
from contextlib import nullcontext
from typing import TYPE_CHECKING

from rocstata.errors import StataError
from rocstata.interpreter.omissions import Omission
from rocstata.interpreter.session import Policy, Session
from rocstata.runtime.console import Console
from rocstata.runtime.settings import Settings
from rocstata.syntax.calls import Call
from rocstata.syntax.statements import LineError, Statement
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from rocstata.report.journal import Journal


class JournalSession(Session):
    """A session that records each command, with its output, as a step of the report's journal.

    An echoed statement begins a step of the journal by itself. For `execute`, the caller begins one.
    """

    def __init__(
        self, settings: Settings, console: Console, policy: Policy, journal: "Journal | None"
    ) -> None:
        super().__init__(settings, console, policy)
        self.journal = journal
        self._file_caller: Statement | None = None  # the `do` whose file is running
        if journal:
            journal.listen_to(console)

    def execute(self, text: str) -> None:
        offer = self.context.recording.graph_offer
        with self.journal.running() if self.journal else nullcontext():
            super().execute(text)
        if self.journal and self.context.recording.graph_offer is not offer:
            self.journal.last.offer = self.context.recording.graph_offer

    def run_file(self, text: str, name: str, echo: bool, nostop: bool = False) -> None:
        before, self._file_caller = self._file_caller, self.statement
        try:
            super().run_file(text, name, echo, nostop)
        finally:
            self._file_caller = before

    def run_statement(self, statement: Statement, unreached: Unknown | None = None) -> None:
        """Run a statement. If it is echoed and stands in no block, it becomes a step of the report."""
        if self.statement is not self._file_caller or not self.transcript or self.context.console.quiet:
            super().run_statement(statement, unreached)
            return
        for count, each in enumerate([statement] if unreached else self.steps_for(statement)):
            self.context.console.show([""] * bool(count))
            self._run_step(each, unreached)

    def steps_for(self, statement: Statement) -> Iterator[Statement]:
        """The statements to run for this one. Each must have run before the next is asked for."""
        yield statement

    def run_call(self, call: Call) -> None:
        if not self.journal:
            super().run_call(call)
            return
        graphs = self.context.graphs
        before = graphs.last
        try:
            super().run_call(call)
        finally:
            if graphs.last is not before and graphs.last:
                self.journal.add_picture(graphs.last, call.text)

    def record(self, omission: Omission) -> None:
        super().record(omission)
        if self.journal:
            self.journal.last.omissions[omission_sentence(omission)] = omission

    def show_error(self, error: StataError) -> None:
        """Put the error where Stata would: among the output."""
        self.context.console.show(str(error).splitlines())
        if self.journal:
            hint = error.advice if isinstance(error, LineError) else error.hint
            self.journal.last.error = StataError(error.message, error.code, hint)

    def _run_step(self, statement: Statement, unreached: Unknown | None) -> None:
        line, journal = statement.line, self.journal
        if journal and line.typed.strip():
            number = line.number if len(self.context.frames) == 1 and not self.includes else None
            journal.begin(line.typed.strip(), number, is_comment=not line.text)
        if journal:
            journal.skip_echo()
        with journal.running() if journal else nullcontext():
            super().run_statement(statement, unreached)


def omission_sentence(omission: Omission) -> str:
    """Why a line was passed over or withheld."""
    files = f"; it did not write {', '.join(omission.files)}" if omission.files else ""
    if omission.unknown:
        return f"withheld: {omission.command}, since {Unknown(omission.unknown, omission.cause)}{files}"
    reason = (
        f"as rocstata lacks a part of it ({omission.lack})"
        if omission.lack
        else "which rocstata does not run"
    )
    return f"passed over: {omission.command}, {reason}{files}"
