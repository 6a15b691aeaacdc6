"""`logit`, `logistic` and `probit`: regressions of a binary outcome."""

from typing import ClassVar

import numpy as np

from rocstata.commands.common.true_status import status_hint
from rocstata.commands.models.binary_predictions import binary_predictions
from rocstata.commands.models.estimator import Estimator
from rocstata.commands.models.problem import Problem, read_problem
from rocstata.core.models.binary_fit import fit_binary
from rocstata.core.models.binary_separation import Screening, screen
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.links import Link
from rocstata.errors import StataError
from rocstata.render.models.separation import determined_notes, perfect_rule
from rocstata.render.wording import Style
from rocstata.results.model import FittedModel, Specification
from rocstata.results.ratios import ODDS_RATIO, Ratio
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

_REMEDY = "firthlogit gives finite estimates from all the rows"


class BinaryRegression(Estimator):
    """What logit and probit share: Pr(y ≠ 0) = F(xb), where F is the inverse of the `link`."""

    link: ClassVar[Link]
    estat = ("classification", "gof", "ic")
    lroc = True
    prefixes = ("stepwise", "svy")
    replay_options = ("coef", "nocoef")

    def read(self, call: Call, context: Context) -> Problem:
        problem = read_problem(call, context, is_binary=True)
        require_both_outcomes(problem, context)
        return problem.asking(choices={"asis": "asis"}) if "asis" in call.options else problem

    def estimate(self, data: ModelData, asked: Specification) -> Estimate:
        data, screening = (data, None) if "asis" in asked.choices else without_perfect_predictors(data, asked)
        return fit_binary(data, self.link, asked.convergence)._replace(screening=screening)

    def risk_link(self, asked: Specification) -> str:
        return self.link

    def cautions(self, model: FittedModel) -> list[str]:
        return separation_cautions(model)

    def footer(self, model: FittedModel, ratio: Ratio | None, style: Style) -> list[str]:
        return [*super().footer(model, ratio, style), *determined_notes(model)]


class Logit(BinaryRegression):
    """Logistic regression, shown as coefficients."""

    title = "Logistic regression"
    link = "logit"
    predict = "logit_p"
    predictions = binary_predictions("logit")
    ratio = ODDS_RATIO
    ratio_option = "or"


class Logistic(Logit):
    """Logistic regression, shown as odds ratios and without its iterations."""

    coefficient_option = "coef"

    def shows_log(self, options: Options) -> bool:
        return "log" in options


class Probit(BinaryRegression):
    """Probit regression, in which F is the normal distribution function."""

    title = "Probit regression"
    link = "probit"
    predict = "probit_p"
    predictions = binary_predictions("probit")


LOGIT, LOGISTIC, PROBIT = Logit(), Logistic(), Probit()


def require_both_outcomes(problem: Problem, context: Context) -> None:
    """Refuse a binary outcome that lacks zeros, or has only zeros."""
    name = problem.specification.outcome
    if problem.column(name).all() or not problem.column(name).any():
        raise StataError(
            f"outcome does not vary; remember:\n{'0':>35} = negative outcome,\n"
            f"{'all other nonmissing values':>35} = positive outcome",
            2000,
            status_hint(problem.variables[name], problem.column(name), context.data),
        )


def separation_cautions(model: FittedModel) -> list[str]:
    """The note that names firthlogit, if the fit lost rows to a perfect predictor or predicts some with certainty."""
    if model.separations:
        return [f"rows whose outcome is predicted perfectly were left out; {_REMEDY}"]
    if model.figures.get("N_cdf") or model.figures.get("N_cds"):
        return [f"outcomes that are completely determined can be a sign of separation; {_REMEDY}"]
    return []


def without_perfect_predictors(data: ModelData, asked: Specification) -> tuple[ModelData, Screening]:
    """The data without the rows that a single regressor predicts perfectly, and the screening that found them.

    Such a regressor is marked as a base level is, so that the fit leaves it out.
    """
    success = data.outcome != 0
    screening = screen(data.regressors, success, data.is_base)
    if complete := screening.complete:
        raise StataError(perfect_rule(asked.terms[complete.regressor].plain_name, complete), 2000, _REMEDY)
    if not screening.separations:
        return data, screening
    if len(np.unique(success[screening.rows])) < 2:
        raise StataError(
            "outcome does not vary once perfectly predicted observations are set aside", 2000, _REMEDY
        )
    left_out = data.is_base.copy()
    left_out[[each.regressor for each in screening.separations]] = True
    return data.at_rows(screening.rows)._replace(is_base=left_out), screening
