"""Our commands beside R's pROC, an R loop, and SciPy with scikit-learn."""

import shutil
import sys
import time
from pathlib import Path

from benchmarks.datasets import hearing, markers, saved
from benchmarks.timing import ours, print_heading, print_row, side_by_side
from rocstata.core.generators import MersenneTwister64

PEERS = Path(__file__).parent / "peers"
PROBIT = "d y1, probit ctrlcov(currage male) ctrlmodel(linear) roccov(currage) cluster(id)"


def seconds_to_draw(count, run=300_000):
    """Stata's random numbers come one after another, so no number of threads can beat this."""
    stream, start = MersenneTwister64(1), time.perf_counter()
    for done in range(0, count, run):
        stream.uniforms(min(run, count - done))
    return time.perf_counter() - start


def run(folder):
    if not shutil.which("Rscript"):
        sys.exit("these benchmarks need R with pROC and haven (Debian: r-cran-proc r-cran-haven)")

    def both(name, frame):
        return saved(frame, folder / f"{name}.dta"), saved(frame, folder / f"{name}.csv")

    def r(script, *arguments):
        return ["Rscript", str(PEERS / script), *arguments]

    small, small_csv = both("small", markers(141, 2, case_share=90 / 141))
    large, large_csv = both("large", markers(100_000))
    ears, ears_csv = both("hearing", hearing())
    million, medium = (saved(markers(rows), folder / f"{rows}.dta") for rows in (1_000_000, 10_000))
    scipy = [sys.executable, str(PEERS / "scipy_bootstrap.py"), medium]
    # Each job: its name, our call, the peer's, the rounds to run, and how many uniforms we draw.
    jobs = [
        (
            "two partial areas, 141 rows; pROC",
            ours("rocreg", small, "d y1 y2, pauc(.5) bootcc"),
            r("bootstrap.R", small_csv, ".5", "y1", "y2"),
            9,
            3 * 141_000,
        ),
        (
            "one area, 100,000 rows; pROC",
            ours("rocreg", large, "d y, bootcc"),
            r("bootstrap.R", large_csv, "1", "y"),
            3,
            3 * 100_000_000,
        ),
        (
            "DeLong, a million rows; haven and pROC",
            ours("roctab", million, "d y"),
            r("delong.R", million),
            5,
            0,
        ),
        (
            "probit, 5,056 rows; lm and glm.fit",
            ours("rocreg", ears, PROBIT),
            r("probit.R", ears_csv),
            5,
            2 * 2_741_000,
        ),
        (
            "one area, 10,000 rows; SciPy, scikit-learn",
            ours("rocreg", medium, "d y, bootcc"),
            scipy,
            3,
            3 * 10_000_000,
        ),
    ]
    print_heading("job; peer", "rocstata", "peer", "times faster", "our time spent drawing")
    for name, our_call, peer_call, rounds, draws in jobs:
        our_cost, peer_cost = side_by_side([our_call, peer_call], rounds)
        share = f"{seconds_to_draw(draws) / our_cost.seconds:.0%}" if draws else "none"
        print_row(name, our_cost, peer_cost, f"{peer_cost.seconds / our_cost.seconds:.1f}", share)
