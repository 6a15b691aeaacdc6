"""The simulated patients of wards.do, and what R's lme4 makes of them."""

import json
from functools import cache
from pathlib import Path

import numpy as np

from rocstata.data.dataset import Dataset
from rocstata.data.missing import is_missing
from tests.running import Lab

HERE = Path(__file__).parent
FROM_R = json.loads((HERE / "figures_from_r.json").read_text(encoding="utf-8"))


@cache
def _simulated():
    lab = Lab(Dataset())
    lab.session.run_text((HERE / "wards.do").read_text(encoding="utf-8"), name="wards.do", echo=False)
    return lab.context.data


def wards(*lines, **settings):
    """A session on the patients, after these lines."""
    lab = Lab(_simulated().copy(), **settings)
    lab(*lines)
    return lab


def columns(lab, names):
    """The variables (variables, rows), with NaN for missing."""
    values = np.array([variable.values for variable in lab.context.data.varlist(names)])
    return np.where(is_missing(values), np.nan, values)


def estimates(lab):
    """The estimated part of e(b), and its covariance."""
    b, covariance = (lab.context.e.matrices[name].values for name in "bV")
    kept = np.diag(covariance) != 0
    return b[0, kept], covariance[np.ix_(kept, kept)]
