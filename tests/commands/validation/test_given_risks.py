"""rocvalidate refvar riskvars."""

import math

import numpy as np
import pytest
from pytest import approx

from rocstata.errors import StataError
from tests.commands.samples import returned
from tests.commands.validation.cohort import cohort, cohort_columns
from tests.running import Lab, dataset


def refusal(lab, *lines):
    with pytest.raises(StataError) as caught:
        lab(*lines)
    return caught.value


def test_the_measures_by_their_definitions():
    r = returned(Lab(dataset(y=[0, 0, 1, 0, 1], p=[0.1, 0.4, 0.4, 0.6, 0.9])), "rocvalidate y p, level(80)")
    brier = (0.01 + 0.16 + 0.36 + 0.36 + 0.01) / 5
    assert (r["N"], r["N_events"], r["level"]) == (5, 2, 80)
    assert (r["area"], r["oe"], r["brier"], r["brier_scaled"]) == approx(
        (4.5 / 6, 2 / 2.4, brier, 1 - brier / 0.24)
    )
    assert r["area_lb"] == approx(r["area"] - 1.2815515655 * r["area_se"])
    assert r["area_ub"] == 1


def test_the_area_and_its_interval_are_those_of_roctab():
    lab = cohort()
    ours, roctab = (
        returned(lab, "rocvalidate y coarse if x3 > -1"),
        returned(lab, "roctab y coarse if x3 > -1"),
    )
    assert [ours[f"area{end}"] for end in ("", "_se", "_lb", "_ub")] == approx(
        [roctab[name] for name in ("area", "se", "lb", "ub")], abs=1e-7
    )


def test_frequency_weights_count_as_repeated_rows():
    lab = cohort()
    weighted = returned(lab, "rocvalidate y new old [fw=count]")
    lab("expand count")
    assert weighted == approx(returned(lab, "rocvalidate y new old"))


def test_sampling_weights_have_no_unit_and_rows_alone_are_clusters_of_one():
    lab = cohort()
    lab("generate row = _n")
    plain = returned(lab, "rocvalidate y new [pw=weight]")
    assert plain == approx(returned(lab, "rocvalidate y new [pw=1000*weight]"))
    clustered = returned(lab, "rocvalidate y new [pw=weight], cluster(row)")
    assert clustered["slope_se"] == approx(plain["slope_se"] * math.sqrt(240 / 239))


def test_the_error_of_each_difference_is_near_the_jackknife():
    lab, names = cohort(), ("slope", "citl", "oe", "brier_scaled")
    r = returned(lab, "rocvalidate y new old, cluster(family)")
    without = [returned(lab, f"quietly rocvalidate y new old if family != {each}") for each in range(80)]
    for name in names:
        jackknife = math.sqrt(79) * np.std([each[f"{name}_diff"] for each in without])
        assert r[f"{name}_diff_se"] == approx(jackknife, rel=0.04)


def test_three_models_give_every_difference():
    lab = cohort()
    printed = lab("rocvalidate y old new coarse")
    table = lab.context.r.matrices["table"]
    areas = {
        name: row[0] for name, row in zip(table.rows, table.values, strict=True) if name.endswith(":area")
    }
    assert list(areas) == [
        f"{name}:area" for name in ("old", "new", "coarse", "old-new", "old-coarse", "new-coarse")
    ]
    assert areas["new-coarse:area"] == approx(areas["new:area"] - areas["coarse:area"])
    assert "Difference: old minus coarse" in printed
    assert "area_diff" not in lab.context.r.scalars


@pytest.mark.parametrize(("value", "remedy"), [("35", "divide percentages by 100"), ("-.2", "invlogit()")])
def test_a_risk_outside_0_to_1_is_refused_with_its_row(value, remedy):
    error = refusal(cohort(), f"replace new = {value} in 17", "rocvalidate y old new in 10/l")
    assert error.message == f"a risk must be between 0 and 1, but new is {value} in row 17"
    assert remedy in error.hint


def test_several_bad_risks_are_counted():
    error = refusal(cohort(), "replace new = 1.5 in 3/5", "rocvalidate y new")
    assert error.message.endswith("in row 3, the first of 3 values outside 0 to 1")


def test_risks_of_0_and_1_leave_only_the_two_fits():
    lab = cohort()
    lab("sort y", "replace new = 0 in 1/2", "replace new = 1 in 3", "replace new = 1 in l")
    r = returned(lab, "rocvalidate y new")
    assert lab.notes == [
        "note: new is exactly 0 or 1 in 4 of the rows, which have no log odds and are left out of the slope and "
        "calibration in the large; in 1 of them the opposite happened"
    ]
    inner = returned(lab, "rocvalidate y new if new > 0 & new < 1")
    assert [r[name] for name in ("slope", "slope_se", "citl")] == approx(
        [inner[name] for name in ("slope", "slope_se", "citl")]
    )
    assert r["brier"] == approx((236 * inner["brier"] + 1) / 240)
    assert r["area"] == approx(returned(lab, "roctab y new")["area"])


@pytest.mark.parametrize("risks", [[0.3, 0.3, 0.3, 0.3], [0.1, 0.2, 0.2, 0.7], [0.9, 0.8, 0.2, 0.1]])
def test_a_slope_that_does_not_exist_is_missing_and_explained(risks):
    lab = Lab(dataset(y=[0, 0, 1, 1], p=risks))
    r = returned(lab, "rocvalidate y p, graph")
    assert math.isnan(r["slope"])
    assert math.isfinite(r["citl"])
    assert "p has no figure for Calibration slope" in lab.notes[0]


def test_risks_fitted_to_the_same_rows_get_a_note():
    lab = cohort()
    lab("logit y x1", "predict fitted", "rocvalidate y fitted new")
    (note,) = lab.notes
    assert note.startswith("note: fitted seems to have been fitted to these same rows")


def test_rows_without_every_risk_are_left_out_of_all_and_counted():
    lab = cohort()
    lab("replace old = . in 1/5", "replace family = . in 6")
    assert returned(lab, "rocvalidate y new old, cluster(family)")["N"] == 234
    assert lab.notes == ["note: 6 of the rows lack a value and are left out"]


def test_few_clusters_get_a_warning():
    lab = cohort()
    lab("rocvalidate y new in 1/60, cluster(family)", "rocvalidate y new in 1/57, cluster(family)")
    assert lab.notes == ["warning: with only 19 clusters in family, the intervals can be far too narrow"]


def test_by_runs_it_in_each_group():
    lab = cohort()
    lab("bysort smoker: rocvalidate y new")
    assert lab.context.r.scalars["N"] == cohort_columns()["smoker"].sum()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("y", "too few variables"),
        ("site new", "must be 0 or 1"),
        ("y new if y", "outcome does not vary"),
        ("y new if 0", "no observations"),
        ("y new new", "named twice"),
        ("y new, reps(20)", "option reps() not allowed"),
        ("y new, site(site)", "option site() not allowed"),
        ("y new if site == 1, cluster(site)", "at least two values of site"),
        ("y new, maxthreshold(20)", "at most 1"),
    ],
)
def test_refusals(line, message):
    assert message in refusal(cohort(), f"rocvalidate {line}").message
