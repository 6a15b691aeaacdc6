"""What is said of each command, and what is in doubt after one that was not rerun."""

import re
import shutil
from pathlib import Path

import pytest

from rocstata.verify.comparison import compare
from tests.running import STUDY
from tests.verify.logs import inserted, log_of, notes, passes, spoiled, verdicts, verified


@pytest.mark.parametrize(
    ("logged", "ours", "verdict"),
    [
        ("a  .5", "a  .5", "identical"),
        ("Ho:  1,000", "H0: 1000", "layout"),
        ("0.500", ".5", "layout"),
        (".5729861", ".5729858", "last_digit"),
        (".5729861", ".572986", "last_digit"),
        ("0.000", "0.001", "last_digit"),
        ("1.23e-06", "1.24e-06", "last_digit"),
        ("0.01", "0.09", "different"),
        (".5729861", ".5729871", "different"),
        ("109", "108", "different"),
        ("-.5", ".5", "different"),
        (".", "0", "different"),
        ("1 2", "2 1", "different"),
        ("1 2", "1 2 3", "different"),
        ("area(y1)", "area(y2)", "different"),
        (".8931710672658629", ".8931711172658629", "identical"),
        (".8931710672658629", ".8931712672658629", "different"),
        ("r(a) =  .5", "r(a) =  .4999999999999998", "identical"),
        ("r(a) =  1", "r(a) =  .9999999999999998", "identical"),
        ("r(p) =  1.00000000000e-30", "r(p) =  2.00000000000e-30", "different"),
        ("r(N) =  1000000001", "r(N) =  1000000000", "different"),
        ("r(a) =  1\nr(b) =  2", "r(b) =  2\nr(a) =  1", "layout"),
        ('e(a) : "x y1 y.."', 'e(a) : "x y1 y2 y3"', "layout"),
        ('e(a) : "x y2 y.."', 'e(a) : "x y1 y2 y3"', "different"),
    ],
)
def test_verdict_on_two_outputs(logged, ours, verdict):
    assert compare(logged.split("\n"), ours.split("\n")).verdict.name.lower() == verdict


def test_tolerance_relaxes_numbers_but_not_counts():
    log = ". use study\n\n. display 1/3\n.33333334\n"
    assert verdicts(log) == ["last_digit"]
    assert [passes(log, tolerance=each) for each in (0, 1e-9, 1e-7)] == [False, False, True]
    assert not passes(". use study\n\n. count\n  301\n", tolerance=1)


def test_strict_demands_the_layout_even_within_the_tolerance():
    log = log_of("rocreg d y1, breps(60) bseed(1)\nlogit d y1", version=14)
    assert verdicts(log, release=19) == ["layout", "layout"]
    assert passes(log, release=19)
    assert not passes(log, release=19, strict=True)
    assert not passes(". use study\n\n. display 1/3\nis .33333334\n", tolerance=1e-7, strict=True)
    assert not passes(". use study\n\n. display 1/3\n  .33333334\n", tolerance=1e-7, strict=True)
    assert passes(". use study\n\n. display 1/3\n.33333334\n", tolerance=1e-7, strict=True)


def test_words_from_display_are_a_result():
    assert verdicts('. use study\n\n. display cond(_N > 5, "yes", "no")\nno\n') == ["different"]
    assert verdicts('. use study\n\n. display "{hline 5}{bf:a}"\n-----a\n') == ["identical"]


@pytest.mark.parametrize(
    "log",
    [
        ". use study\n",
        ". use study\n\n. codebook d\n1 2 3\n",
        ". use study\n\n. generate a = .\n(300 missing values generated)\n",
        ". use study\n\n. roctab d nope\nvariable nope not found\nr(111);\n",
        ". use absent\n\n. count\n  0\n",
        ". roctab d y1\n0.5\n",
    ],
)
def test_a_log_with_no_result_checked_does_not_pass(log):
    assert not verified(log).checked_something
    assert not passes(log)


def test_results_that_we_do_not_store_are_named():
    log = log_of("roctab d y1\nreturn list") + "              r(other) =  3\n"
    assert verdicts(log) == ["identical", "layout"]
    assert "not checked, since rocstata does not store them: r(other)" in notes(log)


def test_a_skipped_report_casts_no_doubt_on_the_data():
    log = inserted(log_of("roctab d y1"), "roctab", "codebook d\n 1 2")
    assert verdicts(log) == ["not_checked", "identical"]
    assert notes(log) == ""
    assert passes(log)


