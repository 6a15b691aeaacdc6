"""--time, --event and --competing, and what roctime writes from a shell."""

import json
from pathlib import Path

import docx
import pytest

from tests.running import EXAMPLES, shell

COHORT = str(EXAMPLES / "cohort.csv")
VISITS = """\
Follow-up (y),Status (1=dead),code,Vital status,moved,marker
1,1,2,Dead,0,9
2,0,0,alive,0,8
2.5,0,1,"moved, abroad",1,3
3,1,3,dead ,0,4
4,,,,0,7
5,0,0,alive,0,5
6,1,2,"killed ""at $sea",0,2
7,0,0,alive,0,1
"""


def returned(*arguments):
    Path("visits.csv").write_text(VISITS, encoding="utf-8")
    done = shell("roctime", "visits.csv", "--time", "Follow-up (y)", *arguments, "--json", "r.json")
    assert done.status == 0, done.errors
    (analysis,) = json.loads(Path("r.json").read_text(encoding="utf-8"))["results"]
    return analysis["r"], done.errors


@pytest.mark.parametrize(
    "flags",
    [
        ("--event", "Status (1=dead)", "--competing", "moved"),
        ("--event", "Status (1=dead)=1", "--competing", "code=1"),
        ("--event", "code==2,3", "--competing", "code=1"),
        ("--event", "code=2", "--event", "code=3", "--competing", "Vital status=moved, abroad"),
        ("--event", 'Vital status=DEAD,killed "at $sea', "--competing", "Vital status=moved, abroad"),
    ],
)
def test_ways_to_name_the_same_events(flags):
    r, notes = returned("marker", *flags, "at(4)")
    assert [r[name] for name in ("N", "N_fail", "N_compete", "N_cases", "N_controls")] == [7, 3, 1, 2, 4]
    assert r["area"] == pytest.approx((1 + 1.2 * 3 / 4) / 2.2)
    assert "left out: 1 row without a status" in notes


@pytest.mark.parametrize(
    "line",
    [("marker, at(4)",), ("marker,", "at=4"), ("marker", "at=4"), ("marker if marker > 0 at(4) level(90)",)],
)
def test_the_comma_before_at_may_be_left_out(line):
    assert returned(*line, "--event", "code=2,3")[0]["time"] == 4


def test_low_reverses_a_marker_and_keeps_its_units():
    plain, low = (
        returned("marker, at(4) cutpoint(4)", "--event", "code=2,3", *more)[0]
        for more in ((), ("--low", "marker"))
    )
    assert (low["area"], low["C"], low["cutpoint"]) == pytest.approx((1 - plain["area"], 1 - plain["C"], 4))
    assert (plain["sensitivity"], low["sensitivity"]) == pytest.approx((1, 1.5 / 2.5))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--time years", "--time and --event are both needed"),
        ("--event died", "--time and --event are both needed"),
        (
            "--time years --event outcome",
            'say which value is the event\nr(198);\nhint: outcome holds "alive"',
        ),
        ("--time years --event age", "say which value is the event"),
        ("--time years --event outcome=dead", "outcome has no such value"),
        ("--time years --event fate=died", "variable fate not found"),
        ("--time outcome --event died", "outcome is a string variable"),
        ("--time years --event died --event outcome=died", "must name the same variable"),
        ("--time years --event outcome=died --competing outcome=died", "named by both"),
        ("--time years --event died --competing outcome=died", "overlaps the event"),
        ("--time years --event died --case 1", "--case needs a command"),
        ("", "data not st"),
    ],
)
def test_refusals(flags, message):
    done = shell("roctime", COHORT, "age, at(5)", *flags.split())
    assert done.status != 0 and not done.output and message in done.errors


def test_competing_needs_a_command_that_allows_for_it():
    done = shell(
        "rocstata",
        "stcox",
        COHORT,
        "age",
        *["--time", "years", "--event", "died", "--competing", "outcome=transplant"],
    )
    assert done.status != 0 and "--competing needs roctime" in done.errors


def test_the_log_runs_again_and_the_report_has_every_part():
    flags = [
        "--time",
        "years",
        "--event",
        "outcome=died",
        "--competing",
        "outcome=transplant",
        "--low",
        "albumin",
    ]
    files = ["--log", "run.log", "--report", "run.docx", "--table", "run.csv"]
    done = shell("roctime", COHORT, "bilirubin", "albumin", *flags, "at(5) cutpoint(2 33)", *files)
    assert done.status == 0
    assert "compete(competing_outcome)" in Path("run.log").read_text(encoding="utf-8").replace("\n> ", "")
    assert shell("rocstata", "verify", "run.log").status == 0
    report = docx.Document("run.docx")
    assert (len(report.tables), len(report.inline_shapes)) == (5, 2)
    methods = next(each.text for each in report.paragraphs if "Cumulative/dynamic" in each.text)
    for fact in (
        "Of 400 subjects, 183 had the event (outcome = died) and 29 a competing event (outcome = transplant)",
        "at time 5 (years)",
        "or had a competing event",
        "Low values of albumin",
        "Cutpoints were fixed in advance",
        "compared on the same subjects",
    ):
        assert fact in methods
    assert "sampling weights" not in methods
    assert "0.7844001701" in Path("run.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("prefix", ["", "bootstrap e(AUC): "])
def test_a_do_file_takes_low_and_is_told_what_replaces_stroccurve(prefix):
    lines = f"stset years, f(died)\nroctime albumin, at(5)\n{prefix}stroccurve age, time(5)\n"
    Path("job.do").write_text(lines, encoding="utf-8")
    done = shell("rocstata", "do", "job.do", "--data", COHORT, "--low", "albumin")
    assert "Low values point to the event" in done.output
    assert "in place of stroccurve" in done.errors and "use roctime" in done.errors
    assert "use roctime" in shell("rocstata", "stroccurve", COHORT, "age").errors
