"""The graphs in memory. Every run imports this, so it imports no graphics."""

from typing import TYPE_CHECKING

from rocstata.errors import StataError
from rocstata.unknown import Cause, Marks, meet

if TYPE_CHECKING:
    from rocstata.graphs.description import Picture

DEFAULT_NAME = "Graph"


class GraphStore:
    def __init__(self) -> None:
        self.scheme = ""  # as `set scheme` named it; empty for the default
        self.last: Picture | None = None
        self.named: dict[str, Picture] = {}  # oldest first
        self.saved: dict[str, Picture] = {}  # by the path of the .gph file that Stata would have written
        self.unexported: list[tuple[str, Picture]] = []  # each with the command that drew it
        self.unknown_last: Cause | None = None  # a line that was not run would have drawn the newest graph
        self.unknown_names = Marks("graph")

    def check_free(self, name: str) -> None:
        if name in self.named and name != DEFAULT_NAME:
            raise StataError(f"graph {name} already exists", 110, f"write name({name}, replace)")

    def keep(self, name: str, picture: "Picture") -> None:
        self.named.pop(name, None)
        self.named[name] = self.last = picture
        self.unknown_last = None
        self.unknown_names.clear(name)

    def require_last(self) -> None:
        meet("the last graph", self.unknown_last)

    def find(self, name: str | None = None) -> "Picture":
        """The graph of that name, or the newest."""
        if name is None:
            self.require_last()
        else:
            self.unknown_names.meet(name)
        if name is None and self.named:
            return next(reversed(self.named.values()))
        if name is None:
            raise StataError("no graph in memory", 693, "draw one first, as with roctab d y, graph")
        if name not in self.named:
            known = f"graphs in memory: {', '.join(self.named)}" if self.named else None
            raise StataError(f"{name} is not a memory graph", 198, known)
        return self.named[name]

    def mark_used(self, picture: "Picture") -> None:
        """The graph has reached a file or another graph, so it needs no file of its own."""
        self.unexported = [entry for entry in self.unexported if entry[1] is not picture]
