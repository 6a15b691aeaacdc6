"""The ways in which a line can leave the ordinary order of lines. None is an error."""

from rocstata.unknown import Unknown

JUMPS = ("exit", "check", "continue")  # from the one that reaches furthest


class Exit(Exception):
    """Raised to end the running program or do-file."""


class Continue(Exception):
    """The jump of `continue`, which ends this turn of the loop, and with `breaks` the loop too."""

    def __init__(self, breaks: bool) -> None:
        self.breaks = breaks


class PossibleJump(Exception):
    """The jump that a line which was not run might have made: by "continue", by "exit", or by failing a "check".

    Whatever such a jump would end catches this, and is then withheld whole.
    """

    def __init__(self, kind: str, unknown: Unknown) -> None:
        self.kind, self.unknown = kind, unknown

    @property
    def rest(self) -> Unknown:
        """Why the lines that follow are withheld."""
        return Unknown("whether this line is reached", self.unknown.cause)
