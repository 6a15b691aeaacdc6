"""`lroc`, `lsens`, `estat classification` and `estat gof`, which judge a binary model's predicted probabilities."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata.commands.common.variables import numeric_variables
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.models.estimator import estimator_of
from rocstata.commands.models.fitted_rows import FittedRows, fitted_rows
from rocstata.commands.models.predict import check_estat, run_as_command
from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.categories import Categories, tabulate
from rocstata.core.grouping import first_rows, group_codes
from rocstata.core.models.binary_diagnostics import (
    classification_counts,
    cutoff_curves,
    grouped,
    quantile_groups,
)
from rocstata.core.models.links import probability
from rocstata.core.roc.trapezoid import AreaEstimate, empirical_curve
from rocstata.data.missing import MISSING
from rocstata.data.variable import Storage, Variable
from rocstata.errors import StataError
from rocstata.render.models.model_checks import classification_lines, goodness_of_fit_lines, lroc_lines
from rocstata.results.model import FittedModel
from rocstata.results.model_checks import Classification, GoodnessOfFit
from rocstata.results.roctab import RoctabResult, points_of
from rocstata.results.stored import Matrix, Stored
from rocstata.results.terms import Term, term_named
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.varlists import check_new_name

_LSENS_VARIABLES: dict[str, tuple[str, Storage]] = {
    "genprob": ("Probability cutoff", "double"),
    "gensens": ("Sensitivity", "float"),
    "genspec": ("Specificity", "float"),
}
# The release from which `estat classification` stores its table, and `estat gof` its p-value.
_STORES_MORE = 15
_ESTAT_GOF = re.compile(r"^\s*(estat\s+)?\w+")


class _Scored(NamedTuple):
    """The rows that are judged, with each one's probability. `parameter_count` includes the constant."""

    title: str
    outcome: str
    rows: FittedRows
    fitted: Floats
    parameter_count: int
    terms: Sequence[Term]

    @property
    def success(self) -> Mask:
        success: Mask = self.rows.column(self.outcome) != 0
        return success

    @property
    def covariates(self) -> list[str]:
        return list(dict.fromkeys(part.variable for term in self.terms for part in term.parts))

    def table(self) -> Categories:
        table = tabulate(self.success, self.fitted, self.rows.sample.weights)
        if not (table.case_count and table.control_count):
            raise StataError("outcome does not vary", 2000)
        return table


def lroc(call: Call, context: Context) -> None:
    scored = _scored(call, context)
    table, outcome = scored.table(), scored.outcome
    curve = empirical_curve(table, exact=context.settings.textbook)
    if not context.console.quiet:
        context.console.show(lroc_lines(scored.title, outcome, table.size, curve.area, context.style))
    summary = Matrix.of([table.size, curve.area], [outcome], ["N", "area"]).captioned(
        "Area under the model's ROC curve", "Outcome"
    )
    context.store_returned(call, Stored({"area": curve.area, "N": table.size}), summary)
    estimate = AreaEstimate(table.size, curve.area, math.nan, math.nan, math.nan)
    result = RoctabResult(outcome, f"Pr({outcome})", points_of(curve), estimate, context.settings.level)
    offer_graph(call, context, lambda: result)


def lsens(call: Call, context: Context) -> None:
    names = {option: call.options.get(option, "") for option in _LSENS_VARIABLES if option in call.options}
    for name in names.values():
        (check_new_name if "replace" in call.options else context.data.check_free)(name)
    if len(set(names.values())) < len(names):
        raise StataError("genprob(), gensens() and genspec() must name different variables")
    scored = _scored(call, context)
    table = scored.table()
    curves = cutoff_curves(table)
    offer_graph(call, context, lambda: curves)
    data, before, needed = context.data, context.data.row_count, len(curves.cutoffs)
    if names and needed > before:
        data = data.lengthened(needed)
        context.console.show([f"obs was {before}, now {needed}"])
    context.data = data.with_rows(_order_after_lsens(scored, data.row_count, makes_variables=bool(names)))
    for (option, (label, storage)), values in zip(_LSENS_VARIABLES.items(), curves, strict=True):
        if option in names:
            column = np.append(values, np.full(max(before - needed, 0), MISSING))
            context.data.put(Variable(names[option], column, storage, label, display_format="%9.6f"))
    context.store_returned(call, Stored({"N": table.size}))


def _order_after_lsens(scored: _Scored, row_count: int, *, makes_variables: bool) -> Integers:
    """The order in which Stata's lsens leaves the rows, on which a later seeded draw depends.

    One row for each distinct probability comes first, from the highest down, and then the others. If variables are
    made, one of the others goes on top to hold the cutoff 1, so that each of the first holds its own probability.
    """
    judged = np.flatnonzero(scored.rows.sample.mask)
    falling = judged[np.argsort(-scored.fitted, kind="stable")]
    firsts = judged[np.unique(-scored.fitted, return_index=True)[1]]
    others = np.concatenate([falling[~np.isin(falling, firsts)], np.setdiff1d(np.arange(row_count), judged)])
    return np.concatenate([others[:makes_variables], firsts, others[makes_variables:]])


