"""What brier, cvauroc and bsvalidation print."""

from collections.abc import Sequence

from rocstata.core.validation.brier import BrierDecomposition
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import starting_at

_BRIER_COLUMN = 30
_CV_RULE, _CV_LAST_RULE, _CV_DETAIL_RULE, _CV_PREVALENCE_RULE = ("-" * width for width in (68, 64, 66, 24))
_CV_BAR_COLUMN = 34
_BS_RULE = "-" * 60
_BS_INTERVAL_END = 56


def brier_lines(parts: BrierDecomposition) -> list[str]:
    def row(label: str, value: float, p: float | None = None) -> str:
        test = "" if p is None else f"  p = {formatted(p, '%6.4f')}"
        return starting_at((1, label), (_BRIER_COLUMN, formatted(value, "%7.4f") + test))

    return [
        "",
        row("Mean probability of outcome", parts.mean_outcome),
        row(f"{'':17}of forecast", parts.mean_forecast),
        "",
        row("Correlation", parts.correlation),
        row("ROC area", parts.area, parts.area_p),
        "",
        row("Brier score", parts.brier),
        row("Spiegelhalter's z-statistic", parts.spiegelhalter_z, parts.spiegelhalter_p),
        row("Sanders-modified Brier score", parts.sanders_brier),
        row("Sanders resolution", parts.sanders_resolution),
        row("Outcome index variance", parts.outcome_variance),
        row("Murphy resolution", parts.murphy_resolution),
        row("Reliability-in-the-small", parts.small_reliability),
        row("Forecast variance", parts.forecast_variance),
        row("Excess forecast variance", parts.excess_variance),
        row("Minimum forecast variance", parts.minimum_variance),
        row("Reliability-in-the-large", parts.large_reliability),
        row("2*Forecast-Outcome-Covar", parts.twice_covariance),
    ]


def performance_lines(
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
        interval_heading.rjust(_BS_INTERVAL_END),
        "Overall:",
        _bs_row("Brier scaled (%)", 100 * figures["brier"][0], "%6.1f"),
        *("", "Discrimination:", row("C-Statistic", "cstat")),
        *("", "Calibration:", row("E:O ratio", "eo_ratio"), row("CITL", "citl"), row("Slope", "slope")),
        _BS_RULE,
    ]


def shrinkage_lines(heuristic: float, bootstrap: float) -> list[str]:
    rows = [_bs_row("Heuristic Shrinkage", heuristic), _bs_row("Bootstrap shrinkage", bootstrap)]
    return ["", "Shrinkage factors", _BS_RULE, *rows, _BS_RULE]


def _bs_row(label: str, value: float, number_format: str = "%7.3f") -> str:
    return f"{label:>24} ={formatted(round(value, 3) + 0.0, number_format)}"


def fold_line(number: int, size: float, area: float) -> str:
    return f"{number}-fold (N={size:.0f}).........AUC = {formatted(area, '%6.3f')}"


def cross_validation_lines(model: str, seed: int, found: dict[str, float]) -> list[str]:
    """`found` holds the figures by their names in r(). The add-on itself has no pooled area."""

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
