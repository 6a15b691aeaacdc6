"""A file's headings in place of its variables' names: the same from a text file and from a workbook."""

from pathlib import Path

import pandas as pd
import pytest

import rocstata
from rocstata.data.readers.read import read_dataset
from tests.data.readers.test_study_files import FILES, count_and_area
from tests.interpreter.running import DoFile
from tests.running import shell

SERIES = "t,D,Y,CA 19-9\n" + "".join(f"{t},{t * 7 % 3 % 2},{t * t % 11},{t % 5}\n" for t in range(1, 31))


@pytest.fixture(params=["xlsx", "csv"])
def file(request):
    """Gives the path of one of the sample workbooks, or of the same cells as text."""

    def path(stem):
        if request.param == "xlsx":
            return FILES / f"{stem}.xlsx"
        pd.read_excel(FILES / f"{stem}.xlsx", engine="openpyxl").to_csv("same.csv", index=False)
        return "same.csv"

    return path


def areas(finished):
    rows = [line.split() for line in finished.output.splitlines()]
    return [row[2] for row in rows if row[1:2] == ["6"]]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["ill", "CRP", "CRP max"], ["0.7778", "0.8889"]),
        (["ill", "CRP max", "CRP"], ["0.8889", "0.7778"]),
        (["ill", "max", "crp MAX,", "summary"], ["0.5556", "0.8889"]),
        (["ill CRP CRP max"], ["0.7778", "0.8889"]),
        (['ill max "CRP max"'], ["0.5556", "0.8889"]),
        (["ill", "CRPMAX", "max"], ["0.8889", "0.5556"]),
    ],
)
def test_a_heading_whose_words_are_columns_too(file, words, expected):
    finished = shell("roccomp", file("heading-two-columns"), *words, "--log", "a.log")
    assert (areas(finished), finished.errors) == (expected, "")
    assert shell("rocstata", "verify", "a.log").status == 0


def test_words_that_are_each_a_column_keep_their_meaning_with_a_note(file):
    finished = shell("roccomp", file("heading-two-columns"), "ill CRP max")
    assert areas(finished) == ["0.7778", "0.5556"]
    assert 'CRP max was read as 2 variables; for the column headed "CRP max", write ' in finished.errors


@pytest.mark.parametrize("words", [["ill", "PSA free"], ["ill PSA free"], ["ILL", "psa", "free"]])
def test_a_heading_that_starts_with_another(file, words):
    assert count_and_area(shell("roctab", file("heading-prefix"), *words)) == ["6", "1.0000"]


def test_a_heading_as_the_whole_varlist(file):
    finished = shell("rocstata", "summarize", file("heading-two-columns"), "CRP max")
    assert (finished.output.splitlines()[-1].split()[2:4], finished.errors) == (["6", "4.166667"], "")


def test_after_import_a_valid_varlist_keeps_its_meaning():
    do = DoFile()
    do(f'import excel "{FILES / "heading-two-columns.xlsx"}", firstrow\nunab all : CRP CRP max')
    assert do('display "`all\'"') == "CRP CRP max\n"


@pytest.mark.parametrize("terms", ["y L.y", "y l.y", "Y L.Y", "L(0/1).y", "y L1.y"])
def test_headings_do_not_hide_an_operator(terms):
    Path("s.csv").write_text(SERIES)
    do = DoFile()
    do("import delimited s.csv\ntsset t\ngenerate lag = y[_n-1]\nlogit d y lag\nscalar plain = _b[lag]")
    do(f"logit d {terms}")
    assert do("display _b[L.y] == scalar(plain)") == "1\n"


@pytest.mark.parametrize("term", ["l.y", "L.y", "l1.y"])
def test_a_lag_is_tested_in_either_letter_case(term):
    Path("s.csv").write_text(SERIES)
    do = DoFile()
    do(f"import delimited s.csv\ntsset t\nlogit d l.y\ntest {term}")
    assert do("display reldif(r(chi2), (_b[L.y] / _se[L.y])^2) < 1e-12") == "1\n"


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("D CA 19-9 y", "d ca199 y"),
        ("D-Y", "d y"),
        ("T - D", "t d"),
        ('"ca 19-9"', "ca199"),
        ("CA199 y", "ca199 y"),
    ],
)
def test_varlists_of_headings(typed, names):
    Path("s.csv").write_text(SERIES)
    assert read_dataset("s.csv").names_in(typed) == names.split()


def test_headings_that_look_like_operators_stand_beside_real_ones():
    frame = pd.DataFrame(
        {"y": range(12), "c.diff": [1, 4, 2] * 4, "visit #": [1, 3] * 6, "G": [0] * 6 + [1] * 6}
    )
    table = rocstata.run("regress y c.diff visit # i.g", frame).table
    assert [name for name in table.index if "0" not in name] == ["cdiff", "visit", "1.G", "_cons"]


def test_each_variable_knows_its_heading_until_it_is_renamed_or_dropped():
    Path("s.csv").write_text(SERIES)
    do = DoFile()
    do("import delimited s.csv\nrename d ill\ndrop y\ngenerate y = 1")
    data = do.context.data
    assert [data.heading_of(name) for name in data.names] == ["t", "ill", "CA 19-9", "y"]


def test_a_log_has_names_in_options_that_take_variables_and_leaves_titles_alone():
    Path("s.csv").write_text(SERIES)
    line = "D Y if T > 1, by(CA 19-9) graph title(Y)"
    assert shell("roccomp", "s.csv", line, "--first", "recode CA199 (2/4 = 1)", "--log", "a.log").status == 0
    assert ". roccomp d y if t > 1, by(ca199) graph title(Y)\n" in Path("a.log").read_text()


def test_where_one_variable_is_wanted_a_heading_is_never_two(file):
    words = ["ill", "CRP max", "--low", "CRP max", "--then", "tabstat max, by(CRP max)", "--log", "a.log"]
    finished = shell("roctab", file("heading-two-columns"), *words)
    assert (finished.status, "0.1111" in finished.output) == (0, True)
    assert shell("rocstata", "verify", "a.log").status == 0


def test_an_option_with_a_varlist_gets_the_note_too(file):
    line = "ill max, ctrlcov(CRP max) ctrlmodel(linear) nobootstrap"
    assert "CRP max was read as 2 variables" in shell("rocreg", file("heading-two-columns"), line).errors


def test_a_model_and_its_tests_take_headings():
    Path("s.csv").write_text(SERIES)
    session = rocstata.Session("s.csv")
    assert "1.ca199" in session.run("regress Y T i.CA 19-9").table.index
    assert session.run("test T\ndisplay _b[T]").text == session.run("test t\ndisplay _b[t]").text


def test_a_heading_does_not_hide_a_coefficient():
    frame = pd.DataFrame({"d": [0, 0, 1, 1], "AUC": [1, 3, 2, 4]})
    assert rocstata.run("quietly rocreg d AUC, nobootstrap\ndisplay _b[auc]", frame).text == ".75\n"
