"""What models, and the commands around them, still do once a line has been passed over."""

import pytest

from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import run, withheld
from tests.running import STUDY, Lab

UNKNOWN_SCORE = "ipolate y1 y2, generate(score)\n"
RISK = "generate p = r1 / 6\n"
STSET = "stset y2, failure(d)\n"


@pytest.mark.parametrize(
    "lines",
    [
        "regress y1 y2\npredict a\nregres_p b\nestat ic\ntest y2\ntestparm y2\nlincom y2",
        "logit d y1\npredict a\nlroc, nograph\nestat classification\nestat gof, group(4)",
        "stepwise, pr(.5): logit d y1 male",
        "svyset id\nsvy: logit d y1\nestat gof",
        f"{STSET}stcox y1\nestat concordance\nsts generate km = s\nroctime y1, at(8)",
        "somersd d y1",
        f"{RISK}brier d p\npmcalplot p d\ndca d p, nograph\nrocvalidate d p",
        "logit d y1\nestimates esample: y2, replace\ncount if e(sample)",
    ],
)
def test_an_analysis_needs_no_known_order_of_the_rows(lines):
    assert withheld(f"{UNKNOWN_SCORE}sort score\n{lines}") == ["sort score"]


@pytest.mark.parametrize(
    "line",
    [
        "lroc, nograph",
        "estat concordance",
        "somersd d y1",
        "roctime y1, at(8)",
        "brier d p",
        "pmcalplot p d",
        "dca d p, nograph",
        "cvauroc d y1",
        "bsvalidation",
        "rocvalidate d p",
    ],
)
def test_a_lost_analysis_counts_among_the_roc_results(line):
    fit = "stcox y1" if "concordance" in line else "logit d y1"
    done = run(f"{RISK}{STSET}{fit}\n{UNKNOWN_SCORE}keep if score > 1\n{line}")
    assert done.errors.splitlines()[-1] == "ROC results: 0 of 1 printed"


def test_rows_that_may_have_been_added_stop_only_an_analysis_that_counts_them():
    assert withheld(f"{STSET}svmat2 a\nsomersd d y1\nroctime y1, at(8)") == ["roctime y1, at(8)"]


def test_a_fit_whose_marker_is_unknown_comes_back_without_its_sample():
    lines = "logit d y1\nestimates store a\nreplace _est_a = score > 1\nestimates restore a"
    found = withheld(f"{UNKNOWN_SCORE}{lines}\ndisplay _b[y1]\ncount if e(sample)")
    assert found == ["replace _est_a = score > 1", "count if e(sample)"]


def test_once_its_count_is_unknown_eststo_keeps_only_the_fits_that_are_named():
    lines = "eststo a: logit d y1\neststo: logit d y2\nestimates restore a\nestimates restore est1"
    found = withheld(f"{UNKNOWN_SCORE}global eststo = score[1]\n{lines}")
    assert found == ["global eststo = score[1]", "estimates restore est1"]


def test_posted_results_cannot_be_replayed():
    lab = Lab()
    lab("matrix b = (1)", "ereturn post b", "estimates store a")
    with pytest.raises(StataError, match="cannot be replayed"):
        lab("estimates replay a")


@pytest.mark.parametrize(
    "line", ["asdoc", "asdoc logit d y1, nosuch", "asdoc summarize y1", "bysort male: asdoc logit d y1"]
)
def test_asdoc_is_passed_over_whole_unless_a_single_analysis_follows(line):
    do = DoFile(STUDY)
    assert "Logistic" not in do(line)
    assert do.session.omission_count == 1
    with pytest.raises(StataError, match="command asdoc is unrecognized") as raised:
        Lab()(line)
    assert raised.value.code == 199


def test_a_base_level_without_another_level_is_passed_over():
    with pytest.raises(StataError, match=r"1b\.w"):
        Lab()("regress y1 1b.w 1.w")
