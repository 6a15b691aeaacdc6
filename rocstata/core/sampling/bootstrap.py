"""The bootstrap loop: blocks of replicates, drawn in order and evaluated by several threads.

Source: Efron and Tibshirani, An Introduction to the Bootstrap (1993).
"""

import os
import re
import threading
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Counts, Floats
from rocstata.core.sampling.generators import Stream
from rocstata.core.sampling.resampling import Design

# Blocks of this many numbers spread NumPy's cost per call, and still fit the processor's cache.
# Their size never depends on the number of threads, and so neither does any bit of a result.
_BLOCK_CELLS = 1 << 17
_CELLS_IN_ALL_THREADS = 1 << 22
_MOST_DEFAULT_THREADS = 4


class Statistic(NamedTuple):
    """What a bootstrap computes in each replicate.

    `compute` turns counts (b, units) into values (b, statistics), NaN where one cannot be computed. `cells` is about
    how many numbers it handles at once for one replicate.
    """

    compute: Callable[[Counts], Floats]
    cells: int


def default_threads() -> int:
    """How many threads to use: one under a parallel make, and otherwise a few.

    Drawing is sequential and takes about a third of the time, so more threads would only wait.
    """
    if re.search(r"(^|\s)(-j|--jobserver)", os.environ.get("MAKEFLAGS", "")):
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_DEFAULT_THREADS)


def fill_with_replicates(
    replicates: Floats,
    statistic: Statistic,
    design: Design,
    stream: Stream,
    threads: int | None = None,
    report: Callable[[Floats], None] = lambda block: None,
) -> None:
    """Run a bootstrap, writing its statistics into `replicates` (replications, statistics).

    `report` is called with each block, in order, on the calling thread.
    """
    cells = max(design.units, statistic.cells)
    block_size = max(_BLOCK_CELLS // cells, 1)
    blocks = [replicates[start : start + block_size] for start in range(0, len(replicates), block_size)]
    threads = min(threads or default_threads(), len(blocks), max(_CELLS_IN_ALL_THREADS // cells, 2))
    _keep_freed_memory()
    work = _Work(blocks, statistic, design, stream)
    helpers = [threading.Thread(target=work.help_out, daemon=True) for _ in range(threads - 1)]
    reported = 0
    try:
        for helper in helpers:
            helper.start()
        while reported < len(blocks):
            if not work.do_next_block():
                work.finish(helpers)
            while reported < len(blocks) and work.done[reported]:
                report(blocks[reported])
                reported += 1
    finally:
        work.stopped = True


def without_each_unit(statistic: Statistic, units: int) -> Iterator[Floats]:
    """The jackknife: the statistics with each unit left out in turn, in blocks (b, statistics)."""
    block_size = max(_BLOCK_CELLS // max(units, statistic.cells), 1)
    _keep_freed_memory()
    for start in range(0, units, block_size):
        counts = np.ones((min(block_size, units - start), units), dtype=np.int8)
        np.fill_diagonal(counts[:, start:], 0)
        yield statistic.compute(counts)


def _keep_freed_memory() -> None:
    """Allocate and free one large array. After that, glibc reuses freed memory instead of asking the system again."""
    np.empty(30 << 20, dtype=np.uint8)


class _Work:
    """The blocks that the threads share out. One thread draws at a time, so the stream is used in the blocks' order."""

    def __init__(self, blocks: list[Floats], statistic: Statistic, design: Design, stream: Stream) -> None:
        self._waiting = enumerate(blocks)
        self._statistic, self._design, self._stream = statistic, design, stream
        self._drawing = threading.Lock()
        self._failure: BaseException | None = None
        self.done = [False] * len(blocks)
        self.stopped = False

    def do_next_block(self) -> bool:
        with self._drawing:
            if self.stopped or (waiting := next(self._waiting, None)) is None:
                return False
            number, block = waiting
            draws = self._design.draw(self._stream, len(block))
        with np.errstate(all="ignore"):
            counts = self._design.counts(draws)
            del draws
            block[:] = self._statistic.compute(counts)
        self.done[number] = True
        return True

    def help_out(self) -> None:
        try:
            while self.do_next_block():
                pass
        except BaseException as failure:
            self._failure, self.stopped = failure, True

    def finish(self, helpers: list[threading.Thread]) -> None:
        for helper in helpers:
            helper.join()
        if self._failure is not None:
            raise self._failure
