"""The data in memory: their variables, labels and sort order, and what is unknown about them."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from enum import Enum
from typing import Any

import numpy as np

from rocstata.core.arrays import AnyArray, Integers, Mask
from rocstata.core.grouping import ascending_order, group_codes, has_ties
from rocstata.data.missing import MISSING
from rocstata.data.origin import Origin
from rocstata.data.time_series import NAMING_CHARACTERISTICS, operated_variable
from rocstata.data.variable import Variable, wide_enough
from rocstata.errors import StataError
from rocstata.syntax.time_operators import parse_operators, split_varlist
from rocstata.syntax.varlists import (
    abbreviations_allowed,
    check_new_name,
    expand_varlist,
    is_legal_name,
    resolve_name,
)
from rocstata.unknown import Cause, Unknown, fits, is_pattern, meet


class Aspect(Enum):
    """What can be unknown about the data, besides the values of one variable."""

    ROWS = "the data"
    ORDER = "the order of the rows"
    VALUE_LABELS = "the value labels"
    NOTES = "the labels, formats or notes of the data"
    SAMPLE = "e(sample)"


class Dataset:
    """Variables of equal length, in order. A column may wait in its file until it is first used.

    A Variable and its array are never changed in place, only replaced with `put`. So a copy shares
    them, and `sorted_by` stays true. Reading anything that is marked unknown raises Unknown.
    """

    def __init__(self, variables: Iterable[Variable] = (), row_count: int | None = None) -> None:
        # None stands for a variable that only a line which was not run would have made.
        self._columns: dict[str, Variable | Callable[[], Variable] | None] = {}
        self._abbreviations: dict[str, bool] = {}  # what `is_abbreviation` has found, until the names change
        self._value_labels: dict[str, dict[float, str]] = {}
        self._estimation_sample: Mask | None = None
        self.label = ""
        self.timestamp = ""  # when the .dta file was saved
        self.unsaved = (
            False  # whether the data have changed since they were read from, or saved as, a .dta file
        )
        self.characteristics: dict[str, str] = {}
        self.file_spellings: dict[str, str] = {}  # a text file's own header -> our legal name
        self.file_kind = ""  # the format of the file that was read, such as dta or sav
        self.origin = Origin()
        self.sorted_by: tuple[str, ...] = ()
        self.unknown: dict[Aspect, Cause] = {}
        self.unknown_variables: dict[str, Cause] = {}
        self.possible_variables: dict[str, Cause] = {}  # patterns of names that Stata's data may also have
        columns = list(variables)
        if row_count is None:
            row_count = len(columns[0].values) if columns else 0
        self._row_count = row_count
        for variable in columns:
            self.put(variable)

    @property
    def row_count(self) -> int:
        self.require(Aspect.ROWS)
        return self._row_count

    @property
    def names(self) -> list[str]:
        """The variables that we have heard of. `names_in("_all")` also insists that there are no others."""
        return list(self._columns)

    @property
    def variable_count(self) -> int:
        return len(self._columns)

    @property
    def value_labels(self) -> dict[str, dict[float, str]]:
        self.require(Aspect.VALUE_LABELS)
        return self._value_labels

    @value_labels.setter
    def value_labels(self, tables: dict[str, dict[float, str]]) -> None:
        self._value_labels = tables

    @property
    def estimation_sample(self) -> Mask | None:
        """e(sample), which is kept here so that it follows the rows."""
        self.require(Aspect.SAMPLE)
        return self._estimation_sample

    @estimation_sample.setter
    def estimation_sample(self, sample: Mask | None) -> None:
        self._estimation_sample = sample
        self.unknown.pop(Aspect.SAMPLE, None)

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[Variable]:
        return (self[name] for name in self.names)

    def __getitem__(self, name: str) -> Variable:
        """The variable with exactly this name. One such as L.x is computed."""
        self.require(Aspect.ROWS)
        if "." in name and name not in self._columns:
            prefix, _, subject = name.partition(".")
            return operated_variable(self.variable(subject), parse_operators(prefix)[0], self)
        cause = self.unknown_variables.get(name)
        meet(f"variable {name}", cause)
        variable = self.held(name)
        if variable is None:
            raise Unknown(f"variable {name}", self.unknown_variables[name])
        return variable

    def variable(self, typed: str) -> Variable:
        """The variable that a user means by this name or abbreviation."""
        if typed not in self._columns:
            self._meet_possible([typed])
            with self.origin.pointing_to_other_sheets([typed]):
                typed = resolve_name(typed, self._columns, self.file_spellings)
        return self[typed]

    def is_abbreviation(self, typed: str) -> bool:
        """Whether exactly one variable's name starts so, and abbreviations are allowed."""
        if typed not in self._abbreviations:
            self._abbreviations[typed] = sum(name.startswith(typed) for name in self._columns) == 1
        return self._abbreviations[typed] and abbreviations_allowed.get()

    def names_in(self, varlist: str) -> list[str]:
        """The names that a varlist stands for. The variables are not read, so they may be unknown."""
        words = varlist.split()
        if all(word in self._columns for word in words):
            return words
        self._meet_possible([word for word in words if word not in self._columns])
        with self.origin.pointing_to_other_sheets([word for word in words if word not in self._columns]):
            return expand_varlist(varlist, self._columns, self.file_spellings)

    def series_in(self, varlist: str) -> list[str]:
        """As `names_in`, for a varlist that is only read, and so may have time-series operators."""
        if "." not in varlist or any(word in self.file_spellings for word in varlist.split()):
            return self.names_in(varlist)
        names: list[str] = []
        for operators, text in split_varlist(varlist):
            subjects = self.names_in(text)
            names += (
                [each.name_for(name) for name in subjects for each in operators] if operators else subjects
            )
        return names

    def varlist(self, typed: str) -> list[Variable]:
        return [self[name] for name in self.series_in(typed)]

    def labels_of(self, variable: Variable) -> dict[float, str]:
        return self.value_labels.get(variable.value_label, {})

    def labelled_by(self, value_label: str) -> list[str]:
        """The variables that have this value label, among those that have been read from their file."""
        return [
            name
            for name, column in self._columns.items()
            if isinstance(column, Variable) and column.value_label == value_label
        ]

    def define_label(self, name: str, labels: dict[float, str]) -> None:
        """Define a value label anew. The others are not read, so they may be unknown."""
        self._value_labels[name] = labels

    def adopt_labels(self, other: "Dataset") -> list[str]:
        """Take the other's value labels, but for those whose names we have. Those names are returned."""
        clashes = [name for name in other._value_labels if name in self._value_labels]
        self._value_labels |= {
            name: dict(table) for name, table in other._value_labels.items() if name not in clashes
        }
        return clashes

    def check_free(self, name: str) -> None:
        check_new_name(name)
        if name in self:
            meet(f"variable {name}", self.unknown_variables.get(name) or self.unknown.get(Aspect.ROWS))
            raise StataError(f"variable {name} already defined", 110)

    def add(self, variable: Variable) -> None:
        self.check_free(variable.name)
        self.put(variable)

    def put(self, variable: Variable) -> None:
        """Add the variable, or replace its namesake in place."""
        name, old = variable.name, self._columns.get(variable.name)
        if len(variable.values) != self._row_count:
            raise ValueError(f"{name} has {len(variable.values)} rows, not {self._row_count}")
        if not isinstance(old, Variable) or old.values is not variable.values:
            self._forget_order_from(name)
        if old is None:
            self._abbreviations.clear()
        self._columns[name] = wide_enough(variable)
        self.unknown_variables.pop(name, None)
        self.unsaved = True

    def put_unread(self, name: str, read: Callable[[], Variable]) -> None:
        self._columns[name] = read
        self._abbreviations.clear()

    def annotate(self, name: str, /, **fields: Any) -> None:
        """Change a variable's label, format or the like. Its values are not read, so they may be unknown."""
        if variable := self.held(name):
            self._columns[name] = replace(variable, **fields)
            self.unsaved = True

    def drop(self, name: str) -> None:
        del self._columns[name]
        self._abbreviations.clear()
        self.unknown_variables.pop(name, None)
        self.unsaved = True
        self._forget_order_from(name)

    def keep(self, names: Collection[str]) -> None:
        """Drop every other variable. As in Stata, the rows go with the last one."""
        for name in self._columns.keys() - set(names):
            self.drop(name)
        self.possible_variables.clear()
        if not self._columns:
            self._row_count, self._estimation_sample = 0, None
            for aspect in (Aspect.ROWS, Aspect.ORDER, Aspect.SAMPLE):
                self.unknown.pop(aspect, None)

    def arrange(self, names: Iterable[str]) -> None:
        """Put these variables first, in this order."""
        self._columns = {name: self._columns[name] for name in names} | self._columns

    def rename(self, new_names: Mapping[str, str]) -> None:
        """Rename variables all at once, so that two can change places."""
        for old, new in new_names.items():
            self.annotate(old, name=new)
        self._columns = {new_names.get(name, name): column for name, column in self._columns.items()}
        self._abbreviations.clear()
        self.unknown_variables = {
            new_names.get(name, name): cause for name, cause in self.unknown_variables.items()
        }
        for key in self.characteristics.keys() & NAMING_CHARACTERISTICS:
            self.characteristics[key] = new_names.get(self.characteristics[key], self.characteristics[key])
        self.sorted_by = tuple(new_names.get(name, name) for name in self.sorted_by)
        self.file_spellings = {
            header: name for header, name in self.file_spellings.items() if name not in new_names
        }

    def copy(self) -> "Dataset":
        """A copy that shares the variables' arrays, and so costs almost nothing."""
        twin = copy(self)
        vars(twin).update({name: dict(part) for name, part in vars(self).items() if isinstance(part, dict)})
        twin._value_labels = {name: dict(table) for name, table in self._value_labels.items()}
        return twin

    def with_rows(self, rows: Integers) -> "Dataset":
        """A copy that has these rows, in this order. Unknown variables come along, still unknown."""
        twin = self._with_columns(lambda values: values[rows], len(rows))
        if self.sorted_by and (np.diff(rows) < 0).any():
            twin.sorted_by = ()
        return twin

    def lengthened(self, row_count: int) -> "Dataset":
        """A copy with rows of missing values added, which are outside e(sample)."""
        added = row_count - self.row_count

        def padded(values: AnyArray) -> AnyArray:
            filling = {"O": "", "b": False}.get(values.dtype.kind, MISSING)
            return np.concatenate([values, np.full(added, filling, dtype=values.dtype)])

        twin = self._with_columns(padded, row_count)
        twin.sorted_by = () if added else self.sorted_by
        return twin

    def sorted(self, names: Sequence[str]) -> "Dataset":
        """Always stable. Stata shuffles tied rows unless told `stable`, in an order that is not published."""
        keys = [self[name].values for name in names]
        if self.sorted_by[: len(names)] == tuple(names):
            return self
        twin = self.with_rows(ascending_order(keys, self.row_count))
        twin.sorted_by = tuple(dict.fromkeys(names))
        if Aspect.ORDER in self.unknown and not has_ties(keys, self.row_count):
            del twin.unknown[Aspect.ORDER]
        return twin

    def is_in_order(self, names: Sequence[str]) -> bool:
        """Whether the rows are known to ascend by these variables, be they flagged as sorted or not."""
        if self.sorted_by[: len(names)] == tuple(names):
            return True
        if Aspect.ORDER in self.unknown or any(
            name not in self or name in self.unknown_variables for name in names
        ):
            return False
        return not (np.diff(group_codes([self[name].values for name in names], self.row_count)) < 0).any()

    def require(self, aspect: Aspect) -> None:
        if self.unknown:
            meet(aspect.value, self.unknown.get(aspect))

    def require_timing(self) -> None:
        """For a line that relies on `tsset`: one that was not run leaves the order and the notes unknown."""
        self.require(Aspect.ORDER)
        if "_TStvar" not in self.characteristics:
            self.require(Aspect.NOTES)

    def require_all(self) -> None:
        """For a line that reads the data whole, as `save` does."""
        for aspect in self.unknown.keys() - {Aspect.SAMPLE}:
            self.require(aspect)
        for name, cause in (self.unknown_variables | self.possible_variables).items():
            meet(f"variable {name}", cause)

    def doubt_about(self, name: str) -> Cause | None:
        """Why Stata's variable of this name may differ from ours, or may exist though we have none."""
        if name in self._columns:
            return self.unknown_variables.get(name)
        return next(
            (cause for pattern, cause in self.possible_variables.items() if fits(name, pattern)), None
        )

    def mark(self, aspect: Aspect, cause: Cause) -> None:
        self.unknown.setdefault(aspect, cause)
        if aspect in (Aspect.ROWS, Aspect.ORDER):
            self.sorted_by = ()

    def mark_made(self, name: str, cause: Cause) -> None:
        """A line that was not run would have made this variable, or any that fit this pattern."""
        if is_pattern(name):
            self.possible_variables.setdefault(name, cause)
        elif name in self._columns or is_legal_name(name):
            self._columns.setdefault(name, None)
            self._abbreviations.clear()
            self.mark_changed(name, cause)

    def mark_changed(self, name: str, cause: Cause) -> None:
        self.unknown_variables[name] = cause
        self._forget_order_from(name)

    def held(self, name: str) -> Variable | None:
        """The variable as we hold it, even if it is unknown. Whoever carries it along must carry its mark too."""
        column = self._columns[name]
        if callable(column):
            column = self._columns[name] = wide_enough(column())
        return column

    def _with_columns(self, rearranged: Callable[[AnyArray], AnyArray], row_count: int) -> "Dataset":
        self.require(Aspect.ROWS)
        twin = self.copy()
        twin._row_count, twin.unsaved = row_count, self.unsaved or row_count != self._row_count
        for name in self.names:
            if variable := self.held(name):
                twin._columns[name] = replace(variable, values=rearranged(variable.values))
        if self._estimation_sample is not None:
            twin._estimation_sample = rearranged(self._estimation_sample)
        return twin

    def _forget_order_from(self, name: str) -> None:
        """The data stay sorted by the keys that come before one that changes."""
        if name in self.sorted_by:
            self.sorted_by = self.sorted_by[: self.sorted_by.index(name)]

    def _meet_possible(self, typed: Sequence[str]) -> None:
        """An abbreviation, a wildcard or a range may take in a variable that only Stata's data have."""
        for pattern, cause in self.possible_variables.items():
            stem = _stem(pattern)
            for word in typed:
                start = "" if word == "_all" or "-" in word else _stem(word)
                if start.startswith(stem) or stem.startswith(start):
                    meet(f"variable {word}", cause)


def _stem(pattern: str) -> str:
    """What stands before the first wildcard."""
    return re.split(r"[*?~]", pattern)[0]
