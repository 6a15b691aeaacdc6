"""Words for the short names that Stata's matrices give their rows and columns, and how each figure is rounded."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from rocstata.results.document import Cell, count, measurement, number, p_value, percent

_DECIMALS, _MOST_DECIMALS = 3, 6


class GlossaryEntry(NamedTuple):
    """The words for a short name, and the kind of cell that shows its figures."""

    words: str
    shown_as: Callable[[float], Cell]


def estimate(value: float, precision: float = math.nan) -> Cell:
    """A cell for an estimate of any size.

    Three decimals, or as many more as show two digits of `precision`, which by default is the value itself.
    """
    size = precision if precision > 0 else abs(value)
    decimals = max(1 - math.floor(math.log10(size)), _DECIMALS) if 0 < size < math.inf else _DECIMALS
    return number(value, decimals) if decimals <= _MOST_DECIMALS else measurement(value, _DECIMALS)


def _degrees_of_freedom(value: float) -> Cell:
    return count(value) if float(value).is_integer() else number(value, 1)


# Each line has the words, and then every name that they stand for.
_BY_ROUNDING: dict[Callable[[float], Cell], dict[str, str]] = {
    count: {
        "Observations": "N",
        "Cases": "N1 N_pos",
        "Controls": "N0 N_neg",
        "Frequency": "frequency",
        "Sum of weights": "sum_w",
        "Replications": "reps",
        "Groups or covariate patterns": "m",
        "True positives": "tp",
        "False negatives": "fn",
        "False positives": "fp",
        "True negatives": "tn",
        "Constraints dropped": "drop",
    },
    _degrees_of_freedom: {
        "Degrees of freedom": "df",
        "Residual degrees of freedom": "df_r",
        "Denominator degrees of freedom": "df_F",
    },
    percent: {
        "Sensitivity": "sens sensitivity",
        "Specificity": "spec specificity",
        "Positive predictive value": "ppv",
        "Negative predictive value": "npv",
        "Correctly classified": "correct",
        "Prevalence": "prev prevalence",
        "Recall": "recall",
        "Precision": "precision",
        "False-positive rate": "fpr",
        "Power": "power",
        "Observed agreement": "prop_o",
        "Expected agreement": "prop_e",
    },
    p_value: {
        "P": "p pvalue",
        "Adjusted P": "p_adj",
        "Likelihood-ratio P": "p_lr",
        "Fisher's exact P": "p_exact",
        "Fisher's exact P, one-sided": "p1_exact",
    },
    number: {
        "χ²": "chi2",
        "Likelihood-ratio χ²": "chi2_lr",
        "F": "F",
        "z": "z",
        "t": "t",
        "Positive likelihood ratio": "lr+ lrp lrpos",
        "Negative likelihood ratio": "lr- lrn lrneg",
        "Odds ratio": "or",
        "Skewness": "skewness",
        "Kurtosis": "kurtosis",
        "Venkatraman's E": "E",
    },
    partial(number, decimals=1): {"Percent": "percent"},
    partial(number, decimals=3): {
        "AUC": "area auc roc",
        "Partial AUC": "pauc",
        "Standardized partial AUC": "spauc",
        "Pietra index": "pietra",
        "Gini index": "gini",
        "Area between the curves": "area_between",
        "Average precision": "ap",
        "Average precision by chance": "ap_chance",
        "Youden's index": "j",
        "Cramér's V": "CramersV",
        "Gamma": "gamma",
        "Kappa": "kappa",
        "Kendall's tau-b": "taub",
    },
    estimate: {
        "Estimate": "b estimate",
        "Standard error": "se",
        "Bias": "bias",
        "Proportion": "proportion",
        "Lower confidence limit": "lb ll",
        "Upper confidence limit": "ub ul",
        "Standard error of Youden's index": "sej",
        "Standard error of gamma": "ase_gam",
        "Standard error of tau-b": "ase_taub",
        "Intercept of the ROC curve": "i_cons alpha_0",
        "Slope of the ROC curve": "s_cons alpha_1",
    },
    partial(measurement, digits=7): {
        "Cutpoint": "cutpoint",
        "Minimum": "min",
        "Maximum": "max",
        "Sum": "sum",
    },
    measurement: {
        "Mean": "mean",
        "Standard deviation": "sd",
        "Variance": "Var variance",
        "Standard error of the mean": "se(mean)",
        "Coefficient of variation": "cv",
        "Median": "p50",
        "Interquartile range": "iqr",
        "Range": "range",
        "1st percentile": "p1",
        **{f"{rank}th percentile": f"p{rank}" for rank in (5, 10, 25, 75, 90, 95, 99)},
        "Significance level": "alpha",
        "Confidence level, %": "level",
    },
}
GLOSSARY = {
    name: GlossaryEntry(words, shown_as)
    for shown_as, entries in _BY_ROUNDING.items()
    for words, names in entries.items()
    for name in names.split()
}
