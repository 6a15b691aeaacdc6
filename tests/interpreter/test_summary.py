"""What a run tells of the lines that it left out."""

import re

import pytest

from tests.interpreter.test_withholding import MIXED, run

TABLES = "logit d y1\noutreg2 using t.doc, replace\nlogit d y2\noutreg2 using t.doc, append\n"


def test_each_file_is_named_once_and_the_roc_results_are_counted_last():
    loop = "foreach v in y1 y2 {\nroctab d `v'\nesttab using t.doc, append\n}\n"
    done = run(f"{TABLES}lroc, nograph\n{loop}roccomp d y1 y2\nmarginsplot\ngraph export m.png")
    assert done.status == 1
    assert done.errors.splitlines()[1:] == [
        "error: because outreg2 (3, 5) was not run: did not write t.doc",
        "error: because marginsplot (12) was not run: did not write m.png",
        "hint: --skip outreg2 --skip esttab --skip marginsplot says that such files are not wanted",
        "ROC results: 4 of 4 printed",
    ]


@pytest.mark.parametrize(
    ("lines", "count"),
    [
        ("roctab d y1\nroctab d p", "1 of 2"),
        ("forvalues i = 1/3 {\nquietly roctab d y1\n}\nsummarize p", "1 of 1"),
        (
            "bootstrap r(area), reps(3): roctab d y1\nbootstrap r(mean), reps(3): summarize y1\nroctab d p",
            "1 of 2",
        ),
        ("if e(N) {\nroctab d y1\nroccomp d y1 y2\n}", "0 of 2"),
        ("foreach v in y1 p y2 {\nroctab d `v'\n}", "2 of 3"),
        ("capture roctab d absent\nroctab d p", "0 of 1"),
    ],
)
def test_the_count_of_roc_results(lines, count):
    assert run(MIXED + lines).errors.splitlines()[-1] == f"ROC results: {count} printed"


@pytest.mark.parametrize("text", ["codebook\nroctab d y1", TABLES])
def test_there_is_no_count_if_nothing_was_lost_or_there_is_no_roc_result(text):
    assert "ROC results" not in run(text).errors


@pytest.mark.parametrize(
    "text",
    [
        TABLES + "esttab using a.rtf\ntabout d using b.txt\nhistogram y1\ngraph export c.png",
        "twoway lpolyci d y1\ngraph export a.png",
        "asdoc roctab d y1, save(mine)",
    ],
)
def test_the_advice_to_skip_works(text):
    hint = next(line for line in run(text).errors.splitlines() if line.startswith("hint:"))
    assert run(text, *re.findall(r"--skip|(?<=--skip )\S+", hint)).status == 0


@pytest.mark.parametrize(
    "text",
    [
        MIXED + "save copy\nroctab d p",
        TABLES + "margins\ndisplay r(N)",
        "logit d y1\nlroc, nograph\nlogit d y1, constraints(1)\npredict p\nsave copy",
    ],
)
def test_there_is_no_advice_to_skip_if_a_result_would_still_be_withheld(text):
    assert "--skip" not in run(text).errors


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("asdoc roctab d y1", "Myfile.doc"),
        ("asdoc roctab d y1, save(mine) replace", "mine.doc"),
        ("asdoc logit d y1, or save(mine.rtf)", "mine.rtf"),
        ("asdoc summarize y1, save(mine)", "mine.doc"),
        ("asdoc, text(Results) save(mine)", "mine.doc"),
        ("asdoc wmat, matrix(A) save(mine)", "mine.doc"),
    ],
)
def test_asdocs_file_has_the_name_that_it_was_given(line, file):
    assert f"did not write {file}\n" in run(line).errors
