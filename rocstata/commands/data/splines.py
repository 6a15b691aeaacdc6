"""`mkspline`."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from rocstata import limits
from rocstata.commands.data.columns import check_new_variables, only_variable
from rocstata.core.arrays import Floats
from rocstata.core.splines import linear_basis, restricted_cubic_basis
from rocstata.core.summaries.quantiles import equal_shares, interpolated_quantiles, quantiles, share_of
from rocstata.data.functions import type_mismatch
from rocstata.data.sample import select_sample
from rocstata.data.variable import LONGEST_LABEL, Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.numbers import plain
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import parse_integer
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.numlists import parse_number

# Harrell's percentiles, by the number of knots.
_CUBIC_PERCENTILES = {
    3: (10, 50, 90),
    4: (5, 35, 65, 95),
    5: (5, 27.5, 50, 72.5, 95),
    6: (5, 23, 41, 59, 77, 95),
    7: (2.5, 18.33, 34.17, 50, 65.83, 81.67, 97.5),
}


def run(call: Call, context: Context) -> None:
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
        names, knots = _cubic_plan(words[0], x, call) if is_cubic else _linear_plan(words, x, call)
    except ValueError:
        raise invalid_syntax(call) from None
    if (np.diff(knots) <= 0).any():
        raise StataError("knots must be distinct and in ascending order")
    check_new_variables(names, len(names), context.data)
    marginal = "marginal" in call.options
    basis = restricted_cubic_basis(x, knots) if is_cubic else linear_basis(x, knots, marginal=marginal)
    ends, storage = [".", *(plain(knot, "%9.0g") for knot in knots), "."], context.default_type
    for place, (name, values) in enumerate(zip(names, basis, strict=True)):
        label = "" if is_cubic else f"{variable.name}: ({ends[place]},{'.' if marginal else ends[place + 1]})"
        context.data.add(Variable(name, sample.as_column(values, storage), storage, label[:LONGEST_LABEL]))
    table = Matrix.of([knots.tolist()], [variable.name], [f"knot{n}" for n in range(1, len(knots) + 1)])
    context.r = Stored({"N_knots": float(len(knots))}, matrices={"knots": table})
    if "displayknots" in call.options:
        context.interpreter.run_line("matlist r(knots)")


def _linear_plan(words: Sequence[str], x: Floats, call: Call) -> tuple[list[str], Floats]:
    """The new names and the knots, from `a 10 b 20 c` or `stub 3`. Raises ValueError for anything else."""
    if len(words) % 2 and "pctile" not in call.options:
        return list(words[::2]), np.array([parse_number(word) for word in words[1::2]])
    if len(words) != 2 or (count := parse_integer(words[1])) < 2:
        raise ValueError(words)
    limits.MODEL_TERMS.check(count)
    if "pctile" in call.options:
        return _numbered(words[0], count), _knots_at(equal_shares(count), x)
    return _numbered(words[0], count), np.linspace(x.min(), x.max(), count + 1)[1:-1]


def _cubic_plan(stub: str, x: Floats, call: Call) -> tuple[list[str], Floats]:
    given = call.options.numbers("knots")
    count = call.options.get("nknots", len(given) or 5)
    if given and (len(given) != count or count < 3):
        raise StataError("knots() must list at least 3 knots, and as many as nknots() says")
    if not given and count not in _CUBIC_PERCENTILES:
        raise StataError("nknots() must be between 3 and 7, unless knots() lists them")
    knots = np.array(given) if given else _knots_at([share_of(each) for each in _CUBIC_PERCENTILES[count]], x)
    return _numbered(stub, count - 1), knots


def _knots_at(shares: Sequence[Fraction], x: Floats) -> Floats:
    """No output of Stata's shows which of its two kinds of percentile places the knots, so they must agree."""
    knots = quantiles(x, shares, None)
    if not np.allclose(knots, interpolated_quantiles(x, shares), rtol=1e-12, atol=0):
        hint = "Stata's two kinds of percentile differ on these data; give the knots' values"
        raise Unsupported("knots at percentiles are not supported here", hint=hint)
    return knots


def _numbered(stub: str, count: int) -> list[str]:
    return [f"{stub}{number}" for number in range(1, count + 1)]
