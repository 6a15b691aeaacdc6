"""The true status, as roctab, rocfit, roccomp and rocgold check it."""

from rocstata.commands.variables import is_binary, status_hint
from rocstata.core.arrays import Mask
from rocstata.data.dataset import Variable
from rocstata.data.sample import Sample
from rocstata.errors import StataError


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
