"""The edges of the storage types, of missing values and of an estimation sample."""

import numpy as np
import pytest

from rocstata.data.missing import MISSING, undefined_as_missing
from rocstata.data.storage_types import common_storage, promoted
from rocstata.data.variable import as_stored
from rocstata.errors import StataError
from tests.running import Lab, dataset


@pytest.mark.parametrize(
    ("storage", "low", "high"),
    [("byte", -127, 100), ("int", -32_767, 32_740), ("long", -2_147_483_647, 2_147_483_620)],
)
def test_an_integer_type_holds_its_range_and_cuts_fractions_towards_zero(storage, low, high):
    values = np.array([low - 1, low, -1.7, 1.7, high, high + 1])
    assert as_stored(values, storage).tolist() == [MISSING, low, -1, 1, high, MISSING]


def test_a_long_never_becomes_a_float_which_would_lose_its_digits():
    assert common_storage("long", "float") == common_storage("float", "long") == "double"
    assert [promoted(storage, np.array([0.5])) for storage in ("int", "long")] == ["float", "double"]


def test_an_overflow_in_either_direction_is_missing():
    assert undefined_as_missing(np.array([-np.inf, -1e308, np.nan, 1e308])).tolist() == [MISSING] * 4


def test_a_range_of_rows_may_not_run_backwards():
    with pytest.raises(StataError, match="out of range"):
        Lab()("count in 5/3")


def test_a_row_whose_weight_is_missing_is_left_out():
    lab = Lab(dataset(d=[0, 0, 1, 1, 1], y=[1, 3, 2, 4, 0], n=[1, 2, 3, 4, np.nan]))
    lab("roctab d y [fw=n]")
    assert lab.context.r.scalars["N"] == 10
