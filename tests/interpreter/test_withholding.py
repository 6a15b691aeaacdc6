"""Lines that are passed over, and the lines that are withheld because of them."""

import re
import shutil
from pathlib import Path

import pytest

import rocstata
from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.running import STUDY, shell

MIXED = "meprobit d y1 || site:\npredict p\n"
TESTED = "sdtest y1, by(d)\n"


def withheld(text):
    """The text of each line that was withheld."""
    do, lines = DoFile(STUDY), text.split("\n")
    do(text)
    return [lines[each.place.number - 1] for each in do.session.omissions.values() if each.unknown]


@pytest.mark.parametrize(
    ("before", "lost", "kept"),
    [
        (MIXED, "roctab d p", "roctab d y1"),
        (MIXED, "summarize", "summarize y*"),
        (MIXED, "count if e(sample)", "count if d"),
        (MIXED, "lroc, nograph", "logit d y1\nlroc, nograph\ncount if e(sample)"),
        (MIXED + "generate q = 2 * p", "roctab d q", "drop p q\ngenerate p = y1\nroctab d p\nsummarize"),
        (MIXED + "rename p q\nlabel variable q risk\nkeep if age > 50", "roctab d q", "roctab d y1"),
        (MIXED + "replace y2 = p", "roctab d y2", "roctab d y1"),
        (MIXED + "keep if p > .5", "roctab d y1", f'use "{STUDY}"\nroctab d y1'),
        (MIXED + "sort p", "rocreg d y1, breps(5) bseed(1)", "roctab d y1\ngenerate z = 2 * y1\nsummarize z"),
        (MIXED + "sort p", "list y1 in 1", "sort id y1 y2\nlist y1 in 1"),
        (MIXED + "sort p", "count if y1 > y1[_n-1]", "count if y1 > 12"),
        (MIXED + "sort p", "display y1", "display _N"),
        (MIXED + "preserve\nkeep if p > .5", "count", "restore\ncount"),
        (MIXED + "save copy", "use copy", "roctab d y1"),
        (MIXED + "generate u = p + runiform()", "display runiform()", "set seed 1\ndisplay runiform()"),
        (TESTED, "display r(p)", "count\ndisplay r(N)"),
        (TESTED + "local p = r(p)\nlocal n 3", "display `p'", "display `n'\nlocal p 1\ndisplay `p'"),
        (TESTED + "global p `r(p)'", "display $p", "display 1$q"),
        (TESTED + "scalar p = r(p)\nscalar q = 1", "display p", "display q"),
        (TESTED + "matrix P = (r(p))", "display P[1,1]", "matrix P = (1)\nmatrix list P"),
        (TESTED + "set level `r(level)'", "roctab d y1", "roctab d y1, level(90)"),
        (TESTED + "if r(p) < .05 {\nreplace y2 = 0\n}\nelse local a 1", "roctab d y2", "roctab d y1"),
        (TESTED + "if r(p) < .05 local a 1\nelse if 1 local b 1\nelse local c 1", "display `c'", "count"),
        (TESTED + "if r(p) {\npreserve\nkeep if male\nrestore\n}", "display r(p)", "roctab d y1"),
        (TESTED + "if r(p) {\nforeach v in y2 {\nreplace `v' = 0\n}\n}", "roctab d y2", "count"),
        (TESTED + "if r(p) {\ntempfile t\nsave `t'\n}", "use `t'", f'use "{STUDY}"\ncount'),
        (TESTED + "forvalues i = 1/`r(N_1)' {\ngenerate y1_`i' = 1\n}", "summarize y1_1", "roctab d y1"),
        (TESTED + "local n 0\nwhile r(p) < .05 {\nlocal ++n\n}", "display `n'", "count"),
        (TESTED + "local n 0\nforvalues i = 1/3 {\nif r(p) continue\nlocal ++n\n}", "display `n'", "count"),
        (TESTED + "program f\nif r(p) exit\nglobal g 1\nend\nf", "display $g", "count"),
        (TESTED + "program f, rclass\nreplace y2 = `1'\nend\nf `r(p)'", "roctab d y2", "count"),
        (TESTED + "capture {\nassert r(p) < .05\nreplace y2 = 0\n}", "roctab d y2", "roctab d y1"),
        (TESTED + "if r(p) exit 9", "display r(p)", "count"),
        ("capture which esttab", "display _rc", "capture count\ndisplay _rc"),
        ("capture noisily {\ncodebook\ngenerate z = y1\n}", "display _rc", "roctab d z"),
        ("capture my_own_command y2", "roctab d y1", f'use "{STUDY}"\nroctab d y1'),
        ("bysort site: winsor2 y2, replace", "roctab d y2", "roctab d y1"),
        ("lpoly d y1, generate(y)", "roctab d y", "roctab d y1"),
        (MIXED + "xi: logit d i.p", "summarize _I*", "roctab d y1"),
        ("logit d y1\nmargins, post", "lroc", "count"),
        ("logit d y1\nmargins\nfitstat\nestadd scalar a = 1", "display e(a)", "lroc, nograph\ndisplay e(N)"),
        ("roctab d y1, graph\nhistogram y1", "graph export a.svg", "roctab d y1, graph\ngraph export a.svg"),
        ("roctab d y1, graph name(a)\nhistogram y1, name(b)", "graph combine a b", "graph combine a a"),
        ('mata\nst_local("a", "1")\nfor (;;) {\nend', "display `a'", "local a 1\ndisplay `a'"),
    ],
)
def test_a_line_is_withheld_only_if_it_reads_something_unknown(before, lost, kept):
    baseline = withheld(before)
    assert withheld(f"{before}\n{lost}") == [*baseline, lost]
    assert withheld(f"{before}\n{kept}") == baseline


