import datetime
import gzip
import shutil
import subprocess

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from rocstata.data.missing import MISSING
from rocstata.data.readers import libraries
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from tests.running import Lab

FRAME = pd.DataFrame(
    {
        "D": [0, 1, 9],
        "y": [0.1, np.nan, -99],
        "s": ["a", "", "none"],
        "day": [datetime.date(1960, 1, 3)] * 3,
        "time": [datetime.datetime(1960, 1, 1, 0, 1)] * 3,
    }
)
TIMES = {"day": [2] * 3, "time": [60_000] * 3}


def values(dataset):
    return {variable.name: variable.values.tolist() for variable in dataset}


def test_spss_user_missing_values_are_missing_and_labels_are_kept(tmp_path):
    path = str(tmp_path / "a.sav")
    pyreadstat.write_sav(
        FRAME,
        path,
        file_label="A study",
        column_labels={"y": "Marker"},
        variable_value_labels={"D": {0: "control", 1: "case"}, "y": {0.1: "low"}},
        missing_ranges={"D": [9], "y": [{"lo": -100, "hi": -1}], "s": ["none"]},
    )
    dataset = read_dataset(path, wanted="D".__eq__)
    assert values(dataset) == {"D": [0, 1, MISSING], "y": [0.1, MISSING, MISSING], "s": ["a", "", ""]} | TIMES
    assert (dataset.label, dataset["y"].label, dataset["y"].storage) == ("A study", "Marker", "double")
    assert [dataset.labels_of(dataset[name]) for name in ("D", "y")] == [{0: "control", 1: "case"}, {}]


@pytest.mark.parametrize("version", [5, 8])
def test_sas_transport_files(tmp_path, read, version):
    pyreadstat.write_xport(FRAME, str(tmp_path / "a.xpt"), file_format_version=version)
    dataset = read(gzip.compress((tmp_path / "a.xpt").read_bytes()), "a.xpt.gz")
    assert values(dataset) == {"D": [0, 1, 9], "y": [0.1, MISSING, -99], "s": ["a", "", "none"]} | TIMES


def test_a_sas_data_set_written_by_haven(tmp_path):
    if not shutil.which("Rscript"):
        pytest.skip("R, which writes the test file, is not installed")
    program = """if (!requireNamespace("haven") || !exists("write_sas", asNamespace("haven"))) quit(status = 77)
    haven::write_sas(data.frame(d = c(0, 1), y = c(.1, NA), s = c("a", "b")), "a.sas7bdat")"""
    (tmp_path / "write.R").write_text(program)
    if subprocess.run(["Rscript", "write.R"], cwd=tmp_path, capture_output=True).returncode == 77:
        pytest.skip("R has no haven that can write the test file")
    path = tmp_path / "a.sas7bdat"
    assert values(read_dataset(str(path))) == {"d": [0, 1], "y": [0.1, MISSING], "s": ["a", "b"]}
    assert "(3 vars, 2 obs)" in Lab()(f'import sas using "{tmp_path / "a"}", clear')
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(StataError, match="could not be read as a SAS data set"):
        read_dataset(str(path))


@pytest.mark.parametrize(
    ("name", "write"), [("a.sav", pyreadstat.write_sav), ("a.xpt", pyreadstat.write_xport)]
)
def test_a_file_cut_short_is_refused(tmp_path, read, name, write):
    write(FRAME, str(tmp_path / name))
    with pytest.raises(StataError, match="could not be read as"):
        read((tmp_path / name).read_bytes()[:-50], name)


def test_text_under_the_name_of_a_sas_file_is_refused(read):
    with pytest.raises(StataError, match="could not be read as a SAS data set"):
        read("d,y\n0,1\n", "a.sas7bdat")


@pytest.mark.parametrize(
    ("program", "seconds", "cause"),
    [("import os; os._exit(139)", 60, "it is damaged"), ("import time; time.sleep(60)", 0.2, "did not end")],
)
def test_a_library_that_dies_or_hangs_ends_in_an_error(tmp_path, monkeypatch, read, program, seconds, cause):
    (tmp_path / "library.py").write_text(program)
    monkeypatch.setattr(libraries, "_PROGRAM", tmp_path / "library.py")
    monkeypatch.setattr(libraries, "_SECONDS", seconds)
    with pytest.raises(StataError, match=cause):
        read("anything", "a.sav")


@pytest.mark.parametrize("encoding", ["mac_roman", "latin_1", "cp1252", "utf_8"])
def test_an_encoding_goes_by_its_python_name(tmp_path, read, encoding):
    pyreadstat.write_xport(pd.DataFrame({"s": ["caf@@"]}), str(tmp_path / "a.xpt"))
    content = (tmp_path / "a.xpt").read_bytes().replace(b"@@", "é".encode(encoding).ljust(2))
    assert values(read(content, "a.xpt", encoding=encoding)) == {"s": ["café"]}
