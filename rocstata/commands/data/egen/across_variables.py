"""The `egen` functions that work on several variables within each row."""

from collections.abc import Callable

import numpy as np

from rocstata.commands.data.egen.request import EgenFunction, EgenRequest, EgenResult
from rocstata.core.arrays import AnyArray, Floats, Mask
from rocstata.core.summaries.group_statistics import GroupStatistics
from rocstata.core.summaries.quantiles import share_of
from rocstata.data.functions import absent, type_mismatch
from rocstata.data.missing import missing_as_nan
from rocstata.errors import StataError
from rocstata.render.numbers import plain


def _statistics(request: EgenRequest) -> GroupStatistics:
    """Statistics across the variables: each row is a group, whose values are those of the variables."""
    table = missing_as_nan(request.table())
    return GroupStatistics(table.ravel(), np.repeat(np.arange(len(table)), table.shape[1]), len(table))


def _statistic(compute: Callable[[GroupStatistics], Floats]) -> EgenFunction:
    return EgenFunction(lambda request: EgenResult(compute(_statistics(request))))


def _extreme(pick: np.ufunc) -> EgenFunction:
    return EgenFunction(lambda request: EgenResult(pick.reduce(missing_as_nan(request.table()), axis=1)))


def _total(request: EgenRequest) -> EgenResult:
    statistics = _statistics(request)
    return EgenResult(
        np.where(statistics.count() >= ("missing" in request.options), statistics.total(), np.nan)
    )


def _percentile(request: EgenRequest) -> EgenResult:
    return EgenResult(_statistics(request).quantile(share_of(request.options.get("p", 50.0))))


def _absences(request: EgenRequest) -> Mask:
    return np.column_stack([absent(request.chosen(variable)) for variable in request.variables()])


def _missing_count(request: EgenRequest) -> EgenResult:
    return EgenResult(_absences(request).sum(axis=1, dtype=np.float64))


def _present_count(request: EgenRequest) -> EgenResult:
    if "strok" not in request.options and any(variable.is_string for variable in request.variables()):
        raise StataError("string variables not allowed in varlist", 109, "add the option strok")
    return EgenResult((~_absences(request)).sum(axis=1, dtype=np.float64))


def _columns_of_one_kind(request: EgenRequest) -> list[AnyArray]:
    variables = request.variables()
    if len({variable.is_string for variable in variables}) > 1:
        raise type_mismatch()
    return [request.chosen(variable) for variable in variables]


def _first_present(columns: list[AnyArray]) -> EgenResult:
    found = np.full(len(columns[0]), "" if columns[0].dtype == object else np.nan, dtype=columns[0].dtype)
    for column in reversed(columns):
        found = np.where(absent(column), found, column)
    return EgenResult(found)


def _differs(request: EgenRequest) -> EgenResult:
    first, *others = _columns_of_one_kind(request)
    if not others:
        raise StataError("too few variables specified", 102)
    differs = np.any([other != first for other in others], axis=0)
    return EgenResult(differs.astype(np.float64), f"diff {_names(request)}")


def _matches(request: EgenRequest) -> tuple[Mask, str]:
    """Which cells hold one of the integers of values(), and those as text."""
    if not (wanted := request.options.numbers("values")):
        raise StataError("option values() required")
    return np.isin(request.table(), wanted), " ".join(plain(value, "%12.0g") for value in wanted)


def _any_count(request: EgenRequest) -> EgenResult:
    matches, wanted = _matches(request)
    counts = matches.sum(axis=1, dtype=np.float64)
    return EgenResult(counts, f"{_names(request)} == {wanted}", "byte", whole=True, elsewhere=0)


def _any_match(request: EgenRequest) -> EgenResult:
    counted = _any_count(request)
    return counted._replace(values=np.minimum(counted.values, 1))


def _any_value(request: EgenRequest) -> EgenResult:
    matches, wanted = _matches(request)
    if matches.shape[1] > 1:
        raise StataError("too many variables specified", 103)
    name = _names(request)
    return EgenResult(
        np.where(matches, request.table(), np.nan)[:, 0], f"{name} if {name} == {wanted}", "byte", True
    )


def _names(request: EgenRequest) -> str:
    return " ".join(variable.name for variable in request.variables())


FUNCTIONS = {
    "anycount": EgenFunction(_any_count, "values"),
    "anymatch": EgenFunction(_any_match, "values"),
    "anyvalue": EgenFunction(_any_value, "values"),
    "diff": EgenFunction(_differs),
    "rowfirst": EgenFunction(lambda request: _first_present(_columns_of_one_kind(request))),
    "rowlast": EgenFunction(lambda request: _first_present(_columns_of_one_kind(request)[::-1])),
    "rowmax": _extreme(np.fmax),
    "rowmean": _statistic(GroupStatistics.mean),
    "rowmedian": _statistic(GroupStatistics.median),
    "rowmin": _extreme(np.fmin),
    "rowmiss": EgenFunction(_missing_count),
    "rownonmiss": EgenFunction(_present_count, "strok"),
    "rowpctile": EgenFunction(_percentile, "p"),
    "rowsd": _statistic(GroupStatistics.deviation),
    "rowtotal": EgenFunction(_total, "missing"),
}
