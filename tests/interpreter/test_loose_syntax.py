"""Spellings that people use and Stata takes, each against the plain spelling of the same lines."""

import pytest

from tests.interpreter.running import DoFile
from tests.running import STUDY

FIT = "quietly logit d y1 y2 i.r1\n"


@pytest.mark.parametrize(
    ("loose", "plain"),
    [
        ("summarize y1, detail, if d == 1", "summarize y1 if d == 1, detail"),
        ("logit d y1, or, if male [fw=w], nolog", "logit d y1 if male [fw=w], or nolog"),
        ("generate x=1if age>50\nsummarize x", "generate x = 1 if age > 50\nsummarize x"),
        ('count if site!="1if x"', "count"),
        ("count if age > = 50 & d ! = 0 & male = = 1", "count if age >= 50 & d != 0 & male == 1"),
        ("display 2*3**2", "display 18"),
        ("# delimit ;\ndisplay\n1;\n# delimit cr", "display 1"),
        ("display %0.3f 1/8 %2.2f 123.456", 'display "0.125123.46"'),
        ("logit d I.r1 c. age", "logit d i.r1 age"),
        (
            "recode r1 (1,2 = 0 Low) (else = 1 High), into(x)\ntabulate x",
            'recode r1 (1 2 = 0 "Low") (else = 1 "High"), generate(x)\ntabulate x',
        ),
        ("bysort d: recode r1 (min/2 = 0)\ntabulate r1", "recode r1 (min/2 = 0)\ntabulate r1"),
        ("egen x = cut(age), at(0, 50, .)\ntabulate x", "egen x = cut(age), at(0 50 999)\ntabulate x"),
        ('foreach v of newlist a9-a11 b {\ndisplay "`v\'"\n}', 'display "a9" _n "a10" _n "a11" _n "b"'),
        ('clear\ninput a str3 s\n1, "x,y"\nend\nlist', 'clear\ninput a str3 s\n1 "x,y"\nend\nlist'),
        (FIT + "quietly test y1, notest\ntest y2 = 1, accum", FIT + "test (y1) (y2 = 1)"),
        (FIT + "quietly testparm i.r1\ntest", FIT + "testparm i.r1"),
        (FIT + "matrix b = e(b)\nmatrix score x = b\nsummarize x", FIT + "predict x, xb\nsummarize x"),
        ("fvset base 3 r1\nlogit d i.r1", "logit d ib3.r1"),
        ("fvset base last r1 r2\nfvset clear r2\nlogit d i.r1 i.r2 ib0.male", "logit d ib5.r1 i.r2 i.male"),
        (f'qui use "{STUDY}", replace\nset more 1\ncount', "count"),
        ('label variable y1 "a b\ndisplay as yellow "`: variable label y1\'', 'display "a b"'),
        ("matrix A = [1, 2 \\ 3, 4] * [1 \\ 1]\nmatrix list A", "matrix A = (3 \\ 7)\nmatrix list A"),
        ("tabstat y1, stats(se)", "tabstat y1, stats(semean)"),
        ("move id y1\nds", "order id, after(y1)\nds"),
        ("move age d\nds", "order age, before(d)\nds"),
        ("aorder\nds", "order _all, sequential\nds"),
        (
            'label define a 0 "no" 1 "yes"\nnumlabel, add\nnumlabel a, add\nlabel list a',
            'label define a 0 "0. no" 1 "1. yes"\nlabel list a',
        ),
        (
            'label define a 0 "[0] no"\nnumlabel a, remove mask("[#] ")\nlabel list a',
            'label define a 0 "no"\nlabel list a',
        ),
        (
            "bysort male: xi, noomit: summarize i.d",
            "quietly xi i.d, noomit\nbysort male: summarize _Id_0 _Id_1",
        ),
    ],
)
def test_a_loose_spelling_gives_what_the_plain_one_does(loose, plain):
    do = DoFile(STUDY)
    assert do(loose) == DoFile(STUDY)(plain) != ""
    assert not do.session.omissions


