"""A line that is passed over leaves unknown all that it can overwrite, and little else."""

from pathlib import Path

import pytest

from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import MIXED, TESTED, run, withheld
from tests.running import STUDY

UNKNOWN_MATRIX = "margins\nmatrix B = r(b)\n"
SAVED = "save copy\n"
INSTALLING = "capture net install x\nlocal rc = _rc\n"


@pytest.mark.parametrize(
    ("earlier_variable", "line"),
    [
        ("y1_1", "fp <y1>, replace: logit d <y1>"),
        ("y1_2", "fp generate y1^(1 2), replace"),
        ("Iy1__1", "mfp: logit d y1"),
        ("Iy1__1", "mfp logit d y1"),
        ("Iy1__2", "fracpoly logit d y1"),
        ("y1_1", "fracgen y1 2, replace"),
        ("c_y1", "center y1, replace"),
        ("z_y1", "center y1, prefix(z_) replace"),
        ("_rcs1", "stpm2 y1, df(3) scale(hazard)"),
        ("_d_rcs1", "stpm2 y1, df(3) scale(hazard)"),
        ("_Sage1", "rc_spline age"),
        ("_webal", "ebalance male age"),
        ("miss_y3", "misschk y3, generate(miss_) replace"),
        ("treatment", "randtreat, replace"),
        ("code", "icd9 clean code, dots"),
        ("code", "icd10 clean code, replace"),
        ("code", "labrec code (1 = 2)"),
        ("code", "renvars code, upper"),
        ("code", "getmata code, replace"),
        ("code", "drawnorm code"),
    ],
)
def test_a_command_may_overwrite_a_variable_of_its_own_but_no_other(earlier_variable, line):
    uses = f"roctab d {earlier_variable}"
    assert withheld(f"generate {earlier_variable} = -y1\n{line}\n{uses}\nroctab d y2") == [uses]


@pytest.mark.parametrize(
    ("before", "lost", "kept"),
    [
        ("elabel recode (r1) (1=2) (2=1), recodevarlist", "roctab d r1", "display _N"),
        ("cutpt d y1\nestadd scalar cutpoint = 2, replace", "display e(cutpoint)", "roctab d y1"),
        ('logit d y1\nestadd local fe "Yes", replace', "display e(fe)", "lroc, nograph"),
        (
            "logit d y1\nestimates store a\nregress y1\nestadd scalar r2_p = 1, replace: a",
            "estimates restore a",
            "display e(N)",
        ),
        ("misstable patterns, replace", "roctab d y1", "display 1"),
        ("grubbs y1, drop", "roctab d y2", "display 1"),
        ("mi set mlong\nmi set M = 5", "roctab d y1", "display 1"),
        ("mi set wide\nmi register imputed y3", "summarize _mi_miss", "roctab d y1"),
        ("matrix A = (1)\nasdoc wmat, matrix(A)", "display r(N)", "roctab d y1"),
        ("logit d y1\ncollin y1 y2", "display r(N)", "lroc, nograph"),
        ("drawnorm a b", "roctab d a", "roctab d y1\ncount"),
        ("drawnorm a b, n(500)", "count", "roctab d y1"),
        ("renvars y2, upper", "roctab d Y2", "roctab d y1"),
        ("renvars, upper", "roctab d y1", "count"),
        ("keeporder d y1", "roctab d y2", "roctab d y1"),
        (TESTED + "if r(p) rename r# rating#", "roctab d rating1", "roctab d y1"),
        (TESTED + "if r(p) rename y# y#, renumber(2)", "roctab d y2", "count"),
        # Rows that a matrix may have added are empty, so an analysis would leave them out.
        (UNKNOWN_MATRIX + "svmat B", "count", "roctab d y1\nlogit d y1\nlroc, nograph"),
        (UNKNOWN_MATRIX + "svmat B\nroctab d y1", "generate one = 1", "roctab d y1 if male"),
        (UNKNOWN_MATRIX + "svmat B", "roctab d y1 in -100/l", "roctab d y2"),
        (UNKNOWN_MATRIX + "svmat B", "roctab d y1 if _n < _N / 2", "roctab d y2"),
        (UNKNOWN_MATRIX + "svmat B", "roctab d y1 if runiform() < .5", "roctab d y2"),
        (UNKNOWN_MATRIX + "svmat B\ndrop if B1 > 0", "roctab d y1", "display 1"),
        (MIXED + "drop if p > .5\nsvmat2 B", "roctab d y1", "display 1"),
        # Variables that only Stata has stand after those that were there at the time.
        ("separate y1, by(d)\ngenerate z = 1", "summarize y1-z", "logit d y1-y2"),
        ("separate y1, by(d)\ndrop y2\ngenerate y2 = 1", "summarize y1-y2", "summarize y1-y3"),
        ("separate y1, by(d)\norder y2, last", "summarize y1-y2", "summarize y1 y2"),
        ("separate y1, by(d)\ngenerate z = 1\nrename (y2 z) (z y2)", "summarize y1-y2", "summarize y1-z"),
        (MIXED + "generate q = p, after(y1)", "logit d y1-y2", "logit d y1 y2"),
        (TESTED + "if r(p) order age, after(y1)", "logit d y1-y2", "logit d y1 y2"),
    ],
)
def test_what_is_lost_and_what_is_kept(before, lost, kept):
    baseline = withheld(before)
    assert withheld(f"{before}\n{lost}") == [*baseline, lost]
    assert withheld(f"{before}\n{kept}") == baseline


