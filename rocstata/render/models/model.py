"""The parts of a model's output that most models share: the notes, the header and the table."""

from collections.abc import Sequence
from itertools import zip_longest

from rocstata.core.arrays import Floats
from rocstata.render.models.coefficient_table import Clusters, Equation, TableOptions, coefficient_table
from rocstata.render.models.separation import separation_notes
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import TABLE_WIDTH, count, ending_at, header
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import FittedModel
from rocstata.results.ratios import Ratio

_EQUALS_COLUMN = 67


def collinearity_note(name: str, style: Style) -> str:
    return f"note: {name} omitted because of collinearity{style.wording.note_stop}"


def omission_notes(model: FittedModel, style: Style) -> list[str]:
    """Why terms and rows were left out."""
    notes, separating = separation_notes(model, style), {each.regressor for each in model.separations}
    for index, term in enumerate(model.terms):
        if index in separating:
            continue
        if term.is_empty:
            notes.append(
                f"note: {term.name()} identifies no observations in the sample{style.wording.note_stop}"
            )
        elif model.omitted[index] and not term.is_base:
            notes.append(collinearity_note(term.name(), style))
    return notes


def test_figures(model: FittedModel) -> list[tuple[str, str]]:
    """The two lines of a header that give the test of all the slopes, each as a label and a value."""
    test = model.model_test
    return [
        (f"{model.test_name} chi2({test.df})", plain(test.chi2, "%10.2f")),
        ("Prob > chi2", plain(test.p, "%10.4f")),
    ]


def likelihood_header(model: FittedModel, title: str, style: Style, likelihood: str = "") -> list[str]:
    """The header of logit, which many models share. `likelihood` replaces the words `Log likelihood`."""
    wording = style.wording
    figures = [("Number of obs", count(model.size, style)), *test_figures(model)]
    if model.pseudo_r2 is not None:
        figures.append(("Pseudo R2", plain(model.pseudo_r2, "%10.4f")))
    value = (plain if wording.compact_header else formatted)(model.log_likelihood, "%10.0g")
    left = [title, *[""] * (len(figures) - 2), f"{likelihood or f'Log {model.likelihood_word}'} = {value}"]
    if wording.compact_header:
        return header(left, figures, style)
    start = wording.binary_header_column
    return [
        ending_at((0, f"{words:<{start - 1}}{label:<{_EQUALS_COLUMN - start}}="), (TABLE_WIDTH, figure))
        for words, (label, figure) in zip_longest(left, figures)
    ]


def model_table(
    model: FittedModel,
    shown: Coefficients,
    options: TableOptions,
    style: Style,
    *,
    usual_variance_title: str = "",
    standardized: Floats | None = None,
    further: Sequence[Equation] = (),
) -> list[str]:
    """The table of a model's terms. `further` holds the rows of any further parameters."""
    asked, covariance = model.specification, model.covariance
    return coefficient_table(
        shown,
        style,
        stub_title=asked.outcome,
        variance_title=covariance.title or usual_variance_title,
        clusters=Clusters(covariance.cluster_count, asked.cluster) if covariance.cluster_count else None,
        options=options,
        terms=model.terms,
        offset=asked.offset,
        standardized=standardized,
        further=further,
    )


def baseline_notes(model: FittedModel, ratio: Ratio | None, style: Style) -> list[str]:
    """What the constant means in a table of ratios."""
    if not (ratio and ratio.baseline and model.specification.has_constant):
        return []
    return [note.replace("odds", ratio.baseline) for note in style.wording.baseline_odds]
