"""Time-series operators: the L. of L.x, and F2., D., S12., LD. and L(1/3)."""

import re
from itertools import product
from typing import NamedTuple

from rocstata.errors import StataError
from rocstata.syntax.numlists import parse_numlist

_FACTOR = re.compile(r"([LFDSlfds])(?:([0-9]+)|\(([^()]*)\))?")
_OPERATED = re.compile(
    r"(?<!\S)(?P<operators>(?:(?:[LFDSlfds](?:[0-9]+|\([^()]*\))?)+\.)+)"
    r"(?:\((?P<list>[^()]*)\)|(?P<one>[^\s.#]+))(?!\S)"
)
_CONTINUOUS = re.compile(r"(?<![^\s(.])[cC](?:\.(?=[\w(])|(?=[LFDSlfds][0-9LFDSlfds]*\.))")
_IN_TERM = re.compile(r"(?<![^:#])((?:(?:[LFDSlfds][0-9]*)+\.)+)([^\W\d]\w*)")
_MOST_DIFFERENCES = 10
_MOST_OPERATORS = 2_500


class TimeOperator(NamedTuple):
    """A lag (a lead is a negative one) and some differences, each over its number of periods."""

    lag: int = 0
    spans: tuple[int, ...] = ()

    def name_for(self, variable: str) -> str:
        """Stata's one spelling of the operated variable: l.d.l.x is L2D.x."""
        parts = [("L" if self.lag > 0 else "F", abs(self.lag)), ("D", self.spans.count(1))]
        parts += [("S", span) for span in self.spans if span > 1]
        prefix = "".join(letter + (str(count) if count > 1 else "") for letter, count in parts if count)
        return f"{prefix}.{variable}" if prefix else variable


def operator_label(prefix: str) -> str:
    """How a table shows the operator of L.x or LD.x: as L1. or LD., and as --. where there is none."""
    return f"{prefix}1." if len(prefix) == 1 else f"{prefix or '--'}."


def parse_operators(text: str) -> list[TimeOperator]:
    """The operators that a prefix stands for: one for `L2D.`, three for `L(1/3).`."""
    choices = [
        [
            (letter.upper(), count)
            for count in (_whole_numbers(numlist) if numlist else [int(digits[:12] or 1)])
        ]
        for letter, digits, numlist in _FACTOR.findall(text)
    ]
    operators = []
    for factors in product(*choices):
        operators.append(_combined(factors, text))
        if len(operators) > _MOST_OPERATORS:
            raise _invalid(text)
    return operators


def standard_spelling(term: str) -> str:
    """A coefficient's name with its operators as e(b) spells them: l1.x is L.x."""
    return _IN_TERM.sub(lambda match: parse_operators(match[1])[0].name_for(match[2]), term)


def without_continuous_marks(varlist: str) -> str:
    """A varlist without `c.`, which changes nothing outside an interaction: `c.x cL.y` is `x L.y`."""
    return varlist if "#" in varlist else _CONTINUOUS.sub("", varlist)


def split_varlist(varlist: str) -> list[tuple[list[TimeOperator], str]]:
    """The stretches of a varlist in order, each with the operators that apply to it, if any."""
    stretches: list[tuple[list[TimeOperator], str]] = []
    position = 0
    for match in _OPERATED.finditer(varlist):
        stretches.append(([], varlist[position : match.start()]))
        stretches.append((parse_operators(match["operators"]), match["one"] or match["list"]))
        position = match.end()
    stretches.append(([], varlist[position:]))
    return [(operators, text) for operators, text in stretches if operators or text.strip()]


def _combined(factors: tuple[tuple[str, int], ...], text: str) -> TimeOperator:
    lag, spans = 0, list[int]()
    for letter, count in factors:
        if letter in "LF":
            lag += count if letter == "L" else -count
        elif count < 0:
            raise _invalid(text)
        elif count:
            spans += [count] if letter == "S" else [1] * min(count, _MOST_DIFFERENCES + 1)
    if len(spans) > _MOST_DIFFERENCES:
        raise _invalid(text)
    return TimeOperator(lag, tuple(sorted(spans)))


def _whole_numbers(numlist: str) -> list[int]:
    numbers = parse_numlist(numlist)
    if any(number != int(number) for number in numbers):
        raise StataError("invalid numlist has noninteger elements", 126)
    return [int(number) for number in numbers]


def _invalid(text: str) -> StataError:
    return StataError(f"{text.rstrip('.')}: operator invalid")
