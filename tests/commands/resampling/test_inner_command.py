"""What the bootstrap prefix does around its command: programs, errors, and lines that are not run."""

import json
from pathlib import Path

import numpy as np
import pytest

from rocstata.errors import StataError
from rocstata.interpreter.session import Policy
from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import MIXED, withheld
from tests.running import STUDY, shell
from tests.verify.logs import log_of, outcome, passes


def program(*lines):
    return "\n".join(["program define mine, rclass", *lines, "end", ""])


AREA = ("roctab d y1", "return scalar a = r(area)")
RUN = "bootstrap r(a), reps(5) seed(1) nodots nolegend nowarn: mine"


def columns(do):
    return {variable.name: variable.values.tolist() for variable in do.context.data}


def test_a_program_that_changes_the_data_starts_afresh_in_each_replicate():
    do, plain = DoFile(STUDY), DoFile(STUDY)
    before = columns(do)
    changing = program("replace y1 = -y1", "generate minus = -y1", "drop y2", "roctab d minus", AREA[1])
    assert do(changing + RUN) == plain(program(*AREA) + RUN)
    assert columns(do) == before


def test_the_sample_of_a_program_that_sorts_is_found_in_the_data_as_they_were():
    do = DoFile(STUDY)
    do(program("sort y2", "logit d y1 if male", "lroc, nograph", AREA[1]) + RUN)
    assert do.context.data.estimation_sample.tolist() == [male == 1 for male in do.column("male")]


def test_a_program_sees_only_the_variables_of_the_data():
    do = DoFile(STUDY)
    do("keep d male\n" + program("duplicates drop", "return scalar a = _N + c(k) / 10") + RUN)
    assert do.context.coefficient("_b", "_bs_1") == 4.2


def test_a_sample_in_other_data_is_noted():
    do = DoFile(STUDY)
    do("save copy\n" + program("use copy in 1/9, clear", "regress y1 age", "return scalar a = 1") + RUN)
    assert do.context.e.scalars["N"] == 300
    assert "is in other data" in do.notes[0]


def test_a_program_keeps_its_if_and_loses_its_in():
    do = DoFile(STUDY)
    do(
        program("syntax if [in]", "count `if' `in'", "return scalar a = r(N)")
        + f"{RUN} if age > 0 in 201/300"
    )
    assert do.context.fit.estimates.replicates.tolist() == [[100]] * 5


def test_a_program_draws_from_the_same_stream_as_bsample_in_a_loop():
    do = DoFile(STUDY)
    do(program("return scalar a = runiform() + y1[7]") + RUN)
    loop = do("set seed 1\nmine\nforvalues i = 1/5 {\npreserve\nbsample\nmine\ndisplay r(a)\nrestore\n}")
    assert do.context.fit.estimates.replicates[:, 0] == pytest.approx(np.array(loop.split(), dtype=float))


def test_replicates_leave_no_record_no_note_and_no_graph():
    do = DoFile(STUDY)
    do("quietly save copy")
    lines = ("generate low = -y1 * (1 - 2 * $first)", "global first 0", "roctab d low", AREA[1])
    do(program(*lines, "if r(area) < .5 roctab d y1, graph", "use copy, clear") + f"global first 1\n{RUN}")
    assert [each.command for each in do.context.recording.analyses] == [RUN]
    assert (do.notes, do.context.graphs.last, len(do.context.files.read)) == ([], None, 1)


def test_json_has_one_entry():
    assert (
        shell("rocstata", "bootstrap", STUDY, "r(se), reps(5): roctab d y1", "--json", "b.json").status == 0
    )
    (entry,) = json.loads(Path("b.json").read_text(encoding="utf-8"))["results"]
    assert entry["e"]["N_reps"] == 5


@pytest.mark.parametrize("failure", [KeyboardInterrupt, StataError])
def test_the_data_and_the_last_fit_come_back_after_a_break_or_an_error(failure):
    def interrupt(text):
        if text == "." and failure is KeyboardInterrupt:
            raise KeyboardInterrupt

    do = DoFile(STUDY)
    fitted = do("logit d y1 in 1/200, nolog")
    before, sample = columns(do), do.context.data.estimation_sample
    do.context.console.sinks.append(interrupt)
    ending = "error 459" if failure is StataError else ""
    with pytest.raises(failure):
        do(program("regress y1 age", "drop in 1/9", *AREA, ending) + "bootstrap r(a): mine")
    assert (columns(do), do("logit")) == (before, fitted)
    assert do.context.data.estimation_sample is sample


def test_noisily_shows_each_replicate():
    assert DoFile(STUDY)("bootstrap r(N), reps(3) noisily notable noheader: count").count("  300\n") == 4


