"""`collapse` and `contract`: a row for each group."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rocstata.commands.data.columns import check_size, only_name, required_variables
from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import first_rows, group_codes, group_count
from rocstata.core.summaries.group_statistics import GroupStatistics
from rocstata.core.summaries.quantiles import share_of
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.functions import absent
from rocstata.data.missing import missing_as_nan, undefined_as_missing
from rocstata.data.sample import Sample, has_analytic_weights, select_sample
from rocstata.data.storage_types import exact_storage
from rocstata.data.subscripts import values_at
from rocstata.data.variable import Storage, Variable, as_stored
from rocstata.errors import StataError, Unsupported
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.scanning import abbreviates
from rocstata.syntax.varlists import check_new_name

_STATISTICS: dict[str, Callable[[GroupStatistics], Floats]] = {
    "mean": GroupStatistics.mean,
    "sd": GroupStatistics.deviation,
    "semean": GroupStatistics.standard_error,
    "sebinomial": GroupStatistics.binomial_error,
    "sepoisson": GroupStatistics.poisson_error,
    "sum": GroupStatistics.total,
    "rawsum": GroupStatistics.unweighted_total,
    "count": GroupStatistics.count,
    "percent": GroupStatistics.percent,
    "max": GroupStatistics.most,
    "min": GroupStatistics.least,
    "iqr": GroupStatistics.interquartile_range,
}
_PICKS = ("first", "last", "firstnm", "lastnm")
_SHORT_FORMS = ("SEMean", "SEBinomial", "SEPoisson", "MEDian")
_FIXED_STORAGE: dict[str, Storage] = {
    "sum": "double",
    "rawsum": "double",
    "percent": "double",
    "count": "long",
}
_REFUSED_WITH = {
    "pweight": ("sd", "semean", "sebinomial", "sepoisson"),
    "iweight": ("semean", "sebinomial", "sepoisson"),
    "aweight": ("sebinomial", "sepoisson"),
}
_ITEM = re.compile(r"\s*(?:\(([^()]*)\)|([^\s()=]+)\s*=\s*([^\s()=]+)|([^\s()=-]+(?:\s*-\s*[^\s()=]+)?))")


class _Item(NamedTuple):
    """One item of `collapse`: `(statistic) target = source`. A percentile is named as in its label: `p 25`."""

    statistic: str
    target: str
    source: str


def run_collapse(call: Call, context: Context) -> None:
    data = context.data
    keys = [data[name] for name in dict.fromkeys(data.names_in(call.options.get("by", "")))]
    items = _items(call, data, keys)
    sample = select_sample(call, context, [data[item.source] for item in items if "cw" in call.options])
    if not sample.size:
        raise StataError("no observations", 2000)
    groups = sample.groups(keys)
    result = _row_for_each_group(data, keys, np.flatnonzero(sample.mask)[first_rows(groups)])
    for item in items:
        doubt = data.unknown_variables.get(item.source)
        if cause := doubt or (data.unknown.get(Aspect.ORDER) if item.statistic in _PICKS else None):
            result.mark_made(item.target, cause)
        else:
            result.put(_collapsed(item, data[item.source], sample, groups, call, context))
    context.data, context.data_file = result, None


def _items(call: Call, data: Dataset, keys: Sequence[Variable]) -> list[_Item]:
    items: list[_Item] = []
    statistic, position = "mean", 0
    while position < len(call.body):
        if (found := _ITEM.match(call.body, position)) is None:
            raise invalid_syntax(call)
        position = found.end()
        if found[1] is not None:
            statistic = _statistic(found[1].strip(), call)
        elif found[2]:
            check_new_name(found[2])
            items.append(_Item(statistic, found[2], _only_series(found[3], data)))
        else:
            items += [_Item(statistic, name, name) for name in _plain_names(found[4], data)]
    if not items:
        raise StataError("varlist required", 100)
    key_names, targets = {key.name for key in keys}, set()
    for item in items:
        if item.target in key_names:
            raise StataError(f"{item.target} may not be both target and by()")
        if item.target in targets:
            raise StataError(
                "name conflict", hint=f"two results are called {item.target}: write newvar={item.source}"
            )
        targets.add(item.target)
    return items


def _only_series(text: str, data: Dataset) -> str:
    """The source of `name = source`, which may have a time-series operator."""
    names = data.series_in(text)
    return names[0] if len(names) == 1 else only_name(text, data)


def _plain_names(text: str, data: Dataset) -> list[str]:
    names = data.series_in(text)
    if any(name not in data for name in names):
        raise Unsupported("time-series operators not allowed", 101, f"name the result, as in lagged={text}")
    return names


def _statistic(typed: str, call: Call) -> str:
    name = next((form.lower() for form in _SHORT_FORMS if abbreviates(typed, form)), typed)
    if percentile := re.fullmatch(r"p ?([1-9][0-9]?)", "p50" if name == "median" else name):
        return f"p {percentile[1]}"
    if name not in _STATISTICS and name not in _PICKS:
        raise StataError(
            f"({typed}) is not a valid statistic",
            hint=f"use {', '.join([*_STATISTICS, *_PICKS])}, median or p#",
        )
    if call.weight and name in _REFUSED_WITH.get(call.weight.kind, ()):
        raise StataError(f"{name} not allowed with {call.weight.kind}s", 135)
    return name


def _collapsed(
    item: _Item, source: Variable, sample: Sample, groups: Integers, call: Call, context: Context
) -> Variable:
    """The variable for one statistic. It keeps its source's display format, but not its value label."""
    result = replace(
        source,
        name=item.target,
        label=f"({item.statistic}) {source.name}",
        value_label="",
        display_format=source.format,
        characteristics={},
        reading_note="",
    )
    if item.statistic in _PICKS:
        return replace(
            result, values=values_at(source.values, _picked_rows(item.statistic, source, sample, groups))
        )
    if source.is_string:
        raise StataError(
            "type mismatch", 109, f"{source.name} is a string variable, which has no {item.statistic}"
        )
    values = missing_as_nan(sample.values(source))
    analytic = has_analytic_weights(call)
    statistics = GroupStatistics(values, groups, group_count(groups), sample.weights, analytic=analytic)
    if item.statistic in _STATISTICS:
        values = undefined_as_missing(_STATISTICS[item.statistic](statistics))
    else:
        values = undefined_as_missing(statistics.quantile(share_of(int(item.statistic[2:]))))
    storage = _FIXED_STORAGE.get(
        item.statistic, "double" if source.storage in ("long", "double") else context.default_type
    )
    if item.statistic in ("min", "max"):
        storage = source.storage
    elif storage == "long" and exact_storage(values) == "double":
        storage = "double"  # a sum of weights
    return replace(result, values=as_stored(values, storage), storage=storage)


