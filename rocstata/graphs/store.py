"""The graphs in memory. Every run imports this, so it imports no graphics."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from rocstata.errors import StataError
from rocstata.unknown import Cause, Marks, fits, is_pattern, meet

if TYPE_CHECKING:
    from rocstata.graphs.description import Picture

DEFAULT_NAME = "Graph"


class _Drawn(NamedTuple):
    """A graph by its name or, if a line that was not run would have drawn it, by that line."""

    graph: str | Cause
    shown: bool = True


class GraphStore:
    def __init__(self) -> None:
        self.scheme = ""  # as `set scheme` named it; empty for the default
        self.last: Picture | None = None
        self.named: dict[str, Picture] = {}
        self.saved: dict[str, Picture] = {}  # by the path of the .gph file that Stata would have written
        self.unexported: list[tuple[str, Picture]] = []  # each with the command that drew it
        self.unknown_last: Cause | None = None  # a line that was not run would have drawn the newest graph
        self.unknown_names = Marks("graph")
        self._order: list[_Drawn] = []  # oldest first; dropping a graph uncovers the one before it

    def check_free(self, name: str) -> None:
        if name in self.named and name != DEFAULT_NAME and not self.unknown_names.cause_of(name):
            raise StataError(f"graph {name} already exists", 110, f"write name({name}, replace)")

    def keep(self, name: str, picture: "Picture", *, shown: bool = True) -> None:
        self._order = [each for each in self._order if each.graph != name]
        if self.unknown_last:
            self._order.append(_Drawn(self.unknown_last))
        self._order.append(_Drawn(name, shown))
        self.named[name] = self.last = picture
        self.unknown_last = None
        self.unknown_names.clear(name)

    def drop(self, names: Sequence[str]) -> None:
        """Forget the graphs of these names or patterns, even one that only Stata would have had."""
        for name in names:
            if not (is_pattern(name) or name in self.named or self.unknown_names.cause_of(name)):
                raise StataError(f"graph {name} not found", 111)
        dropped = {held for held in self.named for name in names if fits(held, name)}
        self.named = {name: picture for name, picture in self.named.items() if name not in dropped}
        self._order = [each for each in self._order if each.graph not in dropped]
        for name in (*dropped, *names):
            if not is_pattern(name):
                self.unknown_names.clear(name)
        if "*" in names:
            self.unknown_names.clear_all()
            self._order.clear()

    def require_last(self) -> None:
        meet("the last graph", self.unknown_last)

    def newest_name(self, *, on_screen: bool = False) -> str:
        """The name of the newest graph.

        `on_screen` looks past the graphs made with nodraw, as Stata's `graph export` does, unless all were.
        """
        self.require_last()
        shown = [each for each in self._order if each.shown and on_screen]
        for graph, _ in reversed(shown or self._order):
            if isinstance(graph, str):
                return graph
            meet("the last graph", graph)
        raise StataError("no graph in memory", 693, "draw one first, as with roctab d y, graph")

    def find(self, name: str | None = None) -> "Picture":
        """The graph of that name, or the newest."""
        name = self.newest_name() if name is None else name
        self.unknown_names.meet(name)
        if name not in self.named:
            known = f"graphs in memory: {', '.join(self.named)}" if self.named else None
            raise StataError(f"{name} is not a memory graph", 198, known)
        return self.named[name]

    def mark_used(self, picture: "Picture") -> None:
        """Record that a graph has reached a file or another graph, and so needs no file of its own."""
        self.unexported = [entry for entry in self.unexported if entry[1] is not picture]