def test_a_loop_loses_only_the_turn_of_an_unknown_variable():
    text = "foreach v of varlist y1 p y2 {\nquietly roctab d `v'\ndisplay r(area)\n}"
    assert DoFile(STUDY)(MIXED + text) == DoFile(STUDY)(text.replace(" p ", " "))


def test_nothing_after_a_possible_exit_is_run():
    assert withheld(TESTED + "if r(p) < .05 exit\ncount") == ["if r(p) < .05 exit", "count"]


def test_a_withheld_block_is_echoed_once():
    text = TESTED + "if r(p) {\ncount\n}\nforeach v in `r(p)' {\ncount\n}\nwhile r(p) {\ncount\n}"
    assert DoFile(STUDY)(text, echo=True).count("count") == 3


def run(text, *flags):
    shutil.copy(STUDY, "study.dta")
    Path("job.do").write_text(f"use study\n{text}\n")
    return shell("rocstata", "do", "job", *flags)


def test_lines_that_cost_nothing_give_status_0_and_one_summary():
    done = run("ssc install estout\ncodebook\nhist y1\nmeprobit d y1 || site:\ncodebook d\nroctab d y1")
    assert (done.status, done.errors) == (
        0,
        "note: passed over: ssc (2), codebook (3, 6), histogram (4), meprobit (5)\n",
    )
    assert "0.8" in done.output


def test_a_withheld_result_gives_status_1_after_the_rest_has_run():
    done = run(MIXED + "roctab d p\nroctab d y1", "--json", "out.json")
    assert (done.status, done.output.count("Std. err.")) == (1, 1)
    assert "error: because meprobit (2) was not run: withheld roctab (4)" in done.errors
    assert not Path("out.json").exists()


def test_an_roc_analysis_behind_a_prefix_that_we_lack_is_missed():
    assert run("jackknife: regress y1 age").status == 0
    assert run("jackknife r(area): roctab d y1").status == 1


def test_the_summary_stays_short():
    done = run(
        "".join(f"sdtest y1, by(d)\ndisplay r(p)\nmargins\nhistogram y1, saving(g{n})\n" for n in range(50))
    )
    assert len(done.errors.splitlines()) <= 12
    assert max(map(len, done.errors.splitlines())) < 200


@pytest.mark.parametrize(
    "line", ["save study, replace", "save, replace", "export delimited study.dta, replace"]
)
def test_no_file_is_replaced_by_data_with_an_unknown_variable(line):
    done = run(MIXED + line)
    assert done.status == 1
    assert "did not write" in done.errors
    assert Path("study.dta").read_bytes() == Path(STUDY).read_bytes()


@pytest.mark.parametrize(
    ("text", "flag"), [(MIXED, "--save=out.dta"), ("roctab d y1\nhistogram y1", "--graph=out.png")]
)
def test_no_flag_writes_something_unknown(text, flag):
    assert run(text, flag).status == 1
    assert not list(Path().glob("out.*"))


@pytest.mark.parametrize(
    ("text", "name"), [("histogram y1\ngraph export out.png", "hist"), ("esttab using out.rtf", "esttab")]
)
def test_skip_says_that_a_commands_files_are_not_wanted(text, name):
    done = run(text)
    assert done.status == 1
    assert f"hint: --skip {name}" in done.errors
    assert run(text, "--skip", name).status == run(text, "--skip", name, "--strict").status == 0
    assert not list(Path().glob("out.*"))


def test_a_name_in_no_table_stops_the_run_unless_it_is_skipped():
    text = "logit d y1\nmy_table d\nlroc, nograph"
    done = run(text)
    assert (done.status, done.output.splitlines()[-1]) == (1, "r(199);")
    assert "--skip my_table" in done.errors
    assert run(text, "--skip", "my_table").status == 0
    assert run("count\nmy_table d\ndisplay r(N)", "--skip", "my_table").status == 1


@pytest.mark.parametrize("line", ["codebook", "capture codebook", "capture my_own", "list, sum(d)", "!ls"])
def test_strict_stops_at_once(line):
    done = run(f"{line}\ncount", "--strict")
    assert (done.status, done.output.splitlines()[-1]) == (1, "r(199);")


def test_no_other_program_is_ever_run():
    assert run("!touch made\nshell touch made\nwinexec touch made\npython: open('made', 'w')").status == 0
    assert not Path("made").exists()


def test_a_line_typed_alone_is_an_error_unless_it_is_captured():
    with pytest.raises(StataError, match="margins is unrecognized"):
        rocstata.run("margins", STUDY)
    session = rocstata.Session(STUDY)
    assert session.run("capture meprobit d y1 || site:").notes == ("note: passed over: meprobit",)
    with pytest.raises(StataError, match=re.escape("e() may have been changed by meprobit")):
        session.run("predict p")


def test_python_has_strict_skip_and_what_ran():
    session = rocstata.Session(STUDY)
    with pytest.raises(rocstata.WithheldError, match="because meprobit") as raised:
        session.do(MIXED + "roctab d p\nroctab d y1")
    assert raised.value.result.r["N"] == 300
    assert "p" not in session.data
    assert rocstata.Session(STUDY, skip=["mine"]).do("count\nmine").r == {}
    with pytest.raises(StataError, match="codebook"):
        rocstata.Session(STUDY, strict=True).do("codebook")
