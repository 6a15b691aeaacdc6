"""The goodness of fit of a binary model to survey data.

Source: Archer and Lemeshow (2006), Stata Journal 6: 97–105.
"""

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.distributions import f_tail
from rocstata.core.linear_algebra import wald_test
from rocstata.core.models.binary_diagnostics import quantile_groups
from rocstata.core.survey import AdjustedWald, SurveyDesign


def mean_residual_test(success: Mask, risks: Floats, design: SurveyDesign, groups: int) -> AdjustedWald:
    """Test that the mean residual is zero in each of so many groups of risk, of equal weight.

    Each array has an element for each of the design's scored rows. Tied risks can leave fewer groups.
    """
    weights, residuals = design.weights[design.scored], success - risks
    codes = quantile_groups(risks, weights, groups).codes
    totals = np.bincount(codes, weights)
    means, count = np.bincount(codes, weights * residuals) / totals, len(totals)
    scores = np.zeros((len(codes), count))
    scores[np.arange(len(codes)), codes] = weights * (residuals - means[codes]) / totals[codes]
    wald = wald_test(means, design.covariance(scores), np.eye(count))
    # The test has one degree of freedom fewer than it has groups, but its authors divide by the groups.
    denominator = design.degrees_of_freedom - count + 2
    f = wald.chi2 * denominator / (design.degrees_of_freedom * count) if wald.df else np.nan
    return AdjustedWald(f, count - 1, denominator, f_tail(f, count - 1, denominator))
