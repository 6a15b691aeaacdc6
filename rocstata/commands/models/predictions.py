"""How a model declares the statistics of its `predict`, and the statistics that all models share."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rocstata.commands.common.variables import new_numeric_variable
from rocstata.commands.models.fitted_rows import FittedRows, fitted_rows
from rocstata.core.arrays import Floats
from rocstata.data.missing import is_missing
from rocstata.data.sample import Sample
from rocstata.data.variable import PredictionSource, Variable
from rocstata.render.data.data_messages import missing_generated
from rocstata.results.model import FittedModel
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

# The rows that get a value, and their values.
Predicted = tuple[Sample, Floats]


class PredictLine(NamedTuple):
    """A line of `predict`, and the model that it follows. `statistic` is the option that it chose, or the default."""

    call: Call
    model: FittedModel
    statistic: str
    context: Context

    def rows(self, *others: str, with_offset: bool = True) -> FittedRows:
        """The rows that the line selects, and that have the model's regressors and these other variables."""
        offset = (
            self.model.specification.offset if with_offset and "nooffset" not in self.call.options else None
        )
        return fitted_rows(self.call, self.model.terms, self.context, offset, others)

    def undecided_rows(self, *others: str) -> FittedRows:
        """The `rows` that no perfect predictor decides, or all of them with the option `asif`."""
        rows = self.rows(*others)
        return rows if "asif" in self.call.options else rows.only(rows.undecided(self.model.separations))


class Prediction(NamedTuple):
    """One statistic of `predict`: the new variable's label, and how to compute it.

    A model's default statistic also has `assumed`, its words in the note "(option pr assumed; Pr(y))". When no
    option was typed, an `assumed_label` replaces the label. Each text may hold {outcome} and {command}.
    """

    label: str
    compute: Callable[[PredictLine], Predicted]
    assumed: str = ""
    assumed_label: str = ""


def linear_index(line: PredictLine) -> Predicted:
    rows = line.undecided_rows()
    return rows.sample, rows.linear_index(line.model.index_coefficients)


def index_error(line: PredictLine) -> Predicted:
    rows = line.undecided_rows()
    return rows.sample, np.sqrt(rows.index_variance(line.model.index_covariance))


XB = Prediction("Linear prediction", linear_index)
STDP = Prediction("S.E. of the prediction", index_error)


def add_prediction(
    line: PredictLine, label: str, compute: Callable[[PredictLine], Predicted], note: str = ""
) -> None:
    """Create the variable that the line names. Then print the note, if any, and the number of missing values."""
    context = line.context
    name, storage = new_numeric_variable(line.call.body, context)
    context.data.check_free(name)
    sample, values = compute(line)
    column = sample.as_column(values, storage)
    source = PredictionSource(from_survey=True) if line.model.covariance.survey else None
    context.data.add(Variable(name, column, storage, label, prediction=source))
    if not context.console.quiet:
        missing = missing_generated(int(is_missing(column).sum()), context.style)
        context.console.show([note, *missing] if note else missing)
