"""The options of a whole graph: Stata's twoway options, and those that style one of its plots."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rocstata import limits
from rocstata.graphs.colours import BLACK, UnknownStyleError, read_colour
from rocstata.graphs.description import Combined, Graph, Look, Plot
from rocstata.graphs.options.axes import axis_rules, is_for_another_axis, read_coordinates
from rocstata.graphs.options.legend import LEGEND_RULES
from rocstata.graphs.options.plots import PLOT_RULES, read_text_size, restyled
from rocstata.graphs.options.rules import (
    OptionRule,
    Undrawn,
    apply_options,
    apply_text,
    find_rule,
    group,
    on_field,
    read_lines,
    rule,
    sets,
    split_at_comma,
    tokens,
)
from rocstata.graphs.options.sheet import GRID_RULES, SHEET_RULES, read_ratio, region_rule
from rocstata.graphs.options.vocabulary import is_statas
from rocstata.graphs.styles import NO_SYMBOL, read_hour
from rocstata.syntax.numlists import NUMBER
from rocstata.syntax.options import Option, TypedOption, option_not_allowed, split_options
from rocstata.syntax.varlists import did_you_mean

_PLOT_GROUP = re.compile(r"(plot|line)[0-9]*opts|ciopts|cutopts|rlopts")
_ANNOTATION_RULES = (
    sets("PLACEment", read_hour, "label_position"),
    sets("SIze", read_text_size, "label_size"),
    sets("Color", read_colour, "label_colour"),
)


def _aspect(graph: Graph, argument: str, skipped: Undrawn) -> Graph:
    own, suboptions = split_at_comma(argument)
    if own:
        graph = replace(graph, aspect=0.0 if NUMBER.fullmatch(own) and not float(own) else read_ratio(own))
    return apply_text(graph, suboptions, (), skipped)


def _annotate(graph: Graph, argument: str, skipped: Undrawn) -> Graph:
    """text(y x "line" "line" y x "line" ...), where one line needs no quotes."""
    own, suboptions = split_at_comma(argument)
    look = Look(symbol=NO_SYMBOL, label_position=0, label_colour=BLACK)
    look = apply_text(look, suboptions, _ANNOTATION_RULES, skipped)
    parts, added = tokens(own), list(graph.annotations)
    limits.MARKER_LABELS.check(len(parts) + len(added))
    while parts:
        if len(parts) < 2:
            raise UnknownStyleError(argument)  # as when unquoted words end in a number
        y, x = read_coordinates(" ".join(parts[:2]))
        end = next((at for at in range(2, len(parts)) if NUMBER.fullmatch(parts[at])), len(parts))
        text = "\n".join(read_lines(" ".join(parts[2:end])))
        added.append(Plot("", np.array([x]), np.array([y]), "scatter", look=look, marker_labels=(text,)))
        parts = parts[end:]
    return replace(graph, annotations=tuple(added))


_AXIS_RULES = (*axis_rules("x"), *axis_rules("y"))
GRAPH_RULES = (
    *SHEET_RULES,
    *_AXIS_RULES,
    on_field("legend", group("LEGend", LEGEND_RULES)),
    rule("ASPECTratio", _aspect),
    rule("text", _annotate),
    region_rule("PLOTRegion", "plot_region"),
)


def _common_axis(letter: str) -> OptionRule:
    """xcommon or ycommon: each graph's axis reaches as far as any of them does."""

    def change(combined: Combined, _: str, skipped: Undrawn) -> Combined:
        axes = [getattr(part, letter) for part in combined.parts if isinstance(part, Graph)]
        reach = tuple(value for axis in axes for value in axis.stated_values())
        parts = [
            replace(part, **{letter: replace(getattr(part, letter), reach=reach)})
            if isinstance(part, Graph)
            else part
            for part in combined.parts
        ]
        return replace(combined, parts=tuple(parts))

    return OptionRule(Option(f"{letter.upper()}COMmon", ""), change)


COMBINE_RULES = (*SHEET_RULES, *GRID_RULES, _common_axis("x"), _common_axis("y"))


def with_options(graph: Graph, options: Sequence[TypedOption], skipped: Undrawn) -> Graph:
    limits.PLOTS.check(len(graph.plots))
    for typed in options:
        if typed.name != "norefline":  # the graph was described without it
            graph = _with_option(graph, typed, skipped)
    for key in (*graph.legend.keys, *graph.legend.labels):
        if key.number is not None and key.number > len(graph.plots):
            skipped.add(f"legend() for plot {key.number} (there are {len(graph.plots)})")
    return graph


def combined_with_options(combined: Combined, options: Sequence[TypedOption], skipped: Undrawn) -> Combined:
    for typed in options:
        check_graph_option(typed, COMBINE_RULES)
    return apply_options(combined, options, COMBINE_RULES, skipped)


def is_graph_option(typed: TypedOption, rules: Sequence[OptionRule] = ()) -> bool:
    """Whether we draw it, or know it as one of Stata's."""
    return bool(find_rule(typed, (*rules, *GRAPH_RULES, *PLOT_RULES))) or is_statas(typed)


def graph_option_names(rules: Sequence[OptionRule] = ()) -> list[str]:
    return [each.option.name for each in (*rules, *GRAPH_RULES, *PLOT_RULES)]


def check_graph_option(typed: TypedOption, rules: Sequence[OptionRule] = ()) -> None:
    if not is_graph_option(typed, rules):
        names = graph_option_names(rules)
        hint = f"write {typed.name}(...)" if typed.name in names else did_you_mean(typed.name, names)
        raise option_not_allowed(typed, hint)


def _with_option(graph: Graph, typed: TypedOption, skipped: Undrawn) -> Graph:
    if _PLOT_GROUP.fullmatch(typed.name) and typed.argument is not None:
        chosen = [typed.name in plot.options for plot in graph.plots]
        if not any(chosen) and typed.name not in (*graph.idle_options, "rlopts"):
            raise option_not_allowed(typed, "this graph has no such plot")
        if not any(chosen):
            skipped.add(typed.label)
            return graph
        for inner in split_options(typed.argument):
            graph = _restyled(graph, chosen, inner, skipped.inside(typed.name), one_for_all=True)
        return graph
    check_graph_option(typed)
    if find_rule(typed, _AXIS_RULES) and is_for_another_axis(typed):
        skipped.inside(typed.name).add("axis()")
        return graph
    if find_rule(typed, PLOT_RULES) and not find_rule(typed, GRAPH_RULES):
        chosen = [plot.main for plot in graph.plots]
        return _restyled(graph, chosen, typed, skipped, one_for_all=not graph.style_lists)
    return apply_options(graph, [typed], GRAPH_RULES, skipped)


def _restyled(
    graph: Graph, chosen: Sequence[bool], typed: TypedOption, skipped: Undrawn, *, one_for_all: bool
) -> Graph:
    old = [plot for plot, is_chosen in zip(graph.plots, chosen, strict=True) if is_chosen]
    new = dict(zip(old, restyled(old, typed, skipped, one_for_all=one_for_all), strict=True))
    return replace(graph, plots=tuple(new.get(plot, plot) for plot in graph.plots))
