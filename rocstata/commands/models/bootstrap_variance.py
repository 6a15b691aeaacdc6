"""vce(bootstrap), which is the `bootstrap` prefix spelled as an option, and replaying such a fit."""

from collections.abc import Iterable

from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import TypedOption, split_options
from rocstata.syntax.scanning import abbreviates, partition


def fit_by_bootstrap(call: Call, context: Context) -> None:
    """Run the line under the prefix. A cluster() beside vce() names the clusters to draw."""
    line, typed = _line_and_options(call)
    clusters = [each for each in typed if abbreviates(each.name, "CLuster")]
    vce = next(each for each in typed if each.name == "vce")
    others = _spelled(each for each in typed if each != vce and each not in clusters)
    own = f"{partition(vce.argument or '', ',')[2]} {_spelled(clusters)}"
    _run_as(call, f"bootstrap, {own}: {line}, {others}", context)


def is_bootstrapped(context: Context) -> bool:
    return context.e.macros.get("prefix") == "bootstrap"


def replay_bootstrap(call: Call, context: Context) -> None:
    """As in any replay, the command's name decides between coefficients and odds ratios."""
    usual = "or" if call.grammar.name == "logistic" else "coef"
    scale = "" if {"or", "coef"} & set(call.options) else usual
    _run_as(call, f"bootstrap, {_spelled(_line_and_options(call)[1])} {scale}", context)


def _run_as(call: Call, line: str, context: Context) -> None:
    context.interpreter.run_call(context.interpreter.parse(line)._replace(text=call.text))


def _line_and_options(call: Call) -> tuple[str, list[TypedOption]]:
    line, _, options = partition(call.text, ",")
    return line, split_options(options)


def _spelled(options: Iterable[TypedOption]) -> str:
    return " ".join(each.text for each in options)
