"""`kap`."""

import numpy as np

from rocstata import limits
from rocstata.commands.common.variables import numeric_variables
from rocstata.commands.summaries.tabulate import run_tabulate
from rocstata.core.inference.kappa import agreement_weights, kappa
from rocstata.data.sample import select_sample
from rocstata.errors import StataError, Unsupported
from rocstata.render.inference.kap import kappa_table, weight_lines
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

_POWERS = {"": None, "w": 1, "w2": 2}


def run(call: Call, context: Context) -> None:
    raters, scheme = numeric_variables(call.body, context), call.options.get("wgt", "").strip()
    if len(raters) < 2:
        raise StataError("too few variables specified", 102)
    if len(raters) > 2:
        raise Unsupported("too many variables specified", 103, "rocstata has kap for two raters only")
    if scheme not in _POWERS:
        raise Unsupported(f"kappawgt {scheme} not found", 111, "rocstata has wgt(w) and wgt(w2) only")
    sample = select_sample(call, context, raters)
    if not sample.size:
        raise StataError("no observations", 2000)
    ratings = sample.columns(raters)
    categories = np.unique(ratings)
    if len(categories) < 2:
        raise StataError("too few rating categories", 499)
    limits.TABLE_COLUMNS.check(len(categories))
    counts = np.zeros((len(categories), len(categories)))
    np.add.at(
        counts, tuple(np.searchsorted(categories, ratings.T)), 1 if sample.weights is None else sample.weights
    )
    weights = agreement_weights(len(categories), _POWERS[scheme])
    found = kappa(counts, weights)

    if "tab" in call.options:
        run_tabulate(call._replace(options=Options()), context)
    context.console.show([*(weight_lines(weights) if scheme else []), *kappa_table(found, context.style)])
    scalars = {"N": float(counts.sum()), "prop_o": found.observed, "prop_e": found.expected}
    scalars |= {"kappa": found.kappa, "z": found.z, "se": found.null_error}
    context.r = Stored(scalars)
    table = Matrix.of(list(scalars.values()), ["agreement"], list(scalars))
    words = {"se": "Standard error if kappa is 0"}
    context.offer_table(call, lambda: table.captioned("Agreement of two raters", "", headings=words))
