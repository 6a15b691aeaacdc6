"""rocvalidate with at(), on given risks and after stcox."""

import numpy as np
import pytest
from pytest import approx

from rocstata.core.survival.censoring import CensoredOutcome
from rocstata.core.validation.outcomes import CurveGrid, Sampling
from rocstata.core.validation.timed import TimedOutcome, prediction_of_timed_risks
from rocstata.errors import StataError
from rocstata.results.document import Paragraph
from tests.commands.samples import returned
from tests.commands.survival.cohort import STSET, R, cohort

MEASURES = ("C", "area", "slope", "oe", "brier", "brier_scaled")


def measures(r, suffix=""):
    return [r[name + suffix] for name in MEASURES]


def risks_by_hand(lab, name, rows="1", strata="one"):
    lab("capture generate one = 1", "predict double hr, hr", "predict double s0, basesurv")
    lab(f"egen double by24 = min(cond(_t <= 24, s0, .)), by({strata})")
    lab(f"generate double {name} = 1 - by24^hr if {rows}", "drop hr s0 by24")


def test_given_risks_against_r():
    lab, expected = cohort(STSET), R["validation"]
    r = returned(lab, "rocvalidate risk rough, at(24)")
    null, *briers = expected["brier"]
    for number, area, brier in zip("12", expected["area"], briers, strict=True):
        assert (r[f"area{number}"], r[f"brier{number}"]) == approx((area["AUC"], brier["Brier"]), rel=1e-12)
        assert r[f"brier_scaled{number}"] == approx(1 - brier["Brier"] / null["Brier"], rel=1e-11)
        # Score's variances divide by n − 1.
        errors = np.array([area["se"], brier["se"]]) * np.sqrt(239 / 240)
        assert (r[f"area{number}_se"], r[f"brier{number}_se"]) == approx(errors, rel=1e-10)
    assert r["brier_diff_se"] == approx(expected["brier_contrasts"][2]["se"] * np.sqrt(239 / 240), rel=1e-10)
    assert (r["C1"], r["C1_se"]) == approx(
        (expected["concordance"]["C"], expected["concordance"]["se"]), rel=1e-12
    )
    assert (r["slope1"], r["slope1_se"] ** 2) == approx(
        (expected["slope"]["b"], expected["slope"]["V"][0][0])
    )
    observed = 1 - R["curves"]["kaplan_meier"][2]
    assert r["oe1"] == approx(observed / lab.context.data["risk"].values.mean(), rel=1e-12)


def test_the_error_of_the_observed_risk_is_near_greenwood_s():
    r = returned(cohort(STSET, "generate half = .5"), "rocvalidate half, at(24)")
    assert r["oe_se"] / 2 == approx(R["curves"]["greenwood"][2], rel=0.01)
    assert (r["C"], r["area"]) == approx((0.5, 0.5)) and np.isnan(r["slope"])


def simulated(size):
    random = np.random.default_rng(size)
    rates = np.exp(random.normal(size=size))
    events, losses = random.exponential(1 / rates), random.exponential(1.5, size)
    return TimedOutcome(CensoredOutcome.of(np.minimum(events, losses), events < losses), 1.0), 1 - np.exp(
        -rates
    )


def test_each_influence_is_the_derivative_of_its_measure():
    (outcome, risks), weights = simulated(400), 1 + np.arange(400) % 3 / 2
    prediction = prediction_of_timed_risks(risks**1.3)
    values = outcome.values(prediction, weights)
    influences = outcome.influence(prediction, Sampling(weights)).rows
    effects = [
        (outcome.values(prediction, weights + step) - values) / 1e-4 for step in 1e-4 * np.eye(12, 400)
    ]
    assert influences[:, :12] == approx(np.transpose(effects), abs=1.5e-5)


def test_true_risks_are_calibrated_and_have_their_true_net_benefit():
    (outcome, risks), ones, points = simulated(40_000), np.ones(40_000), np.array([0.3, 0.5, 0.7])
    prediction = prediction_of_timed_risks(risks)
    curves = outcome.curves(prediction, ones, CurveGrid(points, points, points))
    assert curves.observed == approx(points, abs=0.012)
    assert curves.net_benefit == approx(
        [np.mean(np.maximum(risks - p, 0) / (1 - p)) for p in points], abs=0.008
    )
    assert outcome.event_rate(ones) == approx(risks.mean(), abs=0.006)
    errors = outcome.calibration_errors(prediction, Sampling(ones), points)
    assert ((errors > 0.003) & (errors < 0.007)).all()
    assert outcome.calibration_errors(prediction, Sampling(4 * ones), points) == approx(errors / 2)


def test_fweights_repeat_rows():
    line = "rocvalidate risk, at(24)"
    weighted = returned(cohort("stset time [fw=w], failure(status==1)"), line)
    assert weighted == approx(returned(cohort("expand w", STSET), line))


@pytest.mark.parametrize("options", ["", "efron"])
def test_a_cox_model_s_apparent_values_are_those_of_its_risks(options):
    lab = cohort(STSET, f"stcox x grade, {options}")
    c, r = returned(lab, "estat concordance")["C"], returned(lab, "rocvalidate, at(24) reps(3) seed(1)")
    risks_by_hand(lab, "own")
    given = returned(lab, "rocvalidate own, at(24)")
    assert (r["C"], r["slope"]) == approx((c, 1))
    assert measures(r) == approx(measures(given | {"slope": 1}), rel=1e-9)