@pytest.mark.parametrize(
    "analysis",
    [
        "roctab d y1, table",
        "roccomp d y1 y2",
        "rocgold d y1 y2",
        "rocreg d y1, breps(5) bseed(1)",
        "rocreport d y1, nograph",
        "cutpt d y1",
        "logit d y1 y2\nlroc, all nograph",
        "quietly stset age, failure(d)\nroctime y1, at(60)",
    ],
)
def test_an_analysis_after_added_rows_is_that_of_the_whole_run_or_is_withheld(analysis):
    *setting_up, last = analysis.split("\n")
    printed, whole = (
        DoFile(STUDY)("\n".join([*setting_up, adding, last]))
        for adding in ("svmat2 B", "quietly set obs 400")
    )
    assert printed in (whole, DoFile(STUDY)("\n".join(setting_up)))


def test_a_block_that_may_be_left_before_its_restore_leaves_the_data_unknown():
    loop = TESTED + "forvalues i = 1/`r(N_1)' {{\npreserve\nkeep if male\n{}restore\n}}\nroctab d y1"
    assert withheld(loop.format("if `i' == 2 continue, break\n"))[-1] == "roctab d y1"
    assert "roctab d y1" not in withheld(loop.format(""))


@pytest.mark.parametrize(
    "name",
    [
        "texdoc",
        "stbrier",
        "xbrcspline",
        "mfpboot",
        "qqvalue",
        "ebalance",
        "oparallel",
        "listtex",
        "stcoxgrp",
        "fraceval",
        "ridgeline",
        "mixlogit",
        "wmwTest",
    ],
)
def test_a_published_add_on_is_passed_over(name):
    assert withheld(f"{name} y2, someday\nroctab d y1") == []


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("rcotab", "roctab"), ("logti", "logit"), ("Summarize", "summarize"), ("fracvals", None)],
)
def test_only_a_near_miss_gets_a_suggestion(typed, meant):
    hint = DoFile().error(typed).hint
    assert f"did you mean {meant}?" in hint if meant else "did you mean" not in hint


@pytest.mark.parametrize(
    "lines",
    [
        "if `rc' exit `rc'",
        "if (`rc' != 0) exit `rc'",
        "if `rc' > 0 {\ndisplay as error \"failed with `rc'\"\nexit `rc'\n}",
    ],
)
def test_an_exit_with_a_return_code_that_was_tested_costs_nothing(lines):
    done = run(f"{INSTALLING}{lines}\nroctab d y1")
    assert (done.status, done.output.count("Std. err.")) == (0, 1)


@pytest.mark.parametrize(
    "line", ["exit `rc'", "if `rc' == 0 exit `rc'", "if `rc' exit", "if `rc' | 1 exit `rc'"]
)
def test_an_exit_whose_code_may_be_0_withholds_the_rest(line):
    assert withheld(f"{INSTALLING}{line}\ncount")[-1] == "count"


@pytest.mark.parametrize(
    ("code", "lost"),
    [
        ('import pandas as pd\nt = pd.read_csv("other.csv")\nprint(f"{t.d.mean():.2f}", "d")', []),
        ("t.to_stata('out/copy.dta')", ["use copy"]),
        ('t.to_stata(f"{name}.dta")', ["use copy"]),
        ('t.to_stata(name + ".dta")', ["use copy"]),
        ('t.to_stata(Path("copy").with_suffix(ending))', ["use copy"]),
        ("for each in glob(pattern): os.remove(each)", ["use copy"]),
        ("from sfi import Data", ["count", "use copy"]),
        ("stata: drop if male", ["count", "use copy"]),
        ("import subprocess", ["count", "use copy"]),
        ("exec(open(script).read())", ["count", "use copy"]),
        ("import numpy, my_module", ["count", "use copy"]),
    ],
)
def test_python_code_writes_only_the_files_that_it_names_unless_it_can_reach_more(code, lost):
    Path("my_module.py").touch()
    assert withheld(f"{SAVED}python:\n{code}\nend\ncount\nuse copy") == lost


@pytest.mark.parametrize("earlier", ["python: from sfi import Data", "python script mine.py"])
def test_python_keeps_what_an_earlier_block_imported(earlier):
    assert withheld(f"{earlier}\nclear\nset obs 3\npython: Data.setObsTotal(5)\ncount")[-1] == "count"
