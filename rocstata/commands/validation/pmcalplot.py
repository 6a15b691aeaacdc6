"""pmcalplot: Joie Ensor's calibration plot, for a yes-or-no outcome."""

import math
from contextlib import suppress

import numpy as np

from rocstata.commands.common.true_status import require_both_classes
from rocstata.commands.common.variables import status_and_markers
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.validation.grammar.addons import USUAL_GROUPS
from rocstata.commands.validation.risks import (
    events_of,
    note_certain_risks,
    note_if_own_rows,
    quantile_groups,
    risks_of,
)
from rocstata.commands.validation.working_copy import working_copy
from rocstata.core.arrays import Floats, Integers, Mask, through_float32
from rocstata.core.categories import tabulate
from rocstata.core.roc.trapezoid import empirical_curve
from rocstata.core.validation.binary import prediction_of_risks
from rocstata.core.validation.lowess import running_line
from rocstata.core.validation.recalibration import calibration_in_the_large, calibration_slope
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.results.stored import Matrix, Stored
from rocstata.results.validation_addons import CalibrationPlot, RiskGroups
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.unknown import Unknown

_OPENING = "Binary option selected: Calibration plot for logistic prediction model displaying..."
_LABELS = {"oe_ratio": "O:E", "citl": "CITL", "cslope": "Slope", "cstat": "AUC"}
_KEPT = ("obs_pmcalplot", "exp_pmcalplot", "groups_pmcalplot", "lowvar")
_Z = 1.96  # the add-on's own rounding
_ZOOM_STEP = 0.05


def run(call: Call, context: Context) -> None:
    options = call.options
    forecast, (status,) = status_and_markers(call.body, context, most=1)
    sample = select_sample(call, context, [forecast, status])
    had_event = events_of(status, sample, context, "the second variable must be the outcome, coded 0 or 1")
    risks = risks_of(forecast, sample)
    extent = _range(call)
    for name in _KEPT if "keep" in options else ():
        context.data.check_free(name)
    log_odds = through_float32(prediction_of_risks(risks).index)
    usable = np.isfinite(log_odds)
    require_both_classes(status, had_event[usable], 2000)

    found = _statistics(had_event, risks, log_odds)
    context.console.show([_OPENING])
    note_certain_risks(forecast.name, risks, had_event, "CITL, the slope and the AUC", context)
    note_if_own_rows(forecast.name, found["cslope"], found["citl"], context)
    _leave_traces(status, log_odds[usable], sample.only(usable), context)

    if cutpoints := options.numbers("cutpoints"):
        codes = np.searchsorted(np.sort(cutpoints), risks)
    else:
        codes = quantile_groups(risks, options.get("bin", USUAL_GROUPS))
    groups = risk_groups(had_event, risks, codes)
    line = np.array(running_line(risks, had_event.astype(np.float64), options.get("span", 1.0)))
    if "keep" in options:
        _keep(groups, codes, line[1, np.searchsorted(line[0], risks)], sample, context)
    plot = CalibrationPlot(
        groups,
        limits=group_limits(groups) if "ci" in options else None,
        smooth=None if "nosmoother" in options or "nolowess" in options else line[:2],
        band=None if "nosmootherci" in options else line[1] + _Z * line[2] * np.array([[-1], [1]]),
        spikes=None if "nospike" in options else (risks, had_event),
        statistics=[] if "nostatistics" in options else statistic_lines(_LABELS, found),
        extent=extent,
    )
    rounded = {name: round(value, 3) + 0.0 for name, value in found.items()}
    table = Matrix.of([found[name] for name in _LABELS], [forecast.name], list(_LABELS))
    title = f"Calibration of predicted risks of {status.name}"
    context.store_returned(call, Stored(rounded), table.captioned(title, "Variable", headings=_LABELS))
    offer_graph(call, context, lambda: _zoomed(plot) if "zoom" in options else plot)


def risk_groups(had_event: Mask, risks: Floats, codes: Integers) -> RiskGroups:
    """The groups of the rows that have the same code, in the order of the codes."""
    places = np.unique(codes, return_inverse=True)[1]
    sizes = np.bincount(places).astype(np.float64)
    return RiskGroups(sizes, np.bincount(places, risks) / sizes, np.bincount(places, had_event) / sizes)


def group_limits(groups: RiskGroups) -> Floats:
    """The normal limits (2, groups) of each group's event rate."""
    margins = _Z * np.sqrt(groups.observed * (1 - groups.observed) / groups.sizes)
    return np.clip([groups.observed - margins, groups.observed + margins], 0, 1)


def statistic_lines(labels: dict[str, str], values: dict[str, float]) -> list[str]:
    """The text for the corner of a plot. Both arguments go by the statistics' names in r()."""
    return [f"{label} = {plain(round(values[name], 3) + 0.0, '%9.3f')}" for name, label in labels.items()]


def _leave_traces(status: Variable, log_odds: Floats, sample: Sample, context: Context) -> None:
    """Leave the generator and e() as the add-on does, since later lines may depend on them.

    The add-on draws a uniform for each row to jitter its spikes, and leaves its fit with an offset in e().
    """
    with suppress(Unknown):  # a generator whose state is unknown stays so, and no figure here depends on it
        context.generators.stream.skip(context.data.row_count)
    with working_copy(context) as copy:
        copy.run(f"logit {status.name}, offset({copy.add(log_odds, sample)})")


def _zoomed(plot: CalibrationPlot) -> CalibrationPlot:
    highest = max(
        plot.groups.expected.max(), (plot.groups.observed if plot.limits is None else plot.limits).max()
    )
    return plot._replace(extent=(0, min(_ZOOM_STEP * (math.floor(highest / _ZOOM_STEP) + 1), 1)))


def _statistics(had_event: Mask, risks: Floats, log_odds: Floats) -> dict[str, float]:
    """The plot's statistics, by their names in r(). Rows whose log odds are infinite enter only the two ratios."""
    usable = np.isfinite(log_odds)
    table = tabulate(had_event[usable], log_odds[usable])
    intercept, slope = calibration_in_the_large(table), calibration_slope(table)
    ratio = float(had_event.mean() / risks.mean())
    return {
        "oe_ratio": ratio,
        "eo_ratio": 1 / ratio,
        "citl": intercept.estimate if intercept else math.nan,
        "cslope": slope.estimate if slope else math.nan,
        "cstat": empirical_curve(table).area,
    }


def _range(call: Call) -> tuple[float, float]:
    ends = call.options.numbers("range") if "range" in call.options else (0.0, 1.0)
    if len(ends) != 2 or not 0 <= ends[0] < ends[1] <= 1:
        raise StataError("range() needs two ascending numbers from 0 to 1")
    return ends[0], ends[1]


def _keep(groups: RiskGroups, codes: Integers, smooth: Floats, sample: Sample, context: Context) -> None:
    places = np.unique(codes, return_inverse=True)[1]
    columns = groups.observed[places], groups.expected[places], codes.astype(np.float64) + 1, smooth
    for name, values in zip(_KEPT, columns, strict=True):
        context.data.add(Variable(name, sample.as_column(values, "float")))
