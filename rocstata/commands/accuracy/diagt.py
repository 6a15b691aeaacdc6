"""diagt and diagti: the measures of a yes-or-no test, by the rules of Paul Seed and Aurelio Tobias."""

import math
from typing import NamedTuple

import numpy as np

from rocstata.commands.accuracy.measures import measured
from rocstata.commands.common.true_status import NO_ROWS_HINT
from rocstata.commands.common.variables import status_and_markers
from rocstata.commands.summaries.grammar.tables import TWO_WAY_OPTIONS
from rocstata.commands.summaries.tabulate import show_two_way, tests_of_association
from rocstata.core.arrays import Floats, Mask
from rocstata.core.roc.accuracy import TwoByTwo
from rocstata.data.sample import select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.roc import diagt as render
from rocstata.render.summaries.frequencies import COUNT_FORMAT, Margin
from rocstata.results.diagt import DiagtResult
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import parse_integer
from rocstata.syntax.calls import Call, weight_notes

_LARGEST_COUNT = 2**53
_ORDER_OF_COUNTS = (
    "give the true positives, false negatives, false positives and true negatives, in that order"
)


class _Split(NamedTuple):
    """A variable's highest value in the sample, the rows that have it, and how many distinct values there are."""

    variable: Variable
    highest: float
    is_highest: Mask
    levels: int


def run_diagt(call: Call, context: Context) -> None:
    status, (test,) = status_and_markers(call.body, context, most=1)
    sample = select_sample(call, context, [status, test])
    if not sample.size:
        raise StataError("no observations", 2000, NO_ROWS_HINT)
    truth, outcome = (_split(variable, sample.values(variable)) for variable in (status, test))
    cells = np.bincount(2 * ~truth.is_highest + ~outcome.is_highest, sample.weights, 4).astype(np.float64)
    result = measured(TwoByTwo(*cells.tolist()), call, context)

    if not context.console.quiet:
        label = context.data.labels_of(status).get(truth.highest, "")
        context.console.show(weight_notes(call.weight))
        _explain(truth, "controls", "abnormal", context)
        _explain(outcome, "negative test results", "positive", context)
        margins = Margin(status.title, ["Abnormal", "Normal"]), Margin(test.title, ["Pos.", "Neg."])
        _show_counts(cells.reshape(2, 2), margins, call, context)
        context.console.show([render.abnormal_line(status.name, truth.highest, label)])
    _report(result, call, context)


def run_diagti(call: Call, context: Context) -> None:
    counts = _typed_counts(call.body)
    result = measured(counts, call, context)
    if not context.console.quiet:
        margins = (
            Margin("True disease status", ["Normal", "Abnormal"]),
            Margin("Test result", ["Neg.", "Pos."]),
        )
        _show_counts(np.array(counts[::-1]).reshape(2, 2), margins, call, context)
    _report(result, call, context)


def _typed_counts(text: str) -> TwoByTwo:
    counts = []
    for word in text.split():
        try:
            counts.append(parse_integer(word))
        except ValueError:
            raise StataError(f"'{word}' found where integer expected", 7, _ORDER_OF_COUNTS) from None
    if len(counts) != 4:
        raise StataError("four counts are required", hint=_ORDER_OF_COUNTS)
    if not 0 <= min(counts) <= max(counts) <= _LARGEST_COUNT:
        raise StataError("counts must be between 0 and 2^53", 411)
    if not any(counts):
        raise StataError("no observations", 2000)
    return TwoByTwo(*map(float, counts))


def _split(variable: Variable, values: Floats) -> _Split:
    levels = np.unique(values)
    return _Split(variable, float(levels[-1]), values == levels[-1], len(levels))


def _explain(split: _Split, the_rest: str, the_highest: str, context: Context) -> None:
    """Say that only a variable's highest value counts as abnormal or positive, unless it has just two values."""
    name, value = split.variable.name, plain(split.highest)
    if split.levels > 2:
        context.console.show([render.other_values_line(name, split.highest, the_rest)])
        context.console.note(
            f"hint: {name} has {split.levels:,} values, and only the highest, {value}, counts as {the_highest}; "
            "for any other cutpoint, generate a variable that is 0 or 1"
        )
    elif split.levels == 1:
        context.console.note(
            f"warning: {name} is {value} in every row used; that is its highest value, so as in Stata "
            f"every row counts as {the_highest}; diagti takes the counts themselves"
        )


def _show_counts(counts: Floats, margins: tuple[Margin, Margin], call: Call, context: Context) -> None:
    """Show the 2×2 table as `tabulate` does, without an empty row or column."""
    if "notable" in call.options:
        if hidden := [option.name for option in TWO_WAY_OPTIONS if option.name in call.options]:
            context.console.note(f"note: notable hides what the option {hidden[0]} would add")
        return
    used = np.flatnonzero(counts.sum(axis=1)), np.flatnonzero(counts.sum(axis=0))
    rows, columns = (
        margin._replace(labels=[margin.labels[place] for place in places.tolist()])
        for margin, places in zip(margins, used, strict=True)
    )
    shown = counts[np.ix_(*used)]
    show_two_way(
        shown, (rows, columns), tests_of_association(shown, call.options), COUNT_FORMAT, call, context
    )


def _report(result: DiagtResult, call: Call, context: Context) -> None:
    if not context.console.quiet:
        context.console.show(render.measure_lines(result, call.options.optional("dp", int)))
        if all(result.counts) and "or" not in result.methods and any(map(math.isnan, result.measures["or"])):
            context.note_shortcut(
                "the search for a Cornfield limit of the odds ratio gives up at a small count"
            )
    context.store_returned(call, result.r, result.table)
