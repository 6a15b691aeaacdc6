"""roctime against riskRegression::Score and survival::concordance, with ties in the times and in the markers."""

import re

import numpy as np
import pytest
from pytest import approx

from rocstata.commands.common.reversal import reversal_label
from rocstata.core.survival.censoring import CensoredOutcome
from rocstata.core.survival.timed_area import RankedMarker, times_to_draw
from rocstata.errors import StataError
from tests.commands.survival.cohort import STSET, R, cohort
from tests.running import Lab, dataset


def matrix(lab, name, *columns):
    found = lab.context.r.matrices[name]
    return found.values[:, [found.columns.index(each) for each in columns]]


def figures(rows, *names):
    return np.array([[row[name] for name in names] for row in rows])


@pytest.mark.parametrize(("kind", "option"), [("censored", ""), ("competing", "compete(status==2)")])
def test_areas_and_differences_against_r(kind, option):
    lab, expected = cohort(STSET, f"roctime x grade, at(36 12 24 12) {option}"), R["areas"][kind]
    areas = figures(expected["score"], "times", "AUC", "se", "lower", "upper")
    assert matrix(lab, "table", "time", "area", "se", "lb", "ub") == approx(areas, rel=1e-11)
    # Score subtracts the first marker from the second.
    differences = figures(expected["contrasts"], "times", "delta.AUC", "se", "upper", "lower", "p")
    found = matrix(lab, "differences", "time", "diff", "se", "lb", "ub", "p")
    assert found * [1, -1, 1, -1, -1, 1] == approx(differences, rel=1e-10)
    assert not lab.notes


def test_harrell_s_c_against_r():
    lab = cohort(STSET, "roctime x grade, at(12) compete(status==2)")
    expected = figures([R["concordances"][name] for name in ("x", "grade")], "C", "se")
    assert matrix(lab, "concordance", "C", "se") == approx(expected, rel=1e-12)
    difference = R["concordances"]["difference"]
    assert matrix(lab, "C_differences", "diff", "se")[0] == approx(
        [difference["C"], difference["se"]], rel=1e-11
    )


@pytest.mark.parametrize(
    ("setting", "options", "expected"),
    [
        ("", "at(1825)", (0.8757641, 0.0229196, 0.6420695, 0.0376311, 0.0475316)),
        ("", "at(3650) compete(status==1)", (0.7723538, 0.0375730, 0.7223515, 0.0443458, 0.0617555)),
        (
            "replace time = ceil(time/365.25)",
            "at(5)",
            (0.8762539, 0.0228120, 0.6436097, 0.0374488, 0.0471184),
        ),
    ],
)
def test_the_mayo_cirrhosis_data_against_score(shared, setting, options, expected):
    lab = Lab(shared / "data" / "pbc_mayo.dta")
    lab(setting, "stset time, failure(status==2)", f"roctime bili age, {options}")
    found = [*matrix(lab, "table", "area", "se").ravel(), lab.context.r.scalars["se_diff"]]
    assert found == approx(expected, abs=5e-8)


def test_one_marker_at_one_time_has_scalars():
    lab = cohort(STSET, "roctime x, at(24) compete(status==2) level(90)")
    time, status = (lab.context.data[name].values for name in ("time", "status"))
    expected, r = R["areas"]["competing"]["score"][1], lab.context.r.scalars
    cases, censored = (int(((time <= 24) & (status == code)).sum()) for code in (1, 0))
    counts = {
        "N": 240,
        "N_fail": 123,
        "N_compete": (status == 2).sum(),
        "N_cases": cases,
        "N_censored": censored,
    }
    assert {name: r[name] for name in counts} == counts and r["N_controls"] == 240 - cases - censored
    area, margin = expected["AUC"], 1.6448536269514722 * expected["se"]
    assert [r[name] for name in ("area", "se", "lb", "ub")] == approx(
        [area, expected["se"], area - margin, area + margin]
    )
    assert (r["time"], r["C"]) == approx((24, R["concordances"]["x"]["C"]))
    lab("roctime x, at(12 24)")
    assert "area" not in lab.context.r.scalars


def test_without_censoring_it_is_roctab():
    lab = cohort(
        "stset time", "generate early = time <= 12", "roctab early x, cutpoint(youden)", textbook=True
    )
    expected = lab.context.r.scalars
    lab("roctime x, at(12) cutpoint(youden)")
    names = ("area", "cutpoint", "sensitivity", "specificity")
    assert [lab.context.r.scalars[name] for name in names] == approx(
        [expected[name] for name in names], abs=1e-7
    )


