"""The console, through which a command prints Stata's output, our own notes, and its progress."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from rocstata.render.printable import printable

Sink = Callable[[str], object]
Advance = Callable[[int], None]
ProgressDisplay = Callable[[int], AbstractContextManager[Advance]]

_MOST_NOTES_OF_A_KIND = 10


def no_progress(total: int) -> AbstractContextManager[Advance]:
    return nullcontext(lambda done: None)


class Console:
    """A session's output. Stata's text goes to every sink (the screen, open logs), and our notes to the note sink."""

    def __init__(
        self, sinks: Iterable[Sink], note_sink: Sink, progress: ProgressDisplay = no_progress
    ) -> None:
        self.sinks = list(sinks)
        self.note_sink = note_sink
        self.progress = progress
        self.quiet = False
        self.column = 0  # how many characters the last line has, if it was left open
        self._held: list[str] | None = None
        self._noted: set[str] = set()
        self._kinds: Counter[str] = Counter()

    def write(self, text: str) -> None:
        if text and not self.quiet:
            text = printable(text)
            _, newline, last_line = text.rpartition("\n")
            self.column = len(last_line) + (0 if newline else self.column)
            for sink in self.sinks if self._held is None else [self._held.append]:
                sink(text)

    def show(self, lines: Iterable[str]) -> None:
        if not self.quiet:
            self.write("".join(f"{line}\n" for line in lines))

    def note(self, text: str, kind: str = "") -> None:
        """Print a note of our own, one that Stata would not print. The same text is printed only once.

        A note that holds figures names its `kind`, so that a simulation's loop does not print thousands.
        """
        if text in self._noted or self._kinds[kind] > _MOST_NOTES_OF_A_KIND:
            return
        self._noted.add(text)
        self._kinds[kind] += bool(kind)
        if self._kinds[kind] > _MOST_NOTES_OF_A_KIND:
            text = f"note: further notes on {kind} are not shown"
        self.note_sink(printable(text))

    def forget_notes(self) -> None:
        self._noted.clear()
        self._kinds.clear()

    @contextmanager
    def held_in(self, texts: list[str]) -> Iterator[None]:
        """Hold back the output in `texts` while the block runs, and then write whatever the list holds."""
        before, self._held = self._held, texts
        try:
            yield
        finally:
            self._held = before
            with self.silenced(False):
                self.write("".join(texts))

    @contextmanager
    def silenced(self, quiet: bool = True) -> Iterator[None]:
        before, self.quiet = self.quiet, quiet
        try:
            yield
        finally:
            self.quiet = before
