"""The lines of a log that turn imported values into the shell's, and the codes for missing in a DataFrame."""

import numpy as np
import pandas as pd
import pytest

from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.readers.frame_codes import frame_without_codes
from rocstata.data.readers.loading_lines import changing_lines
from rocstata.data.variable import Variable

A = MISSING_VALUES[".a"]


def variable(storage, *values, shown=""):
    cells = np.array(values, dtype=object if storage == "str" else float)
    return Variable("y", cells, storage, display_format=shown)


def test_changed_numbers_are_replaced_by_code_or_by_row_and_then_recast():
    old, new = variable("double", -9.9, 1234, A, 1, 7), variable("float", MISSING, 1.25, MISSING, A, 7)
    assert changing_lines([(old, new)]) == [
        "quietly replace y = . if y == -9.9",
        "quietly replace y = . if y == .a",
        "quietly replace y = 1.25 in 2",
        "quietly replace y = .a in 4",
        "quietly recast float y",
        "format y %9.0g",
    ]


@pytest.mark.parametrize(("shown", "formats"), [("%10.0g", []), ("%10.0f", ["format y %10.0f"])])
def test_strings_are_made_ready_for_destring_which_gives_the_format_of_a_double(shown, formats):
    old, new = (
        variable("str", "1.234", "5", ".A", "n.d."),
        variable("double", 1234, 5, A, MISSING, shown=shown),
    )
    assert changing_lines([(old, new)]) == [
        'quietly replace y = "1234" if y == "1.234"',
        'quietly replace y = ".a" if y == ".A"',
        'quietly replace y = "" if y == "n.d."',
        "quietly destring y, replace",
        *formats,
    ]


def test_a_code_is_matched_exactly_in_a_column_of_small_integers():
    frame = pd.DataFrame({"y": pd.Series([2**24, 2**24 + 1], dtype="int32")})
    cleared = frame_without_codes(frame, [str(2**24 + 1)])["y"]
    assert (cleared.isna().tolist(), cleared.dtype.kind) == ([False, True], "f")


def test_an_identifier_far_beyond_the_exact_doubles_keeps_its_digits():
    cleared = frame_without_codes(pd.DataFrame({"y": [2**60 + 1, -99]}), ["-99"])["y"]
    assert cleared.tolist()[0] == 2**60 + 1


def test_a_column_is_recast_to_a_narrower_type_too():
    assert changing_lines([(variable("int", 1), variable("byte", 1))]) == ["quietly recast byte y"]
