"""What the options that Stata's roctab and roccomp lack print. Each block starts with its blank line."""

import math
from collections.abc import Iterator, Sequence

from rocstata.core.roc.precision_recall import PrecisionRecall
from rocstata.render.numbers import formatted, plain
from rocstata.render.wording import Style
from rocstata.results.additions import Band, Cutpoints, PartialArea, RoctabAdditions
from rocstata.results.roccomp import CurveTests
from rocstata.results.roctab import RoctabResult

_CRITERIA = {
    "youden": ("Youden's index", "sensitivity + specificity - 1"),
    "liu": ("Liu's product", "sensitivity x specificity"),
    "nearest": ("distance", "from the curve to the corner (0,1)"),
}
_PRINTED_RATES = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_STUB, _FIGURE, _INTERVAL = 12, 12, 21


def roctab_additions(additions: RoctabAdditions, style: Style) -> Iterator[str]:
    interval = style.wording.interval(additions.result.level)
    if cutpoints := additions.cutpoints:
        yield from _cutpoint_tables(cutpoints, additions.rules(cutpoints.texts), additions.result, style)
    if additions.partial_area:
        yield from _partial_area_table(additions.partial_area, additions.replications, interval, style)
    if additions.band:
        yield from _band_table(additions.band, additions.replications, interval)
    if additions.precision:
        yield from _average_precision(additions.precision)


def venkatraman_table(tests: CurveTests) -> list[str]:
    kind, layout = ("paired", "%12.1f") if tests.paired else ("independent", "%12.6f")
    rows = [
        [name, plain(area, "%9.4f"), plain(e, layout), plain(p, "%9.4f" if p >= 1e-4 else "%9.6f")]
        for name, (area, e, p) in zip(tests.names, tests.figures.tolist(), strict=True)
    ]
    return [
        *_table(
            f"Venkatraman's test of equal ROC curves ({kind}; {tests.permutations:,} permutations)",
            [["Curves", "Area between", "E", "P-value"]],
            rows,
            [20, 20, 19],
        ),
        *(["The p-values are not adjusted for multiple comparisons."] if len(rows) > 1 else []),
    ]


def _cutpoint_tables(
    cutpoints: Cutpoints, rules: Sequence[str], result: RoctabResult, style: Style
) -> list[str]:
    if not rules:
        return [
            "",
            f"No observed cutpoint has {_goal(cutpoints)}; the highest is {_percent(cutpoints.optimum)}",
        ]
    interval, accuracy = style.wording.interval(result.level), cutpoints.accuracy
    logit, log = (
        ("Linearized logit  ", "Linearized log   ")
        if result.plan
        else ("Logit method    ", "Log method     ")
    )
    of_proportions = logit if result.plan else style.wording.exact_interval

    def two_measures(title: str, names: tuple[str, str], method: str, cells: list[list[str]]) -> list[str]:
        headings = [["", "", method, "", method], ["Cutpoint", names[0], interval, names[1], interval]]
        rows = [
            [rule, *_estimate_cells(row[:3]), *_estimate_cells(row[3:])]
            for rule, row in zip(rules, cells, strict=True)
        ]
        return _table(title, headings, rows, [_FIGURE, _INTERVAL] * 2)

    is_weighted = result.plan and result.plan.has_sampling_weights
    own = "the weighted prevalence" if is_weighted else "the sample's prevalence"
    at = (
        f"a prevalence of {percentage(cutpoints.prevalence)}"
        if cutpoints.prevalence_is_given
        else f"{own}, {_percent(cutpoints.prevalence)}"
    )
    return [
        *two_measures(
            _cutpoint_title(cutpoints),
            ("Sensitivity", "Specificity"),
            of_proportions,
            [list(map(_percent, (*row.sensitivity, *row.specificity))) for row in accuracy],
        ),
        *_table(
            "Classification (unweighted counts)" if is_weighted else "Classification",
            [["Cutpoint", "True positive", "False negative", "False positive", "True negative"]],
            [
                [rule, *(f"{count:,.0f}" for count in row.counts)]
                for rule, row in zip(rules, accuracy, strict=True)
            ],
            [16, 17, 17, 16],
        ),
        *two_measures(
            f"Predictive values at {at}",
            ("Positive", "Negative"),
            logit if cutpoints.prevalence_is_given else of_proportions,
            [list(map(_percent, (*row.ppv, *row.npv))) for row in accuracy],
        ),
        *two_measures(
            "Likelihood ratios",
            ("LR+", "LR-"),
            log,
            [
                [plain(ratio, "%10.4f") for ratio in (*row.positive_ratio, *row.negative_ratio)]
                for row in accuracy
            ],
        ),
    ]


