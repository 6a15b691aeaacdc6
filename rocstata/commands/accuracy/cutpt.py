"""cutpt: the best cutpoint of a marker, by Phil Clayton's rules."""

from rocstata.commands.common.reversal import in_own_units, reversed_from
from rocstata.commands.common.true_status import NO_ROWS_HINT, is_binary, require_both_classes, status_hint
from rocstata.commands.common.variables import hint_if_reversed, status_and_markers
from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.categories import Categories, tabulate
from rocstata.core.roc.cutpoints import exact_leaders, leaders_in_float32, rates_of
from rocstata.core.roc.thresholds import ThresholdCounts, counts_at_thresholds
from rocstata.core.roc.trapezoid import exact_area
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.roc.cutpt import cutpt_lines
from rocstata.results.cutpt import METHOD_TITLES, CutptResult
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_MOST_TIES_NAMED = 5


def run(call: Call, context: Context) -> None:
    status, (marker,) = status_and_markers(call.body, context, most=1)
    sample = select_sample(call, context, [status, marker])
    table = tabulate(_cases(status, sample, context), sample.values(marker))
    adjusts = "noadjust" not in call.options
    if adjusts and len(table) == 1:
        raise StataError(f"Not enough levels of {marker.name} to determine cutpoint", 498)
    if not context.console.quiet:
        hint_if_reversed(marker, exact_area(table), context)

    criterion, counts = _criterion(call, context), counts_at_thresholds(table, ">")
    leaders = leaders_in_float32(table, counts, criterion)
    if len(leaders) > 1 and context.settings.textbook:
        leaders = exact_leaders(table, counts, criterion)
    cutpoints = in_own_units(marker, _halfway_up(table, leaders) if adjusts else table.values[leaders])
    if len(leaders) > 1:
        hint = None if context.console.quiet else _tie_hint(cutpoints, table, counts, criterion)
        raise StataError("Ties found - optimal cutpoint can't be determined", 498, hint)

    source, (sensitivity, specificity) = reversed_from(marker), rates_of(table, counts.at(leaders))
    result = CutptResult(
        status.name,
        source or marker.name,
        criterion,
        float(cutpoints[0]),
        float(sensitivity[0]),
        float(specificity[0]),
        table.case_count,
        table.control_count,
        low_is_positive=bool(source),
    )
    if not context.console.quiet:
        context.console.show(cutpt_lines(result))
    context.store_estimates(call, None, result.e, Stored(), result.table, sample.mask)


def _cases(status: Variable, sample: Sample, context: Context) -> Mask:
    if not sample.size:
        raise StataError("no observations", 2000, NO_ROWS_HINT)
    values = sample.values(status)
    if not is_binary(values):
        hint = status_hint(status, values, context.data)
        raise StataError("Reference variable must be 0 (negative) or 1 (positive)", hint=hint)
    is_case: Mask = values == 1
    require_both_classes(
        status, is_case, 198, "Reference variable must contain both positive and negative outcomes"
    )
    return is_case


def _criterion(call: Call, context: Context) -> str:
    first, *others = [name for name in METHOD_TITLES if name in call.options] or ["liu"]
    if others:
        context.console.note(f"note: cutpt uses one method; {first} overrides {' and '.join(others)}")
    return first


def _halfway_up(table: Categories, positions: Integers) -> Floats:
    """Halfway from each of these values to the next. The highest stays as it is, where Stata's goes missing."""
    return (table.values[positions] + table.values.take(positions + 1, mode="clip")) / 2


def _tie_hint(cutpoints: Floats, table: Categories, counts: ThresholdCounts, criterion: str) -> str:
    named = [plain(each, "%10.0g") for each in cutpoints[:_MOST_TIES_NAMED].tolist()]
    tied = ", ".join(named + ["..."] * (len(cutpoints) > _MOST_TIES_NAMED))
    if len(exact_leaders(table, counts, criterion)) == 1:
        return f"the cutpoints {tied} tie only in single precision, as in Stata; --textbook tells them apart"
    return f"the cutpoints {tied} do equally well; roctab with the option cutpoint({criterion}) reports each"
