"""Fitting `melogit`, `meqrlogit` and `xtlogit`: each one's starting values, its maximization and its estimate.

Each takes the `plain` logit without random intercepts, which gives the start and says which regressors to keep.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import chi2_tail
from rocstata.core.grouping import first_rows
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.estimate import Estimate, ModelData, Scores
from rocstata.core.models.maximizer import Convergence, Iteration, Walk, maximize
from rocstata.core.multilevel.likelihood import (
    AdaptedLikelihood,
    ModalLikelihood,
    PanelLikelihood,
    VarianceLikelihood,
)
from rocstata.core.multilevel.nesting import Grouping

# The values of σ²/(1 + σ²) among which xtlogit looks for a start.
PANEL_TAUS = np.arange(9) / 10
# meqrlogit's numerical derivatives step this many standard errors in a coefficient, and this far in ln σ.
_STEP = 0.002
_REFINING_POINTS, _REFINING = 7, Convergence(iterations=50)
_LEAST_VARIANCE = 1e-20  # stands for zero where the parameter is a logarithm
# A smaller likelihood-ratio statistic is only the rounding of two maxima that are the same.
_LEAST_CHI2 = 1e-6


class InterceptModel(NamedTuple):
    """A logit with random intercepts, to be integrated with so many `points` a level."""

    data: ModelData
    groupings: Sequence[Grouping]
    points: int
    plain: Estimate

    @property
    def estimable(self) -> ModelData:
        """The data with only the regressors that the plain logit kept, and with the constant as one of them."""
        data = self.data
        regressors = np.vstack([data.regressors, np.ones((int(data.has_constant), len(data.outcome)))])
        return data._replace(regressors=regressors[self.plain.kept])


def fit_variances(model: InterceptModel, convergence: Convergence) -> Estimate:
    """The fit of `melogit`. A variance that has reached zero is reported as 0, with no standard error."""
    likelihood = VarianceLikelihood(model.estimable, model.groupings, model.points)
    start = np.append(model.plain.coefficients, np.ones(len(model.groupings)))
    walk = maximize(likelihood, start, convergence, likelihood.adapt)
    if walk.converged and not walk.last.hessian.diagonal().all():
        # The steps toward zero were ever shorter, and so the other parameters may lag behind.
        more = maximize(likelihood, walk.last.theta, convergence, likelihood.adapt)
        added = (each._replace(number=walk.last.number + each.number) for each in more.iterations[1:])
        walk = Walk((*walk.iterations, *added), more.converged)
    estimate = _with_scores(_estimate(model, walk), model, likelihood)
    return estimate._replace(coefficients=np.where(walk.last.hessian.diagonal(), walk.last.theta, 0))


def fit_panel(model: InterceptModel, convergence: Convergence) -> Estimate:
    """The fit of `xtlogit, re`. Its `other_walks` has the search for a start, under "tau"."""
    likelihood, plain = PanelLikelihood(model.estimable, model.groupings, model.points), model.plain
    tried = [_point(0, plain.coefficients, plain.log_likelihood)]
    for tau in PANEL_TAUS[1:]:
        theta = np.append(plain.coefficients, np.log(tau / (1 - tau)))
        tried.append(_point(len(tried), theta, likelihood.value(theta)))
        if not tried[-1].log_likelihood > tried[-2].log_likelihood:
            break
    start = max(tried[1:], key=lambda each: each.log_likelihood).theta
    walk = maximize(likelihood, start, convergence, likelihood.adapt)
    return _with_scores(_estimate(model, walk, tau=tried), model, likelihood)


def fit_at_modes(model: InterceptModel, convergence: Convergence) -> Estimate:
    """The fit of `meqrlogit`. It starts from that of `melogit`, which is far cheaper, and has that walk as "start"."""
    refined = fit_variances(model._replace(points=_REFINING_POINTS), _REFINING)
    assert refined.walk is not None
    k, plain = len(model.plain.coefficients), model.plain
    if refined.converged:
        near, covariance = refined.coefficients, refined.inverse_information[:k, :k]
    else:
        near, covariance = refined.walk.iterations[0].theta, plain.reported(plain.inverse_information)
    start = np.append(near[:k], np.log(np.maximum(near[k:], _LEAST_VARIANCE)) / 2)
    # A variance of zero stays there. The coefficients step along the axes of their covariance, so that the
    # differences keep their digits even if the regressors are correlated.
    steps = np.diag(np.append(np.zeros(k), _STEP * (near[k:] > 0)))
    estimated = np.ix_(*[np.flatnonzero(covariance.diagonal())] * 2)
    steps[estimated] = _STEP * np.linalg.cholesky(covariance[estimated]).T
    likelihood = ModalLikelihood(model.estimable, model.groupings, model.points, steps)
    return _estimate(model, maximize(likelihood, start, convergence), start=refined.walk.iterations)


def _point(number: int, theta: Floats, log_likelihood: float) -> Iteration:
    return Iteration(number, theta, log_likelihood, np.empty(0), np.empty((0, 0)))


def _estimate(model: InterceptModel, walk: Walk, **other_walks: Sequence[Iteration]) -> Estimate:
    plain, last, levels = model.plain, walk.last, len(model.groupings)
    assert plain.walk is not None
    return Estimate(
        np.append(plain.kept, np.ones(levels, dtype=bool)),
        last.theta,
        last.log_likelihood,
        sweep_inverse(-last.hessian)[0],
        _no_scores,
        walk=walk,
        other_walks={"plain": plain.walk.iterations, **other_walks},
        figures=_comparison(last.log_likelihood, plain.log_likelihood, levels),
    )


def _no_scores() -> Scores:
    raise AssertionError("meqrlogit has no robust variance")


def _with_scores(estimate: Estimate, model: InterceptModel, likelihood: AdaptedLikelihood) -> Estimate:
    theta = estimate.coefficients

    def scores() -> Scores:
        values = likelihood.scores_and_hessian(theta)[0]
        return Scores(values.T, likelihood.top_weights, first_rows(model.groupings[0].codes))

    return estimate._replace(scores=scores)


def _comparison(log_likelihood: float, plain: float, variances: int) -> dict[str, float]:
    """The likelihood-ratio test against the plain logit.

    Half the time, one variance that is truly zero is estimated as zero, so its test takes half the tail.
    """
    chi2 = 2 * (log_likelihood - plain)
    chi2 = chi2 if chi2 > _LEAST_CHI2 else 0.0
    p = chi2_tail(chi2, variances) / (2 if variances == 1 and chi2 > 0 else 1)
    return {"ll_c": plain, "chi2_c": chi2, "df_c": variances, "p_c": p}
