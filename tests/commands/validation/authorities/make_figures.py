"""Store what R and dcurves give for the simulated cohort, so that the tests need neither.

    python -m tests.commands.validation.authorities.make_figures [a Python that has dcurves]

R needs rms, riskRegression, survey and jsonlite. It is given the bootstrap samples that `bsample` draws after
`set seed 1`, so that its corrected figures can be compared to the last digits.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from tests.commands.validation.cohort import cohort, cohort_columns

HERE = Path(__file__).resolve().parent
REPLICATES = 25


def bootstrap_counts():
    lab, counts = cohort(), []
    lab("generate row = _n", "generate taken = 0", "set seed 1")
    for _ in range(REPLICATES):
        lab("bsample, weight(taken)", "sort row")
        counts.append(lab.context.data["taken"].values)
    return np.array(counts, dtype=int)


with tempfile.TemporaryDirectory() as folder:
    data, counts = Path(folder, "cohort.csv"), Path(folder, "counts.txt")
    pd.DataFrame(cohort_columns()).astype(float).to_csv(data, index=False)
    np.savetxt(counts, bootstrap_counts(), "%d")
    subprocess.run(["Rscript", HERE / "figures.R", data, counts, HERE / "r.json"], check=True)
    python = sys.argv[1] if sys.argv[1:] else sys.executable
    subprocess.run([python, HERE / "figures_of_dcurves.py", data, HERE / "dcurves.json"], check=True)
