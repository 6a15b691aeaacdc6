import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from rocstata.data.missing import MISSING
from rocstata.data.readers.frame_codes import frame_without_codes
from rocstata.data.readers.frames import dataset_from_frame
from rocstata.errors import StataError


@pytest.mark.parametrize(
    ("cells", "dtype", "storage", "expected"),
    [
        ([True, False], "bool", "byte", [1, 0]),
        ([True, None], "boolean", "byte", [1, MISSING]),
        ([True, None], "object", "byte", [1, MISSING]),
        ([101, -3], "int8", "int", [101, -3]),
        ([70_000, None], "Int64", "long", [70_000, MISSING]),
        ([2**60, 1], "int64", "double", [2**60, 1]),
        ([2**60 + 1, 1], "uint64", "str", [str(2**60 + 1), "1"]),
        ([2**60 + 1, None], "Int64", "str", [str(2**60 + 1), ""]),
        ([0.1, np.nan], "float32", "float", [float(np.float32(0.1)), MISSING]),
        ([0.5, None], "Float32", "float", [0.5, MISSING]),
        ([0.1, np.nan], "float64", "double", [0.1, MISSING]),
        ([1, 2], "float64", "double", [1, 2]),
        ([1, Decimal("0.1"), None], "object", "double", [1, 0.1, MISSING]),
        (["a", None], "object", "str", ["a", ""]),
        (["a", None], "string", "str", ["a", ""]),
        ([1.5, "<1"], "object", "str", ["1.5", "<1"]),
        ([5, 10, None], "category", "byte", [5, 10, MISSING]),
        (["1960-01-03", None], "datetime64[ns]", "byte", [2, MISSING]),
        (["1960-01-01 00:01"], "datetime64[ns, UTC]", "double", [60_000]),
        ([datetime.date(1959, 12, 31), None], "object", "byte", [-1, MISSING]),
        (["2s", None], "timedelta64[ns]", "double", [2000, MISSING]),
        ([0.5, np.nan], "Sparse[float64]", "double", [0.5, MISSING]),
        ([], "float64", "double", []),
    ],
)
def test_column_types(cells, dtype, storage, expected):
    variable = dataset_from_frame(pd.DataFrame({"y": pd.Series(cells, dtype=dtype)}))["y"]
    assert (variable.storage, variable.values.tolist()) == (storage, expected)


def test_categories_of_text_become_labelled_codes():
    rating = pd.Categorical(["high", "low", None], categories=["low", "high"], ordered=True)
    dataset = dataset_from_frame(pd.DataFrame({"y": rating}))
    assert dataset["y"].values.tolist() == [1, 0, MISSING]
    assert dataset.labels_of(dataset["y"]) == {0: "low", 1: "high"}


def test_unordered_categories_stay_text_so_that_no_order_is_guessed():
    variable = dataset_from_frame(pd.DataFrame({"d": pd.Categorical(["control", "case", None])}))["d"]
    assert variable.values.tolist() == ["control", "case", ""]


def test_the_cell_that_makes_a_string_is_named():
    note = dataset_from_frame(pd.DataFrame({"y": [1.5, "<1"]}))["y"].reading_note
    assert note.startswith('in y, "<1" in row 2 is text, not a number; to rank results beyond a limit')


@pytest.mark.parametrize("dtype", ["float64", "float32", "object", "category"])
def test_an_infinity_is_refused_with_its_row_and_column(dtype):
    with pytest.raises(StataError, match="-inf in row 2, column y,"):
        dataset_from_frame(pd.DataFrame({"y": pd.Series([1, -np.inf], dtype=dtype)}))


def test_complex_numbers_are_refused():
    with pytest.raises(StataError, match="complex"):
        dataset_from_frame(pd.DataFrame({"y": [1j]}))


def test_names_are_made_legal():
    dataset = dataset_from_frame(
        pd.DataFrame([[1, 2, 3, 4, 5]], columns=["CA 19-9", "y", "y", 7, ("a", "b")])
    )
    assert dataset.names == ["CA199", "y", "v3", "v4", "a_b"]
    assert dataset.variable("CA 19-9").label == "CA 19-9"


def test_the_frame_is_neither_changed_nor_shared():
    frame = pd.DataFrame({"a b": [1.0, np.nan], "y": [1.0, 2.0], "s": ["a", None]}, index=[7, 7])
    before = frame.copy(deep=True)
    for variable in dataset_from_frame(frame):
        variable.values[:] = variable.values[::-1].copy()
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize(("categories", "is_noted"), [([5, 4, 3, 2, 1], True), ([1, 2, 3, 4, 5], False)])
def test_ordered_categories_of_numbers_keep_their_numbers(categories, is_noted):
    rating = pd.Categorical([1, 5], categories=categories, ordered=True)
    variable = dataset_from_frame(pd.DataFrame({"y": rating}))["y"]
    assert variable.values.tolist() == [1, 5]
    assert ("not in the order of the categories" in variable.reading_note) == is_noted


@pytest.mark.parametrize("kind", ["string_view", "string", "large_string"])
def test_arrow_strings(kind):
    arrow = pytest.importorskip("pyarrow")
    table = arrow.table({"s": arrow.array(["a", None], getattr(arrow, kind)())})
    assert dataset_from_frame(table.to_pandas(types_mapper=pd.ArrowDtype))["s"].values.tolist() == ["a", ""]


def without_codes(cells, *codes):
    return dataset_from_frame(frame_without_codes(pd.DataFrame({"x": cells}), codes))["x"].values.tolist()


def test_text_that_a_code_frees_keeps_every_digit():
    texts = ["0.00000000000000000012", "0.00000000000000000034", "0.00012345678901234567"]
    assert without_codes([*texts, "", None, "n.d."], "n.d.") == [*map(float, texts), *[MISSING] * 3]


@pytest.mark.parametrize("code", ["9.969209968386869e36", "-3.4028234663852886e38", "1e-30"])
def test_a_code_of_many_digits_finds_its_value(code):
    assert without_codes([1.5, float(code)], code) == [1.5, MISSING]


@pytest.mark.parametrize("kind", [int, str])
def test_a_code_does_not_merge_long_identifiers(kind):
    identifiers = [2**53, 2**53 + 1]
    assert without_codes([*map(kind, identifiers), kind(-99)], "-99") == [*map(str, identifiers), ""]
