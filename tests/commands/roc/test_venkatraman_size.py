"""Does Venkatraman's test reject equal curves in 5% of studies? Run with `make test-slow`."""

import numpy as np
import pytest

from tests.commands.samples import returned
from tests.running import Lab, dataset

STUDIES, PERMUTATIONS = 2000, 99  # with 99, a p-value can be exactly 0.05
# Three standard errors of a simulated share of 5%.
MARGIN = 3 * np.sqrt(0.95 * 0.05 / STUDIES)
RATING_EDGES = {"none": None, "five ratings": [-0.5, 0.3, 0.9, 1.6], "two ratings": [0.5]}


def status(controls, cases):
    return np.repeat([0, 1], [controls, cases])


def rated(marker, ties):
    return np.digitize(marker, RATING_EDGES[ties]) if RATING_EDGES[ties] else marker


def paired(random, ties, spread=1):
    """Two markers on different scales, correlated 0.5 within a status. The rows are sorted by status."""
    d = status(60, 40)
    shared, *own = random.normal(size=(3, len(d))) * np.sqrt(0.5)
    x, y = rated(d + shared + own[0], ties), rated((d + shared + own[1]) * spread**d, ties)
    return dataset(d=d, x=x, y=np.exp(y)), "d x y,"


def independent(random, ties, spread=1):
    """Groups that differ in size, in prevalence and in the marker's scale."""
    d, group = np.concatenate([status(30, 30), status(90, 30)]), np.repeat([0, 1], [60, 120])
    y = rated((d + random.normal(size=len(d))) * spread ** (d * group), ties)
    return dataset(d=d, y=np.where(group, np.exp(y), y), group=group), "d y, by(group)"


def rejected(design, ties, studies, **difference):
    random, p_values = np.random.default_rng(1996), []
    for study in range(studies):
        data, line = design(random, ties, **difference)
        r = returned(Lab(data), f"quietly roccomp {line} venkatraman reps({PERMUTATIONS}) seed({study})")
        p_values.append(r["venk_p"])
    share = np.mean(np.array(p_values) <= 0.05)
    print(f"{design.__name__}, ties: {ties}, {difference or 'equal curves'}: {share:.2%} rejected")
    return share


@pytest.mark.slow
@pytest.mark.parametrize("ties", RATING_EDGES)
@pytest.mark.parametrize("design", [paired, independent])
def test_size_against_theory(design, ties):
    assert rejected(design, ties, STUDIES) == pytest.approx(0.05, abs=MARGIN)


@pytest.mark.slow
@pytest.mark.parametrize("design", [paired, independent])
def test_curves_that_cross_are_told_apart(design):
    assert rejected(design, "none", 200, spread=4) > 0.3
