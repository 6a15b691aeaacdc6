"""The figures in a piece of output, and how far apart two of them are."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

_NUMBER = r"-?(?:(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]+)?|\.[0-9]+)(?:e[+-][0-9]{1,3})?"
_TOKEN = re.compile(rf"(?P<number>(?<![\w.]){_NUMBER}(?!\w))|(?P<missing>(?<!\S)\.[a-z]?(?!\S))|\w+")
_IS_NUMBER = re.compile(_NUMBER)
_DIGIT = re.compile(r"[0-9]")
_LONGEST_NUMBER = 400
_LINES_REMEMBERED = 100_000

# Sixteen digits show the order in which sums were taken, which is not a difference in the result.
STORED_AGREEMENT = 1e-7
_MOST_DIGITS_IN_TABLES = 10
_STORED_FLOOR = 2e-16  # a p-value that was computed as one minus something is no finer than this


class Gap(NamedTuple):
    """How two figures differ. `size` is Stata's reldif(), and infinite for counts and for what is no number."""

    size: float
    last_digit: bool = False
    relative: float = math.inf
    in_table: bool = True


UNLIKE = Gap(math.inf)


def figures_of(lines: Iterable[str]) -> list[str]:
    """Numbers, missing values, and names with a digit in them, such as y2."""
    return [figure for line in lines for figure in _figures_in(line)]


def has_figures(lines: Iterable[str]) -> bool:
    return any(map(_figures_in, lines))


def places_to_compare(logged: list[str], ours: list[str]) -> tuple[Sequence[int], Sequence[int]]:
    """The lines of each side whose figures may differ, so that the rest of a long listing need not be read.

    Figures are paired in order. Equal lines can therefore be left out only if no figure has moved to another line.
    """
    if len(logged) == len(ours):
        places = [place for place, line in enumerate(logged) if line != ours[place]]
        if all(len(_figures_in(logged[place])) == len(_figures_in(ours[place])) for place in places):
            return places, places
    return range(len(logged)), range(len(ours))


def figures_to_compare(logged: list[str], ours: list[str]) -> tuple[list[str], list[str]]:
    theirs, own = places_to_compare(logged, ours)
    return figures_of(logged[place] for place in theirs), figures_of(ours[place] for place in own)


def with_figures(line: str, figures: Iterator[str]) -> str:
    """The line with the next of these figures in place of its own."""
    own = _figures_in(line)
    if (new := tuple(islice(figures, len(own)))) == own:
        return line
    rest = iter(new)
    return _TOKEN.sub(lambda token: next(rest) if _is_figure(token) else token[0], line)


def _is_figure(token: re.Match[str]) -> bool:
    return bool(token.lastgroup or _DIGIT.search(token[0])) and token[0] != "H0"  # only a spelling of Ho


# A long listing has the same lines on both sides, and in each rerun, so a line is read once.
@lru_cache(_LINES_REMEMBERED)
def _figures_in(line: str) -> tuple[str, ...]:
    return tuple(token[0] for token in _TOKEN.finditer(line) if _is_figure(token))


@lru_cache(_LINES_REMEMBERED)
def without_numbers(line: str) -> tuple[str, ...]:
    """The words of a line, with # for each number."""
    return tuple(_TOKEN.sub(lambda token: "#" if token["number"] else token[0], line).split())


def is_number(text: str) -> bool:
    return len(text) < _LONGEST_NUMBER and _IS_NUMBER.fullmatch(text) is not None


def laid_out_alike(logged: str, ours: str) -> bool:
    """Whether two lines have the same words and blanks, but for what a longer number has pushed aside."""
    if logged == ours:
        return True
    shift = abs(len("".join(logged.split())) - len("".join(ours.split())))
    return without_numbers(logged) == without_numbers(ours) and abs(len(logged) - len(ours)) <= shift


def gap_between(logged: str, ours: str, stored: bool = False) -> Gap | None:
    """How two figures differ, or None if they agree. `stored` ones have all their digits, however few."""
    if logged == ours:
        return None
    if not (is_number(logged) and is_number(ours)):
        return UNLIKE
    first, second = (Decimal(text.replace(",", "")) for text in (logged, ours))
    if first == second:
        return None
    if not any(mark in logged + ours for mark in ".e"):
        return UNLIKE
    distance, size = abs(first - second), max(abs(first), abs(second))
    digits = max(len(number.as_tuple().digits) for number in (first, second))
    in_table = not stored and digits <= _MOST_DIGITS_IN_TABLES
    if not in_table and (
        distance / size <= STORED_AGREEMENT or (stored and distance <= _STORED_FLOOR and size > 1e-12)
    ):
        return None
    unit = Decimal(1).scaleb(min(int(number.as_tuple().exponent) for number in (first, second)))
    last_digit = distance <= unit or (distance < 10 * unit and distance < size / 100)
    return Gap(float(distance / (abs(first) + 1)), last_digit, float(distance / size), in_table)


def gaps_between(logged: list[str], ours: list[str], stored: bool = False) -> list[Gap]:
    if len(logged) != len(ours):
        return [UNLIKE]
    return [gap for pair in zip(logged, ours, strict=True) if (gap := gap_between(*pair, stored))]
