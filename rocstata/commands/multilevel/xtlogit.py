"""`xtlogit, re`: a logit with a random intercept for each panel."""

from collections.abc import Sequence

import numpy as np

from rocstata.commands.common.variables import one_variable
from rocstata.commands.models.estimator import Fitting
from rocstata.commands.models.predictions import STDP, XB, Predicted, Prediction, PredictLine, linear_index
from rocstata.commands.models.problem import Problem
from rocstata.commands.multilevel.levels import TypedLevel
from rocstata.commands.multilevel.random_intercepts import RandomInterceptLogit
from rocstata.core.models.binary_fit import fit_binary
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.maximizer import Convergence
from rocstata.core.multilevel.effects import intraclass_correlations, marginal_risks
from rocstata.core.multilevel.fits import InterceptModel, fit_panel
from rocstata.core.multilevel.quadrature import inverse_logit
from rocstata.data.dataset import Aspect
from rocstata.data.time_series import declaration_in
from rocstata.errors import StataError
from rocstata.render.models.coefficient_table import TableOptions
from rocstata.render.models.model import model_table
from rocstata.render.multilevel import headers, logs, tables
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import FittedModel
from rocstata.results.multilevel import Variances, free_parameter, panel_results, points_of
from rocstata.results.ratios import Ratio
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options


def _at_zero(line: PredictLine) -> Predicted:
    sample, index = linear_index(line)
    return sample, inverse_logit(index)


def _marginal(line: PredictLine) -> Predicted:
    sample, index = linear_index(line)
    return sample, marginal_risks(index, XTLOGIT.variances(line.model).deviations, points_of(line.model))


_PREDICTIONS = {
    "xb": XB._replace(assumed="linear prediction"),
    "pr": Prediction("Pr({outcome}=1)", _marginal),
    "pu0": Prediction("Pr({outcome}=1 | u_i=0)", _at_zero),
    "stdp": STDP,
}


class Xtlogit(RandomInterceptLogit):
    """`xtlogit, re`, which has one level of groups: the panels."""

    title = "Random-effects logistic regression"
    predict = "xtlogit_p"
    predictions = _PREDICTIONS
    usual_points = 12

    def read(self, call: Call, context: Context) -> Problem:
        levels = (TypedLevel(_panel_variable(call, context)),)
        return super().read(
            call._replace(options=Options(call.options.by_name() | {"levels": levels})), context
        )

    def parameter_names(self, titles: Sequence[str], version: int) -> list[str]:
        return [free_parameter("lnsig2u", version)]

    def plain_logit(self, data: ModelData) -> Estimate:
        return fit_binary(data, "logit", Convergence())

    def maximum(self, model: InterceptModel, convergence: Convergence) -> Estimate:
        return fit_panel(model, convergence)

    def variances(self, model: FittedModel) -> Variances:
        return Variances.of(model, np.exp, np.exp)

    def logs(self, fitting: Fitting, style: Style) -> list[str]:
        return logs.xtlogit_log(fitting.estimate, fitting.model.likelihood_word, style)

    def header(self, model: FittedModel, style: Style) -> list[str]:
        return headers.xtlogit_header(model, self.title, style)

    def table(
        self, model: FittedModel, shown: Coefficients, layout: TableOptions, options: Options, style: Style
    ) -> list[str]:
        rho = intraclass_correlations(*self.variances(model), shown.level)[0]
        return model_table(model, shown, layout, style, further=tables.panel_rows(shown, rho, layout))

    def footer(self, model: FittedModel, ratio: Ratio | None, style: Style) -> list[str]:
        return [*(tables.odds_ratio_notes(model, style) if ratio else []), *tables.rho_test_lines(model)]

    def results(self, model: FittedModel) -> Stored:
        return panel_results(model, super().results(model), self.variances(model))


XTLOGIT = Xtlogit()


def _panel_variable(call: Call, context: Context) -> str:
    """The variable of `xtset`. As in Stata, i() declares it anew, for later lines too."""
    named = one_variable(call.options.get("i", ""), "i", context).name if "i" in call.options else ""
    is_known = Aspect.TIMING not in context.data.unknown
    if named and not (is_known and declaration_in(context.data.characteristics).panel == named):
        context.interpreter.run_call(context.interpreter.parse(f"xtset {named}, noquery"))
    context.data.require(Aspect.TIMING)
    if not (panel := declaration_in(context.data.characteristics).panel):
        raise StataError("must specify panelvar; use xtset", 459)
    return panel
