"""What the logistic models with random intercepts share: their groups, their plain logit, and their results."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar

import numpy as np

from rocstata.commands.common.variables import one_variable
from rocstata.commands.models.estimator import Estimator, Fitting, estimator_of
from rocstata.commands.models.logit import require_both_outcomes, without_perfect_predictors
from rocstata.commands.models.problem import Problem, read_problem
from rocstata.commands.multilevel.levels import TypedLevel
from rocstata.core.arrays import AnyArray, Floats, Integers
from rocstata.core.grouping import first_rows
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.families import BINOMIAL, LOGIT
from rocstata.core.models.glm import fit_glm
from rocstata.core.models.maximizer import Convergence
from rocstata.core.multilevel.fits import InterceptModel
from rocstata.core.multilevel.nesting import Grouping, nested_codes
from rocstata.errors import StataError, Unsupported
from rocstata.render.models.model import omission_notes
from rocstata.render.wording import Style
from rocstata.results.model import FittedModel, Specification
from rocstata.results.multilevel import Variances, group_figures, group_names, level_titles
from rocstata.results.ratios import ODDS_RATIO
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

# A variance below this is reported to have gone to zero. The walk stops short of it when it is a logarithm.
_VANISHED = 1e-4


class RandomInterceptLogit(Estimator):
    """Pr(y ≠ 0) = invlogit(xb + u₁ + u₂ + …), with a normal intercept u for the row's group at each level."""

    usual_points: ClassVar[int] = 7
    prefixes = ()
    ratio = ODDS_RATIO
    ratio_option = "or"

    @abstractmethod
    def parameter_names(self, titles: Sequence[str], version: int) -> list[str]:
        """The names in e(b) of the levels' parameters. `titles` are such as `school` and `school>class`."""

    @abstractmethod
    def maximum(self, model: InterceptModel, convergence: Convergence) -> Estimate: ...

    @abstractmethod
    def variances(self, model: FittedModel) -> Variances:
        """The variances of the intercepts, whatever the parameters are."""

    @abstractmethod
    def logs(self, fitting: Fitting, style: Style) -> list[str]:
        """The iteration logs, starting with a blank line."""

    def plain_logit(self, data: ModelData) -> Estimate:
        return fit_glm(data._replace(outcome=(data.outcome != 0) * 1.0), BINOMIAL, LOGIT, Convergence())

    def read(self, call: Call, context: Context) -> Problem:
        levels, columns = call.options.get("levels", tuple[TypedLevel, ...]()), {}
        for depth, level in enumerate(levels):
            columns[f"group{depth}"] = context.data.variable(level.group)
            if level.weight:
                columns[f"weight{depth}"] = one_variable(level.weight, "pweight", context)
        problem = _without_weightless_groups(read_problem(call, context, is_binary=True, columns=columns))
        require_both_outcomes(problem, context)
        asked, names = problem.specification, group_names(problem.specification)
        if len(set(names)) < len(names):
            raise Unsupported(
                "a level of groups may be given only once", hint="rocstata has one intercept a level"
            )
        is_robust = asked.robust or any(level.weight for level in levels)
        choices = {
            "points": str(
                1 if "laplace" in call.options else call.options.get("intpoints", self.usual_points)
            )
        }
        return problem.asking(
            parameters=tuple(self.parameter_names(level_titles(names), context.settings.version)),
            robust=is_robust,
            # The rows of a group are not independent, so a robust variance is always one of clusters.
            cluster=asked.cluster or (names[0] if is_robust else ""),
            choices=choices | {name: name for name in ("asis", "nolrtest") if name in call.options},
        )

    def estimate(self, data: ModelData, asked: Specification) -> Estimate:
        data, screening = (data, None) if "asis" in asked.choices else without_perfect_predictors(data, asked)
        groupings = groupings_of(data.columns, asked)
        if data.clusters is not None and not _is_constant_within(data.clusters, groupings[0].codes):
            raise StataError(f"highest-level groups are not nested within {asked.cluster}", 459)
        weights = data.weights * np.prod([each.weights for each in groupings], axis=0)
        plain = self.plain_logit(data._replace(weights=weights))
        model = InterceptModel(data, groupings, int(asked.choices["points"]), plain)
        estimate = self.maximum(model, asked.convergence)
        sizes = group_figures(groupings, data.weights if data.counts_rows else None)
        return estimate._replace(screening=screening, figures={**estimate.figures, **sizes})

    def opening(self, fitting: Fitting, call: Call, context: Context) -> list[str]:
        notes = omission_notes(fitting.model, context.style)
        return [*notes, *(self.logs(fitting, context.style) if self.shows_log(call.options) else [])]

    def cautions(self, model: FittedModel) -> list[str]:
        variances = zip(group_names(model.specification), self.variances(model).values, strict=True)
        return [
            f"the variance of {name} has gone to zero, so that level adds nothing to the model; "
            "the tiny figures that Stata prints for it will differ"
            for name, variance in variances
            if variance < _VANISHED
        ]


def last_multilevel_fit(context: Context) -> tuple[FittedModel, Variances]:
    model = context.last_fit(FittedModel)
    if not isinstance(estimator := estimator_of(model), RandomInterceptLogit):
        raise StataError(
            "last estimates not found", 301, f"the last model is a {model.specification.command}"
        )
    return model, estimator.variances(model)


def groupings_of(columns: Mapping[str, Floats], asked: Specification) -> list[Grouping]:
    """The levels of a model's groups, from the values of its `columns`."""
    groups = [columns[f"group{depth}"] for depth in range(len(group_names(asked)))]
    groupings = []
    for depth, codes in enumerate(nested_codes(groups)):
        weights = columns.get(f"weight{depth}", np.ones(len(codes)))
        if not _is_constant_within(weights, codes):
            weight, group = asked.columns[f"weight{depth}"], asked.columns[f"group{depth}"]
            raise StataError(
                f"weights in variable {weight} not constant within groups defined by: {group}", 459
            )
        groupings.append(Grouping(codes, weights))
    return groupings


def _is_constant_within(values: AnyArray, codes: Integers) -> bool:
    return bool((values == values[first_rows(codes)][codes]).all())


def _without_weightless_groups(problem: Problem) -> Problem:
    for role, name in problem.specification.columns.items():
        if not role.startswith("weight"):
            continue
        if problem.variables[name].is_string:
            raise StataError("type mismatch", 109, f"{name} is a string variable")
        if (problem.column(name) < 0).any():
            raise StataError("negative weights encountered", 402)
        problem = problem._replace(sample=problem.sample.only(problem.column(name) > 0))
    if not problem.sample.size:
        raise StataError("no observations", 2000)
    return problem
