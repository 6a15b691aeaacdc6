import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import minimize
from scipy.stats import chi2, norm

from rocstata.errors import StataError
from rocstata.results.stored import Matrix
from tests.commands.samples import HANLEY_CASES, HANLEY_CONTROLS, counted, estimated, two_groups
from tests.running import Lab

STATA_14 = {
    "rank": 6,
    "N": 109,
    "ic": 3,
    "k": 6,
    "k_eq": 6,
    "k_dv": 2,
    "converged": 1,
    "rc": 0,
    "ll": -123.6485531779046,
    "k_eq_model": 1,
    "df_m": 0,
    "chi2_gf": 0.2093213745413276,
    "df_gf": 2,
    "p_gf": 0.9006300659917645,
    "area": 0.9113311368886251,
    "se_area": 0.0295057753622496,
    "deltam": 2.323670658016635,
    "se_delm": 0.5023699939510438,
    "de": 1.934360940392911,
    "se_da": 0.2598216541856872,
    "da": 1.907770748855472,
    "se_de": 0.2571867824376077,
}
STATA_MACROS = (
    "cmd cmdline depvar title wexp chi2type wtype opt vce user ml_method technique which properties"
)
FIT = "rocfit d y [fw=w]"


def hanley(**settings):
    return counted(HANLEY_CONTROLS, HANLEY_CASES, **settings)


def chances(theta):
    return np.diff(norm.cdf([theta[2:], theta[1] * theta[2:] - theta[0]]), prepend=0, append=1)


def test_stored_results_against_stata():
    lab = hanley(version=14)
    e = estimated(lab, FIT)
    assert list(e) == list(STATA_14)
    assert e == approx(STATA_14, rel=1e-7)
    assert list(lab.context.e.macros) == STATA_MACROS.split()
    shapes = {name: matrix.values.shape for name, matrix in lab.context.e.matrices.items()}
    assert list(shapes.items()) == [("b", (1, 6)), ("V", (6, 6)), ("ilog", (1, 20)), ("gradient", (1, 6))]


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)).filter(any), min_size=4, max_size=6))
def test_a_general_optimizer_finds_nothing_higher(cells):
    counts = np.array(cells).T
    lab = counted(*counts)
    lab(f"capture {FIT}")
    assume(lab.context.return_code not in (198, 498))
    assert lab.context.return_code == 0

    def loss(theta):
        return -(counts * np.log(np.maximum(chances(theta), 1e-300))).sum()

    theta = lab.context.fit.theta
    assert -loss(theta) == approx(lab.context.e.scalars["ll"])
    assert minimize(loss, theta, options={"maxiter": 5}).fun > loss(theta) - 1e-5


def test_three_categories_are_fitted_exactly():
    lab = counted([10, 6, 4], [3, 7, 10])
    e = estimated(lab, FIT)
    assert 20 * chances(lab.context.fit.theta) == approx(np.array([[10, 6, 4], [3, 7, 10]]), abs=1e-4)
    assert e["df_gf"] == 0 and np.isnan(e["p_gf"])


def test_reversing_the_ratings_mirrors_the_curve():
    lab = counted(HANLEY_CONTROLS[::-1], HANLEY_CASES[::-1])
    e = estimated(lab, FIT)
    assert (1 - e["area"], e["se_area"]) == approx((STATA_14["area"], STATA_14["se_area"]), rel=1e-5)
    assert "never flipped" in lab.notes[0]


def test_goodness_of_fit_counts_empty_cells_only_under_textbook():
    counts = np.array([[33, 6, 6, 11, 2, 0], [0, 3, 2, 8, 26, 10]])
    stata, textbook = counted(*counts), counted(*counts, textbook=True)
    skipping, pearson = estimated(stata, FIT), estimated(textbook, FIT)
    expected = counts.sum(axis=1, keepdims=True) * chances(textbook.context.fit.theta)
    terms = (counts - expected) ** 2 / expected
    assert (pearson["chi2_gf"], pearson["p_gf"]) == approx((terms.sum(), chi2.sf(terms.sum(), 3)))
    assert skipping["chi2_gf"] == approx(terms[counts > 0].sum(), rel=1e-2)
    assert "--textbook" in stata.notes[0] and not textbook.notes


@pytest.mark.parametrize(
    "options",
    [
        "technique(bfgs)",
        "technique(dfp)",
        "technique(bhhh) vce(oim)",
        "technique(bhhh 2 nr)",
        "difficult",
        "nonrtolerance",
        "tolerance(1e-9) ltolerance(0) nrtolerance(1e-8)",
        "from(0 1 -1 0 1 2, copy)",
    ],
)
def test_every_way_up_reaches_the_same_top(options):
    e = estimated(hanley(), f"{FIT}, {options}")
    assert (e["area"], e["se_area"]) == approx((STATA_14["area"], STATA_14["se_area"]), rel=1e-4)


