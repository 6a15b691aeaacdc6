"""Fitting the binormal model to a table of ratings, and judging the fit (Dorfman and Alf 1969)."""

from dataclasses import dataclass

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.bordered import MOST_TAKEN_AS_DENSE
from rocstata.core.categories import Categories
from rocstata.core.distributions import chi2_tail
from rocstata.core.linear_algebra import WaldTest
from rocstata.core.models.maximizer import LAST_BITS
from rocstata.core.models.techniques import Maximization, Maximum, maximize_by_technique
from rocstata.core.roc.binormal import binormal_indices
from rocstata.core.roc.rating_differences import DifferencedRatingModel
from rocstata.core.roc.rating_model import RatingModel

# Stata fits more than MOST_RATINGS categories only when told to, and more than MOST_CATEGORIES not at all.
MOST_RATINGS, MOST_CATEGORIES = 20, 800
# With more observations than this, the error of numerical derivatives is no longer small beside a standard error.
_MOST_FOR_DIFFERENCES = 1e8


@dataclass(frozen=True)
class RatingFit:
    """A fitted table. `widths` are the steps of the last numerical derivatives, one for each parameter."""

    model: RatingModel
    maximum: Maximum
    widths: Floats


def has_maximum(table: Categories) -> bool:
    """Whether the likelihood has a finite maximum.

    Unless each group has a member strictly inside the other's range, a step fits better than any binormal curve.
    """
    controls, cases = np.flatnonzero(table.controls), np.flatnonzero(table.cases)
    return bool(
        table.cases[controls[0] + 1 : controls[-1]].any() and table.controls[cases[0] + 1 : cases[-1]].any()
    )


def fit_ratings(table: Categories, start: Floats, maximization: Maximization) -> RatingFit:
    """Fit the table along Stata's path, going on with exact derivatives if its numerical ones cannot reach the top."""
    exact, differenced = RatingModel(table), DifferencedRatingModel(table)
    rules = maximization.convergence
    # Each observation adds its rounding error even if its chance is near 1, and its log likelihood near 0.
    rules = rules._replace(gradient_tolerance=max(rules.gradient_tolerance, LAST_BITS * table.size))
    # With hundreds of cuts, they lie so close together that differences can put a standard error out by a third.
    model = exact if table.size > _MOST_FOR_DIFFERENCES or len(start) > MOST_TAKEN_AS_DENSE else differenced
    first = maximize_by_technique(model, start, maximization._replace(convergence=rules))
    taken = len(first.iterations) - 1
    if first.converged or taken == rules.iterations:
        return RatingFit(exact, first, differenced.widths)
    rules = rules._replace(iterations=rules.iterations - taken)
    second = maximize_by_technique(exact, first.theta, maximization._replace(convergence=rules))
    later = (iteration._replace(number=taken + iteration.number) for iteration in second.iterations[1:])
    return RatingFit(exact, second._replace(iterations=(*first.iterations, *later)), np.zeros(len(start)))


def goodness_of_fit(fit: RatingFit, textbook: bool) -> WaldTest:
    """Pearson's chi-squared test of the fitted against the observed counts.

    Stata skips the empty cells, and works from its last trial point, at which the last two parameters are
    still displaced (docs/explanation/stata-digits.md#numerical-derivatives).
    """
    theta, model = fit.maximum.theta.copy(), fit.model
    if not textbook:
        theta[-2:] -= fit.widths[-2:]
    expected = model.counts.sum(axis=1, keepdims=True) * model.chances(theta)
    observed, in_occupied = model.counts[model.occupied], expected[model.occupied]
    chi2 = float(((observed - in_occupied) ** 2 / in_occupied).sum())
    if textbook:
        chi2 += float(expected[~model.occupied].sum())
    df = model.counts.shape[1] - 3
    return WaldTest(chi2, df, chi2_tail(chi2, df))


def area_influence(fit: RatingFit) -> Floats:
    """How far one more control or case in each category would move the fitted area (2, K)."""
    theta = fit.maximum.theta
    by_score = fit.maximum.covariance[:, :2] @ binormal_indices(theta).jacobian[0]
    influence: Floats = fit.model.scores(theta) @ by_score
    return influence
