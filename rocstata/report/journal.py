"""What a run did, command by command, kept until the report is written."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from rocstata.errors import StataError
from rocstata.interpreter.omissions import Omission
from rocstata.report.kept_analysis import KeptAnalysis
from rocstata.runtime.console import Console
from rocstata.runtime.recording import GraphOffer

if TYPE_CHECKING:
    from rocstata.graphs.description import Picture


@dataclass
class JournalEntry:
    """A command or a whole block, with all that came of it.

    `omissions` holds the lines that did not run, each under the sentence that says why.
    `analyses` are those that printed, and `drawn` has each graph with the command that drew it.
    `offer` is the graph that a shell command's analysis could draw.
    """

    command: str
    number: int | None = None
    is_comment: bool = False
    output: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    analyses: list[KeptAnalysis] = field(default_factory=list)
    drawn: list[tuple[str, "Picture"]] = field(default_factory=list)
    omissions: dict[str, Omission] = field(default_factory=dict)
    offer: GraphOffer | None = None
    error: StataError | None = None

    @property
    def is_told_by_documents(self) -> bool:
        """Whether the output holds nothing that the documents lack. That of a block or a program may hold more."""
        name = self.command.split()[:1]
        are_own = [each.document is not None and each.command.split()[:1] == name for each in self.analyses]
        return bool(are_own) and all(are_own) and not self.error


class Journal:
    """A run's steps. A note between two commands goes with the next; those after the last stay in `loose_notes`."""

    def __init__(self) -> None:
        self.steps: list[JournalEntry] = []
        self.loose_notes: list[str] = []
        self._is_running = self._awaits_echo = False

    @property
    def last(self) -> JournalEntry:
        if not self.steps:
            self.steps.append(JournalEntry(""))
        return self.steps[-1]

    def listen_to(self, console: Console) -> None:
        shown = console.note_sink

        def note(text: str) -> None:
            (self.last.notes if self._is_running else self.loose_notes).append(text)
            shown(text)

        console.sinks.append(self._write)
        console.note_sink = note

    def begin(self, command: str, number: int | None = None, *, is_comment: bool = False) -> None:
        self.steps.append(JournalEntry(command, number, is_comment, notes=self.loose_notes))
        self.loose_notes = []

    def clear(self) -> None:
        self.steps, self.loose_notes = [], []

    def add_analysis(self, analysis: KeptAnalysis) -> None:
        analysis.settle()
        self.last.analyses.append(analysis)

    def add_picture(self, picture: "Picture", command: str) -> None:
        """A prefix or a block also sees the graph that its last command drew, which is kept only once."""
        if not any(each is picture for step in reversed(self.steps) for _, each in step.drawn):
            self.last.drawn.append((command, picture))

    def skip_echo(self) -> None:
        """The next text to be written is a command's echo, and no part of its output."""
        self._awaits_echo = True

    @contextmanager
    def running(self) -> Iterator[None]:
        before, self._is_running = self._is_running, True
        try:
            yield
        finally:
            self._is_running = before

    def _write(self, text: str) -> None:
        if not self._awaits_echo and (self.steps or text.strip()):
            self.last.output.append(text)
        self._awaits_echo = False
