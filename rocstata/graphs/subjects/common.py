"""What the graphs of all the commands have in common."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rocstata.data.evaluate import Scope
from rocstata.graphs.description import Axis, Key, Kind, Plot, Text, Tick
from rocstata.render.wording import Wording
from rocstata.results.curves import Points
from rocstata.syntax.calls import Call

QUARTERS = tuple(Tick(quarter / 4) for quarter in range(5))


class Request(NamedTuple):
    """The line that asks for a graph, and the session in which it does."""

    call: Call
    scope: Scope
    wording: Wording
    level: float

    def has(self, option: str) -> bool:
        return option in self.call.options or any(typed.name == option for typed in self.call.graph_options)


def axis(title: str, ticks: tuple[Tick, ...] = QUARTERS, number_format: str = "%9.0g") -> Axis:
    return Axis(Text((title,)), ticks, number_format)


def curve(label: str, points: Points, kind: Kind, pen: int, *options: str, main: bool = True) -> Plot:
    return Plot(label, points.false_positive, points.true_positive, kind, pen=pen, options=options, main=main)


def reference_line(request: Request, *, falling: bool = False) -> list[Plot]:
    """The diagonal, or nothing under `norefline`."""
    if request.has("norefline"):
        return []
    ends = np.array([0.0, 1.0])
    return [Plot("Reference", ends, 1 - ends if falling else ends, pen=None, options=("rlopts",))]


def keys_for(plots: Iterable[Plot]) -> tuple[Key, ...]:
    return tuple(Key(number) for number, _ in enumerate(plots, 1))
