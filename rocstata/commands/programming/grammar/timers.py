"""The syntax of timer."""

from rocstata.syntax.grammar import Conduct, Grammar


def _timer(word: str, function: str, summary: str, number: str, writes: str = "") -> Grammar:
    conduct = Conduct(writes, reports=False, any_order=True)
    return Grammar(
        f"timer {word}",
        f"programming.timers:{function}",
        summary,
        (f"timer {word} {number}",),
        conduct=conduct,
    )


GRAMMARS = (
    _timer("on", "start_timer", "Start a stopwatch.", "#"),
    _timer("off", "stop_timer", "Stop a stopwatch.", "#"),
    _timer(
        "list",
        "list_timers",
        "Show the seconds on each stopwatch, and leave them in r(t#).",
        "[#]",
        writes="r",
    ),
    _timer("clear", "clear_timers", "Set stopwatches back to zero.", "[#]"),
)
