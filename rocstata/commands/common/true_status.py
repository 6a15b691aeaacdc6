"""The true status: checking that it is 0 or 1, and saying what to do when it is not."""

from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain

NO_ROWS_HINT = "no row passes if and in with every variable present"
_MOST_VALUES_NAMED = 6


def cases_of(status: Variable, sample: Sample) -> Mask:
    """Which rows of the sample are cases."""
    values = sample.values(status)
    if not is_binary(values):
        raise StataError(
            f"true status variable {status.name} must be 0 or 1", hint=status_hint(status, values)
        )
    is_case: Mask = values == 1
    return is_case


def require_both_classes(
    status: Variable, is_case: Mask, code: int, message: str = "outcome does not vary"
) -> None:
    """Each of Stata's commands has its own return code for this."""
    if is_case.all() or not is_case.any():
        raise StataError(message, code, status_hint(status, is_case.astype(float)))


def is_binary(status: Floats) -> bool:
    return bool(((status == 0) | (status == 1)).all())


def status_hint(variable: Variable, status: Floats) -> str:
    """What the status variable holds in the sample, and how to make it 0 and 1."""
    found = [plain(value) for value in np.unique(status)[: _MOST_VALUES_NAMED + 1]]
    if not found:
        return NO_ROWS_HINT
    if len(found) == 1:
        return f"{variable.name} is {found[0]} in every row used; both controls (0) and cases (1) are needed"
    return recoding_hint(variable.name, found)


def recoding_hint(name: str, found: Sequence[str]) -> str:
    listing = ", ".join(found[:_MOST_VALUES_NAMED]) + (", ..." if len(found) > _MOST_VALUES_NAMED else "")
    if len(found) > _MOST_VALUES_NAMED:
        return f"{name} holds {listing}; the true status, coded 0 and 1, comes first, then the classifier"
    return (
        f"{name} holds {listing}; recode it as 0 (control) and 1 (case), in the file or in a do-file: "
        f"generate case = {name} == {found[-1]} if !missing({name})"
    )
