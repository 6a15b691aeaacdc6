"""What a command can see and change: the data, the settings, the generator and earlier results."""

import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, TypeVar

from rocstata.core.arrays import Floats, Mask
from rocstata.core.sampling.generators import Generators
from rocstata.data.by_groups import ByGroups
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.variable import Storage
from rocstata.errors import StataError
from rocstata.files import Workspace
from rocstata.graphs.store import GraphStore
from rocstata.render.numbers import plain
from rocstata.render.wording import Style, wording_of
from rocstata.results.document import Document
from rocstata.results.postestimation import Fit, Refit, StoredFit
from rocstata.results.stored import Analysis, Matrix, Stored, find_term
from rocstata.runtime.console import Console
from rocstata.runtime.files_in_use import FilesInUse
from rocstata.runtime.frames import Frame, Preserved, Program, Temporaries
from rocstata.runtime.recording import Recording
from rocstata.runtime.settings import Settings
from rocstata.runtime.timers import Timer
from rocstata.syntax.calls import Call
from rocstata.unknown import Marks, Named

if TYPE_CHECKING:
    from rocstata.results.wald import LinearTest

Kind = TypeVar("Kind")
ADDED_RESULTS = "what e() holds beyond the fit's own results"


class Interpreter(Protocol):
    """How a command such as `bootstrap:` runs another. The text has had its macros expanded."""

    def run_line(self, text: str) -> None:
        """Run the text as a do-file would: a line that cannot be run is passed over or withheld."""

    def parse(self, text: str) -> Call:
        """Parse the text as one command. Raises Unsupported for a command that we lack."""

    def run_call(self, call: Call) -> None:
        """Run what `parse` gave, perhaps altered. Unknown and Unsupported reach the caller."""

    def failure_of(self, call: Call) -> StataError | None:
        """Run a call as `run_call` does, but return the error that Stata would give instead of raising it."""


class NamedValues:
    """What a user has stored under a name, apart from variables and local macros."""

    def __init__(self) -> None:
        self.globals = Named[str]("global")
        self.scalars = Named[float | str]("scalar")
        self.matrices = Named[Matrix]("matrix")
        self.fits = Named[StoredFit]("estimation result")  # by their names in `estimates restore`
        self.programs = Named[Program]("program")
        self.s_macros = Named[str]("the s() result")
        self.timers: dict[int, Timer] = {}


