"""The output of `lroc`, `estat classification`, `estat gof`, `estat ic` and `lrtest`."""

from collections.abc import Iterable, Mapping, Sequence

from rocstata.render.numbers import formatted, plain
from rocstata.render.text import abbreviated, count, ending_at, starting_at
from rocstata.render.wording import Style
from rocstata.results.model_checks import Classification, Criteria, GoodnessOfFit, LikelihoodRatio

_RATE_BLOCKS = (
    (
        ("Sensitivity", "Pr( +| D)"),
        ("Specificity", "Pr( -|~D)"),
        ("Positive predictive value", "Pr( D| +)"),
        ("Negative predictive value", "Pr(~D| -)"),
    ),
    (
        ("False + rate for true ~D", "Pr( +|~D)"),
        ("False - rate for true D", "Pr( -| D)"),
        ("False + rate for classified +", "Pr(~D| +)"),
        ("False - rate for classified -", "Pr( D| -)"),
    ),
    (("Correctly classified", ""),),
)
_ROWS_BETWEEN_RULES = 5
_CRITERIA_WIDTH = 77


def lroc_lines(title: str, outcome: str, size: float, area: float, style: Style) -> list[str]:
    observations, curve = style.wording.lroc_labels
    return [
        "",
        f"{title} model for {outcome}",
        "",
        f"{observations} = {formatted(size, '%8.0f')}",
        f"{curve}   = {formatted(area, '%8.4f')}",
    ]


def classification_lines(title: str, outcome: str, result: Classification) -> list[str]:
    divider, rule = f"{'-' * 11}+{'-' * 26}+{'-' * 11}", "-" * 50
    positive, negative, total = (
        f"{stub:<11}|{cases:10.0f}{controls:14.0f}  |{both:11.0f}"
        for stub, (cases, controls, both) in zip(("     +", "     -", "   Total"), result.counts, strict=True)
    )
    lines = [
        "",
        f"{title} model for {outcome}",
        "",
        "              -------- True --------",
        "Classified |         D            ~D  |      Total",
        *(divider, positive, negative, divider, total),
        "",
        f"Classified + if predicted Pr(D) >= {plain(result.cutoff)}",
        f"True D defined as {outcome} != 0",
        rule,
    ]
    percents = iter(result.percents.values())
    for block in _RATE_BLOCKS:
        lines += [f"{name:<32}{symbol:<9}{formatted(next(percents), '%8.2f')}%" for name, symbol in block]
        lines.append(rule)
    return lines


def goodness_of_fit_lines(
    title: str, outcome: str, test: GoodnessOfFit, with_table: bool, style: Style
) -> list[str]:
    tables = _group_tables(test) if with_table else []
    group_count = len(test.numbers)
    tied = test.quantiles is not None and group_count < test.quantiles
    ties = f"There are only {group_count} distinct quantiles because of ties"
    collapsed = "Table collapsed on quantiles of estimated probabilities"
    groups, statistic = ("groups", "Hosmer–Lemeshow") if test.quantiles else ("covariate patterns", "Pearson")
    if style.wording.aligned_tests:
        figures = [
            ("Number of observations", count(test.size, style)),
            (f"Number of {groups}", count(group_count, style)),
            (f"{statistic} chi2({test.df})", plain(test.chi2, "%12.2f")),
            ("Prob > chi2", plain(test.p, "%6.4f")),
        ]
        note = f"note: obs collapsed on {test.quantiles} quantiles of estimated probabilities."
        return [
            *[note] * bool(test.quantiles),
            *("", f"Goodness-of-fit test after {title.lower()} model", f"Variable: {outcome}", ""),
            *[f"  {collapsed}"] * bool(test.quantiles and tables),
            *([*tables, ""] if tables else []),
            *_aligned(figures),
            *["", f"Warning: {ties}."] * tied,
        ]
    above = [*[f"  ({collapsed})"] * bool(test.quantiles), *[f"  ({ties})"] * tied, *tables]
    figures = [
        ("number of observations", formatted(test.size, "%9.0f")),
        (f"number of {groups}", formatted(group_count, "%9.0f")),
        (f"{statistic.replace(chr(0x2013), '-')} chi2({test.df})", formatted(test.chi2, "%12.2f")),
        ("Prob > chi2", formatted(test.p, "%14.4f")),
    ]
    return [
        *("", f"{title} model for {outcome}, goodness-of-fit test", ""),
        *([*above, ""] if above else []),
        *(f"{label:>29} = {value}" for label, value in figures),
    ]


