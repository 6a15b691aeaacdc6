"""`rocregplot`: the curves of the last rocreg, and estimates along them."""

import re
from collections.abc import Sequence

import numpy as np

from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.rocreg.fitted_curve import FittedCurve, Kind, Question
from rocstata.commands.roc.rocreg.refusals import refuse_first
from rocstata.core.arrays import Floats, through_float32
from rocstata.core.sampling.intervals import BootstrapSummary
from rocstata.errors import StataError
from rocstata.render.roc.rocregplot import curve_estimate_lines
from rocstata.results.coefficients import Coefficients
from rocstata.results.curves import (
    MarkerCurve,
    PointEstimate,
    Points,
    RocregCurves,
    curve_through,
    point_estimate,
    smooth_rates,
)
from rocstata.results.rocreg import Classifier, CurveEstimates, Plan, RocregBootstrap, RocregFit
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.numlists import parse_number
from rocstata.syntax.options import Options
from rocstata.syntax.varlists import resolve_name

_MOST_SETTINGS = 10


def run(call: Call, context: Context) -> None:
    fit, options = context.fit, call.options
    if not isinstance(fit, RocregFit):
        raise StataError("rocregplot only used after rocreg")
    _check_options(options, fit.plan, context.settings.linesize)
    settings = _settings(options, fit, context)
    classifiers = _chosen(fit, options, context)
    kind: Kind = "invroc" if "invroc" in options else "roc"
    interval = options.get("btype", "n")

    curves, tables = [], []
    for classifier in classifiers:
        for name, covariates in settings.items():
            estimates = _own_estimates(fit, classifier.name, interval)
            if kind in options:
                tables.append(_estimated(fit, classifier.name, kind, name, covariates, call, context))
                estimates = tables[-1].points(interval, inverse=kind == "invroc")
            setting = f"At {name.removeprefix('at')}" if len(settings) > 1 else ""
            curves.append(_curve(fit, classifier, covariates, estimates, setting))
    offer_graph(call, context, lambda: RocregCurves(tuple(curves)))
    context.console.show(curve_estimate_lines(fit, kind, tables, context.style))


def usual_curves(fit: RocregFit) -> RocregCurves:
    """What rocregplot would draw with no options, any ROC covariates being at their means."""
    means = np.array(fit.covariate_means)
    return RocregCurves(
        tuple(_curve(fit, each, means, _own_estimates(fit, each.name, "n"), "") for each in fit.classifiers)
    )


def _check_options(options: Options, plan: Plan, linesize: int) -> None:
    """Refuse options that do not suit each other or the fit, in the order in which Stata checks them."""
    listed = next((f"{name}()" for name in ("roc", "invroc") if name in options), "")
    nonparametric = "last estimates are nonparametric;\n"
    nothing = "nothing to do; \neither roc() or invroc() must be specified if {} is specified"
    has_points = plan.summaries.roc or plan.summaries.invroc
    btype, bfile, level = ("btype" in options, "bfile" in options, "level" in options)
    checks: list[tuple[object, str]] = [
        ("roc" in options and "invroc" in options, "only one of roc() or invroc() may be specified"),
        (bfile and not listed and not plan.probit, "Last estimates are nonparametric;\nbfile() not allowed"),
        (bfile and not listed, "roc() or invroc() must be specified if bfile() specified"),
        (btype and not plan.replications, "last estimates are not bootstrap;\nbtype() not allowed"),
        (
            btype and not plan.probit and not has_points,
            "last estimates do not contain roc() or invroc() estimates;\nbtype() not allowed",
        ),
        (
            listed and not bfile and plan.probit and not plan.ml,
            f"last estimates are parametric bootstrap;\nbfile() must be specified if {listed} is specified",
        ),
        (listed and not plan.probit, f"{nonparametric}{listed} invalid"),
        (btype and not listed and plan.probit, nothing.format("btype()")),
        (bfile and plan.ml, "bfile() not allowed after maximum likelihood estimation"),
        (level and not plan.probit, f"{nonparametric}level() not allowed "),
        (level and not listed, nothing.format("level()")),
    ]
    numbers = sorted(int(name[2:]) for name in options if re.fullmatch(r"at\d+", name))
    any_at = bool(numbers) or "at" in options
    checks += [
        ("at" in options and numbers, "at() only specified when curve wanted for single covariate group"),
        (any_at and not plan.roccov, "at*() specified only when roccov() was specified in rocreg"),
        (
            not any_at and plan.roccov,
            "covariate values must be specified when roccov() was specified in rocreg",
        ),
        (numbers != list(range(1, len(numbers) + 1)), "at*() must follow sequence, at1(), at2(), etc"),
        (len(numbers) > _MOST_SETTINGS, f"option at{_MOST_SETTINGS + 1}() not allowed"),
    ]
    refuse_first(checks, linesize)


