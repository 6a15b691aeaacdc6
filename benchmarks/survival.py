"""stcox and roctime beside R's survival and riskRegression, and their cost on a million rows."""

import numpy as np
import pandas as pd

from benchmarks.against_peers import HERE, compared, peer
from benchmarks.datasets import saved
from benchmarks.timing import once, ours

MILLION = 1_000_000


def cohort(rows):
    """Five covariates, and days to an event. About a third of the subjects are censored."""
    random = np.random.default_rng(rows)
    x = random.normal(size=(rows, 5)).round(4)
    event = random.exponential(1000 / np.exp(x @ [0.6, 0.4, -0.3, 0.2, 0.1]))
    censoring = random.uniform(0, 3300, rows)
    frame = pd.DataFrame(x, columns=[f"x{number}" for number in range(1, 6)])
    return frame.assign(
        days=np.minimum(event, censoring).round(2) + 0.01, died=(event <= censoring).astype(np.int8)
    )


def _beside_r(name, rows):
    """R reads the rows from text with data.table, which is several times quicker than haven is on the .dta file."""
    frame = cohort(rows)
    call = ours("rocstata", "do", HERE / "do" / f"{name}.do", "--data", saved(frame, "data.dta"))
    return compared(call, peer(f"{name}.R", saved(frame, "data.csv")), 1e-7)


def _on_a_million(command, line):
    data = saved(cohort(MILLION), "data.dta")
    return (once(ours("rocstata", command, data, line, "--time", "days", "--event", "died")),)


JOBS = {"cox": lambda: _beside_r("cox", MILLION), "roctime": lambda: _beside_r("roctime", 20_000)}
LARGE_JOBS = {
    "cox_million": lambda: _on_a_million("stcox", "x1-x5, efron vce(robust)"),
    "roctime_million": lambda: _on_a_million("roctime", "x1 x2, at(365 730 1825) cutpoint(youden)"),
}
