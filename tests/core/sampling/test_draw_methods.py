"""Normal, whole and binomial draws from uniforms that the tests choose, against their distributions."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from rocstata.core.sampling.draws import NORMAL, UNIFORM, WHOLE_NUMBER, binomial_quantiles, draws_in_turn
from rocstata.core.sampling.generators import MersenneTwister64
from tests.interpreter.running import DoFile

TAIL = 31 / 8


class Given:
    """A stream of the given uniforms."""

    def __init__(self, uniforms):
        self.left = list(uniforms)

    def next_uniform(self):
        return self.left.pop(0)

    def exact_uniforms(self, count):
        return np.array([self.next_uniform() for _ in range(count)])


def normal_from(*uniforms):
    """The normal that is made of exactly these uniforms, whether alone or in a run."""
    alone, in_a_run = Given(uniforms), Given(uniforms)
    value = NORMAL.draw(alone.next_uniform, 1)
    assert draws_in_turn(in_a_run, [NORMAL], np.ones((1, 1))).item() == value
    assert alone.left == in_a_run.left == []
    return value


def test_the_pieces_of_the_normal_method_add_up_to_the_normal_distribution():
    def strip(cell, fraction):
        """The strip, of width 1/8, that the cell gives, where the 32nd is the tail."""
        uniforms = Given([0.25, (cell + 0.5) / 64, fraction, 0.001, 0.001])
        return min(int(8 * NORMAL.draw(uniforms.next_uniform, 1)), 31)

    chances = np.zeros(32)
    for cell in range(64):
        own, alias = strip(cell, 1e-15), strip(cell, 1 - 1e-15)
        kept = (
            optimize.bisect(lambda u, cell=cell, own=own: (strip(cell, u) == own) - 0.5, 1e-15, 1 - 1e-15)
            if own != alias
            else 1
        )
        chances[own] += kept / 64
        chances[alias] += (1 - kept) / 64
    np.testing.assert_allclose(chances, 2 * np.diff(stats.norm.cdf([*np.arange(32) / 8, np.inf])), atol=1e-11)


def test_the_first_uniform_gives_the_sign_and_a_half_is_negative():
    assert [normal_from(first, 15 / 64, 0.25) for first in (0.4999, 0.5, 0.9)] == [
        57 / 32,
        -57 / 32,
        -57 / 32,
    ]


def test_the_first_cell_keeps_nothing_even_at_a_uniform_of_zero():
    assert [normal_from(0.1, 0.0, fraction) for fraction in (0.0, 0.5)] == [0, 1 / 16]


@pytest.mark.parametrize("strip", range(1, 32))
def test_a_point_in_a_wedge_is_kept_only_under_the_density(strip):
    start, right = (0.25, (31.5 + strip) / 64, 1e-12), stats.norm.pdf(strip / 8)
    # The box around a wedge is bounded by a tangent where the density is concave, and beyond 1 by a chord.
    height = strip / 64 * right if strip <= 8 else stats.norm.pdf((strip - 1) / 8) - right
    x = (strip - 0.4) / 8
    edge = 0.6 + (stats.norm.pdf(x) - right) / height
    assert normal_from(*start, edge - 1e-9, 0.6) == pytest.approx(x)
    assert normal_from(*start, 0.6, edge + 1e-9, 0.25, 0.25) == (strip - 0.75) / 8


def test_a_point_in_the_tail_is_kept_by_marsaglias_rule():
    start, x = (0.75, 63.5 / 64, 1e-12), math.sqrt(TAIL**2 - 2 * math.log(0.3))
    assert normal_from(*start, TAIL / x - 1e-9, 0.3) == pytest.approx(-x)
    assert normal_from(
        *start, TAIL / x + 1e-9, 0.6e-9, TAIL / x + 1e-9, 0.3, 0.5, 0.0, 0.1, 0.3
    ) == pytest.approx(-x)


@pytest.mark.parametrize(("size", "covering"), [(1, 1), (2, 2), (3, 4), (4, 4), (5, 8), (8, 8), (9, 16)])
def test_a_whole_number_is_drawn_up_to_a_power_of_two_until_it_is_in_range(size, covering):
    uniforms = (np.arange(covering)[::-1] + 0.5) / covering
    alone, in_a_run = Given(uniforms), Given(uniforms)
    expected = list(reversed(range(size)))
    assert [WHOLE_NUMBER.draw(alone.next_uniform, size) for _ in range(size)] == expected
    assert draws_in_turn(in_a_run, [WHOLE_NUMBER], np.full((size, 1), float(size)))[:, 0].tolist() == expected


@pytest.mark.parametrize(
    "methods", [[UNIFORM], [NORMAL], [WHOLE_NUMBER], [NORMAL, UNIFORM], [WHOLE_NUMBER, NORMAL]]
)
@pytest.mark.parametrize("sizes", [[], [0], [1], [2, 0, 1], [3, 7, 4, 2], [2] * 25])
def test_a_short_run_of_draws_takes_no_uniform_that_it_does_not_use(methods, sizes):
    for seed in range(3):
        bulk, single = MersenneTwister64(seed), MersenneTwister64(seed)
        expected = [
            each.draw(single.next_uniform, size) if size else math.nan for size in sizes for each in methods
        ]
        found = draws_in_turn(bulk, methods, np.outer(sizes, np.ones(len(methods))))
        np.testing.assert_array_equal(found.ravel(), expected)
        assert bulk.next_uniform() == single.next_uniform()


@pytest.mark.parametrize("trials", [1, 2, 7, 19, 20, 41, 5000])
def test_binomial_draws_invert_the_distribution_of_the_rarer_outcome(trials):
    u = np.array([1e-9, *np.linspace(0.013, 0.987, 30), 1 - 1e-9])
    for chance in (0.001, 0.25, 0.5):
        np.testing.assert_array_equal(
            binomial_quantiles(u, trials, chance), stats.binom.ppf(u, trials, chance)
        )
    np.testing.assert_array_equal(
        binomial_quantiles(u, trials, 0.7), trials - stats.binom.ppf(u, trials, 0.3)
    )


def test_a_binomial_draw_is_the_first_count_whose_distribution_reaches_the_uniform():
    u = np.array([0.25, 0.2500001, 0.75, 0.7500001, math.nan])
    np.testing.assert_array_equal(binomial_quantiles(u, 2, 0.5), [0, 1, 1, 2, math.nan])


def test_rounding_never_gives_more_successes_than_trials_or_an_endless_search():
    trials = np.arange(1.0, 20)
    for chance in (0.3, 0.37, 0.45):
        np.testing.assert_array_equal(binomial_quantiles(1.0, trials, chance), trials)
    assert (binomial_quantiles(1.0, 1e4 * trials, 1e-5) < 300).all()


@pytest.mark.parametrize(("trials", "is_noted"), [(39, False), (40, True)])
def test_binomial_draws_are_noted_as_our_own_from_a_mean_of_ten(trials, is_noted):
    do = DoFile()
    do(f"display rbinomial({trials}, .25)")
    assert bool(do.notes) == is_noted


def test_a_binomial_draw_of_a_large_mean_is_not_found_by_adding_up_chances():
    # The chance of no success at all underflows, so the sum would never start.
    assert binomial_quantiles(np.array([0.5, 0.5]), np.array([4, 4000]), 0.25).tolist() == [1, 1000]
