"""A log fails only on a result whose inputs were all known; and on such a result it does fail."""

import re
import shutil
from pathlib import Path

import pytest

from tests.running import STUDY, Lab, dataset
from tests.verify.logs import inserted, log_of, notes, outcome, passes, spoiled, verdicts, verified

ROCTAB = log_of("roctab d y1")


def fresh_log(text):
    lab = Lab(dataset())
    lab.session.run_text("clear", echo=False)
    lab.session.run_text(text)
    return "".join(lab.printed)


def assert_passes_and_stays_sharp(log):
    assert passes(log), [each.notes for each in verified(log).findings]
    assert outcome(spoiled(log)).startswith("FAILED")


@pytest.mark.parametrize(
    "entry",
    [
        "count\n  74",
        "display _N\n74",
        "summarize\n1 2 3",
        "set obs 100\nNumber of observations (_N) was 74, now 100.\n\n. count if price > 5\n  74",
        "display r(mean) e(N) _rc\n1 2 3",
        "display `n' + $n + n\n3",
        "display `n' + 1\n3",
        "matrix list A\n1 2",
        "display runiform()\n.5",
        "program drop old",
        "restore",
        'cd "C:\\Users\\a1"\nC:\\Users\\a1',
        "version\nversion 19.5",
        "use absent\n\n. count\n  74",
    ],
)
def test_what_stood_before_the_log_began_is_unknown(entry):
    assert_passes_and_stays_sharp(f". {entry}\n\n{ROCTAB}")


@pytest.mark.parametrize(
    "start",
    [
        "set obs 6\ngenerate d = _n > 3\ngenerate y = mod(_n, 4)",
        "quietly set obs 6\ngenerate d = _n > 3\ngenerate y = mod(_n, 4)",
        "set seed 1\nset obs 60\ngenerate male = runiform() > .5\ngenerate d = ma\ngenerate y = runiform() + d / 4",
        "label define a 0 no\ninput d y\n0 1\n1 2\n0 3\n1 4\nend\nlabel values d a\nlist",
        "drop _all\ninput d y\n0 1\n1 2\n0 3\n1 4\nend",
        f'capture log close\ncapture program drop a\nset more off\nversion 14\nuse "{STUDY}"\nrename y1 y',
        f'clear all\nuse if ma == 1 using "{STUDY}"\nrename y1 y',
    ],
)
def test_a_log_that_makes_its_data_in_a_fresh_stata_is_judged(start):
    log = fresh_log(f"{start}\nroctab d y")
    assert outcome(log, strict=True).startswith("PASSED:")
    assert outcome(spoiled(log)).startswith("FAILED")


def test_the_end_of_the_tokens_is_known():
    assert_passes_and_stays_sharp(
        log_of('tokenize y1 y2\nwhile "`1\'" != "" {\nroctab d `1\'\nmacro shift\n}')
    )


def test_the_number_of_rows_that_set_obs_reports_is_judged():
    assert verified(fresh_log("set obs 6").replace("now 6", "now 7")).findings[0].numbers_differ


@pytest.mark.parametrize(
    "entry",
    [
        "roctab d y1, someday\n1 2",
        "logit d y1, constraints(1)\n1 2",
        "quietly logit d y1\n\n. estat someday\n1 2",
        "label someday",
        "display someday(1)\n2",
        "capture summarize y1, someday\n\n. display _rc\n0",
        "forvalues i = 1/2 {\n  2. count, someday\n  3. }\n1\n2",
    ],
)
def test_a_subcommand_or_option_that_we_lack_is_not_checked(entry):
    assert_passes_and_stays_sharp(f". use study\n\n. {entry}\n\n{ROCTAB}")


def test_predict_after_a_skipped_fit_costs_only_the_lines_that_read_it():
    log = log_of("quietly logit d y2\nlogit d y1 y3\npredict p\nroctab d p\nroctab d y1")
    log = log.replace("logit d y1 y3", "meprobit d y1 y3 || site:")
    assert verdicts(log)[-2:] == ["not_checked", "identical"]
    assert "meprobit" in notes(log, -2)
    assert_passes_and_stays_sharp(log)


def test_keeping_the_sample_of_a_skipped_fit():
    log = log_of("quietly logit d y2\nlogit d y1 if male\nkeep if e(sample)\nroctab d y1")
    log = log.replace("logit d y1 if", "meprobit d y1 if")
    assert verdicts(log)[-3:] == ["not_checked"] * 3
    assert_passes_and_stays_sharp(log + ROCTAB)


