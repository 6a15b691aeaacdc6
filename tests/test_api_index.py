"""The rows of `Session.data` keep the labels that they had in the user's DataFrame."""

import numpy as np
import pandas as pd
import pytest

import rocstata

NEW_INDEX = "note: the rows are no longer those of the DataFrame, so `data` numbers them anew from 0"


@pytest.fixture
def frame():
    rng = np.random.default_rng(1)
    whole = pd.DataFrame({"id": range(40), "x": rng.normal(size=40), "g": [0, 1] * 20})
    whole["d"] = (whole["x"] + rng.normal(size=40) > 0).astype(int)
    return whole[whole["id"] % 5 > 0].sort_values("x")


def test_predictions_go_back_to_their_own_rows(frame):
    session = rocstata.Session(frame)
    area = session.run("logit d x\npredict p\nsort g id\nroctab d p").r["area"]
    frame["p"] = session.data["p"]
    assert rocstata.run("roctab d p", frame).r["area"] == area > 0.7


@pytest.mark.parametrize(
    "lines",
    [
        "gsort -id",
        "keep if g",
        "drop in 2/5\nbysort d (id): keep if _n > 1",
        "sample 50",
        "duplicates drop g d, force",
        "preserve\ncollapse x\nrestore",
        "save a\nsort x\nmerge 1:1 id using a",
        "bootstrap r(area), reps(2): roctab d x",
    ],
)
def test_each_row_keeps_its_label(frame, lines):
    frame.index = pd.MultiIndex.from_arrays([frame["id"] * 10, frame["g"]], names=["patient", "arm"])
    session = rocstata.Session(frame)
    assert NEW_INDEX not in session.run(lines).notes
    data = session.data
    assert data.index.names == ["patient", "arm"]
    assert data.index.get_level_values("patient").tolist() == (data["id"] * 10).tolist() != []


@pytest.mark.parametrize(
    "lines",
    [
        "collapse x, by(g)",
        "contract g",
        "expand 2",
        "set obs 50",
        "save a\nappend using a",
        "reshape wide x d, i(id) j(g)",
        "clear",
    ],
)
def test_rows_that_are_made_anew_are_numbered_anew_with_one_note(frame, lines):
    session = rocstata.Session(frame)
    assert NEW_INDEX in session.run(lines).notes
    assert session.data.index.equals(pd.RangeIndex(len(session.data)))
    assert session.run("count").notes == ()
