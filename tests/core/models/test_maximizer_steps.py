"""The maximizer's steps and its stopping rule, on functions that are simple enough to follow by hand."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from rocstata.core.models.block_maximizer import maximize_all
from rocstata.core.models.maximizer import Convergence, has_converged, likelihood_unit, maximize
from rocstata.core.models.newton_step import newton_step
from rocstata.core.models.techniques import Maximization, maximize_by_technique


class Curve:
    """A log likelihood of one parameter, with the slope and the bend that it reports."""

    def __init__(self, height, slope, bend):
        self.height, self.slope, self.bend = height, slope, bend

    def value(self, theta):
        return self.height(theta[0])

    def derivatives(self, theta):
        return np.array([self.slope(theta[0])], dtype=float), np.array([[self.bend(theta[0])]], dtype=float)

    def outer_product(self, theta):
        return np.ones((1, 1))


QUARTIC = Curve(lambda x: -(x**4) - 2, lambda x: -4 * x**3, lambda x: -12 * x**2)
HYPERBOLA = Curve(
    lambda x: -math.hypot(1, x), lambda x: -x / math.hypot(1, x), lambda x: -(math.hypot(1, x) ** -3)
)
LEVEL = Curve(lambda x: -5.0, lambda x: 4, lambda x: -1)  # it reports a slope, but no step gains anything
RAMP = Curve(lambda x: x - 5, lambda x: 1, lambda x: -1)


def walk_from(start, curve, **rules):
    return maximize(curve, np.array([float(start)]), Convergence(**rules))


def lengths(iteration):
    return [length for length, _ in iteration.trials]


def test_a_step_that_helps_is_extended_from_an_eighth_until_it_does_not():
    first = walk_from(1, QUARTIC, iterations=1).last
    assert lengths(first) == [1, 1 / 8, 1 / 4, 1 / 2, 1, 2]
    assert first.theta == approx([1 / 24])
    assert (first.coefficient_change, first.likelihood_change) == approx((23 / 48, (1 - 24**-4) / 4))


def test_a_step_that_overshoots_is_halved_until_it_helps():
    first = walk_from(2, HYPERBOLA, iterations=1).last
    assert lengths(first) == [1, 1 / 2, 1 / 4] and first.theta == approx([-0.5])


def test_a_step_is_extended_at_most_fifty_times():
    assert len(walk_from(0, RAMP, iterations=1).last.trials) == 51


@pytest.mark.parametrize(("start", "halvings"), [(0, 50), (2**20, 34)])
def test_a_walk_that_cannot_rise_ends_after_fifty_halvings_or_when_the_step_is_lost(start, halvings):
    walk = walk_from(start, LEVEL)
    assert lengths(walk.last) == [0.5**each for each in range(halvings + 1)]
    assert (walk.converged, walk.last.number, walk.last.theta[0]) == (False, 1, start)


def test_a_walk_ends_where_the_hessian_is_missing():
    walk = walk_from(1, Curve(QUARTIC.height, QUARTIC.slope, lambda x: math.nan))
    assert (walk.converged, walk.last.number, walk.last.concave) == (False, 0, False)


class ConvexRamp(Curve):
    """A straight line that reports a convex bend, and allows one trial in each iteration."""

    def __init__(self):
        super().__init__(lambda x: x - 100, lambda x: 1, lambda x: 1)
        self.allowed = True

    def value(self, theta):
        allowed, self.allowed = self.allowed, False
        return super().value(theta) if allowed else math.nan

    def derivatives(self, theta):
        self.allowed = True
        return super().derivatives(theta)


def test_damped_steps_aim_at_a_hundredth_twice_and_then_at_a_tenth_of_the_last_change():
    walk = walk_from(0, ConvexRamp())
    values = [each.log_likelihood for each in walk.iterations]
    gains = [1 - new / old for old, new in pairwise(values)]
    changes = [(new - old) / (1 - old) for old, new in pairwise(values)]
    assert gains == approx([0.01, 0.01, *(max(each / 10, 1e-8) for each in changes[1:-1])], rel=1e-6)
    assert (walk.converged, walk.last.number) == (False, 300)


def test_the_value_is_found_again_after_each_adaptation():
    shifts = []
    curve = Curve(lambda x: QUARTIC.height(x) - len(shifts), QUARTIC.slope, QUARTIC.bend)
    walk = maximize(curve, np.ones(1), Convergence(1), shifts.append)
    assert [each.log_likelihood for each in walk.iterations] == approx([-4, -4 - 24**-4])


@pytest.mark.parametrize(
    ("theta_change", "value_change", "gain", "value", "unit", "done"),
    [
        (0.99e-6, 1, 0, -5, 1, True),
        (1e-6, 1e-7, 0, -5, 1, False),
        (1, 0.99e-7, 0.99e-5, -5, 1, True),
        (0, 0, 1e-5, -5, 1, False),
        (0, 0, 1, -5, 1, False),
        (0, 0, 0.49e-5, -0.5, 0.5, True),
        (0, 0, 0.51e-5, -0.5, 0.5, False),
        (0, 0, 0.0099, -1e12, 1, True),
        (0, 0, 0.0101, -1e12, 1, False),
    ],
)
def test_the_stopping_rule(theta_change, value_change, gain, value, unit, done):
    assert has_converged(theta_change, value_change, gain, value, unit, Convergence()) == done


def test_tolerances_shrink_with_a_starting_likelihood_below_1():
    assert likelihood_unit(np.array([-30, -1.5, -0.25, 0, 0.5, 1, 4])).tolist() == [1, 1, 0.25, 1, 0.5, 1, 1]


class Copies:
    """One curve as a block of likelihoods."""

    def __init__(self, curve):
        self.curve = curve

    def values(self, theta, problems):
        return np.array([self.curve.value(each) for each in theta])

    def derivatives(self, theta, problems):
        return tuple(map(np.array, zip(*map(self.curve.derivatives, theta), strict=True)))


@pytest.mark.parametrize("curve", [QUARTIC, HYPERBOLA, LEVEL])
@pytest.mark.parametrize(
    "rules",
    [
        *map(Convergence, (0, 1, 2, 3, 300)),
        Convergence(coefficient_tolerance=0.4, likelihood_tolerance=0, gradient_tolerance=100),
        Convergence(coefficient_tolerance=0, likelihood_tolerance=0.4, gradient_tolerance=100),
    ],
)
def test_a_block_takes_the_paths_that_its_problems_take_alone(curve, rules):
    starts = np.array([[0.1], [0.7], [1.0], [-1.2], [2.0], [-7.0]])
    maxima, walks = maximize_all(Copies(curve), starts, rules), [maximize(curve, x, rules) for x in starts]
    assert maxima.theta[:, 0] == approx([each.last.theta[0] for each in walks], rel=1e-9, abs=1e-10)
    assert maxima.converged.tolist() == [each.converged for each in walks]


def test_in_a_block_a_problem_whose_hessian_is_singular_moves_all_its_parameters():
    informations = np.array([np.eye(2), np.eye(2), np.ones((2, 2))])

    class Bowls:
        def values(self, theta, problems):
            return -1 - np.einsum("pi,pij,pj->p", theta, informations[problems], theta) / 2

        def derivatives(self, theta, problems):
            return -np.einsum("pij,pj->pi", informations[problems], theta), -informations[problems]

    maxima = maximize_all(Bowls(), np.tile([3.0, 1.0], (3, 1)), Convergence())
    assert maxima.theta == approx(np.array([[0, 0], [0, 0], [1, -1]]), abs=1e-5)


@pytest.mark.parametrize(
    ("information", "difficult", "direction", "damped"),
    [
        # The diagonal grows by 1.1 times its size, and then by 2.2 times its new size.
        ([[4, 0], [0, -1]], False, [3 / 8.4, 1 / 0.1], True),
        ([[1, 3], [3, 1]], False, np.linalg.solve([[6.72, 3], [3, 6.72]], [3, 1]), True),
        # The curvatures are 4 along (1, 1) and −2, which counts as 1, along (1, −1).
        ([[1, 3], [3, 1]], True, [0.5 + 1, 0.5 - 1], False),
        ([[0, 2], [2, 0]], True, [1 + 1, 1 - 1], False),
        ([[0, 2], [2, 0]], False, [1.5, 0.5], False),
        # A flat axis counts as having a curvature of 1e-8.
        ([[1, 1], [1, 1]], False, [1 + 1e8, 1 - 1e8], False),
    ],
)
def test_the_step_where_the_likelihood_is_not_concave(information, difficult, direction, damped):
    gradient, hessian = np.array([3.0, 1.0]), -np.array(information, dtype=float)
    step = newton_step(gradient, hessian, difficult=True) if difficult else newton_step(gradient, hessian)
    assert (step.concave, step.damped) == (False, damped)
    assert step.direction == approx(direction, rel=1e-10, abs=1e-10)


class Valley:
    """A concave function of two parameters, with an outer product that is far from its Hessian."""

    SLOPES = np.array([[1, 0.3], [0.5, 2]])

    def value(self, theta):
        return -np.cosh(self.SLOPES @ theta).sum()

    def derivatives(self, theta):
        index = self.SLOPES @ theta
        return -np.sinh(index) @ self.SLOPES, -(self.SLOPES.T * np.cosh(index)) @ self.SLOPES

    def outer_product(self, theta):
        return np.array([[9.0, -2], [-2, 3]])


def by_technique(technique, model, start, iterations=1):
    maximization = Maximization(Convergence(iterations), ((technique, 5),))
    return maximize_by_technique(model, np.array(start, dtype=float), maximization).iterations


@pytest.mark.parametrize("technique", ["bhhh", "dfp", "bfgs"])
def test_a_technique_updates_the_inverse_hessian_by_its_textbook_formula(technique):
    first, second = by_technique(technique, Valley(), [3, -0.2])
    old = np.linalg.inv(Valley().outer_product(first.theta))
    s, y = (second.theta - first.theta)[:, None], (first.gradient - second.gradient)[:, None]
    turn = np.eye(2) - s @ y.T / (s.T @ y)
    expected = {
        "bhhh": old,
        "dfp": old + s @ s.T / (s.T @ y) - old @ y @ y.T @ old / (y.T @ old @ y),
        "bfgs": turn @ old @ turn.T + s @ s.T / (s.T @ y),
    }
    assert np.linalg.inv(-second.hessian) == approx(expected[technique])


def test_a_move_over_convex_ground_starts_the_updates_afresh():
    convex = Curve(lambda x: x * x - 5 if x < 0.61 else math.nan, lambda x: 2 * x, lambda x: 2)
    second = by_technique("bfgs", convex, [0.2])[1]
    assert (second.theta[0], second.hessian[0, 0]) == approx((0.6, -1))


@pytest.mark.parametrize(("slope", "bend"), [(0.101, -1), (0.099, -7)])
def test_a_technique_hands_over_to_newton_when_a_step_would_gain_under_a_hundredth(slope, bend):
    curve = Curve(lambda x: -5.0, lambda x: slope, lambda x: -7)
    assert by_technique("bhhh", curve, [0], iterations=0)[0].hessian == [[bend]]
