"""The session behind the shell's commands. It keeps a journal for --report, and applies --case and --low."""

import re
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from typing import TYPE_CHECKING

from rocstata.errors import StataError
from rocstata.interpreter.lines import innermost_grammar
from rocstata.interpreter.omissions import Omission
from rocstata.interpreter.policy import Refusal
from rocstata.interpreter.session import Policy, Session
from rocstata.runtime.console import Console
from rocstata.runtime.settings import Settings
from rocstata.syntax.calls import Call
from rocstata.syntax.statements import LineError, Statement
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from rocstata.cli.report.journal import Journal
    from rocstata.interpreter.derived_variables import Coding

# What a do-file would take for the start of a macro; `" opens a string.
_MACRO_START = re.compile(r'\$(?=[^\W\d]|\{)|`(?!")')


def without_macros(line: str) -> str:
    """The line as a do-file or a log must have it, if nothing in it is to be expanded."""
    return _MACRO_START.sub(r"\\\g<0>", line)


class ShellSession(Session):
    """`coding` is for the lines of a do-file or the prompt; a shell command's own come already recoded."""

    def __init__(
        self, settings: Settings, console: Console, policy: Policy, journal: "Journal | None"
    ) -> None:
        super().__init__(settings, console, policy)
        self.journal = journal
        self.coding: Coding | None = None
        self.tells_of_omissions = False  # at once, rather than in a summary at the end
        self._file_caller: Statement | None = None  # the `do` whose file is running
        self._recoded: Statement | None = None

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
        """A statement that is echoed, and stands in no block, is a step of the report and can be recoded."""
        if self.statement is not self._file_caller or not self.transcript or self.context.console.quiet:
            super().run_statement(statement, unreached)
            return
        for count, each in enumerate([statement] if unreached else self._with_coding(statement)):
            self.context.console.show([""] * bool(count))
            self._run_step(each, unreached)

    def run_call(self, call: Call) -> None:
        if self.coding and call.grammar.in_shell.takes_status and self.statement is not self._recoded:
            self._refuse_if_uncoded(call, self.coding)
        if not self.journal:
            super().run_call(call)
            return
        graphs = self.context.graphs
        before = graphs.last
        try:
            super().run_call(call)
        finally:
            # A prefix or a block also sees the graph that its last command drew.
            if graphs.last is not before and graphs.last and not self._is_journaled(graphs.last):
                self.journal.last.pictures.append(graphs.last)

    def record(self, omission: Omission) -> None:
        super().record(omission)
        if self.journal or self.tells_of_omissions:
            sentence = _sentence(omission)
            if self.journal:
                self.journal.last.omissions[sentence] = omission
            if self.tells_of_omissions:
                self.context.console.note(sentence)

    def show_error(self, error: StataError) -> None:
        """Put the error where Stata would: among the output."""
        self.context.console.show(str(error).splitlines())
        if self.journal:
            hint = error.advice if isinstance(error, LineError) else error.hint
            self.journal.last.error = StataError(error.message, error.code, hint)

    def _is_journaled(self, picture: object) -> bool:
        steps = reversed(self.journal.steps if self.journal else [])
        return any(each is picture for step in steps for each in step.pictures)

    def _run_step(self, statement: Statement, unreached: Unknown | None) -> None:
        line, journal = statement.line, self.journal
        if journal and line.typed.strip():
            number = line.number if len(self.context.frames) == 1 and not self.includes else None
            journal.begin(line.typed.strip(), number, is_comment=not line.text)
        if journal:
            journal.skip_echo()
        with journal.running() if journal else nullcontext():
            super().run_statement(statement, unreached)

    def _with_coding(self, statement: Statement) -> Iterator[Statement]:
        """The statements to run in place of this one. Each must have run before the next is asked for.

        If recoding fails, the line runs as it is. It then fails in the same way, but where `capture` can see it.
        """
        line = statement.line
        grammar = innermost_grammar(line.text) if self.coding and statement.body is None else None
        if not (self.coding and grammar and grammar.in_shell.takes_status):
            yield statement
            return
        with suppress(StataError, Unknown):
            expanded = self._expand_macros(line.text, self.context).strip()
            line = line._replace(text=without_macros(expanded))
            for each in self.coding.applied([expanded], are_all=False):
                text = without_macros(each)
                new = line if each == expanded else line._replace(typed=text, text=text)
                self._recoded = statement._replace(line=new)
                yield self._recoded
            return
        yield statement._replace(line=line)

    def _refuse_if_uncoded(self, call: Call, coding: "Coding") -> None:
        """The log could not show the new lines here, and without them the result would not be the one asked for."""
        if next(coding.applied([call.text], are_all=False)) != call.text:
            raise Refusal(
                "--case and --low do not reach into a block, a program or a file that is not echoed",
                hint="once an analysis outside it has made case_NAME and neg_NAME, use those names inside",
            )


def _sentence(omission: Omission) -> str:
    files = f"; it did not write {', '.join(omission.files)}" if omission.files else ""
    if omission.unknown:
        return f"withheld: {omission.command}, since {Unknown(omission.unknown, omission.cause)}{files}"
    reason = (
        f"as rocstata lacks a part of it ({omission.lack})"
        if omission.lack
        else "which rocstata does not run"
    )
    return f"passed over: {omission.command}, {reason}{files}"