class Context:
    """The state of a session, which every command is given."""

    def __init__(self, settings: Settings, console: Console, interpreter: Interpreter) -> None:
        self.settings = settings
        self.console = console
        self.interpreter = interpreter
        self.workspace = Workspace()
        self.files = FilesInUse()
        self.recording = Recording()
        self.graphs = GraphStore()
        self.gives_advice = True  # false while a do-file runs

        self.data = Dataset()
        self.data_file: Path | None = None  # what `save, replace` overwrites
        self.by: ByGroups | None = None  # while a command runs after `by`
        self.generators = Generators(settings.version)
        self.named = NamedValues()
        self.frames = [Frame()]  # one more for each program or do-file that is running
        self.temporaries = Temporaries()

        self.marks = Marks()  # of r(), e(), _rc, and settings such as `set level`
        self._r = self._e = Stored()
        self._fit: Fit | None = None
        self._return_code = 0
        self.matches: dict[str, tuple[str, ...]] = {}  # what regexs() and ustrregexs() read
        self.last_test: LinearTest | None = None  # what `test, accumulate` adds to

    @property
    def frame(self) -> Frame:
        return self.frames[-1]

    @property
    def locals(self) -> Named[str]:
        return self.frames[-1].locals

    @property
    def r(self) -> Stored:
        self.marks.meet("r()")
        return self._read(self._r)

    @r.setter
    def r(self, results: Stored) -> None:
        self._r = results
        self.marks.clear("r()")

    @property
    def e(self) -> Stored:
        self.marks.meet("e()")
        return self._read(self._e)

    @e.setter
    def e(self, results: Stored) -> None:
        self._e = results
        self.marks.clear("e()")

    @property
    def fit(self) -> Fit | None:
        """The result behind e(), for replay and postestimation. Set it together with `e`."""
        self.marks.meet("e()")
        return self._fit

    @fit.setter
    def fit(self, fit: Fit | None) -> None:
        self._fit = fit

    @property
    def return_code(self) -> int:
        self.marks.meet("_rc")
        return self._return_code

    @return_code.setter
    def return_code(self, code: int) -> None:
        self._return_code = code
        self.marks.clear("_rc")

    def _read(self, results: Stored) -> Stored:
        if self.recording.results_read is not None:
            self.recording.results_read.append(results)
        return results

    def temporary_name(self) -> str:
        """A new temporary name. Its variable, scalar or matrix is dropped when the running program or do-file ends."""
        self.frame.temporary_names.append(name := self.temporaries.name())
        return name

    def temporary_file(self) -> Path:
        self.frame.temporary_files.append(path := self.temporaries.path())
        return path

    def preserve(self) -> None:
        self.frame.preserved = Preserved(self.data.copy(), self.data_file, self._e)

    def restore(self, preserved: Preserved) -> None:
        self.data, self.data_file = preserved.data.copy(), preserved.file
        if preserved.results is not self._e:
            self.data.estimation_sample = None  # it marked the rows of an earlier fit
        if cause := self.marks.cause_of("e()"):
            self.data.mark(Aspect.SAMPLE, cause)

    def clean_up_frame(self) -> None:
        """Restore the preserved data and remove the temporaries, as Stata does when a program or do-file ends."""
        frame = self.frame
        if frame.preserved is not None:
            self.restore(frame.preserved)
        if cause := frame.marks.cause_of("preserve"):
            self.data.mark(Aspect.ROWS, cause)
        for name in frame.temporary_names:
            self.named.scalars.discard(name)
            self.named.matrices.discard(name)
            if name in self.data:
                self.data.drop(name)
        for path in frame.temporary_files:
            path.unlink(missing_ok=True)
        frame.preserved, frame.temporary_names, frame.temporary_files = None, [], []

    def results_for(self, kind: str, name: str) -> Stored:
        """The results of this kind, such as "r", for a caller who will look up `name` in them.

        A name that e() lacks is unknown, rather than missing, if a line that was not run could have added it.
        """
        if kind != "e":
            return self.results(kind)
        e = self.e
        if name not in e.scalars and name not in e.macros and name not in e.matrices:
            self.marks.meet(ADDED_RESULTS)
        return e

    def known(self, kind: str) -> Stored:
        """What is in r() or e(), by `kind`. If that is unknown, the result is empty and nothing is raised."""
        return Stored() if self.marks.cause_of(f"{kind}()") else self._r if kind == "r" else self._e

    @property
    def style(self) -> Style:
        settings = self.settings
        return Style(
            wording_of(settings.version), settings.linesize, settings.table_formats, settings.linesize_is_set
        )

    @property
    def default_type(self) -> Storage:
        """The type of a new numeric variable for which none is given."""
        self.marks.meet("set type")
        return self.settings.numeric_type

    def level(self, call: Call) -> float:
        """The confidence level of a call: that of its level() option, or else that of `set level`."""
        if "level" not in call.options:
            self.marks.meet("set level")
        return call.options.get("level", self.settings.level)

    def store_returned(
        self,
        call: Call,
        r: Stored,
        table: Matrix | None = None,
        more_tables: Iterable[Matrix] = (),
        document: Callable[[], Document] | None = None,
    ) -> None:
        """Record an r-class analysis. `table` is its main table, a row per estimate.

        `document` is called only if a file or a notebook wants it, perhaps after the data have changed.
        """
        self.r = r
        self.recording.record(Analysis(call.text, r, Stored(), table, more_tables, document=document))

    def offer_table(self, call: Call, table: Callable[[], Matrix]) -> None:
        """Record the table that a descriptive command prints, if --table wants it. It makes no entry in --json."""
        if self.recording.collects_tables and not self.console.quiet:
            self.recording.record(Analysis(call.text, Stored(), Stored(), table(), is_descriptive=True))

    def store_estimates(
        self,
        call: Call,
        fit: Fit | None,
        e: Stored,
        r: Stored,
        table: Matrix | None,
        sample: Mask | None = None,
    ) -> None:
        """Record an e-class analysis. A replay gives no sample, and keeps the fit's."""
        self.fit, self.e, self.r = fit, e, r
        if sample is not None:
            self.data.estimation_sample = sample
        self.recording.record(Analysis(call.text, r, e, table))

    def last_fit(self, kind: type[Kind], error: StataError | None = None) -> Kind:
        """The last fit, which must be of this kind.

        After `bootstrap:`, the model that was bootstrapped will also do.
        """
        for fit in (self.fit, self.fit.model if isinstance(self.fit, Refit) else None):
            if isinstance(fit, kind):
                return fit
        raise error or StataError("last estimates not found", 301)

    def advise(self, notes: Callable[[], Iterable[str]], kind: str) -> None:
        """Warn of one of Stata's pitfalls, if the user typed this line: not in a do-file, a program or a replicate."""
        if self.gives_advice and len(self.frames) == 1 and not self.console.quiet:
            for note in notes():
                self.console.note(f"note: {note}", kind)

    def note_shortcut(self, shortcut: str, kind: str = "") -> None:
        """Tell the user that one of Stata's shortcuts can move this run's result."""
        self.console.note(f"note: as in Stata, {shortcut}; --textbook turns this off", kind)

    # The rest is what expressions can refer to: rocstata.data.scope.Scope.

    def uniforms(self, count: int) -> Floats:
        return self.generators.stream.exact_uniforms(count)

    def scalar(self, name: str) -> float | str | None:
        return self.return_code if name == "_rc" else self.named.scalars.get(name)

    def named_matrix(self, name: str) -> Matrix | None:
        return self.named.matrices.get(name)

    def results(self, kind: str) -> Stored:
        """What is in r(), e() or s(), or for "return", what the running program has returned so far."""
        if kind == "return":
            self.frame.marks.meet("return")
            return self.frame.returned
        return self.r if kind == "r" else self.e if kind == "e" else Stored(macros=dict(self.named.s_macros))

    def stored_value(self, kind: str, name: str) -> float | str:
        if kind == "c":
            from rocstata.runtime.system_values import system_value

            return system_value(name, self)
        stored = self.results_for(kind, name)
        if name in stored.matrices:
            raise StataError(
                "type mismatch", 109, f"{kind}({name}) is a matrix: try matrix list {kind}({name})"
            )
        return stored.macros.get(name) or stored.scalars.get(name, math.nan)

    def matrix(self, name: str) -> Matrix:
        """The matrix called `A` or `r(V)`, or the value of any matrix expression."""
        from rocstata.runtime.matrix_values import matrix_meant

        return matrix_meant(name, self)

    def number_text(self, value: float, display_format: str) -> str:
        return plain(value, display_format)

    def coefficient(self, kind: str, term: str) -> float:
        if "b" not in self.e.matrices:
            raise StataError("last estimates not found", 301)
        index = find_term(self.e.matrices["b"].columns, term, self.data)
        if kind == "_b":
            return float(self.e.matrices["b"].values[0, index])
        variance = self.e.matrices["V"].values[index, index] if "V" in self.e.matrices else math.nan
        return math.sqrt(variance) if variance >= 0 else math.nan
