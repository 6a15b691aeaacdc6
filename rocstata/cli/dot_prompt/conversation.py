"""Running commands one at a time, so that whatever becomes of one, the session goes on."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress

import click

from rocstata import __version__
from rocstata.cli.dot_prompt.commands import asks_for_help, whole_commands
from rocstata.cli.dot_prompt.interrupts import Interrupts, ignore_hangup
from rocstata.cli.flags import Flags
from rocstata.cli.help import stata_help
from rocstata.cli.one_shot import data_title, prepare_for_statements
from rocstata.cli.outputs import Outputs
from rocstata.cli.shell_session import ShellSession
from rocstata.cli.terminal import FAILED, OutputError, report, write_note, write_output
from rocstata.cli.windows import can_edit_lines
from rocstata.commands.graph.output import unexported_graphs
from rocstata.data.readers.read import locate
from rocstata.data.readers.text_encodings import as_utf8
from rocstata.errors import StataError
from rocstata.files import write_under_free_name
from rocstata.interpreter.jumps import PossibleJump
from rocstata.interpreter.lines import block_kind
from rocstata.interpreter.session import Policy
from rocstata.interpreter.snapshot import Snapshot
from rocstata.interpreter.transcript import Transcript
from rocstata.render.printable import printable
from rocstata.render.text import plural
from rocstata.runtime.console import Console
from rocstata.runtime.context import Context
from rocstata.syntax.source import SourceLine
from rocstata.syntax.statements import LineError, Statement, statements
from rocstata.unknown import Unknown, stale_values

_BREAK, _OUR_FAULT = 1, 9999


def run_prompt(data: str | None, skip: tuple[str, ...], flags: Flags) -> int:
    """Run a session at the dot prompt, and return its exit status.

    The log and the report are written however the session ends, since it cannot be run again.
    """
    at_terminal = can_edit_lines()
    outputs = Outputs(flags, [] if data is None else [locate(data)])
    session = outputs.new_session(Policy(skip=skip))
    session.tells_of_omissions = True
    conversation = Conversation(session, at_terminal)
    try:
        prepare_for_statements(session, data, flags, outputs)
    except BaseException:
        session.close()
        raise
    with ExitStack() as ending:  # its steps are taken from the last to the first, each whatever came before
        handlers = ending.enter_context(ExitStack())
        ending.callback(outputs.write, session.context, data_title("prompt", data) if data else "prompt")
        ending.callback(session.close)
        ending.callback(ignore_hangup, handlers)
        for text in _typed(session.context, data) if at_terminal else whole_commands(_piped_lines()):
            if not conversation.answer(text):
                break
        conversation.warn_of_idle_coding()
    return FAILED if (conversation.has_failed or session.has_losses) and not at_terminal else 0


def _typed(context: Context, name: str | None) -> Iterator[str]:
    from rocstata.cli.dot_prompt.editor import typed_commands

    release = context.settings.version
    write_note(
        f"rocstata {__version__}, as Stata {release}. Tab completes, help lists the commands, exit leaves."
    )
    if name is not None:
        with stale_values():
            rows, variables = context.data.row_count, context.data.variable_count
        size = f"{rows:,} {plural('observation', rows)}, {variables:,} {plural('variable', variables)}"
        write_note(printable(f"{name}: {size}"))
    write_note("")
    return typed_commands(context)


def _piped_lines() -> Iterator[str]:
    for line in sys.stdin.buffer if sys.stdin else ():
        yield as_utf8(line, "standard input", None)[0].decode()


class Conversation:
    """Runs each command that is typed at the prompt, reports its errors, and writes its graphs."""

    def __init__(self, session: ShellSession, at_terminal: bool) -> None:
        self.has_failed = False
        self._session, self._context, self._at_terminal = session, session.context, at_terminal
        self._shows_typing = at_terminal and bool(sys.stdout and sys.stdout.isatty())
        self._interrupts = Interrupts()
        self._line_count = 0

    def answer(self, text: str) -> bool:
        """Run what was typed, up to its first error. False means that the session is to end."""
        console, goes_on = self._context.console, True
        console.forget_notes()
        earlier, self._line_count = self._line_count, self._line_count + text.count("\n") + 1
        with self._interrupts.installed() if self._at_terminal else nullcontext():
            try:
                for statement in statements(f"{text}\n", "", block_kind):
                    if not (goes_on := self._run(_moved(statement, earlier))):
                        break
            except StataError as error:
                self._tell(error)
                self._write_graphs()
                console.show([""])
        return goes_on

    def warn_of_idle_coding(self) -> None:
        try:
            if self._session.coding:
                self._session.coding.check_used()
        except StataError as error:
            self._context.console.note(f"warning: {error.message}")

    def _run(self, statement: Statement) -> bool:
        session, line = self._session, statement.line
        if line.delimiter:
            raise StataError("#delimit is for do-files", hint="end a line with /// to go on with the next")
        if asks_for_help(line.text, self._context):
            self._help(" ".join(line.text.split()[1:]))
            return True
        snapshot, has_left = Snapshot(session), True
        transcript = (_UnseenTranscript if self._shows_typing else Transcript)(self._context)
        try:
            with self._interrupts.allowed(), session.in_use(), session.echoing(transcript):
                with suppress(PossibleJump):  # whether Stata would have left is no matter here
                    session.run_statement(statement)
                has_left = False
        except (StataError, OutputError):
            raise
        except KeyboardInterrupt:
            if not self._at_terminal:
                raise
            snapshot.restore()
            raise StataError("--Break--", _BREAK, "the data and results are as before this command") from None
        except Exception as fault:  # a fault of ours must not cost someone's unsaved work
            snapshot.restore()
            hint = "this is a fault in rocstata; the data and results are as before this command"
            raise StataError(f"{type(fault).__name__}: {fault}", _OUR_FAULT, hint) from fault
        self._write_graphs()
        if line.text and not has_left:
            self._context.console.show([""])
        return not has_left

    def _help(self, topic: str) -> None:
        try:
            write_output(f"{stata_help(topic)}\n")
        except click.UsageError as error:
            write_note(printable(f"{error.message}\n"))

    def _tell(self, error: StataError) -> None:
        """Report an error. On a terminal it is seen once, on standard error, though the logs have it too."""
        self.has_failed = True
        with _off_screen(self._context.console) if self._shows_typing else nullcontext():
            self._session.show_error(error)
        if isinstance(error, LineError) and not error.file and self._at_terminal:
            error = StataError(error.message, error.code, error.advice)
        report(error)

    def _write_graphs(self) -> None:
        """Write each new graph to a file, since there is no window to show it in."""
        context = self._context
        try:
            with self._interrupts.allowed(), self._session.in_use():
                for name, content in unexported_graphs(context):
                    write_note(printable(f"note: graph written to {write_under_free_name(name, content)}"))
        except (StataError, Unknown, KeyboardInterrupt) as error:
            if isinstance(error, KeyboardInterrupt) and not self._at_terminal:
                raise
            cause = error.message if isinstance(error, StataError) else str(error) or "--Break--"
            write_note(
                printable(f"warning: {cause}; the graph is in memory, and graph export FILE writes it")
            )
        finally:
            context.graphs.unexported.clear()


def _moved(statement: Statement, lines: int) -> Statement:
    """The statement with its lines numbered from the start of the session."""
    line = statement.line._replace(number=statement.line.number + lines)
    body = statement.body and tuple(_moved(inner, lines) for inner in statement.body)
    return statement._replace(line=line, body=body)


class _UnseenTranscript(Transcript):
    """A transcript that echoes only to the logs, since the terminal already shows what was typed."""

    def echo(self, line: SourceLine, number: int | None = None) -> None:
        with _off_screen(self._context.console):
            super().echo(line, number)


@contextmanager
def _off_screen(console: Console) -> Iterator[None]:
    screen = console.sinks[0]
    try:
        console.sinks[0] = lambda text: None
        yield
    finally:
        console.sinks[0] = screen