def test_from_sets_the_start():
    lab = hanley()
    lab(FIT, f"{FIT}, from(e(b))")
    assert lab.context.fit.path[0] == approx(STATA_14["ll"], rel=1e-12)
    lab.context.named.matrices["start"] = Matrix.of([2.0], columns=["intercept:_cons"])
    lab(f"capture {FIT}, from(start /cut1=.1) iterate(0)")
    assert lab.context.fit.theta[[0, 2]].tolist() == [2, 0.1]


def test_bhhh_makes_opg_the_default():
    lab = hanley()
    lab(f"{FIT}, technique(bhhh)")
    assert (lab.context.e.macros["vce"], lab.context.e.macros["vcetype"]) == ("opg", "OPG")


def test_generate_keeps_the_group_numbers_with_their_gaps():
    lab = two_groups([0, 1, 2, 2.5, 4, 9, np.nan], [1, 2, 3, 4, 10, 10])
    printed = lab("rocfit d y, continuous(5) generate(group)")
    groups = lab.context.data["group"].values
    assert np.where(groups < 9, groups, -1).tolist() == [1, 1, 1, 2, 2, 5, -1, 1, 1, 2, 2, 5, 5]
    assert "5 groups were requested but only 3 groups" in printed
    assert len(lab.context.fit.points.false_positive) == 9
    assert lab.context.data.estimation_sample.sum() == 12


def test_replay_reprints_at_a_new_level():
    lab = hanley()
    first, at_90 = lab(f"{FIT}, nolog"), hanley()(f"{FIT}, nolog level(90)")
    assert lab("roctab d y") and lab("rocfit, level(90)") == at_90
    assert lab.context.r.matrices["table"].values[7, 0] == approx(norm.ppf(0.95))
    assert lab("rocfit") == first
    with pytest.raises(StataError, match="option nolog not allowed"):
        lab("rocfit, nolog")


@pytest.mark.parametrize(
    ("controls", "cases"),
    [
        ([5], [5]),
        ([5, 2], [2, 5]),
        ([5, 4, 0, 0], [0, 0, 4, 5]),
        ([0, 0, 4, 5], [5, 4, 0, 0]),
        ([5, 4, 1, 0, 0], [0, 0, 1, 4, 5]),
        ([5, 4, 3], [1, 0, 9]),
        ([0, 4, 0], [3, 3, 3]),
    ],
)
def test_tables_without_a_maximum_are_refused(controls, cases):
    with pytest.raises(StataError, match="unable to fit model") as refusal:
        counted(controls, cases)(FIT)
    assert refusal.value.code == 498 and refusal.value.hint


def test_a_constant_marker_is_refused_also_when_grouped():
    with pytest.raises(StataError, match="unable to fit model"):
        two_groups([3, 3], [3, 3])("rocfit d y, continuous(3)")


def test_a_start_that_stata_finds_infeasible_is_replaced():
    """The control rate is the same at both inner points, so Stata's starting slope is 0."""
    assert estimated(counted([5, 0, 4, 0], [1, 3, 4, 2]), FIT)["converged"] == 1


@pytest.mark.parametrize("scale", [1e6, 1e9, 1e12])
def test_huge_weights_only_shrink_the_error(scale):
    e = estimated(hanley(), f"rocfit d y [fw=w*{scale}]")
    assert (e["area"], e["se_area"] * scale**0.5) == approx((STATA_14["area"], STATA_14["se_area"]), rel=1e-5)


def test_wildly_unequal_weights_end_in_a_result_or_a_message():
    lab = counted([800, 2e8, 29, 18], [3e5, 5000, 1e7, 1100])
    assert "Binormal model" in lab(f"capture noisily {FIT}")
    assert lab.context.return_code in (0, 430)


@pytest.mark.parametrize(("unit", "origin"), [(1e300, 0), (1, 1e12), (1e-300, 0)])
@pytest.mark.parametrize("grouping", ["", "continuous(4)"])
def test_the_markers_unit_and_origin_do_not_matter(unit, origin, grouping):
    controls, cases = np.array([1, 2, 2, 4, 6, 8, 9]), np.array([2, 4, 6, 9, 9, 14, 14])
    moved = two_groups(controls * unit + origin, cases * unit + origin)
    usual = estimated(two_groups(controls, cases), f"rocfit d y, {grouping}")
    assert estimated(moved, f"rocfit d y, {grouping}")["area"] == approx(usual["area"], abs=1e-5)


def test_many_categories_agree_with_the_empirical_area():
    lab = Lab()
    e = estimated(lab, "rocfit d y2, continuous(.)")
    assert e["k"] == e["rank"] > 100 and e["converged"]
    assert (e["area"], e["se_area"]) == approx((0.7217, 0.0315), abs=0.005)


def test_over_800_categories_are_refused():
    with pytest.raises(StataError, match="more than 800 unique values") as refusal:
        two_groups(range(0, 802, 2), range(1, 802, 2))("rocfit d y, continuous(.)")
    assert refusal.value.code == 134
