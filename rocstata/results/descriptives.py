"""What `summarize` leaves in r()."""

from rocstata.core.summaries.descriptives import Descriptives
from rocstata.results.stored import Stored


def stored_summary(summary: Descriptives, *, mean_only: bool) -> Stored:
    counts = {"N": summary.count, "sum_w": summary.weight}
    total, extremes = {"sum": summary.total}, {"min": float(summary.least), "max": float(summary.most)}
    moments = {"mean": summary.mean, "Var": summary.variance, "sd": summary.deviation}
    if not summary.count:
        return Stored(counts | total)
    if mean_only:
        return Stored(counts | total | {"mean": summary.mean} | extremes)
    if summary.detail is None:
        return Stored(counts | moments | extremes | total)
    shape = {"skewness": summary.detail.skewness, "kurtosis": summary.detail.kurtosis}
    percentiles = {f"p{percent}": value for percent, value in summary.detail.percentiles.items()}
    return Stored(counts | moments | shape | total | extremes | percentiles)
