"""How the subjects of an ROC analysis were sampled, if they are not independent and equally weighted."""

from typing import NamedTuple

from rocstata.core.linear_algebra import WaldTest
from rocstata.core.survey import SurveyCounts, adjusted_test


class SamplingPlan(NamedTuple):
    """What cluster(), [pweight] or `svy:` declared, with the design's counts. `cluster` names that variable."""

    counts: SurveyCounts
    cluster: str
    has_sampling_weights: bool
    is_survey: bool

    @property
    def scalars(self) -> dict[str, float]:
        """What the plan adds to r(), under the names that Stata's models use in e()."""
        counts, scalars = self.counts, dict[str, float]()
        if self.cluster:
            scalars["N_clust"] = counts.psus
        if self.has_sampling_weights:
            scalars["N_pop"] = counts.population
        if counts.members is not None and counts.subpopulation is not None:
            scalars.update(N_sub=counts.members, N_subpop=counts.subpopulation)
        if self.is_survey:
            scalars.update(N_strata=counts.strata, N_psu=counts.psus, df_r=counts.degrees_of_freedom)
        return scalars


def degrees_of_freedom(plan: SamplingPlan | None) -> float | None:
    """The degrees of freedom of a survey's t and F tests.

    None for any other sample, which has z and chi-squared tests.
    """
    return plan.counts.degrees_of_freedom if plan and plan.is_survey else None


def small_sample_df(plan: SamplingPlan | None) -> float | None:
    """The degrees of freedom of rocreport's tests, which use t and F for clusters as well as for a survey."""
    return plan.counts.degrees_of_freedom if plan and (plan.cluster or plan.is_survey) else None


def wald_figures(test: WaldTest, plan: SamplingPlan | None) -> dict[str, float]:
    """A Wald test's figures by name: chi2, df and p.

    A survey has the adjusted F instead, with two degrees of freedom.
    """
    if (design_df := degrees_of_freedom(plan)) is None:
        return test._asdict()
    return dict(zip(("F", "df", "df_F", "p"), adjusted_test(test, design_df), strict=True))
