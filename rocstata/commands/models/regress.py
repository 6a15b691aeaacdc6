"""`regress`: linear regression, and the statistics of `predict` after it. Source: [R] regress postestimation."""

import numpy as np

from rocstata.commands.models.estimator import Estimator, Fitting
from rocstata.commands.models.predictions import STDP, XB, Predicted, Prediction, PredictLine
from rocstata.commands.models.problem import Problem, read_problem
from rocstata.core.arrays import Floats
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.least_squares import Regression, fit_least_squares
from rocstata.errors import StataError
from rocstata.render.models.coefficient_table import TableOptions
from rocstata.render.models.model import model_table, omission_notes
from rocstata.render.models.regression import regression_header, weight_total_note
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import FittedModel, Specification
from rocstata.results.model_results import stored_results
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

_OF_LEVERAGE = {
    "hat": "Leverage",
    "leverage": "Leverage",
    "stdf": "S.E. of the forecast",
    "stdr": "S.E. of the residual",
    "rstandard": "Standardized residuals",
    "rstudent": "Studentized residuals",
    "cooksd": "Cook's D",
}


def _residuals(line: PredictLine) -> Predicted:
    outcome = line.model.specification.outcome
    rows = line.rows(outcome)
    return rows.sample, rows.column(outcome) - rows.linear_index(line.model.estimates)


def _of_leverage(line: PredictLine) -> Predicted:
    """A statistic that needs each row's leverage, which only the ordinary covariance gives."""
    model, asked, statistic = line.model, line.model.specification, line.statistic
    if model.covariance.vce:
        raise StataError(f"option {statistic} not allowed after robust estimation")
    if asked.weight_kind == "aweight":
        raise StataError("not possible with weighted data", 135)
    needs_outcome = statistic in ("rstandard", "rstudent", "cooksd")
    rows, root_mse = line.rows(asked.outcome) if needs_outcome else line.rows(), model.figures["rmse"]
    hat = rows.index_variance(model.index_covariance) / root_mse**2
    of_residual = root_mse * np.sqrt(1 - hat)
    if not needs_outcome:
        return rows.sample, {"stdf": root_mse * np.sqrt(1 + hat), "stdr": of_residual}.get(statistic, hat)
    standardized = (rows.column(asked.outcome) - rows.linear_index(model.estimates)) / of_residual
    residual_df = model.size - model.covariance.rank
    return rows.sample, {
        "rstandard": standardized,
        "rstudent": standardized * np.sqrt((residual_df - 1) / (residual_df - standardized**2)),
        "cooksd": standardized**2 * hat / (1 - hat) / model.covariance.rank,
    }[statistic]


_PREDICTIONS = {
    "xb": XB._replace(assumed="fitted values", assumed_label="Fitted values"),
    "stdp": STDP,
    **dict.fromkeys(("residuals", "score"), Prediction("Residuals", _residuals)),
    **{name: Prediction(label, _of_leverage) for name, label in _OF_LEVERAGE.items()},
}


class Regress(Estimator):
    """Linear regression by least squares: E(y) = xb."""

    title = "Linear regression"
    predict = "regres_p"
    predictions = _PREDICTIONS
    prefixes = ("stepwise", "svy")
    estat_lacking = ("moran", "sbsingle", "sbknown", "sbcusum")
    usual_vce = "ols"
    replay_options = ("beta",)

    def read(self, call: Call, context: Context) -> Problem:
        return read_problem(call, context).asking(equation="")

    def estimate(self, data: ModelData, asked: Specification) -> Estimate:
        if data.size < 2:
            raise StataError("insufficient observations", 2001)
        estimate = fit_least_squares(data)
        ratios = _spread(data.regressors, data.weights) / _spread(data.outcome[None], data.weights)
        # These are kept for the option beta, which a replay may give.
        betas = {
            f"beta{place}": beta
            for place, beta in enumerate(estimate.all_coefficients[: len(ratios)] * ratios)
        }
        return estimate._replace(figures={**estimate.figures, **betas})

    def opening(self, fitting: Fitting, call: Call, context: Context) -> list[str]:
        notes, weights = omission_notes(fitting.model, context.style), fitting.sample.weights
        if weights is None or fitting.model.specification.weight_kind == "fweight":
            return notes
        return [weight_total_note(float(weights.sum()), context.style), *notes]

    def header(self, model: FittedModel, style: Style) -> list[str]:
        return ["", *regression_header(_regression(model), style), ""]

    def check_display(self, model: FittedModel, options: Options) -> None:
        if "beta" in options and model.covariance.cluster_count:
            raise StataError("options vce(cluster clustvar) and beta may not be combined", 184)

    def table(
        self, model: FittedModel, shown: Coefficients, layout: TableOptions, options: Options, style: Style
    ) -> list[str]:
        betas = np.array([model.figures.get(f"beta{place}", np.nan) for place in range(len(model.terms))])
        return model_table(model, shown, layout, style, standardized=betas if "beta" in options else None)

    def fit_figures(self, model: FittedModel) -> dict[str, float]:
        figures = model.figures
        return {"R-squared": figures["r2"], "Adj R-squared": figures["r2_a"], "Root MSE": figures["rmse"]}

    def results(self, model: FittedModel) -> Stored:
        fit = _regression(model)
        scalars = {
            "N_clust": fit.clusters,
            "N": model.size,
            "df_m": fit.tested_df,
            "df_r": fit.test_df,
            "F": fit.f,
            **{name: model.figures[name] for name in ("r2", "rmse", "mss", "rss", "r2_a")},
            "ll": model.log_likelihood,
            "ll_0": model.null_log_likelihood,
            "rank": fit.rank,
        }
        return stored_results(model, scalars, self.title, self.usual_vce, {"model": "ols"})


REGRESS = Regress()


def _regression(model: FittedModel) -> Regression:
    asked, covariance = model.specification, model.covariance
    return Regression(
        model.estimates,
        covariance.matrix,
        ~np.array(model.omitted[: len(asked.terms)], dtype=bool),
        covariance.rank,
        round(model.size),
        int(covariance.df or 0),
        model.figures,
        asked.has_constant,
        asked.robust,
        covariance.cluster_count or None,
    )


def _spread(columns: Floats, weights: Floats) -> Floats:
    """The standard deviations of columns (k, n), up to a common factor."""
    spread: Floats = np.sqrt(np.square(columns - (columns @ weights / weights.sum())[:, None]) @ weights)
    return spread