def test_lroc_alone_is_noted_to_refit_nothing():
    do = DoFile(STUDY)
    do("logit d y1 y2\nbootstrap r(area), reps(3): lroc, nograph")
    assert "does not fit the model again" in do.notes[0]


@pytest.mark.parametrize(
    ("before", "line", "is_withheld"),
    [
        (MIXED, "bootstrap r(area), reps(3): roctab d y1", False),
        (MIXED, "bootstrap r(se), reps(3): roctab d y1", False),
        (MIXED, "bootstrap, reps(3): logit d y1", False),
        (MIXED, "bootstrap r(area), reps(3): roctab d p", True),
        (MIXED, "bootstrap r(area), reps(3) strata(p): roctab d y1", True),
        (MIXED + "sort p\n", "bootstrap r(area), reps(3): roctab d y1", True),
        (MIXED + "sort p\n", "bootstrap r(area), reps(3) cluster(id): roctab d y1", False),
        (program("histogram y1", *AREA), RUN, False),
        (program(MIXED, "roctab d p", AREA[1]), RUN, True),
        (program(MIXED, *AREA), RUN, True),
        (MIXED + program("logit d p", *AREA), RUN, True),
        (MIXED + program("assert p < 1", *AREA), RUN, True),
        (program(*AREA, "if y1[1] != float(12.33) {", MIXED, "return scalar a = p[1]", "}"), RUN, True),
    ],
)
def test_a_bootstrap_is_withheld_only_if_it_hangs_on_a_line_that_was_not_run(before, line, is_withheld):
    found = withheld(f"{before}{line}\nestat bootstrap\nroctab d y2")
    assert (line in found, "estat bootstrap" in found) == (is_withheld, is_withheld)
    assert "roctab d y2" not in found


def test_the_file_of_a_withheld_vce_bootstrap_is_unknown():
    fit = "logit d {}, vce(bootstrap, reps(3) saving(kept, replace))\n"
    assert "bstat using kept" in withheld(f"{fit.format('y1')}{MIXED}{fit.format('p')}bstat using kept")


def test_strict_is_not_taken_for_a_failed_replicate():
    do = DoFile(STUDY)
    do.session.policy = Policy(strict=True)
    assert do.error(program("if y1[1] != float(12.33) histogram y1", *AREA) + RUN).code == 199


@pytest.mark.parametrize(
    "script",
    [
        "bootstrap r(area), reps(5) seed(1): roctab d y1",
        "bootstrap e(cutpoint), reps(5) seed(1): cutpt d y1",
        program("logit d y1 y2", "quietly lroc, nograph", AREA[1]) + RUN,
    ],
)
def test_verify_counts_one_roc_result(script):
    log = log_of(script)
    assert "1 of 1 ROC results checked" in outcome(log)
    assert passes(log, strict=True) and not passes(log.replace("seed(1)", "seed(2)"))


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("bootstrap", 301, "last estimates not found"),
        ("bootstrap r(area)", 198, "invalid syntax"),
        ("bootstrap a=: roctab d y1", 198, "invalid syntax"),
        ("bootstrap: roctab d y1", 198, "expression list required"),
        ("bootstrap r(auc): roctab d y1", 322, "'r(auc)' evaluated to missing in full sample"),
        ("bootstrap a=r(se) a=r(N): roctab d y1", 110, "a already defined"),
        ("bootstrap r(area): roctab d nothing", 111, "an error occurred when bootstrap executed roctab"),
        ("bootstrap r(area): roctab d y1 [fw=w]", 101, "weights not allowed"),
        ("bootstrap r(area), reps(1): roctab d y1", 198, "greater than 1"),
        ("bootstrap r(area), size(301): roctab d y1", 498, "must not be greater than number of observations"),
        ("bootstrap r(area), size(1): roctab d y1", 2000, "insufficient observations"),
        ("bootstrap r(area), idcluster(new): roctab d y1", 198, "only be specified with the cluster()"),
        ("bootstrap r(area), strata(id) cluster(id): roctab d y1", 460, "singleton cluster"),
        ("bootstrap r(area), reject(1): roctab d y1", 9, "rejected results"),
        ("bootstrap r(area), reps(2): roctab d y1\nestat bootstrap, bca", 198, "BCa"),
        ("bootstrap r(area), reps(2): roctab d y1\npredict p", 301, "last estimates not found"),
        ("stepwise, pr(.1): logit d y1, vce(bootstrap)", 198, "not allowed with stepwise"),
    ],
)
def test_refusals(line, code, message):
    error = DoFile(STUDY).error(line)
    assert (error.code, message in error.message) == (code, True)
