"""Small random tables with many ties and missing values, as a session and as a pandas frame."""

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from rocstata.data.missing import missing_as_nan
from tests.interpreter.running import DoFile
from tests.running import dataset

NAN = float("nan")
KEYS = st.sampled_from([1.0, 2.0, 3.0, 2.5, NAN])
NUMBERS = st.sampled_from([-1.5, 0.0, 1.0, 2.0, 2.0, 7.25, 40.0, NAN])
TEXTS = st.sampled_from(["", "a", "B", "ab", "é"])
COUNTS = st.sampled_from([1.0, 2.0, 3.0])


def tables(least=1, **columns):
    """A frame whose columns are drawn from these strategies, with the row numbers in `row`."""
    rows = st.lists(st.tuples(*columns.values()), min_size=least, max_size=14)
    return rows.map(
        lambda cells: pd.DataFrame(cells, columns=list(columns)).assign(row=np.arange(len(cells)) + 1.0)
    )


def session(table, **settings):
    return DoFile(dataset(**{name: table[name].tolist() for name in table}), **settings)


def frame(do):
    return pd.DataFrame(
        {
            each.name: each.values if each.is_string else missing_as_nan(each.values)
            for each in do.context.data
        }
    )


def assert_same(found, expected):
    """Columns or frames, by position."""
    if isinstance(expected, pd.DataFrame):
        assert list(found.columns) == list(expected.columns)
        for name in expected:
            assert_same(found[name], expected[name])
    elif any(isinstance(cell, str) for cell in found):
        assert list(found) == [cell if isinstance(cell, str) else "" for cell in expected]
    else:
        np.testing.assert_allclose(np.array(found, float), np.array(expected, float), rtol=1e-12, atol=1e-12)
