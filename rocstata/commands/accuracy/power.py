"""`power oneroc` and `power tworoc`, with Ariel Linden's syntax: a study's size, its power, or what it can detect."""

import math
from collections.abc import Mapping
from itertools import product

from rocstata import limits
from rocstata.commands.accuracy.grammar.sample_sizes import MOST_SUBJECTS
from rocstata.core.roc import sample_sizes
from rocstata.core.roc.sample_sizes import AreaTest
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.roc.sample_sizes import power_lines
from rocstata.results.sample_sizes import PowerResult, Sought
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.numlists import NUMBER, parse_numlist
from rocstata.syntax.options import Options
from rocstata.syntax.scanning import end_of_bracket

# One value for each area and numeric option that the line gives.
Given = Mapping[str, float]

_SIZES = ("n", "n1", "n0")
_NUMERIC_OPTIONS = ("alpha", "power", "beta", *_SIZES, "ratio", "corr")


def run_oneroc(call: Call, context: Context) -> None:
    _run(("auc0", "auc1"), call, context)


def run_tworoc(call: Call, context: Context) -> None:
    _run(("auc0", "auc1", "auc2"), call, context)


def _run(area_names: tuple[str, ...], call: Call, context: Context) -> None:
    """Report a study for each combination of the values given."""
    options, areas = call.options, _area_lists(call)
    sought = _sought(len(area_names) - len(areas), call)
    lists = {name: options.numbers(name) for name in _NUMERIC_OPTIONS if name in options}
    lists |= zip(area_names, areas, strict=False)
    limits.NUMLIST_LENGTH.check(math.prod(map(len, lists.values())))
    studies = [
        _study(dict(zip(lists, values, strict=True)), area_names, sought, options)
        for values in product(*lists.values())
    ]
    if any(
        not _lies_between(study["auc0"], study["auc1"], study["auc2"]) for study in studies if "auc2" in study
    ):
        context.console.note(
            "note: auc0 lies outside auc1 to auc2; it is the area that both tests have under the null "
            "hypothesis, and usually equals auc1"
        )
    result = PowerResult(sought, studies, "onesided" in options, "hanley" in options)
    context.console.show(power_lines(result))
    context.store_returned(call, result.r, result.table)


def _lies_between(value: float, *ends: float) -> bool:
    return min(ends) <= value <= max(ends)


def _area_lists(call: Call) -> list[tuple[float, ...]]:
    """The areas that the line gives. Each is a number, or a numlist in parentheses."""
    lists, rest = [], call.body
    while rest := rest.lstrip():
        if rest.startswith("("):
            end = end_of_bracket(rest, 0)
            text = rest[1 : end - 1]
        else:
            text = rest.split()[0]
            end = len(text)
            if not NUMBER.fullmatch(text):
                raise invalid_syntax(call)
        lists.append(parse_numlist(text))
        rest = rest[end:]
    if not all(0.5 <= area <= 1 for areas in lists for area in areas):
        raise StataError("areas must be between .5 and 1")
    return lists


def _sought(areas_left_out: int, call: Call) -> Sought:
    """Of the size, the power and the last area, the one that the line does not give."""
    has_size = any(name in call.options for name in _SIZES)
    has_power = "power" in call.options or "beta" in call.options
    if areas_left_out == 1 and has_size and has_power:
        return "area"
    if areas_left_out:
        raise invalid_syntax(call)
    if has_size and has_power:
        raise StataError(
            "a sample size and the power may not both be specified",
            hint="leave out the one to be computed, or else the last area",
        )
    return "power" if has_size else "size"


def _study(given: Given, area_names: tuple[str, ...], sought: Sought, options: Options) -> dict[str, float]:
    alpha, power = given.get("alpha", 0.05), 1 - given["beta"] if "beta" in given else given.get("power", 0.8)
    tail, ratio = alpha if "onesided" in options else alpha / 2, given.get("ratio", 1.0)
    if sought != "size":
        cases, controls, ratio = _groups(given)
    if sought != "power" and power <= alpha:
        raise StataError("the power must be greater than alpha")
    variance = sample_sizes.exponential_variance if "hanley" in options else sample_sizes.binormal_variance
    null, baseline = given["auc0"], given[area_names[-2]]
    correlation = {"corr": given.get("corr", 0.0)} if "auc2" in area_names else {}

    def test_of(area: float) -> AreaTest:
        if correlation:
            return sample_sizes.two_area_test(null, (baseline, area), correlation["corr"], ratio, variance)
        return sample_sizes.one_area_test(null, area, ratio, variance)

    if sought == "area":
        area = sample_sizes.detectable_area(test_of, baseline, tail, cases, power)
        if math.isnan(area):
            raise StataError(f"no area above {plain(baseline)} gives that power at that size", 498)
    elif (area := given[area_names[-1]]) == baseline:
        raise StataError(f"{area_names[-1]} must differ from {area_names[-2]}")
    test = test_of(area)
    if sought == "size":
        cases = _rounded_up(test.cases_needed(tail, power))
        controls = _rounded_up(ratio * cases)
    elif sought == "power":
        power = test.power(tail, cases)
    return {
        "alpha": alpha,
        "power": power,
        "N": cases + controls,
        "N1": cases,
        "N0": controls,
        "delta": test.difference,
        **{name: given.get(name, area) for name in area_names},
        **correlation,
        "V0": test.null_variance,
        "V1": test.alternative_variance,
    }


def _groups(given: Given) -> tuple[float, float, float]:
    """The cases, the controls and their ratio. One size goes with ratio(); two sizes settle the ratio."""
    total, cases, controls = (given.get(name, 0.0) for name in _SIZES)
    has_one_size, ratio = sum(name in given for name in _SIZES) == 1, given.get("ratio", 1.0)
    if has_one_size:
        cases = cases or _rounded_up(total / (1 + ratio) if total else controls / ratio)
        controls = controls or (total - cases if total else _rounded_up(ratio * cases))
    else:
        cases, controls = cases or total - controls, controls or total - cases
    if min(cases, controls) < 1:
        raise StataError("n() must leave at least one case and one control")
    if total and total != cases + controls:
        raise StataError("n() must be the sum of n1() and n0()")
    if has_one_size:
        return cases, controls, ratio
    if "ratio" in given and not math.isclose(ratio, controls / cases):
        raise StataError("ratio() contradicts the sample sizes", hint="with two sizes, leave it out")
    return cases, controls, controls / cases


def _rounded_up(size: float) -> float:
    """The next whole number of subjects, ignoring rounding error: 1.1 × 50 is 55, though its double is more."""
    if size > MOST_SUBJECTS:
        raise StataError("the sample size would exceed 10^15", 498)
    return float(max(math.ceil(round(size, 9)), 1))
