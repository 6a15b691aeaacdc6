"""--case, --control, --low, --first, --missing and --header, from the shell and from Python."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

import rocstata
from rocstata import StataError
from tests.running import ROOT, STUDY, shell

# Controls 1 2 3 5 and cases 4 6 7 have an area of 11/12.
MARKER, AREA = [1, 2, 3, 5, 4, 6, 7], pytest.approx(11 / 12)
STAGES = "stage,y\nnone,1\nNone ,2\nnone,3\nnone,5\nearly,4\nLate,6\nlate,7\nunsure,0\n,9\n"


@pytest.fixture(autouse=True)
def files(scratch_folder):
    shutil.copytree(ROOT / "tests" / "cli" / "inputs", ".", dirs_exist_ok=True)
    Path("stages.csv").write_text(STAGES)


def stored(command):
    """The last analysis's r(). The run's log must verify too."""
    done = shell(*shlex.split(command), "--json", "-", "--log", "run.log")
    assert done.status == 0, done.errors
    verdict = shell("rocstata", "verify", "run.log", "--strict")
    assert verdict.status == 0, verdict.output
    return json.loads(done.output)["results"][-1]["r"]


def labelled(codes, labels):
    frame = pd.DataFrame({"d": pd.Series(codes, dtype="int8"), "y": MARKER})
    frame.to_stata("f.dta", value_labels={"d": labels}, write_index=False)


def test_a_low_marker_has_its_cutpoint_in_its_own_units():
    command = "roctab case-control.csv group hb, cutpoint=youden --case Case --low hb"
    r = stored(command)
    assert (r["area"], r["cutpoint"]) == (pytest.approx(14 / 15), 12)
    assert [r["optimal"]["values"][0][column] for column in (0, 1, 4)] == [12, 1, 0.8]
    done = shell(*command.split())
    assert re.search(r"\( <= 12 \) +100.00% .* 80.00%", done.output)
    assert done.errors == 'note: by group, cases: "Case" (3 rows); controls: "Control" (5 rows)\n'
    assert Path("run.log").read_text().split("\n\n")[1:5] == [
        '. quietly generate byte case_group = group == "Case" if !missing(group)',
        ". quietly generate float neg_hb = -hb",
        '. label variable neg_hb "-hb: low values point to disease"',
        ". roctab case_group neg_hb, cutpoint(youden)",
    ]


def test_the_other_values_are_controls_unless_control_names_them():
    command = "roctab stages.csv stage y --case EARLY --case ' late'"
    assert (stored(command)["N"], stored(command)["area"]) == (8, pytest.approx(14 / 15))
    r = stored(f"{command} --control none")
    assert (r["N"], r["area"]) == (7, AREA)
    note = shell(*shlex.split(command), "--control", "none").errors
    assert note.endswith('(2 rows); controls: "none" (4 rows); left out: "unsure" (1 row)\n')


@pytest.mark.parametrize("word", ["1", "1.0", "yes", " YES "])
def test_a_case_is_named_by_its_code_or_its_label(word):
    labelled([2, 2, 2, 2, 1, 1, 1], {1: "Yes", 2: "No"})
    assert stored(f"roctab f.dta d y --case '{word}'")["area"] == AREA


def test_a_word_that_is_one_code_and_another_label_is_refused_with_a_way_out():
    labelled([1, 1, 1, 1, 2, 2, 2], {1: "0", 2: "1"})
    done = shell("roctab", "f.dta", "d y", "--case", "1")
    assert (done.status, done.output) == (1, "")
    remedy = done.errors.partition(" add ")[2]
    assert stored(f"roctab f.dta d y --case 1 {remedy}")["area"] == pytest.approx(1 / 12)


@pytest.mark.parametrize(
    "case", ["Malignant", 'say "yes"', "US$price", "`x'", "a, b // c", "größer", "-1", "two\nlines", 0.1]
)
def test_any_value_can_be_the_case(case):
    control = "other" if isinstance(case, str) and case != "-1" else 0.2
    pd.DataFrame({"d": [control] * 4 + [case] * 3, "y": MARKER}).to_csv("f.csv", index=False)
    assert stored(f"roctab f.csv d y --case {shlex.quote(str(case))}")["area"] == AREA


def test_more_values_than_inlist_takes():
    pd.DataFrame({"d": [f"g{row}" for row in range(24)], "y": range(24)}).to_csv("f.csv", index=False)
    assert stored("roctab f.csv d y " + " ".join(f"--case g{row}" for row in range(12, 24)))["area"] == 1


def test_if_and_other_commands_see_the_values_of_the_file():
    line = """'group hb if hb > 9 & group != "x"' --case case --low hb --save out.csv"""
    assert stored(f"roctab case-control.csv {line}")["N"] == 7
    saved = pd.read_csv("out.csv")
    assert (list(saved), saved["hb"][0], saved["group"][0]) == (
        ["group", "hb", "case_group", "neg_hb"],
        15,
        "Control",
    )


@pytest.mark.parametrize(
    "command", ["roccomp", "rocgold", "rocreg", "comproc", "rocglm", "roccurve", "rocfit", "rocstata logit"]
)
def test_every_analysis_agrees_with_data_recoded_by_hand(command):
    options = {"rocreg": "nobootstrap", "comproc": "nobstrap", "rocglm": "nobstrap", "roccurve": "nograph"}
    line = "d r1" if command == "rocfit" else f"d r1 r2, {options.get(command, '')}"
    low = [] if "logit" in command else ["--low", "r1"]
    frame = pd.read_stata(STUDY, convert_categoricals=False)
    frame.assign(d=frame.d.map({0: "Good", 1: "Poor"}), r1=-frame.r1 if low else frame.r1).to_csv("f.csv")

    def numbers(*words):
        done = shell(*command.split(), *words, "--json", "-")
        (result,) = json.loads(done.output)["results"]
        values = [*result["r"].values(), *result["e"].values()]
        return [
            each["values"] if isinstance(each, dict) else each for each in values if not isinstance(each, str)
        ]

    assert numbers("f.csv", line, "--case", "poor", *low) == numbers(STUDY, line)


def test_then_lines_are_recoded_too_and_follow_changes_to_the_data():
    then = "--then 'replace hb = 2*hb' --then 'quietly roctab gr h, cutpoint(youden) // again'"
    assert stored(f"roctab case-control.csv group hb --case case --low hb {then}")["cutpoint"] == 24
    then = "--then 'predict p' --then 'generate q = 1 - p' --then 'roctab group q'"
    r = stored(f"rocstata logit case-control.csv group hb --case case --low q {then}")
    assert r["area"] == pytest.approx(14 / 15)


def test_a_heading_of_two_words_and_a_name_that_is_taken():
    Path("f.csv").write_text(
        "True state,y,neg_y\n" + "".join(f"{'ab'[y in (4, 6, 7)]},{-y},0\n" for y in MARKER)
    )
    assert stored("roctab f.csv True state y --case b --low Y")["area"] == AREA
    assert stored("rocstata logit f.csv True state y --case b --then 'lroc, nograph'")["area"] == AREA


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (
            "--case sick",
            1,
            'no such value; it holds "early" (1 row), "Late" (2 rows), "none" (4 rows), "unsure"',
        ),
        ("--case late --control LATE", 1, "both --case and --control"),
        ("--control none", 2, "needs --case"),
        ("--case late --low z", 1, "variable z not found"),
        ("--case late --low stage", 1, "not a marker"),
        ("--case late early", 2, "repeat the flag"),
        ("--first keep if y", 2, "in quotes"),
    ],
)
def test_a_flag_that_cannot_be_followed_gives_no_figure(words, status, message):
    done = shell("roctab", "stages.csv", "stage y", *words.split())
    assert (done.status, done.output) == (status, "")
    assert message in done.errors


def test_a_flag_that_bears_on_no_line_is_refused():
    assert shell("rocstata", "summarize", "stages.csv", "--case", "late")[:2] == (1, "")
    assert shell("rocstata", "logit", STUDY, "d y1", "--low", "y1")[:2] == (1, "")


@pytest.mark.parametrize(
    ("command", "line", "shown"),
    [
        ("roctab", "case-control.csv group hb", '"Case" (3 rows), "Control" (5 rows)'),
        ("rocstata logit", "case-control.csv group hb", '"Case" (3 rows), "Control" (5 rows)'),
        *(
            (command, "yes-is-1.sav dx y", '1 "Yes" (3 rows), 2 "No" (4 rows)')
            for command in ("roctab", "rocreg", "comproc", "rocstata logit")
        ),
        (
            "roctab",
            "stages.csv stage y",
            '"early" (1 row), "Late" (2 rows), "none" (4 rows), "unsure" (1 row)',
        ),
    ],
)
def test_the_status_hint_offers_each_value_alike_and_each_offer_works(command, line, shown):
    words = [*command.split(), *line.split()]
    hint = shell(*words).errors.partition("hint: ")[2]
    assert shown in hint
    offers = re.findall(r"--case (?:'[^']*'|\S+)", hint)
    assert len(offers) == shown.count("(")
    for offer in offers:
        assert shell(*words, *shlex.split(offer)).status == 0


@pytest.mark.parametrize("marker", ["-hb", "hb"])
def test_the_hint_for_a_marker_that_falls_works(marker):
    hint = shell("roctab", "case-control.csv", "group", marker, "--case", "case").errors
    assert ("does not negate" in hint) == (marker == "-hb")
    (offer,) = set(re.findall(r"--low \w+", hint))
    assert stored(f"roctab case-control.csv group hb --case case {offer}")["area"] == pytest.approx(14 / 15)


def test_a_range_of_variables_gets_no_hint():
    assert shell("roccomp", STUDY, "d y1-y2").errors == shell("roccomp", STUDY, "d y1 - y2").errors == ""


def test_first_lines_run_before_the_cases_are_found():
    first = """--first 'replace stage = "late" if stage == "early"' --first 'drop if y == 0'"""
    assert stored(f"roctab stages.csv stage y --case late {first}")["area"] == AREA
    Path("a.do").write_text("count\n")
    done = shell("rocstata", "do", "a.do", "--data", "stages.csv", "--first", "quietly drop in 1")
    assert done.output.split() == [".", "count", "8"]


@pytest.mark.parametrize("name", ["f.csv", "f.xlsx", "f.dta", "f.sav"])
def test_missing_codes(name):
    frame = pd.DataFrame({"d": [0, 0, 0, 0, 1, 1, 1, 1, -99], "y": [*MARKER, -99, 3]})
    if name == "f.dta":
        frame.to_stata(name)
    elif name == "f.sav":
        pytest.importorskip("pyreadstat").write_sav(frame, name)
    else:
        frame = pd.concat([frame, pd.DataFrame({"d": [1], "y": ["n.d."]})])
        frame.to_csv(name, index=False) if name == "f.csv" else frame.to_excel(name, index=False)
    r = stored(f"roctab {name} d y --missing -99 --missing n.d.")
    assert (r["N"], r["area"]) == (7, AREA)
    for data in (name, frame):
        assert rocstata.run("roctab d y", data, missing=[-99, "n.d."]).r["area"] == AREA


def test_the_header_can_be_named():
    Path("f.csv").write_text("site,run\n7,8\nd,y\n" + "".join(f"{int(y in (4, 6, 7))},{y}\n" for y in MARKER))
    assert stored("roctab f.csv d y --header 3")["area"] == AREA
    assert rocstata.run("roctab d y", "f.csv", header=3).r["area"] == AREA


def test_python_has_the_same_flags():
    frame = pd.read_csv("case-control.csv")
    before = frame.copy()
    result = rocstata.run("roctab group hb, cutpoint(youden)", frame, case="case", low="hb")
    expected = shell(
        "roctab", "case-control.csv", "group hb, cutpoint=youden", "--case", "case", "--low", "hb"
    )
    assert (result.text, result.notes) == (expected.output, tuple(expected.errors.splitlines()))
    assert frame.equals(before)
    session = rocstata.Session("stages.csv", case=["early", "late"], control="none", first="replace y = 10*y")
    first, second = session.run("roctab stage y"), session.run("rocreg stage y, nobootstrap")
    assert first.r["area"] == AREA == second.table["b"].iloc[0]
    assert ("real changes" in first.text, "real changes" in second.text) == (True, False)
    flags = pd.DataFrame({"well": [True] * 4 + [False] * 3, "y": MARKER})
    assert rocstata.run("roctab well y", flags, case=False).r["area"] == AREA


@pytest.mark.parametrize(
    "keywords",
    [
        {"low": "absent"},
        {"low": "y2"},
        {"control": 0},
        {"case": object()},
        {"header": -1},
        {"threads": 1.5},
        {"threads": "2"},
        {"read_options": {"sheet": "a"}},
        {"first": "slip"},
    ],
    ids=lambda keywords: next(iter(keywords)),
)
def test_a_wrong_keyword_is_a_stata_error(keywords):
    with pytest.raises(StataError):
        rocstata.run("roctab d y1", STUDY, **keywords)


def test_a_do_file_in_python_does_not_ignore_the_keywords():
    with pytest.raises(StataError, match="do not apply"):
        rocstata.Session(STUDY, case=0).do("roctab d y1")
