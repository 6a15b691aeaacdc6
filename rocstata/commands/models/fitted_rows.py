"""A fitted model applied to rows of the data: their index, its standard error, and their covariate patterns."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rocstata.commands.models.factors import Variables, term_values, variables_named
from rocstata.commands.models.problem import offset_values
from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.grouping import group_codes
from rocstata.core.models.binary_separation import Separation
from rocstata.data.sample import Sample, select_sample
from rocstata.results.model import Offset
from rocstata.results.terms import Term
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


class FittedRows(NamedTuple):
    """Rows of the data with their `regressors` (terms, rows) and their `offset`, which is 0 if there is none."""

    sample: Sample
    variables: Variables
    regressors: Floats
    offset: Floats

    def column(self, name: str) -> Floats:
        return self.sample.values(self.variables[name])

    @property
    def weights(self) -> Floats:
        return np.ones(len(self.offset)) if self.sample.weights is None else self.sample.weights

    def only(self, kept: Mask) -> "FittedRows":
        if kept.all():
            return self
        return FittedRows(self.sample.only(kept), self.variables, self.regressors[:, kept], self.offset[kept])

    def in_estimation_sample(self, context: Context) -> "FittedRows":
        marked = context.data.estimation_sample
        return self.only(
            np.zeros(len(self.offset), dtype=bool) if marked is None else marked[self.sample.mask]
        )

    def linear_index(self, estimates: Floats) -> Floats:
        """Each row's index, summed term by term so that equal rows tie, which a matrix product does not promise."""
        index = np.zeros(len(self.offset))
        for estimate, values in zip(estimates.tolist(), self.regressors, strict=True):
            index += estimate * values
        return index + self.offset

    def index_variance(self, covariance: Floats) -> Floats:
        variance: Floats = (self.regressors * (covariance @ self.regressors)).sum(axis=0)
        return variance

    def undecided(self, separations: Iterable[Separation]) -> Mask:
        """Which rows no perfect predictor decides. The others are like the rows that the fit set aside."""
        within = np.ones(len(self.offset), dtype=bool)
        for separation in separations:
            within &= self.regressors[separation.regressor] == separation.boundary
        return within

    def patterns(self) -> Integers:
        """Each row's combination of regressors, numbered from 0 in ascending order. An offset is no part of it."""
        return group_codes(list(self.regressors), len(self.offset))


def fitted_rows(
    call: Call,
    terms: Sequence[Term],
    context: Context,
    offset: Offset | None = None,
    others: Sequence[str] = (),
) -> FittedRows:
    """The rows that the call selects and that have every variable of the terms, the offset, and the `others`."""
    names = [*others, *(part.variable for term in terms for part in term.parts)]
    variables = variables_named([*names, offset.variable] if offset else names, context)
    sample = select_sample(call, context, list(variables.values()))
    shift = offset_values(offset, variables, sample) if offset else np.zeros(sample.size)
    return FittedRows(sample, variables, term_values(terms, variables, sample), shift)
