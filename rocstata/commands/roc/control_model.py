"""The controls' distribution, for rocreg and the 2009 commands: checking that the sample can support it."""

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import group_codes
from rocstata.core.models.least_squares import independent_columns, regress
from rocstata.core.roc.placements import Marker, Placements
from rocstata.errors import StataError
from rocstata.results.regression import ControlRegression


def checked_placements(name: str, marker: Marker, *, with_controls: bool = False) -> Placements:
    """The marker's Placements, or an error if its controls cannot give every case a percentile value."""
    if marker.covariates is not None:
        covariates = marker.covariates[~marker.is_case]
        if len(covariates) <= independent_columns(covariates).sum() + 1:
            raise StataError(
                "insufficient observations", 2001, "the linear model needs more controls than terms"
            )
    placements = Placements(marker, with_controls=with_controls)
    needs_spread = marker.normal or marker.covariates is not None
    if needs_spread and np.isnan(placements.sample_rates()[marker.is_case]).any():
        message = f"{name} does not vary among the controls"
        if marker.strata is not None:
            message += " in some stratum"
        elif marker.covariates is not None:
            message += " around their linear model"
        raise StataError(message, 459)
    return placements


def control_regression(
    name: str,
    marker: Marker,
    covariates: tuple[str, ...],
    cluster: Integers | None = None,
    cluster_name: str = "",
) -> ControlRegression | None:
    if marker.covariates is None:
        return None
    controls = ~marker.is_case
    if cluster is not None:
        cluster = group_codes([cluster[controls]], int(controls.sum()))
    fit = regress(marker.values[controls], marker.covariates[controls], cluster)
    return ControlRegression(name, covariates, fit, cluster_name)


def rates_of_all_rows(marker: Marker) -> Floats:
    """The false-positive rate of every row, controls included."""
    return Placements(marker, with_controls=True).sample_rates()
