"""The statistics of `predict` after logit, logistic and probit. Source: [R] logit postestimation."""

from functools import partial

import numpy as np

from rocstata.commands.models.predictions import STDP, XB, Predicted, Prediction, PredictLine
from rocstata.core.grouping import first_rows
from rocstata.core.models.binary_diagnostics import grouped, pattern_diagnostics
from rocstata.core.models.binary_fit import BinaryRows
from rocstata.core.models.links import Link, probability
from rocstata.data.sample import qualifying_rows
from rocstata.errors import StataError

_OF_PATTERNS = {
    "residuals": "Pearson residual",
    "rstandard": "standardized Pearson residual",
    "deviance": "deviance residual",
    "hat": "leverage",
    "dbeta": "Pregibon's dbeta",
    "dx2": "H-L dX^2",
    "ddeviance": "H-L dD",
    "number": "covariate pattern",
}


def binary_predictions(link: Link) -> dict[str, Prediction]:
    """The statistics of a model with this link. Its grammar of `predict` says which of them it offers."""
    return {
        "pr": Prediction("Pr({outcome})", partial(_probabilities, link), assumed="Pr({outcome})"),
        "xb": XB,
        "index": XB,
        "stdp": STDP,
        "score": Prediction("equation-level score from {command}", partial(_scores, link)),
        **{name: Prediction(label, partial(_of_patterns, link)) for name, label in _OF_PATTERNS.items()},
    }


def _probabilities(link: Link, line: PredictLine) -> Predicted:
    """Each row's probability. With `rules`, a row like those that were set aside gets its certain outcome."""
    has_rules = "rules" in line.call.options
    rows = line.rows() if has_rules else line.undecided_rows()
    fitted = probability(link, rows.linear_index(line.model.estimates))
    for separation in reversed(line.model.separations) if has_rules else ():
        beyond = rows.regressors[separation.regressor] - separation.boundary
        fitted = np.where(beyond != 0, (beyond > 0) == separation.success_above, fitted)
    return rows.sample, fitted


def _scores(link: Link, line: PredictLine) -> Predicted:
    outcome = line.model.specification.outcome
    rows = line.undecided_rows(outcome)
    index = rows.linear_index(line.model.estimates)
    return rows.sample, BinaryRows(rows.column(outcome) != 0, link).derivatives(index)[0]


def _of_patterns(link: Link, line: PredictLine) -> Predicted:
    """A statistic of each row's covariate pattern in the whole estimation sample, whichever rows get a value."""
    model, asked = line.model, line.model.specification
    if asked.weight_kind == "pweight":
        raise StataError("not possible with pweights", 135)
    whole = line._replace(call=line.call._replace(condition=None, rows=None, weight=asked.weight))
    rows = whole.rows(asked.outcome).in_estimation_sample(line.context)
    fitted, patterns = probability(link, rows.linear_index(model.estimates)), rows.patterns()
    groups = grouped(patterns, rows.column(asked.outcome) != 0, fitted, rows.weights)
    spread = fitted * (1 - fitted) * rows.index_variance(model.index_covariance)
    values = pattern_diagnostics(groups, groups.sizes * spread[first_rows(patterns)])[line.statistic][
        patterns
    ]
    wanted = qualifying_rows(line.call, line.context)[rows.sample.mask]
    return rows.sample.only(wanted), values[wanted]
