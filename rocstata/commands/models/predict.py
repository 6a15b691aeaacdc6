"""`predict` and `estat`, whose meaning depends on the last fit."""

from rocstata.commands.registry import grammar_named, runner_of
from rocstata.errors import StataError
from rocstata.results.rocreg import RocregFit
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, parse_call


def run(call: Call, context: Context) -> None:
    """As in Stata, the fit names its own predict command in e(predict)."""
    if "predict" not in context.e.macros:
        raise StataError(
            "last estimates not found", 301, "predict follows rocreg with probit, or a binary model"
        )
    grammar = grammar_named(context.e.macros["predict"])
    runner_of(grammar)(parse_call(grammar, call.text, call.body), context)


def refuse_estat(call: Call, context: Context) -> None:
    raise estat_error(context)


def estat_error(context: Context) -> StataError:
    """Why this estat subcommand cannot follow the last fit."""
    if context.fit is None:
        return StataError("last estimates not found", 301)
    if isinstance(context.fit, RocregFit):
        parametric = context.fit.plan.probit
        return StataError(
            "estat not allowed after parametric rocreg" if parametric else "allowed estat subcommand is nproc"
        )
    return StataError(
        "invalid estat subcommand", 321, "nproc follows rocreg; bootstrap follows comproc and rocglm"
    )
