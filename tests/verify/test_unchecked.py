"""What may pass when part of a log cannot be checked, and what a correct log must not fail for."""

import re

import pytest

from rocstata.verify.findings import Standard
from rocstata.verify.report import summary
from tests.verify.logs import log_of, notes, passes, verdicts, verified

EGEN = "egen score = rowmean(y1 y2)"


def with_egen(text, name="score"):
    log = log_of(text.replace("EGEN", f"generate {name} = y1 + y2"))
    return log.replace(f"generate {name} = y1 + y2", EGEN.replace("score", name))


@pytest.mark.parametrize(
    "text",
    [
        "count\nEGEN\nroctab d score",
        "count\nEGEN\nbysort male: roctab d score",
        "count\nEGEN\nforeach v in score {\nroctab d `v'\n}",
        "quietly roctab d y1\ncount",
        "quietly roctab d y1\ncount\ndisplay r(N)",
    ],
)
def test_a_count_does_not_pass_a_log_whose_roc_analyses_were_not_checked(text):
    verification = verified(with_egen(text))
    assert not verification.passes(Standard())
    assert re.fullmatch("NOTHING CHECKED.*no ROC analysis was checked", summary(verification, Standard()))


@pytest.mark.parametrize(
    "text",
    [
        "quietly roctab d y1\ndisplay r(area)",
        "quietly rocreg d y1, nobootstrap\nlocal a = _b[auc]\ndisplay `a'",
        'display "see: roctab " 1',
    ],
)
def test_a_silent_analysis_is_checked_through_its_stored_results(text):
    assert passes(log_of(text), strict=True)


def test_strict_fails_for_any_roc_analysis_that_was_not_checked():
    log = with_egen("roctab d y1\nEGEN\nroctab d score")
    assert passes(log)
    assert not passes(log, strict=True)
    assert re.fullmatch("FAILED.*1 ROC analysis not checked", summary(verified(log), Standard(strict=True)))
    checked = log_of("roctab d y1")
    assert not passes(checked + ". bootstrap r(area): roctab d y1\n.78\n", strict=True)
    assert passes(checked + ". help roctab\n\n. roctab d y1, graph\n\n. tabulate d\n1 2\n", strict=True)


def exchanged(log, first, second):
    """In the output, not in the commands."""
    other = {first: second, second: first}
    pattern = rf"^\. .*|(?<![^\s(\"])({re.escape(first)}|{re.escape(second)})(?![^\s)\"])"
    return re.sub(pattern, lambda match: other.get(match[0], match[0]), log, flags=re.M)


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("roccomp d y1, by(site)", "east", "west"),
        ("roccomp d y1, by(site)", "east", "south"),
        ("roccomp d age id", "age", "id"),
        ("logit d age male", "age", "male"),
        ("bysort site: roctab d y1", "east", "west"),
        ("quietly logit d age\nereturn list", "d", "male"),
        ('generate g = cond(male, "Y", "N")\nroccomp d y1, by(g)', "Y", "N"),
        ('generate g = cond(male, "+", "-")\nroccomp d y1, by(g)', "+", "-"),
    ],
)
def test_figures_under_other_names_are_different(text, first, second):
    log = exchanged(log_of(text), first, second)
    assert verdicts(log)[-1] == "different"
    assert not passes(log, tolerance=1)


@pytest.mark.parametrize("version", [13, 14, 16, 17])
def test_wording_stays_layout_though_variables_share_its_words(version):
    words = ["area", "normal", "coef", "interval", "n", "log", "baseline", "done", "number"]
    text = "".join(f"generate {word} = y2\n" for word in words) + (
        "roctab d area, detail\nroccomp d y1, by(site)\nlogistic d coef i.male\nlroc, nograph\nsummarize\n"
        "rocreg d normal, probit ml roccov(age)\nrocfit d r1\nrocreg d n, nobootstrap"
    )
    found = set(verdicts(log_of(text, version=version), release=19))
    assert found - {"identical"} == {"no_result", "layout"}


def test_bootstrap_dots_and_key_stay_layout_though_variables_share_their_words():
    text = "generate done = y1\ngenerate interval = y2\ngenerate key = y3\nrocreg d done, breps(60) bseed(1)"
    assert verdicts(log_of(text, version=14), release=19)[-1] == "layout"


