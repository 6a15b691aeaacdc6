"""Do the design-based 95% intervals cover the truth at least 93% of the time? Run with `make test-slow`."""

import numpy as np
import pytest
from scipy import stats

from tests.commands.samples import returned
from tests.running import Lab, dataset

STUDIES, LEAST_COVERAGE = 2000, 0.93
pytestmark = pytest.mark.slow


def covers(lab, line, truth):
    """Whether the intervals hold the first marker's area, sensitivity and specificity, and the difference in areas."""
    lab(f"quietly {line}")
    matrices = lab.context.r.matrices
    at_cutpoint = matrices["cutpoints"].values[0]
    limits = [
        matrices["areas"].values[0, 3:],
        at_cutpoint[2:4],
        at_cutpoint[5:7],
        matrices["differences"].values[0, 5:7],
    ]
    return [lower <= value <= upper for value, (lower, upper) in zip(truth, limits, strict=True)]


def test_100_clusters_of_unequal_size():
    """Clusters have 1 to 12 rows, which are alike both in their status and in their markers."""
    random, covered, naive = np.random.default_rng(1997), [], []
    areas = stats.norm.cdf(np.array([1.2, 0.8]) / np.sqrt(2))
    truth = [areas[0], stats.norm.cdf(0.7), stats.norm.cdf(0.5), areas[0] - areas[1]]
    for _ in range(STUDIES):
        cluster = np.repeat(np.arange(100), np.minimum(random.geometric(0.25, 100), 12))
        liability, a, b = np.sqrt(0.6) * random.normal(size=(3, 100))[:, cluster] + np.sqrt(
            0.4
        ) * random.normal(size=(3, len(cluster)))
        d = liability > 0.3
        lab = Lab(dataset(d=d, a=1.2 * d + a, b=0.8 * d + (a + b) / np.sqrt(2), id=cluster))
        covered.append(covers(lab, "rocreport d a b, cutpoint(.5 .5) nograph cluster(id)", truth))
        naive.append(covers(lab, "rocreport d a b, cutpoint(.5 .5) nograph", truth))
    print("coverage with cluster():", np.mean(covered, axis=0), "without:", np.mean(naive, axis=0))
    assert LEAST_COVERAGE <= np.mean(covered, axis=0).min() <= np.mean(covered, axis=0).max() < 0.97
    assert np.mean(naive, axis=0).max() < 0.9


def test_a_stratified_two_stage_sample():
    """From each of 10 strata of 100 to 550 towns, 6 towns; from each of those, 15 of its 30 to 90 people.

    The markers do better in the larger strata, whose people weigh more.
    """
    random = np.random.default_rng(1983)
    towns = 100 + 50 * np.arange(10)
    stratum_of_town = np.repeat(np.arange(10), towns)
    people = random.integers(30, 91, towns.sum())
    town = np.repeat(np.arange(towns.sum()), people)
    liability, a, b = 0.5 * random.normal(size=(3, towns.sum()))[:, town] + random.normal(size=(3, len(town)))
    d = liability > 0.6
    a, b = a + d * (0.5 + 0.15 * stratum_of_town[town]), (a + b) / np.sqrt(2) + d
    areas = [stats.mannwhitneyu(each[d], each[~d]).statistic / d.sum() / (~d).sum() for each in (a, b)]
    truth = [areas[0], np.mean(a[d] >= 0.5), np.mean(a[~d] < 0.5), areas[0] - areas[1]]
    covered, unweighted = [], []
    for _ in range(STUDIES):
        drawn = np.concatenate(
            [
                end - size + random.choice(size, 6, replace=False)
                for size, end in zip(towns, towns.cumsum(), strict=True)
            ]
        )
        rows = np.concatenate(
            [people[:each].sum() + random.choice(people[each], 15, replace=False) for each in drawn]
        )
        stratum = stratum_of_town[town[rows]]
        weights = towns[stratum] / 6 * people[town[rows]] / 15
        lab = Lab(dataset(d=d[rows], a=a[rows], b=b[rows], town=town[rows], stratum=stratum, w=weights))
        lab("svyset town [pweight=w], strata(stratum)")
        covered.append(covers(lab, "svy: rocreport d a b, cutpoint(.5 .5) nograph", truth))
        r = returned(lab, "quietly roctab d a")
        unweighted.append(r["lb"] <= areas[0] <= r["ub"])
    print("coverage with svy:", np.mean(covered, axis=0), "unweighted area:", np.mean(unweighted))
    assert LEAST_COVERAGE <= np.mean(covered, axis=0).min() <= np.mean(covered, axis=0).max() < 0.97
    assert np.mean(unweighted) < 0.7
