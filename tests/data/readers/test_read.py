import gzip
import io
import os
import sys
import threading
from pathlib import Path

import pytest

from rocstata.data.readers import source
from rocstata.data.readers.read import locate, read_dataset
from rocstata.errors import StataError
from rocstata.limits import Limit
from tests.data.readers.dta_builder import build_dta

DTA = build_dta(118, "<", {"d": ("b", [0, 1]), "y": ("b", [5, 6])})
CSV = b"d,y\n0,5\n1,6\n"


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_default_extensions():
    assert locate("-") is None
    kinds = (None, "dta", "delimited", "excel")
    assert [str(locate("a", kind)) for kind in kinds] == ["a.dta", "a.dta", "a.csv", "a.xlsx"]
    Path("a").write_bytes(CSV)
    assert locate("a") == Path("a")
    Path("a.dta").write_bytes(DTA)
    assert locate("a") == Path("a.dta")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("A.DTA", DTA),
        ("a.csv", DTA),
        ("a.dta.gz", gzip.compress(DTA)),
        ("a.txt", CSV),
        ("a.xls", CSV),
        ("plain", CSV),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_content_chooses_the_reader(read, name, content):
    assert read(content, name)["y"].values.tolist() == [5, 6]


def test_a_kind_forces_the_reader(read):
    assert read(CSV, "a.dta", kind="delimited").names == ["d", "y"]
    with pytest.raises(StataError, match="not Stata format"):
        read(CSV, "a.csv", kind="dta")


@pytest.mark.parametrize("content", [CSV, gzip.compress(CSV), DTA], ids=["csv", "gzip", "dta"])
def test_standard_input(monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert read_dataset("-", wanted="d".__eq__)["y"].values.tolist() == [5, 6]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_named_pipe():
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").absolute().write_bytes, args=[CSV], daemon=True).start()
    assert read_dataset("pipe")["y"].values.tolist() == [5, 6]


def test_a_missing_file_suggests_its_namesake():
    Path("study.csv").write_bytes(CSV)
    with pytest.raises(StataError) as caught:
        read_dataset("study")
    assert caught.value.args == ("file study.dta not found", 601, "did you mean study.csv?")


@pytest.mark.parametrize(
    "name", ["folder.csv", "x" * 5000, "a\0b", ""], ids=["folder", "long", "nul", "empty"]
)
def test_what_cannot_be_opened(name):
    Path("folder.csv").mkdir()
    with pytest.raises(StataError, match=r"could not be opened|not found|invalid file"):
        read_dataset(name)


def test_a_url_is_refused():
    with pytest.raises(StataError) as caught:
        read_dataset("https://example.invalid/hanley.dta")
    assert "never uses the network" in caught.value.hint


def test_a_flag_for_another_kind_of_file_is_refused(read):
    with pytest.raises(StataError, match="--delimiter is for text files"):
        read(DTA, "a.dta", delimiter=";")


def test_unpacking_stops_at_the_limit(read, monkeypatch):
    monkeypatch.setattr(source, "BYTES_IN_MEMORY", Limit("bytes", 1000))
    with pytest.raises(StataError, match="too many bytes"):
        read(gzip.compress(CSV * 1000), "a.csv.gz")


def test_a_column_that_is_not_wanted_is_read_on_first_use(read):
    dataset = read("d,CA 19-9,z\n0,5,inf\n", wanted="d".__eq__)
    assert dataset.names == ["d", "ca199", "z"]
    assert (dataset["ca199"].values.tolist(), dataset["ca199"].label) == ([5], "CA 19-9")
    with pytest.raises(StataError, match="infinite"):
        dataset["z"]


@pytest.mark.parametrize("typed", ["ca199", "CA 19-9"])
def test_a_column_is_wanted_by_either_spelling(read, typed):
    with pytest.raises(StataError, match="infinite"):
        read("d,CA 19-9\n0,inf\n", wanted=typed.__eq__)


def test_a_late_column_is_not_taken_from_a_file_that_has_changed():
    Path("a.dta").write_bytes(DTA)
    dataset = read_dataset("a", wanted="d".__eq__)
    Path("a.dta").write_bytes(build_dta(118, "<", {"d": ("b", [0, 1, 1]), "y": ("b", [7, 8, 9])}))
    assert dataset["d"].values.tolist() == [0, 1]
    with pytest.raises(StataError, match="changed while it was being read"):
        dataset["y"]
