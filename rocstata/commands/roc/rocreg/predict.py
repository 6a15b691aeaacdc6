"""`predict` after `rocreg, probit`."""

from dataclasses import replace

import numpy as np

from rocstata.commands.common.variables import new_numeric_variable, numeric_variables, one_variable
from rocstata.commands.roc.rocreg.fitted_curve import DEFAULT_INTEGRATION_POINTS, FittedCurve, Kind, Question
from rocstata.commands.roc.rocreg.refusals import refuse_first
from rocstata.core.arrays import Floats
from rocstata.core.grouping import first_rows
from rocstata.core.sampling.intervals import normal_limits
from rocstata.data.missing import missing_as_nan, undefined_as_missing
from rocstata.data.sample import select_sample
from rocstata.data.variable import Storage, Variable, as_stored
from rocstata.errors import StataError
from rocstata.render.roc.rocreg import SECTIONS
from rocstata.render.text import paragraph
from rocstata.results.rocreg import Plan, RocregFit
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options
from rocstata.syntax.varlists import is_legal_name

_KINDS: tuple[Kind, ...] = ("auc", "roc", "invroc", "pauc")
_INTERVAL_NAMES = {"n": "normal based ", "p": "percentile ", "bc": "bias-corrected "}
_PLACES_AT_ONCE = 64


def run(call: Call, context: Context) -> None:
    fit = context.fit
    if not isinstance(fit, RocregFit) or not fit.plan.probit:
        raise StataError("last estimates not found", 301)
    options, plan = call.options, fit.plan
    _check_options(options, plan, context.settings.linesize)
    kind: Kind = next((each for each in _KINDS if each in options), "auc")
    name, storage = new_numeric_variable(call.body, context)
    labels = _labels(name, kind, call, plan, context)
    curve = FittedCurve(fit, _classifier(options, plan, context))

    # Rows with the same covariates and rate share one answer.
    inputs = [numeric_variables(each, context)[0] for each in plan.roccov]
    rate = [] if kind == "auc" else [_rate_variable(options, context)]
    sample = select_sample(call, context, [*inputs, *rate])
    if rate:
        rates = sample.values(rate[0])
        sample = sample.only((rates > 0) & (rates <= 1 if kind == "pauc" else rates < 1))
    elif "at" in options:
        context.console.note("note: at() has no effect on auc; add roc, invroc or pauc to use it")
    place = sample.groups([*inputs, *rate])
    examples = first_rows(place)
    rates = sample.values(rate[0])[examples] if rate else np.zeros(len(examples))
    points = options.get("intpts", DEFAULT_INTEGRATION_POINTS)
    answers = _answers(
        curve, Question(kind, sample.columns(inputs)[examples], rates, points), storage, call, context
    )

    wanted = [True, "se" in options, "ci" in options, "ci" in options]
    columns = [values for values, is_wanted in zip(answers, wanted, strict=True) if is_wanted]
    for (new_name, label), values in zip(labels.items(), columns, strict=True):
        context.data.add(Variable(new_name, sample.as_column(values[place], storage), storage, label))


def _check_options(options: Options, plan: Plan, linesize: int) -> None:
    """Refuse options that do not suit each other or the fit, in the order in which Stata checks them."""
    kinds = [kind for kind in _KINDS if kind in options]
    first = kinds[0] if kinds else "auc"
    needs_replicates = ("se" in options or "ci" in options) and not plan.ml
    checks = [
        ("at" in options and "auc" in options, "only one of at() or auc may be specified"),
        ("level" in options and "ci" not in options, "ci() must be specified if level() is specified"),
        ("btype" in options and plan.ml, "option btype() not allowed after ml estimation"),
        ("bfile" in options and plan.ml, "option bfile() not allowed after ml estimation"),
        (options.get("btype", "n").strip() not in _INTERVAL_NAMES, "btype() must be n, p, bc"),
        ("btype" in options and "bfile" not in options, "bfile() must be specified if btype() is specified"),
        (
            needs_replicates and "bfile" not in options,
            "bfile() needed for standard error and confidence interval prediction",
        ),
        ("intpts" in options and "pauc" not in options, "pauc() must be specified if intpts() is specified"),
        (options.get("intpts", 2) < 2, "intpts() must be greater than 1"),
        (
            len(plan.classifiers) > 1 and "classvar" not in options,
            "previous estimates include multiple classifiers;\nclassvar() must be specified",
        ),
        (len(kinds) > 1, f"option {first} invalid, only one of auc, roc, invroc, pauc is allowed"),
        (first != "auc" and "at" not in options, f"at() must be specified if {first} is specified"),
        (
            first == "auc" and not plan.roccov,
            "previous estimates do not involve ROC covariates;\nAUC already estimated",
        ),
    ]
    refuse_first(checks, linesize)


def _labels(name: str, kind: Kind, call: Call, plan: Plan, context: Context) -> dict[str, str]:
    """The variables to create, with their labels. Every name is checked before any is created."""
    options, statistic = call.options, SECTIONS[kind][1]
    context.data.check_free(name)
    labels = {name: statistic}

    def claim(new_name: str, label: str, refusal: str) -> None:
        if new_name in labels or new_name in context.data or not is_legal_name(new_name):
            raise StataError(paragraph(refusal, context.settings.linesize), 110)
        labels[new_name] = label

    if "se" in options:
        claim(options.get("se", ""), f"{statistic} S.E.", "se() must be valid new variable")
    if stub := options.get("ci", ""):
        interval = "" if plan.ml else _INTERVAL_NAMES[options.get("btype", "n").strip()]
        for limit in (f"{stub}_l", f"{stub}_u"):
            label = f"{context.level(call):g}% {interval}CI, {statistic}"
            claim(limit, label, f"ci({stub}) invalid, {limit} must be valid new variable")
    return labels


def _classifier(options: Options, plan: Plan, context: Context) -> str:
    if "classvar" not in options:
        return plan.classifiers[0]
    typed = options.get("classvar", "")
    name = typed if typed in plan.classifiers else one_variable(typed, "classvar", context).name
    if name not in plan.classifiers:
        raise StataError(f"{name} is not a classifier of the previous estimates")
    return name


def _rate_variable(options: Options, context: Context) -> Variable:
    return numeric_variables(one_variable(options.get("at", ""), "at", context).name, context)[0]


def _answers(
    curve: FittedCurve, question: Question, storage: Storage, call: Call, context: Context
) -> Floats:
    """Rows of values, standard errors, lower and upper limits; NaN for those that cannot be had."""
    options, level = call.options, context.level(call)
    values = curve.values(question)
    if "bfile" not in options:
        # Stata forms these limits from the variables that it has just stored.
        stored, errors = (
            missing_as_nan(as_stored(undefined_as_missing(each), storage))
            for each in (values, curve.delta_errors(question))
        )
        return np.vstack([values, errors, normal_limits(stored, errors, level)])
    replicates = curve.saved_replicates(options.get("bfile", ""), context)
    answers = np.vstack([values, np.full((3, len(values)), np.nan)])
    for start in range(0, len(values), _PLACES_AT_ONCE):
        some = slice(start, start + _PLACES_AT_ONCE)
        part = replace(question, covariates=question.covariates[some], rates=question.rates[some])
        summary = curve.bootstrap(part, replicates, level)
        answers[1, some], answers[2:, some] = (
            summary.standard_errors,
            summary.limits(options.get("btype", "n").strip()),
        )
    return answers
