import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.core.sampling import resampling
from rocstata.core.sampling.bootstrap import Statistic, default_threads, fill_with_replicates
from rocstata.core.sampling.generators import Kiss32, MersenneTwister64
from rocstata.core.sampling.resampling import resampling_design
from tests.core.roc.placement_oracle import bsample


class CoarseStream(MersenneTwister64):
    """Draws with so few values that units of one slot often tie."""

    def uniforms(self, count):
        return np.floor(super().uniforms(count) * 8) / 8


class CloseStream(MersenneTwister64):
    """Draws that often differ only beyond single precision."""

    def uniforms(self, count):
        fine = super().uniforms(count)
        return np.floor(fine * 8) / 8 + fine * 1e4 % 1 * 1e-12


@given(
    rows=st.lists(st.tuples(st.integers(0, 3), st.integers(0, 6)), min_size=1, max_size=40),
    stratified=st.booleans(),
    clustered=st.booleans(),
    kind=st.sampled_from([MersenneTwister64, CoarseStream, CloseStream]),
    seed=st.integers(0, 1000),
)
def test_blocks_of_counts_against_one_replicate_at_a_time(rows, stratified, clustered, kind, seed):
    strata, clusters = np.array(rows).T
    design = resampling_design(len(rows), strata if stratified else None, clusters if clustered else None)
    fast, slow = kind(seed), kind(seed)
    counts = np.vstack([design.counts(design.draw(fast, size)) for size in (1, 3)])
    for replicate in counts:
        expected = bsample(slow, (strata * stratified).tolist(), clusters.tolist() if clustered else None)
        if stratified and not clustered:
            slow.uniforms(len(rows))
        assert replicate[design.unit_of_row].tolist() == expected
    assert fast.uniforms(1) == slow.uniforms(1)


@pytest.mark.parametrize("kind", [MersenneTwister64, Kiss32, CloseStream])
def test_strata_counted_one_at_a_time_against_all_at_once(kind, monkeypatch):
    design, found = resampling_design(60, np.arange(60) % 7 // 3), []
    for large in (1, 100):
        monkeypatch.setattr(resampling, "_LARGE_STRATUM", large)
        stream = kind(5)
        found.append(np.vstack([design.counts(design.draw(stream, size)) for size in (1, 1, 4)]).tolist())
    assert found[0] == found[1] == design.counts(design.draw(kind(5), 6)).tolist()


def test_the_2009_commands_discard_nothing_after_a_replicate_that_is_the_sample():
    strata = np.array([0, 0, 1, 1])
    design = resampling_design(4, strata, spares_draws_after_identity=True)
    counts, slow = design.counts(design.draw(MersenneTwister64(1), 30)), MersenneTwister64(1)
    assert counts.all(axis=1).any()
    for replicate in counts:
        assert replicate.tolist() == bsample(slow, strata.tolist(), None)
        slow.uniforms(0 if replicate.all() else 4)


def replicates_with(threads, compute, report=lambda block: None):
    values = np.empty((700, 1))
    fill_with_replicates(
        values, Statistic(compute, 0), resampling_design(3000), MersenneTwister64(3), threads, report
    )
    return values


def test_any_number_of_threads_gives_the_same_bits_and_reports_in_order():
    weights = np.random.default_rng(0).normal(size=(3000, 1))
    alone = replicates_with(1, lambda counts: counts @ weights)
    for threads in (2, 5):
        seen = []
        assert (replicates_with(threads, lambda counts: counts @ weights, seen.append) == alone).all()
        assert (np.vstack(seen) == alone).all()


def test_a_failure_on_another_thread_reaches_the_caller():
    failed = threading.Event()

    def compute(counts):
        if threading.current_thread().daemon:
            failed.set()
            raise MemoryError
        failed.wait(30)
        return counts[:, :1]

    with pytest.raises(MemoryError):
        replicates_with(2, compute)


@pytest.mark.parametrize("flags", [" -j4 --jobserver-auth=3,4", "k -j"])
def test_one_thread_under_a_parallel_make(flags, monkeypatch):
    monkeypatch.setenv("MAKEFLAGS", flags)
    assert default_threads() == 1
