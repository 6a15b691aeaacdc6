"""`stcox`: Cox's proportional hazards model, on data that have been `stset`."""

import re

from rocstata.commands.models.estimator import Estimator, Fitting
from rocstata.commands.models.problem import Problem, read_problem
from rocstata.commands.survival.cox_predictions import COX_PREDICTIONS
from rocstata.commands.survival.declared import (
    check_spans,
    declared_weight,
    recalled_settings,
    survival_settings,
)
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.survival.cox_model import estimate_cox
from rocstata.errors import StataError
from rocstata.render.models.model import omission_notes
from rocstata.render.survival.cox import cox_header, cox_log, strata_footer
from rocstata.render.wording import Style
from rocstata.results.model import FittedModel, Specification
from rocstata.results.model_results import stored_results
from rocstata.results.ratios import HAZARD_RATIO, Ratio
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, split_at_options
from rocstata.syntax.expressions import Binary, parse_expression

_CLUSTER_OPTION = re.compile(r"\bcl[a-z]*\s*\(")  # on the line itself, or inside its vce()


class Cox(Estimator):
    """Cox's proportional hazards model: h(t) = h₀(t) exp(xb)."""

    title = "Cox regression"
    predict = "stcox_p"
    predictions = COX_PREDICTIONS
    estat = ("concordance", "ic")
    ratio = HAZARD_RATIO
    ratio_option = "hr"
    coefficient_option = "nohr"

    def is_replay(self, call: Call) -> bool:
        return not call.body and "estimate" not in call.options

    def __call__(self, call: Call, context: Context) -> None:
        """Run the line. Under vce(bootstrap) a subject's records are drawn together."""
        if "vce(bootstrap)" in call.options and not self.is_replay(call):
            settings = survival_settings(context.data)
            if settings.weight:
                raise StataError("vce(bootstrap) not allowed with weighted data", 101)
            if settings.subject and not _CLUSTER_OPTION.search(split_at_options(call.text)[1]):
                call = call._replace(text=f"{call.text} cluster({settings.subject})")
        super().__call__(call, context)

    def read(self, call: Call, context: Context) -> Problem:
        """The problem that a line poses.

        Its outcome, weights and usual clusters come from `stset`, and not from the line.
        """
        data, settings = context.data, survival_settings(context.data)
        if settings.weight and "efron" in call.options:
            raise StataError("efron not allowed with weighted data", 101, "Breslow's method takes weights")
        strata = data.varlist(call.options.get("strata", ""))
        columns = {"failed": data["_d"], "entry": data["_t0"]}
        columns |= {f"stratum{place}": variable for place, variable in enumerate(strata)}
        columns |= {"subject": data[settings.subject]} if settings.subject else {}
        weight = declared_weight(settings)
        kept = parse_expression("_st == 1")
        posed = call._replace(
            condition=Binary("&", call.condition, kept) if call.condition else kept,
            # Other models refuse iweights. Like aweights, they are read with no check and imply no robust variance.
            weight=weight._replace(kind="aweight") if weight and weight.kind == "iweight" else weight,
        )
        problem = read_problem(posed, context, outcome_name="_t", columns=columns)
        check_spans(problem.column("_t0"), problem.column("_t"))
        asked = problem.specification
        return problem.asking(
            has_constant=False,
            equation="",
            weight=weight,
            cluster=asked.cluster or (settings.subject if asked.robust else ""),
            choices={
                "ties": "efron" if "efron" in call.options else "breslow",
                "strata": " ".join(variable.name for variable in strata),
            },
        )

    def estimate(self, data: ModelData, asked: Specification) -> Estimate:
        if not data.columns["failed"].any():
            raise StataError("no failures", 2000, "no row of the sample has the event that stset names")
        return estimate_cox(
            data,
            efron=asked.choices["ties"] == "efron",
            scales_weights=asked.weight_kind == "pweight",
            most_iterations=asked.convergence.iterations,
        )

    def opening(self, fitting: Fitting, call: Call, context: Context) -> list[str]:
        model, walk = fitting.model, fitting.estimate.walk
        lines = omission_notes(model, context.style)
        if walk and self.shows_log(call.options):
            lines += cox_log(model, walk, context.style)
        return [*recalled_settings(call, context), *[""] * bool(lines), *lines]

    def header(self, model: FittedModel, style: Style) -> list[str]:
        return cox_header(model, style)

    def footer(self, model: FittedModel, ratio: Ratio | None, style: Style) -> list[str]:
        return strata_footer(model, style)

    def fit_figures(self, model: FittedModel) -> dict[str, float]:
        return {"Log likelihood": model.log_likelihood}

    def model_name(self, asked: Specification) -> str:
        return self.title

    def cautions(self, model: FittedModel) -> list[str]:
        names = [term.name() for place, term in enumerate(model.terms) if f"infinite{place}" in model.figures]
        caution = (
            f"the likelihood keeps rising as the hazard ratio goes to 0 or infinity for {', '.join(names)}; "
            "such figures mean nothing, and differ from Stata's"
        )
        return [caution] if names else []

    def results(self, model: FittedModel) -> Stored:
        choices = model.specification.choices
        scalars = {
            "rank": model.covariance.rank,
            "N": model.size,
            **{name: model.figures[name] for name in ("N_sub", "N_fail", "risk")},
            "N_clust": model.covariance.cluster_count or None,
            "ll_0": model.null_log_likelihood,
            "ll": model.log_likelihood,
            "df_m": model.model_test.df,
            "chi2": model.model_test.chi2,
            "r2_p": model.pseudo_r2,
            "converged": int(model.converged),
        }
        macros = {
            "cmd": "cox",
            "cmd2": "stcox",
            "t0": "_t0",
            "ties": choices["ties"],
            "strata": choices["strata"],
        }
        return stored_results(model, scalars, self.title, self.usual_vce, macros)


STCOX = Cox()
