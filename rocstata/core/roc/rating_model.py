"""The binormal model of a table of ratings (Dorfman and Alf 1969), with its exact derivatives.

θ = (a, b, c_1 … c_{K−1}). The chance of category j or lower is Φ(c_j) for a control and Φ(b·c_j − a) for a case.
"""

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.bordered import MOST_TAKEN_AS_DENSE, from_entries
from rocstata.core.categories import Categories
from rocstata.core.distributions import normal_cdfs, normal_density


def cell_bounds(cuts: Floats) -> tuple[Floats, Floats]:
    """The cut below and the cut above each category."""
    return np.append(-np.inf, cuts), np.append(cuts, np.inf)


def _between(lower: Floats, upper: Floats) -> Floats:
    """Φ(upper) − Φ(lower), taken in the tail where no digits cancel."""
    side = np.where(lower > 0, -1.0, 1.0)
    return side * (normal_cdfs(side * upper) - normal_cdfs(side * lower))


def _chances(a: float, b: float, lower: Floats, upper: Floats) -> Floats:
    for_cases = (np.where(np.isinf(bound), bound, b * bound - a) for bound in (lower, upper))
    return np.array([_between(lower, upper), _between(*for_cases)])


class RatingModel:
    """The likelihood of one table. Arrays of cells are (2, K): the controls, then the cases."""

    def __init__(self, table: Categories) -> None:
        self.counts = np.array([table.controls, table.cases])
        self.occupied = self.counts > 0

    def chances(self, theta: Floats) -> Floats:
        return _chances(theta[0], theta[1], *cell_bounds(theta[2:]))

    def terms(self, a: float, b: float, lower: Floats, upper: Floats) -> Floats:
        """What each category adds to the log likelihood, if it lies between these bounds."""
        chances = np.where(self.occupied, _chances(a, b, lower, upper), 1)
        terms: Floats = (self.counts * np.log(chances)).sum(axis=0)
        return terms

    def value(self, theta: Floats) -> float:
        return float(self.terms(theta[0], theta[1], *cell_bounds(theta[2:])).sum())

    def scores(self, theta: Floats) -> Floats:
        """The gradient of each cell's log chance (2, K, parameters), and 0 for an empty cell."""
        index, slopes = _cut_indices(theta)
        at_cuts = normal_density(index)[..., None] * slopes
        return np.diff(at_cuts, axis=1, prepend=0, append=0) * self._reciprocals(theta)[..., None]

    def outer_product(self, theta: Floats) -> Floats:
        return _weighted_products(self.scores(theta), self.counts)

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        if len(theta) > MOST_TAKEN_AS_DENSE:
            gradient, entries = self._bordered_derivatives(theta)
            return gradient, from_entries(entries, len(theta))
        index, slopes = _cut_indices(theta)
        by_index = -np.diff(self.counts * self._reciprocals(theta), axis=1) * normal_density(index)
        hessian = _weighted_products(slopes, -index * by_index) - self.outer_product(theta)
        # A case's index holds the product of the slope and a cut.
        hessian[1, 2:] += by_index[1]
        hessian[2:, 1] += by_index[1]
        return np.einsum("gc,gcp->p", by_index, slopes), hessian

    def _bordered_derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        """The gradient, and the Hessian's entries in the order of `entry_places`, in time linear in the categories."""
        a, b, cuts = theta[0], theta[1], theta[2:]
        # The argument of Φ at each cut; how it moves with that cut; and, for a case, with a and b.
        index = np.array([cuts, b * cuts - a])
        by_cut, by_curve = np.array([[1], [b]]), np.array([np.full(len(cuts), -1), cuts])
        density, reciprocals = normal_density(index), self._reciprocals(theta)
        slope = -np.diff(self.counts * reciprocals, axis=1) * density
        bend = -index * slope

        # The scores of the cell below each cut and the cell above it, and those of the cases' cells for a and b.
        below, above = density * by_cut * reciprocals[:, :-1], -density * by_cut * reciprocals[:, 1:]
        of_curve = np.diff(density[1] * by_curve, prepend=0, append=0) * reciprocals[1]
        weighted = of_curve * self.counts[1]

        corner = (by_curve * bend[1]) @ by_curve.T - weighted @ of_curve.T
        sides = by_curve * bend[1] * b - weighted[:, :-1] * below[1] - weighted[:, 1:] * above[1]
        sides[1] += slope[1]  # a case's index holds the product of b and a cut
        diagonal = bend * by_cut**2 - self.counts[:, :-1] * below**2 - self.counts[:, 1:] * above**2
        band = -self.counts[:, 1:-1] * above[:, :-1] * below[:, 1:]
        entries = [corner.diagonal(), diagonal.sum(axis=0), corner[0, 1:], *sides, band.sum(axis=0)]
        return np.append(by_curve @ slope[1], (slope * by_cut).sum(axis=0)), np.concatenate(entries)

    def _reciprocals(self, theta: Floats) -> Floats:
        """One over each cell's chance, and 0 for an empty cell."""
        return 1 / np.where(self.occupied, self.chances(theta), np.inf)


def _cut_indices(theta: Floats) -> tuple[Floats, Floats]:
    """The argument of Φ at each cut (2, K − 1), and its gradient (2, K − 1, parameters)."""
    a, b, cuts = theta[0], theta[1], theta[2:]
    slopes = np.zeros((2, len(cuts), len(theta)))
    slopes[:, :, 2:] = np.eye(len(cuts)) * np.array([1, b])[:, None, None]
    slopes[1, :, 0], slopes[1, :, 1] = -1, cuts
    return np.array([cuts, b * cuts - a]), slopes


def _weighted_products(vectors: Floats, weights: Floats) -> Floats:
    rows = vectors.reshape(weights.size, -1)
    return (rows.T * weights.ravel()) @ rows
