"""Fitting a model again on arrays: to some of its terms for `stepwise`, and to resampled rows for validation."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rocstata import limits
from rocstata.commands.common.maximize_options import not_converged
from rocstata.commands.models.estimator import Estimator, estimator_of
from rocstata.commands.models.problem import problem_of
from rocstata.core.arrays import Floats, Integers
from rocstata.core.distributions import chi2_tail
from rocstata.core.grouping import group_codes
from rocstata.core.linear_algebra import wald_test
from rocstata.core.models.covariance import Covariance, VarianceRequest, covariance_of
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.stepwise import SearchStep, select
from rocstata.core.sampling.resampling import places_in_groups
from rocstata.errors import StataError
from rocstata.results.model import FittedModel, Selection, Specification
from rocstata.results.wald import p_value_of
from rocstata.runtime.context import Context


class TermSearch:
    """A stepwise search on one data set, whose regressors are the terms of all the candidates, in their order."""

    def __init__(
        self, estimator: Estimator, data: ModelData, asked: Specification, selection: Selection
    ) -> None:
        self._estimator, self._data, self._asked, self._selection = estimator, data, asked, selection
        self._owners = [number for number, terms in enumerate(selection.candidates) for _ in terms]
        # A cached method would refer back to this search, and keep each replicate's rows alive until a collection.
        self._fits: dict[tuple[int, ...], tuple[Floats, Covariance, float]] = {}

    def run(self) -> tuple[list[int], list[SearchStep]]:
        """The places of the chosen terms among the regressors, and the steps that led to them."""
        search = self._selection.search
        test = self._by_likelihood if search.by_likelihood else self._by_wald
        chosen, steps = select(len(self._selection.candidates), search, test)
        return self._places(chosen), steps

    def _places(self, chosen: Sequence[int]) -> list[int]:
        return [place for each in chosen for place, owner in enumerate(self._owners) if owner == each]

    def _fitted(self, chosen: tuple[int, ...]) -> tuple[Floats, Covariance, float]:
        if chosen not in self._fits:
            self._fits[chosen] = self._fit(chosen)
        return self._fits[chosen]

    def _fit(self, chosen: tuple[int, ...]) -> tuple[Floats, Covariance, float]:
        """Fit these candidates. To spare memory, keep only the coefficients, covariance and log likelihood."""
        estimate, data = _fit_terms(self._estimator, self._data, self._asked, self._places(chosen))
        found = covariance_of(estimate, VarianceRequest(self._asked.robust, data.clusters, data.counts_rows))
        return (
            estimate.all_coefficients,
            found._replace(matrix=estimate.padded(found.matrix)),
            estimate.log_likelihood,
        )

    def _by_wald(self, chosen: tuple[int, ...], tested: int) -> float:
        estimates, covariance, _ = self._fitted(chosen)
        own = np.flatnonzero([self._owners[place] == tested for place in self._places(chosen)])
        wald = wald_test(estimates[own], covariance.matrix[np.ix_(own, own)], np.eye(len(own)))
        return p_value_of(wald, covariance.df)

    def _by_likelihood(self, chosen: tuple[int, ...], tested: int) -> float:
        _, larger, larger_value = self._fitted(chosen)
        _, smaller, smaller_value = self._fitted(tuple(each for each in chosen if each != tested))
        return chi2_tail(2 * (larger_value - smaller_value), larger.rank - smaller.rank)


def _fit_terms(
    estimator: Estimator, data: ModelData, asked: Specification, places: Sequence[int]
) -> tuple[Estimate, ModelData]:
    """The converged estimate with only the regressors at these places, and the rows that it used."""
    data = data.with_regressors(places)
    estimate = estimator.estimate(data, replace(asked, terms=tuple(asked.terms[place] for place in places)))
    if not estimate.converged:
        raise not_converged()
    return estimate, _rows_used(data, estimate)


def _rows_used(data: ModelData, estimate: Estimate) -> ModelData:
    screening = estimate.screening
    return data.at_rows(screening.rows) if screening and screening.separations else data


class Refitter:
    """The last model as a recipe that can be followed again on other rows, the choice of its terms included.

    `data` is the estimation sample. Its regressors are `terms`: after `stepwise`, those of all the candidates.
    Coefficients are a vector with an element for each of those terms, and then any constant.
    """

    def __init__(self, context: Context) -> None:
        self.model = context.last_fit(FittedModel)
        self.estimator, asked = estimator_of(self.model), self.model.specification
        self.terms = sum(asked.selection.candidates, ()) if asked.selection else asked.terms
        self.problem = problem_of(replace(asked, terms=self.terms), context)
        self.data = self.problem.arrays()

    def expand_frequencies(self) -> Integers:
        """Give `data` a row for each subject that its frequency weights count. Returns the sample row of each."""
        rows = np.arange(len(self.data.weights))
        if self.model.specification.weight_kind == "fweight":
            limits.WEIGHTED_SUBJECTS.check(self.data.size)
            limits.MODEL_CELLS.check(self.data.size * len(self.terms))
            rows = np.repeat(rows, self.data.weights.astype(np.intp))
            self.data = self.data.at_rows(rows)._replace(weights=np.ones(len(rows)))
        return rows

    def start_from(self, coefficients: Floats) -> None:
        """Let every later fit start from these coefficients, which saves time and changes no result."""
        self.data = self.data._replace(nearby_index=self.index(coefficients))

    def refit(self, rows: Integers) -> Floats:
        """The coefficients on these rows of `data`, which ascend and may repeat. Raises StataError if the fit fails.

        A term that was not selected, or was omitted as collinear, gets 0. A perfect predictor is a failure, since
        its coefficient is infinite.
        """
        asked, data = self.problem.specification, self.data.at_rows(rows)
        if data.clusters is not None:
            # A cluster that is drawn twice stands for two, in the tests that select terms.
            data = data._replace(clusters=group_codes([data.clusters, places_in_groups(rows)], len(rows)))
        places = list(range(len(self.terms)))
        with np.errstate(all="ignore"):
            estimate, data = _fit_terms(self.estimator, data, asked, places)
            if estimate.screening and estimate.screening.separations:
                name = self.terms[estimate.screening.separations[0].regressor].plain_name
                raise StataError(f"{name} predicted the outcome perfectly", 459)
            if asked.selection:
                # As in `stepwise`, what the full model omits is never chosen.
                data = data._replace(is_base=~estimate.kept[: len(places)])
                places = TermSearch(self.estimator, data, asked, asked.selection).run()[0]
                estimate = _fit_terms(self.estimator, data, asked, places)[0]
        places += [len(self.terms)] * asked.has_constant
        coefficients = np.zeros(len(self.terms) + asked.has_constant)
        coefficients[places] = estimate.all_coefficients[: len(places)]
        return coefficients

    def index(self, coefficients: Floats) -> Floats:
        """The linear index of each row of `data`, summed term by term so that equal rows tie."""
        data = self.data
        index = np.full(len(data.weights), coefficients[-1] if data.has_constant else 0.0)
        for coefficient, values in zip(coefficients.tolist(), data.regressors, strict=False):
            index += coefficient * values
        return index if data.offset is None else index + data.offset
