"""melogit beside R's lme4, and how it and `svy:` grow with the rows and the groups."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.against_peers import HERE, compared, peer
from benchmarks.datasets import saved
from benchmarks.timing import once, ours

ROWS, GROUPS = 20_000, 500
HEADING = f"{ROWS:,} rows in {GROUPS} groups", "ten times the rows", "ten times the groups and rows"
LINES = {
    "melogit": ["melogit d x1-x4 || site:", "predict p"],
    "melogit_nested": ["melogit d x1-x4 || site: || ward:", "predict p"],
    "xtlogit": ["xtlogit d x1-x4, i(site)"],
    "meqrlogit": ["meqrlogit d x1-x4 || site:"],
    "svy_logit": ["svyset site [pweight=w], strata(region)", "svy: logit d x1-x4", "estat gof"],
}


def patients(rows, sites):
    """Patients in no order, in sites of four wards. Sites and wards have random intercepts."""
    random = np.random.default_rng(rows + sites)
    site, ward = random.integers(0, sites, rows, dtype=np.int32), random.integers(0, 4, rows, dtype=np.int8)
    x = random.normal(size=(4, rows)).astype(np.float32)
    intercepts = random.normal(0, 0.8, sites)[site] + random.normal(0, 0.5, (sites, 4))[site, ward]
    d = random.logistic(size=rows) < np.array([0.8, -0.5, 0.3, 0]) @ x + intercepts - 1
    design = {"site": site, "ward": ward, "region": site % 20, "w": random.uniform(1, 9, rows)}
    return pd.DataFrame({"d": d.astype(np.int8), **{f"x{n}": each for n, each in enumerate(x, 1)}, **design})


def _beside_lme4():
    frame = patients(ROWS, GROUPS)
    dta, csv = saved(frame, "data.dta"), saved(frame, "data.csv")
    # glmer stops about this far from its maximum.
    return compared(
        ours("rocstata", "do", HERE / "do" / "melogit.do", "--data", dta), peer("melogit.R", csv), 2e-4
    )


def _cost(lines, rows, sites):
    data = saved(patients(rows, sites), "data.dta")
    Path("job.do").write_text("\n".join([f"use {data}", *lines, ""]), encoding="utf-8")
    return once(ours("rocstata", "do", "job.do"))


def _tenfold(lines):
    sizes = (ROWS, GROUPS), (10 * ROWS, GROUPS), (10 * ROWS, 10 * GROUPS)
    first, *larger = (_cost(lines, *size) for size in sizes)
    return first, *(f"×{cost.seconds / first.seconds:.1f}, {cost.megabytes:,.0f} MB" for cost in larger)


def _million(lines):
    return [_cost(lines, 10**6, 25_000)]


PEER_JOBS = {"melogit_lme4": _beside_lme4}
JOBS = {name: partial(_tenfold, lines) for name, lines in LINES.items()}
LARGE_JOBS = {
    f"{name}_million": partial(_million, LINES[name]) for name in ("melogit", "melogit_nested", "svy_logit")
}
