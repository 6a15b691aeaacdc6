"""The simulated cohort of from_r/, and the figures that R's survival and riskRegression gave for it."""

import json
from pathlib import Path

from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset
from tests.running import Lab

FOLDER = Path(__file__).with_name("from_r")
R = json.loads((FOLDER / "figures.json").read_text(encoding="utf-8"))
STSET = "stset time, failure(status==1)"


def cohort(*lines, **settings):
    """A session on the cohort, after these lines."""
    lab = Lab(read_dataset(str(FOLDER / "cohort.csv"), ReadOptions(as_double=True)), **settings)
    lab(*lines)
    return lab


def at_months(lab, name):
    """A step function that a variable holds, at the months for which R gave it."""
    times, values = lab.context.data["_t"].values, lab.context.data[name].values
    return [values[times == times[times <= month].max()][0] for month in R["curves"]["months"]]
