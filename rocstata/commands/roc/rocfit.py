"""rocfit: the binormal curve of a classifier's ratings, by maximum likelihood."""

from dataclasses import replace

import numpy as np

from rocstata.commands.common.maximize_options import (
    log_options_of,
    maximization_of,
    not_converged,
    starting_values,
    techniques_of,
)
from rocstata.commands.common.true_status import cases_of, require_both_classes
from rocstata.commands.common.variables import hint_if_reversed, status_and_markers
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.cautions import note_misfit
from rocstata.commands.roc.grouping_advice import equal_width_advice
from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories, equal_width_groups, tabulate
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.roc.rating_fit import (
    MOST_CATEGORIES,
    MOST_RATINGS,
    RatingFit,
    fit_ratings,
    goodness_of_fit,
    has_maximum,
)
from rocstata.core.roc.rating_start import usual_start
from rocstata.core.roc.trapezoid import empirical_curve
from rocstata.data.sample import select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.models.iterations import iteration_log
from rocstata.render.roc import rocfit as render
from rocstata.render.text import abbreviated
from rocstata.results.curves import Points
from rocstata.results.rocfit import RocfitResult, parameter_names
from rocstata.results.roctab import points_of
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

_UNABLE = "unable to fit model; use roctab command"


def run(call: Call, context: Context) -> None:
    if call.body or call.condition or call.rows or call.weight:
        _estimate(call, context)
    else:
        _replay(call, context)


def _estimate(call: Call, context: Context) -> None:
    options = call.options
    status, (marker,) = status_and_markers(call.body, context, most=1)
    sample = select_sample(call, context, [status, marker])
    is_case = cases_of(status, sample, context.data)
    require_both_classes(status, is_case, 198)
    groups = _groups(sample.values(marker), options, context)
    ungrouped = tabulate(is_case, sample.values(marker), sample.weights)
    table = ungrouped if groups is None else tabulate(is_case, groups, sample.weights)
    if "continuous" not in options:
        require_few_ratings(table, marker.name)

    def advice() -> str:
        return (
            ""
            if groups is None
            else equal_width_advice(call, status.name, marker.name, ungrouped, table, context)
        )

    if not has_maximum(table) and has_maximum(ungrouped):
        raise StataError(_UNABLE, 498, advice())
    fit = fit_table(table, marker.name, options, context)
    points = points_of(empirical_curve(ungrouped, exact=context.settings.textbook))
    result = result_of(fit, status.name, marker.name, points, options, context)
    if groups is not None and "generate" in options:
        context.data.add(Variable(options.get("generate", ""), sample.as_column(groups, "long"), "long"))

    log = iteration_log(
        fit.maximum.iterations, result.coefficients.names, log_options_of(options), context.style
    )
    context.console.show([*render.fitting_log(log), *render.report(result, context.style)])
    if groups is not None and len(table) < options.get("continuous", 0):
        context.console.show(render.fewer_groups_note(options.get("continuous", 0), len(table)))
    if not context.settings.textbook and not fit.model.occupied.all():
        context.note_shortcut("the goodness-of-fit statistic skips the empty cells")
    if result.converged:
        note_misfit(marker.name, result.area, ungrouped, advice(), context)
    hint_if_reversed(marker, result.area, context)
    context.store_estimates(
        call, result, estimates_of(result, call), _returned(result), result.table, sample.mask
    )
    offer_graph(call, context, lambda: result)
    if not result.converged:
        raise not_converged()


def _replay(call: Call, context: Context) -> None:
    fit = context.last_fit(RocfitResult)
    if others := [name for name in call.options if name != "level"]:
        raise StataError(f"option {others[0]} not allowed", hint="a replay takes only level()")
    result = replace(fit, level=context.level(call))
    context.console.show(render.report(result, context.style))
    context.store_estimates(call, fit, context.e, _returned(result), result.table)
    offer_graph(call, context, lambda: result)


def _groups(values: Floats, options: Options, context: Context) -> Floats | None:
    """Each row's group under continuous(#), or None if the values are taken as they are."""
    if "continuous" not in options or "continuous(.)" in options:
        return None
    count = options.get("continuous", 0)
    if count > context.data.row_count:
        raise StataError(
            "continuous() must be less than or equal to the number of observations\ninvalid syntax"
        )
    if count < 3:
        raise StataError("continuous() must be greater than or equal to 3\ninvalid syntax")
    if "generate" in options:
        context.data.check_free(options.get("generate", ""))
    return equal_width_groups(values, count)


def require_few_ratings(table: Categories, name: str, hint: str | None = None) -> None:
    if len(table) > MOST_RATINGS:
        raise StataError(
            f"variable {abbreviated(name, 12)} has over 20 unique values; use continuous(#) to group \n"
            "into # categories or continuous(.) if variable is already categorical",
            hint=hint,
        )


def fit_table(table: Categories, name: str, options: Options, context: Context) -> RatingFit:
    """The fit under the maximize options among `options`. `name` is what errors call the classifier."""
    if len(table) > MOST_CATEGORIES:
        raise StataError(f"{name} takes on more than {MOST_CATEGORIES} unique values\n{_UNABLE}", 134)
    if len(table) < 3:
        raise StataError(
            _UNABLE, 498, f"a binormal curve needs at least 3 categories, and {name} has {len(table)}"
        )
    if not has_maximum(table):
        hint = (
            f"cases and controls overlap too little in {name}, so the likelihood has no maximum: some case must "
            "lie strictly between the lowest and highest control, and some control between two cases"
        )
        raise StataError(_UNABLE, 498, hint)
    start = starting_values(options, parameter_names(len(table)), usual_start(table), context)
    return fit_ratings(table, start, maximization_of(options, context))


def result_of(
    fit: RatingFit, status: str, marker: str, points: Points, options: Options, context: Context
) -> RocfitResult:
    maximum = fit.maximum
    vce = options.get("vce", "opg" if _technique(options) == "bhhh" else "oim")
    covariance = (
        sweep_inverse(fit.model.outer_product(maximum.theta))[0] if vce == "opg" else maximum.covariance
    )
    return RocfitResult(
        status,
        marker,
        float(np.sum(fit.model.counts)),
        points,
        maximum.theta,
        covariance,
        goodness_of_fit(fit, context.settings.textbook),
        options.get("level", context.settings.level),
        tuple(iteration.log_likelihood for iteration in maximum.iterations),
        maximum.gradient,
        maximum.converged,
        vce,
    )


def estimates_of(result: RocfitResult, call: Call) -> Stored:
    return result.stored(call.text, call.weight.text if call.weight else "", _technique(call.options))


def _technique(options: Options) -> str:
    return " ".join(name for name, _ in techniques_of(options))


def _returned(result: RocfitResult) -> Stored:
    return Stored(matrices={"table": result.coefficients.table})
