"""Simulated data of the shapes that the benchmarks need."""

import numpy as np
import pandas as pd


def markers(rows, count=1, case_share=0.5):
    """Continuous markers with an area of about .76."""
    random = np.random.default_rng(rows)
    d = (np.arange(rows) < case_share * rows)[random.permutation(rows)]
    names = ["y"] if count == 1 else [f"y{number + 1}" for number in range(count)]
    frame = pd.DataFrame({name: (d + random.normal(size=rows)).astype(np.float32) for name in names})
    frame["d"] = d.astype(np.int8)
    return frame


def with_covariates(frame):
    """Add clusters of four rows, 200 strata and a binary covariate."""
    random = np.random.default_rng(0)
    rows = len(frame)
    return frame.assign(
        id=random.permutation(np.arange(rows, dtype=np.int32) // 4),
        stratum=random.integers(0, 200, rows, dtype=np.int16),
        male=random.integers(0, 2, rows, dtype=np.int8),
    )


def hearing():
    """The shape of a newborn hearing study: 5,056 ears of 2,741 infants, and 149 cases."""
    random = np.random.default_rng(6)
    infant = np.sort(np.concatenate([np.arange(2741), random.choice(2741, 5056 - 2741, replace=False)]))
    age, male = random.normal(38.5, 3.4, 2741).round(2)[infant], random.integers(0, 2, 2741)[infant]
    d = random.permutation(5056) < 149
    y = -1.2 - 0.2 * age + 0.25 * male + d * (0.5 * age - 15) + 7.8 * random.normal(size=5056)
    columns = {"id": infant.astype(np.int32), "d": d.astype(np.int8), "male": male.astype(np.int8)}
    return pd.DataFrame(columns | {"currage": age.astype(np.float32), "y1": y.round(1).astype(np.float32)})


def saved(frame, path):
    if path.endswith(".csv"):
        frame.to_csv(path, index=False)
    else:
        frame.to_stata(path, write_index=False, version=118)
    return path


def visits(patients=200_000, each=5):
    """Visits in no order with a fifth of the marker missing, and a table of the patients' status."""
    random = np.random.default_rng(patients)
    d = random.integers(0, 2, patients, dtype=np.int8)
    patient, visit = np.divmod(random.permutation(patients * each), each)
    y = np.where(random.random(len(visit)) < 0.2, np.nan, d[patient] / 2 + random.normal(size=len(visit)))
    long = {"id": patient.astype(np.int32), "t": visit.astype(np.int8), "y": y.astype(np.float32)}
    return pd.DataFrame(long), pd.DataFrame({"id": np.arange(patients, dtype=np.int32), "d": d})


def wide(variables, rows=50):
    values = np.random.default_rng(variables).normal(size=(rows, variables)).astype(np.float32)
    return pd.DataFrame(values, columns=[f"x{number}" for number in range(variables)])


def ratings(categories, each=25):
    """A marker cut into categories of equal size."""
    frame = markers(categories * each)
    return frame.assign(y=((frame.y.rank(method="first") - 1) // each).astype(np.int16))
