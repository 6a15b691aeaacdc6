"""Do 95% intervals for the area cover the true area 95% of the time? Run with `make test-slow`."""

import numpy as np
import pytest
from scipy import stats

from tests.running import Lab, dataset

STUDIES, SUBJECTS = 1000, 150
TRUE_AREA = stats.norm.cdf(1 / np.sqrt(2))
# Three standard errors of a simulated share of 95%.
MARGIN = 3 * np.sqrt(0.95 * 0.05 / STUDIES)


def covers(lab):
    limits = [lab.context.e.matrices[kind].values[:, 0] for kind in ("ci_normal", "ci_percentile", "ci_bc")]
    return [lower <= TRUE_AREA <= upper for lower, upper in limits]


def coverage(visits, correlation, options):
    random, covered = np.random.default_rng(2024), []
    for study in range(STUDIES):
        d, shared = (
            np.repeat(each, visits) for each in (random.random(SUBJECTS) < 0.5, random.normal(size=SUBJECTS))
        )
        y = d + np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * random.normal(size=len(d))
        lab = Lab(dataset(d=d, y=y, id=np.repeat(np.arange(SUBJECTS), visits)))
        lab(f"quietly rocreg d y, bseed({study}) {options}")
        covered.append(covers(lab))
    return np.mean(covered, axis=0)


@pytest.mark.slow
@pytest.mark.parametrize(("visits", "correlation", "options"), [(1, 0, ""), (4, 0.7, "cluster(id)")])
def test_coverage_against_theory(visits, correlation, options):
    assert coverage(visits, correlation, options) == pytest.approx([0.95] * 3, abs=MARGIN)


@pytest.mark.slow
def test_ignoring_the_clusters_covers_too_seldom():
    assert coverage(4, 0.7, "").max() < 0.85


def coverage_with_a_stratum_per_visit(command, textbook):
    """Each subject has a row in each of four strata, which shift the marker but not its accuracy."""
    random, covered = np.random.default_rng(2025), []
    subject, visit = np.divmod(np.arange(4 * SUBJECTS), 4)
    for study in range(STUDIES):
        d, shared = (random.random(SUBJECTS) < 0.5)[subject], random.normal(size=SUBJECTS)[subject]
        y = d + visit + np.sqrt(0.7) * shared + np.sqrt(0.3) * random.normal(size=len(d))
        lab = Lab(dataset(d=d, y=y, id=subject, visit=visit), textbook=textbook)
        lab(f"set seed {study}", f"quietly {command} cluster(id)")
        covered.append(covers(lab))
    return np.mean(covered, axis=0)


@pytest.mark.slow
@pytest.mark.parametrize("command", ["rocreg d y, ctrlcov(visit)", "comproc d y, adjcov(visit)"])
def test_clusters_that_span_strata_are_kept_whole_under_textbook(command):
    assert coverage_with_a_stratum_per_visit(command, textbook=True).min() >= 0.92


@pytest.mark.slow
def test_splitting_them_as_stata_does_covers_too_seldom():
    assert coverage_with_a_stratum_per_visit("comproc d y, adjcov(visit)", textbook=False).max() < 0.85
