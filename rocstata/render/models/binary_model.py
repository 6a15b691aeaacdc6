"""The output of logit, logistic and probit, apart from the table."""

from itertools import zip_longest

from rocstata.core.models.binary_separation import Separation
from rocstata.render.models.iterations import LogOptions, iteration_log
from rocstata.render.models.model import omission_notes
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import TABLE_WIDTH, count, ending_at, header, plural
from rocstata.render.wording import Style
from rocstata.results.binary_model import BinaryModel

_EQUALS_COLUMN = 67


def preamble(model: BinaryModel, with_iterations: bool, style: Style) -> list[str]:
    """Why terms and rows were left out, and the iteration log."""
    lines = [
        *_separation_notes(model, style),
        *omission_notes(model, style, {separation.regressor for separation in model.separations}),
        *iteration_log(model.iterations, (), LogOptions(with_iterations), style, _likelihood_word(model)),
    ]
    return ["", *(lines if lines[-1] else lines[:-1])] if lines else []


def _separation_notes(model: BinaryModel, style: Style) -> list[str]:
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
    return lines


def perfect_rule(name: str, separation: Separation) -> str:
    comparison = ">" if separation.success_above else "<="
    return f"outcome = {name} {comparison} {plain(separation.boundary)} predicts data perfectly"


def _likelihood_word(model: BinaryModel) -> str:
    return "pseudolikelihood" if model.specification.robust else "likelihood"


def binary_header(model: BinaryModel, style: Style) -> list[str]:
    test, wording = model.model_test, style.wording
    figures = [
        ("Number of obs", count(model.size, style)),
        (f"{model.test_name} chi2({test.df})", plain(test.chi2, "%10.2f")),
        ("Prob > chi2", plain(test.p, "%10.4f")),
    ]
    if model.pseudo_r2 is not None:
        figures.append(("Pseudo R2", plain(model.pseudo_r2, "%10.4f")))
    value = (plain if wording.compact_header else formatted)(model.log_likelihood, "%10.0g")
    left = [
        f"{model.title} regression",
        *[""] * (len(figures) - 2),
        f"Log {_likelihood_word(model)} = {value}",
    ]
    if wording.compact_header:
        return ["", *header(left, figures, style)]
    start = wording.binary_header_column
    return [
        "",
        *(
            ending_at((0, f"{title:<{start - 1}}{label:<{_EQUALS_COLUMN - start}}="), (TABLE_WIDTH, figure))
            for title, (label, figure) in zip_longest(left, figures)
        ),
    ]


def closing_notes(model: BinaryModel, odds_ratios: bool, style: Style) -> list[str]:
    notes = list(style.wording.baseline_odds) if odds_ratios and model.specification.has_constant else []
    if any(model.determined):
        failures, successes = model.determined
        notes.append(
            f"Note: {failures} {plural('failure', failures)} and "
            f"{successes} {plural('success', successes, 'es')} completely determined."
        )
    return notes
