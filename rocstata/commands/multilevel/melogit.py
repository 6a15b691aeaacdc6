"""`melogit`, and the older `meqrlogit` and `xtmelogit`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rocstata.commands.models.estimator import Fitting
from rocstata.commands.models.problem import Problem
from rocstata.commands.multilevel.levels import with_levels_read
from rocstata.commands.multilevel.random_intercepts import RandomInterceptLogit
from rocstata.core.models.estimate import Estimate
from rocstata.core.models.maximizer import Convergence
from rocstata.core.multilevel.fits import InterceptModel, fit_at_modes, fit_variances
from rocstata.render.models.coefficient_table import TableOptions
from rocstata.render.models.model import model_table
from rocstata.render.multilevel import headers, logs, tables
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import FittedModel
from rocstata.results.multilevel import Variances, free_parameter, multilevel_results
from rocstata.results.ratios import Ratio, Ratios, as_ratios
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options


class MixedLogit(RandomInterceptLogit):
    """The base of the commands whose levels follow `||`."""

    title = "Mixed-effects logistic regression"
    estat = ("ic", "icc")

    def __call__(self, call: Call, context: Context) -> None:
        super().__call__(with_levels_read(call), context)

    def results(self, model: FittedModel) -> Stored:
        return multilevel_results(model, super().results(model))


class Melogit(MixedLogit):
    """`melogit`, whose parameters are the variances of the intercepts."""

    predict = "melogit_p"

    def parameter_names(self, titles: Sequence[str], version: int) -> list[str]:
        return [free_parameter(f"var(_cons[{title}])", version) for title in titles]

    def maximum(self, model: InterceptModel, convergence: Convergence) -> Estimate:
        return fit_variances(model, convergence)

    def variances(self, model: FittedModel) -> Variances:
        return Variances.of(model, lambda variances: variances, np.ones_like)

    def logs(self, fitting: Fitting, style: Style) -> list[str]:
        return logs.melogit_log(fitting.estimate, fitting.model.likelihood_word, style)

    def header(self, model: FittedModel, style: Style) -> list[str]:
        return headers.melogit_header(model, self.title, style)

    def shown(self, model: FittedModel, level: float, ratio: Ratio | None) -> Coefficients:
        coefficients = replace(model.coefficients(level), variance_count=len(model.specification.parameters))
        return as_ratios(coefficients, ratio, len(model.terms)) if ratio else coefficients

    def table(
        self, model: FittedModel, shown: Coefficients, layout: TableOptions, options: Options, style: Style
    ) -> list[str]:
        return model_table(model, shown, layout, style, further=tables.variance_rows(model, shown, layout))

    def footer(self, model: FittedModel, ratio: Ratio | None, style: Style) -> list[str]:
        return [*(tables.odds_ratio_notes(model, style) if ratio else []), *tables.comparison_lines(model)]

    def own_macros(self, model: FittedModel) -> dict[str, str]:
        return {"cmd": "meglm", "cmd2": "melogit", "intmethod": "mvaghermite"}


class Meqrlogit(MixedLogit):
    """`meqrlogit`, whose parameters are the logarithms of the intercepts' standard deviations."""

    predict = "meqrlogit_p"
    replay_options = ("variance", "stddeviations")
    shows_variances = True  # unless an option says otherwise

    def read(self, call: Call, context: Context) -> Problem:
        return super().read(call, context).asking(equation="eq1")

    def parameter_names(self, titles: Sequence[str], version: int) -> list[str]:
        return [f"lns{number}_1_1:_cons" for number in range(1, len(titles) + 1)]

    def maximum(self, model: InterceptModel, convergence: Convergence) -> Estimate:
        return fit_at_modes(model, convergence)

    def variances(self, model: FittedModel) -> Variances:
        return Variances.of(model, lambda logs: np.exp(2 * logs), lambda logs: 2 * np.exp(2 * logs))

    def logs(self, fitting: Fitting, style: Style) -> list[str]:
        return logs.meqrlogit_log(fitting.estimate, style)

    def header(self, model: FittedModel, style: Style) -> list[str]:
        return headers.meqrlogit_header(model, self.title, style)

    def table(
        self, model: FittedModel, shown: Coefficients, layout: TableOptions, options: Options, style: Style
    ) -> list[str]:
        as_variances = "variance" in options or (self.shows_variances and "stddeviations" not in options)
        return [
            *model_table(model, shown, layout, style),
            *(tables.baseline_odds_note(model, style) if isinstance(shown, Ratios) else []),
            "",
            *tables.random_effects_table(model, shown, layout, style, as_variances=as_variances),
        ]

    def footer(self, model: FittedModel, ratio: Ratio | None, style: Style) -> list[str]:
        return tables.comparison_lines(model)


class Xtmelogit(Meqrlogit):
    """The old name of `meqrlogit`, which by default shows standard deviations instead of variances."""

    shows_variances = False


MELOGIT, MEQRLOGIT, XTMELOGIT = Melogit(), Meqrlogit(), Xtmelogit()
