"""stset, st and sts generate. Stata's own logs of them are run by tests/test_against_stata.py."""

import numpy as np
import pytest
from numpy import nan
from pytest import approx

from rocstata.data.missing import missing_as_nan
from rocstata.errors import StataError
from tests.commands.survival.cohort import STSET, R, at_months, cohort
from tests.interpreter.running import DoFile
from tests.running import Lab, dataset

# id, t, event, born, w; and what becomes of the record.
RECORDS = [
    (1, 9, 1, 1, 2),  # the first failure, after the next record
    (1, 5, 0, 3, 2),  # its subject's earliest origin is 1
    (1, 12, 1, 1, 2),  # after the first failure
    (nan, 4, 1, 0, 1),  # no subject
    (2, nan, 1, 0, 1),  # no time
    (2, 6, 0, 0, 1),  # at the same instant as the next
    (2, 6, 1, 0, 1),
    (2, 8, nan, 0, 1),  # a missing event is none
    (3, 7, 1, nan, 1),  # no origin
    (4, 2, 1, 2, 1),  # ends at its origin
    (5, 3, 1, 0, nan),  # no weight
    (6, 3, 1, 0, 1),  # fails the condition
]
IN_FULL = "stset t if id != 6 [fw=w], id(id) failure(event) origin(born) scale(2)"


def records(**settings):
    return Lab(
        dataset(**dict(zip(("id", "t", "event", "born", "w"), zip(*RECORDS, strict=True), strict=True))),
        **settings,
    )


def spans(lab):
    """(_t0, _t, _d) by row, for the rows in use."""
    data = lab.context.data
    columns = np.array([missing_as_nan(data[name].values) for name in ("_t0", "_t", "_d")]).T
    used = data["_st"].values == 1
    assert np.isnan(columns[~used]).all()
    return {row: tuple(columns[row]) for row in np.flatnonzero(used).tolist()}


def test_every_exclusion_in_its_order():
    lab = records()
    assert lab(IN_FULL).splitlines()[3:] == [
        "           ID variable: id",
        "         Failure event: event!=0 & event<.",
        "Observed time interval: (t[_n-1], t]",
        "     Exit on or before: failure",
        "     Time for analysis: (time-origin)/2",
        "                Origin: time born",
        "                Weight: [fweight=w]",
        "",
        "     Keep observations",
        "                if exp: id != 6",
        "",
        "-" * 74,
        "         12  total observations",
        "          1  ignored at outset because of if exp",
        "          1  ignored because ID missing",
        "          1  event time missing (t>=.)                      PROBABLE ERROR",
        "          2  multiple records at same instant               PROBABLE ERROR",
        "          1  ignored because never entered",
        "          1  observation ends on or before enter()",
        "          1  observation begins on or after (first) failure",
        "          1  weights invalid                                PROBABLE ERROR",
        "-" * 74,
        "          3  physical observations remaining, equal to",
        "          5  weighted observations, representing",
        "          3  subjects",
        "          2  failures in single-failure-per-subject data",
        "         12  total analysis time at risk and under observation",
        "                                                At risk from t =         0",
        "                                     Earliest observed entry t =         0",
        "                                          Last observed exit t =         4",
    ]
    assert spans(lab) == {0: (2, 4, 1), 1: (0, 2, 0), 7: (0, 4, 0)}
    assert lab.context.data["_origin"].values[[0, 1, 7]].tolist() == [1, 1, 0]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("exit(time .)", {0: (5, 9, 1), 1: (0, 5, 0), 2: (9, 12, 1)}),
        ("exit(time 9)", {0: (5, 9, 1), 1: (0, 5, 0)}),
        ("exit(t 8)", {0: (5, 8, 0), 1: (0, 5, 0)}),
        ("exit(failure) enter(time born + 5)", {0: (6, 9, 1)}),
        ("entry(born) origin(time -1)", {0: (6, 10, 1), 1: (2, 6, 0)}),
        ("enter(time 9)", {2: (9, 12, 1)}),
    ],
)
def test_entry_and_exit(options, expected):
    lab = records()
    printed = lab(f"stset t if id == 1, id(id) failure(event) {options}")
    assert spans(lab) == expected
    assert ("multiple-failure" in printed) == (options == "exit(time .)")
    assert "_origin" not in lab.context.data


