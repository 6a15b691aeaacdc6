"""How rocreg's time and memory grow with the rows and with the replications, and two very large jobs."""

from functools import cache, partial

from benchmarks.datasets import markers, saved, with_covariates
from benchmarks.timing import once, ours

ROWS, REPLICATIONS = 20_000, 200
HEADING = f"{ROWS:,} rows, {REPLICATIONS} replications", "ten times the rows", "ten times the replications"
LINES = {
    "plain": "d y1,",
    "clusters": "d y1, cluster(id)",
    "strata": "d y1, ctrlcov(stratum) bootcc",
    "linear": "d y1, ctrlcov(male stratum) ctrlmodel(linear)",
    "ctrlfprall": "d y1, probit ctrlfprall",
    "eight_markers": "d y1-y8,",
}


@cache
def _data(rows):
    return saved(with_covariates(markers(rows, 8)), f"covariates{rows}.dta")


def _tenfold(line):
    sizes = (ROWS, REPLICATIONS), (10 * ROWS, REPLICATIONS), (ROWS, 10 * REPLICATIONS)
    first, *larger = (once(ours("rocreg", _data(rows), f"{line} breps({count})")) for rows, count in sizes)
    return first, *(f"×{cost.seconds / first.seconds:.1f}, {cost.megabytes:,.0f} MB" for cost in larger)


def _large(command, rows, line):
    return [once(ours(command, saved(markers(rows), "data.dta"), line))]


JOBS = {name: partial(_tenfold, line) for name, line in LINES.items()}
LARGE_JOBS = {
    "rocreg_million": partial(_large, "rocreg", 10**6, "d y, bootcc"),
    "roctab_ten_million": partial(_large, "roctab", 10**7, "d y"),
}
