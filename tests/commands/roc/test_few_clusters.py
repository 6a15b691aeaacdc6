"""Comparing areas when there are few clusters."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.commands.samples import returned
from tests.running import Lab, dataset


def clustered(count, random):
    """Two equally good markers, each of which does better in some clusters than in others. These have 3 to 19 rows."""
    cluster = np.repeat(np.arange(count), random.integers(3, 20, count))
    d = random.random(len(cluster)) < 0.4
    gains, shifts = random.normal(size=(2, 2, count))[:, :, cluster]
    a, b = d * (1 + 0.6 * gains) + 0.5 * shifts + random.normal(size=(2, len(cluster)))
    return Lab(dataset(d=d, a=a, b=b, id=cluster, third=np.arange(len(cluster)) % 3))


def test_rocreport_refers_a_difference_to_t_on_the_clusters_less_one():
    lab = clustered(8, np.random.default_rng(1))
    chi2 = returned(lab, "roccomp d a b, cluster(id)")["chi2"]
    lab("rocreport d a b, cluster(id) nobootstrap nograph")
    _, gap, error, ratio, p, lower, upper, _ = lab.context.r.matrices["differences"].values[0]
    assert (ratio**2, p) == approx((chi2, 2 * stats.t.sf(chi2**0.5, 7)))
    assert (lower, upper) == approx(stats.t.interval(0.95, 7, gap, error))


def test_rocreport_refers_subgroups_to_the_adjusted_f():
    lab = clustered(8, np.random.default_rng(1))
    chi2 = returned(lab, "roccomp d a, cluster(id) by(third)")["chi2"]
    lab("rocreport d a, cluster(id) by(third) nobootstrap nograph")
    expected = [chi2, 2, stats.f.sf(chi2 * 6 / (7 * 2), 2, 6), 0]
    assert lab.context.r.matrices["subgroup_tests"].values[0] == approx(expected)


@pytest.mark.parametrize(
    ("line", "enough"), [("roccomp d a b,", 50), ("rocreport d a b, nobootstrap nograph", 20)]
)
def test_too_few_clusters_are_warned_of(line, enough):
    for count in (enough - 1, enough):
        lab = clustered(count, np.random.default_rng(1))
        lab(f"{line} cluster(id)")
        assert any(f"only {count} clusters in id" in note for note in lab.notes) == (count < enough)


@pytest.mark.slow
@pytest.mark.parametrize(("count", "most"), [(5, 0.09), (10, 0.07), (20, 0.07), (50, 0.07)])
def test_how_often_equal_areas_are_found_to_differ(count, most):
    random, by_z, by_t = np.random.default_rng(count), [], []
    for _ in range(2000):
        lab = clustered(count, random)
        by_z.append(returned(lab, "quietly roccomp d a b, cluster(id)")["p"] < 0.05)
        lab("quietly rocreport d a b, cluster(id) cutpoint(0 0) nograph")
        by_t.append(lab.context.r.matrices["differences"].values[0, 4] < 0.05)
    print(f"{count} clusters: roccomp {np.mean(by_z):.2%}, rocreport {np.mean(by_t):.2%}")
    assert 0.03 < np.mean(by_t) < most and np.mean(by_t) < np.mean(by_z)
