"""The correction of a chosen cutpoint for its optimism, against trying every value in every replicate."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from rocstata.core.roc.area_comparison import holm
from rocstata.core.roc.optimism import optimism_statistic
from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.core.sampling.rao_wu import RaoWuDesign
from tests.commands.samples import returned
from tests.running import Lab, dataset

CRITERIA = [("youden", None), ("liu", None), ("nearest", None), ("sensitivity", 0.75), ("specificity", 0.75)]
# A row's status, marker and weight, and how often a replicate takes it.
ROWS = st.lists(
    st.tuples(st.booleans(), st.integers(0, 5), st.integers(1, 3), st.integers(0, 2)), max_size=10
)


def rates_at(cutpoint, is_case, marker, weights):
    sensitivity = Fraction(int(weights[is_case & (marker >= cutpoint)].sum()), int(weights[is_case].sum()))
    return sensitivity, Fraction(
        int(weights[~is_case & (marker < cutpoint)].sum()), int(weights[~is_case].sum())
    )


def best_by_trying(criterion, target, is_case, marker, weights):
    def merit(value):
        sensitivity, specificity = rates_at(value, is_case, marker, weights)
        return {
            "youden": (sensitivity + specificity,),
            "liu": (sensitivity * specificity,),
            "nearest": (-((1 - sensitivity) ** 2) - (1 - specificity) ** 2,),
            "sensitivity": (specificity, sensitivity) if sensitivity >= (target or 0) else (),
            "specificity": (sensitivity, specificity) if specificity >= (target or 0) else (),
        }[criterion]

    return max(filter(merit, np.unique(marker[weights > 0])), key=merit, default=None)


@pytest.mark.parametrize(("criterion", "target"), CRITERIA)
@given(ROWS)
def test_a_replicates_optimism_against_trying_each_value_in_fractions(criterion, target, rows):
    is_case, marker, weights, counts = map(
        np.array, zip((True, 3, 1, 1), (False, 2, 2, 0), *rows, strict=True)
    )
    statistic = optimism_statistic(
        is_case, marker * 1.0, np.arange(len(marker)), criterion, target, *[weights * 1.0] * 2
    )
    with np.errstate(all="ignore"):
        found = statistic.compute(counts.astype(np.int8)[None])[0]
    drawn = weights * counts
    best = best_by_trying(criterion, target, is_case, marker, drawn) if drawn[~is_case].any() else None
    if best is None:
        assert np.isnan(found).all()
    else:
        expected = np.subtract(
            rates_at(best, is_case, marker, drawn), rates_at(best, is_case, marker, weights)
        )
        assert found == approx(expected.astype(float), abs=1e-12)


def small_study():
    random = np.random.default_rng(5)
    is_case = np.arange(40) < 16
    return is_case, np.round(is_case + random.normal(size=40), 1)


def youden_optimism(is_case, marker, counts):
    """The mean optimism over the rows of `counts`, with a matrix of every subject against every value."""
    positive = marker[:, None] >= np.unique(marker)
    hits = [
        (counts * kind) @ (positive == (kind is is_case)) / (counts @ kind)[:, None]
        for kind in (is_case, ~is_case)
    ]
    is_held = counts @ (marker[:, None] == np.unique(marker)) > 0
    best = np.where(is_held, np.round(sum(hits), 12), -1).argmax(axis=1)
    original = positive[is_case].mean(axis=0), 1 - positive[~is_case].mean(axis=0)
    return [
        np.mean(each[np.arange(len(best)), best] - own[best])
        for each, own in zip(hits, original, strict=True)
    ]


def optimism_of(lab, line):
    r = returned(lab, line)
    return [r["sensitivity"] - r["sens_corrected"], r["specificity"] - r["spec_corrected"]]


def test_corrected_rates_against_a_bootstrap_in_numpy():
    is_case, marker = small_study()
    random = np.random.default_rng(1)
    counts = np.hstack([random.multinomial(size, [1 / size] * size, 20_000) for size in (16, 24)])
    expected = youden_optimism(is_case, marker, counts)
    lab = Lab(dataset(d=is_case, y=marker))
    assert optimism_of(lab, "rocreport d y, reps(20000)") == approx(expected, abs=0.003)
    assert min(expected) > 0.015
    # Rounding makes tied optima common, and none of those replicates is lost.
    assert lab.context.r.matrices["cutpoints"].values[0, -2] == 20_000


def test_copies_of_each_subject_in_its_cluster_do_not_lessen_the_optimism():
    is_case, marker = small_study()
    counts = np.random.default_rng(1).multinomial(39, [1 / 40] * 40, 20_000)
    lab = Lab(dataset(d=np.tile(is_case, 5), y=np.tile(marker, 5), id=np.tile(np.arange(40), 5)))
    expected = youden_optimism(is_case, marker, counts)
    assert optimism_of(lab, "rocreport d y, reps(10000) cluster(id)") == approx(expected, abs=0.004)
    assert sum(optimism_of(lab, "rocreport d y")) < sum(expected) / 2


def test_the_seed_alone_decides_the_correction():
    lab = Lab()
    usual = optimism_of(lab, "rocreport d y1, reps(50) seed(7)")
    assert optimism_of(lab, "rocreport d y1, reps(50)") != usual
    assert lab.context.r.scalars["seed"] == 123456789
    lab("set seed 7", "generate u = runiform()", "sort u")
    state = lab("display c(rngstate)")
    assert optimism_of(lab, "rocreport d y1, reps(50)") == usual
    assert "with seed 7." in lab.context.r.macros["methods"]
    assert lab("display c(rngstate)") == state
    lab("rocreport d y2 y1, reps(50)")
    row = lab.context.r.matrices["cutpoints"].values[1]
    assert [row[1] - row[-4], row[4] - row[-3]] == usual


def test_replicates_that_cannot_reach_the_target_are_counted():
    lab = Lab(dataset(d=[0, 0, 0, 1, 0, 1], y=[1, 2, 3, 4, 5, 6]))
    printed = lab("rocreport d y, cutpoint(specificity 1) reps(2000)")
    used = lab.context.r.matrices["cutpoints"].values[0, -2]
    # It fails if it draws the control at 5 but not the case at 6.
    assert used / 2000 == approx(1 - (1 - 0.75**4) / 4, abs=0.025)
    assert f"From the {used:,.0f} replicates that had a cutpoint." in printed


@pytest.mark.parametrize(
    ("copies", "replications"), [(5_000, 1000), (5_071, 985), (10_000, 500), (200_000, 50)]
)
def test_a_large_sample_needs_fewer_replications(copies, replications, monkeypatch):
    monkeypatch.setattr(
        "rocstata.commands.roc.rocreport.markers.draw_replicates", lambda *_, stream: np.zeros((1, 2))
    )
    lab = Lab(dataset(d=[0, 1, 0, 1], y=[1, 2, 3, 4], w=[copies] * 4))
    assert returned(lab, "rocreport d y [fweight=w]")["reps"] == replications


def test_rao_wu_replicates_of_a_total_have_its_textbook_variance():
    strata, totals = np.array([1, 0, 2, 0, 1, 1]), np.array([3.0, 1, 9, 5, 4, 8])
    design = RaoWuDesign.of(np.arange(6), strata)
    counts = design.counts(design.draw(MersenneTwister64(1), 40_000))[:, design.unit_of_row]
    assert [set(counts[:, strata == each].sum(axis=1)) for each in range(3)] == [{1}, {2}, {1}]
    replicates = counts @ (design.row_factors * totals)
    variance = sum(len(each) * each.var(ddof=1) for each in (totals[strata == 0], totals[strata == 1]))
    assert (replicates.mean(), replicates.var()) == approx((totals.sum(), variance), rel=0.02)


def test_holm_against_p_adjust_in_r():
    """p.adjust(c(.04, NA, .01, .03, .6, .7), "holm")"""
    adjusted = holm(np.array([0.04, np.nan, 0.01, 0.03, 0.6, 0.7]))
    assert adjusted == approx([0.12, np.nan, 0.05, 0.12, 1, 1], nan_ok=True)
