"""`glm`: generalized linear models."""

import numpy as np

from rocstata.commands.common.variables import one_variable
from rocstata.commands.models.estimator import Estimator, Fitting
from rocstata.commands.models.grammar.generalized import TypedFamily
from rocstata.commands.models.logit import (
    require_both_outcomes,
    separation_cautions,
    without_perfect_predictors,
)
from rocstata.commands.models.predictions import STDP, XB, Predicted, Prediction, PredictLine
from rocstata.commands.models.problem import Problem, read_problem
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.families import FAMILIES, LINKS
from rocstata.core.models.glm import fit_glm
from rocstata.errors import StataError
from rocstata.render.models.glm import family_words, glm_header
from rocstata.render.text import plural
from rocstata.render.wording import Style
from rocstata.results.model import FittedModel, Specification
from rocstata.results.ratios import EXPONENTIAL, ODDS_RATIO, RATE_RATIO, RISK_RATIO, Ratio
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_CANONICAL_LINKS = {"gaussian": "identity", "binomial": "logit", "poisson": "log"}
_RATIOS = {("binomial", "logit"): ODDS_RATIO, ("binomial", "log"): RISK_RATIO, ("poisson", "log"): RATE_RATIO}


def _means(line: PredictLine) -> Predicted:
    asked = line.model.specification
    rows = line.undecided_rows(*asked.columns.values())
    trials = rows.column(asked.columns["trials"]) if asked.columns else float(asked.choices["trials"])
    return rows.sample, trials * LINKS[asked.choices["link"]].mean(rows.linear_index(line.model.estimates))


_PREDICTIONS = {
    "mu": Prediction("Predicted mean {outcome}", _means, assumed="predicted mean {outcome}"),
    "xb": XB,
    "eta": XB,
    "stdp": STDP,
}


class Glm(Estimator):
    """A generalized linear model: g(E(y)) = xb, for a link g and a family of distributions of y.

    Its keys in `Specification.choices` are "family", "shown family" (what the header calls it), "link", and "trials"
    (a number or a variable's name). "is binary" and "asis" are present only if they hold.
    """

    title = "Generalized linear models"
    predict = "glim_p"
    predictions = _PREDICTIONS
    prefixes = ("stepwise", "svy")
    usual_variance_title = "OIM"
    shows_model_test = False
    ratio_option = "eform"

    def read(self, call: Call, context: Context) -> Problem:
        family, trials = call.options.get("family", TypedFamily("gaussian"))
        columns = {} if trials.isdecimal() else {"trials": one_variable(trials, "family", context)}
        is_binomial = family == "binomial"
        problem = read_problem(call, context, is_binary=is_binomial and trials == "1", columns=columns)
        name = problem.specification.outcome
        _check_range(problem, family, trials)
        choices = {
            "family": family,
            "shown family": family,
            "link": call.options.get("link", _CANONICAL_LINKS[family]),
            "trials": columns["trials"].name if columns else trials,
        }
        if is_binomial and trials == "1" and np.isin(problem.column(name), (0, 1)).all():
            require_both_outcomes(problem, context)
            choices["is binary"] = "yes"
            # For this word Stata looks at every row in memory, so one missing outcome is enough to change it.
            if np.isin(problem.variables[name].values, (0, 1)).all():
                choices["shown family"] = "bernoulli"
        return problem.asking(choices=choices | ({"asis": "yes"} if "asis" in call.options else {}))

    def estimate(self, data: ModelData, asked: Specification) -> Estimate:
        choices, screening = asked.choices, None
        if "is binary" in choices and "asis" not in choices:
            data, screening = without_perfect_predictors(data, asked)
        if not asked.columns:
            data = data._replace(columns={"trials": np.full(len(data.outcome), float(choices["trials"]))})
        if asked.weight_kind == "aweight":
            data = data._replace(weights=data.weights / data.weights.mean())
        estimate = fit_glm(data, FAMILIES[choices["family"]], LINKS[choices["link"]], asked.convergence)
        return estimate._replace(screening=screening)

    def risk_link(self, asked: Specification) -> str:
        return asked.choices["link"] if "is binary" in asked.choices else ""

    def model_name(self, asked: Specification) -> str:
        return f"{asked.choices['family']} regression with the {asked.choices['link']} link"

    def opening(self, fitting: Fitting, call: Call, context: Context) -> list[str]:
        asked, lines = fitting.model.specification, super().opening(fitting, call, context)
        if (
            asked.choices["family"] != "gaussian"
            and (fitting.sample.values(context.data[asked.outcome]) % 1).any()
        ):
            return [f"note: {asked.outcome} has noninteger values", *lines]
        return lines

    def cautions(self, model: FittedModel) -> list[str]:
        outside = int(model.figures["N_inadmissible"])
        note = f"the fitted mean of {outside:,} {plural('observation', outside)} is one that this family cannot have"
        return separation_cautions(model) + [f"{note}; another link avoids that"] * bool(outside)

    def header(self, model: FittedModel, style: Style) -> list[str]:
        return ["", *glm_header(model, style), ""]

    def ratio_of(self, asked: Specification) -> Ratio:
        return _RATIOS.get((asked.choices["family"], asked.choices["link"]), EXPONENTIAL)

    def own_macros(self, model: FittedModel) -> dict[str, str]:
        return {
            "vcetype": model.covariance.title or self.usual_variance_title,
            **family_words(model.specification),
        }


GLM = Glm()


def _check_range(problem: Problem, family: str, trials: str) -> None:
    name = problem.specification.outcome
    outcome = problem.column(name)
    if family != "gaussian" and (outcome < 0).any():
        raise StataError(f"dependent variable {name} has negative values", 499)
    if family == "binomial":
        totals = (
            np.array(float(trials))
            if trials.isdecimal()
            else problem.column(problem.specification.columns["trials"])
        )
        if (totals <= 0).any():
            raise StataError(f"{trials} has nonpositive values", 499, "it is the number of trials")
        if (outcome > totals).any():
            hint = "give the number of trials, as in family(binomial n), or code the outcome 0 and 1"
            raise StataError(f"{name} > {trials} in some cases", 499, hint if trials == "1" else None)