def test_fweights_repeat_rows():
    line = "roctime x grade, at(12 24) compete(status==2) cutpoint(liu)"
    weighted, repeated = cohort("stset time [fw=w], failure(status==1)"), cohort("expand w", STSET)
    assert weighted(line) == repeated(line)


def test_pweights_have_the_error_of_each_row_s_effect_on_the_estimate():
    """Without ties between events and censorings, the influence function is the exact derivative, to first order."""
    lab = cohort(
        "replace time = time + _n / 1000", "stset time [pw=w], failure(status==1)", "roctime x, at(24)"
    )
    time, failed, w, x = (lab.context.data[name].values for name in ("_t", "_d", "w", "x"))
    outcome, marker = CensoredOutcome.of(time, failed == 1), RankedMarker(x)

    def area(weights):
        return marker.area(outcome.weighted(weights).at(24))[0]

    effects = np.array([area(w * (1 + step)) - area(w) for step in 1e-6 * np.eye(240)]) / 1e-6
    r = lab.context.r.scalars
    assert (r["N"], r["area"]) == approx((240, area(w)))
    assert r["se"] == approx(np.sqrt(240 * effects.var(ddof=1)), rel=5e-4)


def small(*lines):
    """The censoring at 2 gives everyone after it a weight of 5/4: cases weigh 1 and 5/4, and controls 5/4 each."""
    lab = Lab(dataset(t=[1, 2, 3, 5, 6, 7], d=[1, 0, 1, 0, 1, 0], y=[9, 8, 4, 5, 2, 1]))
    lab("stset t, failure(d)", *lines)
    return lab


@pytest.mark.parametrize(
    ("criterion", "expected"),
    [
        ("youden", (4, 1, 2 / 3)),
        ("specificity .9", (9, 4 / 9, 1)),
        ("sensitivity .4", (9, 4 / 9, 1)),
        ("5", (5, 4 / 9, 2 / 3)),
    ],
)
def test_cutpoints_by_hand(criterion, expected):
    r = small(f"roctime y, at(4) cutpoint({criterion})").context.r.scalars
    assert (r["cutpoint"], r["sensitivity"], r["specificity"]) == approx(expected)
    assert (r["area"], r["ub"]) == approx((4 / 9 + 5 / 9 * 2 / 3, 1))


def test_a_yes_or_no_marker_s_area_is_the_mean_of_its_rates():
    lab = cohort(STSET, "generate high = x >= .3", "roctime high x, at(24) cutpoint(1 .3)")
    of_high, of_x = lab.context.r.matrices["cutpoints"].values[:, 2:]
    assert of_high == approx(of_x)
    assert matrix(lab, "table", "area")[0] == approx((of_x[0] + of_x[4]) / 2)
    for rate, error, *limits in (of_x[:4], of_x[4:]):
        logits = np.log(np.array(limits) / (1 - np.array(limits)))
        assert logits == approx(
            np.log(rate / (1 - rate)) + np.array([-1, 1]) * 1.959964 * error / rate / (1 - rate)
        )


def test_a_rate_s_influence_is_its_derivative():
    random = np.random.default_rng(3)
    outcome = CensoredOutcome.of(random.random(300), random.random(300) < 0.6)
    marked = random.random(300) < 0.7

    def rate(weights):
        status = outcome.weighted(weights).at(0.6)
        return status.share(marked, status.is_case)

    share, influence = rate(np.ones(300))
    effects = np.array([rate(1 + step)[0] - share for step in 1e-6 * np.eye(300)]) / 1e-6
    assert influence == approx(effects, abs=5e-6)


def test_a_competing_event_after_exit_is_censored():
    line = "roctime x, at(12) compete(status==2)"
    cut = cohort("generate start = _n", "generate stop = start + time")
    cut("stset stop, failure(status==1) origin(start) exit(time start + 10 + 30 * (site > 1)) scale(2)", line)
    by_hand = cohort("generate last = 10 + 30 * (site > 1)", "replace status = 0 if time > last")
    by_hand("replace time = min(time, last) / 2", STSET, line)
    assert cut.context.r.scalars == approx(by_hand.context.r.scalars)


