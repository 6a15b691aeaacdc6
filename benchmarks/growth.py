"""How time and memory grow with the rows and with the replications."""

from benchmarks.datasets import markers, saved, with_covariates
from benchmarks.timing import once, ours, print_heading, print_row

ROWS, REPLICATIONS = 20_000, 500
LINES = {
    "plain": "d y1,",
    "clusters of four": "d y1, cluster(id)",
    "200 strata": "d y1, ctrlcov(stratum) bootcc",
    "linear adjustment": "d y1, ctrlcov(male stratum) ctrlmodel(linear)",
    "probit ctrlfprall": "d y1, probit ctrlfprall",
    "eight classifiers": "d y1-y8,",
}


def run(folder):
    base, tenfold = (
        saved(with_covariates(markers(rows, 8)), folder / f"g{rows}.dta") for rows in (ROWS, 10 * ROWS)
    )
    print_heading(
        "rocreg",
        f"{ROWS:,} rows, {REPLICATIONS} replications",
        "ten times the rows",
        "ten times the replications",
    )
    for name, line in LINES.items():
        sizes = (base, REPLICATIONS), (tenfold, REPLICATIONS), (base, 10 * REPLICATIONS)
        first, *larger = (once(ours("rocreg", data, f"{line} breps({count})")) for data, count in sizes)
        print_row(
            name,
            first,
            *(f"×{cost.seconds / first.seconds:.1f}, {cost.megabytes:,.0f} MB" for cost in larger),
        )

    print_heading("large job", "cost")
    million = saved(markers(1_000_000), folder / "million.dta")
    print_row(
        "`rocreg d y, bootcc`, a million rows, 1,000 replications",
        once(ours("rocreg", million, "d y, bootcc")),
    )
    print_row(
        "`roctab d y`, ten million rows",
        once(ours("roctab", saved(markers(10**7), folder / "huge.dta"), "d y")),
    )
