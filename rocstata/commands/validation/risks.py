"""Reading an outcome and its predicted risks, and saying what is wrong with them."""

import numpy as np

from rocstata.commands.common.true_status import NO_ROWS_HINT, is_binary, status_hint
from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.summaries.quantiles import equal_shares, quantiles
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.runtime.context import Context

_ROUNDING_IN_FLOAT_RISKS = 1e-5


def events_of(status: Variable, sample: Sample, context: Context, message: str) -> Mask:
    """Which rows of the sample had the event. `message` is the command's own refusal of other values than 0 and 1."""
    if not sample.size:
        raise StataError("no observations", 2000, NO_ROWS_HINT)
    values = sample.values(status)
    if not is_binary(values):
        raise StataError(message, hint=status_hint(status, values, context.data))
    had_event: Mask = values == 1
    return had_event


def risks_of(variable: Variable, sample: Sample, message: str = "") -> Floats:
    """The variable's values in the sample. One outside 0 to 1 is refused with its row, under `message` if given."""
    risks: Floats = sample.values(variable)
    outside = np.flatnonzero((risks < 0) | (risks > 1))
    if not len(outside):
        return risks
    row = int(np.flatnonzero(sample.mask)[outside[0]]) + 1
    fact = f"{variable.name} is {plain(risks[outside[0]], '%12.0g')} in row {row:,}"
    fact += f", the first of {len(outside):,} values outside 0 to 1" if len(outside) > 1 else ""
    if risks.min() >= 0 and risks.max() <= 100:
        remedy = "divide percentages by 100; for a marker that is no risk, use roctab or fit logit to it"
    else:
        remedy = "turn log odds into risks with invlogit(); for a marker that is no risk, use roctab"
    if message:
        raise StataError(message, hint=f"{fact}; {remedy}")
    raise StataError(f"a risk must be between 0 and 1, but {fact}", 459, remedy)


def note_certain_risks(name: str, risks: Floats, had_event: Mask, left_out_of: str, context: Context) -> None:
    """Say that risks of exactly 0 or 1 are left out of some measures, and whether any of them proved wrong."""
    is_certain = (risks == 0) | (risks == 1)
    if count := np.count_nonzero(is_certain):
        wrong = np.count_nonzero(is_certain & (risks != had_event))
        context.console.note(
            f"note: {name} is exactly 0 or 1 in {count:,} of the rows, which have no log odds and are left out of "
            f"{left_out_of}" + f"; in {wrong:,} of them the opposite happened" * bool(wrong),
            kind="risks of 0 or 1",
        )


def note_if_own_rows(name: str, slope: float, intercept: float, context: Context) -> None:
    """Note if the risks seem to come from a model that was fitted to these same rows.

    A logistic model is perfectly calibrated on the rows that it was fitted to, which proves nothing.
    """
    if abs(slope - 1) < _ROUNDING_IN_FLOAT_RISKS and abs(intercept) < _ROUNDING_IN_FLOAT_RISKS:
        context.console.note(
            f"note: {name} seems to have been fitted to these same rows, where the slope is 1 and calibration in the "
            "large is 0 by construction; rocvalidate alone, straight after the fit, corrects for that"
        )


def quantile_groups(values: Floats, parts: int) -> Integers:
    """Each value's group, from 0, as `xtile` makes them. Ties can leave a number unused."""
    return np.searchsorted(quantiles(values, equal_shares(parts)), values, "left")
