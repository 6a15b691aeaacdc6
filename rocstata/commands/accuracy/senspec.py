"""senspec: a marker's accuracy with each row's own value as the threshold, by Roger Newson's rules."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rocstata.commands.common.true_status import status_hint
from rocstata.commands.common.variables import status_and_markers
from rocstata.commands.data.columns import check_size
from rocstata.core.arrays import Floats, Mask
from rocstata.core.categories import tabulate_rows
from rocstata.core.roc.thresholds import counts_at_thresholds
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import INTEGER_RANGES, Storage, Variable
from rocstata.errors import StataError
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, weight_notes

_TRUE_POSITIVES, _FALSE_NEGATIVES, _FALSE_POSITIVES, _TRUE_NEGATIVES = range(4)


class _Output(NamedTuple):
    """A cell of the 2×2 table. With the `rest` of its cases or controls, it is given as their share."""

    label: str
    cell: int
    rest: int | None = None


_OUTPUTS = {
    "sensitivity": _Output("Sensitivity", _TRUE_POSITIVES, _FALSE_NEGATIVES),
    "specificity": _Output("Specificity", _TRUE_NEGATIVES, _FALSE_POSITIVES),
    "fpos": _Output("False positive rate", _FALSE_POSITIVES, _TRUE_NEGATIVES),
    "fneg": _Output("False negative rate", _FALSE_NEGATIVES, _TRUE_POSITIVES),
    "ntpos": _Output("Number of true positives", _TRUE_POSITIVES),
    "nfpos": _Output("Number of false positives", _FALSE_POSITIVES),
    "ntneg": _Output("Number of true negatives", _TRUE_NEGATIVES),
    "nfneg": _Output("Number of false negatives", _FALSE_NEGATIVES),
}


def run(call: Call, context: Context) -> None:
    status, (marker,) = status_and_markers(call.body, context, most=1)
    wanted = _new_variables(call, context)
    sample = _sample(call, context, [status, marker])
    is_case = _cases(status, sample, context)
    weights = np.ones(sample.size) if sample.weights is None else sample.weights
    cells = _cells_by_row(is_case, sample.values(marker), weights, sample, call, context)

    context.console.show(weight_notes(call.weight))
    are_counts = call.weight is None or call.weight.kind == "fweight"
    count_type: Storage = "long" if are_counts and weights.sum() <= INTEGER_RANGES["long"][1] else "double"
    for name, output in wanted.items():
        values, storage = cells[output.cell], count_type
        if output.rest is not None:
            with np.errstate(invalid="ignore"):  # a group of `by` may lack cases or controls
                values = values / (values + cells[output.rest])
            storage = "float" if "float" in call.options else "double"
        context.data.add(Variable(name, sample.as_column(values, storage), storage, output.label))
    sums = {"N": weights.sum(), "N_pos": weights[is_case].sum(), "N_neg": weights[~is_case].sum()}
    context.store_returned(call, Stored({name: float(total) for name, total in sums.items()}))


def _new_variables(call: Call, context: Context) -> dict[str, _Output]:
    wanted: dict[str, _Output] = {}
    for option, output in _OUTPUTS.items():
        if name := call.options.get(option, ""):
            context.data.check_free(name)
            if wanted.setdefault(name, output) != output:
                raise StataError(f"variable {name} already defined", 110, "two options give that name")
    check_size(context.data.row_count, context.data.variable_count + len(wanted))
    return wanted


def _sample(call: Call, context: Context, variables: list[Variable]) -> Sample:
    try:
        return select_sample(call, context, variables)
    except StataError as error:
        if error.message.startswith("negative weights"):
            raise StataError("Negative weights not allowed", 498) from None
        raise


def _cases(status: Variable, sample: Sample, context: Context) -> Mask:
    """Which rows are cases. The status may have any two values, and the higher marks a case."""
    values = sample.values(status)
    levels = np.unique(values)
    if len(levels) != 2:
        message = (
            "Two non-missing values required for reference variable"
            if len(levels) < 2
            else f"More than two non-missing values in reference variable {status.name}"
        )
        raise StataError(message, 498, status_hint(status, values, context.data))
    is_case: Mask = values == levels[1]
    return is_case


def _cells_by_row(
    is_case: Mask, marker: Floats, weights: Floats, sample: Sample, call: Call, context: Context
) -> Floats:
    """The four counts (4, rows of the sample) at each row's own value, within its group of `by`."""
    bounds = [0, sample.size]
    if context.by is not None:
        bounds = np.unique(np.flatnonzero(sample.mask).searchsorted(context.by.bounds)).tolist()
    cells = np.empty((4, sample.size))
    for start, end in pairwise(bounds):
        table, codes = tabulate_rows(is_case[start:end], marker[start:end], weights[start:end])
        cells[:, start:end] = np.array(counts_at_thresholds(table, call.options.get("posif", ">=")))[:, codes]
    return cells
