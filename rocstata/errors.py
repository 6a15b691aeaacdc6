"""The errors that rocstata raises."""

# The return codes of a line that is wrongly written, whatever the data.
BAD_SYNTAX = {100, 101, 102, 103, 120, 130, 131, 132, 133, 190, 191, 197, 198, 199}


class StataError(Exception):
    """A failure with Stata's message and return code, and perhaps a hint of our own."""

    def __init__(self, message: str, code: int = 198, hint: str | None = None) -> None:
        super().__init__(message, code, hint)
        self.message = message
        self.code = code
        self.hint = hint

    def __str__(self) -> str:
        """The error as Stata prints it."""
        return f"{self.message}\nr({self.code});" if self.message else f"r({self.code});"


class Unsupported(StataError):
    """A command, option or function that Stata has and we lack. A do-file passes over the line."""


class Shortcoming(StataError):
    """A failure that Stata need not share, such as a limit of our own.

    It stops a do-file as any error does. But where Stata's errors are ignored, as under `capture`, the line is
    passed over, since Stata may have run it.
    """
