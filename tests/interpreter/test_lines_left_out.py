"""What a line that is not run costs, where it stands in a do-file, a program, a frame or Mata."""

from pathlib import Path

import pytest

from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import MIXED, TESTED, run, withheld
from tests.running import STUDY

USE = f'use "{STUDY}"\n'
CANCELLED = "preserve\nreplace y2 = 0\nrestore, not\npreserve\nrestore"
PANEL = "generate t = _n\ngenerate u = -_n\ntsset t\n"


@pytest.mark.parametrize(
    ("before", "lost", "kept"),
    [
        (TESTED + f"if r(p) {{\n{CANCELLED}\n}}", "roctab d y2", USE + "roctab d y2"),
        (
            TESTED
            + "program f\ntempvar v\ngenerate `v' = 1\npreserve\nkeep if male\nglobal g 1\nend\nf `r(p)'",
            "display $g",
            "summarize",
        ),
        (PANEL + TESTED + "if r(p) tsset u\nsort t", "summarize L.y1", "tsset t\nsummarize L.y1"),
        (
            TESTED + "generate s = site\nif r(p) encode site, generate(a)\nencode s, generate(b) label(a)",
            "summarize b",
            "summarize y1",
        ),
        ("separate y1, by(d)\ncapture generate y10 = 0\ngenerate z = 1", "summarize y10", "summarize z"),
        ("set rngstream 2\nset seed 1", "display runiform()", "set rng mt64\nset seed 1\ndisplay runiform()"),
        ("set rng mt64s\nset seed 1", "display runiform()", "count"),
        ("vl create some = (y1 y2)", "logit d $some", "logit d y1"),
        ("logit d y1\nbinscatter d y2", "lroc", "roctab d y1"),
        ("center y1, inplace", "summarize y1", "summarize y2"),
        ("display _request(answer)", "display $answer", "display 1$other"),
        ("mlogit r1 y1\npredict p1-p5", "roctab d p2", "roctab d y1"),
        ("signestimationsample y1", "describe", "roctab d y1"),
        ("capture sysuse absent, clear", "count", USE + "count"),
        ("capture set obs 200000000", "count", USE + "count"),
        ("frame create b\nframe b: use other\nframe b {\ndrop y1\ncount\n}", "display r(N)", "roctab d y1"),
        ("frame default: replace y2 = 0", "roctab d y2", "roctab d y1"),
        (f"frame change b\n{USE}frame b: replace y2 = 0", "roctab d y2", "roctab d y1"),
        ("frame copy b default, replace", "count", USE + "count"),
        (
            'mata\nx = st_data(., "y1")\nst_numscalar("average", mean(x))\nend',
            "display average",
            "roctab d y1",
        ),
        ('matrix A = (1)\nmata: st_matrix("B", st_matrix("A"))', "matrix list B", "matrix list A"),
        ('mata {\nst_view(x, ., "y1")\nx[1] = 0\n}', "roctab d y1", USE + "roctab d y1"),
        ("mata: my_function()", "roctab d y1", USE + "roctab d y1"),
        ('mata\nreal f(x) {\nreturn(2 * x)\n}\nst_local("a", strofreal(f(1)))\nend', "display `a'", "count"),
        ("save a\nsave b\n!rm -f a.dta", "use a", "use b"),
        ("save a\n!mkdir -p out/deep", "save out/a", "use a"),
        ("save a\nsave b\n!ls > a.dta", "use b", "save b, replace\nuse b"),
        ("!tidy", USE.strip(), "count"),
        ("save a\n" + TESTED + "if r(p) save `r(folder)'/a, replace", "use a", "count"),
        ("save a\n" + TESTED + "if r(p) erase a.dta", "save a", "save a, replace"),
        (TESTED + "log using `r(name)'", "log close", "count"),
        ("program f\nend\ncapture mine\ncapture program drop f", "f", "program f\ndisplay 1\nend\nf"),
    ],
)
def test_what_is_lost_and_what_is_kept(before, lost, kept, tmp_path, monkeypatch):
    def in_new_folder(name, text):
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        return withheld(text)

    baseline = in_new_folder("baseline", before)
    assert in_new_folder("lost", f"{before}\n{lost}") == [*baseline, lost]
    assert in_new_folder("kept", f"{before}\n{kept}") == baseline


def test_a_bare_save_does_not_overwrite_the_file_before_a_withheld_save():
    done = run(MIXED + "save other\ndrop p\nkeep if male\nsave, replace")
    assert done.status == 1
    assert Path("study.dta").read_bytes() == Path(STUDY).read_bytes()


