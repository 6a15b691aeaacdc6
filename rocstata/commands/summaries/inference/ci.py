"""`ci` and `cii`."""

import math
from typing import get_args

import numpy as np

from rocstata.commands.summaries.inference.arguments import typed_moments, typed_number, typed_size
from rocstata.core.inference.means import Moments
from rocstata.core.inference.proportions import ProportionMethod, binomial_error, proportion_limits
from rocstata.data.sample import has_analytic_weights, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.inference.ci import IntervalRow, interval_table
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.scanning import abbreviates

_SUBCOMMANDS = ("MEANs", "PROPortions", "VARiances")


def run_ci(call: Call, context: Context) -> None:
    subcommand, varlist = _subcommand(call)
    method = _method(call, subcommand == "proportions" or (not subcommand and _names_binomial(call)))
    if method and has_analytic_weights(call):
        raise StataError("aweight not allowed", 101, "a proportion takes frequency weights only")
    rows = [_variable_row(each, method, call, context) for each in context.data.varlist(varlist or "_all")]
    _report([row for row in rows if row], subcommand, method, call, context)


def run_cii(call: Call, context: Context) -> None:
    subcommand, rest = _subcommand(call)
    words, level = rest.split(), context.level(call)
    method = _method(call, subcommand == "proportions" or (not subcommand and len(words) == 2))
    if len(words) != (2 if method else 3):
        raise invalid_syntax(call)
    if method:
        trials, successes = typed_size(words[0]), typed_number(words[1])
        if 0 < successes < 1:  # a share, in place of a count
            successes = float(math.floor(trials * successes + 0.5))
        if not (0 <= successes <= trials and successes.is_integer()):
            raise StataError(f"the successes must be a share, or a whole number from 0 to {trials}", 411)
        row = _proportion_row("", successes, trials, level, method)
    else:
        row = _mean_row("", typed_moments(*words), level)
    _report([row], subcommand, method, call, context)


def _subcommand(call: Call) -> tuple[str, str]:
    """The subcommand in full, and the text after it. Up to Stata 14.0 there was none."""
    first, _, rest = call.body.partition(" ")
    name = next((each.lower() for each in _SUBCOMMANDS if abbreviates(first, each)), "")
    if name == "variances":
        raise Unsupported(f"command {call.grammar.name} variances is unrecognized", 199)
    return name, rest if name else call.body


def _names_binomial(call: Call) -> bool:
    return any(option in call.options for option in ("binomial", *get_args(ProportionMethod)))


def _method(call: Call, of_proportions: bool) -> ProportionMethod | None:
    """The kind of interval for a proportion; None for a mean."""
    named: list[ProportionMethod] = [each for each in get_args(ProportionMethod) if each in call.options]
    if not of_proportions and _names_binomial(call):
        raise StataError(f"option {(*named, 'binomial')[0]} not allowed", hint="it is for proportions")
    if len(named) > 1:
        raise StataError(f"only one of {named[0]} or {named[1]} may be specified")
    return named[0] if named else "exact" if of_proportions else None


def _variable_row(
    variable: Variable, method: ProportionMethod | None, call: Call, context: Context
) -> IntervalRow | None:
    """A variable's row of the table.

    It is None for a string or, for a proportion, a variable that is not 0 or 1.
    """
    if variable.is_string:
        return None
    sample, level = select_sample(call, context, [variable]), context.level(call)
    values, counts = sample.values(variable), sample.weights
    if counts is not None and sample.size and has_analytic_weights(call):
        counts = counts / counts.mean()
    moments = Moments.of(values, counts)
    moments = moments._replace(size=round(moments.size))
    if method is None:
        return _mean_row(variable.name, moments, level)
    if not sample.size or not np.isin(values, (0, 1)).all():
        context.console.note(f"note: {variable.name} is left out, since a proportion needs values of 0 and 1")
        return None
    return _proportion_row(variable.name, round(moments.mean * moments.size), moments.size, level, method)


def _mean_row(name: str, moments: Moments, level: float) -> IntervalRow:
    estimate = moments.estimate
    return IntervalRow(name, moments.size, moments.mean, estimate.standard_error, *estimate.limits(level))


def _proportion_row(
    name: str, successes: float, trials: float, level: float, method: ProportionMethod
) -> IntervalRow:
    share, limits = successes / trials, proportion_limits(successes, trials, level, method)
    return IntervalRow(name, trials, share, binomial_error(share, trials), *limits)


def _report(
    rows: list[IntervalRow], subcommand: str, method: ProportionMethod | None, call: Call, context: Context
) -> None:
    """Print the table. The stored results are those of the last row."""
    level, heading = context.level(call), "proportion" if subcommand == "proportions" else "mean"
    separator, columns = call.options.get("separator", 5), ["N", heading, "se", "lb", "ub"]
    context.console.show(interval_table(rows, heading.capitalize(), method, level, separator, context.style))
    context.r = Stored()
    if rows:
        scalars = dict(zip(columns, rows[-1][1:], strict=True))
        context.r = Stored(scalars | {"level": level}, {"citype": method or "normal"})
        names = [row.name or heading for row in rows]
        table = Matrix.of([row[1:] for row in rows], names, columns)
        context.offer_table(call, lambda: table.captioned(subcommand.capitalize(), "Variable", level=level))
