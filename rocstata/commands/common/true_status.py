"""The true status: checking that it is 0 or 1, and saying what to do when it is not."""

from collections.abc import Sequence

from rocstata.commands.common.status_values import StatusValue, listed, status_values, sure_name
from rocstata.core.arrays import Floats, Mask
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.syntax.shell_words import shell_word

NO_ROWS_HINT = "no row passes if and in with every variable present"
_MOST_VALUES_NAMED = 8


def cases_of(status: Variable, sample: Sample, data: Dataset) -> Mask:
    """Which rows of the sample are cases."""
    values = sample.values(status)
    if not is_binary(values):
        raise StataError(
            f"true status variable {status.name} must be 0 or 1", hint=status_hint(status, values, data)
        )
    is_case: Mask = values == 1
    return is_case


def require_both_classes(
    status: Variable, is_case: Mask, code: int, message: str = "outcome does not vary"
) -> None:
    """Refuse a sample without cases or without controls. Each of Stata's commands has its own `code` for that."""
    if is_case.all() or not is_case.any():
        hint = _one_value_hint(status.name, str(int(is_case[0]))) if len(is_case) else NO_ROWS_HINT
        raise StataError(message, code, hint)


def is_binary(status: Floats) -> bool:
    return bool(((status == 0) | (status == 1)).all())


def status_hint(variable: Variable, status: Floats, data: Dataset) -> str:
    """What the status variable holds in the sample, and how to make it 0 and 1."""
    labels = {} if Aspect.VALUE_LABELS in data.unknown else data.labels_of(variable)
    found = status_values(variable, status, labels)
    if len(found) > 1:
        return recoding_hint(variable.name, found, status_values(variable, variable.values, labels))
    return _one_value_hint(variable.name, found[0].text) if found else NO_ROWS_HINT


def recoding_hint(name: str, found: Sequence[StatusValue], everywhere: Sequence[StatusValue] = ()) -> str:
    """A hint that says how to name the cases. Each value is offered alike, since none can be known to be the case.

    `found` are the values in the sample, and `everywhere` those in all the rows.
    """
    holds = f"{name} holds {listed(found, _MOST_VALUES_NAMED)}"
    if len(found) > _MOST_VALUES_NAMED:
        return (
            f"{holds}; the true status comes first, then the classifier; --case names the values of the cases"
        )
    words = filter(None, (sure_name(value, everywhere or found) for value in found))
    choices = " or ".join(f"--case {shell_word(word)}" for word in words) or "--case"
    return f"{holds}; say which are the cases with {choices} (a do-file must recode them as 1, and controls as 0)"


def _one_value_hint(name: str, value: str) -> str:
    return f"{name} is {value} in every row used; both controls (0) and cases (1) are needed"
