"""rocplot: the curve that rocfit fitted."""

from rocstata.commands.graph.offers import offer_graph
from rocstata.errors import StataError
from rocstata.results.rocfit import RocfitResult
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    fit = context.last_fit(
        RocfitResult, StataError("last estimates not found", 301, "rocplot follows rocfit")
    )
    offer_graph(call, context, lambda: fit)
    context.r = Stored({"N": fit.size, "area": fit.area, "se": fit.area_error})
