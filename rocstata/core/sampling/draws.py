"""Normal, whole and binomial random numbers, made from the uniforms as Stata makes them.

A normal or a whole number takes as many uniforms as it happens to need, so draws are made one after another.
The normal is by the rectangle-wedge-tail method (Knuth, The Art of Computer Programming, volume 2,
section 3.4.1), with strips of width 1/8 and 64 alias cells. See docs/explanation/stata-digits.md#draws.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.distributions import normal_cdf
from rocstata.core.sampling.generators import Stream

Uniform = Callable[[], float]

_BLOCK = 1 << 15
_TAIL = 31 / 8
# The strip that takes what each cell does not keep for itself. Cell 15 keeps all.
_ALIASES = (
    *range(1, 16),
    0,
    *(2, 2, 2, 3, 3, 4, 4, 6, 6, 8, 9, 9, 10, 11, 12, 13),
    *(1, 2, 3, 4, 1, 2, 5, 3, 6, 4, 1, 2, 5, 7, 3, 6, 4, 8, 1, 2, 5, 7, 3, 9, 6, 4, 8, 10, 1, 2, 5),
    7,
)
# From this mean on, a binomial is not found by adding up its probabilities. Stata's method there is not known.
LARGE_BINOMIAL_MEAN = 10


class DrawMethod(NamedTuple):
    """A way to make one random draw from uniforms, of which it takes at least `fewest`.

    `draw` also takes a size, which matters only for a whole number: it is how many values there are to choose from.
    """

    draw: Callable[[Uniform, float], float]
    fewest: int


def _thresholds() -> list[float]:
    """The share that each cell keeps: cells 1 to 31 are rectangles, 32 to 62 the wedges above them, 63 the tail."""
    rectangles = [8 * math.sqrt(2 / math.pi) * math.exp(-((k / 8) ** 2) / 2) for k in range(32)]
    wedges = [128 * (normal_cdf((1 - k) / 8) - normal_cdf(-k / 8)) - rectangles[k] for k in range(1, 32)]
    kept = [0.0, *rectangles[1:15], 1.0, *rectangles[16:], *wedges, 128 * normal_cdf(-_TAIL)]
    for cell in range(1, 15):
        kept[cell] -= sum(1 - share for share, alias in zip(kept, _ALIASES, strict=True) if alias == cell)
    return kept


_KEPT = _thresholds()


def _normal(uniform: Uniform, size: float) -> float:
    """One standard normal draw. `size` is unused, and is there so that this can be a DrawMethod."""
    eighths = 0.125 if uniform() < 0.5 else -0.125
    cell = int(64 * uniform())
    fraction, kept = uniform(), _KEPT[cell]
    if fraction >= kept:
        return eighths * (_ALIASES[cell] - 1 + (fraction - kept) / (1 - kept))
    if cell < 32:
        return eighths * (cell - 1 + fraction / kept)
    return math.copysign(_in_wedge(uniform, cell - 31) if cell < 63 else _in_tail(uniform), eighths)


def _in_wedge(uniform: Uniform, strip: int) -> float:
    slope = 64 / strip if strip <= 8 else 1 / math.expm1((2 * strip - 1) / 128)
    while True:
        smaller, larger = sorted((uniform(), uniform()))
        x = (strip - 1 + smaller) / 8
        if larger <= smaller + slope * math.expm1(((strip / 8) ** 2 - x * x) / 2):
            return x


def _in_tail(uniform: Uniform) -> float:
    while True:
        first, second = uniform(), uniform()
        if second and first * (x := math.sqrt(_TAIL**2 - 2 * math.log(second))) < _TAIL:
            return x


def _normals(stream: Stream, count: int) -> Floats:
    """A run of normal draws. The 95% that need only three uniforms are computed together, and the rest by `_normal`."""
    kept, aliases = np.array(_KEPT), np.array(_ALIASES)
    normals, done, u = np.empty(count), 0, np.empty(0)
    while done < count:
        u = np.append(u, stream.exact_uniforms(min(3 * (count - done) - len(u), _BLOCK)))
        cells, fractions = (64 * u[1:-1]).astype(np.intp), u[2:]
        shares = kept[cells]
        aliased = fractions >= shares
        with np.errstate(all="ignore"):
            strips = np.where(
                aliased,
                aliases[cells] - 1 + (fractions - shares) / (1 - shares),
                cells - 1 + fractions / shares,
            )
        quick = np.where(u[:-2] < 0.5, 0.125, -0.125) * strips
        # From any place, draws start at every third uniform, until one of them needs more.
        slow = np.flatnonzero(~aliased & (cells >= 32))
        stops = [[*slow[slow % 3 == phase].tolist(), len(u) - (len(u) - phase) % 3] for phase in range(3)]
        place = 0
        while place + 3 <= len(u):
            stop = stops[place % 3][bisect_left(stops[place % 3], place)]
            run = quick[place:stop:3]
            normals[done : done + len(run)], done, place = run, done + len(run), stop
            if stop + 3 <= len(u):
                places = iter(range(stop, len(u)))
                normals[done] = _normal(
                    chain(map(u.item, places), iter(stream.next_uniform, None)).__next__, 1
                )
                done, place = done + 1, next(places, len(u))
        u = u[place:]
    return normals


def _whole_numbers(stream: Stream, count: int, size: float) -> Floats:
    """Many draws of `_whole_number` in a row."""
    numbers, covering = np.empty(0), 1 << (int(size) - 1).bit_length()
    while len(numbers) < count:
        tries = np.floor(stream.exact_uniforms(count - len(numbers)) * covering)
        numbers = np.append(numbers, tries[tries < size])
    return numbers


def _whole_number(uniform: Uniform, size: float) -> float:
    """One of 0 to size − 1: a draw up to the next power of two, made again while it is too large."""
    covering = 1 << (int(size) - 1).bit_length()
    while (number := int(uniform() * covering)) >= size:
        pass
    return number


UNIFORM = DrawMethod(lambda uniform, size: uniform(), 1)
NORMAL = DrawMethod(_normal, 3)
WHOLE_NUMBER = DrawMethod(_whole_number, 1)


def draws_in_turn(stream: Stream, methods: Sequence[DrawMethod], sizes: Floats) -> Floats:
    """Make a draw for each element of `sizes` (rows, methods), row after row.

    A size of 0 draws nothing and gives NaN.
    """
    wanted = sizes > 0
    draws = np.full(sizes.shape, np.nan)
    count = int(np.count_nonzero(wanted))
    if set(methods) == {UNIFORM}:
        draws[wanted] = stream.exact_uniforms(count)
    elif set(methods) == {NORMAL}:
        draws[wanted] = _normals(stream, count)
    elif set(methods) == {WHOLE_NUMBER} and count and (sizes[wanted] == sizes.max()).all():
        draws[wanted] = _whole_numbers(stream, count, sizes.max())
    else:
        draws[wanted] = _one_by_one(stream, methods, np.nonzero(wanted)[1], sizes[wanted])
    return draws


def _one_by_one(stream: Stream, methods: Sequence[DrawMethod], turns: Integers, sizes: Floats) -> list[float]:
    """Make the draws one at a time. `turns` says which of the methods makes each draw."""
    still_needed = np.cumsum(np.array([method.fewest for method in methods])[turns][::-1])[::-1]
    made: list[float] = []

    def blocks() -> Iterator[list[float]]:
        # Only uniforms that are sure to be used are taken, so the stream ends where Stata's does.
        while True:
            later = int(still_needed[len(made) + 1]) if len(made) + 1 < len(turns) else 0
            yield stream.exact_uniforms(min(1 + later, _BLOCK)).tolist()

    uniform, ways = chain.from_iterable(blocks()).__next__, [method.draw for method in methods]
    for turn, size in zip(turns.tolist(), sizes.tolist(), strict=True):
        made.append(ways[turn](uniform, size))
    return made


def binomial_quantiles(u: Floats, trials: Floats, chance: Floats) -> Floats:
    """Binomial draws from uniforms: the count at which the distribution function reaches u.

    Above a chance of 1/2, it is the failures that are counted.
    """
    u, trials, chance = np.broadcast_arrays(*np.atleast_1d(u, trials, chance))
    rarer = np.minimum(chance, 1 - chance)
    counts = np.zeros(len(u))
    if (large := trials * rarer >= LARGE_BINOMIAL_MEAN).any():
        from scipy.stats import binom

        counts[large] = binom.ppf(u[large], trials[large], rarer[large])
    mass = np.exp(trials * np.log1p(-rarer))
    rows = np.flatnonzero(~large & (u > mass))
    left, mass, count = u[rows] - mass[rows], mass[rows], 0
    while len(rows):
        mass = mass * (trials[rows] - count) / (count + 1) * rarer[rows] / (1 - rarer[rows])
        counts[rows] = count = count + 1
        goes_on = (left > mass) & (count < trials[rows]) & (mass > 0)
        rows, left, mass = rows[goes_on], (left - mass)[goes_on], mass[goes_on]
    return np.where(np.isnan(u), np.nan, np.where(chance > 0.5, trials - counts, counts))
