"""What `svyset` declares, and the design that it gives a sample.

As in Stata, the declaration is kept in the data's characteristics, so that it is saved with them.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Mask
from rocstata.core.survey import SINGLE_UNIT_METHODS, SamplingStage, SurveyDesign
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.evaluate import evaluate_condition
from rocstata.data.functions import absent
from rocstata.data.scope import Scope
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.syntax.calls import Subpopulation

_PREFIX = "_svy_"
# Settings of Stata's that change the estimates or their variance, and that we cannot honour.
_LACKING = {"poststrata": "poststrata()", "calmethod": "calibration", "dof": "dof()", "weight1": "weight()"}
_MOST_STAGES = 99


class StageNames(NamedTuple):
    """The variables that describe one stage of sampling. Any name may be empty."""

    su: str = ""
    strata: str = ""
    fpc: str = ""


class SurveySettings(NamedTuple):
    """A survey's design, by the names of its variables. `weight` is empty if there are no weights."""

    stages: tuple[StageNames, ...]
    weight: str = ""
    weight_kind: str = "pweight"
    single_unit: str = "missing"

    @property
    def by_stata_names(self) -> dict[str, str]:
        """The settings as Stata names them in r(), in e(), and after `_svy_` in the data's characteristics."""
        named = {"vce": "linearized", "singleunit": self.single_unit}
        if self.weight:
            named |= {"wtype": self.weight_kind, "wexp": f"= {self.weight}", "wvar": self.weight}
        for number, stage in enumerate(self.stages, 1):
            named |= {f"{part}{number}": name for part, name in stage._asdict().items() if name}
        return named


def survey_settings(data: Dataset) -> SurveySettings | None:
    """The settings that `svyset` made or the data's file brought, or None if there are none."""
    data.require(Aspect.ROWS)
    data.require(Aspect.SURVEY)
    held = {
        name.removeprefix(_PREFIX): text.strip()
        for name, text in data.characteristics.items()
        if name.startswith(_PREFIX) and text.strip()
    }
    if not held:
        return None
    _refuse_lacking(held)
    stage_count, single_unit = held.get("stages", "1"), held.get("singleunit", "missing")
    if stage_count not in map(str, range(_MOST_STAGES + 1)) or single_unit not in SINGLE_UNIT_METHODS:
        raise StataError("the data's survey settings cannot be read", 459, "run svyset again")
    stages = []
    for number in range(1, max(int(stage_count), 1) + 1):
        su, strata, fpc = (held.get(f"{part}{number}", "") for part in StageNames._fields)
        stages.append(StageNames("" if su == "_n" else su, strata, fpc))
    return SurveySettings(tuple(stages), held.get("wvar", ""), held.get("wtype", "pweight"), single_unit)


def _refuse_lacking(held: Mapping[str, str]) -> None:
    lacking = [what for name, what in _LACKING.items() if name in held]
    if held.get("vce", "linearized") != "linearized":
        lacking.append(f"vce({held['vce']})")
    if held.get("version", "2") != "2":
        lacking.append("the settings of Stata 8 or earlier")
    if lacking:
        raise Unsupported(
            f"the data are svyset with {lacking[0]}",
            hint="Stata has it, but rocstata does not; svyset can declare the PSUs, strata and weights anew",
        )


def declare_survey(settings: SurveySettings | None, data: Dataset) -> None:
    """Replace the data's survey settings with these, or with none."""
    held = (
        {"version": "2", "stages": str(len(settings.stages)), **settings.by_stata_names} if settings else {}
    )
    others = {name: text for name, text in data.characteristics.items() if not name.startswith(_PREFIX)}
    data.characteristics = others | {_PREFIX + name: text for name, text in held.items()}
    data.unknown.pop(Aspect.SURVEY, None)


def required_settings(data: Dataset) -> SurveySettings:
    if (settings := survey_settings(data)) is None:
        raise StataError("data not set up for svy, use svyset", 119)
    return settings


def read_design(
    subpopulation: Subpopulation, qualifying: Mask, required: Sequence[Variable], scope: Scope
) -> SurveyDesign:
    """The design of the qualifying rows that have all of the design's own variables.

    A member of the subpopulation must also have the `required` variables. The other rows need not.
    """
    data, sampled = scope.data, qualifying.copy()
    settings = required_settings(data)

    def column(name: str, *, numeric: bool) -> Variable:
        variable = data.variable(name)
        if numeric and variable.is_string:
            raise StataError("type mismatch", 109, f"{variable.name} is a string variable")
        sampled[absent(variable.values)] = False
        return variable

    stages = tuple(
        SamplingStage(
            column(names.su, numeric=False).values if names.su else None,
            column(names.strata, numeric=False).values if names.strata else None,
            column(names.fpc, numeric=True).values if names.fpc else None,
        )
        for names in settings.stages
    )
    weights = column(settings.weight, numeric=True).values if settings.weight else np.ones(len(sampled))
    members = None
    if subpopulation.variable:
        members = column(subpopulation.variable, numeric=True).values != 0
    if subpopulation.condition is not None:
        holds = evaluate_condition(subpopulation.condition, scope, np.arange(len(sampled)))
        members = holds if members is None else members & holds
    for variable in required:
        sampled &= ~absent(variable.values) if members is None else ~(absent(variable.values) & members)
    design = SurveyDesign(stages, weights, sampled, members, settings.single_unit)
    if (weights[sampled] < 0).any():
        raise StataError("negative weights encountered", 402)
    if sampled.any() and not design.members.any():
        raise StataError("no observations in subpop() subpopulation", 461)
    return design
