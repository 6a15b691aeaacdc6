"""What may pass when part of a log cannot be checked, and what a correct log must not fail for."""

import re

import pytest

from tests.verify.logs import inserted, log_of, notes, outcome, passes, spoiled, verdicts

MAKES = "ipolate y1 y2, generate(score)"


def with_skipped(text, name="score"):
    """A log in which a command that we do not run, in the place of MAKES, made a variable."""
    log = log_of(text.replace("MAKES", f"generate {name} = y1 + y2"))
    return log.replace(f"generate {name} = y1 + y2", MAKES.replace("score", name))


@pytest.mark.parametrize(
    "text",
    [
        "count\nMAKES\nroctab d score",
        "count\nMAKES\nbysort male: roctab d score",
        "count\nMAKES\nforeach v in score {\nroctab d `v'\n}",
        "quietly roctab d y1\ncount",
        "quietly roctab d y1\ncount\ndisplay r(N)",
    ],
)
def test_a_count_does_not_pass_a_log_whose_roc_analyses_were_not_checked(text):
    assert not passes(with_skipped(text))
    assert re.fullmatch("NOTHING CHECKED.*; 0 of 1 ROC results checked", outcome(with_skipped(text)))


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


def test_strict_fails_for_any_roc_result_that_was_not_checked():
    log = with_skipped("roctab d y1\nMAKES\nroctab d score")
    assert passes(log)
    assert re.fullmatch("FAILED.*; 1 of 2 ROC results checked", outcome(log, strict=True))
    checked = log_of("roctab d y1")
    assert not passes(checked + ". jackknife r(area): roctab d y1\n.78\n", strict=True)
    assert passes(checked + ". help roctab\n\n. roctab d y1, graph\n\n. codebook d\n1 2\n", strict=True)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("count", "0 of 0"),
        ("logit d y1\nlroc, nograph\nroccomp d y1 y2", "2 of 2"),
        ("foreach v in y1 y2 y3 {\nroctab d `v'\n}", "3 of 3"),
        ("forvalues i = 1/9 {\nquietly roctab d y1\ndisplay r(area)\n}", "1 of 1"),
        ("bysort male: roctab d y1\nquietly roctab d y2", "1 of 2"),
        ("program auc\nroctab d `1'\nend\nauc y1\nauc y2", "2 of 2"),
        ("roctab d y1\ncapture noisily roctab d nope\nif 0 {\nroctab d y2\n}", "1 of 1"),
        ("program m\nif 0 roctab d y1\nsummarize y1\nend\nbootstrap r(mean), reps(5) seed(1): m", "0 of 0"),
    ],
)
def test_the_outcome_counts_the_roc_results(text, count):
    assert outcome(log_of(text)).endswith(f"; {count} ROC results checked")


@pytest.mark.parametrize("line", ["local a = `earlier' * 2", "local a `=`earlier' * 2'"])
def test_a_silent_line_that_fails_for_want_of_a_macro_is_not_checked(line):
    assert verdicts(f". use study\n\n. {line}\n") == ["not_checked"]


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
    log = with_skipped("MAKES\nroctab d m\nroctab d ma", name="m")
    assert verdicts(log) == ["not_checked", "not_checked", "identical"]
    assert notes(log, 2) == "it depends on variable m, which may come from ipolate (line 3)"


@pytest.mark.parametrize("before", ["", "local sexes 0\n"])
@pytest.mark.parametrize("header", ["of local sexes", "in `sexes'"])
def test_a_loop_over_a_macro_from_a_skipped_command_is_not_checked(before, header):
    log = log_of(
        f"{before}local sexes 0 1\nforeach s {header} {{\nroctab d y1 if male == `s'\n}}\nroctab d y2"
    )
    log = log.replace("local sexes 0 1", "codebook male\n\n. local sexes `r(cons)'")
    assert verdicts(log)[-2:] == ["not_checked", "identical"]
    assert "codebook" in notes(log, -2)
    assert notes(log) == ""
    assert outcome(log).endswith("1 of 2 ROC results checked")


