"""What roctab and roccomp print about cluster(), [pweight] and `svy:`. Stata's commands have none of these."""

from rocstata.render.survey import survey_footnotes, survey_header
from rocstata.render.wording import Style
from rocstata.results.sampling_plan import SamplingPlan


def plan_header(plan: SamplingPlan | None, style: Style) -> list[str]:
    """The lines above a table of areas, which starts with a blank line of its own."""
    return survey_header("ROC analysis", plan.counts, style)[:-1] if plan and plan.is_survey else []


def error_title(plan: SamplingPlan) -> str:
    """The word above "Std. err."."""
    return "Linearized" if plan.has_sampling_weights else "Obuchowski"


def interval_title(plan: SamplingPlan | None, style: Style) -> str:
    """The words above an area's interval."""
    return " Logit transformed  " if plan else style.wording.normal_interval


def plan_footnotes(plan: SamplingPlan | None, style: Style) -> list[str]:
    if plan is None:
        return []
    if plan.cluster:
        return [
            f"({style.wording.standard_error} adjusted for {plan.counts.psus:,} clusters in {plan.cluster})"
        ]
    return survey_footnotes(plan.counts)
