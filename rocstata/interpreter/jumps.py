"""The ways in which a line can leave the ordinary order of lines. None is an error."""

from rocstata.unknown import Unknown

JUMPS = ("exit", "check", "continue")  # from the one that reaches furthest


class Exit(Exception):
    """Raised to end the running program or do-file."""


class Continue(Exception):
    """Raised to end this turn of a loop and, with `breaks`, the loop too."""

    def __init__(self, breaks: bool) -> None:
        self.breaks = breaks


class PossibleJump(Exception):
    """Raised for a line that was not run and might have jumped: by "continue", by "exit", or by failing a "check".

    Whatever such a jump would end catches this, and is then withheld whole.
    """

    def __init__(self, kind: str, unknown: Unknown) -> None:
        self.kind, self.unknown = kind, unknown

    @property
    def rest(self) -> Unknown:
        """Why the lines that follow are withheld."""
        return Unknown("whether this line is reached", self.unknown.cause)
