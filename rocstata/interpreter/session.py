"""A session: it runs lines, and decides what becomes of a line that cannot be run."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np

from rocstata import limits
from rocstata.commands.registry import function_at, runner_of
from rocstata.errors import Shortcoming, StataError, Unsupported
from rocstata.interpreter.ado_files import AdoFiles, is_our_syntax_error
from rocstata.interpreter.dispatch import call_of
from rocstata.interpreter.jumps import JUMPS, Exit, PossibleJump
from rocstata.interpreter.lines import (
    block_kind,
    command_name,
    steers_interpreter,
)
from rocstata.interpreter.losses import leave_out
from rocstata.interpreter.macros import expand_macros
from rocstata.interpreter.marks import past_empty_rows
from rocstata.interpreter.omissions import Omission, Reason
from rocstata.interpreter.policy import LineRefusal, Policy, Refusal, SkipList, SkipRequested, refusal_of
from rocstata.interpreter.roc_count import RocCount
from rocstata.interpreter.transcript import Transcript
from rocstata.runtime.console import Console
from rocstata.runtime.context import Context
from rocstata.runtime.settings import Settings
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import strip_comments
from rocstata.syntax.short_names import shortening_among
from rocstata.syntax.statements import LineError, Statement, statements
from rocstata.syntax.varlists import allowing_abbreviations
from rocstata.unknown import Cause, Place, Unknown, trial

__all__ = ["Policy", "Session"]


class Session:
    """Runs lines and do-files on one Context, and keeps the record of the lines that were not run."""

    def __init__(self, settings: Settings, console: Console, policy: Policy = Policy()) -> None:  # noqa: B008
        self.context = Context(settings, console, self)
        self.policy = policy
        self.skipped = SkipList(policy.skip)
        self.omissions: dict[tuple[Place | None, str], Omission] = {}
        self.omission_count = 0  # which also counts a line again in each turn of a loop
        self.last_cause = Cause("")
        self.roc_count = RocCount()
        self.ado_files = AdoFiles()
        self.lacks_in_add_on: list[str] | None = None  # while an add-on runs, what it has used that we lack
        self.statement: Statement | None = None  # the line that is running, with its block
        self.transcript: Transcript | None = None  # unless lines are not being echoed
        self.captures = self.loops = self.includes = 0  # how many of these the running line is in
        self._prefix_depth = 0
        self._ignores_errors = False  # as in a do-file that runs with nostop

    def execute(self, text: str) -> None:
        """Run one line, with no macro expansion. Unless it is under `capture`, it must run or raise StataError."""
        limits.MACRO_LENGTH.check(len(text))
        with self.in_use():
            try:
                self.run_line(strip_comments(text))
            except PossibleJump as jump:
                raise refusal_of(jump.unknown) from None

    def run_text(self, text: str, *, name: str = "", echo: bool = True) -> None:
        """Run do-file text, up to its end or `exit`. An error is raised, not printed; its hint names the line.

        Macros last from one call to the next. `#delimit ;` does not.
        """
        with self.in_use():
            self.run_file(text, name, echo)

    @property
    def has_losses(self) -> bool:
        """Whether a line that was not run cost a result or a file."""
        return any(omission.fails_run for omission in self.omissions.values())

    def close(self) -> None:
        """End the outermost do-file, and write the logs that are still open."""
        from rocstata.commands.files.logs import write_open_logs

        with self.context.workspace.in_use():
            try:
                self.context.clean_up_frame()
                write_open_logs(self.context)
                if self.context.files.postings:
                    from rocstata.commands.programming.posted_rows import close_postings

                    close_postings(self.context)
            finally:
                self.context.temporaries.close()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Put the session's folder and settings in force while lines run. An `exit` ends here."""
        # An undefined result is Stata's missing value, not a reason for NumPy to warn.
        abbreviations = allowing_abbreviations(self.context.settings.varabbrev)
        short_names = shortening_among(lambda: self.context.data.names)
        with (
            self.context.workspace.in_use(),
            abbreviations,
            short_names,
            np.errstate(all="ignore"),
            self.context.files.noting_stops(),
            suppress(Exit),
        ):
            yield

    # The rest serves the runners of blocks and prefixes, and commands that run other commands.

    def run_file(self, text: str, name: str, echo: bool, nostop: bool = False) -> None:
        """Run each statement of a file in the present frame. After a possible `exit`, the rest is withheld."""
        before = self._ignores_errors, self.context.gives_advice
        self._ignores_errors, self.context.gives_advice = self._ignores_errors or nostop, False
        try:
            self._run_statements(text, name, echo, nostop)
        finally:
            self._ignores_errors, self.context.gives_advice = before

    def _run_statements(self, text: str, name: str, echo: bool, nostop: bool) -> None:
        unreached: Unknown | None = None
        with self.echoing(Transcript(self.context) if echo else None):
            for statement in statements(text, name, block_kind):
                try:
                    self.run_statement(statement, unreached)
                except PossibleJump as jump:
                    if jump.kind != "exit":
                        raise
                    unreached = unreached or jump.rest
                except StataError as error:
                    if not nostop or isinstance(error, Refusal):
                        raise
                    self.context.console.show(str(error).splitlines())
                if echo and statement.line.text:
                    self.context.console.show([""])

    def run_statement(self, statement: Statement, unreached: Unknown | None = None) -> None:
        line = statement.line
        if self.transcript:
            self.transcript.echo(line)
        if line.unclosed:
            self.context.console.note(f"note: a /* comment from line {line.number} on is never closed")
        if not line.text:
            return
        outer = self.statement, self._prefix_depth
        self.statement, self._prefix_depth = statement, 0
        try:
            if statement.has_braces and statement.closing is None:
                raise StataError("unexpected end of file", 612, "this block has no closing brace")
            self._attempt(line.text, has_macros=True, unreached=unreached)
        except LineError:
            raise
        except StataError as error:
            raise (LineRefusal if isinstance(error, Refusal) else LineError)(error, statement.place) from None
        finally:
            self.statement, self._prefix_depth = outer

    def run_block(self, statement: Statement) -> None:
        lines = iter(statement.body or ())
        try:
            with self.context.frame.keeping_else():
                for inner in lines:
                    self.run_statement(inner)
        except PossibleJump as jump:
            # A loop, a program or a `capture` is about to be withheld whole; a do-file only from here on.
            if jump.kind == "exit" and not self.loops and not self.context.frame.program:
                for inner in lines:
                    with suppress(PossibleJump):
                        self.run_statement(inner, jump.rest)
            raise
        if self.transcript and statement.closing:
            self.transcript.echo(statement.closing)

    def run_line(self, text: str) -> None:
        self._prefix_depth += 1
        try:
            limits.BLOCK_DEPTH.check(self._prefix_depth)
            self._attempt(text, has_macros=False)
        finally:
            self._prefix_depth -= 1

    def parse(self, text: str) -> Call:
        if self.skipped and command_name(text) in self.skipped:
            raise SkipRequested(f"command {command_name(text)} is skipped", 199)
        return call_of(text, self.context, self.ado_files)

    def run_call(self, call: Call) -> None:
        grammar, context, statement = call.grammar, self.context, self.statement
        if not grammar.block and statement and statement.has_braces and call.text.endswith("{"):
            raise StataError("invalid '{'", hint="this command does not open a block")
        if steers_interpreter(grammar.runner):
            function_at(f"rocstata.interpreter.{grammar.runner}")(call, self)
            return
        place = statement.place if statement else None
        with self.roc_count.running(call, place, context.console.quiet), past_empty_rows(call, context):
            runner_of(grammar)(call, context)

    def failure_of(self, call: Call) -> StataError | None:
        """Run the call, and return the error that Stata would give. An `assert` that is not run makes that unknown."""
        self.captures += 1
        try:
            self.run_call(call)
        except StataError as error:
            if isinstance(error, Refusal) or self.cannot_run(error):
                raise
            return error
        except PossibleJump as jump:
            raise jump.unknown from None
        finally:
            self.captures -= 1
        return None

    @contextmanager
    def echoing(self, transcript: Transcript | None) -> Iterator[None]:
        before, self.transcript = self.transcript, transcript
        try:
            yield
        finally:
            self.transcript = before

    def _attempt(self, text: str, has_macros: bool, unreached: Unknown | None = None) -> None:
        """Run a line; if that cannot be done, mark what it could have written and go on."""
        if self.policy.tries:
            self._try(text, has_macros, unreached)
            return
        try:
            if unreached:
                raise unreached
            self._run(text, has_macros)
        except Unknown as unknown:
            if not self.may_go_on():
                raise refusal_of(unknown) from None
            self.omit(text, has_macros, unknown)
        except StataError as error:
            if not self.cannot_run(error):
                raise
            if not isinstance(error, SkipRequested) and (self.policy.strict or not self.may_go_on()):
                raise Refusal(error.message, 199 if self.policy.strict else error.code, error.hint) from None
            self.omit(text, has_macros, error)

    def cannot_run(self, error: StataError) -> bool:
        """Whether the error is our own shortcoming, so that Stata may have run the line."""
        is_hidden = self.captures > 0 or self._ignores_errors or self.lacks_in_add_on is not None
        return isinstance(error, Unsupported) or (is_hidden and isinstance(error, Shortcoming))

    def _run(self, text: str, has_macros: bool) -> None:
        try:
            text = expand_macros(text, self.context).strip() if has_macros else text
            if text and not text.startswith("*"):
                self.run_call(self.parse(text))
        except StataError as error:
            if self.lacks_in_add_on is not None and is_our_syntax_error(error, text):
                raise Unsupported(error.message, error.code, error.hint) from None
            raise
        except MemoryError:
            raise Shortcoming("op. sys. refuses to provide memory", 909) from None
        except RecursionError:
            raise StataError("too many levels of nested blocks, programs or do-files", 1000) from None

    def _try(self, text: str, has_macros: bool, unreached: Unknown | None) -> None:
        """Run the line even on stale values. If it met any, it counts as withheld however it ended."""
        met = [unreached] if unreached else []
        failure: Reason = None
        token = trial.set(met)
        try:
            self._run(text, has_macros)
        except (StataError, Unknown) as error:
            if not met and isinstance(error, StataError) and not self.cannot_run(error):
                raise
            failure = error.with_traceback(None)  # it is kept, and its frames hold the data
        except Exception:  # stale values need not fit together, so any failure may come of them
            if not met:
                raise
        finally:
            trial.reset(token)
        if met or failure:
            self.omit(text, has_macros, met[0] if met else failure, failure)

    def may_go_on(self) -> bool:
        """Whether a line may be left out: in a do-file or under `capture`, but not when it is given alone."""
        return self.statement is not None or self.captures > 0

    def omit(self, text: str, has_macros: bool, reason: Reason = None, failure: Reason = None) -> None:
        """Withhold the running line if `reason` is what it read, and else pass over it."""
        statement, unknown = self.statement, reason if isinstance(reason, Unknown) else None
        omission, jumps = leave_out(
            text, has_macros, statement, reason, self.context, self.skipped, self.ado_files
        )
        self.record(omission._replace(failure=failure))
        if self.lacks_in_add_on is not None and not unknown and not omission.is_idle:
            self.lacks_in_add_on.append(omission.lack or omission.command)
        if statement and self.transcript:
            self.transcript.echo_rest(statement)
        possible = {"exit": True, "check": self.captures > 0, "continue": self.loops > 0}
        for kind in JUMPS:
            if kind in jumps and possible[kind]:
                raise PossibleJump(kind, unknown or Unknown("whether it fails", omission.cause))

    def record(self, omission: Omission) -> None:
        self.omission_count += 1
        self.last_cause = omission.cause
        self.roc_count.lost += omission.roc_results
        key = omission.place, omission.command
        self.omissions[key] = self.omissions.get(key, omission).with_losses_of(omission)
