import csv
import io

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset
from rocstata.data.variable import Variable, as_stored
from rocstata.data.writers.delimited import delimited_bytes
from rocstata.data.writers.write import dataset_bytes
from rocstata.errors import StataError

MISSINGS = st.sampled_from(list(MISSING_VALUES.values()))


def strings(*texts):
    return Variable("s", np.array(texts, dtype=object), "str")


def study():
    dataset = Dataset(
        [
            Variable("d", np.array([0, 1, MISSING]), "byte", value_label="status"),
            Variable("y", as_stored(np.array([0.1, -2, MISSING_VALUES[".a"]]), "float")),
            strings("a", 'b, "c"', ""),
        ]
    )
    dataset.value_labels = {"status": {0: "=control"}}
    return dataset


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, 'd,y,s\n0,0.1,a\n1,-2,"b, ""c"""\n,.a,\n'),
        ({"delimiter": "tab", "header": False}, '0\t0.1\ta\n1\t-2\t"b, ""c"""\n\t.a\t\n'),
        ({"delimiter": " "}, 'd y s\n0 0.1 a\n1 -2 "b, ""c"""\n. .a .\n'),
        (
            {"use_labels": True, "quote_strings": True},
            'd,y,s\n"\'=control",0.1,"a"\n1,-2,"b, ""c"""\n,.a,""\n',
        ),
    ],
)
def test_layout(options, expected):
    assert delimited_bytes(study(), **options).decode() == expected


def test_the_csv_extension_gives_the_defaults():
    assert dataset_bytes(study(), ".csv") == delimited_bytes(study())


def test_a_delimiter_that_could_be_part_of_a_number_is_refused():
    with pytest.raises(StataError, match="not a valid delimiter"):
        delimited_bytes(study(), delimiter=".")


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "\r=1", "  =1", "-1+1", "＝1"])
def test_text_cannot_become_a_formula(text):
    written = delimited_bytes(Dataset([strings(text, "-1.5", "a=b")]), header=False).decode()
    assert list(csv.reader(io.StringIO(written, newline=""))) == [["'" + text], ["-1.5"], ["a=b"]]


@pytest.fixture(scope="module")
def read_back(tmp_path_factory):
    path = tmp_path_factory.mktemp("written") / "a.csv"

    def write_and_read(values, storage):
        path.write_bytes(delimited_bytes(Dataset([Variable("y", np.array(values), storage)])))
        return read_dataset(str(path), ReadOptions(as_double=storage == "double"))["y"].values

    return write_and_read


@given(st.lists(st.floats(-8e307, 8e307) | MISSINGS, min_size=1, max_size=20))
@example([MISSING, 5e-324, 2.0**53 + 2, 1e22, 0.1 + 0.2, MISSING])
def test_doubles_read_back_the_same(read_back, values):
    assert read_back(values, "double").tolist() == values


@given(st.lists(st.floats(-(2.0**126), 2.0**126, width=32) | MISSINGS, min_size=1, max_size=20))
@example([float(np.float32(0.1)), 2.0**100, 2.0**-149, 7.038530691851209e-26, 7.038531308148791e-26])
def test_floats_read_back_the_same(read_back, values):
    assert read_back(values, "float").tolist() == values