@pytest.mark.parametrize("command", ["stsplit t, at(1)", "mycommand", "quietly {", "run other"])
def test_a_skipped_change_of_data_is_told_until_data_are_read_again(command):
    log = inserted(log_of("roctab d y1"), "roctab", command)
    assert verdicts(log) == ["not_checked", "identical"]
    assert re.fullmatch(r"it agrees, though it depends on the data, .* \(line 3\)", notes(log))
    assert verdicts(spoiled(log)) == ["not_checked"] * 2
    assert notes(log + log_of("roctab d y2")) == ""
    assert not passes(spoiled(log + log_of("roctab d y2")))


def test_skip_says_that_a_command_only_prints():
    log = spoiled(inserted(log_of("roctab d y1"), "roctab", "mycommand\n1 2"))
    assert verdicts(log, skip=("mycommand",)) == ["not_checked", "different"]
    assert verdicts(log, skip=("mycommand", "roctab")) == ["not_checked"] * 2


def test_doubt_survives_saving_and_reading_back():
    log = inserted(log_of("save copy\nuse copy\nroctab d y1"), "save", "mycommand")
    assert "mycommand" in notes(log)


def test_a_variable_that_the_data_lack_is_a_difference_once():
    log = log_of("recode y1 (0/1 = 1), generate(new)\nroctab d new")
    assert verdicts(log.replace("recode y1", "recode absent")) == ["different", "not_checked"]


def test_r_of_a_skipped_command_is_not_checked():
    log = (
        inserted(log_of("roctab d y1"), "roctab", "sdtest y1, by(d)\n\n. display r(p)\n.5")
        + ". display r(N)\n301\n"
    )
    assert verdicts(log) == ["not_checked", "not_checked", "identical", "different"]
    assert "may come from sdtest" in notes(log, 2)


def test_a_skipped_command_may_have_drawn_random_numbers():
    log = log_of(
        "set seed 1\ngenerate u = runiform()\nrocreg d y1, breps(20)\nrocreg d y1, breps(20) bseed(2)"
    )
    log = log.replace("generate u = runiform()", "meprobit d y1, vce(bootstrap)")
    assert verdicts(log) == ["no_result", "not_checked", "not_checked", "identical"]
    assert "generator, which may come from meprobit" in notes(log, -2)


def test_a_command_skipped_inside_a_loop_or_under_capture_is_told():
    log = log_of("foreach v in y1 y2 {\ncapture local a\nroctab d `v'\n}").replace("local a", "codebook y1")
    assert verdicts(log) == ["identical"]
    assert notes(log) == "checked in part: command codebook is not one that rocstata runs"


def test_a_program_runs_when_it_is_called():
    log = log_of("program thin\ndrop in 1/9\nend\nroctab d y1\nthin\nroctab d y1")
    assert verdicts(log) == ["no_result", *["identical"] * 3]
    assert not passes(spoiled(log))


def test_a_temporary_file_is_a_file_of_its_own():
    log = log_of("local t part\nkeep if male\nsave `t'\nuse `t'\ncount") + log_of("count")
    assert verdicts(log.replace("local t part", "tempfile t")).count("identical") == 3
    assert passes(log.replace("local t part", "tempfile t"))


@pytest.mark.parametrize(
    "gap",
    [
        "log off",
        "quietly log close",
        "log close\n" + "-" * 79 + "\n       log:  a.log\n opened on:   3 May 2024, 10:11:12",
    ],
)
def test_what_ran_while_the_log_was_off_is_unknown(gap):
    log = spoiled(inserted(log_of("roctab d y1"), "roctab", gap))
    assert verdicts(log)[-1] == "not_checked"
    assert "whatever ran unlogged" in notes(log)
    assert verdicts(log.replace(gap, "capture log close"))[-1] == "different"


@pytest.mark.parametrize(
    ("text", "name"),
    [("rocfit d r1\nereturn list", "e(area)"), ("roccomp d r1 r2, binormal\nreturn list", "r(chi2)")],
)
def test_stored_results_of_a_binormal_fit_agree_at_1e_5(text, name):
    def moved(log, factor):
        return re.sub(rf"(?<={re.escape(name)} =  ).*", lambda value: f"{float(value[0]) * factor:.15f}", log)

    log = log_of(text)
    assert "1e-5" not in notes(log)
    assert passes(moved(log, 1 + 5e-6), strict=True)
    assert "allowed to agree at 1e-5" in notes(moved(log, 1 + 5e-6))
    assert not passes(moved(log, 1 + 2e-5))


def test_the_allowance_ends_with_the_binormal_fit():
    log = log_of("roccomp d r1 r2, binormal\nroccomp d r1 r2\nreturn list")
    assert not passes(re.sub(r"(?<=r\(chi2\) =  ).*", lambda value: repr(float(value[0]) * (1 + 5e-6)), log))


