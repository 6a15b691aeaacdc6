"""How a bootstrap's replicates are cut into blocks and shared among threads, which bounds its memory."""

import os
import threading

import numpy as np
import pytest

from rocstata.core.roc.optimism import optimism_statistic
from rocstata.core.roc.resampled_area import area_statistic
from rocstata.core.roc.venkatraman import CurveComparison, CurveData
from rocstata.core.sampling.bootstrap import (
    Statistic,
    default_threads,
    fill_with_replicates,
    without_each_unit,
)
from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.core.sampling.resampling import resampling_design


def block_sizes(replicates, units, cells, threads=1):
    blocks, statistic = [], Statistic(lambda counts: counts[:, :1], cells)
    values = np.empty((replicates, 1))
    fill_with_replicates(
        values, statistic, resampling_design(units), MersenneTwister64(1), threads, blocks.append
    )
    return [len(block) for block in blocks]


@pytest.mark.parametrize(
    ("units", "cells", "sizes"),
    [(3, 1, [7]), (3, 43_690, [3, 3, 1]), (43_691, 1, [2, 2, 2, 1]), (3, 10**6, [1] * 7)],
)
def test_a_block_holds_as_many_replicates_as_fit_in_a_megabyte_and_at_least_one(units, cells, sizes):
    assert block_sizes(7, units, cells) == sizes


@pytest.mark.parametrize(("cells", "sizes"), [(1, [7]), (43_690, [3, 3, 1]), (10**6, [1] * 7)])
def test_the_jackknife_leaves_out_each_unit_once_across_its_blocks(cells, sizes):
    blocks = list(without_each_unit(Statistic(lambda counts: counts, cells), 7))
    assert [len(block) for block in blocks] == sizes
    np.testing.assert_array_equal(np.vstack(blocks), 1 - np.eye(7))


@pytest.mark.parametrize(
    ("asked", "replicates", "cells", "used"),
    [
        (1, 9, 10**5, 1),
        (3, 9, 10**5, 3),
        (8, 4, 10**5, 4),
        (8, 9, 1, 1),
        (8, 9, 800_000, 5),
        (8, 9, 10**8, 2),
    ],
)
def test_there_are_no_more_threads_than_blocks_or_than_memory_allows(
    asked, replicates, cells, used, monkeypatch
):
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda thread: started.append(start(thread)))
    assert sum(block_sizes(replicates, 3, cells, asked)) == replicates
    assert 1 + len(started) == used


@pytest.mark.parametrize(("cores", "threads"), [(None, 1), (1, 1), (3, 3), (64, 4)])
def test_by_default_there_is_a_thread_for_each_core_up_to_four(cores, threads, monkeypatch):
    monkeypatch.setenv("MAKEFLAGS", "--no-print-directory")
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: cores)
    assert default_threads() == threads


def test_only_the_cores_that_this_process_may_use_count(monkeypatch):
    monkeypatch.delenv("MAKEFLAGS", raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", {0: {2, 5, 7}}.get, raising=False)
    assert default_threads() == 3


def test_each_block_is_reported_as_soon_as_it_is_done():
    events = []

    def compute(counts):
        events.append("computed")
        return counts[:, :1]

    statistic, design = Statistic(compute, 10**6), resampling_design(3)
    fill_with_replicates(
        np.empty((3, 1)), statistic, design, MersenneTwister64(1), 1, lambda block: events.append("reported")
    )
    assert events == ["computed", "reported"] * 3


@pytest.mark.parametrize("on_helper", [False, True])
def test_a_failure_on_either_thread_stops_the_other_after_its_block(on_helper):
    both_busy, helpers, computed = threading.Barrier(2, timeout=30), [], []
    caller, ended = threading.current_thread(), threading.Event()

    def compute(counts):
        computed.append(is_helper := threading.current_thread() is not caller)
        if is_helper:
            helpers.append(threading.current_thread())
        if len(computed) <= 2:
            both_busy.wait()
        if is_helper == on_helper:
            raise MemoryError
        wait_for_the_failure = ended.wait if is_helper else helpers[0].join
        wait_for_the_failure(30)
        return counts[:, :1]

    with pytest.raises(MemoryError):
        fill_with_replicates(
            np.empty((9, 1)), Statistic(compute, 10**6), resampling_design(3), MersenneTwister64(1), 2
        )
    ended.set()
    helpers[0].join(30)
    assert sorted(computed) == [False, True]


def test_every_thread_goes_on_taking_blocks_to_the_end():
    both_busy, values = threading.Barrier(2, timeout=30), np.zeros((6, 1))

    def compute(counts):
        both_busy.wait()
        return counts.sum(axis=1, keepdims=True)

    fill_with_replicates(values, Statistic(compute, 10**6), resampling_design(3), MersenneTwister64(1), 2)
    assert values.ravel().tolist() == [3] * 6


def test_a_statistic_claims_room_in_proportion_to_its_rows():
    def cells(size):
        rows = np.arange(size)
        data = CurveData(rows % 2 == 0, rows / 2)
        comparison = CurveComparison(data, data, paired=True).statistic
        statistics = area_statistic(*data, rows), optimism_statistic(*data, rows, "youden", None), comparison
        return np.array([each.cells for each in statistics])

    assert (cells(100) == 10 * cells(10)).all() and cells(10).min() > 10
