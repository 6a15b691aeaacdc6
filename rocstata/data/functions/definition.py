"""What a function is made of, and the ways to build one from a formula or from a rule for one row."""

import re
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Mask
from rocstata.data.missing import MISSING, MISSING_VALUES, is_missing
from rocstata.errors import StataError
from rocstata.syntax.numlists import NUMBER

if TYPE_CHECKING:
    from rocstata.core.sampling.draws import DrawMethod

Value: TypeAlias = float | str
Formula: TypeAlias = Callable[..., Any]

_MOST_ARGUMENTS = 255


class Role(Enum):
    """What a step of an evaluation does besides turning its operands into a value."""

    PURE = auto()
    MATCH = auto()  # remembers what a regular expression matched
    CAPTURE = auto()  # reads what was remembered
    DRAW = auto()  # takes random numbers
    SUM = auto()  # carries a total from row to row
    TARGET = auto()  # reads another row of the variable that is being replaced


class Rule(NamedTuple):
    """How to compute a function: from `one` value of each argument, and from arrays for `many` rows.

    Both give the same bits. Some of the arrays may have a single element, which serves for every row.
    """

    one: Callable[..., Any]
    many: Callable[..., AnyArray]


class Chance(NamedTuple):
    """How a random function draws. `size` is a formula of its arguments, and is 0 where they allow no draw."""

    method: "DrawMethod"
    size: Formula


class Function:
    """A function as the reference lists it, with its rule.

    usage: as in "substr(s, start, length)"; brackets mark optional arguments, and "..." any number more.
    kinds: a letter for each argument, the last serving for all later ones; then ">" and the result's letter.
        n is a number, s a string, m a matrix, x either of the first two, and ? the same as every other ?.
    takes_scope: the session comes before the arguments. A random function gets its draw there too.
    """

    def __init__(
        self,
        usage: str,
        summary: str,
        rule: Rule,
        kinds: str = "n>n",
        *,
        also: str = "",
        role: Role = Role.PURE,
        takes_scope: bool = False,
        chance: Chance | None = None,
    ) -> None:
        self.usage, self.summary, self.rule = usage, summary, rule
        self.name, _, self._arguments = usage.partition("(")
        self.takes, self.gives = kinds.split(">")
        self.synonyms = tuple(also.split())
        self.role = Role.DRAW if chance else role
        self.takes_scope, self.chance = takes_scope, chance

    @cached_property
    def argument_counts(self) -> set[int]:
        """How many arguments it can take: those outside all brackets, then one depth of brackets after another."""
        depth, depths = 0, list[int]()
        for part in re.findall(r"[][]|\w+", self._arguments):
            depth += {"[": 1, "]": -1}.get(part, 0)
            depths += [] if part in "[]" else [depth]
        if "..." in self._arguments:
            return set(range(len(depths), _MOST_ARGUMENTS + 1))
        return {sum(each <= deepest for each in depths) for deepest in {0, *depths}}


def is_text(values: AnyArray) -> bool:
    return values.dtype == object


def type_mismatch() -> StataError:
    return StataError(
        "type mismatch", 109, "a string and a number cannot be mixed; strings go in double quotes"
    )


def absent(values: AnyArray) -> Mask:
    """Which elements are missing, be they numbers or strings."""
    return np.asarray(values == "", dtype=bool) if is_text(values) else is_missing(values)


def number_in(text: str) -> float | None:
    """The number or missing value that the text spells, if it spells one."""
    text = text.strip()
    if NUMBER.fullmatch(text):
        return float(text) if abs(float(text)) < MISSING else MISSING
    return MISSING_VALUES.get(text)


def defined(number: float) -> float:
    """The number, or `.` in place of NaN or an overflow."""
    return number if -MISSING < number < MISSING else MISSING


def numeric(formula: Formula, *, keeps_missing: bool = False) -> Rule:
    """The rule for a NumPy formula: a missing argument or an undefined result gives `.`.

    With `keeps_missing`, a missing first argument such as `.a` is returned as it is.
    """

    def one(*arguments: float) -> float:
        if max(arguments) >= MISSING:
            return arguments[0] if keeps_missing and arguments[0] >= MISSING else MISSING
        result = float(formula(*map(np.float64, arguments)))
        return result if -MISSING < result < MISSING else MISSING

    def many(*arguments: Floats) -> Floats:
        gaps = [is_missing(argument) for argument in arguments]
        usable = [
            np.where(gap, np.nan, each) if gap.any() else each
            for gap, each in zip(gaps, arguments, strict=True)
        ]
        result = np.asarray(formula(*usable), dtype=np.float64)
        known = np.abs(result) < MISSING
        for gap in gaps:
            known = known & ~gap if gap.any() else known
        result = result if known.all() else np.where(known, result, MISSING)
        return np.where(gaps[0], arguments[0], result) if keeps_missing else result

    return Rule(one, many)


def only_if(condition: Any, value: Any) -> Any:
    """For a formula: the value where its arguments are in their domain, and undefined elsewhere."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, value, np.nan)
    return value if condition else np.nan


def is_whole(number: Any) -> Any:
    return number == np.floor(number)


def row_wise(one: Callable[..., Any], result: type = object) -> Rule:
    """The rule for a function of single values. `result` is `float` if it gives numbers, which may be ints."""

    def many(*arguments: Any) -> AnyArray:
        count = np.broadcast_shapes(*(each.shape for each in arguments if isinstance(each, np.ndarray)))[0]
        columns = [
            np.broadcast_to(each, count).tolist() if isinstance(each, np.ndarray) else [each] * count
            for each in arguments
        ]
        return np.fromiter(map(one, *columns), dtype=result, count=count)

    return Rule((lambda *arguments: float(one(*arguments))) if result is float else one, many)


def constant(value: float) -> Rule:
    return row_wise(lambda: value, float)


def of_numbers(usage: str, summary: str, formula: Formula, also: str = "") -> Function:
    """A function from numbers to a number, given as a NumPy formula."""
    return Function(usage, summary, numeric(formula), also=also)


def mean_and_scale(parameters: Sequence[Any]) -> tuple[Any, Any]:
    """A distribution's optional parameters, from (), (scale) or (mean, scale)."""
    mean, scale = (0.0, *parameters)[-2:] if parameters else (0.0, 1.0)
    return mean, scale