def _group_tables(test: GoodnessOfFit) -> list[str]:
    def column(values: Iterable[float], number_format: str) -> list[str]:
        return [plain(value, number_format) for value in values]

    sizes, observed, expected = test.groups
    stub = {"Group": column(test.numbers.tolist(), "%12.0f"), "Prob": column(test.probabilities, "%6.4f")}
    counts = {
        "Obs_1": column(observed, "%12.0f"),
        "Exp_1": column(expected, "%12.1f"),
        "Obs_0": column(sizes - observed, "%12.0f"),
        "Exp_0": column(sizes - expected, "%12.1f"),
        "Total": column(sizes, "%12.0f"),
    }
    covariates = {name: column(values, "%9.0g") for name, values in test.covariates.items()}
    return [*_box(stub | counts), *(["", *_box(stub | covariates)] if covariates else [])]


def _box(columns: Mapping[str, Sequence[str]]) -> list[str]:
    """A table as `list, divider noobs` draws it."""
    widths = [max(len(title), *map(len, cells)) for title, cells in columns.items()]
    divider = "+".join("-" * (width + 2) for width in widths)
    edge = f"  +{'-' * len(divider)}+"
    lines = [edge]
    for number, cells in enumerate([tuple(columns), *zip(*columns.values(), strict=True)]):
        if number % _ROWS_BETWEEN_RULES == 1:
            lines.append(f"  |{divider}|")
        lines.append(f"  | {' | '.join(map(str.rjust, cells, widths))} |")
    return [*lines, edge]


def _aligned(figures: Sequence[tuple[str, str]]) -> list[str]:
    label_width, value_width = (max(map(len, side)) for side in zip(*figures, strict=True))
    return [f"{label:>{label_width}} = {value:>{value_width}}" for label, value in figures]


def criteria_lines(models: Sequence[Criteria], size_was_given: bool, style: Style) -> list[str]:
    wording = style.wording
    formats = (wording.count_format, "%9.0g", "%9.0g", "%7.0f", "%9.0g", "%9.0g")

    def line(stub: str, cells: Iterable[str]) -> str:
        return f"{abbreviated(stub, 12):>12} |{ending_at(*zip(wording.criteria_columns, cells, strict=True))}"

    rule = "-" * _CRITERIA_WIDTH
    size_title, meaning = wording.criteria_size
    return [
        "",
        "Akaike's information criterion and Bayesian information criterion",
        "",
        rule,
        line("Model", (size_title, "ll(null)", "ll(model)", "df", "AIC", "BIC")),
        f"{'-' * 13}+".ljust(_CRITERIA_WIDTH, "-"),
        *(line(model.name, map(plain, model.figures, formats)) for model in models),
        rule,
        wording.criteria_note.format(size=plain(models[0].size, "%12.0f") if size_was_given else meaning),
    ]


def likelihood_ratio_lines(test: LikelihoodRatio, style: Style) -> list[str]:
    title = "Likelihood-ratio test"
    figures = [(f"LR chi2({test.df})", plain(test.chi2, "%10.2f")), ("Prob > chi2", plain(test.p, "%6.4f"))]
    if style.wording.aligned_tests:
        return ["", title, f"Assumption: {test.nested} nested within {test.full}", "", *_aligned(figures)]
    left = (title, f"(Assumption: {abbreviated(test.nested, 12)} nested in {abbreviated(test.full, 12)})")
    pairs = (f"{label:<12}={value:>10}" for label, value in figures)
    return ["", *(starting_at((1, text), (55, pair)) for text, pair in zip(left, pairs, strict=True))]
