"""The `egen` functions that summarize an expression over the rows of a group."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from rocstata.commands.data.columns import only_variable
from rocstata.commands.data.egen.request import EgenFunction, EgenRequest, EgenResult
from rocstata.core.arrays import Floats
from rocstata.core.grouping import first_rows, group_codes
from rocstata.core.summaries.group_statistics import GroupStatistics, ranks_in_groups, turns_in_groups
from rocstata.core.summaries.quantiles import share_of
from rocstata.data.functions import absent, is_text, type_mismatch
from rocstata.data.missing import MISSING, missing_as_nan
from rocstata.data.storage_types import numeric_storage, type_name
from rocstata.data.variable import as_stored
from rocstata.errors import StataError
from rocstata.render.data.data_messages import described


def _statistics(request: EgenRequest, values: Floats | None = None) -> GroupStatistics:
    return GroupStatistics(
        request.numbers() if values is None else values, request.groups, request.group_count
    )


def _statistic(compute: Callable[[GroupStatistics], Floats]) -> EgenFunction:
    return EgenFunction(lambda request: EgenResult(compute(_statistics(request))[request.groups]), "by")


def _extreme(compute: Callable[[GroupStatistics], Floats]) -> EgenFunction:
    def extreme(request: EgenRequest) -> EgenResult:
        if is_text(values := request.values()):
            raise type_mismatch()
        # With `missing`, a missing value takes part as the large number that it is.
        values = values if "missing" in request.options else missing_as_nan(values)
        return EgenResult(compute(_statistics(request, values))[request.groups])

    return EgenFunction(extreme, "by missing")


def _count(request: EgenRequest) -> EgenResult:
    counts = _statistics(request, np.where(absent(request.values()), np.nan, 1.0)).count()
    return EgenResult(counts[request.groups])


def _total(request: EgenRequest) -> EgenResult:
    statistics = _statistics(request)
    totals = statistics.total()
    if "missing" in request.options:
        totals = np.where(statistics.count() > 0, totals, np.nan)
    return EgenResult(totals[request.groups])


def _percentile(request: EgenRequest) -> EgenResult:
    return EgenResult(_statistics(request).quantile(share_of(request.options.get("p", 50.0)))[request.groups])


def _percentage(request: EgenRequest) -> EgenResult:
    values = request.numbers()
    scale = 1 if "prop" in request.options else 100
    return EgenResult(scale * values / _statistics(request, values).total()[request.groups])


def _standardized(request: EgenRequest) -> EgenResult:
    """The function std().

    Stata first stores the expression in the new variable, so a float result starts from float values.
    """
    values = np.nan_to_num(request.numbers(), nan=MISSING)
    values = missing_as_nan(
        as_stored(values, numeric_storage(request.declared or request.context.default_type))
    )
    statistics, options = _statistics(request, values), request.options
    scores = (values - statistics.mean()[request.groups]) / statistics.deviation()[request.groups]
    label = described("Standardized values", request.argument, request.context.style)
    return EgenResult(scores * options.get("sd", options.get("std", 1.0)) + options.get("mean", 0.0), label)


def _rank(request: EgenRequest) -> EgenResult:
    kinds = [kind for kind in ("field", "track", "unique") if kind in request.options]
    if len(kinds) > 1:
        raise StataError("only one of field, track, or unique allowed")
    values = request.numbers()
    ties: Literal["average", "min", "first"] = "min" if kinds else "average"
    if kinds == ["unique"]:
        ties = "first"
        pairs = group_codes([request.groups, np.nan_to_num(values, nan=MISSING)], len(values))
        if (np.bincount(pairs[~np.isnan(values)]) > 1).any():
            request.require_order()
    ranks = ranks_in_groups(values, request.groups, ties, ascending=kinds != ["field"])
    label = described(" ".join([*kinds, "rank"]), request.argument, request.context.style)
    if request.keys:
        label += f" by {' '.join(key.name for key in request.keys)}"
    return EgenResult(ranks, label)


def _mode(request: EgenRequest) -> EgenResult:
    options, variable = request.options, only_variable(request.argument, request.context.data)
    if sum(option in options for option in ("minmode", "maxmode", "nummode")) > 1:
        raise StataError("only one of minmode, maxmode, or nummode() may be specified")
    values, groups = request.chosen(variable), request.groups
    counted = np.arange(len(values)) if "missing" in options else np.flatnonzero(~absent(values))
    cells = group_codes([groups[counted], values[counted]], len(counted))
    cell_rows, sizes = counted[first_rows(cells)], np.bincount(cells).astype(np.float64)
    commonest = GroupStatistics(sizes, groups[cell_rows], request.group_count).most()
    mode_rows = cell_rows[sizes == commonest[groups[cell_rows]]]  # ascending within each group
    turns = turns_in_groups(groups[mode_rows])
    rivals = np.bincount(groups[mode_rows])[groups[mode_rows]] - 1
    if "maxmode" in options:
        taken = turns == rivals
    elif "minmode" in options or "nummode" in options:
        taken = turns == options.get("nummode", 1) - 1
    elif not (taken := rivals == 0).all():
        request.context.console.note(
            f"note: {request.name} is missing where {variable.name} has several modes; "
            "minmode, maxmode or nummode() chooses one"
        )
    modes = np.full(request.group_count, "" if variable.is_string else np.nan, dtype=values.dtype)
    modes[groups[mode_rows[taken]]] = values[mode_rows[taken]]
    return EgenResult(modes[groups], storage=type_name(variable))


FUNCTIONS = {
    "count": EgenFunction(_count, "by"),
    "iqr": _statistic(GroupStatistics.interquartile_range),
    "kurt": _statistic(GroupStatistics.kurtosis),
    "mad": _statistic(GroupStatistics.median_absolute_deviation),
    "max": _extreme(GroupStatistics.most),
    "mdev": _statistic(GroupStatistics.mean_absolute_deviation),
    "mean": _statistic(GroupStatistics.mean),
    "median": _statistic(GroupStatistics.median),
    "min": _extreme(GroupStatistics.least),
    "mode": EgenFunction(_mode, "by minmode maxmode nummode missing"),
    "pc": EgenFunction(_percentage, "by prop"),
    "pctile": EgenFunction(_percentile, "by p"),
    "rank": EgenFunction(_rank, "by field track unique"),
    "sd": _statistic(GroupStatistics.deviation),
    "skew": _statistic(GroupStatistics.skewness),
    "std": EgenFunction(_standardized, "by mean sd std"),
    "total": EgenFunction(_total, "by missing"),
}
