"""estimates save, use and esample."""

import hashlib
import json
import pickle
from pathlib import Path

import pytest

from rocstata.errors import StataError
from rocstata.interpreter.policy import Refusal
from tests.commands.models.fits import column, fitted
from tests.interpreter.running import DoFile
from tests.running import STUDY, Lab

FILES = Path(__file__).parent / "files"
FITS = [
    "logit d y1 i.r1##male [fw=w], offset(y2)",
    "logistic d y1 c.age#c.age [pw=w/2], vce(cluster id)",
    "generate sure = d & r1 == 5;probit d y1 sure",
    "regress y1 age male [aw=w], beta",
    "glm r1 age, family(binomial 5) link(probit)",
    "poisson r1 age, exposure(w)",
    "firthlogit d y1",
    "svyset id [pw=w], strata(site);svy, subpop(male): logit d y1",
    "stset y2, failure(d);stcox age, strata(male)",
    "melogit d age || r1:",
    "xtlogit d age, re i(r1)",
    "stepwise, pr(.2): logit d y1 (age male) y2",
    "logit d y1, vce(bootstrap, reps(5) seed(1))",
]
# The lines whose fits are kept in files/.
WRITTEN_IN_VERSION_1 = {
    "selected": "stepwise, pr(.9): glm r1 age (i.male) [fw=w], family(poisson) exposure(age) vce(cluster id)",
    "bootstrapped": "bootstrap, reps(5) seed(1): logistic d y1 sure",
}


def followed(lab):
    """What can be asked of a fit without its sample."""
    first = lab.context.e.matrices["b"].columns[0]
    return lab("estimates replay", f"lincom 2 * _b[{first}]", "predict double p"), column(lab, "p").tobytes()


@pytest.mark.parametrize("lines", FITS)
def test_a_fit_comes_back_in_another_session_to_the_bit(lines):
    *preparation, line = lines.split(";")
    first, second = Lab(), Lab()
    assert first(*preparation, line, "estimates save model").endswith("file model.ster saved\n")
    second(*preparation)
    assert second("estimates use model") == ""
    assert followed(second) == followed(first)
    assert second("count if e(sample)") == "  0\n"
    assert second("estimates esample: d", "ereturn list") == first("ereturn list")


def test_the_file_does_not_grow_with_the_rows_or_hold_their_values():
    lab = Lab()
    lab("replace y1 = 17.375 in 1", "logit d y1 y2", "estimates save few")
    lab("expand 50", "logit d y1 y2", "estimates save many")
    few, many = (Path(f"{name}.ster").read_text() for name in ("few", "many"))
    assert abs(len(few) - len(many)) < 100 and "17.375" not in few
    assert json.loads(few)["version"] == 1


@pytest.mark.parametrize("name", WRITTEN_IN_VERSION_1)
def test_a_file_of_version_1_still_opens(name):
    old, new = Lab(), Lab()
    old("generate sure = d & r1 == 5", f'estimates use "{FILES / name}"')
    new("generate sure = d & r1 == 5", WRITTEN_IN_VERSION_1[name])
    assert followed(old)[0] == followed(new)[0]
    assert column(old, "p") == pytest.approx(column(new, "p"), nan_ok=True)


def test_what_a_program_posted_is_saved_too():
    lab = Lab()
    lab(
        "matrix b = (1, 2)",
        "matrix V = b' * b",
        "ereturn post b V",
        "estimates save own.json",
        "regress y1 age",
    )
    assert fitted(lab, "estimates use own.json")[0].tolist() == [1, 2]


def test_esample_marks_the_rows_on_which_a_saved_model_is_judged():
    lab = Lab()
    held_out = lab("quietly logit d y1 in 1/200", "lroc if male, nograph")
    assert lab("estimates esample") == "e(sample) set by estimation command\n"
    lab("estimates save model", "estimates use model")
    assert lab("estimates esample") == "e(sample) not set (0 assumed)\n"
    with pytest.raises(StataError, match="no observations"):
        lab("lroc")
    assert lab("estimates esample: d y1 if male", "lroc, nograph") == held_out
    assert lab("estimates esample") == "e(sample) set by user\n"
    with pytest.raises(StataError, match=r"already set\nr\(322\)"):
        lab("estimates esample:")
    assert (
        lab("quietly replace y2 = . in 1/4", "estimates esample : y2 in 1/10, replace", "count if e(sample)")
        == "  6\n"
    )


def with_new_checksum(content, old, new):
    whole = json.loads(content.replace(old, new))
    whole["sha256"] = hashlib.sha256(json.dumps(whole["estimates"]).encode()).hexdigest()
    return json.dumps(whole).encode()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda content: content[: len(content) // 2], "damaged"),
        (lambda content: b"", "damaged"),
        (lambda content: b"[1, 2]", "damaged"),
        (lambda content: b"[" * 100_000, "damaged"),
        (lambda content: pickle.dumps({"b": [1]}), "damaged"),
        (lambda content: content.replace(b'"size": 300', b'"size": 301'), "damaged"),
        (lambda content: content.replace(b"rocstata estimates", b"other"), "damaged"),
        (lambda content: content.replace(b'"version": 1', b'"version": 2'), "later release"),
        (lambda content: with_new_checksum(content, b'"size": 300.0', b'"size": "many"'), "damaged"),
        (lambda content: with_new_checksum(content, b'"omitted": [', b'"omitted": [true, '), "damaged"),
        (lambda content: with_new_checksum(content, b'"replay": "logit"', b'"replay": "clear"'), "damaged"),
        (lambda content: with_new_checksum(content, b'"logit_p"', b'"list"'), "damaged"),
        (lambda content: with_new_checksum(content, b'"logit"', b'"ologit"'), "which this release lacks"),
    ],
)
def test_a_damaged_file_is_refused_and_the_last_fit_stays(spoil, message):
    lab, path = Lab(), Path("model.ster")
    lab("logit d y1", "estimates save model", "regress y1 age")
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(StataError, match=message) as refusal:
        lab("estimates use model")
    assert (refusal.value.code, lab.context.e.macros["cmd"]) == (610, "regress")
    assert not isinstance(refusal.value, Refusal)


def test_statas_own_file_is_passed_over_and_no_earlier_fit_stands_in():
    Path("theirs.ster").write_bytes(b"*! Stata estimation results\n\x00\x01\x02")
    do = DoFile(STUDY)
    assert "Area" not in do("logit d y1\nestimates use theirs\nlroc, nograph all")
    with pytest.raises(Refusal, match="written by Stata"):
        Lab()("estimates use theirs")


def test_the_file_of_a_fit_that_was_not_run_is_not_read():
    do = DoFile(STUDY)
    do("logit d y1\nestimates save model")
    assert "Area" not in do(
        "ologit r1 y1\nestimates save model, replace\nestimates use model\nlroc, nograph all"
    )


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ("estimates save model", 301),
        ("estimates esample: d", 301),
        ("estimates use absent", 601),
        ("logit d y1;estimates save", 198),
        ("logit d y1;estimates esample d", 198),
        ("logit d y1;estimates save model;estimates save model", 602),
    ],
)
def test_slips(lines, code):
    with pytest.raises(StataError) as refusal:
        Lab()(*lines.split(";"))
    assert refusal.value.code == code
