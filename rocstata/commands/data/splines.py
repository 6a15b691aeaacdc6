"""`mkspline` and `mkspline2`: the terms of a linear or a restricted cubic spline."""

from collections.abc import Sequence

import numpy as np

from rocstata import limits
from rocstata.commands.data.columns import check_new_variables, only_variable
from rocstata.core.arrays import Floats
from rocstata.core.splines import HARRELL_PERCENTILES, harrell_knots, linear_basis, restricted_cubic_basis
from rocstata.core.summaries.quantiles import equal_shares, interpolated_quantiles
from rocstata.data.functions import type_mismatch
from rocstata.data.missing import is_missing
from rocstata.data.sample import select_sample
from rocstata.data.variable import LONGEST_LABEL, Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.numbers import plain
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import parse_integer
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.numlists import parse_number


def mkspline(call: Call, context: Context) -> None:
    knots = _make_terms(call, context)[1]
    context.r = Stored({"N_knots": float(len(knots.columns))}, matrices={"knots": knots})
    _display_knots(call, context)


def mkspline2(call: Call, context: Context) -> None:
    """Maarten Buis's variant, which notes a cubic spline in the data for the commands that plot it."""
    names, knots = _make_terms(call, context)
    if "cubic" in call.options:
        places = " ".join(plain(knot, "%18.0g") for knot in knots.values[0])
        noted = {"rcsplines": " ".join(names), "oldvar": knots.rows[0], "knots": places}
        context.data.characteristics = context.data.characteristics | noted
    context.r = Stored(matrices={"knots": knots})
    _display_knots(call, context)


def _display_knots(call: Call, context: Context) -> None:
    if "displayknots" in call.options:
        context.interpreter.run_line("matlist r(knots)")


def _make_terms(call: Call, context: Context) -> tuple[list[str], Matrix]:
    """Create the spline's variables, and return their names and the knots."""
    targets, sign, source = call.body.partition("=")
    words, is_cubic = targets.split(), "cubic" in call.options
    if not sign or not words or (len(words) == 1) != is_cubic:
        raise invalid_syntax(call)
    if call.weight:
        raise Unsupported("weights not allowed", 101)
    variable = only_variable(source, context.data)
    if variable.is_string:
        raise type_mismatch()
    sample = select_sample(call, context, [variable])
    if not sample.size:
        raise StataError("no observations", 2000)
    x = sample.values(variable)
    try:
        names, knots = _cubic_plan(words[0], x, variable, call) if is_cubic else _linear_plan(words, x, call)
    except ValueError:
        raise invalid_syntax(call) from None
    if not is_cubic and (np.diff(knots) <= 0).any():
        raise StataError("knots must be distinct and in ascending order")
    check_new_variables(names, len(names), context.data)
    marginal = "marginal" in call.options
    basis = restricted_cubic_basis(x, knots) if is_cubic else linear_basis(x, knots, marginal=marginal)
    ends, storage = [".", *(plain(knot, "%9.0g") for knot in knots), "."], context.default_type
    for place, (name, values) in enumerate(zip(names, basis, strict=True)):
        label = "" if is_cubic else f"{variable.name}: ({ends[place]},{'.' if marginal else ends[place + 1]})"
        context.data.add(Variable(name, sample.as_column(values, storage), storage, label[:LONGEST_LABEL]))
    return names, Matrix.of(knots, [variable.name], _numbered("knot", len(knots)))


def _linear_plan(words: Sequence[str], x: Floats, call: Call) -> tuple[list[str], Floats]:
    """The new names and the knots, from `a 10 b 20 c` or `stub 3`. Raises ValueError for anything else."""
    if len(words) % 2 and "pctile" not in call.options:
        return list(words[::2]), np.array([parse_number(word) for word in words[1::2]])
    if len(words) != 2 or (count := parse_integer(words[1])) < 2:
        raise ValueError(words)
    limits.MODEL_TERMS.check(count)
    if "pctile" in call.options:
        return _numbered(words[0], count), interpolated_quantiles(x, equal_shares(count))
    return _numbered(words[0], count), np.linspace(x.min(), x.max(), count + 1)[1:-1]


def _cubic_plan(stub: str, x: Floats, variable: Variable, call: Call) -> tuple[list[str], Floats]:
    """The new names and the knots. Inner knots at percentiles may be tied."""
    knots = np.array(call.options.numbers("knots"))
    count = call.options.get("nknots", len(knots) or 5)
    if len(knots):
        if len(knots) != count or count < 2:
            raise StataError("knots() must list at least 2 knots, and as many as nknots() says", 498)
        if (np.diff(knots) <= 0).any():
            raise StataError("knots must be distinct and in ascending order", 498)
    elif count in HARRELL_PERCENTILES:
        # For its small-sample rule Stata counts the values in all the rows, whatever `if` and `in` say.
        knots = harrell_knots(x, count, int(np.count_nonzero(~is_missing(variable.values))))
        if knots[0] >= knots[1] or knots[-1] <= knots[-2]:
            raise StataError(
                "Sample size too small for this many knots.", hint="lower nknots(), or give knots()"
            )
    else:
        raise StataError("nknots() must be between 3 and 7, unless knots() lists them")
    return _numbered(stub, count - 1), knots


def _numbered(stub: str, count: int) -> list[str]:
    return [f"{stub}{number}" for number in range(1, count + 1)]
