"""Which measures and intervals the options of diagt ask for."""

import math

from rocstata.core.roc import accuracy, trapezoid
from rocstata.core.roc.accuracy import Measure, TwoByTwo
from rocstata.results.diagt import DiagtResult
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

_SUBSTITUTION = 0.5


def measured(counts: TwoByTwo, call: Call, context: Context) -> DiagtResult:
    options, level, exact = call.options, context.level(call), context.settings.textbook
    given = options.optional("prev", float)
    methods = _methods(counts, options)
    if methods.get("or") == "sf" and (overridden := [name for name in ("tb", "woolf") if name in options]):
        context.console.note(f"note: the substitution formula overrides {' and '.join(overridden)}")

    adjusted = counts.plus(_SUBSTITUTION) if methods.get("or") == "sf" else counts
    positive_ratio, negative_ratio = ratios = _likelihood_ratios(adjusted, methods.get("lrp"), level)
    if given is None:
        prevalence = accuracy.prevalence(counts, level)
        positive_value, negative_value = accuracy.predictive_values(counts, level)
    else:
        prevalence = Measure(given)
        positive_value, negative_value = accuracy.predictive_values_at(given, counts, ratios)
        if any(
            each.estimate < each.lower or each.estimate > each.upper
            for each in (positive_value, negative_value)
        ):
            context.console.note(
                "note: a predictive value lies outside its interval, since .5 is added to the counts "
                "for the limits but not for the estimate"
            )
    measures = {
        "prev": prevalence,
        "sens": accuracy.sensitivity(counts, level),
        "spec": accuracy.specificity(counts, level),
        "roc": _area(counts, methods.get("roc"), level, exact),
        "lrp": positive_ratio,
        "lrn": negative_ratio,
        "or": _odds_ratio(adjusted, methods.get("or"), level, exact),
        "ppv": positive_value,
        "npv": negative_value,
    }
    if "odds" in options:
        risks = {"oprev": prevalence, "opos": positive_value, "oneg": negative_value.complement()}
        measures |= {name: risk.through(accuracy.odds) for name, risk in risks.items()}
    return DiagtResult(counts, level, measures, methods, prevalence_is_given=given is not None)


def _methods(counts: TwoByTwo, options: Options) -> dict[str, str]:
    """The mark of each measure that has not its usual interval. A later option here overrides an earlier."""
    substitutes = "sf" in options or ("sf0" in options and not all(counts))
    choices = (
        ("bamber" in options, "Bamber", "roc"),
        ("hanley" in options, "Hanley", "roc"),
        ("tb" in options, "tb", "lrp lrn or"),
        ("woolf" in options, "Woolf", "or"),
        (substitutes, "sf", "lrp lrn or"),
        ("prev" in options, "lr", "ppv npv"),
    )
    return {name: mark for is_chosen, mark, names in choices if is_chosen for name in names.split()}


def _likelihood_ratios(counts: TwoByTwo, method: str | None, level: float) -> tuple[Measure, Measure]:
    positive, negative = accuracy.likelihood_ratios(counts, level)
    if method == "tb":
        positive, negative = (
            accuracy.with_limits_from_test(ratio.estimate, counts, level) for ratio in (positive, negative)
        )
    return positive, negative


def _odds_ratio(counts: TwoByTwo, method: str | None, level: float, exact: bool) -> Measure:
    if method is None:
        return accuracy.cornfield_odds_ratio(counts, level, exact=exact)
    if method == "tb":
        return accuracy.with_limits_from_test(accuracy.odds_ratio(counts), counts, level)
    return accuracy.woolf_odds_ratio(counts, level)


def _area(counts: TwoByTwo, method: str | None, level: float, exact: bool) -> Measure:
    """The mean of sensitivity and specificity, with the interval that roctab gives for it."""
    if not (counts.cases and counts.controls):
        return Measure(math.nan)
    table = counts.as_categories()
    area = trapezoid.empirical_curve(table, exact=exact).area
    if method == "Bamber":
        error = trapezoid.bamber_error(table, area)
    elif method == "Hanley":
        error = trapezoid.hanley_error(table, area, exact=exact)
    else:
        error = trapezoid.delong_error(table, area)
    interval = trapezoid.normal_estimate(table.size, area, error, level)
    return Measure(trapezoid.exact_area(table), interval.lower, interval.upper)
