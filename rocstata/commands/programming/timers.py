"""`timer`: stopwatches, numbered from 1 to 100."""

import time

from rocstata.errors import StataError
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.runtime.timers import Timer
from rocstata.syntax.arguments import parse_integer
from rocstata.syntax.calls import Call, read_body

_NUMBERS = range(1, 101)


def start_timer(call: Call, context: Context) -> None:
    timer = context.named.timers.setdefault(_number(call), Timer())
    if timer.started is None:
        timer.started = time.perf_counter()


def stop_timer(call: Call, context: Context) -> None:
    timer = context.named.timers.get(_number(call))
    if timer and timer.started is not None:
        timer.laps.append(time.perf_counter() - timer.started)
        timer.started = None


def clear_timers(call: Call, context: Context) -> None:
    for number in _chosen(call):
        context.named.timers.pop(number, None)


def list_timers(call: Call, context: Context) -> None:
    """Each timer's seconds, how often it ran, and their mean. Stata counts in milliseconds."""
    context.marks.meet("c(current_time)")  # `verify` marks the clock, since no run repeats a log's times
    timers, scalars, lines = context.named.timers, dict[str, float](), []
    for number in _chosen(call):
        if laps := number in timers and timers[number].laps:
            seconds = round(sum(laps), 3)
            scalars |= {f"t{number}": seconds, f"nt{number}": float(len(laps))}
            lines.append(f"{number:4}: {seconds:9.2f} / {len(laps):8} = {seconds / len(laps):12.4f}")
    context.r = Stored(scalars)
    context.console.show(lines)


def _chosen(call: Call) -> list[int]:
    return [_number(call)] if call.body else list(_NUMBERS)


def _number(call: Call) -> int:
    if (number := read_body(call, parse_integer)) not in _NUMBERS:
        raise StataError("invalid syntax", hint="timers are numbered from 1 to 100")
    return number
