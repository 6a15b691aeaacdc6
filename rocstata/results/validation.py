"""What rocvalidate found, and its r()."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.validation.estimates import MeasureEstimates, ModelComparison
from rocstata.core.validation.internal import Correction
from rocstata.core.validation.outcomes import Outcome, PerformanceMeasure, PredictedRisks, Sampling
from rocstata.core.validation.panels import ValidationPanels, panels_of
from rocstata.results.stored import Matrix, Stored
from rocstata.results.terms import Term


class Cohort(NamedTuple):
    """The rows on which predictions are judged, and the words for them.

    title: what is predicted, as in "predicted risks of cancer".
    methods: sentences that say how this kind of outcome's measures and curves are computed.
    cluster_name: the variable behind the sampling's clusters.
    """

    outcome: Outcome
    sampling: Sampling
    title: str
    methods: str
    cluster_name: str = ""

    @property
    def counts(self) -> Floats:
        """The number of subjects that each row stands for."""
        return self.sampling.weights if self.sampling.are_frequencies else np.ones(len(self.sampling.weights))

    @property
    def size(self) -> float:
        return float(self.counts.sum())

    @property
    def events(self) -> float:
        return float(self.counts @ self.outcome.had_event)

    @property
    def cluster_count(self) -> int:
        return 0 if self.sampling.clusters is None else int(self.sampling.clusters.max()) + 1

    @property
    def scalars(self) -> dict[str, float]:
        clusters = {"N_clust": float(self.cluster_count)} if self.cluster_count else {}
        return {"N": self.size, "N_events": self.events, **clusters}


class ValidationCurves(NamedTuple):
    """What the figure draws: the panels, with a name and the estimate of the ROC area for each set of curves."""

    panels: ValidationPanels
    names: Sequence[str]
    areas: Sequence[tuple[float, float, float]]


@dataclass(frozen=True, eq=False)
class ExternalValidation:
    """The performance of given predictions, each of which has a name."""

    cohort: Cohort
    names: Sequence[str]
    predictions: Sequence[PredictedRisks]
    comparison: ModelComparison
    level: float
    highest_threshold: float | None

    @property
    def blocks(self) -> dict[str, MeasureEstimates]:
        """The estimates of each model and then of each difference, by a name such as `new-old`."""
        differences = self.comparison.differences.items()
        return dict(zip(self.names, self.comparison.models, strict=True)) | {
            f"{self.names[first]}-{self.names[second]}": each for (first, second), each in differences
        }

    @property
    def table(self) -> Matrix:
        measures = self.cohort.outcome.measures
        rows = [f"{name}:{measure.name}" for name in self.blocks for measure in measures]
        return Matrix.of(np.hstack([np.array(each) for each in self.blocks.values()]).T, rows, _COLUMNS)

    @property
    def r(self) -> Stored:
        """r(area) and so on for one model. For several, r(area1), r(area2), and for two also r(area_diff)."""
        measures, models = self.cohort.outcome.measures, self.comparison.models
        scalars = {**self.cohort.scalars, "level": self.level}
        for number, estimates in enumerate(models, 1):
            scalars |= _scalars(measures, estimates, str(number) if len(models) > 1 else "")
        if len(models) == 2:
            scalars |= _scalars(measures, self.comparison.differences[0, 1], "_diff")
        return Stored(scalars, {"models": " ".join(self.names)}, {"table": self.table})

    @cached_property
    def curves(self) -> ValidationCurves:
        cohort = self.cohort
        panels = panels_of(
            cohort.outcome, self.predictions, cohort.sampling, self.level, self.highest_threshold
        )
        return ValidationCurves(panels, self.names, [_area(cohort, each) for each in self.comparison.models])


class ModelDescription(NamedTuple):
    """A fitted model, in the words that a report needs.

    title: its kind, as in "logistic regression".
    selection: how its terms were chosen from the `candidates`, as in "by backward elimination"; empty if they were not.
    offset: the variable that is added to the linear predictor, if any.
    risk_formula: the risk as an expression in `xb`, the linear predictor.
    perfect_predictors: the terms that were dropped, with the rows whose outcome they decide.
    """

    title: str
    command_line: str
    terms: Sequence[Term]
    coefficients: Floats
    offset: str
    risk_formula: str
    selection: str = ""
    candidates: Sequence[str] = ()
    perfect_predictors: Sequence[str] = ()


class ValidationPlan(NamedTuple):
    """How a model is refitted for its validation. `size` is the number of replicates, of folds or of sites."""

    method: Literal["bootstrap", "folds", "sites"]
    size: int
    repeats: int = 1
    seed: int | None = None
    site_name: str = ""


class SiteResult(NamedTuple):
    """The performance at one site of the model that was fitted to the others; NaN if that fit failed."""

    label: str
    size: float
    events: float
    estimates: MeasureEstimates


@dataclass(frozen=True, eq=False)
class InternalValidation:
    """A model's performance on its own rows, and that performance corrected for optimism."""

    cohort: Cohort
    model: ModelDescription
    prediction: PredictedRisks
    plan: ValidationPlan
    apparent: MeasureEstimates
    corrected: MeasureEstimates
    correction: Correction
    sites: Sequence[SiteResult]
    level: float
    highest_threshold: float | None

    @property
    def optimism(self) -> Floats:
        return self.apparent.values - self.corrected.values

    @property
    def table(self) -> Matrix:
        values, _, lower, upper = self.corrected
        return Matrix.of(
            np.column_stack([self.apparent.values, self.optimism, values, lower, upper]),
            [each.name for each in self.cohort.outcome.measures],
            ("apparent", "optimism", "corrected", "lb", "ub"),
        )

    @property
    def r(self) -> Stored:
        measures, correction = self.cohort.outcome.measures, self.correction
        names = [each.name for each in measures]
        scalars = {
            **self.cohort.scalars,
            "N_fits": float(correction.fits),
            "N_failed": float(sum(correction.failures.values())),
            "level": self.level,
            **_scalars(measures, self.apparent, ""),
            **{f"{name}_optimism": each for name, each in zip(names, self.optimism.tolist(), strict=True)},
            **_scalars(measures, self.corrected, "_corrected"),
        }
        matrices = {"table": self.table}
        if self.sites:
            rows = [[site.size, site.events, *site.estimates.values] for site in self.sites]
            matrices["sites"] = Matrix.of(
                rows, [site.label for site in self.sites], ["N", "N_events", *names]
            )
        if self.model.selection:
            matrices["selected"] = Matrix.of(correction.selected, ["share"], self.model.candidates)
        return Stored(scalars, {"method": self.plan.method}, matrices)

    @cached_property
    def curves(self) -> ValidationCurves:
        cohort, highest, corrected = self.cohort, self.highest_threshold, self.correction.curves
        panels = panels_of(cohort.outcome, [self.prediction], cohort.sampling, self.level, highest, corrected)
        areas = [_area(cohort, each) for each in (self.apparent, self.corrected)]
        return ValidationCurves(panels, ("Apparent", "Corrected"), areas)


_COLUMNS = ("b", "se", "lb", "ub")


def _scalars(
    measures: Sequence[PerformanceMeasure], estimates: MeasureEstimates, suffix: str
) -> dict[str, float]:
    """The measures as scalars of r(), such as area, area_se, area_lb and area_ub, with the suffix after `area`."""
    return {
        f"{measure.name}{suffix}{ending}": value
        for measure, figures in zip(measures, np.array(estimates).T.tolist(), strict=True)
        for ending, value in zip(("", "_se", "_lb", "_ub"), figures, strict=True)
    }


def _area(cohort: Cohort, estimates: MeasureEstimates) -> tuple[float, float, float]:
    place = [each.name for each in cohort.outcome.measures].index("area")
    return float(estimates.values[place]), float(estimates.lower[place]), float(estimates.upper[place])
