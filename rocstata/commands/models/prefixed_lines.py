"""Model lines that a prefix carries out: vce(bootstrap), and the replay of a fit that was made under a prefix."""

from collections.abc import Collection, Iterable

from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, split_at_options
from rocstata.syntax.options import TypedOption, find_option, split_options
from rocstata.syntax.scanning import abbreviates, partition


def fit_by_bootstrap(call: Call, context: Context) -> None:
    """Run the line under `bootstrap:`. A cluster() beside vce() names the clusters to draw."""
    line, options = split_at_options(call.text)
    typed = split_options(options)
    clusters = [each for each in typed if abbreviates(each.name, "CLuster")]
    vce = next(each for each in typed if each.name == "vce")
    others = _spelled(each for each in typed if each != vce and each not in clusters)
    own = f"{partition(vce.argument or '', ',')[2]} {_spelled(clusters)}"
    _run_as(call, f"bootstrap, {own}: {line}, {others}", context)


def replay_by_prefix(
    call: Call, prefix: str, scale: str, replaced: Collection[str], context: Context
) -> None:
    """Have the prefix show its fit again, with the option `scale` in place of the options that are `replaced`."""
    typed = split_options(split_at_options(call.text)[1])
    kept = [
        each
        for each in typed
        if (found := find_option(each, call.grammar.options)) and found[1] not in replaced
    ]
    _run_as(call, f"{prefix}, {_spelled(kept)} {scale}", context)


def _run_as(call: Call, line: str, context: Context) -> None:
    context.interpreter.run_call(context.interpreter.parse(line)._replace(text=call.text))


def _spelled(options: Iterable[TypedOption]) -> str:
    return " ".join(each.text for each in options)
