"""What a user should know about the file behind an analysis, given the rows and variables that it uses."""

from collections.abc import Iterator, Sequence

import numpy as np

from rocstata.core.arrays import Mask
from rocstata.data.dataset import Dataset
from rocstata.data.functions import absent
from rocstata.data.variable import Variable
from rocstata.syntax.calls import Call


def file_notes(call: Call, data: Dataset, required: Sequence[Variable], used: Mask) -> Iterator[str]:
    """`used` marks the rows of the sample."""
    origin = data.origin
    is_as_read = origin.row_count == len(used)
    if is_as_read and not len(used):
        yield "the file has headings but no rows"
    if is_as_read and origin.footer_note and (data.sorted_by or used[origin.footer_start :].any()):
        yield origin.footer_note
    if origin.case_weight in data and call.weight is None and call.grammar.reports:
        yield from _weight_note(call, data.held(origin.case_weight), used)
    if len(required) > 1 and not used.any():
        yield from _disjoint_note(required)


def _weight_note(call: Call, weight: Variable | None, used: Mask) -> Iterator[str]:
    if weight is None or weight.is_string or (weight.values[used] == 1).all():
        return
    is_whole = not (weight.values[used] % 1).any()
    clause = f"[{'fw' if is_whole else 'pw'}={weight.name}]"
    if ("fweight" if is_whole else "pweight") in call.grammar.weights:
        remedy = f"add {clause} to use it"
    else:
        remedy = f"it would be {clause}, which this command does not take"
    yield f"the file names {weight.name} as its case weight, but each row counts once here; {remedy}"


def _disjoint_note(required: Sequence[Variable]) -> Iterator[str]:
    """Exports with repeating forms put a patient's outcome and marker on different rows."""
    first, *others = required
    has_first = ~absent(first.values)
    for other in others:
        has_other = ~absent(other.values)
        if has_first.any() and has_other.any() and not (has_first & has_other).any():
            counts = [f"{np.count_nonzero(present):,}" for present in (has_first, has_other)]
            yield (
                f"no row has both {first.name} and {other.name}: {counts[0]} have only {first.name}, "
                f"and {counts[1]} only {other.name}; put each subject's values on one row"
            )
            return
