"""The data in memory, with their labels and e(sample), and the ways of changing them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, Mask
from rocstata.core.grouping import ascending_order, has_ties
from rocstata.data.columns import Columns
from rocstata.data.doubts import Aspect
from rocstata.data.missing import MISSING
from rocstata.data.time_series import NAMING_CHARACTERISTICS
from rocstata.data.variable import Variable, wide_enough
from rocstata.syntax.varlists import is_legal_name
from rocstata.unknown import Cause, is_pattern, meet

__all__ = ["Aspect", "Dataset"]


class Dataset(Columns):
    """The variables, with their value labels and e(sample).

    A Variable and its array are never changed in place, only replaced with `put`. So a copy can share
    them, and `sorted_by` stays true.
    """

    def __init__(self, variables: Iterable[Variable] = (), row_count: int | None = None) -> None:
        columns = list(variables)
        if row_count is None:
            row_count = len(columns[0].values) if columns else 0
        super().__init__(row_count)
        self._value_labels: dict[str, dict[float, str]] = {}
        self._estimation_sample: Mask | None = None
        self.row_numbers: Floats | None = None  # set by a prefix, to see where its command moves the rows
        # Which row of the user's DataFrame each row is; missing for one that was added. None if rows were made anew.
        self.source_rows: Floats | None = None
        self.label = ""
        self.timestamp = ""  # when the .dta file was saved
        self.file_kind = ""  # the format of the file that was read, such as dta or sav
        self.unsaved = False  # whether they have changed since a .dta file was read or saved
        for variable in columns:
            self.put(variable)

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

    def labels_of(self, variable: Variable) -> dict[float, str]:
        return self.label_called(variable.value_label)

    def label_called(self, name: str) -> dict[float, str]:
        """A value label, or an empty one.

        If a variable of this name is unknown, so is a label that we lack: `encode` and `recode` name theirs after the
        variable that they make.
        """
        if name not in self.value_labels:
            meet(f"value label {name}", self.unknown_variables.get(name))
        return self.value_labels.get(name, {})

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

    def add(self, variable: Variable) -> None:
        self.check_free(variable.name)
        self._forget_headings([variable.name])
        self.put(variable)

    def put(self, variable: Variable) -> None:
        """Add the variable, or replace its namesake in place."""
        name, old = variable.name, self._columns.get(variable.name)
        if len(variable.values) != self._row_count:
            raise ValueError(f"{name} has {len(variable.values)} rows, not {self._row_count}")
        if not isinstance(old, Variable) or old.values is not variable.values:
            self._forget_order_from(name)
            if isinstance(old, Variable) and old.prediction and variable.prediction is old.prediction:
                variable = replace(variable, prediction=None)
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
        if name in self.before_possible:
            self.before_possible -= {name}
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
            self._row_count = 0
            self._estimation_sample = self.row_numbers = self.source_rows = None
            for aspect in (Aspect.ROWS, Aspect.ORDER, Aspect.TIMING, Aspect.SAMPLE):
                self.unknown.pop(aspect, None)

    def arrange(self, names: Iterable[str]) -> None:
        """Put these variables first, in this order."""
        self.before_possible = frozenset()
        self._columns = {name: self._columns[name] for name in names} | self._columns

    def rename(self, new_names: Mapping[str, str]) -> None:
        """Rename variables all at once, so that two can change places."""
        for old, new in new_names.items():
            self.annotate(old, name=new)
        self.before_possible = frozenset(new_names.get(name, name) for name in self.before_possible)
        self._columns = {new_names.get(name, name): column for name, column in self._columns.items()}
        self._abbreviations.clear()
        self.unknown_variables = {
            new_names.get(name, name): cause for name, cause in self.unknown_variables.items()
        }
        for key in self.characteristics.keys() & NAMING_CHARACTERISTICS:
            self.characteristics[key] = new_names.get(self.characteristics[key], self.characteristics[key])
        self.sorted_by = tuple(new_names.get(name, name) for name in self.sorted_by)
        self._forget_headings({*new_names, *new_names.values()})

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
        """The data sorted, always stably. Without `stable`, Stata shuffles ties in a way that is not published."""
        keys = [self[name].values for name in names]
        if self.sorted_by[: len(names)] == tuple(names):
            return self
        twin = self.with_rows(ascending_order(keys, self.row_count))
        twin.sorted_by = tuple(dict.fromkeys(names))
        if Aspect.ORDER in self.unknown and not has_ties(keys, self.row_count):
            del twin.unknown[Aspect.ORDER]
        return twin

    def mark(self, aspect: Aspect, cause: Cause) -> None:
        self.unknown.setdefault(aspect, cause)
        self.may_only_be_padded &= aspect is not Aspect.ROWS
        if aspect in (Aspect.ROWS, Aspect.ORDER):
            self.sorted_by = ()

    def mark_padded(self, cause: Cause) -> None:
        """Record that a line which was not run may have added rows at the end, in which our variables are missing."""
        if Aspect.ROWS not in self.unknown:
            self.mark(Aspect.ROWS, cause)
            self.may_only_be_padded = True

    def mark_made(self, name: str, cause: Cause) -> None:
        """Record that a line which was not run would have made this variable, or any that fit this pattern."""
        if is_pattern(name):
            if not self.possible_variables:
                self.before_possible = frozenset(self._columns)
            self.possible_variables.setdefault(name, cause)
        elif name in self._columns or is_legal_name(name):
            self._columns.setdefault(name, None)
            self._abbreviations.clear()
            self.mark_changed(name, cause)

    def mark_changed(self, name: str, cause: Cause) -> None:
        self.unknown_variables[name] = cause
        self._forget_order_from(name)

    def _with_columns(self, rearranged: Callable[[AnyArray], AnyArray], row_count: int) -> "Dataset":
        self.require(Aspect.ROWS)
        twin = self.copy()
        twin._row_count, twin.unsaved = row_count, self.unsaved or row_count != self._row_count
        for name in self.names:
            if variable := self.held(name):
                twin._columns[name] = variable.with_rows(rearranged)
        if self._estimation_sample is not None:
            twin._estimation_sample = rearranged(self._estimation_sample)
        if self.row_numbers is not None:
            twin.row_numbers = rearranged(self.row_numbers)
        if self.source_rows is not None:
            twin.source_rows = rearranged(self.source_rows)
        return twin

    def _forget_headings(self, names: Collection[str]) -> None:
        """Forget the file's headings for these variables, which were renamed or dropped."""
        self.file_spellings = {
            heading: name for heading, name in self.file_spellings.items() if name not in names
        }

    def _forget_order_from(self, name: str) -> None:
        """Drop a changed variable, and the keys after it, from those by which the data are known to be sorted."""
        if name in self.sorted_by:
            self.sorted_by = self.sorted_by[: self.sorted_by.index(name)]
