"""Reading the data's variables: finding them by what a user typed, and raising Unknown for those that are unknown."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from rocstata.core.grouping import group_codes
from rocstata.data.doubts import Aspect, Doubts
from rocstata.data.headings import Headings
from rocstata.data.origin import Origin
from rocstata.data.time_series import operated_variable
from rocstata.data.variable import Variable, wide_enough
from rocstata.errors import StataError
from rocstata.syntax.time_operators import parse_operators, split_varlist, without_continuous_marks
from rocstata.syntax.varlists import (
    abbreviations_allowed,
    check_new_name,
    expand_varlist,
    resolve_name,
    without_parentheses,
)
from rocstata.unknown import Cause, Unknown, fits, meet


class Columns(Doubts):
    """Variables of equal length, in order. A column may wait in its file until it is first used.

    Reading anything that is marked unknown raises Unknown. Dataset adds the ways of changing them.
    """

    def __init__(self, row_count: int) -> None:
        super().__init__()
        # None stands for a variable that only a line which was not run would have made.
        self._columns: dict[str, Variable | Callable[[], Variable] | None] = {}
        self._abbreviations: dict[str, bool] = {}  # what `is_abbreviation` has found, until the names change
        self._row_count = row_count
        self.sorted_by: tuple[str, ...] = ()
        self.characteristics: dict[str, str] = {}
        self.file_spellings: dict[str, str] = {}  # each heading of the file, with its variable's name
        self.origin = Origin()

    @property
    def row_count(self) -> int:
        self.require(Aspect.ROWS)
        return self._row_count

    @property
    def names(self) -> list[str]:
        """The names of the variables that we know of.

        Unlike `names_in("_all")`, this ignores any that only Stata has.
        """
        return list(self._columns)

    @property
    def variable_count(self) -> int:
        return len(self._columns)

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    @property
    def headings(self) -> Headings:
        return Headings(self.file_spellings, self._columns, by_import=not self.origin.is_tidied)

    def heading_of(self, name: str) -> str:
        """The heading that a variable had in its file, such as `CA 19-9`; its name if it had none."""
        return next((heading for heading, owner in self.file_spellings.items() if owner == name), name)

    def without_headings(self, varlist: str) -> str:
        """A varlist as it was typed, with the variable's name in place of each heading of the file."""
        words = varlist.split()
        are_distinct_names = len(self._columns.keys() & words) == len(words)
        return varlist if are_distinct_names or not self.file_spellings else self.headings.as_names(varlist)

    def without_heading(self, typed: str) -> str:
        """As `without_headings`, where one variable is wanted: `CRP max` is then a heading, if there is one."""
        is_one_word = len(typed.split()) == 1
        return (None if is_one_word else self.headings.name_of(typed.strip())) or self.without_headings(typed)

    def variable(self, typed: str) -> Variable:
        """The variable that a user means by this name or abbreviation."""
        if typed not in self._columns:
            self._meet_possible([typed])
            with self.origin.explaining_absence([typed]):
                typed = resolve_name(without_parentheses(self.without_heading(typed)).strip(), self._columns)
        return self[typed]

    def is_abbreviation(self, typed: str) -> bool:
        """Whether exactly one variable's name starts so, and abbreviations are allowed."""
        if typed not in self._abbreviations:
            self._abbreviations[typed] = sum(name.startswith(typed) for name in self._columns) == 1
        return self._abbreviations[typed] and abbreviations_allowed.get()

    def names_in(self, varlist: str) -> list[str]:
        """The names that a varlist stands for. The variables are not read, so they may be unknown."""
        return self._expanded(self.without_headings(varlist))

    def series_in(self, varlist: str) -> list[str]:
        """As `names_in`, for a varlist that is only read, and so may have time-series operators."""
        varlist = self.without_headings(varlist)
        if "." not in varlist:
            return self._expanded(varlist)
        varlist = without_parentheses(without_continuous_marks(varlist))
        names: list[str] = []
        for operators, text in split_varlist(varlist):
            subjects = self.names_in(text)
            names += (
                [each.name_for(name) for name in subjects for each in operators] if operators else subjects
            )
        return names

    def _expanded(self, varlist: str) -> list[str]:
        words = varlist.split()
        others = [word for word in words if word not in self._columns]
        if not others:
            return words
        self._meet_possible(others)
        with self.origin.explaining_absence(others):
            return expand_varlist(varlist, self._columns)

    def varlist(self, typed: str) -> list[Variable]:
        return [self[name] for name in self.series_in(typed)]

    def check_free(self, name: str) -> None:
        check_new_name(name)
        if name in self:
            meet(f"variable {name}", self.unknown_variables.get(name) or self.unknown.get(Aspect.ROWS))
            raise StataError(f"variable {name} already defined", 110)

    def doubt_about(self, name: str) -> Cause | None:
        """Why Stata's variable of this name may differ from ours, or may exist though we have none."""
        if name in self._columns:
            return self.unknown_variables.get(name)
        return next(
            (cause for pattern, cause in self.possible_variables.items() if fits(name, pattern)), None
        )

    def held(self, name: str) -> Variable | None:
        """The variable as we hold it, even if it is unknown. Whoever carries it along must carry its mark too."""
        column = self._columns[name]
        if callable(column):
            column = self._columns[name] = wide_enough(column())
        return column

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

    def is_in_order(self, names: Sequence[str]) -> bool:
        """Whether the rows are known to ascend by these variables, be they flagged as sorted or not."""
        if self.sorted_by[: len(names)] == tuple(names):
            return True
        if Aspect.ORDER in self.unknown or any(
            name not in self or name in self.unknown_variables for name in names
        ):
            return False
        return not (np.diff(group_codes([self[name].values for name in names], self.row_count)) < 0).any()
