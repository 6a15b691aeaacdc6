"""Areas and accuracy of subjects who come in clusters, carry sampling weights, or belong to a survey's sample.

Each estimate is linearized: it is given a score in each row, such that the scores' total varies as the estimate does.
The design then gives the variance of that total. Shapes: n rows, k estimates.

Sources: Binder (1983), International Statistical Review 51: 279–292; for unweighted clusters, Obuchowski (1997),
Biometrics 53: 567–578.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.categories import Categories, tabulate, tabulate_rows
from rocstata.core.distributions import critical_value
from rocstata.core.grouping import group_sums
from rocstata.core.roc.accuracy import Accuracy, Measure, counts_at, predictive_values_at
from rocstata.core.roc.area_comparison import linearized_influence
from rocstata.core.roc.optimism import optimism_statistic
from rocstata.core.roc.subjects import Areas, Rows, Subjects
from rocstata.core.roc.trapezoid import AreaEstimate, exact_area
from rocstata.core.sampling.bootstrap import Statistic
from rocstata.core.sampling.rao_wu import RaoWuDesign
from rocstata.core.sampling.resampling import Design
from rocstata.core.survey import SurveyDesign

# A standard error below this is what rounding leaves of zero.
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class SampledSubjects(Subjects):
    """Subjects who were sampled by a survey design. The arrays have an element for each of the design's scored rows.

    has_sampling_weights: the weights say how much of the population a row represents, and are not frequencies.
    """

    weights: Floats
    design: SurveyDesign
    has_sampling_weights: bool

    @property
    def frequencies(self) -> Floats | None:
        return None if self.has_sampling_weights else self.weights

    @cached_property
    def can_vary(self) -> bool:
        return min(self._cluster_counts(slice(None))) > 1 and self.design.counts.single_unit != "missing"

    def paired_areas(self, markers: Sequence[Floats], level: float) -> Areas:
        return self._areas([(marker, slice(None)) for marker in markers], level)

    def group_areas(self, marker: Floats, groups: Sequence[Integers], level: float) -> Areas:
        """One marker's area in each group of rows. Groups that share clusters have correlated areas."""
        return self._areas([(marker, rows) for rows in groups], level)

    def _areas(self, curves: Sequence[tuple[Floats, Rows]], level: float) -> Areas:
        """The areas of these curves, each a marker on some rows, with their covariance.

        A row's score is its placement less the area, times its share of the weight of the cases or the controls.
        """
        areas, scores = [], np.zeros((len(self.is_case), len(curves)))
        for column, (marker, rows) in enumerate(curves):
            is_case, weights = self.is_case[rows], self.weights[rows]
            table, codes = tabulate_rows(is_case, marker[rows], weights)
            areas.append(area := min(exact_area(table), 1.0))
            scores[rows, column] = weights * linearized_influence(table, area)[is_case.astype(np.intp), codes]
        cluster_counts = np.array([self._cluster_counts(rows) for _, rows in curves])
        if self.has_sampling_weights:
            covariance = self.design.covariance(scores)
        else:
            covariance = self._obuchowski_covariance(scores, cluster_counts)
        is_exact, is_unknown = covariance.diagonal() < _ROUNDING**2, cluster_counts.min(axis=1) < 2
        covariance[is_exact] = covariance[:, is_exact] = 0
        covariance[is_unknown] = covariance[:, is_unknown] = np.nan
        estimates = []
        for (_, rows), area, error in zip(
            curves, areas, np.sqrt(covariance.diagonal()).tolist(), strict=True
        ):
            limits = _logit_limits(area, self._reach(level) * error) if error else (area, area)
            estimates.append(AreaEstimate(sum(self.count(rows)), area, error, *limits))
        return Areas(estimates, covariance)

    def _reach(self, level: float) -> float:
        """The critical value of t, whose degrees of freedom are the clusters less the strata."""
        return critical_value(level, self.design.degrees_of_freedom)

    @cached_property
    def _clusters(self) -> Integers:
        return self.design.psu_of_row

    def _cluster_counts(self, rows: Rows) -> list[int]:
        """How many clusters hold a case of these rows, how many a control, and how many either.

        The scores of the cases add up to zero, so cases who are all in one cluster would seem not to vary.
        """
        clusters, is_case = self._clusters[rows], self.is_case[rows]
        kinds = clusters[is_case], clusters[~is_case], clusters
        return [int(np.count_nonzero(np.bincount(each))) for each in kinds]

    def _obuchowski_covariance(self, scores: Floats, cluster_counts: Integers) -> Floats:
        """Obuchowski's covariance of the areas of clustered subjects.

        Each of its three sums of products is multiplied by I/(I − 1), where I counts the clusters that enter it.

        With one row in each cluster this is DeLong's covariance.
        """
        of_cases, of_controls = (
            group_sums(self._clusters[rows], scores[rows], self.design.counts.psus)
            for rows in (self.is_case, ~self.is_case)
        )
        for_cases, for_controls, for_both = np.sqrt(cluster_counts / np.maximum(cluster_counts - 1, 1)).T

        def products(first: Floats, second: Floats, factors: Floats) -> Floats:
            return (first * factors).T @ (second * factors)

        across = products(of_cases, of_controls, for_both)
        within = products(of_cases, of_cases, for_cases) + products(of_controls, of_controls, for_controls)
        return within + across + across.T

    def accuracy(
        self, marker: Floats, table: Categories, cutpoint: float, prevalence: float | None, level: float
    ) -> Accuracy:
        """The measures when a value at or above the cutpoint is positive.

        Proportions get logit intervals, and likelihood ratios log ones. The counts are those of the sample.
        """
        is_case, is_positive = self.is_case, marker >= cutpoint
        reach = self._reach(level) if self.can_vary else math.nan

        def proportion(successes: Mask, among: Mask) -> Measure:
            share, scores = self._share(successes, among)
            return Measure(share, *_logit_limits(share, reach * self._error(scores)))

        def likelihood_ratio(result: Mask) -> Measure:
            (above, above_scores), (below, below_scores) = (
                self._share(result, is_case),
                self._share(result, ~is_case),
            )
            if not (above and below):
                return Measure(0.0 if below else math.nan)
            margin = reach * self._error(above_scores / above - below_scores / below)
            return Measure(above / below, *(above / below * np.exp([-margin, margin])).tolist())

        ratios = likelihood_ratio(is_positive), likelihood_ratio(~is_positive)
        if prevalence is None:
            values = proportion(is_case, is_positive), proportion(~is_case, ~is_positive)
        else:
            values = predictive_values_at(prevalence, counts_at(table, cutpoint), ratios)
        counts = counts_at(tabulate(is_case, is_positive.astype(float), self.frequencies), 1)
        rates = proportion(is_positive, is_case), proportion(~is_positive, ~is_case)
        return Accuracy(counts, *rates, *values, *ratios)

    def _share(self, successes: Mask, among: Mask) -> tuple[float, Floats]:
        """The weighted share of successes among some rows, and each row's score for it."""
        weights = self.weights * among
        if not among.any():
            return math.nan, weights
        share = float((weights * successes).sum() / weights.sum())
        return share, weights * (successes - share) / weights.sum()

    def _error(self, scores: Floats) -> float:
        """The standard error of the scores' total. One of zero is NaN, since it would give an interval of no width."""
        error = math.sqrt(self.design.covariance(scores[:, None])[0, 0])
        return error if error > _ROUNDING else math.nan

    def optimism_bootstrap(
        self, marker: Floats, criterion: str, target: float | None
    ) -> tuple[Statistic, Design]:
        """What to compute in each replicate, and what to draw: whole clusters, within the design's strata."""
        design = RaoWuDesign.of(self._clusters, self.design.stratum_of_psu)
        weights = self.weights, self.weights * design.row_factors
        return optimism_statistic(
            self.is_case, marker, design.unit_of_row, criterion, target, *weights
        ), design


def _logit_limits(share: float, margin: float) -> tuple[float, float]:
    """Confidence limits that are symmetric on the logit scale. `margin` is the half-width on the share's own scale.

    An area varies less the nearer it is to 1. In simulations with 100 clusters, limits that were symmetric on its
    own scale covered as little as 92% of the time, and these 94%.
    """
    from scipy.special import expit, logit

    if not 0 < share < 1:
        return math.nan, math.nan
    lower, upper = expit(logit(share) + np.array([-margin, margin]) / (share * (1 - share)))
    return float(lower), float(upper)
