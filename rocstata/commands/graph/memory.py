"""What happens to a graph once it is described: its options, its name in memory, and saving()."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from rocstata import limits
from rocstata.commands.graph.grammar.graphs import STATA_ONLY_FORMATS
from rocstata.commands.registry import SHELL_COMMANDS, grammar_named
from rocstata.errors import Shortcoming, StataError, Unsupported
from rocstata.files import check_writable, full_path, named_path, write_file
from rocstata.graphs.description import Combined, Picture, panel_count
from rocstata.graphs.export import FORMATS, file_bytes
from rocstata.graphs.options.panels import panels_with_options
from rocstata.graphs.options.rules import Undrawn, apply_options, find_rule, sets, split_at_comma, switch
from rocstata.graphs.options.twoway import (
    check_graph_option,
    graph_option_names,
    is_graph_option,
    with_options,
)
from rocstata.graphs.plot_types.overlay import with_added_plots
from rocstata.graphs.schemes import SCHEMES
from rocstata.graphs.store import DEFAULT_NAME
from rocstata.graphs.subjects.common import Request
from rocstata.graphs.subjects.dispatch import describe
from rocstata.runtime.context import Context
from rocstata.runtime.recording import GraphOffer
from rocstata.syntax.arguments import Target
from rocstata.syntax.calls import Call
from rocstata.syntax.options import TypedOption, find_option, option_not_allowed, split_options
from rocstata.syntax.scanning import unquote
from rocstata.syntax.varlists import is_legal_name
from rocstata.unknown import Cause

STATA_SUFFIX = ".gph"
_SLIP_LIKENESS = 0.75


@dataclass(frozen=True)
class _Fate:
    """What becomes of a graph: its name in memory, the file of saving(), and whether it is shown."""

    name: Target = Target(DEFAULT_NAME, replace=True)  # noqa: RUF009 - a tuple
    saving: Target | None = None
    shown: bool = True


def _read_target(text: str) -> Target:
    """Read `name[, replace asis]`. `asis` freezes the look of a .gph file, and so changes nothing in a picture."""
    name, suboptions = split_at_comma(text)
    for typed in (given := split_options(suboptions)):
        if typed not in (TypedOption("replace"), TypedOption("asis")):
            raise option_not_allowed(typed)
    if not unquote(name):
        raise ValueError(text)
    return Target(unquote(name), TypedOption("replace") in given)


_FATE_RULES = (
    sets("name", _read_target, "name"),
    sets("SAVing", _read_target, "saving"),
    switch("NODRAW", shown=False),
)


@contextmanager
def costing_only_the_graph() -> Iterator[None]:
    """Turn one of our limits into Unsupported, so that the graph is passed over. Stata would have drawn it."""
    try:
        yield
    except Shortcoming as error:
        raise Unsupported(error.message, error.code, error.hint) from None


def keep_analysis_graph(
    context: Context, call: Call, build: Callable[[Sequence[TypedOption], Undrawn], Picture]
) -> None:
    """As `keep_graph`, for a line whose results must stand even if we cannot draw its graph."""
    try:
        keep_graph(context, call, build)
    except Unsupported as error:
        context.console.note(f"warning: the graph is not drawn: {error.message}")
        cause = context.graphs.unknown_last = Cause(f"the graph of {call.grammar.name}")
        fate = apply_options(_Fate(), call.graph_options, _FATE_RULES, Undrawn([]))
        context.graphs.unknown_names.mark(fate.name.name, cause)


@costing_only_the_graph()
def keep_graph(
    context: Context, call: Call, build: Callable[[Sequence[TypedOption], Undrawn], Picture]
) -> None:
    """Build a graph, keep it in memory, and save it if asked. `build` is given the options that are about its look."""
    skipped = Undrawn([])
    own = [typed for typed in call.graph_options if find_rule(typed, _FATE_RULES)]
    fate = apply_options(_Fate(), own, _FATE_RULES, skipped)
    if not is_legal_name(fate.name.name):
        raise StataError(f"{fate.name.name} invalid name")
    if not fate.name.replace:
        context.graphs.check_free(fate.name.name)
    foreign = [typed for typed in call.graph_options if _is_foreign(typed, call)]
    for typed in foreign:
        skipped.add(typed.label)
    picture = build([typed for typed in call.graph_options if typed not in own + foreign], skipped)
    limits.PANELS.check(panel_count(picture))
    warn_of(skipped, context)
    if fate.saving:
        save_graph(context, picture, fate.saving)
    elif fate.shown:
        context.graphs.unexported.append((_file_stem(call), picture))
    context.graphs.keep(fate.name.name, picture, shown=fate.shown)


def _file_stem(call: Call) -> str:
    """What names the file of a graph that nothing exports."""
    name = call.grammar.name
    return {"graph twoway": "twoway", "sc": "scatter"}.get(name, name.split()[0])


def _is_foreign(typed: TypedOption, call: Call) -> bool:
    """Whether this could be a graph option that we have never heard of, which deserves only a warning.

    A bare word, a slip such as legned(), or another analysis's option such as cluster() stays an error.
    """
    if typed.argument is None or is_graph_option(typed, _FATE_RULES):
        return False
    options = [
        *call.grammar.options,
        *(each for name in SHELL_COMMANDS for each in grammar_named(name).options),
    ]
    names = [option.name for option in options] + graph_option_names(_FATE_RULES)
    return not find_option(typed, options) and not get_close_matches(typed.name, names, cutoff=_SLIP_LIKENESS)


def offered_graph(
    context: Context, offer: GraphOffer, options: Sequence[TypedOption], skipped: Undrawn
) -> Picture:
    request = Request(offer.call, context, context.style.wording, context.level(offer.call))
    graph = replace(describe(offer.subject(), request), scheme=current_scheme(context, skipped))
    if isinstance(graph, Combined):
        return panels_with_options(graph, options, skipped)
    # Added plots come first, so that a legend() anywhere on the line can refer to them.
    return with_options(*with_added_plots(graph, options, context, skipped), skipped)


def usual_graph(context: Context, offer: GraphOffer) -> Picture:
    """The graph of an analysis that drew none, as `roccurve, nograph` with its graph options does not."""
    skipped = Undrawn([])
    options = [typed for typed in offer.call.graph_options if not find_rule(typed, _FATE_RULES)]
    with np.errstate(all="ignore"):
        graph = offered_graph(context, offer, options, skipped)
    limits.PANELS.check(panel_count(graph))
    warn_of(skipped, context)
    return graph


def check_option_names(call: Call) -> None:
    """Refuse an option that no graph takes, on a line that draws nothing and would otherwise let the slip pass."""
    for typed in call.graph_options:
        if not find_option(typed, call.grammar.options) and typed.name != "addplot":
            check_graph_option(typed, _FATE_RULES)


def current_scheme(context: Context, skipped: Undrawn) -> str:
    if context.graphs.scheme in SCHEMES:
        return context.graphs.scheme
    skipped.add(f"set scheme {context.graphs.scheme}")
    return ""


def warn_of(skipped: Undrawn, context: Context) -> None:
    if skipped.names:
        context.console.note(f"warning: the graph is drawn without {', '.join(skipped.names)}")


def saved_key(name: str) -> str:
    return str(full_path(named_path(name, STATA_SUFFIX)))


@costing_only_the_graph()
def save_graph(context: Context, picture: Picture, target: Target) -> None:
    """Write a graph to the file that saving() or `graph save` names.

    Stata's own format is not public, so a .gph file becomes a PNG, and is remembered for `graph combine`.
    """
    path = asked = named_path(target.name, STATA_SUFFIX)
    if asked.suffix.lower() == STATA_SUFFIX:
        path = asked.with_suffix(".png")
    file_format = format_named(path.suffix)
    check_writable(path, replace=target.replace)
    write_file(path, file_bytes(picture, file_format, context.console.note), replace=target.replace)
    context.graphs.mark_used(picture)
    if path == asked:
        context.console.show([f"file {path} saved"])
    else:
        context.graphs.saved[saved_key(target.name)] = picture
        context.workspace.note_written(asked)
        context.console.note(f"note: graph written to {path}, since only Stata can write {asked}")


def format_named(suffix: str) -> str:
    """The format that a file's extension, or as(), stands for."""
    suffix = suffix.lower().removeprefix(".")
    if suffix in STATA_ONLY_FORMATS:
        raise Unsupported(f"only Stata writes a graph as {suffix}", hint=f"use {', '.join(FORMATS)}")
    if suffix not in FORMATS:
        raise StataError(
            f'output-file suffix "{suffix}" not recognized',
            hint=f"a graph is written as {', '.join(FORMATS)}",
        )
    return FORMATS[suffix]
