"""The options of a command whose figure has several different panels."""

from collections.abc import Sequence
from dataclasses import replace

from rocstata.graphs.description import Combined, Graph
from rocstata.graphs.options.rules import Undrawn, apply_options, find_rule
from rocstata.graphs.options.twoway import COMBINE_RULES, with_options
from rocstata.syntax.options import TypedOption


def panels_with_options(figure: Combined, options: Sequence[TypedOption], skipped: Undrawn) -> Combined:
    """Titles, sizes and the arrangement belong to the whole figure. Any other option goes to each panel."""
    whole = [typed for typed in options if find_rule(typed, COMBINE_RULES)]
    figure = apply_options(figure, whole, COMBINE_RULES, skipped)
    panels = [replace(part, scheme=figure.scheme) for part in figure.parts if isinstance(part, Graph)]
    for typed in options:
        if typed.name == "addplot":
            skipped.add("addplot(), which needs a single panel")
        elif typed not in whole:
            # An option for one kind of plot, such as ciopts(), passes by the panels that have none.
            takers = [
                each for each in panels if any(typed.name in plot.options for plot in each.plots)
            ] or panels
            panels = [with_options(each, [typed], skipped) if each in takers else each for each in panels]
    skipped.names[:] = dict.fromkeys(skipped.names)
    return replace(figure, parts=tuple(panels))
