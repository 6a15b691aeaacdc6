"""What an expression can refer to. A session's Context is such a scope."""

from collections.abc import Callable, Iterable
from typing import Protocol

from rocstata.core.arrays import Floats
from rocstata.core.sampling.generators import Generators
from rocstata.data.by_groups import ByGroups
from rocstata.data.dataset import Dataset


class NamedMatrix(Protocol):
    """A matrix with the names of its rows and columns."""

    @property
    def values(self) -> Floats: ...

    @property
    def rows(self) -> tuple[str, ...]: ...

    @property
    def columns(self) -> tuple[str, ...]: ...


class Notes(Protocol):
    """The part of a console that an expression can write a note to."""

    def note(self, text: str, kind: str = "") -> None: ...


class Release(Protocol):
    """The part of the settings that says which release of Stata is imitated."""

    @property
    def version(self) -> int: ...


class Scope(Protocol):
    """The data, settings and stored values that an expression can read. A NaN among them is missing."""

    # For "regexs" and "ustrregexs": the parts of the latest match, the whole of it first.
    matches: dict[str, tuple[str, ...]]

    @property
    def data(self) -> Dataset: ...

    @property
    def by(self) -> ByGroups | None: ...

    @property
    def generators(self) -> Generators: ...

    @property
    def console(self) -> Notes: ...

    @property
    def settings(self) -> Release: ...

    def advise(self, notes: Callable[[], Iterable[str]], kind: str) -> None: ...

    def uniforms(self, count: int) -> Floats: ...

    def scalar(self, name: str) -> float | str | None: ...

    def stored_value(self, kind: str, name: str) -> float | str: ...

    def coefficient(self, kind: str, term: str) -> float: ...

    def matrix(self, name: str) -> NamedMatrix: ...

    def number_text(self, value: float, display_format: str) -> str: ...
