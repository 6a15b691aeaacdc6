"""Round values at which to label an axis."""

import math
from collections.abc import Sequence

from rocstata.graphs.description import Tick

_USUAL_COUNT = 5
_MOST = 101


def usual_ticks(extent: tuple[float, float]) -> tuple[Tick, ...]:
    return round_ticks(extent, _USUAL_COUNT, (5, 2, 1))


def round_ticks(
    extent: tuple[float, float], wanted: int, steps: Sequence[float] = (5, 2.5, 2, 1)
) -> tuple[Tick, ...]:
    """About as many as are wanted, from the round value nearest each end. `steps` are taken times a power of 10."""
    low, high = extent
    widest = math.ceil(math.log10(high - low))
    choices = []
    for power in range(widest, widest - 4, -1):
        for digits in steps:
            step = digits * 10.0**power
            multiples = range(math.ceil(low / step - 0.5), math.floor(high / step + 0.5) + 1)
            if 2 <= len(multiples) <= _MOST:
                choices.append([round(multiple * step, 1 - power) for multiple in multiples])
    best = min(
        choices, key=lambda values: (abs(len(values) - wanted), abs(values[0] - low) + abs(values[-1] - high))
    )
    return tuple(map(Tick, best))
