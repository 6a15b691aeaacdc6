"""Reading commands from a terminal. Only this module imports prompt_toolkit."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import is_searching
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.output import create_output

from rocstata.cli.dot_prompt.commands import unfinished
from rocstata.cli.dot_prompt.completion import completions
from rocstata.cli.terminal import write_note
from rocstata.render.printable import printable
from rocstata.runtime.context import Context

_PRIVATE = 0o600  # commands can hold patients' data
_MENU_HEIGHT = 6


def typed_commands(context: Context) -> Iterator[str]:
    """Each command, or whole block, until Ctrl-D. Ctrl-C gives up the one that is being typed."""
    editor: PromptSession[str] = PromptSession(
        ". ",
        multiline=True,
        prompt_continuation=lambda width, number, is_wrapped: "> ",
        history=_history(),
        completer=_Completer(context),
        complete_while_typing=False,
        reserve_space_for_menu=_MENU_HEIGHT,
        key_bindings=_keys(),
        # Left to itself, prompt_toolkit also copes with a dumb terminal.
        output=None if sys.stdout and sys.stdout.isatty() else create_output(always_prefer_tty=True),
    )
    while True:
        try:
            text = editor.prompt()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        if text.strip():
            yield text


def _keys() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter", filter=~is_searching)
    def run_or_go_on(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
        elif unfinished(buffer.text):
            buffer.cursor_position += buffer.document.get_end_of_line_position()
            buffer.newline(copy_margin=False)
        else:
            buffer.validate_and_handle()

    @keys.add("escape", "enter")
    def add_line(event: KeyPressEvent) -> None:
        event.current_buffer.newline()

    return keys


class _Completer(Completer):
    def __init__(self, context: Context) -> None:
        self._context = context

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        word, candidates = completions(document.text_before_cursor, self._context)
        for name, about in candidates.items():
            yield Completion(name, -len(word), display_meta=about)


class _History(FileHistory):
    """The file of earlier commands."""

    def store_string(self, string: str) -> None:
        """Add a command to the file. A failure, as on a full disk, must not end the session."""
        with suppress(OSError):
            super().store_string(string)


def _history() -> History:
    name = os.environ.get("ROCSTATA_HISTORY")
    if name == "":
        return InMemoryHistory()
    try:
        state = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state")
        path = Path(name).absolute() if name else state / "rocstata" / "history"
        path.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, _PRIVATE))
    except (OSError, RuntimeError) as error:
        write_note(printable(f"note: the history will not be kept: {error}"))
        return InMemoryHistory()
    return _History(path)