@pytest.mark.parametrize(("options", "strata"), [("", "one"), ("strata(site) offset(shift)", "site")])
def test_the_bootstrap_against_the_same_steps_by_hand(options, strata):
    fit = f"stcox x grade if drawn, {options}"
    lab = cohort("generate drawn = 1", STSET, fit)
    r = returned(lab, "rocvalidate, at(24) reps(2) seed(7)")
    optimism, lab = [], cohort("generate drawn = 0", "set seed 7", "save whole")
    for _ in range(2):
        lab("use whole, clear", "bsample", "replace drawn = 1", "append using whole", STSET, fit)
        risks_by_hand(lab, "own", strata=strata)
        own, original = (returned(lab, f"rocvalidate own if {rows}, at(24)") for rows in ("drawn", "!drawn"))
        optimism.append(np.subtract(measures(own), measures(original)))
    assert measures(r, "_optimism") == approx(np.mean(optimism, axis=0), abs=1e-8)


def test_under_efron_s_method_each_replicate_s_own_slope_is_1():
    (outcome, risks), counts = simulated(60), np.arange(60) % 3
    tied = CensoredOutcome.of(np.ceil(outcome.follow_up.times * 4) / 4, outcome.follow_up.failed)
    repeated = CensoredOutcome.of(tied.times.repeat(counts), tied.failed.repeat(counts))
    found = TimedOutcome(tied, 1, efron=True).values(prediction_of_timed_risks(risks), counts.astype(float))
    expected = TimedOutcome(repeated, 1, efron=True).values(
        prediction_of_timed_risks(risks.repeat(counts)), np.ones(60)
    )
    assert found == approx(expected)


def test_other_rows_get_the_model_as_it_stands():
    lab = cohort(STSET, "stcox x grade in 1/150, strata(site)")
    r = returned(lab, "rocvalidate in 151/240, at(24)")
    assert "external validation of the last model as it stands" in "".join(lab.notes)
    risks_by_hand(lab, "later", "_n > 150", "site")
    assert r == approx(returned(lab, "rocvalidate later, at(24)"), rel=1e-7)


@pytest.mark.parametrize("options", ["", "strata(place)"])
def test_the_report_s_equation_gives_the_risks(options):
    lab = cohort(STSET, 'generate place = cond(site == 1, "a", "b")', f"stcox x i.grade, {options}")
    lab("rocvalidate, at(24) folds(3) seed(1)")
    parts = lab.context.recording.analyses[-1].document().parts
    (formula,) = (part.text for part in parts if isinstance(part, Paragraph) and part.is_formula)
    index, risk = " ".join(formula.split()).split(" risk = ")
    risks_by_hand(lab, "own", strata="place" if options else "one")
    lab(f"generate double {index}", f"generate double written = {risk}")
    assert lab.context.data["written"].values == approx(lab.context.data["own"].values, abs=1e-6)


def test_selection_is_repeated_and_sites_can_be_left_out():
    lab = cohort(STSET, "stepwise, pr(.2): stcox x shift w", "rocvalidate, at(24) site(site)")
    assert lab.context.r.matrices["sites"].values[:, 0].sum() == 240
    assert lab.context.r.matrices["selected"].values[0, 0] == 1


def test_certain_risks_are_left_out_of_the_slope():
    lab = cohort(STSET, "replace risk = _n > 1 in 1/2")
    slope = returned(lab, "rocvalidate risk, at(24)")["slope"]
    assert "exactly 0 or 1 in 2 of the rows" in lab.notes[0]
    assert slope == approx(returned(lab, "rocvalidate risk in 3/240, at(24)")["slope"])


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["rocvalidate risk, at(500)"], "past the last follow-up"),
        (["rocvalidate risk, at(0)"], "before the first event"),
        (["rocvalidate x, at(24)"], "a risk must be between 0 and 1"),
        (["rocvalidate _d risk, at(24)"], "_d is the outcome"),
        (["rocvalidate risk risk, at(24)"], "named twice"),
        (["rocvalidate risk [fw=w], at(24)"], "weights not allowed"),
        (["rocvalidate risk, at(24) reps(5)"], r"option reps\(\) not allowed"),
        ([f"{STSET} enter(entry)", "stcox x", "rocvalidate, at(24)"], "late entry not allowed"),
        (["stcox x", "rocvalidate"], r"option at\(\) required"),
        (["logit _d x", "rocvalidate, at(24)"], r"option at\(\) not allowed"),
        (["stcox x", "drop in 1", "rocvalidate, at(24)"], "data have changed"),
        (["stcox x in 1/99", "drop in 1/99", "rocvalidate, at(24)"], "no longer in memory"),
        (["stcox x if site < 3, strata(site)", "rocvalidate if site > 1, at(24)"], "has no baseline"),
        (["stcox x if time < 20", "rocvalidate if site > 1, at(24)"], "where its baseline ends"),
        (["stcox x, strata(site)", "rocvalidate, at(24) site(site)"], "could not be fitted again"),
    ],
)
def test_refusals(lines, message):
    lab = cohort(STSET, *lines[:-1])
    with pytest.raises(StataError, match=message):
        lab(lines[-1])
