"""rocvalidate after stcox: the model's risks by the time of at(), on its own rows or on others.

A risk is 1 − S₀^exp(xb), where S₀ is the baseline survival of the row's stratum, as `predict, basesurv` gives it.
"""

from dataclasses import replace

import numpy as np

from rocstata.commands.models.estimator import estimator_of
from rocstata.commands.models.fitted_rows import fitted_rows
from rocstata.commands.models.problem import Problem, problem_of
from rocstata.commands.survival.cox_predictions import check_unchanged, index_of
from rocstata.commands.validation.external import refuse_resampling
from rocstata.commands.validation.internal import Predictor, validate_internally
from rocstata.commands.validation.last_model import (
    SAME_FIT,
    LastModel,
    description_of,
    has_estimation_sample,
    note_as_it_stands,
    refuse_new_levels,
)
from rocstata.commands.validation.timed_risks import report_timed, subjects_by_time, timed_sample
from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.grouping import first_rows, group_codes, group_count
from rocstata.core.survival.baseline import log_hazards_by
from rocstata.core.survival.censoring import CensoredOutcome, as_recorded
from rocstata.core.survival.cox_model import follow_up_in
from rocstata.core.validation.internal import RefitError
from rocstata.core.validation.outcomes import PredictedRisks
from rocstata.core.validation.timed import TimedOutcome, prediction_of_log_hazards
from rocstata.errors import StataError
from rocstata.render.survival.validation import cox_risk_formula, timed_methods, timed_title
from rocstata.results.model import FittedModel
from rocstata.results.validation import ModelDescription
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def validate_cox_model(call: Call, context: Context, model: FittedModel) -> None:
    """Validate the last Cox model. With `if` or `in`, it is judged as it stands on those rows."""
    if "at" not in call.options:
        raise StataError(
            "option at() required", hint="give the time by which the risks are judged, as in at(5)"
        )
    if not has_estimation_sample(context):
        hint = "its baseline comes from them; append the new rows before the fit, and choose between them with if"
        raise StataError("the rows that the Cox model was fitted to are no longer in memory", 459, hint)
    baseline = _Baseline(model, call.options.get("at", 0.0), context)
    if call.condition or call.rows or context.by:
        _validate_on_other_rows(call, context, model, baseline)
    else:
        _validate_on_own_rows(call, context, model, baseline)


class _Baseline:
    """The fitted baseline at one time: `log_hazards` for each stratum, and `strata` for every row of the data."""

    def __init__(self, model: FittedModel, time: float, context: Context) -> None:
        self.problem = problem_of(model.specification, context)
        self.time = as_recorded(time, self.problem.column("_t"))
        check_unchanged(model, self.problem)
        self.variables = [context.data[name] for name in model.specification.choices["strata"].split()]
        self.strata = group_codes([each.values for each in self.variables], context.data.row_count)
        data = self.problem.arrays()
        own_strata = self.strata[self.problem.sample.mask]
        follow_up = replace(follow_up_in(data), strata=own_strata)
        self.log_hazards = log_hazards_by(
            self.time, follow_up, index_of(model, data), group_count(self.strata)
        )
        # A baseline ends with its stratum's follow-up, unless it has fallen to 0 by then.
        reaches_time = np.isin(np.arange(len(self.log_hazards)), own_strata[follow_up.exits >= self.time])
        self._ends_early = ~reaches_time & (self.log_hazards < np.inf)
        self.log_hazards[self._ends_early] = np.nan

    def require_for(self, rows: Mask) -> None:
        """Refuse rows of the data whose stratum has no baseline at the time."""
        strata = self.strata[rows]
        if short := np.count_nonzero(self._ends_early[strata]):
            whose = f"the stratum of {short:,} of the rows" if self.variables else "the model's own rows"
            raise StataError(f"at() is past the last follow-up of {whose}, where its baseline ends", 459)
        if unseen := np.count_nonzero(np.isnan(self.log_hazards[strata])):
            raise StataError(
                f"{unseen:,} of the rows are in a stratum for which the model has no baseline", 459
            )

    def described(self, model: FittedModel) -> ModelDescription:
        firsts = first_rows(self.strata)
        hazards = [
            ({each.name: each.values[row] for each in self.variables}, log_hazard)
            for row, log_hazard in zip(firsts.tolist(), self.log_hazards.tolist(), strict=True)
            if not np.isnan(log_hazard)
        ]
        return description_of(model, cox_risk_formula(hazards))


def _validate_on_own_rows(call: Call, context: Context, model: FittedModel, baseline: _Baseline) -> None:
    summary, time = subjects_by_time(call, context, baseline.problem.sample).summary, baseline.time
    baseline.require_for(baseline.problem.sample.mask)
    last = LastModel(context)
    follow_up = follow_up_in(last.refitter.data)
    strata = np.zeros(len(follow_up.exits), dtype=np.intp) if follow_up.strata is None else follow_up.strata

    def predict(coefficients: Floats, rows: Integers) -> PredictedRisks:
        index = last.refitter.index(coefficients)
        log_hazards = log_hazards_by(time, follow_up.at_rows(rows), index[rows], group_count(strata))
        if np.isnan(log_hazards).any():
            raise RefitError("a stratum had no rows, and so no baseline")
        return prediction_of_log_hazards(index + log_hazards[strata])

    outcome = TimedOutcome(CensoredOutcome.of(follow_up.exits, follow_up.failed), time, _is_efron(model))
    title, methods = timed_title(summary, call.options.get("at", 0.0)), timed_methods(summary, outcome.efron)
    validate_internally(
        call, context, last, Predictor(outcome, title, methods, baseline.described(model), predict)
    )


def _validate_on_other_rows(call: Call, context: Context, model: FittedModel, baseline: _Baseline) -> None:
    refuse_resampling(
        call, "the model is judged as it stands, since these are not the rows that it was fitted to"
    )
    _require_same_fit(model, baseline.problem)
    rows = fitted_rows(call._replace(weight=None), model.terms, context, model.specification.offset)
    sample = timed_sample(call, context, [*rows.variables.values(), *baseline.variables])
    rows = rows.only(sample.mask[rows.sample.mask])
    refuse_new_levels(model, rows, context)
    subjects, own = subjects_by_time(call, context, sample), rows.in_estimation_sample(context).sample.size
    baseline.require_for(sample.mask)
    note_as_it_stands(call, own, context)
    log_hazards = baseline.log_hazards[baseline.strata[sample.mask]]
    prediction = prediction_of_log_hazards(rows.linear_index(model.estimates) + log_hazards)
    report_timed(call, context, subjects, {"model": prediction}, baseline.described(model), _is_efron(model))


def _require_same_fit(model: FittedModel, problem: Problem) -> None:
    """Refuse if the model's own rows have other covariates or strata by now, since its baseline comes from them."""
    data = problem.arrays()
    again = estimator_of(model).estimate(data, problem.specification).all_coefficients
    if not np.abs((again - model.estimates) @ data.regressors).max() < SAME_FIT:
        raise StataError("the data have changed since the model was fitted", 459, "fit it again")


def _is_efron(model: FittedModel) -> bool:
    return model.specification.choices["ties"] == "efron"
