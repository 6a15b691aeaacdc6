"""scipy.stats.bootstrap over scikit-learn's area, resampling cases and controls apart. Argument: a .dta file."""

import sys

import numpy as np
import pandas as pd
from scipy.stats import bootstrap
from sklearn.metrics import roc_auc_score


def area(controls, cases):
    return roc_auc_score(
        np.arange(len(controls) + len(cases)) >= len(controls), np.concatenate([controls, cases])
    )


data = pd.read_stata(sys.argv[1])
groups = [data.y[data.d == status].to_numpy() for status in (0, 1)]
print(bootstrap(groups, area, n_resamples=1000, vectorized=False, method="percentile").confidence_interval)
print("answer", area(*groups))
