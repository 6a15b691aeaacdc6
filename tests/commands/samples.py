"""Small data sets for the tests of roctab, rocfit, roccomp and rocgold."""

import numpy as np
from hypothesis import strategies as st

from tests.running import Lab, dataset

HANLEY_CONTROLS, HANLEY_CASES = [33, 6, 6, 11, 2], [3, 2, 2, 11, 33]
SCORES = st.lists(st.integers(-4, 4), min_size=2, max_size=12)


def two_groups(controls, cases, **settings):
    """A session with the status d and the marker y."""
    return Lab(dataset(d=[0] * len(controls) + [1] * len(cases), y=[*controls, *cases]), **settings)


def counted(controls, cases, **settings):
    """A session with a row for each cell of a table: the status d, the rating y and the count w."""
    size = len(controls)
    ratings = np.tile(np.arange(1, size + 1), 2)
    return Lab(dataset(d=np.repeat([0, 1], size), y=ratings, w=[*controls, *cases]), **settings)


def returned(lab, line):
    lab(line)
    return lab.context.r.scalars


def estimated(lab, line):
    lab(line)
    return lab.context.e.scalars


def wins(controls, cases):
    """(controls, cases): 1 where the case is the higher, and a half for a tie."""
    return (np.sign(np.array(cases)[None, :] - np.array(controls)[:, None]) + 1) / 2
