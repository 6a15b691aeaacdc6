"""Advice on what missing values do to a typed line, for users who do not know Stata's rules for them."""

from collections.abc import Iterator, Sequence

import numpy as np

from rocstata.core.arrays import Integers, Mask
from rocstata.data.dataset import Dataset
from rocstata.data.file_notes import source_name
from rocstata.data.functions import absent
from rocstata.data.missing import is_missing
from rocstata.data.variable import Variable
from rocstata.syntax import expressions as tree

_NOTABLE_SHARE_LOST = 0.2
_ORDERINGS = ("<", "<=", ">", ">=")


def lost_rows_notes(
    required: Sequence[Variable], qualifying: Mask, used: Mask, data: Dataset
) -> Iterator[str]:
    """A note if missing values cost an ROC analysis many of its rows. The first of `required` is the status.

    With one marker that is no surprise, unless --case has just given the counts of the whole file.
    """
    status, *others = required
    is_recoded = source_name(status.name, data) != status.name
    if status.is_string or len(others) < (1 if is_recoded else 2):
        return
    known = qualifying & ~is_missing(status.values)
    total, kept = np.count_nonzero(known), np.count_nonzero(used)
    cases, controls = (np.count_nonzero(status.values[used] == code) for code in (1, 0))
    if 0 < kept == cases + controls and total - kept >= _NOTABLE_SHARE_LOST * total:
        costs = {
            source_name(each.name, data): np.count_nonzero(absent(each.values[known])) for each in others
        }
        costliest = max(costs, key=costs.__getitem__)
        yield (
            f"{kept:,} of {total:,} rows have every value and are analysed ({cases:,} of cases, {controls:,} of "
            f"controls); {costliest} costs most, being missing in {costs[costliest]:,}"
        )


def counted_as_high_notes(
    expression: tree.Expression, rows: Integers, data: Dataset, *, also_if_false: bool
) -> Iterator[str]:
    """A note for each variable that is missing in some of the rows, yet is compared as in `x >= 126`.

    `also_if_false` takes in `x < 126`, which gives such a row 0. A line that tests for missing values gets no note.
    """
    nodes = tree.subexpressions(expression)
    tested = {name for node in nodes for name in _tested_for_missing(node)}
    compared = (name for node in nodes for name in _compared(node, also_if_false))
    for typed in dict.fromkeys(compared):
        if typed in tested or not (variable := _numeric_variable(typed, data)):
            continue
        if count := np.count_nonzero(is_missing(variable.values[rows])):
            yield (
                f"{typed} is missing in {count:,} {'row' if count == 1 else 'rows'}, where it counts as higher than "
                f"any number, as in Stata; to leave those out, add {'if' if also_if_false else '&'} !missing({typed})"
            )


def _compared(node: tree.Expression, either_side: bool) -> list[str]:
    """The names that an ordering compares: the one on its greater side, or both."""
    if not isinstance(node, tree.Binary) or node.operator not in _ORDERINGS:
        return []
    greater, lesser = (node.left, node.right) if ">" in node.operator else (node.right, node.left)
    return [side.name for side in (greater, lesser)[: 1 + either_side] if isinstance(side, tree.Name)]


def _tested_for_missing(node: tree.Expression) -> list[str]:
    match node:
        case tree.FunctionCall("missing" | "mi", arguments):
            return [each.name for each in arguments if isinstance(each, tree.Name)]
        case tree.Binary(_, tree.Name(name), tree.MissingValue()) | tree.Binary(
            _, tree.MissingValue(), tree.Name(name)
        ):
            return [name]
    return []


def _numeric_variable(typed: str, data: Dataset) -> Variable | None:
    """The variable that a name in an expression means; None for a string, a scalar or `_n`."""
    if data.without_headings(typed) not in data and not data.is_abbreviation(typed):
        return None
    variable = data.variable(typed)
    return None if variable.is_string else variable
