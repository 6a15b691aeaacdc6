"""Standard output, standard error and the exit status."""

import errno
import io
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, TextIO

import click

from rocstata.cli.windows import write_in_utf8
from rocstata.errors import StataError
from rocstata.render.printable import printable
from rocstata.runtime.console import Advance, Console, Sink, no_progress

if TYPE_CHECKING:
    from rich.progress import Progress

FAILED, WRONG_CALL = 1, 2
_SECONDS_BEFORE_BAR = 1.0


class OutputError(Exception):
    """Standard output is closed or full. Not a StataError, which `capture` would swallow."""


class Interrupted(Exception):
    """Ctrl-C, carried past click, which would print a line of its own."""


class Command(click.Command):
    """A click command that warns when a flag is repeated."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        typed = list(args)  # click empties its own list
        rest = super().parse_args(ctx, args)
        if not ctx.resilient_parsing:
            self._warn_of_repeats(ctx, typed)
        return rest

    def _warn_of_repeats(self, ctx: click.Context, args: list[str]) -> None:
        """Warn of a flag that was given more than once.

        click keeps only the last value of a flag, so the words are read again with every flag repeatable.
        """
        params = self.get_params(ctx)
        single = [
            each for each in params if isinstance(each, click.Option) and not (each.is_flag or each.multiple)
        ]
        repeatable = [click.Option([*each.opts, str(each.name)], multiple=True) for each in single]
        others = [each for each in params if each not in single]
        reader = click.Command(None, params=[*repeatable, *others], add_help_option=False)
        values = reader.make_parser(ctx).parse_args(args)[0]
        for flag in single:
            given = values.get(str(flag.name))
            if isinstance(given, list) and len(set(given)) > 1:
                write_note(
                    printable(f"warning: {flag.opts[0]} takes one value; only the last, {given[-1]}, is used")
                )

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            raise Interrupted from None


def exit_status_of(action: Callable[[], object]) -> int:
    """Run a command, which may return its own status, and turn each way of failing into a message."""
    write_in_utf8()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        status = action()
    except StataError as error:
        report(error)
        return FAILED
    except click.ClickException as error:
        # The message may quote a flag's value, and an escape sequence in that could drive the terminal.
        error.show(message := io.StringIO())
        write_note(printable(message.getvalue().rstrip("\n")))
        return WRONG_CALL
    except (Interrupted, click.Abort):
        raise KeyboardInterrupt from None
    except MemoryError:
        report(StataError("op. sys. refuses to provide memory", 909))
        return FAILED
    except (OutputError, OSError) as error:
        _discard(sys.stdout)
        write_note(printable(f"rocstata: {error}"))
        return FAILED
    return status if isinstance(status, int) else 0


def report(error: StataError) -> None:
    write_note(printable(str(error)))
    if error.hint:
        write_note(printable(f"hint: {error.hint}"))


def write_output(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except (OSError, AttributeError) as error:
        cause = error.strerror if isinstance(error, OSError) else "it is closed"
        raise OutputError(f"standard output could not be written: {str(cause).lower()}") from error


def write_output_while_read(text: str) -> None:
    """As `write_output`, for a run that has files to write: if the reader leaves, as `head` does, it goes on."""
    try:
        write_output(text)
    except OutputError as error:
        # Windows reports a closed pipe as an invalid argument.
        if not isinstance(error.__cause__, OSError) or error.__cause__.errno not in (
            errno.EPIPE,
            errno.EINVAL,
        ):
            raise
        _discard(sys.stdout)


def write_note(text: str) -> None:
    try:
        sys.stderr.write(f"{text}\n")
        sys.stderr.flush()
    except (OSError, AttributeError):
        _discard(sys.stderr)


def _discard(stream: TextIO) -> None:
    """Send whatever is still written to a stream to nowhere.

    Python flushes a stream once more on exit, and would complain again about a broken one.
    """
    with suppress(OSError, AttributeError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def terminal_console(*, shows_output: bool = True, write: Sink = write_output) -> Console:
    """A console on standard output and error, with a progress bar if the latter is a terminal."""
    if not (sys.stderr and sys.stderr.isatty()):
        return Console([write] if shows_output else [], write_note, no_progress)
    bar = _ProgressBar(write)
    return Console([bar.write_output] if shows_output else [], write_note, bar.showing)


class _ProgressBar:
    """A progress bar, which appears once the work proves long. While it shows, dots wait for the end of their line."""

    def __init__(self, write: Sink) -> None:
        self._write = write
        self._progress: Progress | None = None
        self._unfinished_line = ""
        self._shares_screen = bool(sys.stdout and sys.stdout.isatty())

    def write_output(self, text: str) -> None:
        if not self._shares_screen:
            self._write(text)
            return
        lines, newline, self._unfinished_line = (self._unfinished_line + text).rpartition("\n")
        if self._progress is None:
            write_output(text)
        elif newline:
            self._progress.console.out(lines, highlight=False)

    @contextmanager
    def showing(self, total: int) -> Iterator[Advance]:
        started = time.monotonic()
        with ExitStack() as stack:

            def advance(done: int) -> None:
                if self._progress is None and time.monotonic() - started > _SECONDS_BEFORE_BAR:
                    stack.enter_context(self._bar(total, done))
                if self._progress is not None:
                    self._progress.update(self._progress.task_ids[0], completed=done)

            yield advance

    @contextmanager
    def _bar(self, total: int, done: int) -> Iterator[None]:
        from rich.console import Console as RichConsole
        from rich.progress import Progress

        if self._unfinished_line:
            write_output("\r" + " " * len(self._unfinished_line) + "\r")
        progress = Progress(console=RichConsole(stderr=True), transient=True, redirect_stdout=False)
        progress.add_task("bootstrap", total=total, completed=done)
        try:
            with progress:
                self._progress = progress
                yield
        finally:
            self._progress = None
            write_output(self._unfinished_line)