def _settings(options: Options, fit: RocregFit, context: Context) -> dict[str, Floats]:
    """The covariate values of each curve, under the name that heads its block of the output."""
    typed = sorted(
        (name for name in options if re.fullmatch(r"at\d*", name)), key=lambda name: (len(name), name)
    )
    settings = {name: _covariates(options.get(name, ""), name, fit, context) for name in typed}
    return settings if len(settings) > 1 else {"at": next(iter(settings.values()), np.empty(0))}


def _covariates(text: str, option: str, fit: RocregFit, context: Context) -> Floats:
    roccov = fit.plan.roccov
    given: dict[str, float] = {}
    for pair in re.sub(r"\s*=\s*", "=", text).replace(",", " ").split():
        typed, _, number = pair.partition("=")
        try:
            name = resolve_name(context.data.without_headings(typed), roccov)
        except StataError:
            raise StataError(f"{typed} not ROC regression covariate") from None
        if name in given:
            raise StataError(f"{name} specified twice in {option}()")
        try:
            given[name] = parse_number(number)
        except ValueError:
            raise StataError(f"{option}() syntax error for variable {name}") from None
    values = np.array([given.get(name, mean) for name, mean in zip(roccov, fit.covariate_means, strict=True)])
    # Stata puts the values into the variables themselves, which keep no more digits than their type has.
    is_double = [name in context.data and context.data[name].storage == "double" for name in roccov]
    return np.where(is_double, values, through_float32(values))


def _chosen(fit: RocregFit, options: Options, context: Context) -> list[Classifier]:
    by_name = {classifier.name: classifier for classifier in fit.classifiers}
    if "classvars" not in options:
        return list(fit.classifiers)
    names = [variable.name for variable in context.data.varlist(options.get("classvars", ""))]
    for name in names:
        if name not in by_name:
            raise StataError(f"{name} is not a classifier of the previous estimates")
    return [by_name[name] for name in dict.fromkeys(names)]


def _own_estimates(fit: RocregFit, classifier: str, interval: str) -> list[PointEstimate]:
    """The roc() and invroc() estimates of a nonparametric fit."""
    if not isinstance(fit, RocregBootstrap):
        return []
    summary, found = fit.estimates.summary, []
    for stem, rates in (("roc", fit.plan.summaries.roc), ("invroc", fit.plan.summaries.invroc)):
        for number, rate in enumerate(rates):
            index = fit.estimates.names.index(f"{classifier}:{stem}_{number + 1}")
            lower, upper = summary.limits(interval)[:, index]
            found.append(
                point_estimate(rate, summary.observed[index], lower, upper, inverse=stem == "invroc")
            )
    return found


def _estimated(
    fit: RocregFit,
    classifier: str,
    kind: Kind,
    setting: str,
    covariates: Floats,
    call: Call,
    context: Context,
) -> CurveEstimates:
    rates, level = call.options.numbers(kind), context.level(call)
    curve = FittedCurve(fit, classifier)
    question = Question(kind, np.tile(covariates, (len(rates), 1)), np.array(rates))
    estimates: BootstrapSummary | Coefficients
    if fit.plan.ml:
        # Stata gets these from predict, in float variables.
        values, errors = (
            through_float32(curve.values(question)),
            through_float32(curve.delta_errors(question)),
        )
        estimates = Coefficients(tuple(map(str, rates)), values, np.diag(errors * errors), level)
    else:
        estimates = curve.bootstrap(
            question, curve.saved_replicates(call.options.get("bfile", ""), context), level
        )
    return CurveEstimates(classifier, setting, covariates, rates, estimates)


def _curve(
    fit: RocregFit,
    classifier: Classifier,
    covariates: Floats,
    estimates: Sequence[PointEstimate],
    setting: str,
) -> MarkerCurve:
    observed = None if classifier.rates is None else curve_through(*classifier.rates())
    fitted = None
    if fit.plan.probit:
        rates = smooth_rates()
        question = Question("roc", np.tile(covariates, (len(rates), 1)), rates)
        fitted = Points(rates, FittedCurve(fit, classifier.name).values(question))
    return MarkerCurve(classifier.label, observed, fitted, tuple(estimates), setting)
