"""What a model has under `svy:`: the design's counts, an F test of its slopes, and its own e()."""

import math

import numpy as np

from rocstata.core.linear_algebra import wald_test
from rocstata.core.survey import AdjustedWald, SurveyCounts, adjusted_test
from rocstata.data.survey import SurveySettings
from rocstata.results.model import FittedModel
from rocstata.results.stored import Stored, without_empty
from rocstata.syntax.calls import Subpopulation

# What stays of the model's own e(). The rest is of the likelihood, which a survey's weights make meaningless.
_KEPT_SCALARS = ("rank", "ic", "k", "k_eq", "k_dv", "converged", "rc", "r2", "N_cdf", "N_cds")
_REPLACED_MACROS = ("chi2type", "wtype", "wexp")


def survey_counts(model: FittedModel) -> SurveyCounts:
    assert model.covariance.survey is not None
    return model.covariance.survey


def slopes_test(model: FittedModel) -> AdjustedWald:
    """The test that all the slopes are zero. It has no F if the design cannot test them all at once."""
    estimated = np.flatnonzero(~np.array(model.omitted[: len(model.specification.terms)], dtype=bool))
    wald = wald_test(model.estimates, model.covariance.matrix, np.eye(len(model.estimates))[estimated])
    if wald.df < len(estimated):
        wald = wald._replace(chi2=math.nan)
    return adjusted_test(wald, survey_counts(model).degrees_of_freedom)


def survey_results(
    model: FittedModel,
    own: Stored,
    settings: SurveySettings,
    command: str,
    subpopulation: Subpopulation | None,
) -> Stored:
    """e(), made from the model's `own`. `command` is the line after the colon."""
    counts, test = survey_counts(model), slopes_test(model)
    scalars: dict[str, float] = {"N": counts.rows, "N_pop": counts.population}
    if counts.members is not None and counts.subpopulation is not None:
        scalars |= {"N_sub": counts.members, "N_subpop": counts.subpopulation}
    scalars |= {
        "N_strata": counts.strata,
        "N_strata_omit": counts.omitted_strata,
        "N_psu": counts.psus,
        "singleton": int(bool(counts.single_unit)),
        "stages": len(settings.stages),
        "df_r": counts.degrees_of_freedom,
        "df_m": test.df,
        "F": test.f,
        "p": test.p,
        **{name: own.scalars[name] for name in _KEPT_SCALARS if name in own.scalars},
    }
    macros = {
        "prefix": "svy",
        "cmdname": model.specification.command,
        "command": command,
        "subpop": subpopulation.text if subpopulation else "",
        **settings.by_stata_names,
        **{name: text for name, text in own.macros.items() if name not in _REPLACED_MACROS},
        "title": f"Survey: {own.macros['title']}",
    }
    return Stored(scalars, without_empty(macros), own.matrices, True)