def test_a_loop_that_we_could_not_take_may_have_changed_the_data():
    log = log_of("local k 0\nforeach s of local k {\nquietly drop if male == `s'\n}\ncount")
    assert verdicts(log.replace("local k 0", "local other"))[-1] == "not_checked"
    assert verdicts(log.replace("local k 0", "local k"))[-1] == "different"


def test_a_while_on_stale_values_ends():
    log = ". use study\n\n. while r(p) > .05 {\n  2. sdtest y1, by(d)\n  3. }\n1 2\n"
    assert verdicts(log) == ["not_checked"]


@pytest.mark.parametrize(
    "text",
    [
        "foreach v in y1 y2 {\ndisplay 12345\nroctab d `v'\n}",
        "program both\ndisplay 12345\nroctab d `1'\nend\nboth y1",
        "if 1 {\ndisplay 12345\nroctab d y1\n}",
    ],
)
@pytest.mark.parametrize("line", ["sdtest y1, by(d)", "roctab d y1, someday", "display r(p) * e(p)"])
def test_the_rest_of_a_block_is_held_against_the_log(text, line):
    log = log_of(text).replace("display 12345", line)
    assert not passes(spoiled(log))
    assert verdicts(spoiled(log))[-1] == "different"
    assert verdicts(log)[-1] == ("not_checked" if line.startswith("display") else "identical")
    assert not outcome(log).startswith(("FAILED", "PASSED:"))


def test_restore_brings_back_the_data_and_ends_the_doubts_since_preserve():
    whole = log_of("roctab d y1").removeprefix(". use study\n")
    part = log_of("keep if male\nreplace y1 = y2\nroctab d y1").replace("\n", "\n\n. preserve\n", 1)
    log = f"{part}. stsplit t, at(1)\n\n. restore\n{whole}"
    assert verdicts(log)[-4:] == ["identical", "not_checked", "no_result", "identical"]
    assert notes(log) == ""
    assert passes(f"{part}. restore, preserve\n\n. drop y1\n\n. restore\n{whole}", strict=True)
    assert verdicts(f"{part}. restore, not\n{whole}")[-1] == "different"
    assert passes(f". do inner\n\n{part}. \nend of do-file\n{whole}", strict=True)
    assert "mine" in notes(f". use study\n\n. mine\n\n. preserve\n\n. restore\n{whole}")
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
    assert outcome(log, strict=True).startswith("PASSED:")


def test_an_echoed_do_file_has_its_own_locals_and_its_arguments():
    inner = log_of("display 1`a'\nroctab d y2").removeprefix(". use study\n").replace("d y2", "d `1'")
    log = f". use study\n\n. local a 5\n\n. do inner y2\n{inner}. \nend of do-file\n\n. display `a'\n5\n"
    assert verdicts(log)[-3:] == ["identical"] * 3
    assert verdicts(spoiled(log))[-2] == "different"
    included = ". local a 5\n\n. include inner\n\n. display `a'\n6\n"
    assert verdicts(included)[-1] == "different"


@pytest.mark.parametrize(
    "entry",
    [
        "do absent\nfile absent.do not found\nr(601);",
        "do a\n\n. if 1 {\n. exit\n\nend of do-file",
        "do a\n\n. exit 9\n\nend of do-file\nr(9);",
    ],
)
def test_the_lines_after_a_do_file_that_ended_early_are_judged(entry):
    log = inserted(log_of("local v y1\nroctab d `v'"), "roctab", entry)
    assert passes(log)
    assert verdicts(spoiled(log))[-1] == "different"


def test_a_do_file_that_a_loop_echoes_fails_nothing():
    log = ". use study\n\n. forvalues i = 1/2 {\n  2. do part `i'\n  3. }\n\n"
    log += "".join(f". display `1'\n{turn}\n\n. \nend of do-file\n\n" for turn in (1, 2))
    assert verdicts(log) == ["not_checked"] * 3
