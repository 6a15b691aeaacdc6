"""The data in memory: variables with their storage types and labels."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, Mask, through_float32
from rocstata.data.missing import MISSING, is_missing, undefined_as_missing
from rocstata.errors import StataError
from rocstata.syntax.varlists import check_new_name, expand_varlist, resolve_name

Storage = Literal["byte", "int", "long", "float", "double", "str"]

INTEGER_RANGES: dict[Storage, tuple[int, int]] = {
    "byte": (-127, 100),
    "int": (-32_767, 32_740),
    "long": (-2_147_483_647, 2_147_483_620),
}
FLOAT_LIMIT = 2.0**127
DEFAULT_FORMATS = {"byte": "%8.0g", "int": "%8.0g", "long": "%12.0g", "float": "%9.0g", "double": "%10.0g"}
LONGEST_LABEL = 80


@dataclass
class Variable:
    """One column. Numbers of every storage type are float64 (see `missing`); strings are objects."""

    name: str
    values: AnyArray
    storage: Storage = "float"
    label: str = ""
    value_label: str = ""
    display_format: str = ""  # empty: Stata's default for the storage type
    characteristics: dict[str, str] = field(default_factory=dict)
    # What the reader has to say if an analysis uses this column: for a string, which cell
    # made it one; for a number, that rounding it to float made ties.
    reading_note: str = ""

    @property
    def is_string(self) -> bool:
        return self.storage == "str"

    @property
    def title(self) -> str:
        return self.label or self.name


def as_stored(values: Floats, storage: Storage) -> Floats:
    """What a variable of this type keeps of the values. Those that do not fit become missing."""
    if storage == "float":
        rounded = through_float32(values)
        kept = np.where(np.abs(rounded) < FLOAT_LIMIT, rounded, MISSING)
    elif storage in INTEGER_RANGES:
        low, high = INTEGER_RANGES[storage]
        whole = np.trunc(values)
        kept = np.where((whole >= low) & (whole <= high), whole, MISSING)
    else:
        kept = undefined_as_missing(values)
    return np.where(is_missing(values) & np.isfinite(values), values, kept)


class Dataset:
    """Variables of equal length, in order. A column may wait in its file until it is first used."""

    def __init__(self, variables: Iterable[Variable] = (), row_count: int | None = None) -> None:
        self._columns: dict[str, Variable | Callable[[], Variable]] = {}
        self.label = ""
        self.value_labels: dict[str, dict[float, str]] = {}
        self.characteristics: dict[str, str] = {}
        self.file_spellings: dict[str, str] = {}  # a text file's own header -> our legal name
        self.file_kind = ""  # the format of the file that was read, such as dta or sav
        self.sorted_by: tuple[str, ...] = ()
        self.estimation_sample: Mask | None = None  # e(sample), kept here so that it follows the rows
        columns = list(variables)
        if row_count is None:
            row_count = len(columns[0].values) if columns else 0
        self.row_count = row_count
        for variable in columns:
            self.put(variable)

    @property
    def names(self) -> list[str]:
        return list(self._columns)

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[Variable]:
        return (self[name] for name in self.names)

    def __getitem__(self, name: str) -> Variable:
        """The variable with exactly this name."""
        column = self._columns[name]
        if not isinstance(column, Variable):
            column = self._columns[name] = column()
        return column

    def variable(self, typed: str) -> Variable:
        """The variable that a user means by this name or abbreviation."""
        return self[resolve_name(typed, self.names, self.file_spellings)]

    def varlist(self, typed: str) -> list[Variable]:
        return [self[name] for name in expand_varlist(typed, self.names, self.file_spellings)]

    def labels_of(self, variable: Variable) -> dict[float, str]:
        return self.value_labels.get(variable.value_label, {})

    def check_free(self, name: str) -> None:
        check_new_name(name)
        if name in self:
            raise StataError(f"variable {name} already defined", 110)

    def add(self, variable: Variable) -> None:
        self.check_free(variable.name)
        self.put(variable)

    def put(self, variable: Variable) -> None:
        """Add the variable, or replace its namesake in place."""
        if len(variable.values) != self.row_count:
            raise ValueError(f"{variable.name} has {len(variable.values)} rows, not {self.row_count}")
        self._columns[variable.name] = variable

    def put_unread(self, name: str, read: Callable[[], Variable]) -> None:
        self._columns[name] = read

    def drop(self, name: str) -> None:
        del self._columns[name]

    def with_rows(self, rows: Integers) -> "Dataset":
        """A copy that has these rows, in this order."""
        copy = Dataset([replace(variable, values=variable.values[rows]) for variable in self], len(rows))
        copy.label, copy.value_labels = self.label, dict(self.value_labels)
        copy.characteristics, copy.file_spellings = dict(self.characteristics), dict(self.file_spellings)
        copy.estimation_sample = None if self.estimation_sample is None else self.estimation_sample[rows]
        return copy