def test_rows_that_are_left_out_are_counted():
    lab = cohort("replace time = 0 in 1/3", "replace grade = . in 4", STSET)
    printed = " ".join(lab("roctime x grade in 2/240, at(12)").split())
    assert "Of 236 subjects" in printed
    assert "Left out: 2 rows without usable follow-up and 1 row with a missing value." in printed


def test_a_marker_less_its_copy_has_no_test():
    r = cohort(STSET, "generate double copy = 2 * x", "roctime x copy, at(12)").context.r.scalars
    assert (r["diff"], r["se_diff"]) == (0, 0) and np.isnan(r["p"])


def test_notes():
    assert [note.split(",")[0] for note in small("roctime y, at(4)").notes] == [
        "note: at time 4 few are still at risk (3)",
        "note: by time 4 few have had the event (2)",
    ]
    lab = cohort(STSET, "generate low = -x", "roctime low, at(12) compete(status==3)")
    assert "no subject has the competing event" in lab.notes[0] and "--low low" in lab.notes[1]


def test_the_area_is_drawn_where_there_are_enough_cases_and_enough_at_risk():
    outcome = CensoredOutcome.of(np.arange(1.0, 101), np.arange(100) % 2 == 1)
    assert times_to_draw(outcome, [50])[[0, -1]].tolist() == [20, 80]
    assert {5, 33.3, 90} <= set(times_to_draw(outcome, [5, 33.3, 90]))
    assert times_to_draw(CensoredOutcome.of(np.arange(1.0, 9), np.ones(8, dtype=bool)), [4]).tolist() == [4]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["stset, clear", "roctime y, at(4)"], "data not st"),
        (["roctime y"], r"option at\(\) required"),
        (["roctime, at(4)"], "varlist required"),
        (["roctime y y, at(4)"], "named twice"),
        (["roctime y, at(4 .5)"], r"at\(.5\) is before the first event"),
        (["roctime y, at(7)"], r"at\(7\) is at the last follow-up"),
        (["roctime y, at(8)"], r"at\(8\) is past the last follow-up"),
        (["roctime y if !d, at(4)"], "no failures"),
        (["roctime y if 0, at(4)"], "no observations"),
        (["roctime y, at(4) compete(y==9)"], "overlaps the event"),
        (["roctime y, at(4) cutpoint(1 2)"], "one number for each marker"),
        (["stset t, failure(d) enter(time y / 10)", "roctime y, at(4)"], "late entry not allowed"),
        (["stset t [iw=y], failure(d)", "roctime y, at(4)"], "iweights not allowed"),
    ],
)
def test_refusals(lines, message):
    lab = small(*lines[:-1])
    with pytest.raises(StataError, match=message):
        lab(lines[-1])


def test_the_first_event_s_own_time_will_do():
    assert small("roctime y, at(1)").context.r.scalars["area"] == 1


@pytest.mark.parametrize(
    "line", ["roctime x, at(#)", "rocvalidate risk, at(#)", "rocvalidate, at(#) reps(2)"]
)
def test_an_event_at_the_very_time_counts_although_a_float_holds_it_a_little_later(line):
    in_months = cohort(STSET, "stcox x", line.replace("#", "11"))
    in_tens = cohort(
        "generate float tens = time / 10", "stset tens, failure(status==1)", "drop status", "stcox x"
    )
    assert "1.1" in in_tens(line.replace("#", "1.1")).split()
    for name in {"area", "oe", "N_cases"} & set(in_months.context.r.scalars):
        assert in_tens.context.r.scalars[name] == approx(in_months.context.r.scalars[name])


@pytest.mark.parametrize("storage", ["float", "double"])
@pytest.mark.parametrize("is_low", [False, True])
def test_a_printed_cutpoint_gives_the_printed_rates(storage, is_low):
    lab = cohort(STSET, f"generate {storage} score = {'-' * is_low}exp(x + _n / 7001)")
    marker = "score"
    if is_low:
        marker = "minus"
        lab(f"generate {storage} minus = -score", f'label variable minus "{reversal_label("score")}"')
    for time in (6, 12, 18, 24, 30):
        (shown,) = re.findall(r"[≥≤] (\S+)", lab(f"roctime {marker}, at({time}) cutpoint(youden)"))
        chosen = lab.context.r.scalars
        lab(f"roctime {marker}, at({time}) cutpoint({shown})")
        for rate in ("sensitivity", "specificity"):
            assert lab.context.r.scalars[rate] == chosen[rate]
