"""logit, logistic and probit."""

from collections.abc import Sequence

import numpy as np

from rocstata.commands.common.maximize_options import maximization_of, not_converged, table_options_of
from rocstata.commands.common.true_status import status_hint
from rocstata.commands.common.variables import numeric_variables, one_variable
from rocstata.commands.models.factors import Regressor, read_regressors, term_values, terms_of
from rocstata.core.arrays import Floats, Mask
from rocstata.core.binary_inference import (
    Outcomes,
    complete_separation,
    covariance_of,
    determined_counts,
    separations,
)
from rocstata.core.binary_regression import BinaryFits, Link, Records, fit_binary
from rocstata.core.grouping import group_count
from rocstata.core.maximizer import Iteration
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.binary_model import likelihood_word, model_lines, omission_notes, perfect_rule
from rocstata.render.iterations import LogOptions, iteration_log
from rocstata.results.binary_model import BinaryModel, Term
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

_ON_REPLAY = {"or", "coef", "level", "noomitted", "cformat", "pformat", "sformat", "nolstretch"}


def run(call: Call, context: Context) -> None:
    if not call.body:
        _report(call, _replayed(call, context), None, context)
        return
    model, iterations, sample = _fit(call, context)
    # Only logistic keeps its iterations to itself.
    shown = "log" in call.options if model.command == "logistic" else "nolog" not in call.options
    preamble = [
        *omission_notes(model, context.style),
        *iteration_log(iterations, (), LogOptions(shown), context.style, likelihood_word(model)),
    ]
    if preamble:
        context.console.show(["", *(preamble if preamble[-1] else preamble[:-1])])
    _report(call, model, sample.mask, context)
    if not model.converged:
        raise not_converged()


def _link(call: Call) -> Link:
    return "probit" if call.grammar.name.lower() == "probit" else "logit"


def _replayed(call: Call, context: Context) -> BinaryModel:
    if call.condition or call.rows or call.weight:
        raise StataError("varlist required", 100)
    model = context.last_fit(BinaryModel)
    if model.link != _link(call):
        raise StataError("last estimates not found", 301, f"the last model is a {model.command}")
    for name in call.options:
        if name not in _ON_REPLAY:
            raise StataError(f"option {name} not allowed", hint="name the variables to fit the model again")
    return model


def _report(call: Call, model: BinaryModel, sample: Mask | None, context: Context) -> None:
    odds_ratios = "coef" not in call.options if call.grammar.name == "logistic" else "or" in call.options
    level = context.level(call)
    shown = model.coefficients(level, odds_ratios)
    context.console.show(model_lines(model, shown, table_options_of(call.options), context.style))
    r = Stored({"level": level}, matrices={"table": shown.table})
    context.store_estimates(call, model, model.e, r, shown.summary, sample)


def _fit(call: Call, context: Context) -> tuple[BinaryModel, list[Iteration], Sample]:
    outcome, regressors = _variables(call, context)
    robust, cluster = _variance_kind(call.options, context)
    required = [outcome, *(each.variable for each in regressors), *filter(None, [cluster])]
    sample = select_sample(call, context, required)
    data = _checked_outcomes(outcome, sample, context)
    terms = terms_of(regressors, sample, context)
    data = data._replace(regressors=term_values(terms, sample, context))

    iterations: list[Iteration] = []
    estimates, kept, separates, fits = _maximized(call, terms, data, iterations)
    used = data.only(fits.weights[0] > 0)
    if not fits.estimable[0]:
        raise _predicted_perfectly(terms, used)
    sample = sample.only(fits.weights[0] > 0)
    clusters = sample.groups([cluster]) if cluster else None
    model = BinaryModel(
        command=call.grammar.name.lower(),
        command_line=call.text,
        link=_link(call),
        outcome=outcome.name,
        terms=tuple(terms),
        estimates=estimates,
        covariance=covariance_of(used, _link(call), estimates, kept, robust, clusters),
        omitted=tuple((~kept).tolist()),
        separations=tuple(separations(data, separates)),
        size=float(used.weights.sum()),
        log_likelihoods=tuple(iteration.log_likelihood for iteration in iterations),
        converged=bool(fits.converged[0]),
        determined=determined_counts(used, _link(call), estimates),
        weight=call.weight,
        robust=robust,
        cluster_variable=cluster.name if cluster else "",
        cluster_count=0 if clusters is None else group_count(clusters),
    )
    return model, iterations, sample


def _variables(call: Call, context: Context) -> tuple[Variable, list[Regressor]]:
    if (first := call.body.split()[0]) in context.data:
        numeric_variables(first, context, status_first=True)  # for its hint about an outcome in words
    variables = read_regressors(call.body, context)
    if not variables:
        raise StataError("varlist required", 100)
    if variables[0].base:
        raise StataError("depvar may not be a factor variable")
    return variables[0].variable, variables[1:]


def _maximized(
    call: Call, terms: Sequence[Term], data: Outcomes, iterations: list[Iteration]
) -> tuple[Floats, Mask, Mask, BinaryFits]:
    """The estimates, which terms were kept, which separate the outcomes, and the rest of the fit.

    Base levels go in last: there they are omitted as collinear, yet checked for perfect prediction.
    """
    order = np.argsort([term.is_base for term in terms], kind="stable")
    records = Records(data.regressors[order][None], data.success[None], data.weights[None])
    fits = fit_binary(records, _link(call), maximization_of(call.options).convergence, iterations.append)
    back = np.argsort(order)
    estimates = fits.coefficients[0, np.append(back, -1)] + 0.0
    return estimates, fits.kept[0, back], fits.separates[0, back], fits


def _variance_kind(options: Options, context: Context) -> tuple[bool, Variable | None]:
    """Whether the variance is robust, and its clusters."""
    kind, _, name = options.get("vce", "robust" if "robust" in options else "oim").partition(" ")
    if name := name or options.get("cluster", ""):
        return True, one_variable(name, "cluster", context)
    return kind == "robust", None


def _checked_outcomes(outcome: Variable, sample: Sample, context: Context) -> Outcomes:
    """With no regressors yet."""
    if not sample.size:
        raise StataError("no observations", 2000)
    success = sample.values(outcome) != 0
    if success.all() or not success.any():
        raise StataError(
            f"outcome does not vary; remember:\n{'0':>35} = negative outcome,\n"
            f"{'all other nonmissing values':>35} = positive outcome",
            2000,
            status_hint(outcome, sample.values(outcome), context.data),
        )
    weights = np.ones(sample.size) if sample.weights is None else sample.weights
    return Outcomes(np.empty((0, sample.size)), success, weights)


def _predicted_perfectly(terms: Sequence[Term], data: Outcomes) -> StataError:
    if (separation := complete_separation(data)) is None:
        return StataError("outcome does not vary once perfectly predicted observations are set aside", 2000)
    return StataError(perfect_rule(terms[separation.regressor].plain_name, separation), 2000)
