"""What a command can see and change: the data, the settings, the generator and earlier results."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TypeVar

from rocstata.core.arrays import Floats, Mask
from rocstata.core.generators import Generators
from rocstata.data.dataset import Dataset
from rocstata.data.readers.options import ReadOptions
from rocstata.errors import StataError
from rocstata.graphs.store import GraphStore
from rocstata.render.numbers import plain
from rocstata.render.wording import Style, wording_of
from rocstata.results.stored import Analysis, Matrix, Stored, find_term
from rocstata.runtime.console import Console
from rocstata.runtime.settings import Settings
from rocstata.syntax.calls import Call

Fit = TypeVar("Fit")


@dataclass(frozen=True)
class GraphOffer:
    """What the last analysis would draw, in case --graph asks for it afterwards."""

    call: Call
    subject: Callable[[], object]


@dataclass(frozen=True)
class OpenLog:
    """A log's text waits here until the log is closed, and is then written whole."""

    path: Path
    kind: str
    earlier: bytes
    text: list[str]


class Context:
    def __init__(self, settings: Settings, console: Console) -> None:
        self.settings = settings
        self.console = console
        self.data = Dataset()
        self.generators = Generators(settings.version)
        self.r = Stored()
        self.e = Stored()
        self.fit: object = None  # the result behind e(), for replay and postestimation
        self.stored_fits: dict[str, object] = {}  # by their names in `estimates restore`
        self.analyses: list[Analysis] = []
        self.scalars: dict[str, float | str] = {}
        self.matrices: dict[str, Matrix] = {}
        self.return_code = 0
        self.files_read: list[Path] = []  # no flag may overwrite one of these
        self.stand_in_data: str | None = None  # the file of --data, which is read in place of any URL
        self.data_file: Path | None = None  # what `save, replace` overwrites
        self.read_options = ReadOptions()
        self.locals: dict[str, str] = {}
        self.globals: dict[str, str] = {}
        self.logs: dict[str, OpenLog] = {}
        self.graphs = GraphStore()
        self.draws_graphs = True  # false when a log is rerun, since graphs are not compared
        self.graph_offer: GraphOffer | None = None

    @property
    def style(self) -> Style:
        return Style(wording_of(self.settings.version), self.settings.linesize)

    def level(self, call: Call) -> float:
        return call.options.get("level", self.settings.level)

    def store_returned(self, call: Call, r: Stored, table: Matrix | None = None) -> None:
        """Record an r-class analysis. `table` is its main table, a row per estimate."""
        self.r = r
        self.analyses.append(Analysis(call.text, r, Stored(), table))

    def store_estimates(
        self, call: Call, fit: object, e: Stored, r: Stored, table: Matrix | None, sample: Mask | None = None
    ) -> None:
        """Record an e-class analysis. A replay gives no sample, and keeps the fit's."""
        self.fit, self.e, self.r = fit, e, r
        if sample is not None:
            self.data.estimation_sample = sample
        self.analyses.append(Analysis(call.text, r, e, table))

    def last_fit(self, kind: type[Fit], error: StataError | None = None) -> Fit:
        if not isinstance(self.fit, kind):
            raise error or StataError("last estimates not found", 301)
        return self.fit

    def note_shortcut(self, shortcut: str) -> None:
        """Tell the user that one of Stata's shortcuts can move this run's result."""
        self.console.note(f"note: as in Stata, {shortcut}; --textbook turns this off")

    # The rest is what expressions can refer to: rocstata.data.evaluate.Scope.

    def uniforms(self, count: int) -> Floats:
        return self.generators.stream.uniforms(count)

    def scalar(self, name: str) -> float | str | None:
        return self.return_code if name == "_rc" else self.scalars.get(name)

    def stored_value(self, kind: str, name: str) -> float | str:
        if kind == "c":
            return self._system_value(name)
        stored = self.r if kind == "r" else self.e
        if name in stored.matrices:
            raise StataError(
                "type mismatch", 109, f"{kind}({name}) is a matrix: try matrix list {kind}({name})"
            )
        return stored.macros.get(name) or stored.scalars.get(name, math.nan)

    def matrix(self, name: str) -> Matrix:
        """The matrix called `A`, `r(V)` or `e(b)`."""
        stored = {"r(": self.r, "e(": self.e}.get(name[:2])
        found = self.matrices.get(name) if stored is None else stored.matrices.get(name[2:-1].strip())
        if found is None:
            raise StataError(f"matrix {name} not found", 111)
        return found

    def number_text(self, value: float, display_format: str) -> str:
        return plain(value, display_format)

    def coefficient(self, kind: str, term: str) -> float:
        if "b" not in self.e.matrices:
            raise StataError("last estimates not found", 301)
        index = find_term(self.e.matrices["b"].columns, term)
        if kind == "_b":
            return float(self.e.matrices["b"].values[0, index])
        variance = self.e.matrices["V"].values[index, index] if "V" in self.e.matrices else math.nan
        return math.sqrt(variance) if variance >= 0 else math.nan

    def _system_value(self, name: str) -> float | str:
        from rocstata.render.data_messages import date_text

        now = datetime.now()
        values: dict[str, float | str] = {
            "N": self.data.row_count,
            "current_date": date_text(now),
            "current_time": f"{now:%H:%M:%S}",
            "k": len(self.data.names),
            "level": self.settings.level,
            "linesize": self.settings.linesize,
            "pi": math.pi,
            "rc": self.return_code,
            "stata_version": self.settings.version,
        }
        if name not in values:
            raise StataError(f"c({name}) undefined", 133, f"supported: {', '.join(values)}")
        return values[name]
