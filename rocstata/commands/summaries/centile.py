"""`centile`."""

import numpy as np

from rocstata.core.summaries.centiles import centile
from rocstata.data.missing import is_missing
from rocstata.data.sample import qualifying_rows
from rocstata.render.summaries.centiles import centile_table
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    """Print the centiles of each variable. The stored results are those of the last."""
    variables = context.data.varlist(call.body or "_all")
    chosen, level = qualifying_rows(call, context), context.level(call)
    percents, conservative = call.options.numbers("centile") or (50.0,), "cci" in call.options
    rows = []
    for variable in variables:
        values = np.zeros(0) if variable.is_string else variable.values[chosen]
        ordered = np.sort(values[~is_missing(values)])
        found = [
            centile(ordered, each, level, conservative=conservative) for each in percents if len(ordered)
        ]
        rows.append((variable.name, len(ordered), found))
    if not rows:
        return
    if not context.console.quiet:
        context.console.show(centile_table(rows, level, context.style, conservative=conservative))
    _, count, last = rows[-1]
    scalars: dict[str, float] = {"n_cent": len(percents), "N": count}
    for number, each in reversed(list(enumerate(last, 1))):
        scalars |= {f"ub_{number}": each.upper, f"lb_{number}": each.lower, f"c_{number}": each.value}
    context.r = Stored(scalars, {"centiles": " ".join(f"{each:g}" for each in percents)})
