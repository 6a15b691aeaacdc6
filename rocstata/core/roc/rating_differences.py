"""The binormal model's derivatives as Stata takes them: by central differences, of widths that it searches for.

Exact derivatives would change the sixth decimal of a third of the printed figures. Moving a cut changes only
the two categories beside it, so all the cuts are moved at once and a Hessian takes O(K) evaluations of Φ.
See docs/explanation/stata-digits.md#numerical-derivatives.
"""

import math
from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import Floats, through_float32
from rocstata.core.categories import Categories
from rocstata.core.roc.rating_model import RatingModel, cell_bounds

# A width is accepted when it changes the log likelihood by a share between the least and the most.
_NEGLIGIBLE, _LEAST, _AIM, _MOST = 1e-10, 1e-8, 5.5e-8, 1e-7
_LEAST_CLEAR_OF_NOISE = 3e-9
_UNIT = 1e-4
_MOST_TRIES = 60


class DifferencedRatingModel(RatingModel):
    """A RatingModel with numerical derivatives. `widths` are their latest steps, or zeros if exact ones were used."""

    def __init__(self, table: Categories) -> None:
        super().__init__(table)
        self._scales = np.ones(len(table) + 1)
        self.widths = np.zeros(len(table) + 1)

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        if (widths := self._find_widths(theta)) is not None:
            up, down = self._changes(theta, widths), self._changes(theta, -widths)
            together = self._interactions(theta, widths) + self._interactions(theta, -widths)
            hessian = (together / 2 + np.diag(up + down)) / np.outer(widths, widths)
            if np.isfinite(hessian).all():
                self.widths = widths
                return (up - down) / (2 * widths), self._without_noise(hessian, theta, widths)
        self._scales, self.widths = np.ones(len(theta)), np.zeros(len(theta))
        return super().derivatives(theta)

    def _without_noise(self, hessian: Floats, theta: Floats, widths: Floats) -> Floats:
        """The Hessian, with exact derivatives in place of the second differences that are mostly rounding error.

        That happens far from the top, where the widths are tiny. Stata's error cannot be repeated, and ours would
        differ from one machine to the next.
        """
        exact = super().derivatives(theta)[1]
        reach = widths * np.sqrt(np.abs(np.diag(exact)))
        return np.where(
            np.outer(reach, reach) < _LEAST_CLEAR_OF_NOISE * abs(self.value(theta)), exact, hessian
        )

    def _find_widths(self, theta: Floats) -> Floats | None:
        """Search for each parameter's step, until all change the log likelihood by an accepted share.

        None if that fails.
        """
        size = abs(self.value(theta))
        tried: list[list[tuple[float, float]]] = [[(0.0, 0.0)] for _ in theta]
        for _ in range(_MOST_TRIES):
            widths = through_float32(self._scales * _UNIT * (np.abs(theta) + _UNIT))
            shares = np.abs(self._changes(theta, -widths)) / size
            unsettled = np.flatnonzero(~((shares >= _LEAST) & (shares <= _MOST)))
            if not len(unsettled):
                return widths
            for index in unsettled:
                share, scale = float(shares[index]), float(self._scales[index])
                if math.isfinite(share):
                    tried[index].append((share, scale))
                    self._scales[index] = _next_scale(tried[index][-3:])
                else:
                    self._scales[index] /= 2
        return None

    def _changes(self, theta: Floats, moves: Floats) -> Floats:
        """The change in the log likelihood when each parameter alone makes its move."""
        value = self.value(theta)
        of_curve = [self.value(moved) - value for moved in _curve_moved(theta, moves)]
        return np.append(of_curve, self._cut_changes(theta, moves))

    def _cut_changes(self, theta: Floats, moves: Floats) -> Floats:
        still, top, bottom, _ = self._moved_terms(theta, moves)
        return (top - still)[:-1] + (bottom - still)[1:]

    def _moved_terms(self, theta: Floats, moves: Floats) -> list[Floats]:
        """Each category's term with neither bound moved, the upper one, the lower one, and both."""
        (lower, upper), (new_lower, new_upper) = cell_bounds(theta[2:]), cell_bounds((theta + moves)[2:])
        return [
            self.terms(theta[0], theta[1], low, high)
            for low in (lower, new_lower)
            for high in (upper, new_upper)
        ]

    def _interactions(self, theta: Floats, moves: Floats) -> Floats:
        """For each pair of parameters, the log likelihood's change when both move, less that from each alone."""
        found = np.zeros((len(theta), len(theta)))
        alone = self._changes(theta, moves)
        for row, moved in enumerate(_curve_moved(theta, moves)):
            found[row, row + 1 :] = (self._changes(moved, moves) - alone)[row + 1 :]
        still, top, bottom, both = self._moved_terms(theta, moves)
        cuts = np.arange(2, len(theta) - 1)
        found[cuts, cuts + 1] = ((both - bottom) - (top - still))[1:-1]
        return found + found.T


def _curve_moved(theta: Floats, moves: Floats) -> Floats:
    """Two copies of the parameters: one with the intercept moved, and one with the slope moved."""
    return theta + np.eye(2, len(theta)) * moves


def _next_scale(tried: Sequence[tuple[float, float]]) -> float:
    """The next scale to try for a step, from the (share of the likelihood changed, scale) pairs tried so far.

    It is where the polynomial through them reaches the aim, if that is a move the right way.
    """
    share, scale = tried[-1]
    too_narrow = share < _LEAST
    shares = [each for each, _ in tried]
    if share >= _NEGLIGIBLE and len(set(shares)) == len(shares):
        guess = sum(
            at * math.prod((_AIM - other) / (each - other) for other in shares if other != each)
            for each, at in tried
        )
        if guess > 0 and (guess > scale) == too_narrow:
            return guess
    return scale * 2 if too_narrow else scale / 2
