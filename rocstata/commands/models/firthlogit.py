"""`firthlogit`, Joseph Coveney's command for Firth's penalized logistic regression."""

from rocstata.commands.models.estimator import Estimator
from rocstata.commands.models.logit import require_both_outcomes
from rocstata.commands.models.predictions import STDP, XB
from rocstata.commands.models.problem import Problem, read_problem
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.firth import fit_firth
from rocstata.core.models.maximizer import Walk
from rocstata.render.models.iterations import penalized_log
from rocstata.render.models.model import likelihood_header
from rocstata.render.wording import Style
from rocstata.results.model import FittedModel, Specification
from rocstata.results.ratios import ODDS_RATIO
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_PREDICTIONS = {"xb": XB._replace(assumed="linear prediction"), "stdp": STDP}


class FirthLogit(Estimator):
    """Logistic regression with a penalty that lessens its bias in small samples, and keeps perfect predictors."""

    title = ""
    predict = "ml_p"
    predictions = _PREDICTIONS
    ratio = ODDS_RATIO
    ratio_option = "or"

    def read(self, call: Call, context: Context) -> Problem:
        problem = read_problem(call, context, is_binary=True)
        require_both_outcomes(problem, context)
        return problem.asking(equation="xb")

    def estimate(self, data: ModelData, asked: Specification) -> Estimate:
        return fit_firth(data, asked.convergence)

    def risk_link(self, asked: Specification) -> str:
        return "logit"

    def model_name(self, asked: Specification) -> str:
        return "Firth's penalized logistic regression"

    def log(self, walk: Walk, model: FittedModel, style: Style) -> list[str]:
        return penalized_log(walk.iterations, style)

    def header(self, model: FittedModel, style: Style) -> list[str]:
        return ["", *likelihood_header(model, self.title, style, "Penalized log likelihood"), ""]

    def fit_figures(self, model: FittedModel) -> dict[str, float]:
        return {}


FIRTHLOGIT = FirthLogit()