@pytest.mark.parametrize(
    "line",
    [
        "egen q = xtile(y1), nq(4) by(site)",
        "list y1, N",
        "list i.r1",
        "summarize y1 [iw=w]",
        "return list, all",
        "display %g 1",
        "bysort d: recode r1 (1 = max)",
        "constraint drop _all",
        "xtdes",
        'bs "roctab d y1" "r(area)", reps(5)',
        "set excelxlsxlargefile on",
        "for var y1 y2: summarize X",
    ],
)
def test_a_form_that_we_lack_is_passed_over(line):
    do = DoFile(STUDY)
    assert do(f"{line}\ndisplay 1") == "1\n"
    assert len(do.session.omissions) == 1


def test_accumulate_is_withheld_after_a_test_that_was_not_run():
    do = DoFile(STUDY)
    printed = do(FIT + "quietly test y1\ntest y2, mtest\ntest 2.r1, accumulate")
    assert (printed, len(do.session.omissions)) == ("", 2)
    assert "chi2(  2)" in do("test y1\ntest y2, accumulate")


def test_lines_that_copy_results_to_a_file_leave_them_known():
    do = DoFile(STUDY)
    copies = "putexcel set out\nputexcel A1 = (r(N))\nfile write f (r(N))"
    assert do(f"quietly count\n{copies}\ndisplay r(N)") == "300\n"
    assert "0." in do("missings dropvars, force\nroctab d y1")


def test_a_data_file_is_found_in_other_capitals(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    do = DoFile(STUDY)
    do("mkdir Data\nsave Data/Study\nclear")
    if (tmp_path / "data").exists():
        pytest.skip("this file system ignores case")
    assert do('quietly use "data\\STUDY"\ndisplay _N') == "300\n"
    assert "Data/Study.dta is read" in do.notes[-1]
    assert do.error("save Data/study\nuse Data/STUDY").code == 601


def test_asdoc_runs_a_model_and_loses_only_its_file():
    do = DoFile(STUDY)
    printed = do(
        'asdoc logit d y1, or replace title(A "b") dec(3) nest\nlroc, nograph\nasdoc sum y1, stat(N)'
    )
    assert printed == DoFile(STUDY)("logit d y1, or\nlroc, nograph")
    assert [each.files for each in do.session.omissions.values()] == [("Myfile.doc",)] * 2


def test_xi_is_withheld_after_a_char_that_was_not_run_but_not_after_svyset():
    do = DoFile(STUDY)
    assert "_Ir1_1 omitted" in do("svyset id\nxi i.r1")
    assert do("sdtest y1, by(d)\nchar r1[omit] `r(df_t)'\nxi i.r1") == ""


def test_noci_and_nopvalues_leave_out_their_columns():
    whole, no_ci, no_p = (
        DoFile(STUDY)(f"logit d y1, nolog noheader {option}").strip().splitlines()
        for option in ("", "noci", "nopvalues")
    )
    assert no_ci == [line[:53] for line in whole]
    assert no_p == [line[:37] + line[53:] for line in whole]
    assert no_p[1] == "           d | Coefficient  Std. err.     [95% conf. interval]"


def test_summarize_gives_the_share_of_each_level():
    do = DoFile(STUDY)
    lines = do("summarize age i.male if d", echo=False).splitlines()
    assert [line[:14] for line in lines[3:6]] == ["         age |", "             |", "        male |"]
    assert len(lines) == 8
    assert lines[-1][13:] == do("summarize male if d").splitlines()[-1][13:]


def test_a_two_way_table_of_means():
    do = DoFile()
    do("input a b y\n1 1 2\n1 1 4\n1 2 5\n2 2 9\nend")
    assert do("tabulate a b, summarize(y) nostandard").splitlines()[5:] == [
        "-----------+----------------------+----------",
        "         1 |         3          5 | 3.6666667 ",
        "           |         2          1 |         3 ",
        "-----------+----------------------+----------",
        "         2 |         .          9 |         9 ",
        "           |         0          1 |         1 ",
        "-----------+----------------------+----------",
        "     Total |         3          7 |         5 ",
        "           |         2          2 |         4 ",
    ]
    assert do("tabulate a, summarize(y) standard").splitlines()[-1] == "      Total |   2.9439203"
