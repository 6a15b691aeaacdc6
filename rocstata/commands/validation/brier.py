"""brier: the Brier score and its decompositions."""

import numpy as np

from rocstata.commands.common.variables import status_and_markers
from rocstata.commands.validation.grammar.addons import USUAL_GROUPS
from rocstata.commands.validation.risks import events_of, quantile_groups, risks_of
from rocstata.core.validation.brier import decompose_brier
from rocstata.data.sample import select_sample
from rocstata.render.validation.addons import BRIER_LABELS, brier_lines
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

# Stata's name in r() for each part of the decomposition.
_STORED = {
    "p_roc": "area_p",
    "roc_area": "area",
    "z": "spiegelhalter_z",
    "p": "spiegelhalter_p",
    "brier": "brier",
    "brier_s": "sanders_brier",
    "sanders": "sanders_resolution",
    "oiv": "outcome_variance",
    "murphy": "murphy_resolution",
    "relinsm": "small_reliability",
    "Var_f": "forecast_variance",
    "Var_fex": "excess_variance",
    "Var_fmin": "minimum_variance",
    "relinla": "large_reliability",
    "cov_2f": "twice_covariance",
}


def run(call: Call, context: Context) -> None:
    status, (forecast,) = status_and_markers(call.body, context, most=1)
    sample = select_sample(call, context, [status, forecast])
    had_event = events_of(status, sample, context, "first variable must be 0/1")
    risks = risks_of(forecast, sample, "second variable must be probability")
    groups = quantile_groups(risks, call.options.get("group", USUAL_GROUPS))
    parts = decompose_brier(had_event, risks, np.unique(groups, return_inverse=True)[1])
    context.console.show(brier_lines(parts))
    scalars = {name: getattr(parts, field) for name, field in _STORED.items()}
    table = Matrix.of(np.array([parts]).T, parts._fields, [forecast.name]).captioned(
        f"Brier score of {forecast.name} as a forecast of {status.name}",
        "Statistic",
        row_names=BRIER_LABELS,
        has_own_columns=True,
    )
    context.store_returned(call, Stored(scalars), table)