def _cutpoint_title(cutpoints: Cutpoints) -> str:
    if cutpoints.criterion == "fixed":
        return "Cutpoint fixed in advance"
    if cutpoints.target is not None:
        return f"Best cutpoint with {_goal(cutpoints)}"
    name, meaning = _CRITERIA[cutpoints.criterion]
    title = "Best cutpoint" if len(cutpoints.texts) == 1 else f"{len(cutpoints.texts):,} tied best cutpoints"
    return f"{title}: {name} = {plain(cutpoints.optimum, '%8.4f')} ({meaning})"


def _goal(cutpoints: Cutpoints) -> str:
    return f"a {cutpoints.criterion} of at least {percentage(cutpoints.target or 0)}"


def _partial_area_table(area: PartialArea, replications: int, interval: str, style: Style) -> list[str]:
    rates = "sensitivities" if area.over_sensitivity else "false-positive rates"
    rows = [
        [
            name,
            plain(estimate, "%9.4f"),
            plain(error, "%9.4f"),
            _limits(*(plain(limit, "%9.5f") for limit in limits)),
        ]
        for name, (estimate, error, *limits) in zip(
            ("Partial area", "Standardized"), area.table.values.tolist(), strict=False
        )
    ]
    return _table(
        f"Partial area over {rates} from {plain(area.start)} to {plain(area.end)}{_drawn(replications)}",
        [["", "", "Bootstrap", "Percentile     "], ["", "Estimate", style.wording.standard_error, interval]],
        rows,
        [_FIGURE, 13, 28],
    )


def _band_table(band: Band, replications: int, interval: str) -> list[str]:
    rows = [
        [_percent(rate).rjust(7), *_estimate_cells(list(map(_percent, figures)))]
        for rate, *figures in band.table.values.tolist()
        if rate in _PRINTED_RATES
    ]
    return _table(
        f"Pointwise bootstrap band{_drawn(replications)}",
        [["", "", "Percentile     "], ["False-positive rate", "Sensitivity", interval]],
        rows,
        [18, 28],
    )


def _average_precision(curve: PrecisionRecall) -> list[str]:
    average, chance = (formatted(value, "%6.4f") for value in (curve.average_precision, curve.share_of_cases))
    return ["", f"Average precision = {average}   (share of cases = {chance})"]


def _drawn(replications: int) -> str:
    return f" ({replications:,} replications)" if replications else ""


def _percent(share: float) -> str:
    return "." if math.isnan(share) else f"{share:.2%}"


def percentage(share: float) -> str:
    """A proportion that the user gave, as a percentage with no digits added and hardly any lost."""
    return f"{100 * share:.7g}%"


def _estimate_cells(texts: Sequence[str]) -> tuple[str, str]:
    return texts[0], _limits(*texts[1:])


def _limits(lower: str, upper: str) -> str:
    return f"{lower} {upper:>10}"


def _table(title: str, headings: list[list[str]], rows: list[list[str]], widths: Sequence[int]) -> list[str]:
    """The lines of a table. The first column is aligned left and the others right, and each widens as needed."""
    names, *columns = zip(*headings, *rows, strict=True)
    stub = max(_STUB, *map(len, names))
    widths = [max(width, max(map(len, column)) + 1) for width, column in zip(widths, columns, strict=True)]

    def line(cells: list[str]) -> str:
        return cells[0].ljust(stub) + "".join(map(str.rjust, cells[1:], widths))

    rule = "-" * (stub + sum(widths))
    return ["", title, rule, *map(line, headings), rule, *map(line, rows), rule]
