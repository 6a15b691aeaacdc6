"""`estat concordance`: Harrell's C and Somers' D of the last Cox model."""

import numpy as np

from rocstata.commands.models.fitted_rows import fitted_rows
from rocstata.commands.models.predict import check_estat
from rocstata.commands.survival.declared import (
    follow_up_of,
    recalled_settings,
    survival_sample,
    survival_settings,
)
from rocstata.core.survival.concordance import count_pairs
from rocstata.errors import StataError
from rocstata.render.survival.cox import concordance_lines
from rocstata.results.model import FittedModel
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_LARGEST_EXPONENT = 700


def run(call: Call, context: Context) -> None:
    check_estat(call, context)
    model, data = context.last_fit(FittedModel), context.data
    if survival_settings(data).weight or model.specification.weight:
        raise StataError("estat concordance may not be used with weighted data", 498, "somersd takes weights")
    strata = [data[name] for name in model.specification.choices["strata"].split()]
    rows = fitted_rows(call, model.terms, context, model.specification.offset)
    rows = rows.only(survival_sample(call, context, strata).mask[rows.sample.mask])
    if "all" not in call.options:
        rows = rows.in_estimation_sample(context)
    if not rows.sample.size:
        hint = (
            "no such row has a prediction" if "all" in call.options else "for rows outside e(sample), add all"
        )
        raise StataError("no observations", 2000, hint)
    follow_up = follow_up_of(rows.sample, data, strata)
    if follow_up.entries is not None:
        raise StataError("estat concordance may not be used with late entry or time-varying data", 498)
    # Stata compares hazard ratios, which can tie where the indices differ in their last bits.
    index = rows.linear_index(model.estimates)
    pairs = count_pairs(follow_up, np.exp(index) if np.abs(index).max() < _LARGEST_EXPONENT else index)
    lines = concordance_lines(rows.sample.size, pairs, bool(strata))
    context.console.show([*recalled_settings(call, context), *lines])
    counts = {} if strata else {"n_P": pairs.comparable, "n_E": pairs.as_expected, "n_T": pairs.tied}
    scalars = {"N": rows.sample.size, **counts, "C": pairs.harrell_c, "D": 2 * pairs.harrell_c - 1}
    table = Matrix.of(list(scalars.values()), ["concordance"], list(scalars))
    headings = {"n_P": "Pairs", "n_E": "As expected", "n_T": "Tied", "C": "Harrell's C", "D": "Somers' D"}
    context.store_returned(
        call, Stored(scalars), table.captioned("Concordance", "Statistic", headings=headings)
    )
