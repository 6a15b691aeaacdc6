"""`somersd`, Roger Newson's add-on: Somers' D or Harrell's c, with intervals by the jackknife."""

import numpy as np

from rocstata.commands.common.variables import numeric_variables, one_variable
from rocstata.core.arrays import Mask
from rocstata.core.grouping import group_count
from rocstata.core.survival.concordance import Ranking, somers_d, somers_d_of_counts
from rocstata.data.sample import select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.survival.somersd import somersd_lines
from rocstata.results.somersd import SomersFit
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, weight_notes


def run(call: Call, context: Context) -> None:
    if not call.body:
        if call.condition or call.rows or call.weight or set(call.options) - {"level"}:
            raise StataError(
                "varlist required", 100, "only level() can change when the results are shown again"
            )
        _report(call, context.last_fit(SomersFit), context)
        return
    variables = numeric_variables(call.body, context, status_first=True)
    indicators = _censoring_indicators(call, len(variables), context)
    cluster = (
        one_variable(call.options.get("cluster", ""), "cluster", context)
        if "cluster" in call.options
        else None
    )
    sample = select_sample(call, context, [each for each in (*variables, *indicators, cluster) if each])
    if not sample.size:
        raise StataError("no observations", 2000)
    x, *ys = (
        Ranking.of(sample.values(variable), sample.values(indicator) if indicator else None)
        for variable, indicator in zip(variables, indicators, strict=True)
    )
    weights = np.ones(sample.size) if sample.weights is None else sample.weights
    are_counts = call.weight is not None and call.weight.kind == "fweight"
    counts = weights if are_counts else np.ones(sample.size)
    clusters = sample.groups([cluster]) if cluster else None
    if are_counts and not cluster:
        found = somers_d_of_counts(x, ys or [x], counts)
    else:
        found = somers_d(x, ys or [x], weights, clusters)
    fit = SomersFit(
        call.text,
        reference=variables[0].name,
        reference_total=float(counts @ sample.values(variables[0])),
        names=tuple(each.name for each in variables[1:] or variables),
        found=found,
        transformation=call.options.get("transf", "iden"),
        size=float(counts.sum()),
        units=float(counts.sum()) if clusters is None else group_count(clusters),
        cluster=cluster.name if cluster else "",
        uses_t="tdist" in call.options,
        weight=call.weight,
    )
    if np.isnan(found.estimates).any():
        context.console.note(
            f"note: {fit.reference} puts no pair{' from different clusters' * bool(cluster)} in order, so D does not "
            "exist; Stata's somersd shows it as 0"
        )
    context.console.show(weight_notes(call.weight))
    _report(call, fit, context, sample.mask)


def _censoring_indicators(call: Call, count: int, context: Context) -> list[Variable | None]:
    """The variable that says which values are censored, or None, for each variable of the varlist."""
    indicators: list[Variable | None] = []
    for word in call.options.get("cenind", "").split():
        indicators += [None] if word == "0" else numeric_variables(word, context)
    if len(indicators) > count:
        raise StataError(
            "too many variables specified in cenind()", 103, "give a variable or 0 for each of the varlist"
        )
    return indicators + [None] * (count - len(indicators))


def _report(call: Call, fit: SomersFit, context: Context, sample: Mask | None = None) -> None:
    shown = fit.coefficients(context.level(call))
    if not context.console.quiet:
        context.console.show(somersd_lines(fit, shown, context.style))
    r = Stored({"level": shown.level}, matrices={"table": shown.table})
    measure = {"iden": "Somers' D", "z": "Fisher's z of Somers' D", "c": "Harrell's c"}[fit.transformation]
    notes = ["As in Stata, P tests that c is 0, not that it is 0.5."] * (fit.transformation == "c")
    table = shown.summary.captioned(f"{measure} with respect to {fit.reference}", "Variable", notes=notes)
    context.store_estimates(call, fit, context.e if sample is None else fit.stored(shown), r, table, sample)
