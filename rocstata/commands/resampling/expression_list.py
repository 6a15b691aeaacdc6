"""The statistics that `bootstrap` is asked for, and their values after a run of the command."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Floats
from rocstata.data.evaluate import evaluate_number
from rocstata.data.missing import missing_as_nan
from rocstata.errors import StataError
from rocstata.results.bootstrap import BootstrapStatistic
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.expressions import Coefficient, Expression, parse_expression, subexpressions
from rocstata.syntax.scanning import end_of_bracket, words
from rocstata.syntax.varlists import NAME, check_new_name

_NAMED = re.compile(rf"({NAME.pattern})\s*=(?!=)\s*")
_EQUATION = re.compile(rf"\(\s*({NAME.pattern})\s*:(.*)\)", re.DOTALL)
_EVERY_TERM = re.compile(r"(?:\[(\w+)\])?(_b|_se)(?:\[\])?")


class Item(NamedTuple):
    """One entry of the list. Without an `expression` it is `_b` or `_se`, and stands for every term."""

    text: str
    expression: Expression | None = None
    name: str = ""
    equation: str = ""


def read_items(text: str, equation: str = "") -> list[Item]:
    """The entries of a list such as `_b r(area) gain=(r(a) - r(b)) (spread: r(sd) r(se))`."""
    items = []
    for name, word in _entries(text):
        if not name and (every := _EVERY_TERM.fullmatch(word)):
            items.append(Item(every[2], equation=every[1] or ""))
        elif not name and not equation and (group := _EQUATION.fullmatch(word)):
            items += read_items(group[2], group[1])
        else:
            bare = word[1:-1].strip() if word.startswith("(") else word
            items.append(Item(bare, parse_expression(bare), name, equation))
    return items


def _entries(text: str) -> Iterator[tuple[str, str]]:
    while text := text.strip():
        named = _NAMED.match(text)
        text = text[named.end() :] if named else text
        if not text:
            raise StataError("invalid syntax", hint="an expression must follow the equals sign")
        if named:
            check_new_name(named[1])
        word = text[: end_of_bracket(text, 0)] if text.startswith("(") else words(text)[0]
        yield named[1] if named else "", word
        text = text[len(word) :]


class Statistics:
    """The list, with `_b` and `_se` spelled out from `posted`, the e() that the command left on the whole sample."""

    def __init__(self, items: Sequence[Item], posted: Stored) -> None:
        b = posted.matrices.get("b")
        if b is None and (not items or any(item.expression is None for item in items)):
            raise StataError(
                "expression list required",
                hint="the command stores no e(b); name what to bootstrap, as in bootstrap r(area): roctab d y",
            )
        self.items = items or [Item("_b")]
        self.are_coefficients = list(self.items) == [Item("_b")]
        self._terms = b.columns if b else ()
        self._reads_coefficients = any(map(_reads_coefficients, self.items))
        self.columns = self._columns()
        limits.STATISTICS.check(len(self.columns))
        names = [column.name for column in self.columns]
        if len(set(names)) < len(names):
            repeated = next(name for name in names if names.count(name) > 1)
            raise StataError(f"{repeated} already defined", 110, "each statistic needs a name of its own")

    def values(self, context: Context) -> Floats:
        """The statistics as the results now stand, NaN where one is missing."""
        values: list[float] = []
        for item in self.items:
            if item.expression is None:
                values += self._of_terms(item, context.e)
            else:
                values.append(evaluate_number(item.expression, context))
        return missing_as_nan(np.array(values))

    def lost_a_term(self, context: Context) -> bool:
        """Whether a replicate omitted a term that the whole sample has. Its 0 would pass for an estimate."""
        if not (self._reads_coefficients and self._terms and (b := context.e.matrices.get("b"))):
            return False
        return "stepwise" not in context.e.macros and b.columns != self._terms

    def _terms_of(self, item: Item) -> list[str]:
        terms = [term for term in self._terms if item.equation in ("", term.rpartition(":")[0])]
        if not terms:
            raise StataError(f"equation {item.equation} not found", 303)
        return terms

    def _of_terms(self, item: Item, e: Stored) -> list[float]:
        found: dict[str, float] = {}
        if matrix := e.matrices.get("b" if item.text == "_b" else "V"):
            figures = matrix.values[0] if item.text == "_b" else np.sqrt(np.diag(matrix.values))
            found = dict(zip(matrix.columns, figures.tolist(), strict=True))
        return [found.get(term, np.nan) for term in self._terms_of(item)]

    def _columns(self) -> list[BootstrapStatistic]:
        """A column for each statistic, with its name.

        Where the statistics fall into several equations, Stata calls those without a name _eq1, _eq2 and so on.
        """
        columns: list[BootstrapStatistic] = []
        numbers = count(1)
        for item in self.items:
            if item.expression is None:
                columns += [_term_column(item.text, term) for term in self._terms_of(item)]
            else:
                unnamed = f"_bs_{next(numbers)}"
                name = item.name or unnamed
                columns.append(
                    BootstrapStatistic(f"{item.equation}:{name}".removeprefix(":"), item.text, name)
                )
        groups = [(column.name.rpartition(":")[0], column.is_term) for column in columns]
        distinct = list(dict.fromkeys(groups))
        return [
            column
            if group[0] or len(distinct) == 1 or self.are_coefficients
            else column._replace(name=f"_eq{distinct.index(group) + 1}:{column.name}")
            for column, group in zip(columns, groups, strict=True)
        ]


def _term_column(kind: str, term: str) -> BootstrapStatistic:
    equation, _, name = term.rpartition(":")
    return BootstrapStatistic(
        term if kind == "_b" else f"{equation}{kind}:{name}",
        f"[{equation}]{kind}[{name}]".removeprefix("[]"),
        f"{equation}{kind}_{'cons' if name == '_cons' else name}",
        is_term=True,
    )


def _reads_coefficients(item: Item) -> bool:
    if item.expression is None:
        return True
    return any(isinstance(node, Coefficient) for node in subexpressions(item.expression))