@pytest.mark.parametrize(
    "lines",
    [
        'di "$S_DATE $S_TIME"',
        "display c(current_date), c(current_time)",
        "local now `c(current_date)'\n\n. global then `now'\n\n. display \"$then\"",
        "scalar now = c(current_time)\n\n. display now",
    ],
)
def test_the_date_and_time_are_not_checked(lines):
    log = log_of("roctab d y1") + f". {lines}\n20 Dec 2020 10:00:00\n"
    assert verdicts(log)[-1] == "not_checked"
    assert "date or time" in notes(log)
    assert passes(log, strict=True)


def test_the_date_excuses_no_other_difference():
    log = ". use study\n\n. local a $S_DATE\n\n. local a 1\n\n. display `a'\n2\n\n. count\n  301\n"
    assert verdicts(log)[-2:] == ["different"] * 2


def test_a_variable_from_a_skipped_command_is_not_taken_as_an_abbreviation():
    log = with_egen("EGEN\nroctab d m\nroctab d ma\ncapture drop m\nroctab d m", name="m")
    assert verdicts(log) == ["not_checked", "not_checked", "identical", "not_checked", "identical"]
    assert "variable m not found; egen m" in notes(log, 2)


def test_a_list_after_a_skipped_format_is_not_checked():
    log = log_of("local a\nlist y1 in 1\ncount").replace("local a", "format y1 %4.1f")
    assert verdicts(log) == ["not_checked", "identical", "identical"]
    log = re.sub(r"(\.[0-9])[0-9]+", r"\1", log).replace("  300", "  301")
    assert verdicts(log) == ["not_checked", "not_checked", "different"]
    assert "format y1" in notes(log, 2)


@pytest.mark.parametrize("before", ["", "local sexes 0\n"])
@pytest.mark.parametrize("header", ["of local sexes", "in `sexes'"])
def test_a_loop_over_a_macro_from_a_skipped_command_is_not_checked(before, header):
    log = log_of(
        f"{before}local sexes 0 1\nforeach s {header} {{\nroctab d y1 if male == `s'\n}}\nroctab d y2"
    )
    log = log.replace("local sexes 0 1", "levelsof male, local(sexes)\n0 1")
    assert verdicts(log)[-3:] == ["not_checked", "not_checked", "identical"]
    assert "levelsof" in notes(log, -2)
    assert notes(log) == ""


def test_a_loop_that_we_could_not_take_may_have_changed_the_data():
    log = log_of("local k 0\nforeach s of local k {\nquietly drop if male == `s'\n}\ncount")
    log = log.replace("local k 0", "levelsof male, local(k)")
    assert verdicts(log) == ["not_checked", "not_checked", "different"]
    assert "the data" in notes(log)


def test_restore_brings_back_the_data_and_ends_the_doubts_since_preserve():
    whole = log_of("roctab d y1").removeprefix(". use study\n")
    part = log_of("keep if male\nreplace y1 = y2\nroctab d y1").replace("\n", "\n\n. preserve\n", 1)
    log = f"{part}. {EGEN}\n\n. restore\n{whole}"
    assert verdicts(log)[-4:] == ["identical", "not_checked", "no_result", "identical"]
    assert notes(log) == ""
    assert passes(f"{part}. restore, preserve\n\n. drop y1\n\n. restore\n{whole}", strict=True)
    assert verdicts(f"{part}. restore, not\n{whole}")[-1] == "different"
    assert passes(f". do inner\n\n{part}. \nend of do-file\n{whole}", strict=True)
    assert "egen" in notes(f". use study\n\n. {EGEN}\n\n. preserve\n\n. restore\n{whole}")
    assert verdicts(". use study\n\n. restore\n") == ["not_checked"]


def test_a_whole_session_with_its_header_and_footer_passes_strictly():
    rule = "-" * 79
    stamp = (
        "      name:  <unnamed>\n       log:  C:\\a.log\n  log type:  text\n {} on:   3 May 2024, 10:11:12\n"
    )
    log = (
        f'. log using "a.log", replace\n{rule}\n{stamp.format("opened")}\n. do "C:\\Temp\\STD0.tmp"\n\n'
        f"{log_of('roccomp d y1, by(site)')}. \nend of do-file\n\n. log close\n{stamp.format('closed')}{rule}\n"
    )
    assert summary(verified(log), Standard(strict=True)).startswith("PASSED:")
