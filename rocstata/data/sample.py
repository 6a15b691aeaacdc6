"""The estimation sample: which rows an analysis uses, and their weights."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, Mask
from rocstata.core.grouping import group_codes
from rocstata.core.survey import SurveyDesign
from rocstata.data.dataset import Aspect
from rocstata.data.file_notes import file_notes
from rocstata.data.functions import absent
from rocstata.data.missing import MISSING, is_missing, undefined_as_missing
from rocstata.data.missing_notes import lost_rows_notes
from rocstata.data.scope import Scope
from rocstata.data.variable import Storage, Variable, as_stored
from rocstata.errors import StataError
from rocstata.syntax.calls import Call, RowRange

_FIRST_RELEASE_KNOWN_TO_SPELL_OUT = 18


@dataclass(frozen=True, eq=False)
class Sample:
    """The rows that an analysis uses.

    `mask` has an element per row of the data; `weights`, if any, one per row of the sample.

    `incomplete` counts the rows that qualified but lacked a value.
    Under `svy:`, `design` says how the rows were drawn, and the sample is the design's `scored` rows.
    """

    mask: Mask
    weights: Floats | None = None
    incomplete: int = 0
    design: SurveyDesign | None = None

    @cached_property
    def size(self) -> int:
        return int(np.count_nonzero(self.mask))

    def values(self, variable: Variable) -> AnyArray:
        """A variable's values in the sample. Do not change them: this may be the variable's own array."""
        return variable.values if self.size == len(self.mask) else variable.values[self.mask]

    def columns(self, variables: Sequence[Variable]) -> Floats:
        """The variables' values in the sample, as an array (rows, variables). There may be no variables."""
        return (
            np.array([self.values(variable) for variable in variables]).reshape(len(variables), self.size).T
        )

    def groups(self, variables: Sequence[Variable]) -> Integers:
        """Each row's combination of the variables, numbered from 0 in ascending order."""
        return group_codes([self.values(variable) for variable in variables], self.size)

    def only(self, kept: Mask) -> "Sample":
        """The part of the sample for which `kept`, with an element per row of the sample, is true."""
        mask = self.mask.copy()
        mask[self.mask] = kept
        weights = None if self.weights is None else self.weights[kept]
        return Sample(mask, weights, self.incomplete, self.design and self.design.without(self.mask & ~mask))

    def as_column(self, values: Floats, storage: Storage) -> Floats:
        """Values computed for the sample's rows, as a new variable would hold them: missing in the other rows."""
        column = np.full(len(self.mask), MISSING)
        column[self.mask] = undefined_as_missing(values)
        return as_stored(column, storage)


def qualifying_rows(call: Call, scope: Scope) -> Mask:
    """The rows that pass `if` and `in`, within the group of `by` whose turn it is."""
    if call.rows is not None or not call.grammar.conduct.any_order:
        scope.data.require(Aspect.ORDER)
    mask = np.zeros(scope.data.row_count, dtype=bool)
    if scope.by is not None and scope.by.current is not None:
        mask[slice(*scope.by.bounds[scope.by.current : scope.by.current + 2])] = True
    else:
        mask[_row_slice(call.rows, len(mask), scope)] = True
    if call.condition is not None:
        from rocstata.data.evaluate import evaluate_condition

        rows = np.flatnonzero(mask)
        mask[rows] = evaluate_condition(call.condition, scope, rows)
    return mask


def select_sample(call: Call, scope: Scope, required: Sequence[Variable]) -> Sample:
    """The qualifying rows that have a usable weight and a value for every required variable."""
    weighted = weighted_rows(qualifying_rows(call, scope), call, scope, required)
    return complete_rows(weighted, call, scope, required)


def weighted_rows(mask: Mask, call: Call, scope: Scope, required: Sequence[Variable] = ()) -> Sample:
    """Those of the marked rows that have a usable weight. Under `svy:` they must be members with the `required` too."""
    if call.survey is not None:
        from rocstata.data.survey import read_design

        design = read_design(call.survey, mask, required, scope)
        return Sample(design.scored, design.weights[design.scored], design=design)
    if call.weight is not None:
        from rocstata.data.evaluate import evaluate_numbers

        weights = evaluate_numbers(call.weight.expression, scope, np.flatnonzero(mask))
        return Sample(mask, weights).only(~is_missing(weights) & (weights != 0))
    return Sample(mask)


def complete_rows(sample: Sample, call: Call, scope: Scope, required: Sequence[Variable]) -> Sample:
    """The part of a sample that has a value for every required variable."""
    incomplete = np.zeros(sample.size, dtype=bool)
    for variable in required:
        incomplete |= absent(sample.values(variable))
    if incomplete.any():
        kept = sample.only(~incomplete)
        if call.grammar.in_shell.takes_markers:
            scope.advise(
                partial(lost_rows_notes, required, sample.mask, kept.mask, scope.data), "missing markers"
            )
        sample = replace(kept, incomplete=sample.size - kept.size)
    if call.weight is not None and sample.weights is not None:
        _check_weights(sample.weights, call.weight.kind)
    for note in file_notes(call, scope.data, required, sample.mask):
        scope.console.note(f"note: {note}")
    return sample


def has_analytic_weights(call: Call) -> bool:
    """Whether the line has aweights, of which only the proportions matter."""
    return call.weight is not None and call.weight.kind == "aweight"


def _check_weights(weights: Floats, kind: str) -> None:
    if (weights < 0).any():
        raise StataError("negative weights encountered", 402)
    if kind == "fweight" and (weights != np.floor(weights)).any():
        raise StataError("may not use noninteger frequency weights", 401)
    if weights.max(initial=0) > 2**53:
        raise StataError("weights too large", 402, "above 2^53 a count is no longer exact")


def _row_slice(rows: RowRange | None, row_count: int, scope: Scope) -> slice:
    if rows is None:
        return slice(None)
    first, last = (number + row_count + 1 if number < 0 else number for number in rows)
    if not 1 <= first <= last <= row_count:
        in_full = float(scope.stored_value("c", "stata_version")) >= _FIRST_RELEASE_KNOWN_TO_SPELL_OUT
        subject = "observation numbers" if in_full else "Obs. nos."
        raise StataError(f"{subject} out of range", hint=f"the data have {row_count:,} rows")
    return slice(first - 1, last)
