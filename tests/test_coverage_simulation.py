"""Do 95% intervals for the area cover the true area 95% of the time? Run with `make test-slow`."""

import numpy as np
import pytest
from scipy import stats

from tests.running import Lab, dataset

STUDIES, SUBJECTS = 1000, 150
TRUE_AREA = stats.norm.cdf(1 / np.sqrt(2))
# Three standard errors of a simulated share of 95%.
MARGIN = 3 * np.sqrt(0.95 * 0.05 / STUDIES)


def coverage(visits, correlation, options):
    random, covered = np.random.default_rng(2024), []
    for study in range(STUDIES):
        d, shared = (
            np.repeat(each, visits) for each in (random.random(SUBJECTS) < 0.5, random.normal(size=SUBJECTS))
        )
        y = d + np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * random.normal(size=len(d))
        lab = Lab(dataset(d=d, y=y, id=np.repeat(np.arange(SUBJECTS), visits)))
        lab(f"quietly rocreg d y, bseed({study}) {options}")
        limits = [
            lab.context.e.matrices[kind].values[:, 0] for kind in ("ci_normal", "ci_percentile", "ci_bc")
        ]
        covered.append([lower <= TRUE_AREA <= upper for lower, upper in limits])
    return np.mean(covered, axis=0)


@pytest.mark.slow
@pytest.mark.parametrize(("visits", "correlation", "options"), [(1, 0, ""), (4, 0.7, "cluster(id)")])
def test_coverage_against_theory(visits, correlation, options):
    assert coverage(visits, correlation, options) == pytest.approx([0.95] * 3, abs=MARGIN)


@pytest.mark.slow
def test_ignoring_the_clusters_covers_too_seldom():
    assert coverage(4, 0.7, "").max() < 0.85
