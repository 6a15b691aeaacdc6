"""The output of logit, logistic, probit and lroc."""

from rocstata.core.binary_inference import Separation
from rocstata.render.coefficient_table import Clusters, TableOptions, coefficient_table
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import abbreviated, count, header, plural
from rocstata.render.wording import Style
from rocstata.results.binary_model import BinaryModel, OddsRatios
from rocstata.results.coefficients import Coefficients


def omission_notes(model: BinaryModel, style: Style) -> list[str]:
    """Why terms and rows were left out."""
    wording, lines = style.wording, []
    for separation in model.separations:
        name = model.terms[separation.regressor].plain_name
        boundary = plain(separation.boundary)
        if separation.outcome is None:
            lines += [
                f"note: {perfect_rule(name, separation)} except for",
                f"      {name} == {boundary} subsample:",
            ]
        else:
            outcome = "success" if separation.outcome else "failure"
            lines.append(f"note: {name} != {boundary} predicts {outcome} perfectly{wording.note_pause}")
        lines += [
            f"      {name} {wording.dropped} and {separation.row_count} obs not used{wording.note_stop}",
            "",
        ]
    separating = {separation.regressor for separation in model.separations}
    return lines + [
        f"note: {term.name()} omitted because of collinearity{wording.note_stop}"
        for index, term in enumerate(model.terms)
        if model.omitted[index] and not term.is_base and index not in separating
    ]


def perfect_rule(name: str, separation: Separation) -> str:
    comparison = ">" if separation.success_above else "<="
    return f"outcome = {name} {comparison} {plain(separation.boundary)} predicts data perfectly"


def likelihood_word(model: BinaryModel) -> str:
    return "pseudolikelihood" if model.robust else "likelihood"


def model_lines(model: BinaryModel, shown: Coefficients, options: TableOptions, style: Style) -> list[str]:
    test = model.model_test
    likelihood = f"Log {likelihood_word(model)} = {formatted(model.log_likelihoods[-1], '%10.0g')}"
    summary = [
        ("Number of obs", count(model.size, style)),
        (f"{model.test_name} chi2({test.df})", plain(test.chi2, "%10.2f")),
        ("Prob > chi2", plain(test.p, "%10.4f")),
        ("Pseudo R2", plain(model.pseudo_r2, "%10.4f")),
    ]
    lines = ["", *header([f"{model.title} regression", "", "", likelihood], summary, style), ""]
    if isinstance(shown, OddsRatios):
        titled = style._replace(wording=style.wording._replace(coefficient=style.wording.odds_ratio))
        lines += [*_table(model, shown, options, titled), *style.wording.baseline_odds]
    else:
        lines += _table(model, shown, options, style)
    if any(model.determined):
        failures, successes = model.determined
        lines.append(
            f"Note: {failures} {plural('failure', failures)} and "
            f"{successes} {plural('success', successes, 'es')} completely determined."
        )
    return lines


def lroc_lines(model: BinaryModel, size: float, area: float, style: Style) -> list[str]:
    observations, curve = style.wording.lroc_labels
    return [
        "",
        f"{model.title} model for {model.outcome}",
        "",
        f"{observations} = {formatted(size, '%8.0f')}",
        f"{curve}   = {formatted(area, '%8.4f')}",
    ]


def _table(model: BinaryModel, shown: Coefficients, options: TableOptions, style: Style) -> list[str]:
    """The usual table, with the levels of each factor set apart under its name."""
    labels = {
        name: term.variable
        if term.level is None
        else f"{term.label or term.level} ".rjust(len(term.variable))
        for name, term in zip(shown.names, model.terms, strict=False)
    }
    table = coefficient_table(
        shown,
        style,
        stub_title=model.outcome,
        variance_title="Robust" if model.robust else "",
        clusters=Clusters(model.cluster_count, model.cluster_variable) if model.cluster_variable else None,
        options=options._replace(show_omitted=True),
        show_equations=False,
        row_labels=labels,
    )
    first_row = len(table) - len(shown.names) - 1
    stub = table[first_row - 1].index("+") - 1
    rows = _shown_rows(model, table[first_row:-1], isinstance(shown, OddsRatios), options.show_omitted)
    return [*table[:first_row], *_grouped(rows, stub), table[-1]]


def _shown_rows(
    model: BinaryModel, rows: list[str], odds_ratios: bool, show_omitted: bool
) -> list[tuple[str, str]]:
    """Each row with the factor that it belongs to, if any. A level whose rows were all set aside is empty."""
    emptied = {separation.regressor for separation in model.separations if separation.boundary == 0}
    shown = []
    for index, term in enumerate(model.terms):
        row, empty = rows[index], index in emptied and term.level is not None
        if model.omitted[index]:
            if not show_omitted or (term.is_base and not empty):
                continue
            row = (
                row.removesuffix("0  (omitted)")
                + f"{int(odds_ratios)}  {'(empty)' if empty else '(omitted)'}"
            )
        shown.append(("" if term.level is None else term.variable, row))
    return [*shown, ("", rows[-1])]


def _grouped(rows: list[tuple[str, str]], stub: int) -> list[str]:
    lines: list[str] = []
    current = ""
    for factor, row in rows:
        if factor != current:
            lines += [f"{'':{stub}} |"] if lines else []
            lines += [f"{abbreviated(factor, stub):>{stub}} |"] if factor else []
        current = factor
        lines.append(row)
    return lines
