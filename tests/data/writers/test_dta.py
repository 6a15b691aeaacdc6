import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.readers.read import read_dataset
from rocstata.data.variable import Variable
from rocstata.data.writers.dta import dta_bytes
from rocstata.data.writers.write import dataset_bytes
from rocstata.errors import StataError

A, Z = MISSING_VALUES[".a"], MISSING_VALUES[".z"]
NUMBERS = {"byte": -127, "int": 32740, "long": 2147483620, "float": 0.25, "double": 0.1}
SHORT = ["é", "", "abc", "a b", "x"]
LONG = ["x" * 3000, "", "y", "x" * 3000, "z"]


def study():
    variables = [
        Variable(f"{storage}1", np.array([1, value, MISSING, A, Z]), storage, f"Größe {storage}", "", "%9.2f")
        for storage, value in NUMBERS.items()
    ]
    variables[0] = replace(variables[0], value_label="status", characteristics={"note1": "Checked"})
    variables += [
        Variable(name, np.array(texts, dtype=object), "str", display_format="%-9s")
        for name, texts in {"s": SHORT, "t": LONG, "u": LONG[::-1]}.items()
    ]
    dataset = Dataset(variables)
    dataset.label, dataset.sorted_by = "A study", ("int1", "s")
    dataset.value_labels = {"status": {-127: "contrôle", 1: "case", A: "refused"}}
    dataset.characteristics = {"command": "rocreg", "long": "x" * 5000}
    return dataset


@pytest.fixture
def saved(tmp_path):
    def save(dataset):
        (tmp_path / "a.dta").write_bytes(dta_bytes(dataset))
        return str(tmp_path / "a.dta")

    return save


def described(dataset):
    variables = [vars(variable) | {"values": variable.values.tolist()} for variable in dataset]
    return variables, dataset.label, dataset.sorted_by, dataset.value_labels, dataset.characteristics


def test_everything_comes_back(saved):
    assert described(read_dataset(saved(study()))) == described(study())


def test_the_bytes_are_the_same_every_time():
    assert dataset_bytes(study(), ".DTA") == dta_bytes(study())
    assert b"<timestamp>\0</timestamp>" in dta_bytes(study())


def test_against_pandas(saved):
    with pd.read_stata(
        saved(study()), convert_categoricals=False, convert_missing=True, iterator=True
    ) as reader:
        frame = reader.read()
        assert (reader.data_label, reader.variable_labels()["int1"]) == ("A study", "Größe int")
        assert reader.value_labels() == {"status": {-127: "contrôle", 1: "case", 2147483622: "refused"}}
    for storage, value in NUMBERS.items():
        cells = frame[f"{storage}1"].tolist()
        assert [*cells[:2], *map(str, cells[2:])] == [1, value, ".", ".a", ".z"]
    assert [frame[name].tolist() for name in "stu"] == [SHORT, LONG, LONG[::-1]]


def test_against_pyreadstat(saved):
    columns, about = pyreadstat.read_dta(saved(study()), user_missing=True, output_format="dict")
    types = ["int8", "int16", "int32", "float", "double", "string", "string", "string"]
    assert list(about.readstat_variable_types.values()) == types
    assert about.variable_value_labels == {"byte1": {-127: "contrôle", 1: "case", "a": "refused"}}
    assert about.column_names_to_labels["int1"] == "Größe int"
    for storage, value in NUMBERS.items():
        one, other, missing, *letters = columns[f"{storage}1"]
        assert (one, other, pd.isna(missing), letters) == (1, value, True, ["a", "z"])
    assert [list(columns[name]) for name in "stu"] == [SHORT, LONG, LONG[::-1]]


def test_against_haven(saved, tmp_path):
    if not shutil.which("Rscript"):
        pytest.skip("R is not installed")
    saved(study())
    program = r"""if (!requireNamespace("haven")) quit(status = 77)
    data <- haven::read_dta("a.dta")
    values <- c(-127, 32740, 2147483620, 0.25, 0.1)
    for (i in 1:5) {
      cells <- as.vector(unclass(data[[i]]))
      stopifnot(cells[1:2] == c(1, values[i]), is.na(cells[3:5]))
      stopifnot(identical(haven::na_tag(cells), c(NA, NA, NA, "a", "z")))
    }
    stopifnot(names(attr(data$byte1, "labels")) == c("contr\u00f4le", "case", "refused"))
    stopifnot(attr(data$int1, "label") == "Gr\u00f6\u00dfe int", attr(data$int1, "format.stata") == "%9.2f")
    stopifnot(attr(data, "label") == "A study", data$s[1] == "\u00e9")
    stopifnot(nchar(data$t) == c(3000, 0, 1, 3000, 1), data$u == rev(data$t))"""
    (tmp_path / "check.R").write_text(program)
    run = subprocess.run(["Rscript", "check.R"], cwd=tmp_path, capture_output=True, text=True)
    if run.returncode == 77:
        pytest.skip("R's haven is not installed")
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize(
    ("declared", "value", "written"),
    [("byte", 101, "int"), ("int", 1e6, "long"), ("byte", 0.5, "double"), ("float", 0.1, "double")],
)
def test_a_type_that_would_change_a_value_is_widened(saved, declared, value, written):
    variable = read_dataset(saved(Dataset([Variable("x", np.array([value, np.nan]), declared)])))["x"]
    assert (variable.storage, variable.values.tolist()) == (written, [value, MISSING])


def test_awkward_text(saved):
    variable = Variable("s", np.array(["a\0b", "c"], dtype=object), "str", label="é" * 200)
    again = read_dataset(saved(Dataset([variable])))["s"]
    assert (again.values.tolist(), again.label) == (["a\0b", "c"], "é" * 80)


def test_no_rows_or_no_variables(saved):
    empty = Dataset([Variable("x", np.array([])), Variable("s", np.array([], dtype=object), "str")])
    assert read_dataset(saved(empty)).names == ["x", "s"]
    assert read_dataset(saved(Dataset(row_count=3))).row_count == 3


def test_more_variables_than_format_118_holds(saved):
    dataset = Dataset(
        Variable(f"s{number}", np.array(["a"], dtype=object), "str") for number in range(32_767)
    )
    dataset.put(Variable("last", np.array(LONG[:1], dtype=object), "str"))
    assert read_dataset(saved(dataset), wanted="last".__eq__)["last"].values.tolist() == LONG[:1]


def test_other_extensions_are_refused():
    with pytest.raises(StataError, match=r"cannot be saved as \.xlsx"):
        dataset_bytes(study(), ".xlsx")
