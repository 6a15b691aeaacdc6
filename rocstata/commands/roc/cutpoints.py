"""What cutpoint() and prevalence() ask of roctab and rocreport: choosing a marker's cutpoints, and measuring them."""

import math

import numpy as np

from rocstata.commands.common.reversal import in_own_units, own_labels
from rocstata.commands.roc.grammar.study_options import Criterion
from rocstata.commands.roc.study import StudyRows
from rocstata.core.arrays import through_float32
from rocstata.core.categories import Categories
from rocstata.core.roc.cutpoints import ChosenCutpoints, chosen_cutpoints
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.roc.roctab import exact_texts
from rocstata.render.text import plural
from rocstata.results.additions import Cutpoints
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def criteria_for(criterion: Criterion, marker_count: int) -> list[Criterion]:
    """Each marker's criterion: the same for all, or its own one of the fixed numbers."""
    if criterion.name != "fixed":
        return [criterion] * marker_count
    if len(criterion.values) != marker_count:
        raise StataError(
            "cutpoint() needs one number for each marker",
            hint=f"it has {len(criterion.values)} for {marker_count} {plural('marker', marker_count)}",
        )
    return [criterion._replace(values=(value,)) for value in criterion.values]


def choose(criterion: Criterion, marker: Variable, table: Categories) -> ChosenCutpoints:
    """The cutpoints on the scale of the table, on which high values are positive."""
    if criterion.name == "fixed":
        return ChosenCutpoints(in_own_units(marker, np.array(criterion.values)), math.nan)
    return chosen_cutpoints(table, criterion.name, criterion.target)


def measured(
    criterion: Criterion,
    chosen: ChosenCutpoints,
    marker: Variable,
    table: Categories,
    study: StudyRows,
    prevalence: float | None,
    call: Call,
    context: Context,
) -> Cutpoints:
    """The chosen cutpoints in the marker's own units, each with its accuracy. `prevalence` is a given one."""
    level = context.level(call)
    # A float variable holds 0.35 as 0.34999999, which must still reach a cutpoint of 0.35.
    thresholds = through_float32(chosen.values) if marker.storage == "float" else chosen.values
    values, own_values = study.sample.values(marker), in_own_units(marker, chosen.values)
    labels = {} if "nolabel" in call.options else own_labels(marker, context.data)
    return Cutpoints(
        criterion.name,
        criterion.target,
        chosen.optimum,
        own_values,
        exact_texts(own_values.tolist(), "double" if criterion.values else marker.storage, labels),
        [study.subjects.accuracy(values, table, each, prevalence, level) for each in thresholds.tolist()],
        prevalence or table.case_count / table.size,
        prevalence_is_given=prevalence is not None,
    )
