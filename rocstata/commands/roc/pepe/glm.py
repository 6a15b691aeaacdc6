"""The ROC-GLM as rocglm and a parametric roccurve fit it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from rocstata.commands.roc.cautions import note_marker_misfit
from rocstata.commands.roc.control_model import checked_placements
from rocstata.commands.roc.grammar.pepe import Interval
from rocstata.commands.roc.pepe.study import PepeStudy
from rocstata.commands.roc.shortcuts import note_rounded_points
from rocstata.core.arrays import Counts, Floats
from rocstata.core.models.binary_block import BinaryFits
from rocstata.core.models.links import Link, index_of, probability
from rocstata.core.roc import binormal
from rocstata.core.roc.placements import Marker
from rocstata.core.roc.roc_glm import CurveRegression, FixedPoints, evenly_spaced
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.results.curves import Points, smooth_rates
from rocstata.results.pepe import CurveModel
from rocstata.runtime.context import Context
from rocstata.syntax.options import Options


def curve_model(options: Options) -> CurveModel:
    return CurveModel(options.get("link", "probit"), *options.get("interval", Interval()))


_FAR_ORIGIN = 1000


def _link(model: CurveModel) -> Link:
    return "logit" if model.link == "logit" else "probit"


def curve_value(model: CurveModel, intercept: Floats, slope: Floats, rates: Floats | float) -> Floats:
    return probability(_link(model), intercept + slope * index_of(_link(model), np.asarray(rates)))


def inverse_value(model: CurveModel, intercept: Floats, slope: Floats, rate: float) -> Floats:
    return probability(_link(model), (index_of(_link(model), np.asarray(rate)) - intercept) / slope)


def fitted_curve(model: CurveModel, intercept: Floats, slope: Floats) -> Points:
    """Points along the fitted curve, over the interval of rates in which it was fitted."""
    rates = smooth_rates(model.low, model.high)
    with np.errstate(all="ignore"):
        return Points(rates, curve_value(model, intercept, slope, rates))


class MarkerRegression:
    """One marker's regression. Its coefficients are alpha_0, alpha_1, the intercept terms, the slope terms."""

    def __init__(
        self,
        study: PepeStudy,
        variable: Variable,
        marker: Marker,
        model: CurveModel,
        intercept_terms: Sequence[Variable] = (),
        slope_terms: Sequence[Variable] = (),
    ) -> None:
        self._model, self._terms = model, (intercept_terms, slope_terms)
        self._name = variable.name
        self._placements = placements = checked_placements(variable.name, marker)
        self._points = partial(evenly_spaced, model.points, low=model.low, high=model.high)
        points = FixedPoints(self._points(marker.shortcuts), placements)
        intercepts, slopes = (study.sample.columns(each)[study.placed_rows(variable)] for each in self._terms)
        self._origins = _far_origins(slopes)
        self._regression = CurveRegression(
            placements, points, intercepts, slopes - self._origins, _link(model), study.convergence
        )
        self.cells = self._regression.cells
        # The regression has the intercept terms, alpha_1, the slope terms, and alpha_0 last.
        alpha_1 = len(intercept_terms)
        alpha_0 = alpha_1 + len(slope_terms) + 1
        self._order = [alpha_0, alpha_1, *range(alpha_1), *range(alpha_1 + 1, alpha_0)]

    def __call__(self, counts: Counts) -> Floats:
        """The coefficients of each replicate. Here a dropped term fails the replicate, unlike in official rocreg."""
        return self._coefficients(self._regression(counts))

    def in_sample(self, counts: Counts, context: Context) -> Floats:
        """The coefficients for the sample itself, with the errors and notes that its fit calls for."""
        fit = self._regression(counts)
        failure = f" error in {self._model.link} fit with observed sample, subp -rocglm- "
        intercept_terms, slope_terms = ([variable.name for variable in each] for each in self._terms)
        if not fit.estimable[0] or not fit.kept[0, len(intercept_terms)]:
            raise StataError(
                failure, 2000, "the cases' placement values must spread over at least two fitting points"
            )
        if not fit.converged[0]:
            raise StataError(failure, 430, "convergence not achieved")
        kept = np.delete(fit.kept[0], len(intercept_terms))
        lists = [
            (intercept_terms, kept, "list, regcov"),
            (slope_terms, kept[len(intercept_terms) :], "list sregov"),
        ]
        for names, flags, where in lists:
            if dropped := " ".join(name for name, is_kept in zip(names, flags, strict=False) if not is_kept):
                raise StataError(
                    f" error in glm fit for observed sample\n   dropped term(s) for collinearity (?),  {dropped},\n"
                    f"   in regression covariate {where}(varlist)",
                    499,
                )
        coefficients: Floats = self._coefficients(fit)[0]
        note_rounded_points(self._name, self._placements, self._points, context)
        if len(coefficients) == 2 and (self._model.link, self._model.low, self._model.high) == (
            "probit",
            0,
            1,
        ):
            area = float(binormal.area(coefficients[:1], coefficients[1:]).value[0])
            note_marker_misfit(self._name, self._placements.marker, area, "tiecorr", context)
        return coefficients

    def _coefficients(self, fits: BinaryFits) -> Floats:
        whole = fits.converged & fits.kept.all(axis=1)
        coefficients = np.where(whole[:, None], fits.coefficients[:, self._order], np.nan)
        if self._origins.any():
            coefficients[:, 1] -= coefficients[:, -len(self._origins) :] @ self._origins
        return coefficients


def _far_origins(covariates: Floats) -> Floats:
    """For each column of (rows, k), its least value if that dwarfs its range, as for dates like 20240131; else 0.

    Unless such a covariate is counted from there, its product with the quantile looks collinear with the quantile.
    """
    least, spread = covariates.min(axis=0), np.ptp(covariates, axis=0)
    return np.where((spread > 0) & (np.abs(least) > _FAR_ORIGIN * spread), least, 0.0)
