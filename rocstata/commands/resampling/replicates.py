"""Computing the statistics in each replicate of the bootstrap, and without each unit for the jackknife."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rocstata.commands.common.bootstrap_run import draw_replicates, empty_replicates, showing_progress
from rocstata.commands.resampling.expression_list import Statistics
from rocstata.commands.resampling.inner_command import InnerCommand, Runs
from rocstata.commands.resampling.population import Population
from rocstata.core.arrays import Floats, Integers
from rocstata.core.roc.resampled_area import area_statistic
from rocstata.core.sampling.bootstrap import Statistic, without_each_unit
from rocstata.data.evaluate import evaluate_number
from rocstata.data.missing import is_missing
from rocstata.errors import StataError, Unsupported
from rocstata.render.resampling.dots import BOOTSTRAP_HEADING, JACKKNIFE_HEADING
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import Expression, parse_expression

# Options of roctab that cannot change r(area), nor make the command fail in a replicate.
_BESIDE_THE_AREA = {"bamber", "hanley", "nobiasadj", "binomial", "level", "nograph", "nolabel", "summary"}


class Replicator(NamedTuple):
    """Gives the statistics of replicates, a row for each, which is NaN where the command failed.

    With `from_counts`, the command is not run at all. `dot_every` is 0 for no dots.
    """

    command: Call
    statistics: Statistics
    rejection: Expression | None
    population: Population
    runs: Runs
    from_counts: Statistic | None
    dot_every: int
    context: Context

    def bootstrap(self, replications: int, size: int | None) -> Floats:
        context, design = self.context, self.population.design
        shape = replications, len(self.statistics.columns)
        if self.from_counts and size is None:
            return draw_replicates(context, self.from_counts, design, shape, dots=self.dot_every)
        sizes = design.stratum_sizes if size is None else np.full(len(design.stratum_sizes), size)
        return self._run(
            BOOTSTRAP_HEADING, shape, lambda _: design.drawn_units(sizes, context.generators.stream)
        )

    def jackknife(self) -> Floats:
        units = self.population.design.units
        shape = units, len(self.statistics.columns)
        if self.from_counts is None:
            return self._run(JACKKNIFE_HEADING, shape, lambda unit: np.delete(np.arange(units), unit))
        blocks = []
        with showing_progress(self.context, units, self.dot_every, JACKKNIFE_HEADING) as report:
            for block in without_each_unit(self.from_counts, units):
                blocks.append(block)
                report(block)
        return np.vstack(blocks)

    def _run(self, heading: str, shape: tuple[int, int], units_of: Callable[[int], Integers]) -> Floats:
        values = empty_replicates(shape)
        with showing_progress(self.context, len(values), self.dot_every, heading) as report:
            for number in range(len(values)):
                values[number] = self._values(units_of(number))
                report(values[number : number + 1])
        return values

    def _values(self, units: Integers) -> Floats | float:
        context = self.context
        with self.runs.unobserved():
            if not self.runs.succeeds(self.command, self.population.data_of(units)):
                return np.nan
            try:
                if self.statistics.lost_a_term(context) or is_rejected(self.rejection, context):
                    return np.nan
                return self.statistics.values(context)
            except Unsupported:
                raise
            except StataError:  # as when _b[x] is asked of a model that left x out
                return np.nan


def is_rejected(rejection: Expression | None, context: Context) -> bool:
    return rejection is not None and evaluate_number(rejection, context) != 0


def area_from_counts(
    inner: InnerCommand, statistics: Statistics, population: Population, context: Context
) -> Statistic | None:
    """For `bootstrap r(area): roctab d y`, a way to the same areas that neither copies nor sorts the rows."""
    call, area = inner.on_sample, parse_expression("r(area)")
    is_plain = call.grammar.name == "roctab" and not (call.weight or set(call.options) - _BESIDE_THE_AREA)
    if not is_plain or [item.expression for item in statistics.items] != [area]:
        return None
    status, marker = (variable.values[population.rows] for variable in population.whole.varlist(call.body))
    complete = ~(is_missing(status) | is_missing(marker))
    units = population.design.unit_of_row[complete]
    return area_statistic(status[complete] == 1, marker[complete], units, exact=context.settings.textbook)
