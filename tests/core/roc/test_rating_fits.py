"""Where the binormal fit of a table starts, which derivatives it takes, and when it has a maximum."""

import itertools

import numpy as np
import pytest
from scipy import optimize, special, stats

from rocstata.core.categories import Categories
from rocstata.core.models.maximizer import Convergence
from rocstata.core.models.techniques import Maximization
from rocstata.core.roc.rating_differences import DifferencedRatingModel
from rocstata.core.roc.rating_fit import fit_ratings, goodness_of_fit, has_maximum
from rocstata.core.roc.rating_model import RatingModel
from rocstata.core.roc.rating_start import diagonal_start, usual_start
from tests.interpreter.running import DoFile
from tests.running import dataset

PROBIT = stats.norm.ppf


def table_of(controls, cases, values=None):
    values = range(len(cases)) if values is None else values
    return Categories(*np.array([values, controls, cases], dtype=float))


def shares_below(counts):
    return np.cumsum(counts)[:-1] / np.sum(counts)


def test_the_diagonal_start_cuts_at_the_shares_of_everyone():
    assert diagonal_start(table_of([5, 2, 1], [1, 7, 4])) == pytest.approx([0, 1, *PROBIT([0.3, 0.75])])


@pytest.mark.parametrize(
    ("controls", "cases", "line"),
    [
        (
            [8, 4, 3, 1],
            [2, 2, 4, 8],
            np.polyfit(PROBIT([8 / 16, 4 / 16, 1 / 16]), PROBIT([7 / 8, 6 / 8, 4 / 8]), 1),
        ),
        ([8, 4, 3, 1], [0, 4, 4, 8], np.polyfit(PROBIT([4 / 16, 1 / 16]), PROBIT([6 / 8, 4 / 8]), 1)),
        ([8, 4, 3, 1], [0, 0, 4, 12], [1, 1]),
        ([8, 4, 3, 1], [0, 0, 0, 12], [1, 1]),
        ([4, 8, 4], [2, 12, 2], [PROBIT(1 / 8) / PROBIT(1 / 4), 0]),
    ],
    ids=["three points", "two points", "one point", "no point", "equal means"],
)
def test_the_usual_start_is_a_line_through_the_probits_of_the_curve(controls, cases, line):
    cuts = PROBIT(shares_below(controls)) + 1e-6 * np.arange(1, len(cases))
    np.testing.assert_allclose(
        usual_start(table_of(controls, cases)), [*line[::-1], *cuts], atol=1e-12, rtol=1e-12
    )


def test_cases_with_the_lower_mean_value_start_from_the_mirrored_table():
    # The ranks of the cases are the higher, but one far value lowers their mean.
    table = table_of([1, 9, 4, 2], [6, 2, 8, 16], [-100, 1, 2, 3])
    slope, intercept = np.polyfit(PROBIT(shares_below(table.controls)), PROBIT(shares_below(table.cases)), 1)
    cuts = PROBIT(shares_below(table.controls)) - 1e-6 * np.array([3, 2, 1])
    np.testing.assert_allclose(usual_start(table), [-intercept, slope, *cuts], rtol=1e-12)


def test_points_above_one_another_give_no_line_and_so_the_diagonal():
    table = table_of([8, 0, 8], [2, 3, 9])
    assert usual_start(table).tolist() == diagonal_start(table).tolist()


@pytest.mark.parametrize("controls", [[0, 9, 4, 2], [7, 9, 4, 0]])
def test_without_a_control_at_an_end_the_cuts_come_from_a_logit(controls):
    table = table_of(controls, [1, 2, 5, 9], [1, 2, 4, 5])

    def chances(line):
        return special.expit(line[0] + line[1] * table.values)

    def score(line):
        residuals = table.cases - (table.cases + table.controls) * chances(line)
        return residuals.sum(), residuals @ table.values

    assert usual_start(table)[2:] == pytest.approx(
        PROBIT(chances(optimize.root(score, [0, 0]).x)[1:]), abs=1e-5
    )


@pytest.mark.parametrize("cases", [[0, 0, 3, 4], [0, 2, 3, 4]])
def test_a_table_that_a_logit_separates_starts_from_the_diagonal(cases):
    table = table_of([5, 3, 0, 0], cases)
    assert usual_start(table).tolist() == diagonal_start(table).tolist()


def test_a_maximum_needs_a_member_of_each_group_strictly_inside_the_others_range():
    def lies_inside(group, other):
        return any(
            other.nonzero()[0].min() < place < other.nonzero()[0].max() for place in group.nonzero()[0]
        )

    patterns = np.array(list(itertools.product((0, 2), repeat=4))[1:])
    for controls, cases in itertools.product(patterns, repeat=2):
        expected = lies_inside(controls, cases) and lies_inside(cases, controls)
        assert has_maximum(table_of(controls, cases)) is expected