@pytest.mark.parametrize("line", ["which mine", "mine", "erase absent.dta", "log close", "use study"])
def test_a_branch_on_the_return_code_of_a_line_that_may_have_failed_there(line):
    log = log_of("capture assert 0\nif _rc {\nkeep if male\n}\nroctab d y1").replace("assert 0", line)
    assert verdicts(log)[-2:] == ["not_checked"] * 2


def test_a_branch_on_a_known_return_code_is_judged():
    assert_passes_and_stays_sharp(log_of("capture drop nope\nif _rc {\nkeep if male\n}\nroctab d y1"))


@pytest.mark.parametrize(
    ("write", "read"), [("export delimited part, nolabel", "import delimited"), ("save part,", "use")]
)
def test_an_export_of_unknown_data_does_not_hide_the_real_file(write, read):
    log = log_of(f"keep if male\n{write} replace\n{read} part, clear\nroctab d y1")
    log = log.replace("keep if male", "mine")
    assert verdicts(log)[-1] == "identical"
    assert "read part." in notes(log, -2)


def test_doubled_blanks_in_an_smcl_paragraph():
    note = "{p 0 4 2}\n(note: {txt} file {bf} a1.dta{rm} \nnot found)\n{p_end}\n{p}file {bf}\n a1.dta\nsaved{p_end}"
    log = inserted(
        ROCTAB, "roctab", f"forvalues i = 1/1 {{c -(}}\n  2. save a`i', replace\n  3. {{c )-}}\n{note}"
    )
    assert outcome("{smcl}\n" + log, strict=True).startswith("PASSED:")


@pytest.mark.parametrize(
    "message", ["this is version 14.2 of Stata; it cannot run version 25.0 programs", "invalid syntax"]
)
def test_a_version_line_that_failed_does_not_decide_the_release(message):
    log = f". version 25\n{message}\n     You can purchase the latest.\nr(9);\n\n" + log_of("count")
    assert verified(log).release == (14 if "14.2" in message else 19)
    assert passes(log)


def test_a_hidden_block_inside_a_branch():
    log = log_of("if 1 {\nquietly {\nkeep if male\n}\n}\nroctab d y1")
    assert verdicts(log) == ["not_checked"] * 2


def test_one_file_does_not_stand_in_for_two():
    log = ROCTAB.replace("study", "first") + ". use second\n\n. count\n  74\n"
    assert verdicts(log, data=STUDY)[-1] == "not_checked"
    assert not passes(spoiled(log), data=STUDY)


def test_temporary_names_need_not_have_the_same_numbers():
    log = log_of("tempvar t\ngenerate `t' = y1\nsummarize `t'")
    assert passes(log.replace("__000000", "__00001A"), strict=True)


def test_paths_and_dates_of_files_are_no_results():
    log = log_of("tempfile a\ndisplay `\"`a'\"'\nforvalues i = 1/1 {\nsave part, replace\ncount\n}\ndescribe")
    log = re.sub(r"^/.*St\.[0-9]+$", r"C:\\Temp\\ST_1a2c_000001.tmp", log, flags=re.M)
    log = log.replace("file part.dta saved", "file C:/2022/a folder with a long\n    name/part.dta saved")
    log = re.sub(r"(Contains data).*", r"\1 from C:/2022/part.dta", log)
    log = re.sub(r"(Variables: +[0-9]+).*", r"\1     3 May 2022 10:11", log)
    assert verdicts(log) == ["no_result", *["identical"] * 3]


def test_cd_is_followed_and_no_file_or_folder_of_the_users_is_touched(tmp_path):
    (tmp_path / "logs/sub").mkdir(parents=True)
    (tmp_path / "logs/empty").mkdir()
    shutil.copy(STUDY, tmp_path / "logs/sub/mine.dta")
    lines = [
        *("mkdir out", "rmdir empty", "cd sub", "use mine", "erase mine.dta", "save mine, replace"),
        *("export delimited a", "export excel a.xlsx", "log using a", "roctab d y1, graph saving(g)"),
        *("graph export a.png", "postfile h a using posted, replace", "post h (1)", "postclose h"),
        *("file open f using a.txt, write replace", 'file write f "a"', "file close f", "shell rm mine.dta"),
    ]
    log = "".join(f". {line}\n\n" for line in lines) + ROCTAB.removeprefix(". use study\n")

    def files():
        return {path: path.is_file() and path.read_bytes() for path in Path(tmp_path).rglob("*")}

    before = files()
    assert verdicts(log, folder=tmp_path / "logs")[-1] == "identical"
    assert files() == before