@pytest.mark.parametrize(
    ("failure", "expected"),
    [("", [1, 1, 1, 1]), ("f(e)", [0, 1, 1, 0]), ("f(e==0,2)", [1, 0, 1, 0]), ("f(e = 1/2)", [0, 1, 1, 0])],
)
def test_which_records_fail(failure, expected):
    lab = Lab(dataset(t=[1, 2, 3, 4], e=[0, 1, 2, nan]))
    lab(f"stset t, {failure}")
    assert lab.context.data["_d"].values.tolist() == expected


def test_the_settings_are_saved_with_the_data_and_can_be_run_again():
    lab = records()
    first = lab(f"{IN_FULL} enter(time 1) exit(time 10) noshow")
    before = spans(lab)
    echo = (
        "-> stset t if id != 6 [fweight=w], id(id) failure(event) enter(time 1) exit(time 10) origin(time born) "
        "scale(2) noshow\n"
    )
    lab("save set", "use set, clear", "replace _t = 0")
    assert lab("stset") == echo + first
    assert spans(lab) == before
    assert (echo + first).startswith(lab("st")) and "total" not in lab("st")
    assert (lab("st, notable"), lab("st, nocmd")[0]) == (echo, "\n")
    assert (lab("stset, show"), lab("st, notable")) == ("", echo.replace(" noshow", ""))
    assert lab("stset, clear") == ""
    assert (lab.context.data.names, lab.context.data.characteristics) == (
        ["id", "t", "event", "born", "w"],
        {},
    )


@pytest.mark.parametrize(
    ("line", "message", "code"),
    [
        ("st", "data not st", 119),
        ("stset", "data not st", 119),
        ("sts generate km = s", "data not st", 119),
        ("stset t, id(id)", r"failure\(\) must be specified", 198),
        ("stset t [pw=t], id(id) failure(event)", "weight not constant within ID", 459),
        ("stset t [fw=half]", "noninteger", 401),
        ("stset t [fw=w+1]", "weights invalid", 198),
        ("stset t in 1/3", "in range not allowed", 101),
        ("stset t event", "too many variables", 103),
        ("stset t, scale(0)", "positive", 198),
        ("stset t, failure(word)", "type mismatch", 109),
        ("stset t, failure(event>0)", "incorrectly specified", 198),
        ("stset, failure(event)", "varlist required", 100),
    ],
)
def test_refusals_change_nothing(line, message, code):
    lab = records()
    lab("generate half = .5", 'generate word = "dead"')
    with pytest.raises(StataError, match=message) as refusal:
        lab(line)
    assert refusal.value.code == code and "_st" not in lab.context.data


@pytest.mark.parametrize(
    "line",
    [
        *(
            "stset time, failure(status) " + option
            for option in ("time0(entry)", "origin(min)", "exit(status=1 2)")
        ),
        "streset, exit(time 12)",
        "stsplit period, at(12)",
        "stjoin",
        "stfill x, forward",
        "stbase, at(3)",
        "sttocc",
        "snapspan family time status, generate(start)",
    ],
)
@pytest.mark.parametrize("was_set", [True, False])
def test_a_line_that_is_passed_over_leaves_nothing_stale(line, was_set):
    do = DoFile(cohort(*[STSET] * was_set).context.data)
    later = "st\nstset\nsummarize _t\ncount if _d\nsts generate km = s\nsummarize km\n"
    assert do(f"{line}\n{later}").strip() == ""


def test_setting_the_data_anew_makes_them_known_again():
    do = DoFile(cohort(STSET).context.data)
    assert do(f"streset, origin(entry)\nquietly {STSET}\ncount if _d").split() == ["123"]
    assert "_origin" not in do.context.data


def test_kaplan_meier_against_r():
    lab = cohort(STSET, "sts generate km = s")
    assert at_months(lab, "km") == approx(R["curves"]["kaplan_meier"], rel=1e-13)
    lab("stset time [fw=w], failure(status==1) enter(entry)", "sts gen late=s")
    assert at_months(lab, "late") == approx(R["curves"]["late_weighted"], rel=1e-13)


def test_kaplan_meier_by_group():
    lab = Lab(dataset(t=[1, 2, 2, 3, 1, 4, 5, 0], e=[0, 1, 0, 1, 1, 0, 1, 1], g=[1, 1, 1, 1, 2, 2, nan, 2]))
    assert lab("quietly stset t, failure(e)", "sts generate km = s, by(g)") == ""
    km = lab.context.data["km"]
    assert missing_as_nan(km.values) == approx([1, 2 / 3, 2 / 3, 0, 0.5, 0.5, nan, nan], nan_ok=True)
    assert km.storage == "double"
    with pytest.raises(StataError, match="function se"):
        lab("sts generate a = s b = se(s)")
    assert "a" not in lab.context.data