def fitted(table, iterations=300):
    return fit_ratings(table, diagonal_start(table), Maximization(Convergence(iterations)))


@pytest.mark.parametrize(("extra", "is_differenced"), [(0, True), (1, False)])
def test_more_than_a_hundred_million_observations_take_exact_derivatives(extra, is_differenced):
    table = table_of([3e7, 1e7, 1e7 + extra], [1e7, 1.5e7, 2.5e7])
    assert fitted(table, 0).widths.tolist().count(0) == (0 if is_differenced else 4)


@pytest.mark.parametrize(("categories", "is_differenced"), [(511, True), (512, False)])
def test_exact_derivatives_are_taken_from_512_categories_on(categories, is_differenced):
    table = table_of(np.arange(categories) % 3 + 1, np.arange(categories) % 4 + 1)
    assert fitted(table, 0).widths.any() == is_differenced


def test_a_fit_stops_at_its_limit_of_iterations_with_the_widths_that_it_had():
    fit = fitted(table_of([33, 6, 6, 11, 2], [3, 2, 2, 11, 33]), 2)
    assert [each.number for each in fit.maximum.iterations] == [0, 1, 2]
    assert not fit.maximum.converged and fit.widths.all()


def test_the_textbook_goodness_of_fit_is_pearsons_over_every_cell():
    table = table_of([33, 6, 6, 11, 0], [3, 0, 2, 11, 33])
    fit = fitted(table)
    a, b, *cuts = fit.maximum.theta
    reached = stats.norm.cdf([cuts, b * np.array(cuts) - a])
    expected = np.diff(reached, prepend=0, append=1) * [[56], [49]]
    chi2, p = stats.chisquare([*table.controls, *table.cases], expected.ravel(), ddof=7)
    assert goodness_of_fit(fit, textbook=True)[:3] == pytest.approx((chi2, 2, p), rel=1e-10)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_category_far_out_in_either_tail_keeps_its_digits(side):
    theta = np.array([0, 1, *sorted([8 * side, 9 * side])])
    chances = RatingModel(table_of([1, 1, 1], [1, 1, 1])).chances(theta)[0, ::side]
    np.testing.assert_allclose(
        chances[1:], [stats.norm.sf(8) - stats.norm.sf(9), stats.norm.sf(9)], rtol=1e-12
    )


@pytest.mark.parametrize("limit", [4, 5, 300])
def test_exact_derivatives_take_over_where_numerical_ones_stall_and_the_log_goes_on(limit, monkeypatch):
    table, calls = table_of([33, 6, 6, 11, 2], [3, 2, 2, 11, 33]), itertools.count()

    def downhill_from_the_third_call(model, theta):
        gradient, hessian = RatingModel.derivatives(model, theta)
        return gradient if next(calls) < 2 else -gradient, hessian

    monkeypatch.setattr(DifferencedRatingModel, "derivatives", downhill_from_the_third_call)
    fit = fitted(table, limit)
    numbers = [each.number for each in fit.maximum.iterations]
    assert numbers == list(range(len(numbers)))
    assert fit.widths.tolist() == [0] * 6
    if limit == 300:
        assert fit.maximum.theta[:2] == pytest.approx([1.656782, 0.713002], abs=2e-6)  # [R] rocfit
    else:
        assert numbers[-1] == limit


def test_a_logit_for_the_start_counts_a_single_subject_against_separation():
    table = table_of([5, 3, 1, 0], [0, 1, 3, 4])
    assert usual_start(table)[2:] != pytest.approx(diagonal_start(table)[2:], abs=0.1)


def test_a_cell_adds_its_count_times_its_log_chance_and_an_empty_one_adds_nothing():
    model = RatingModel(table_of([3, 1, 0], [0, 0, 2]))
    expected = np.log([1 / 2, 1 / 2, stats.norm.sf(38 * 0.1 - 1)]) @ [3, 1, 2]
    assert model.value(np.array([1, 0.1, 0, 38])) == pytest.approx(expected)
    assert model.value(np.array([1, 1e-20, 0, 99])) == pytest.approx(np.log(stats.norm.cdf(1) ** 2 / 16))


def ratings(count):
    return DoFile(
        dataset(d=np.arange(2 * count) % 2, x=np.arange(2 * count) // 2, n=np.arange(2 * count) % 3 + 1)
    )


def test_rocfit_takes_up_to_20_ratings_and_up_to_800_categories():
    assert "/cut19 " in ratings(20)("rocfit d x [fw=n]")
    assert "has over 20 unique values" in str(ratings(21).error("rocfit d x"))
    assert ratings(801).error("rocfit d x, continuous(.)").code == 134
    assert "/cut799 " in ratings(800)("capture noisily rocfit d x, continuous(.) iterate(0)")
