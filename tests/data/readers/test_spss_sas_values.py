"""The names, labels and dates of SPSS and SAS files, and the choice among a library's members."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from rocstata.data.readers import spss_sas
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset
from tests.data.readers.checking import refused

LIBRARY_HEADER_BYTES = 240


def library(*names):
    """A transport file whose members each have an x that holds the member's position."""
    files = []
    for position, name in enumerate(names, 1):
        pyreadstat.write_xport(
            pd.DataFrame({"x": [position]}), "part.xpt", table_name="NAMEHERE", file_format_version=5
        )
        files.append(Path("part.xpt").read_bytes().replace(b"NAMEHERE", name.encode().ljust(8)))
    return files[0] + b"".join(content[LIBRARY_HEADER_BYTES:] for content in files[1:])


def test_the_first_of_three_members_is_read_and_the_others_are_named(read):
    x = read(library("M", "A", "Z"), "a.xpt")["x"]
    assert x.values.tolist() == [1]
    assert x.reading_note == "member M of the file was read; --sheet chooses A, Z"


def test_the_first_member_is_read_even_if_another_is_named_1(read):
    assert read(library("M", "1"), "a.xpt")["x"].values.tolist() == [1]


def test_names_take_the_case_asked_for_and_labels_stop_at_the_ends_of_a_long():
    codes = [-2_147_483_648, -2_147_483_647, 2_147_483_620, 2_147_483_621]
    labels = {"Dx": dict(zip(codes, "abcd", strict=True))}
    pyreadstat.write_sav(pd.DataFrame({"Dx": [1.0]}), "a.sav", variable_value_labels=labels)
    data = read_dataset("a.sav", ReadOptions(case="lower"))
    assert data.value_labels == {"dx": {-2_147_483_647: "b", 2_147_483_620: "c"}}


def test_a_date_keeps_its_fraction_of_a_day():
    days = (np.datetime64("1960-01-03T12") - np.datetime64("1582-10-14T00")) / np.timedelta64(1, "D")
    pyreadstat.write_sav(pd.DataFrame({"day": [days * 86_400]}), "a.sav", variable_format={"day": "DATE11"})
    day = read_dataset("a.sav")["day"]
    assert (day.values.tolist(), day.format) == ([2.5], "%td")


@pytest.mark.parametrize("short", [np.ones(1), ["a"]])
def test_columns_of_unequal_lengths_mean_a_damaged_file(read, monkeypatch, short):
    answer = {"columns": {"x": np.ones(2), "y": short}, "labels": {}, "value_labels": {}, "formats": {}}
    monkeypatch.setattr(spss_sas, "ask_library", lambda *_: answer)
    error = refused(read, b"$FL2", "a.sav")
    assert error.message.endswith("is damaged: y has too few values")
    assert error.code == 610
