"""What brier, cvauroc and bsvalidation print."""

from collections.abc import Sequence

from rocstata.core.validation.brier import BrierDecomposition
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import starting_at

_BRIER_COLUMN = 30
_CV_RULE, _CV_LAST_RULE, _CV_DETAIL_RULE, _CV_PREVALENCE_RULE = ("-" * width for width in (68, 64, 66, 24))
_CV_BAR_COLUMN = 34
_BS_RULE = "-" * 60
_BS_INTERVAL_WIDTH, _BS_INTERVAL_END = 20, 56


BRIER_LABELS = {
    "mean_outcome": "Mean probability of outcome",
    "mean_forecast": "Mean probability of forecast",
    "correlation": "Correlation",
    "area": "ROC area",
    "area_p": "P, one-sided, for the ROC area",
    "brier": "Brier score",
    "spiegelhalter_z": "Spiegelhalter's z-statistic",
    "spiegelhalter_p": "P, one-sided, for Spiegelhalter's z",
    "sanders_brier": "Sanders-modified Brier score",
    "sanders_resolution": "Sanders resolution",
    "outcome_variance": "Outcome index variance",
    "murphy_resolution": "Murphy resolution",
    "small_reliability": "Reliability-in-the-small",
    "forecast_variance": "Forecast variance",
    "excess_variance": "Excess forecast variance",
    "minimum_variance": "Minimum forecast variance",
    "large_reliability": "Reliability-in-the-large",
    "twice_covariance": "2*Forecast-Outcome-Covar",
}


def brier_lines(parts: BrierDecomposition) -> list[str]:
    """A row for each part, except that a p-value stands beside its statistic."""
    labels = BRIER_LABELS | {"mean_forecast": f"{'':17}of forecast"}
    lines: list[str] = []
    for field, value in parts._asdict().items():
        if field.endswith("_p"):
            lines[-1] += f"  p = {formatted(value, '%6.4f')}"
        else:
            lines += [""] * (field in ("mean_outcome", "correlation", "brier"))
            lines.append(starting_at((1, labels[field]), (_BRIER_COLUMN, formatted(value, "%7.4f"))))
    return lines


def bsvalidation_lines(
    apparent: dict[str, Sequence[float]],
    adjusted: dict[str, Sequence[float]],
    replications: int,
    heuristic_shrinkage: float,
    bootstrap_shrinkage: float,
) -> list[str]:
    headings = ["Bootstrap performance (Optimism adjusted)", f"Number of replications: {replications:3d}"]
    return [
        *_performance_lines(["Apparent performance"], "[95% Conf. Interval]", apparent),
        *_performance_lines(headings, "[Bootstrap 95% CI]", adjusted),
        *("", "Shrinkage factors", _BS_RULE),
        _bs_row("Heuristic Shrinkage", heuristic_shrinkage),
        _bs_row("Bootstrap shrinkage", bootstrap_shrinkage),
        _BS_RULE,
    ]


def _performance_lines(
    headings: Sequence[str], interval_heading: str, figures: dict[str, Sequence[float]]
) -> list[str]:
    """One block of bsvalidation. Each figure, by its name in r(), is an estimate and perhaps its two limits."""

    def row(label: str, name: str) -> str:
        estimate, *limits = figures[name]
        return _bs_row(label, estimate) + "".join(
            formatted(each, f"%{width}.3f") for each, width in zip(limits, (12, 8), strict=False)
        )

    return [
        "",
        *headings,
        _BS_RULE,
        interval_heading.center(_BS_INTERVAL_WIDTH).rjust(_BS_INTERVAL_END).rstrip(),
        "Overall:",
        _bs_row("Brier scaled (%)", 100 * figures["brier"][0], "%6.1f"),
        *("", "Discrimination:", row("C-Statistic", "cstat")),
        *("", "Calibration:", row("E:O ratio", "eo_ratio"), row("CITL", "citl"), row("Slope", "slope")),
        _BS_RULE,
    ]


def _bs_row(label: str, value: float, number_format: str = "%7.3f") -> str:
    return f"{label:>24} ={formatted(round(value, 3) + 0.0, number_format)}"


def fold_line(number: int, size: float, area: float) -> str:
    return f"{number}-fold (N={size:.0f}).........AUC = {formatted(area, '%6.3f')}"


def cross_validation_lines(model: str, seed: int, found: dict[str, float]) -> list[str]:
    """What cvauroc prints of its cross-validated area.

    `found` holds the figures by their names in r(). The add-on itself has no pooled area.
    """

    def row(label: str, *values: float) -> str:
        return starting_at(
            (1, label), (_CV_BAR_COLUMN, f"| {', '.join(plain(each, '%6.4f') for each in values)}")
        )

    return [
        *("", f"Model:{model}", "", f"Seed:{seed}", ""),
        _CV_RULE,
        "Cross-validated (cv) mean AUC, SD and Bootstrap Bias Corrected 95%CI",
        _CV_RULE,
        row("cvMean AUC:", found["mean_auc"]),
        *([row("Pooled AUC:", found["pooled_auc"])] if "pooled_auc" in found else []),
        row("Bootstrap bias corrected 95%CI:", found["lb"], found["ub"]),
        row("cvSD AUC:", found["sd_auc"]),
        _CV_LAST_RULE,
    ]


def detail_heading(outcome: str, prevalence: float) -> list[str]:
    return [
        "",
        _CV_DETAIL_RULE,
        f"Mean cross-validated Sen, Spe and false(+) at {outcome} predicted values",
        _CV_DETAIL_RULE,
        "",
        f"Prevalence of  {outcome}: {100 * prevalence:.2f}%",
        _CV_PREVALENCE_RULE,
    ]
