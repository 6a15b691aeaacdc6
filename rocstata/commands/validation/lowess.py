"""lowess: a smooth curve of one variable against another."""

from rocstata.commands.common.variables import numeric_variables
from rocstata.commands.graph.offers import offer_graph
from rocstata.core.validation.lowess import USUAL_BANDWIDTH, Smoothing
from rocstata.data.sample import select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.results.validation_addons import LowessFit
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    options, variables = call.options, numeric_variables(call.body, context)
    if len(variables) != 2:
        amount, code = ("few", 102) if len(variables) < 2 else ("many", 103)
        raise StataError(f"too {amount} variables specified", code, "write lowess yvar xvar")
    if name := options.get("generate", ""):
        context.data.check_free(name)
    sample = select_sample(call, context, variables)
    if not sample.size:
        raise StataError("no observations", 2000)
    asked = options.get("bwidth", USUAL_BANDWIDTH)
    smoothing = Smoothing(
        asked, "mean" in options, "noweight" not in options, "adjust" in options, "logit" in options
    )
    if smoothing.share != asked:
        context.console.note(
            f"note: as in Stata, bwidth({plain(asked)}) is taken as .8, since it is not between 0 and 1"
        )
    (y, x), (up, across) = map(sample.values, variables), variables
    smooth = smoothing.of(x, y)
    if name:
        context.data.add(Variable(name, sample.as_column(smooth, "double"), "double", f"lowess: {up.name}"))
    fit = LowessFit(x, y, smooth, across.title, up.title, smoothing.share, smoothing.as_log_odds)
    offer_graph(call, context, lambda: fit)
