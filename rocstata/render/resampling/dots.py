"""Stata's dots: one for each bootstrap replicate, and an x for one that failed."""

from collections.abc import Iterable

from rocstata.render.wording import Style

_RULER = "----+--- 1 ---+--- 2 ---+--- 3 ---+--- 4 ---+--- 5 "
_DOTS_IN_A_ROW = 50
BOOTSTRAP_HEADING, JACKKNIFE_HEADING = "Bootstrap replications ({})", "Jackknife replications ({})"


class Dots:
    """Gives the text piece by piece, as the replicates come in. Only one replicate in `every` gets a mark.

    In the `heading`, {} stands for the number of replications.
    """

    def __init__(
        self, replications: int, style: Style, heading: str = BOOTSTRAP_HEADING, every: int = 1
    ) -> None:
        self._heading = heading
        self._every = every
        self._replications = replications
        self._inline = style.wording.inline_dots
        self._linesize = style.linesize
        self._done = 0
        self._column = 0

    def opening(self) -> str:
        if self._inline:
            return self._wrapped(self._heading.format(f"{self._replications:,}") + ": ")
        return f"{self._heading.format(self._replications)}\n{_RULER}\n"

    def marks(self, succeeded: Iterable[bool]) -> str:
        marks = []
        for success in succeeded:
            self._done += 1
            if self._done % self._every:
                continue
            counted = self._inline and self._done % (10 * self._every) == 0
            marks.append("x" if not success else f"{self._done:,}" if counted else ".")
            if not self._inline and self._done % (_DOTS_IN_A_ROW * self._every) == 0:
                marks.append(f" {self._done:5}\n")
        return self._wrapped("".join(marks)) if self._inline else "".join(marks)

    def closing(self) -> str:
        if self._inline:
            return self._wrapped(" done") + "\n"
        return "\n" if self._done // self._every % _DOTS_IN_A_ROW else ""

    def _wrapped(self, text: str) -> str:
        room = self._linesize - self._column
        rest = range(room, len(text), self._linesize - 2)
        lines = [text[:room], *(f"> {text[start : start + self._linesize - 2]}" for start in rest)]
        self._column = len(lines[-1]) if rest else self._column + len(text)
        return "\n".join(lines)
