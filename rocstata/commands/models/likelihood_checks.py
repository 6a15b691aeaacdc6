"""Comparing fits by their likelihoods: `estat ic`, `estimates stats` and `lrtest`."""

import math
import re
from collections.abc import Mapping

from rocstata.commands.models.estimates import ACTIVE, names_in, stored_fit
from rocstata.commands.models.predict import check_estat
from rocstata.core.linear_algebra import rank
from rocstata.errors import StataError, Unsupported
from rocstata.render.models.model_checks import criteria_lines, likelihood_ratio_lines
from rocstata.render.numbers import plain
from rocstata.results.model_checks import Criteria, LikelihoodRatio
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.scanning import words


def estat_ic(call: Call, context: Context) -> None:
    check_estat(call, context)
    context.store_returned(call, _show_criteria(call, {ACTIVE: context.e}, context))


def estimates_stats(call: Call, context: Context) -> None:
    names = names_in(call.body or ACTIVE, context) or [ACTIVE]
    results = {name: stored_fit(name, context).e for name in names}
    context.store_returned(call, _show_criteria(call, results, context))


def _show_criteria(call: Call, results: Mapping[str, Stored], context: Context) -> Stored:
    models = []
    for name, e in results.items():
        size, null, fitted = (e.scalars.get(each, math.nan) for each in ("N", "ll_0", "ll"))
        models.append(Criteria(name, call.options.get("n", size), null, fitted, _parameter_count(e)))
    if not context.console.quiet:
        context.console.show(criteria_lines(models, "n" in call.options, context.style))
    table = Matrix.of(
        [model.figures for model in models], list(results), ["N", "ll0", "ll", "df", "AIC", "BIC"]
    )
    return Stored(matrices={"S": table})


def _parameter_count(e: Stored) -> int:
    if "rank" in e.scalars:
        return int(e.scalars["rank"])
    return rank(e.matrices["V"].values) if "V" in e.matrices else 0


def lrtest(call: Call, context: Context) -> None:
    names = _compared_names(call)
    results = {name: stored_fit(name, context).e for name in names}
    for name, e in results.items():
        if "ll" not in e.scalars:
            raise StataError(f"{name} does not contain scalar e(ll)", 498)
    full, nested = sorted(names, key=lambda name: -_parameter_count(results[name]))
    if "force" not in call.options:
        _check_comparable(results[full], results[nested], context)
    df = call.options.get("df", _parameter_count(results[full]) - _parameter_count(results[nested]))
    test = LikelihoodRatio(
        nested, full, 2 * (results[full].scalars["ll"] - results[nested].scalars["ll"]), df
    )
    if not context.console.quiet:
        context.console.show(likelihood_ratio_lines(test, context.style))
    if "stats" in call.options:
        _show_criteria(call, {name: results[name] for name in (nested, full)}, context)
    context.store_returned(call, Stored({"p": test.p, "chi2": test.chi2, "df": test.df}))


def _compared_names(call: Call) -> list[str]:
    names = [re.sub(r"^\((.*)\)$", r"\1", word).strip() for word in words(call.body)]
    if not names or any(len(name.split()) > 1 for name in names):
        raise Unsupported("lrtest needs one or two stored models", hint="composite models are not supported")
    if len(names) > 2:
        raise invalid_syntax(call)
    return [*names, ACTIVE][:2]


def _check_comparable(full: Stored, nested: Stored, context: Context) -> None:
    def refusal(message: str) -> StataError:
        return StataError(message, 498, "the force option tests all the same")

    if any(e.macros.get("vcetype") == "Robust" for e in (full, nested)):
        word = "VCE" if context.style.wording.aligned_tests else "vce"
        raise refusal(f"LR test likely invalid for models with robust {word}")
    if _parameter_count(full) == _parameter_count(nested):
        raise refusal(f"df(unrestricted) = df(restricted) = {_parameter_count(full)}")
    sizes = [plain(e.scalars.get("N", math.nan), "%18.0g") for e in (full, nested)]
    commands, outcomes = ([e.macros.get(name, "") for e in (full, nested)] for name in ("cmd", "depvar"))
    for (first, second), fault in (
        (sizes, "observations differ"),
        (commands, "test involves different estimators"),
        (outcomes, "dependent variables differ"),
    ):
        if first != second:
            raise refusal(f"{fault}: {first} vs. {second}")
