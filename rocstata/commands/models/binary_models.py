"""logit, logistic and probit."""

import numpy as np

from rocstata.commands.common.maximize_options import maximization_of, not_converged
from rocstata.commands.common.true_status import status_hint
from rocstata.commands.models.bootstrap_variance import fit_by_bootstrap, is_bootstrapped, replay_bootstrap
from rocstata.commands.models.estimation import (
    Estimator,
    Problem,
    display_options_of,
    post,
    read_problem,
    replayed,
    shows_odds_ratios,
)
from rocstata.commands.models.factors import with_empty_cells
from rocstata.core.arrays import Floats, Mask
from rocstata.core.grouping import group_count
from rocstata.core.models.binary_fit import BinaryData, fit_binary_model
from rocstata.core.models.binary_separation import Screening, screen
from rocstata.core.models.covariance import Variance
from rocstata.core.models.links import Link
from rocstata.data.sample import Sample
from rocstata.errors import StataError
from rocstata.render.models.binary_model import binary_header, closing_notes, perfect_rule, preamble
from rocstata.render.models.model import model_table
from rocstata.results.binary_model import BinaryModel
from rocstata.results.odds_ratios import as_odds_ratios
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, weight_notes


def run(call: Call, context: Context) -> None:
    if not call.body:
        model = replayed(call, BinaryModel, context)
        if model.link != _link(call):
            hint = f"the last model is a {model.specification.command}"
            raise StataError("last estimates not found", 301, hint)
        if is_bootstrapped(context):
            replay_bootstrap(call, context)
        else:
            report(call, model, None, context)
        return
    if "vce(bootstrap)" in call.options:
        fit_by_bootstrap(call, context)
        return
    model, sample = fit(read_problem(call, context, is_binary=True)[0], call)
    if not context.console.quiet:
        # Only logistic keeps its iterations to itself.
        logged = "log" in call.options if call.grammar.name == "logistic" else "nolog" not in call.options
        context.console.show([*weight_notes(call.weight), *preamble(model, logged, context.style)])
    report(call, model, sample.mask, context)


def _link(call: Call) -> Link:
    return "probit" if call.grammar.name == "probit" else "logit"


def report(call: Call, model: BinaryModel, sample: Mask | None, context: Context) -> None:
    options, odds_ratios = call.options, shows_odds_ratios(call)
    shown = model.coefficients(context.level(call))
    shown = as_odds_ratios(shown) if odds_ratios else shown
    if not context.console.quiet:
        style = context.style
        lines = [] if "noheader" in options else [*binary_header(model, style), ""]
        if has_table := "notable" not in options and "nocoef" not in options:
            lines += model_table(model, shown, display_options_of(options), style)
        context.console.show([*lines, *closing_notes(model, odds_ratios and has_table, style)])
    post(call, model, shown, sample, context)
    if sample is not None and not model.converged:
        raise not_converged()


def fit(problem: Problem, call: Call) -> tuple[BinaryModel, Sample]:
    regressors, success = problem.regressors(), _checked_outcomes(problem)
    screening = _screened(problem, regressors, success, call)
    if screening.separations:
        sample = problem.sample.only(screening.rows)
        terms = with_empty_cells(problem.specification.terms, problem.variables, sample)
        problem = problem._replace(sample=sample).with_terms(terms)
        regressors, success = regressors[:, screening.rows], success[screening.rows]
    asked, sample, clusters = problem.specification, problem.sample, problem.clusters()

    estimated = np.array([not term.is_base for term in asked.terms] + [True] * asked.has_constant, dtype=bool)
    estimated[[separation.regressor for separation in screening.separations]] = False
    slopes = estimated[: len(regressors)]
    weights = np.ones(len(success)) if sample.weights is None else sample.weights
    offset = problem.column(asked.offset) if asked.offset else None
    counts_rows = asked.weight_kind != "pweight"
    found = fit_binary_model(
        BinaryData(regressors[slopes], success, weights, offset, asked.has_constant),
        _link(call),
        maximization_of(call.options).convergence,
        Variance(asked.robust, clusters, counts_rows),
    )
    if not np.isfinite(found.iterations[0].log_likelihood):
        raise StataError("initial values not feasible", 1400)
    slopes[slopes.copy()] = found.kept
    places = np.flatnonzero(estimated)
    estimates, covariance = np.zeros(len(estimated)), np.zeros((len(estimated), len(estimated)))
    estimates[places], covariance[places[:, None], places] = found.coefficients, found.covariance
    model = BinaryModel(
        asked,
        estimates,
        covariance,
        omitted=tuple((~estimated).tolist()),
        size=float(weights.sum() if counts_rows else len(weights)),
        cluster_count=0 if clusters is None else group_count(clusters),
        rank=found.rank,
        link=_link(call),
        separations=screening.separations,
        iterations=tuple(found.iterations),
        converged=found.converged,
        determined=found.determined,
    )
    return model, sample


def _checked_outcomes(problem: Problem) -> Mask:
    name = problem.specification.outcome
    success: Mask = problem.column(name) != 0
    if not 0 < np.count_nonzero(success) < len(success):
        raise StataError(
            f"outcome does not vary; remember:\n{'0':>35} = negative outcome,\n"
            f"{'all other nonmissing values':>35} = positive outcome",
            2000,
            status_hint(problem.variables[name], problem.column(name), problem.data),
        )
    return success


def _screened(problem: Problem, regressors: Floats, success: Mask, call: Call) -> Screening:
    if "asis" in call.options:
        return Screening((), np.ones(len(success), dtype=bool))
    terms = problem.specification.terms
    screening = screen(regressors, success, np.array([term.is_base for term in terms], dtype=bool))
    if screening.complete:
        raise StataError(
            perfect_rule(terms[screening.complete.regressor].plain_name, screening.complete), 2000
        )
    if screening.separations and len(np.unique(success[screening.rows])) < 2:
        raise StataError("outcome does not vary once perfectly predicted observations are set aside", 2000)
    return screening


ESTIMATOR = Estimator(fit, report)
