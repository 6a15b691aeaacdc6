"""The rows that `bootstrap` draws from: finding them by a first run, and making a replicate's data of them."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from rocstata.commands.common.bootstrap_run import refuse_single_clusters
from rocstata.commands.resampling.inner_command import InnerCommand, Runs
from rocstata.core.arrays import Integers, Mask
from rocstata.core.grouping import group_codes
from rocstata.core.sampling.resampling import Design, resampling_design
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.functions import absent
from rocstata.data.missing import is_missing
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.results.bootstrap import Resampled
from rocstata.runtime.context import Context
from rocstata.syntax.options import Options


class FirstRun(NamedTuple):
    """The `rows` to resample, in the order in which the command left them. `marks_sample`: it set e(sample)."""

    rows: Integers
    marks_sample: bool


def first_run(inner: InnerCommand, options: Options, runs: Runs, context: Context) -> FirstRun:
    """Run the command on the data as they are, and find the rows to resample.

    As in Stata, rows without a stratum or cluster count in this run, though no replicate can draw them.
    Under --textbook they are left out of both.
    """
    whole, drops = context.data, "nodrop" not in options
    named = inner.qualifying(context) if drops else np.ones(whole.row_count, dtype=bool)
    grouped = named.copy()
    for variable in (*_variables("strata", options, whole), *_variables("cluster", options, whole)):
        grouped &= ~absent(variable.values)
    rows, data, call = np.arange(whole.row_count), whole.copy(), inner.typed
    if lost := np.count_nonzero(named & ~grouped):
        ungrouped = f"{lost:,} rows whose stratum or cluster is missing"
        if context.settings.textbook:
            context.console.note(f"note: bootstrap leaves out {ungrouped}")
            rows, context.by = np.flatnonzero(grouped), None
            data, call = whole.with_rows(rows), inner.on_sample if drops else call
        else:
            context.note_shortcut(f"{ungrouped} count in the observed value but in no replicate")
    if name := options.get("idcluster", ""):
        clusters = _codes("cluster", options, whole, rows)
        assert clusters is not None
        if name not in data:
            data.check_free(name)
        data.put(Variable(name, clusters + 1.0, "long"))

    data.row_numbers = rows.astype(np.float64)
    runs.first(call, data, inner.name)
    if "cluster" not in options:
        context.data.require(Aspect.ORDER)
    sample = context.data.estimation_sample if drops and runs.posted() else None
    left = _rows_left(context.data)
    if sample is not None and sample.any():
        if left is not None:
            return FirstRun(_among(left[sample], grouped), True)
        context.console.note(
            f"note: the e(sample) of {inner.name} is in other data, so bootstrap draws from all rows"
        )
    is_reordering = left is not None and np.array_equal(np.sort(left), rows)
    return FirstRun(_among(left if left is not None and is_reordering else rows, grouped), False)


def _rows_left(data: Dataset) -> Integers | None:
    """Which row each of the data's was before the command, -1 for a new one; None if it loaded other data."""
    data.require(Aspect.ROWS)
    if data.row_numbers is None:
        return None
    return np.where(is_missing(data.row_numbers), -1, data.row_numbers).astype(np.intp)


def _among(rows: Integers, wanted: Mask) -> Integers:
    """Those of the rows that are wanted, each once, in their order."""
    rows = rows[(rows >= 0) & wanted[rows]]
    return rows[np.sort(np.unique(rows, return_index=True)[1])]


def _variables(option: str, options: Options, data: Dataset) -> list[Variable]:
    return data.varlist(options.get(option, "")) if option in options else []


def _codes(option: str, options: Options, data: Dataset, rows: Integers) -> Integers | None:
    variables = _variables(option, options, data)
    return group_codes([variable.values[rows] for variable in variables], len(rows)) if variables else None


class Population:
    """The rows that are resampled, and the units into which strata() and cluster() divide them."""

    def __init__(self, whole: Dataset, rows: Integers, options: Options) -> None:
        if not len(rows):
            raise StataError("no observations", 2000)
        strata, clusters = (_codes(option, options, whole, rows) for option in ("strata", "cluster"))
        self.design: Design = resampling_design(len(rows), strata, clusters, spares_draws_after_identity=True)
        if clusters is None:
            whole.require(Aspect.ORDER)
        else:
            refuse_single_clusters(self.design.stratum_sizes)
        self.whole, self.rows = whole, rows
        self.resampled = Resampled(
            len(rows),
            None if strata is None else len(self.design.stratum_sizes),
            None if clusters is None else self.design.units,
            *(tuple(whole.names_in(options.get(option, ""))) for option in ("strata", "cluster")),
        )
        self._new_ids = options.get("idcluster", "")
        self._without_variables = whole.copy()
        for name in whole.names:
            self._without_variables.drop(name)

    def data_of(self, units: Integers) -> Dataset:
        """The data that hold these units in this order. Only the variables that a command reads are copied."""
        places, copies = self.design.rows_of(units)
        rows, whole = self.rows[places], self.whole
        data = self._without_variables.with_rows(rows)
        for name in whole.names:
            if cause := whole.unknown_variables.get(name):
                data.mark_made(name, cause)
            else:
                data.put_unread(name, partial(_at_rows, whole, name, rows))
        if self._new_ids:
            data.put(Variable(self._new_ids, copies + 1.0, "long"))
        return data


def _at_rows(whole: Dataset, name: str, rows: Integers) -> Variable:
    variable = whole[name]
    return replace(variable, values=variable.values[rows])
