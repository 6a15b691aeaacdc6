"""`tabstat`."""

from collections.abc import Callable
from math import nan, sqrt

import numpy as np

from rocstata import limits
from rocstata.commands.common.variables import numeric_variables, one_variable
from rocstata.core.arrays import AnyArray
from rocstata.core.grouping import first_rows
from rocstata.core.summaries.descriptives import PERCENTS, Descriptives, describe
from rocstata.data.missing import is_missing
from rocstata.data.sample import Sample, has_analytic_weights, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data.data_listing import value_text
from rocstata.render.numbers import plain
from rocstata.render.summaries import tabstat as render
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options


def _percentile(percent: int) -> Callable[[Descriptives], float]:
    return lambda summary: summary.detail.percentiles[percent] if summary.detail else nan


_STATISTICS: dict[str, Callable[[Descriptives], float]] = {
    "mean": lambda summary: summary.mean,
    "N": lambda summary: summary.count,
    "sum": lambda summary: summary.total,
    "max": lambda summary: summary.most,
    "min": lambda summary: summary.least,
    "range": lambda summary: summary.most - summary.least,
    "sd": lambda summary: summary.deviation,
    "variance": lambda summary: summary.variance,
    "cv": lambda summary: summary.deviation / summary.mean if summary.mean else nan,
    "se(mean)": lambda summary: sqrt(summary.variance / summary.count) if summary.count > 1 else nan,
    "skewness": lambda summary: summary.detail.skewness if summary.detail else nan,
    "kurtosis": lambda summary: summary.detail.kurtosis if summary.detail else nan,
    "iqr": lambda summary: _percentile(75)(summary) - _percentile(25)(summary),
    **{f"p{percent}": _percentile(percent) for percent in PERCENTS},
}


def run(call: Call, context: Context) -> None:
    options, variables = call.options, numeric_variables(call.body, context)
    if not variables:
        raise StataError("varlist required", 100)
    statistics = options.get("statistics", options.get("stats", ("mean",)))
    by = one_variable(options.get("by", ""), "by", context) if "by" in options else None
    required = [
        *(variables if "casewise" in options else []),
        *([by] if by and "missing" not in options else []),
    ]
    sample = select_sample(call, context, required)
    if not sample.size:
        raise StataError("no observations", 2000)
    groups = _groups(by, sample, context) if by else []
    has_total = by is None or "nototal" not in options
    if has_total:
        groups.append(("Total", np.arange(sample.size)))
    tables = [_statistics_of(variables, statistics, sample, rows, call) for _, rows in groups]
    context.r = _saved(groups, tables, has_total) if "save" in options else Stored()
    if context.console.quiet:
        return
    names = [f"{group}:" * bool(by) + variable.name for group, _ in groups for variable in variables]
    context.offer_table(
        call,
        lambda: Matrix.of(np.vstack([each.values.T for each in tables]), names, statistics).captioned(
            "Summary statistics", "Variable"
        ),
    )
    formats = [_number_format(variable, options) for variable in variables]
    table = render.Tabstat(
        [variable.name for variable in variables],
        statistics,
        [name[: options.get("labelwidth", 16)] for name, _ in groups],
        [[list(map(plain, row, formats)) for row in each.values.tolist()] for each in tables],
        (by.name, by.label) if by else None,
        has_total,
        statistics_across=options.get("columns", "statistics" if len(variables) == 1 else "") == "statistics",
        long_stub="longstub" in options,
        separated="noseparator" not in options,
        name_width=options.get("varwidth", 12),
    )
    context.console.show(render.tabstat_table(table, context.style))


def _groups(by: Variable, sample: Sample, context: Context) -> list[tuple[str, AnyArray]]:
    """Each group's name, and its positions in the sample."""
    codes, labels = sample.groups([by]), context.data.labels_of(by)
    values = sample.values(by)[first_rows(codes)].tolist()
    limits.TABLE_ROWS.check(len(values))
    members = np.split(np.argsort(codes, kind="stable"), np.bincount(codes).cumsum()[:-1])
    return [(value_text(by, value, labels), rows) for value, rows in zip(values, members, strict=True)]


def _statistics_of(
    variables: list[Variable], statistics: tuple[str, ...], sample: Sample, rows: AnyArray, call: Call
) -> Matrix:
    analytic = has_analytic_weights(call)
    detail = any(name in ("skewness", "kurtosis", "iqr") or name[1:].isdigit() for name in statistics)
    summaries = []
    for variable in variables:
        values = sample.values(variable)
        present = rows[~is_missing(values[rows])]
        weights = None if sample.weights is None else sample.weights[present]
        summaries.append(describe(values[present], weights, analytic=analytic, detail=detail))
    figures = [list(map(_STATISTICS[name], summaries)) for name in statistics]
    return Matrix.of(figures, statistics, [variable.name for variable in variables])


def _saved(groups: list[tuple[str, AnyArray]], tables: list[Matrix], has_total: bool) -> Stored:
    numbers = range(1, len(groups) - has_total + 1)
    matrices = {f"Stat{number}": tables[number - 1] for number in numbers}
    names = {f"name{number}": groups[number - 1][0] for number in numbers}
    return Stored(macros=names, matrices=matrices | ({"StatTotal": tables[-1]} if has_total else {}))


def _number_format(variable: Variable, options: Options) -> str:
    """The format of a variable's figures. The option `format` with no argument asks for its own."""
    given = options.optional("format", object)
    return given if isinstance(given, str) else variable.format if given else "%9.0g"
