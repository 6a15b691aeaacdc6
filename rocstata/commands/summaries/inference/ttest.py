"""`ttest` and `ttesti`."""

import re

from rocstata.commands.summaries.inference.arguments import (
    single_variable,
    two_groups,
    typed_moments,
    typed_number,
)
from rocstata.core.inference.means import Moments, Variances, combined, difference, t_test
from rocstata.data.sample import select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.inference.ttest import NAME_WIDTH, Hypothesis, MeanRow, hypothesis_lines, means_table
from rocstata.render.text import abbreviated
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.numlists import NUMBER

_FOR_TWO_SAMPLES = ("unpaired", "unequal", "welch", "reverse")


def run_ttest(call: Call, context: Context) -> None:
    left, *right = (side.strip() for side in re.split("==?", call.body, maxsplit=1))
    if "by" in call.options:
        if right:
            raise StataError("may not combine = and option by()")
        groups = two_groups(call, context, 420)
        samples = [Moments.of(groups.values[rows]) for rows in (groups.is_first, ~groups.is_first)]
        _two_samples("Group", [label[:NAME_WIDTH].strip() for label in groups.labels], samples, call, context)
        return
    if not right:
        raise StataError("by() option required", 100, f"or compare with a number, as in ttest {left} == 0")
    variable = single_variable(left, context)
    if NUMBER.fullmatch(right[0]):
        _one_sample("Variable", variable.name, _moments(variable, call, context), right[0], call, context)
        return
    pair = [variable, single_variable(right[0], context)]
    if "unpaired" in call.options:
        samples = [_moments(each, call, context) for each in pair]
        _two_samples("Variable", [each.name for each in pair], samples, call, context)
    else:
        _paired(pair, call, context)


def run_ttesti(call: Call, context: Context) -> None:
    words = call.body.split()
    if len(words) == 4:
        _one_sample("", "x", typed_moments(*words[:3]), words[3], call, context)
    elif len(words) == 6:
        _two_samples("", ["x", "y"], [typed_moments(*words[:3]), typed_moments(*words[3:])], call, context)
    else:
        raise invalid_syntax(call)


def _moments(variable: Variable, call: Call, context: Context) -> Moments:
    return Moments.of(select_sample(call, context, [variable]).values(variable))


def _row(name: str, moments: Moments) -> MeanRow:
    if not moments.size:
        raise StataError("no observations", 2000)
    return MeanRow(abbreviated(name, NAME_WIDTH), moments.estimate, moments)


def _refuse_two_sample_options(call: Call) -> None:
    for option in _FOR_TWO_SAMPLES:
        if option in call.options:
            raise StataError(f"option {option} not allowed", hint="it is for two independent samples")


def _one_sample(corner: str, name: str, moments: Moments, null: str, call: Call, context: Context) -> None:
    _refuse_two_sample_options(call)
    hypothesis = Hypothesis("mean", f"mean({name})", null)
    _report("One-sample t test", corner, [[_row(name, moments)]], hypothesis, call, context)


def _paired(pair: list[Variable], call: Call, context: Context) -> None:
    _refuse_two_sample_options(call)
    first, second = select_sample(call, context, pair).columns(pair).T
    rows = [_row(pair[0].name, Moments.of(first)), _row(pair[1].name, Moments.of(second))]
    hypothesis = Hypothesis("mean(diff)", f"mean({' - '.join(abbreviated(each.name, 16) for each in pair)})")
    _report(
        "Paired t test",
        "Variable",
        [rows, [_row("diff", Moments.of(first - second))]],
        hypothesis,
        call,
        context,
    )


def _two_samples(corner: str, names: list[str], samples: list[Moments], call: Call, context: Context) -> None:
    if "reverse" in call.options:
        names, samples = names[::-1], samples[::-1]
    rows, variances = list(map(_row, names, samples)), _variances(call)
    both = _row("Combined" if context.style.wording.capital_titles else "combined", combined(*samples))
    gap = MeanRow("diff", difference(samples[0], samples[1], variances))
    title = f"Two-sample t test with {'equal' if variances == 'equal' else 'unequal'} variances"
    hypothesis = Hypothesis("diff", " - ".join(f"mean({abbreviated(name, 16)})" for name in names))
    _report(title, corner, [rows, [both], [gap]], hypothesis, call, context)


def _variances(call: Call) -> Variances:
    return "welch" if "welch" in call.options else "satterthwaite" if "unequal" in call.options else "equal"


def _report(
    title: str,
    corner: str,
    sections: list[list[MeanRow]],
    hypothesis: Hypothesis,
    call: Call,
    context: Context,
) -> None:
    """Print and store the test of the table's last row. The first section has the samples."""
    level, tested = context.level(call), sections[-1][-1].estimate
    test = t_test(tested, typed_number(hypothesis.null))
    context.console.show(means_table(title, corner, sections, level, context.style))
    context.console.show(hypothesis_lines(hypothesis, test, tested.df, _variances(call), context.style))

    scalars = {"level": level}
    if len(sections) == 3 and (both := sections[1][0].moments):
        scalars["sd"] = both.deviation
    samples = list(enumerate((row.moments for row in sections[0] if row.moments), 1))[::-1]
    scalars |= {f"sd_{number}": moments.deviation for number, moments in samples}
    scalars |= {"se": tested.standard_error, "p_u": test.p_upper, "p_l": test.p_lower, "p": test.p}
    scalars |= {"t": test.t, "df_t": tested.df}
    for number, moments in samples:
        scalars |= {f"mu_{number}": moments.mean, f"N_{number}": moments.size}
    context.r = Stored(scalars)

    rows = [row for section in sections for row in section]
    figures = [[*row.estimate[:2], *row.estimate.limits(level)] for row in rows]
    means = Matrix.of(figures, [row.name for row in rows], ["mean", "se", "lb", "ub"])
    context.offer_table(
        call, lambda: means.captioned("Means", "", level=level, row_names={"diff": "Difference"})
    )
    statistic = Matrix.of([test.t, tested.df, test.p], ["t test"], ["t", "df", "p"])
    context.offer_table(call, lambda: statistic.captioned(title, ""))
