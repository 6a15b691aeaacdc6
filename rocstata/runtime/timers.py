"""A stopwatch of the `timer` command."""

from dataclasses import dataclass, field


@dataclass
class Timer:
    """One stopwatch.

    `laps` are the seconds from each `timer on` to its `timer off`. `started` is set while it runs.
    """

    laps: list[float] = field(default_factory=list)
    started: float | None = None