def test_a_withheld_do_file_costs_its_results_and_its_files_and_no_more():
    Path("clean.do").write_text("preserve\nkeep if male\nsave clean, replace\n")
    Path("fit.do").write_text("roctab d y2\n")
    assert "withheld roctab in if (3)" in run(TESTED + "if r(p) do fit").errors
    assert run(TESTED + "if r(p) do absent").status == 1
    done = run("save clean\n" + TESTED + "if r(p) run clean\nroctab d y1\nuse clean\nroctab d y1")
    assert (done.status, done.output.count("Std. err.")) == (1, 1)
    assert "withheld roctab (7); did not write clean" in done.errors


def test_a_do_file_that_runs_itself_is_walked_once():
    Path("again.do").write_text("do again\ninclude again.do\nlocal a 1\n")
    assert withheld(TESTED + "if r(p) do again\ndisplay 1`a'") == ["if r(p) do again"]


def test_the_rest_of_a_block_after_a_possible_exit_is_unknown():
    Path("inner.do").write_text(TESTED + "quietly {\nif r(p) < .05 exit\nreplace y1 = 0\n}\n")
    assert "withheld roctab (3)" in run("do inner\nroctab d y1").errors


def test_nostop_does_not_hide_a_command_that_stata_may_have_had():
    Path("inner.do").write_text("mine y1\n")
    assert "withheld roctab (3)" in run("do inner, nostop\nroctab d y1").errors


def test_a_limit_of_our_own_stops_the_run_and_capture_does_not_hide_it():
    loop = "forvalues i = 1/2000000 {\ndisplay `i'\n}"
    assert DoFile().error(loop).code == 198
    done = run(f"capture noisily {{\n{loop}\n}}")
    assert done.status == 1
    assert "forvalues (3: too many turns of a loop" in done.errors


def test_the_summary_names_the_part_of_a_command_that_we_lack():
    errors = run("logit d y1, constraints(1)\nlroc").errors
    assert "because logit (2: option constraints() not allowed) was not run: withheld lroc (3)" in errors


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("capture log close\ncapture program drop f\nset more off, permanently\nmargins\nesttab", 0),
        ('capture which a\nif _rc {\ndi as error "no a: " _rc\nssc install a\n}\nelse di "a is there"', 0),
        ("foreach a in b c {\ncapture which `a'\nif _rc == 111 ssc install `a'\n}", 0),
        ("capture which a\nif _rc display y1[1]", 1),
        (TESTED + 'if r(p) < .05 display "they differ"', 1),
        ("!mkdir out\nshell ls -l\nuse study", 0),
        ("mkdir out\n!mkdir out\nsave out/a", 0),
        ("logit d y1\nfitstat, saving(first)", 0),
        ("stset age, failure(d)\nstcox y1\nxtset id\nxtreg y1 y2", 0),
        ("frame copy default spare, replace\nframe spare: drop y1", 0),
        ("mata\nx = J(2, 2, 1)\nsum(x)\nend", 0),
        ("nobreak codebook", 0),
        ("outreg2 using table", 1),
        ("putexcel set table\nputexcel A1 = 1", 1),
    ],
)
def test_the_usual_lines_of_public_do_files_leave_the_roc_result(text, status):
    done = run(f"{text}\nroctab d y1")
    assert (done.status, done.output.count("Asymptotic normal")) == (status, 1)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("graph bar y1, saving(a)", "gr"),
        ("graph bar y1, saving(a)", "gr bar"),
        ("putexcel set a", "putexcel"),
        ("local a codebook\n`a' y1", "codebook"),
        ("bootstrap r(p): sdtest y1, by(d)", "sdtest"),
        ("bootstrap r(area): roctab d y1", "roctab"),
        ("!ls | sort > a\nuse study\ncount", "shell"),
    ],
)
def test_skip_takes_abbreviations_and_subcommands_even_under_strict(text, name):
    assert run(text, "--skip", name, "--strict").status == 0


def test_compress_gives_no_total_that_leaves_out_an_unknown_variable():
    assert "saved" not in DoFile(STUDY)(MIXED + "compress")
    assert "saved" in DoFile(STUDY)(MIXED + "compress y1")


def test_the_hint_skips_no_more_than_the_subcommand():
    assert "--skip 'export spss' " in run("export spss using a.sav").errors
