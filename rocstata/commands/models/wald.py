"""`test`, `testparm` and `lincom`: linear hypotheses on e(b), judged by e(V)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata.commands.common.maximize_options import table_options_of
from rocstata.commands.models.display_options import ratio_named
from rocstata.commands.models.factor_varlists import ModelEffect, read_effects
from rocstata.commands.models.grammar.shared import RATIO_OPTIONS
from rocstata.commands.models.hypotheses import read_combination, read_hypotheses
from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import sweep_inverse, wald_test
from rocstata.errors import StataError, Unsupported
from rocstata.render.models.coefficient_table import coefficient_table
from rocstata.render.models.wald import constraint_lines, linear_test_lines
from rocstata.results.coefficients import Coefficients
from rocstata.results.ratios import ODDS_RATIO, as_ratios
from rocstata.results.stored import Stored
from rocstata.results.terms import Term, term_named
from rocstata.results.wald import LinearTest
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, parse_call
from rocstata.syntax.scanning import partition
from rocstata.unknown import fits, is_pattern, meet

# A `test` that was not run leaves this mark, since its grammar says that it writes `setting:test`.
_LAST_TEST = "set test"


class _Estimates(NamedTuple):
    """e(b) and e(V), as the tests need them.

    `df` is that of t and F tests, and None for z and chi-squared.
    """

    names: tuple[str, ...]
    values: Floats
    covariance: Floats
    df: float | None

    def used_by(self, forms: Floats) -> tuple[Floats, Floats, Floats]:
        """The multipliers, estimates and covariance of the coefficients that the forms involve.

        So a coefficient whose variance is missing spoils only the tests that it is part of.
        """
        used = forms[:, :-1].any(axis=0)
        return forms[:, :-1][:, used], self.values[used], self.covariance[np.ix_(used, used)]


def _estimates(context: Context) -> _Estimates:
    matrices = context.e.matrices
    if "b" not in matrices:
        raise StataError("last estimates not found", 301)
    if "V" not in matrices:
        raise StataError("matrix e(V) not found", 111, "a test needs standard errors: leave out nobootstrap")
    b = matrices["b"]
    return _Estimates(b.columns, b.values[0], matrices["V"].values, context.e.scalars.get("df_r"))


def _with_options_read(call: Call) -> Call:
    """The call with the options after its comma parsed.

    The body stays as it was typed, since the usual parser would take the `[y]` of `[y]x` for a weight.
    """
    body, comma, options = partition(call.body, ",")
    return parse_call(call.grammar._replace(raw=False), call.text, comma + options)._replace(body=body)


def test(call: Call, context: Context) -> None:
    call, estimates = _with_options_read(call), _estimates(context)
    is_repeat = not call.body.strip()
    forms = [_earlier_forms(estimates, context)] if is_repeat or "accumulate" in call.options else []
    if not is_repeat or not len(forms[0]):
        forms.append(read_hypotheses(call.body, estimates.names, context))
    _report_test(call, np.vstack(forms), estimates, context)


def _earlier_forms(estimates: _Estimates, context: Context) -> Floats:
    """The hypotheses of the last test. Those of another model are refused, since what Stata does then is not known."""
    meet("the hypotheses of the last test", context.marks.cause_of(_LAST_TEST))
    if (earlier := context.last_test) is None:
        return np.zeros((0, len(estimates.names) + 1))
    if earlier.names != estimates.names:
        raise Unsupported("the last test was of another model")
    return np.column_stack([earlier.contrasts, -earlier.constants])


def testparm(call: Call, context: Context) -> None:
    estimates, effects = _estimates(context), read_effects(call.body.replace("*.", "i."), context.data)
    if not effects:
        raise StataError("varlist required", 100)
    estimated = (estimates.values != 0) | (np.diag(estimates.covariance) != 0)
    terms = [term_named(name.rpartition(":")[2]) for name in estimates.names]
    _check_wildcards(call.body, terms)
    named = np.array([_belongs(term, effects) for term in terms])
    forms = np.eye(len(named), len(named) + 1)[named & estimated]
    if len(forms) <= ("equal" in call.options):
        message = "no such variables;\nthe specified varlist does not identify any testable coefficients"
        raise StataError(message, 111)
    _report_test(call, forms[1:] - forms[0] if "equal" in call.options else forms, estimates, context)


def _check_wildcards(text: str, terms: Sequence[Term]) -> None:
    """Refuse a wildcard without an operator that matches a factor: whether Stata tests its levels is not known."""
    factors = {part.variable for term in terms for part in term.factors}
    for word in text.split():
        if is_pattern(word) and any(fits(name, word) for name in factors):
            raise Unsupported(f"{word} matches a factor", hint="name the factors, as in testparm i.site")


def _belongs(term: Term, effects: Sequence[ModelEffect]) -> bool:
    """Whether a term is one of those that the effects stand for."""
    identity = sorted((part.variable, part.level is not None) for part in term.parts)
    levels = {part.variable: part.level for part in term.factors}
    return any(
        effect.identity == identity
        and all(levels[each.name] in each.levels for each in effect.components if each.levels)
        for effect in effects
    )


def _report_test(call: Call, forms: Floats, estimates: _Estimates, context: Context) -> None:
    (contrasts, values, covariance), constants = estimates.used_by(forms), 0.0 - forms[:, -1]
    kept = sweep_inverse(contrasts @ covariance @ contrasts.T, np.square(contrasts) @ np.diag(covariance))[1]
    dropped = tuple(int(index) + 1 for index in np.flatnonzero(~kept))
    wald = wald_test(values, covariance, contrasts, constants)
    adjustment = ""
    if context.e.macros.get("prefix") == "svy":
        adjustment = "Unadjusted" if "nosvyadjust" in call.options else "Adjusted"
    result = LinearTest(estimates.names, forms[:, :-1], constants, dropped, wald, estimates.df, adjustment)
    context.last_test = result
    context.marks.clear(_LAST_TEST)
    if "notest" in call.options:
        context.console.show(["", *constraint_lines(result.names, result.contrasts, result.constants)])
        context.r = Stored()
        return
    if not context.console.quiet:
        context.console.show(linear_test_lines(result))
    context.store_returned(call, result.r)


def lincom(call: Call, context: Context) -> None:
    call, estimates = _with_options_read(call), _estimates(context)
    form, options = read_combination(call.body, estimates.names, context), call.options
    multipliers, values, covariance = estimates.used_by(form[None])
    df = options.get("df", estimates.df)
    shown = Coefficients(
        ("(1)",),
        multipliers @ values + form[-1],
        multipliers @ covariance @ multipliers.T,
        context.level(call),
        df,
    )
    if ratio := ratio_named(options) or (ODDS_RATIO if context.e.macros.get("cmd") == "logistic" else None):
        if form[-1]:
            option = next((each.name for each in RATIO_OPTIONS if each.name in options), "or")
            raise StataError(f"additive constant term not allowed with {option} option")
        shown = as_ratios(shown, ratio)
    if not context.console.quiet:
        outcomes = context.e.macros.get("depvar", "").split()
        table = coefficient_table(
            shown,
            context.style,
            stub_title=outcomes[0] if len(outcomes) == 1 else "",
            options=table_options_of(options)._replace(stretch=False),
        )
        constraint = constraint_lines(estimates.names, form[None, :-1], 0.0 - form[-1:])
        context.console.show(["", *constraint, "", *table])
    summary = shown.summary.captioned("Linear combination of the coefficients", "")
    estimate, error, statistic, p, lower, upper = summary.values[0].tolist()
    scalars = {} if df is None else {"df": df}
    if context.style.wording.stores_level:
        scalars |= {"level": shown.level, "ub": upper, "lb": lower, "p": p, summary.columns[2]: statistic}
    context.store_returned(call, Stored(scalars | {"se": error, "estimate": estimate}), summary)