def classification(call: Call, context: Context) -> None:
    scored, cutoff = _scored(call, context), call.options.get("cutoff", 0.5)
    result = Classification(
        classification_counts(scored.success, scored.fitted, scored.rows.weights, cutoff), cutoff
    )
    if not context.console.quiet:
        context.console.show(classification_lines(scored.title, scored.outcome, result))
    counts = Matrix.of(result.counts, ["+", "-", "Total"], ["D", "~D", "Total"])
    matrices = {"ctable": counts} if context.settings.version >= _STORES_MORE else {}
    words = {"+": "Positive", "-": "Negative", "D": "Cases", "~D": "Controls"}
    table = counts.captioned(
        f"Classification at a risk of {cutoff:g}", "Classified", headings=words, row_names=words
    )
    context.store_returned(call, Stored(dict(reversed(result.percents.items())), matrices=matrices), table)


def goodness_of_fit(call: Call, context: Context) -> None:
    if "beta" not in call.options and context.fit and (own := context.fit.postestimation.goodness_of_fit):
        run_as_command(own, call, _ESTAT_GOF.sub("", call.text), context)
        return
    scored, quantiles = _scored(call, context), call.options.optional("group", int)
    test = _pearson_test(scored) if quantiles is None else _hosmer_lemeshow_test(scored, quantiles)
    if "outsample" in call.options:
        test = test._replace(df=len(test.numbers))
    if test.df < 0:
        raise StataError("not enough degrees of freedom to perform the test", 322)
    if not context.console.quiet:
        with_table = "table" in call.options
        context.console.show(
            goodness_of_fit_lines(scored.title, scored.outcome, test, with_table, context.style)
        )
    scalars = {"p": test.p} if context.settings.version >= _STORES_MORE else {}
    scalars |= {"df": test.df, "chi2": test.chi2, "m": len(test.numbers), "N": test.size}
    context.store_returned(call, Stored(scalars))


def _pearson_test(scored: _Scored) -> GoodnessOfFit:
    rows = scored.rows
    patterns = rows.patterns()
    # An offset can give the rows of one pattern different probabilities. The patterns are then ordered by their mean.
    totals = grouped(patterns, scored.success, scored.fitted, rows.weights)
    means = totals.expected / totals.sizes if rows.offset.any() else scored.fitted[first_rows(patterns)]
    codes = group_codes([means[patterns], patterns], len(patterns))
    first = first_rows(codes)
    return GoodnessOfFit(
        grouped(codes, scored.success, scored.fitted, rows.weights),
        numbers=np.arange(len(first)) + 1,
        probabilities=means[patterns[first]],
        df=len(first) - scored.parameter_count,
        quantiles=None,
        covariates={name: rows.column(name)[first] for name in scored.covariates},
    )


def _hosmer_lemeshow_test(scored: _Scored, count: int) -> GoodnessOfFit:
    weights = scored.rows.weights
    if count > weights.sum():
        raise StataError("number of groups cannot be greater than number of observations", 498)
    codes, numbers, limits = quantile_groups(scored.fitted, weights, count)
    groups = grouped(codes, scored.success, scored.fitted, weights)
    return GoodnessOfFit(groups, numbers, limits, len(numbers) - 2, count, covariates={})


def _scored(call: Call, context: Context) -> _Scored:
    """The rows that the line judges, with their probabilities from the last model or from the matrix in beta()."""
    if "all" in call.options and (call.condition or call.rows):
        raise StataError("all option not allowed with if or in")
    named = numeric_variables(call.body, context)
    if len(named) > 1:
        raise StataError("too many variables specified", 103)
    outcome = named[0].name if named else ""
    scored = (_by_matrix if "beta" in call.options else _by_model)(call, outcome, context)
    if not len(scored.fitted):
        raise StataError("no observations", 2000)
    return scored


def _by_model(call: Call, outcome: str, context: Context) -> _Scored:
    if call.grammar.name.startswith("estat"):
        check_estat(call, context)
    absent = StataError("last estimates not found", 301, "fit a logit or probit first")
    model = context.last_fit(FittedModel, absent)
    if not model.postestimation.lroc:
        raise absent
    estimator, asked = estimator_of(model), model.specification
    if outcome not in ("", asked.outcome):
        raise StataError("varlist not allowed (except with beta() option)")
    if asked.weight_kind == "pweight" and not call.weight:
        raise StataError(
            "pweights not allowed", 101, "predict the probabilities, and give them to rocreg or roctab"
        )
    weighted = call._replace(weight=call.weight or asked.weight)
    rows = fitted_rows(weighted, model.terms, context, asked.offset, [asked.outcome])
    # `if` and `in` replace e(sample). They do not narrow it, so a model can be judged on held-out rows.
    if not ("all" in call.options or call.condition or call.rows):
        rows = rows.in_estimation_sample(context)
    rows = rows.only(rows.undecided(model.separations))
    fitted = estimator.risks(rows.linear_index(model.index_coefficients), asked)
    assert fitted is not None
    return _Scored(
        estimator.title.split()[0], asked.outcome, rows, fitted, model.omitted.count(False), model.terms
    )


def _by_matrix(call: Call, outcome: str, context: Context) -> _Scored:
    if not outcome:
        raise StataError("dependent variable required with beta() option")
    name = call.options.get("beta", "").strip()
    beta = context.matrix(name)
    if len(beta.rows) != 1:
        raise StataError(f"{name} must be a row vector", 503)
    if not (np.abs(beta.values) < MISSING).all():
        raise StataError(f"matrix {name} has missing values", 504)
    terms = [term_named(column.rpartition(":")[2]) for column in beta.columns]
    rows = fitted_rows(call, terms, context, others=[outcome])
    fitted = probability("logit", rows.linear_index(beta.values[0]))
    return _Scored("Logistic", outcome, rows, fitted, int(np.count_nonzero(beta.values)), terms)
