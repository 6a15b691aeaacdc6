"""What an `egen` function is given, and what it gives back."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rocstata.commands.data.columns import required_names
from rocstata.core.arrays import AnyArray, Floats, Integers
from rocstata.core.grouping import ascending_order, group_codes, group_count
from rocstata.data.by_groups import ByGroups
from rocstata.data.dataset import Aspect
from rocstata.data.evaluate import evaluate
from rocstata.data.functions import is_text, type_mismatch
from rocstata.data.missing import missing_as_nan
from rocstata.data.variable import Variable
from rocstata.runtime.context import Context
from rocstata.syntax import expressions as tree
from rocstata.syntax.options import Options


class EgenResult(NamedTuple):
    """What a function computes, and how the new variable is to be stored and labelled.

    `values` has an element for each chosen row, with NaN for missing; the other rows get `elsewhere`.
    `storage` is the type of the new variable if the line declares none. With `whole`, the values are counts
    or codes, and the type is widened if it cannot hold them exactly.
    """

    values: AnyArray
    label: str = ""
    storage: str = ""
    whole: bool = False
    elsewhere: float = np.nan
    value_label: str = ""
    labels: dict[float, str] | None = None


@dataclass
class EgenRequest:
    """One use of a function: `egen declared name = function(argument) if ..., by(keys) options`."""

    context: Context
    name: str
    declared: str
    argument: str
    options: Options
    rows: Integers
    keys: list[Variable]

    @cached_property
    def groups(self) -> Integers:
        """The group of each chosen row, numbered from 0."""
        return group_codes([self.chosen(key) for key in self.keys], len(self.rows))

    @property
    def group_count(self) -> int:
        return group_count(self.groups)

    def chosen(self, variable: Variable) -> AnyArray:
        return variable.values if len(self.rows) == len(variable.values) else variable.values[self.rows]

    def variables(self) -> list[Variable]:
        """The argument as a varlist, in which a variable may stand twice."""
        variables = self.context.data.varlist(self.argument)
        if not variables:
            required_names(self.argument, self.context.data)  # for its errors
        return variables

    def table(self) -> Floats:
        """The argument as a list of numeric variables: (chosen rows, variables), with Stata's missing values."""
        variables = self.variables()
        if any(variable.is_string for variable in variables):
            raise type_mismatch()
        return np.column_stack([self.chosen(variable) for variable in variables])

    def values(self) -> AnyArray:
        """The argument as an expression, in the chosen rows. `_n`, `_N` and subscripts count within groups."""
        expression = tree.parse_expression(self.argument)
        if not self.keys or not _refers_to_positions(expression):
            return evaluate(expression, self.context, self.rows)
        self.context.console.note(
            "note: egen counts _n, _N and subscripts among the chosen rows of each group, in their present "
            "order; Stata's manual warns against them in egen, which may reorder the rows"
        )
        order = ascending_order([self.groups], len(self.rows))
        with self._in_groups(order):
            return evaluate(expression, self.context, np.arange(len(order)))[np.argsort(order)]

    def numbers(self) -> Floats:
        """The argument as a numeric expression, in the chosen rows, with NaN for every missing value."""
        if is_text(values := self.values()):
            raise type_mismatch()
        return missing_as_nan(values)

    def require_order(self) -> None:
        self.context.data.require(Aspect.ORDER)

    @contextmanager
    def _in_groups(self, order: Integers) -> Iterator[None]:
        context, data = self.context, self.context.data
        bounds = np.concatenate([[0], np.cumsum(np.bincount(self.groups))])
        context.data = data.with_rows(self.rows[order])
        context.by = ByGroups(tuple(key.name for key in self.keys), bounds)
        try:
            yield
        finally:
            context.data, context.by = data, None


class EgenFunction(NamedTuple):
    """An `egen` function and the names of its options. One that takes by() can also follow the prefix `by`."""

    compute: Callable[[EgenRequest], EgenResult]
    options: str = ""


def _refers_to_positions(expression: tree.Expression) -> bool:
    for node in tree.subexpressions(expression):
        match node:
            case tree.Name("_n" | "_N") | tree.Subscript(_, (_,)) | tree.FunctionCall("sum"):
                return True
    return False
