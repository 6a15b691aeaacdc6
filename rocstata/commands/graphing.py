"""Drawing the graph that a command asks for, and turning graphs into files."""

from pathlib import Path

from rocstata.commands.context import Context, GraphOffer
from rocstata.errors import StataError


def draw(context: Context, offer: GraphOffer) -> None:
    """Build the graph of `offer.subject()`, apply the call's graph options, and keep it in `context.graphs`."""
    raise StataError("graphs are not available", 199)


def last_graph_bytes(context: Context, suffix: str) -> bytes:
    """The file for --graph: the last graph or, if none was asked for, the last analysis's usual one."""
    raise StataError("graphs are not available", 199)


def unexported_graph(context: Context) -> tuple[Path, bytes] | None:
    """A free name, COMMAND.png, and the content for a graph that was asked for but never exported."""
    return None
