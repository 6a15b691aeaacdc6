"""Study files that need a remedy: each hint is pasted, and each log verified. The usual area is 11/12."""

import shlex
from pathlib import Path

import pytest

from tests.data.readers.test_study_files import FILES, USUAL, count_and_area
from tests.running import shell

STATUS, MARKER = [0, 0, 0, 0, 1, 1, 1], [1, 2, 3, 5, 4, 6, 7]


def write(marker=MARKER, heading="y", below=""):
    rows = "".join(f'{d},"{y}"\n' for d, y in zip(STATUS, marker, strict=True))
    Path("s.csv").write_text(f'd,"{heading}"\n{rows}{below}', encoding="utf-8")


def verified(*words):
    finished = shell("roctab", *words, "--log", "a.log")
    assert shell("rocstata", "verify", "a.log").status == 0, finished
    return count_and_area(finished)


def as_hinted(*words):
    advice = shell("roctab", *words).errors.splitlines()[-1]
    return verified(*words, *shlex.split(advice[advice.index(" add --") + 5 :]))


@pytest.mark.parametrize("form", ["{}%", "{}.5 %", "{},5%", "${},000.50", "1.00{},5 €", "{} mg/L", "{}°C"])
def test_the_hint_removes_a_unit(form):
    write([form.format(y) for y in MARKER])
    assert as_hinted("s.csv", "d", "y") == USUAL


@pytest.mark.parametrize("odd", ["0.5", "5 g/L"])
def test_no_remedy_is_offered_for_mixed_units(odd):
    write([odd, *(f"{y}0%" for y in MARKER[1:])])
    assert " add --" not in shell("roctab", "s.csv", "d y").errors


@pytest.mark.parametrize(
    "words",
    [("Low", "low", "medium", "High"), ("-", "-", "+", "++"), ("Grade I", "grade i", "Grade IV", "Grade IX")],
)
def test_the_hint_ranks_a_worded_marker(words):
    write([words[place] for place in (0, 1, 1, 2, 2, 3, 3)], "Risk group")
    assert as_hinted("s.csv", "d", "Risk group") == ["7", "0.9583"]


def test_the_order_of_other_words_is_not_guessed():
    write(["red", "red", "green", "amber", "red", "green", "amber"])
    assert "their order is not known" in shell("roctab", "s.csv", "d y").errors


@pytest.mark.parametrize("heading", ["Age in years", "CRP, mg/L", "CRP [mg/L]", "25-OH D"])
def test_a_heading_that_looks_like_syntax_is_found(heading):
    write(heading=heading)
    assert verified("s.csv", "d", heading) == USUAL
    assert heading not in Path("a.log").read_text()


def test_a_log_names_the_variables_of_two_levels_of_headings():
    assert verified(FILES / "two-level.xlsx", "disease", "day 1 crp", "if id < 9 & day3pct < .") == USUAL
    assert ". roctab Disease Day1CRP if ID < 9 & Day3PCT < ." in Path("a.log").read_text()


def test_a_log_keeps_a_new_name_that_is_like_a_heading():
    first = ("--first", "rename Disease disease", "--first", "generate id = day1crp")
    assert verified(FILES / "two-level.xlsx", "disease id", *first) == USUAL


@pytest.mark.parametrize("below", ["\nn.d. = not determined\nExported 2024-01-01\n", "* see table 2,\n"])
def test_footnotes_are_passed_over(below):
    write(below=below)
    assert verified("s.csv", "d y") == USUAL
    assert "the text under the table, from line" in shell("roctab", "s.csv", "d y").errors


def test_a_last_row_that_is_cut_short_is_no_footnote():
    write(below="1\n")
    assert "line 9 has 1 cell" in shell("roctab", "s.csv", "d y").errors


@pytest.mark.parametrize("code", [-99, 999])
def test_a_likely_code_for_a_missing_value_is_noted(code):
    write(below=f"1,{code}\n")
    assert as_hinted("s.csv", "d", "y") == USUAL
    assert f"y is {code} in 1 row" in shell("roctab", "s.csv", "d y", "--low", "y").errors


def test_such_a_value_among_its_like_is_not():
    write([-99, -50, 3, 500, 400, 600, 999])
    assert shell("roctab", "s.csv", "d y").errors == ""


@pytest.mark.parametrize("flags", [(), ("--case", "1")])
def test_the_error_says_that_no_row_has_both(flags):
    words = (FILES / "repeating.csv", "disease crp", *flags)
    assert "no row has both disease and crp\nr(2000);" in shell("roctab", *words).errors
    assert as_hinted(*words) == USUAL


def test_a_slope_covariate_may_be_like_a_date():
    def coefficients(origin):
        study, line = Path(__file__).parents[3] / "examples/study.dta", "d y1, sregcov(t) nobstrap"
        output = shell("rocglm", study, line, "--first", f"generate long t = {origin} + mod(_n, 30)").output
        return [float(row.split()[-1]) for row in output.splitlines() if "alpha_" in row or "s_t" in row]

    (alpha_0, alpha_1, slope), far = coefficients(0), coefficients(20240101)
    assert far == pytest.approx([alpha_0, alpha_1 - 20240101 * slope, slope], rel=1e-4)


@pytest.mark.parametrize(("word", "area"), [("TRUE", "0.9167"), ("false", "0.0833")])
def test_a_truth_value_names_the_cases(word, area):
    rows = "".join(f"{bool(d)},{y}\n" for d, y in zip(STATUS, MARKER, strict=True))
    assert count_and_area(shell("roctab", "-", "d y", "--case", word, stdin=f"d,y\n{rows}")) == ["7", area]


def test_the_hint_encodes_a_worded_covariate():
    write("MFMFMFM", "sex")
    advice = shell("rocstata", "logit", "s.csv", "d sex").errors
    assert "i.sex_code" in advice
    assert (
        shell("rocstata", "logit", "s.csv", "d i.sex_code", *shlex.split(advice.split(" add ")[1])).status
        == 0
    )


def test_a_flawed_result_can_be_left_out():
    write(below="0,3-5\n1,12*\n" + "1,\n")
    assert " add --" not in shell("roctab", "s.csv", "d y").errors  # too many of so few
    write(below="0,3-5\n")
    assert as_hinted("s.csv", "d", "y") == USUAL


@pytest.mark.parametrize("words", [("rocreg", "d y, nobootstrap"), ("comproc", "d y, nobstrap")])
def test_ties_alone_bring_no_advice_to_reverse_a_marker(words):
    write([0, 0, 0, 1, 0, 0, 1])
    assert "--low" not in shell(words[0], "s.csv", words[1]).errors
    write([1, 1, 1, 0, 0, 0, 1])
    assert "add --low y" in shell(words[0], "s.csv", words[1]).errors


def test_case_on_a_file_without_rows_says_so():
    assert "headings but no rows" in shell("roctab", "-", "d y", "--case", "yes", stdin="d,y\n").errors
