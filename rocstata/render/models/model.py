"""What the output of logit, logistic, probit and regress has in common."""

from collections.abc import Collection

from rocstata.core.arrays import Floats
from rocstata.render.models.coefficient_table import Clusters, TableOptions, coefficient_table
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import Model


def collinearity_note(name: str, style: Style) -> str:
    return f"note: {name} omitted because of collinearity{style.wording.note_stop}"


def omission_notes(model: Model, style: Style, explained: Collection[int] = ()) -> list[str]:
    """Why terms were left out, but for those at the positions that are `explained` elsewhere."""
    notes = []
    for index, term in enumerate(model.terms):
        if index in explained:
            continue
        if term.is_empty:
            notes.append(
                f"note: {term.name()} identifies no observations in the sample{style.wording.note_stop}"
            )
        elif model.omitted[index] and not term.is_base:
            notes.append(collinearity_note(term.name(), style))
    return notes


def model_table(
    model: Model, shown: Coefficients, options: TableOptions, style: Style, standardized: Floats | None = None
) -> list[str]:
    asked = model.specification
    return coefficient_table(
        shown,
        style,
        stub_title=asked.outcome,
        variance_title="Robust" if asked.robust else "",
        clusters=Clusters(model.cluster_count, asked.cluster) if asked.cluster else None,
        options=options,
        terms=model.terms,
        offset=asked.offset,
        standardized=standardized,
    )
