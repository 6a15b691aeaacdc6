"""What the small tests read from their lines: two groups, or typed numbers."""

from typing import NamedTuple

import numpy as np

from rocstata.commands.common.variables import numeric_variables, one_variable
from rocstata.core.arrays import Floats, Mask
from rocstata.core.inference.means import Moments
from rocstata.data.sample import select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data.data_listing import value_text
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.numlists import parse_number


class TwoGroups(NamedTuple):
    """A variable's values in the two groups of by(). The first group has the lower of the two `keys`."""

    variable: str
    by: str
    keys: list[float | str]
    labels: list[str]
    values: Floats
    is_first: Mask


def single_variable(text: str, context: Context) -> Variable:
    variables = numeric_variables(text, context)
    if not variables:
        raise StataError("varlist required", 100)
    if len(variables) > 1:
        raise StataError("too many variables specified", 103)
    return variables[0]


def two_groups(call: Call, context: Context, error_code: int) -> TwoGroups:
    """The line's variable, divided into the two groups of by().

    `error_code` is the command's return code where by() has any other number of groups.
    """
    variable = single_variable(call.body, context)
    by = one_variable(call.options.get("by", ""), "by", context)
    sample = select_sample(call, context, [variable, by])
    keys, codes = np.unique(sample.values(by), return_inverse=True)
    if not len(keys):
        raise StataError("no observations", 2000)
    if len(keys) == 1:
        raise StataError("1 group found, 2 required", error_code)
    if len(keys) > 2:
        hint = f"{by.name} has {len(keys):,} values; choose two of them with if"
        raise StataError("more than 2 groups found, only 2 allowed", error_code, hint)
    labels = [value_text(by, key, context.data.labels_of(by)) for key in keys.tolist()]
    return TwoGroups(variable.name, by.name, keys.tolist(), labels, sample.values(variable), codes == 0)


def typed_number(word: str) -> float:
    try:
        return parse_number(word)
    except ValueError:
        raise StataError(f"'{word}' found where number expected", 7) from None


def typed_size(word: str) -> int:
    size = typed_number(word)
    if not size.is_integer():
        raise StataError(f"'{word}' found where integer expected", 7)
    if size < 1:
        raise StataError("the number of observations must be positive", 411)
    return int(size)


def typed_moments(size: str, mean: str, deviation: str) -> Moments:
    moments = Moments(typed_size(size), typed_number(mean), typed_number(deviation))
    if moments.deviation < 0:
        raise StataError("a standard deviation cannot be negative", 411)
    return moments
