"""`poisson`: regression of a count, or of a binary outcome for its risk ratios."""

import numpy as np

from rocstata.commands.models.estimator import Estimator, Fitting
from rocstata.commands.models.predictions import STDP, XB, Predicted, Prediction, PredictLine
from rocstata.commands.models.problem import Problem, read_problem
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.poisson import fit_poisson
from rocstata.errors import StataError
from rocstata.results.model import Specification
from rocstata.results.ratios import RATE_RATIO
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def _events(line: PredictLine) -> Predicted:
    """The expected number of events, or for `ir` their rate, which leaves out the exposure."""
    rows = line.rows(with_offset=line.statistic != "ir")
    return rows.sample, np.exp(rows.linear_index(line.model.estimates))


_PREDICTIONS = {
    "n": Prediction("Predicted number of events", _events, assumed="predicted number of events"),
    "ir": Prediction("Predicted incidence rate", _events),
    "xb": XB,
    "stdp": STDP,
}


class Poisson(Estimator):
    """Poisson regression: ln E(y) = xb, for a count y."""

    title = "Poisson regression"
    predict = "poisso_p"
    predictions = _PREDICTIONS
    estat_lacking = ("gof",)
    prefixes = ("stepwise", "svy")
    ratio = RATE_RATIO
    ratio_option = "irr"

    def read(self, call: Call, context: Context) -> Problem:
        problem = read_problem(call, context)
        name = problem.specification.outcome
        if (problem.column(name) < 0).any():
            raise StataError(f"{name} must be greater than or equal to zero", 459)
        if not problem.column(name).any():
            raise StataError(f"{name} is zero for all observations", 498)
        return problem

    def estimate(self, data: ModelData, asked: Specification) -> Estimate:
        estimate = fit_poisson(data, asked.convergence)
        # With clusters or sampling weights Stata fits no null model, and so shows no pseudo R-squared.
        has_null_model = not asked.cluster and asked.weight_kind != "pweight"
        return estimate if has_null_model else estimate._replace(null_log_likelihood=None)

    def opening(self, fitting: Fitting, call: Call, context: Context) -> list[str]:
        counts = fitting.sample.values(context.data[fitting.model.specification.outcome])
        stop = context.style.wording.note_stop
        note = f"note: you are responsible for interpretation of noncount dep. variable{stop}"
        return [note] * bool((counts % 1).any()) + super().opening(fitting, call, context)


POISSON = Poisson()
