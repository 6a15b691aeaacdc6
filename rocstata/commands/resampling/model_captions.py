"""What a model adds to the table of its bootstrapped coefficients. Importing the models brings in SciPy."""

import math

from rocstata.render.models.binary_model import closing_notes
from rocstata.render.wording import Style
from rocstata.results.binary_model import BinaryModel
from rocstata.results.bootstrap import Caption
from rocstata.results.linear_model import LinearModel
from rocstata.results.model import Model


def with_model(caption: Caption, model: Model) -> Caption:
    """The caption with what the model's own header and table show."""
    figures: list[tuple[str, float]] = []
    if isinstance(model, BinaryModel) and model.pseudo_r2 is not None:
        figures = [("Pseudo R2", model.pseudo_r2)]
    if isinstance(model, LinearModel):
        fit = model.fit
        figures = [
            ("R-squared", fit.r_squared),
            ("Adj R-squared", fit.adjusted_r_squared),
            ("Root MSE", fit.root_mse),
        ]
    return caption._replace(
        terms=model.terms,
        offset=model.specification.offset,
        figures=tuple(figures),
        log_likelihood=model.log_likelihood if isinstance(model, BinaryModel) else math.nan,
    )


def model_notes(model: Model, odds_ratios: bool, style: Style) -> list[str]:
    return closing_notes(model, odds_ratios, style) if isinstance(model, BinaryModel) else []