def test_the_table_of_a_binormal_fit_stays_exact_even_in_a_block():
    log = log_of("if 1 {\nrocfit d r1\nereturn list\n}")
    last = re.search(r"intercept \| +[0-9.]+", log).end() - 1
    assert not passes(log[:last] + str(int(log[last]) ^ 1) + log[last + 1 :])


def test_graphs_are_not_called_checked():
    log = ". use study\n\n. roctab d y1, graph\n\n. graph export a.png\n(file a.png written in PNG format)\n"
    assert verdicts(log) == ["not_checked"] * 2


@pytest.mark.parametrize(
    ("entry", "verdict"),
    [
        ("roctab d nope\nvariable nope not found\nr(111);\n\nend of do-file\n\nr(111);", "identical"),
        ("roctab d nope\nno such thing\nr(111);", "layout"),
        ("roctab d y1\nvariable y1 not found\nr(111);", "different"),
        ("roctab d y1, hanley\noption hanley not allowed\nr(198);", "not_checked"),
        ("clear\nno; data in memory would be lost\nr(4);", "not_checked"),
        ("drop y1\n--Break--\nr(1);", "not_checked"),
        ("use study\nfile study.dta not found\nr(601);", "not_checked"),
        ("codebook nope\nvariable nope not found\nr(111);", "not_checked"),
        ("if 1 {\n. roctab d nope\nvariable nope not found\nr(111);", "identical"),
    ],
)
def test_a_command_that_failed_in_stata(entry, verdict):
    assert verdicts(inserted(log_of("roctab d y1"), "roctab", entry)) == [verdict, "identical"]


def test_an_unstable_sort_is_named_only_if_it_left_ties():
    log = log_of("sort y2\nrocreg d y1, breps(20) bseed(1)")
    assert verdicts(log.replace("sort y2", "sort male")) == ["no_result", "different"]
    assert "sort male (line 3) is unstable" in notes(log.replace("sort y2", "sort male"))
    assert "unstable" not in notes(log.replace("sort y2", "sort male, stable"))
    assert "unstable" not in notes(log.replace("sort y2", "sort y1 y2 id"))


def test_a_header_is_stale_only_with_the_size_of_the_fit_before():
    log = log_of("logit d y1 in 1/250, nolog\nrocreg d y1, probit ml")
    assert verdicts(re.sub("obs = 300", "obs = 250", log)) == ["identical", "layout"]
    assert verdicts(re.sub("obs = 300", "obs = 251", log)) == ["identical", "different"]


def test_data_are_found_in_the_working_folder_before_beside_the_log():
    log = log_of("count")
    Path("elsewhere").mkdir()
    assert verdicts(log, folder="elsewhere") == ["not_checked"]
    shutil.copy(STUDY, "elsewhere")
    assert verdicts(log.replace("use study", r'use "C:\my work\study.dta"'), folder="elsewhere") == [
        "identical"
    ]
    assert notes(log, 0, folder="elsewhere") == "read elsewhere/study.dta"
    shutil.copy(STUDY, ".")
    assert notes(log, 0, folder="elsewhere") == "read study.dta"


@pytest.mark.parametrize(
    "command", ["use absent", "use https://example.invalid/a.dta", "webuse a", "sysuse a"]
)
def test_data_stands_in_for_what_cannot_be_found(command):
    log = log_of("roctab d y1").replace("use study", command)
    assert verdicts(log, data=STUDY) == ["identical"]
    assert "stands in for" in notes(log, 0, data=STUDY)
    assert verdicts(log) == ["not_checked"]


def test_data_is_loaded_first_and_does_not_displace_a_file_that_is_there():
    assert passes(log_of("roctab d y1").replace(". use study", ""), data=STUDY)
    assert passes(log_of("roctab d y1"), data=STUDY.replace("study.dta", "hanley.csv"))


def test_no_file_is_written_yet_later_lines_read_what_was_saved(tmp_path):
    log = log_of(
        f'log using inner.log\nkeep if male\nsave "{tmp_path / "part"}"\nexport delimited part\nuse part\n'
        "drop in 1/5\nsave, replace\nuse part\ncount\nrocreg d y1, probit breps(20) bsave(boot)\n"
        "rocreg, level(90) bfile(boot)\ncomproc d y1, nsamp(20) resfile(res)\nuse res\ncount\nlog close"
    )
    Path("part.dta").write_bytes(b"the user's own")
    Path("boot.dta").unlink()
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert passes(log, strict=True)
    assert "not_checked" not in verdicts(log)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
