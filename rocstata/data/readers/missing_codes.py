"""Making missing values of the codes that a user names, such as -99."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.data.origin import Loading
from rocstata.data.readers.loading_lines import changing_lines
from rocstata.data.readers.numbers import either_value
from rocstata.data.variable import Variable, as_stored


def without_codes(data: Dataset, codes: Sequence[str]) -> Dataset:
    """A copy in which strings that equal a code, and numbers that have its value, are missing."""
    numbers = np.array([value for code in codes if (value := either_value(code)) is not None])

    def variable(name: str) -> Variable:
        old = data[name]
        if old.is_string:
            return replace(old, values=np.where(np.isin(old.values, codes), "", old.values))
        stored = as_stored(numbers, "float") if old.storage == "float" else numbers
        return replace(old, values=np.where(np.isin(old.values, stored), MISSING, old.values))

    def loading() -> Loading:
        options, lines = data.origin.loading()
        return Loading(
            options, [*lines, *changing_lines((data[name], variable(name)) for name in data.names)]
        )

    twin = data.copy()
    twin.sorted_by, twin.origin = (), data.origin._replace(loading=loading)
    for name in data.names:
        twin.put_unread(name, partial(variable, name))
    return twin
