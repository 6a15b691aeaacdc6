"""Net benefit by the package dcurves. Arguments: the cohort as CSV, and the JSON file to write."""

import json
import sys
from importlib.metadata import version
from pathlib import Path

import pandas as pd
from dcurves import dca

data = pd.read_csv(sys.argv[1], float_precision="round_trip")
THRESHOLDS = [step / 10 for step in range(1, 7)]


def curves(models, **options):
    table = dca(data.copy(), "y", models, THRESHOLDS, **options)
    return {
        model: {"benefit": rows.net_benefit.tolist(), "avoided": rows.net_intervention_avoided.tolist()}
        for model, rows in table.groupby("model")
    }


figures = {
    "version": version("dcurves"),
    "plain": curves(["new", "coarse", "smoker"]),
    "harm_and_prevalence": curves(["new", "old"], harm={"new": 0.02}, prevalence=0.15, nper=100),
    "converted": curves(["x1"], models_to_prob=["x1"]),
}
Path(sys.argv[2]).write_text(json.dumps(figures) + "\n", encoding="utf-8")
