"""The advice that a typed line gets on missing values. A do-file gets none."""

import math
from pathlib import Path

import numpy as np
import pytest

from rocstata.data.missing_notes import lost_rows_notes
from tests.interpreter.running import DoFile
from tests.running import Lab, dataset, shell

NAN = math.nan
HIGH = (
    "note: glucose is missing in 2 rows, where it counts as higher than any number, as in Stata; "
    "to leave those out, "
)


def glucose():
    return dataset(glucose=[100, 130, NAN, NAN], d=[0, 1, 0, 1], site=["a", "", "b", "c"])


@pytest.mark.parametrize(
    ("line", "joint"),
    [
        ("generate hi = glucose >= 126", "if"),
        ("generate hi = cond(126 > glucose, 1, 2)", "if"),
        ("replace d = glucose > 126 & glucose > 0", "if"),
        ("replace d = 1 if glucose > 126", "&"),
        ("keep if 126 <= glucose", "&"),
    ],
)
def test_a_missing_value_that_counts_as_high(line, joint):
    lab, do = Lab(glucose()), DoFile(glucose())
    assert lab(line) == do(line)
    assert (lab.notes, do.notes) == ([f"{HIGH}add {joint} !missing(glucose)"], [])


@pytest.mark.parametrize(
    "line",
    [
        "generate hi = glucose >= 126 if !missing(glucose)",
        "generate hi = glucose >= 126 & glucose < .",
        "generate hi = glucose >= 126 & !mi(d, glucose)",
        "generate hi = glucose >= 126 in 1/2",
        "generate hi = glucose * (glucose >= 126)",
        "generate hi = glucose == 126",
        'generate hi = site > "a" & _n > 1 & d > 0',
        "keep if glucose < 126 | d",
        "quietly keep if glucose > 126",
        "keep if glucose > 126 & glucose < 500",
    ],
)
def test_no_advice_where_it_does_not_matter(line):
    lab = Lab(glucose())
    lab(line)
    assert lab.notes == []


def test_no_advice_from_within_a_program():
    do = DoFile(glucose())
    do("program high\ngenerate hi = glucose >= 126\nend")
    do.session.execute("high")
    assert (do.column("hi"), do.notes) == ([0, 1, 1, 1], [])


@pytest.fixture
def sparse():
    rows = [
        f"{'yes' if row % 2 else 'no'},{row},{'' if row < 4 else row % 5},{'' if row == 9 else -row}"
        for row in range(10)
    ]
    Path("a.csv").write_text("\n".join(["ill,a,b,c", *rows, ",1,,1"]))


def test_the_advice_reaches_first_and_the_prompt(sparse):
    line = "generate hi = b >= 3"
    assert "add if !missing(b)" in shell("rocstata", "count", "a.csv", "--first", line).errors
    assert "add if !missing(b)" in shell("rocstata", "prompt", "a.csv", stdin=f"{line}\n").errors


def test_rows_lost_to_missing_markers(sparse):
    errors = shell("roccomp", "a.csv", "ill a c b", "--case", "yes", "--low", "c", "--low", "b").errors
    assert (
        "note: 5 of 10 rows have every value and are analysed (2 of cases, 3 of controls); "
        "b costs most, being missing in 4\n"
    ) in errors


@pytest.mark.parametrize(
    ("words", "is_noted"),
    [
        (["roccomp", "ill a c", "--case", "yes"], False),
        (["roccomp", "ill a c in 6/10", "--case", "yes"], True),
        (["roctab", "ill b", "--case", "yes"], True),
        (["roctab", "d b", "--first", "generate d = mod(a, 2)"], False),
        (["roccomp", "d a b", "--first", "generate d = mod(a, 2)"], True),
    ],
)
def test_only_a_large_or_surprising_loss_is_noted(sparse, words, is_noted):
    finished = shell(words[0], "a.csv", *words[1:])
    assert (finished.status, "costs most" in finished.errors) == (0, is_noted)


def test_each_compared_variable_gets_its_own_advice_even_if_abbreviated():
    lab = Lab(dataset(tested=[1, NAN, 1], one=[1, NAN, 1], several=[1, NAN, NAN]))
    lab("generate hi = max(one > 0, tested > 0, sev > 0) * !missing(tested)")
    assert sorted(note.split(",")[0] for note in lab.notes) == [
        "note: one is missing in 1 row",
        "note: sev is missing in 2 rows",
    ]


@pytest.mark.parametrize(
    ("names", "kept", "is_noted"),
    [("case_bad y", 1, True), ("case_bad y", 0, False), ("bad y", 1, False), ("case_bad", 1, False)],
)
def test_a_loss_is_noted_while_a_row_and_a_marker_are_left(names, kept, is_noted):
    data = dataset(bad=[1, 0, 0], case_bad=[1, 0, 0], y=[1] * kept + [NAN] * (3 - kept))
    notes = lost_rows_notes(data.varlist(names), np.ones(3, dtype=bool), np.arange(3) < kept, data)
    assert len(list(notes)) == is_noted


@pytest.mark.parametrize(("lost", "is_noted"), [(19, False), (20, True)])
def test_a_loss_of_a_fifth_is_large(lost, is_noted):
    data = dataset(d=[1] * 100, x=[1] * 100, y=[NAN] * lost + [1] * (100 - lost))
    notes = lost_rows_notes(list(data), np.ones(100, dtype=bool), np.arange(100) >= lost, data)
    assert len(list(notes)) == is_noted
