"""dca: decision curves, as the add-on by Andrew Vickers and Daniel Sjoberg computes, saves and draws them."""

import math
from typing import TypeVar

import numpy as np

from rocstata import limits
from rocstata.commands.common.true_status import require_both_classes
from rocstata.commands.common.variables import status_and_markers
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.validation.risks import events_of, risks_of
from rocstata.commands.validation.working_copy import working_copy
from rocstata.core.arrays import Floats
from rocstata.core.categories import tabulate
from rocstata.core.validation.net_benefit import interventions_avoided, net_benefit, positive_rates
from rocstata.data.dataset import Dataset
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import LONGEST_LABEL, Variable, as_stored
from rocstata.data.writers.dta import dta_bytes
from rocstata.errors import StataError
from rocstata.files import check_writable, file_exists, named_path, write_file
from rocstata.render.data.data_messages import file_was_absent
from rocstata.results.stored import Matrix, Stored
from rocstata.results.validation_addons import DecisionCurves
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import Target
from rocstata.syntax.calls import Call
from rocstata.syntax.varlists import is_legal_name

T = TypeVar("T")
_STRATEGIES = {"all": "Treat All", "none": "Treat None"}
_DECIMALS_OF_THRESHOLDS = 12  # so that three steps of .05 give the .15 that a risk can equal
_ROUNDING_IN_STEPS = 1e-7


def run(call: Call, context: Context) -> None:
    status, models = status_and_markers(call.body, context)
    _check_names([each.name for each in models])
    thresholds, target = _thresholds(call), call.options.optional("saving", Target)
    if target:
        check_writable(named_path(target.name, ".dta"), replace=target.replace)
    sample = select_sample(call, context, [status, *models])
    usable = np.where(thresholds < 1, thresholds, np.nan)
    benefits = _net_benefits(call, status, models, sample, usable, context)
    patients = call.options.get("interventionper", 1.0)
    avoided = {
        name: patients * interventions_avoided(each, benefits["all"], usable)
        for name, each in benefits.items()
    }

    titles = _STRATEGIES | {each.name: each.title for each in models}
    if target:
        _save(thresholds, benefits, avoided, titles, target, context)
    table = Matrix.of(
        np.array(list(benefits.values())).T, [f"{each:g}" for each in thresholds], list(benefits)
    )
    table = table.captioned(
        f"Net benefit for {status.name}", "Threshold", headings=titles, has_own_columns=True
    )
    context.store_returned(call, Stored(macros={"N": str(sample.size)}), table)

    drawn, heading, floor = benefits, "Net Benefit", call.options.get("ymin", -0.05)
    if "intervention" in call.options:
        drawn, floor = avoided, 0
        heading = "Net reduction in interventions" + f" per {patients:g} patients" * (patients != 1)
    curves = DecisionCurves(
        thresholds, [(titles[name], each) for name, each in drawn.items()], heading, floor
    )
    offer_graph(call, context, lambda: curves)


def _net_benefits(
    call: Call, status: Variable, models: list[Variable], sample: Sample, thresholds: Floats, context: Context
) -> dict[str, Floats]:
    """The net benefit at each threshold of treating all, of treating none, and of each model by its name."""
    are_risks = _for_each_model(call, "probability", True, len(models))
    harms = _for_each_model(call, "harm", 0.0, len(models))
    had_event = events_of(status, sample, context, "Outcome must be coded as 0 and 1")
    require_both_classes(status, had_event, 2000)
    prevalence = call.options.get("prevalence", float(had_event.mean()))
    benefits = {"all": net_benefit(1, 1, prevalence, thresholds), "none": np.zeros(len(thresholds))}
    for model, is_risk, harm in zip(models, are_risks, harms, strict=True):
        refusal = f"{model.name} must be between 0 and 1, or listed as no in probability()"
        risks = risks_of(model, sample, refusal) if is_risk else _fitted_risks(status, model, sample, context)
        rates = positive_rates(tabulate(had_event, risks), thresholds)
        benefits[model.name] = net_benefit(*rates, prevalence, thresholds) - harm
    return benefits


def _check_names(names: list[str]) -> None:
    columns = ["threshold", *(name + ending for name in (*_STRATEGIES, *names) for ending in ("", "_i"))]
    for name in names:
        if columns.count(name) > 1:
            raise StataError(
                f"{name} would name two columns of the curves", hint="name each model once, or rename it"
            )


def _for_each_model(call: Call, option: str, usual: T, count: int) -> tuple[T, ...]:
    values = call.options.get(option, (usual,) * count)
    if len(values) != count:
        raise StataError(f"{option}() needs one value for each of the {count} models")
    return values


def _thresholds(call: Call) -> Floats:
    """From xstart() in steps of xby(), through the first that reaches xstop()."""
    start, stop, step = (
        call.options.get(*each) for each in (("xstart", 0.01), ("xstop", 0.99), ("xby", 0.01))
    )
    if start > stop:
        raise StataError("xstart() may not exceed xstop()")
    limits.DRAWN_POINTS.check((stop - start) / step, "choose a larger xby()")
    steps = math.ceil((stop - start) / step - _ROUNDING_IN_STEPS)
    thresholds: Floats = (start + step * np.arange(steps + 1.0)).round(_DECIMALS_OF_THRESHOLDS)
    return thresholds


def _fitted_risks(status: Variable, marker: Variable, sample: Sample, context: Context) -> Floats:
    """The risks from the marker's own logistic model."""
    with working_copy(context) as copy:
        copy.run(f"logit {status.name} {marker.name} if {copy.add(np.ones(sample.size), sample)} == 1, asis")
        risks = copy.predicted()[sample.mask]
    context.console.show(
        [
            f"{marker.name} converted to a probability with logistic regression. "
            "Due to linearity assumption, miscalibration may occur."
        ]
    )
    context.console.note(
        f"note: the risks of {marker.name} were fitted to these same rows, which flatters a score made elsewhere"
    )
    return risks


def _save(
    thresholds: Floats,
    benefits: dict[str, Floats],
    avoided: dict[str, Floats],
    titles: dict[str, str],
    target: Target,
    context: Context,
) -> None:
    """Write the curves as floats, with the columns in the add-on's order."""
    models = [name for name in benefits if name not in _STRATEGIES]
    columns = {
        "threshold": thresholds,
        **{name: benefits[name] for name in (*_STRATEGIES, *sorted(models))},
        **{f"{name}_i": avoided[name] for name in (*models, *_STRATEGIES)},
    }
    if long_name := next((name for name in columns if not is_legal_name(name)), None):
        raise StataError(f"{long_name} invalid name", hint="give that model a shorter name")
    labels = {"threshold": "Threshold Probability"}
    labels |= {name: f"Net Benefit: {title}" for name, title in titles.items()}
    labels |= {f"{name}_i": f"Intervention: {title}" for name, title in titles.items()}
    data = Dataset(
        Variable(name, as_stored(each, "float"), label=labels[name][:LONGEST_LABEL])
        for name, each in columns.items()
    )
    path = named_path(target.name, ".dta")
    remarks = [file_was_absent(f"{path}", context.style)] if target.replace and not file_exists(path) else []
    write_file(path, dta_bytes(data), replace=target.replace)
    context.console.show([*remarks, f"file {path} saved"])
