"""Turning the graphs in memory into files for --graph, and into figures for Python.

Each function imports the graph engine only when it has work, since a result may never be drawn.
"""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from rocstata.errors import StataError
from rocstata.runtime.context import Context

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rocstata.graphs.description import Picture


def last_graph_bytes(context: Context, suffix: str) -> bytes:
    """The file for --graph: the last graph or, if none was asked for, the last analysis's usual one."""
    from rocstata.graphs.export import FORMATS, file_bytes

    context.graphs.require_last()
    picture = _last_picture(context)
    if picture is None:
        raise StataError("no graph to write", 693, "--graph needs an ROC analysis")
    last = picture()
    context.graphs.mark_used(last)
    return file_bytes(last, FORMATS[suffix.removeprefix(".")], context.console.note)


def unexported_graphs(context: Context) -> list[tuple[Path, bytes]]:
    """A name, such as roctab.png, and the content for each graph that was asked for but never exported."""
    from rocstata.graphs.export import file_bytes

    return [
        (Path(f"{command}.png"), file_bytes(picture, "png", context.console.note))
        for command, picture in context.graphs.unexported
    ]


def deferred_figure(context: Context, *, usual: bool = False) -> "Callable[[], Figure] | None":
    """What paints the last graph as it is now or, if none was asked for, the last analysis's usual one.

    Nothing is built until it is called. `usual` passes over the graphs in memory, for a line that drew none itself.
    """
    picture = _last_picture(context, usual)
    if picture is None:
        return None

    def paint() -> "Figure":
        from rocstata.graphs.export import figure_of

        return figure_of(picture(), context.console.note)

    return paint


def _last_picture(context: Context, usual: bool = False) -> "Callable[[], Picture] | None":
    drawn, offer = context.graphs.last, context.recording.graph_offer
    if drawn is not None and not usual:
        return lambda: drawn
    if offer is None:
        return None

    def usual_picture() -> "Picture":
        from rocstata.commands.graph.memory import usual_graph

        return usual_graph(context, offer)

    return usual_picture
