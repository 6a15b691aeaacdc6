"""regress."""

import numpy as np

from rocstata.commands.models.bootstrap_variance import fit_by_bootstrap, is_bootstrapped, replay_bootstrap
from rocstata.commands.models.estimation import (
    Estimator,
    Problem,
    display_options_of,
    post,
    read_problem,
    replayed,
)
from rocstata.core.arrays import Floats, Mask
from rocstata.core.models.least_squares import regress
from rocstata.data.sample import Sample
from rocstata.errors import StataError
from rocstata.render.models.model import model_table, omission_notes
from rocstata.render.models.regression import regression_header, weight_total_note
from rocstata.results.linear_model import LinearModel
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, weight_notes


def run(call: Call, context: Context) -> None:
    if not call.body:
        model = replayed(call, LinearModel, context)
        if is_bootstrapped(context):
            replay_bootstrap(call, context)
        else:
            report(call, model, None, context)
        return
    if "vce(bootstrap)" in call.options:
        fit_by_bootstrap(call, context)
        return
    model, sample = fit(read_problem(call, context)[0], call)
    if not context.console.quiet:
        is_scaled = model.specification.weight_kind in ("aweight", "pweight")
        total = [weight_total_note(model.weight_total, context.style)] if is_scaled else []
        context.console.show([*weight_notes(call.weight), *total, *omission_notes(model, context.style)])
    report(call, model, sample.mask, context)


def report(call: Call, model: LinearModel, sample: Mask | None, context: Context) -> None:
    options, shown = call.options, model.coefficients(context.level(call))
    if "beta" in options and model.cluster_count:
        raise StataError("options vce(cluster clustvar) and beta may not be combined", 184)
    if not context.console.quiet:
        lines = [] if "noheader" in options else [*regression_header(model.fit, context.style), ""]
        if "notable" not in options:
            standardized = model.standardized if "beta" in options else None
            lines += model_table(model, shown, display_options_of(options), context.style, standardized)
        context.console.show(lines)
    post(call, model, shown, sample, context)


def fit(problem: Problem, call: Call) -> tuple[LinearModel, Sample]:
    asked, sample = problem.specification, problem.sample
    counts_rows = asked.weight_kind == "fweight"
    weights = np.ones(sample.size) if sample.weights is None else sample.weights
    if (weights.sum() if counts_rows else sample.size) < 2:
        raise StataError("insufficient observations", 2001)
    outcome, regressors = problem.column(asked.outcome), problem.regressors()
    # A column of zeros is left out, as a base must be even in a model without a constant.
    regressors[[index for index, term in enumerate(asked.terms) if term.is_base]] = 0
    found = regress(
        outcome,
        regressors.T,
        problem.clusters(),
        robust=asked.robust,
        weights=sample.weights,
        counts_rows=counts_rows,
        has_constant=asked.has_constant,
    )
    spreads = np.append(_spread(regressors, weights), [np.nan] * asked.has_constant)
    model = LinearModel(
        asked,
        found.coefficients,
        found.covariance,
        omitted=tuple((~found.kept).tolist() + [False] * asked.has_constant),
        size=found.rows,
        cluster_count=found.clusters or 0,
        rank=found.rank,
        converged=True,
        fit=found,
        standardized=found.coefficients * spreads / _spread(outcome[None], weights),
        weight_total=float(weights.sum()),
    )
    return model, sample


def _spread(columns: Floats, weights: Floats) -> Floats:
    """The standard deviations of columns (k, n), up to a common factor."""
    spread: Floats = np.sqrt(np.square(columns - (columns @ weights / weights.sum())[:, None]) @ weights)
    return spread


ESTIMATOR = Estimator(fit, report)