def _picked_rows(statistic: str, source: Variable, sample: Sample, groups: Integers) -> Integers:
    """For each group, the row of its first or last value; -1 if it has none."""
    places = np.arange(sample.size)
    if statistic.endswith("nm"):
        places = places[~absent(sample.values(source))]
    if statistic.startswith("last"):
        places = places[::-1]
    found, firsts = np.unique(groups[places], return_index=True)
    rows = np.full(group_count(groups), -1)
    rows[found] = np.flatnonzero(sample.mask)[places[firsts]]
    return rows


def run_contract(call: Call, context: Context) -> None:
    data, options = context.data, call.options
    keys = required_variables(call.body, data)
    sample = select_sample(call, context, keys if "nomiss" in options else ())
    if not sample.size:
        raise StataError("no observations", 2000)
    rows = np.flatnonzero(sample.mask)
    if "zero" in options:
        result, groups = _row_for_each_combination(data, keys, rows)
    else:
        groups = sample.groups(keys)
        result = _row_for_each_group(data, keys, rows[first_rows(groups)])
    counts = np.bincount(groups, sample.weights, result.row_count).astype(np.float64)
    running = np.cumsum(counts)
    for name, values, label in (
        (options.get("freq", "_freq"), counts, "Frequency"),
        (options.get("cfreq", ""), running, "Cumulative frequency"),
    ):
        if name:
            result.add(Variable(name, values, exact_storage(values), label, display_format="%12.0g"))
    storage: Storage = "float" if "float" in options else "double"
    for option, values, label in (
        ("percent", counts, "Percent"),
        ("cpercent", running, "Cumulative percent"),
    ):
        if name := options.get(option, ""):
            percents = as_stored(100 * values / running[-1], storage)
            result.add(
                Variable(name, percents, storage, label, display_format=options.get("format", "%8.2f"))
            )
    context.data = result


def _row_for_each_combination(
    data: Dataset, keys: Sequence[Variable], rows: Integers
) -> tuple[Dataset, Integers]:
    """Every combination of the keys' values, be it in the data or not, and the combination of each row."""
    codes = [group_codes([key.values[rows]], len(rows)) for key in keys]
    shape = [group_count(each) for each in codes]
    check_size(size := math.prod(shape), len(keys) + 1)
    result = _row_for_each_group(data, keys, np.zeros(size, dtype=np.intp))
    groups, repeats = np.zeros(len(rows), dtype=np.intp), size
    for key, key_codes, levels in zip(keys, codes, shape, strict=True):
        groups, repeats = groups * levels + key_codes, repeats // levels
        examples = rows[first_rows(key_codes)]
        result.put(replace(key, values=key.values[examples[np.arange(size) // repeats % levels]]))
    result.sorted_by = tuple(key.name for key in keys)
    return result, groups


def _row_for_each_group(data: Dataset, keys: Sequence[Variable], rows: Integers) -> Dataset:
    """The data with only the keys, and only these rows, in which the keys must ascend."""
    names = tuple(key.name for key in keys)
    result = data.copy()
    result.keep(names)
    result.estimation_sample = result.source_rows = None
    result.unknown.pop(Aspect.ORDER, None)
    result = result.with_rows(rows) if keys else result.lengthened(1)
    result.sorted_by = names
    return result
