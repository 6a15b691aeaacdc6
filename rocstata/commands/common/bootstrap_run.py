"""Running a bootstrap for a command: its checks, its dots and its progress bar."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Floats, Integers, through_float32
from rocstata.core.sampling.bootstrap import Statistic, fill_with_replicates
from rocstata.core.sampling.generators import Stream
from rocstata.core.sampling.intervals import summarize, without_replicates
from rocstata.core.sampling.resampling import Design
from rocstata.errors import StataError
from rocstata.render.resampling.bstat import bstat_lines
from rocstata.render.resampling.dots import BOOTSTRAP_HEADING, Dots
from rocstata.results.bootstrap import Bootstrapped, Resampled
from rocstata.results.postestimation import Fit
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.unknown import Unknown


def refuse_single_clusters(clusters_per_stratum: Integers) -> None:
    if (clusters_per_stratum == 1).any():
        raise StataError(
            "singleton cluster detected", 460, "every resampling stratum needs at least two clusters"
        )


def draw_replicates(
    context: Context,
    statistic: Statistic,
    design: Design,
    shape: tuple[int, int],
    *,
    stream: Stream | None = None,
    dots: int = 0,
) -> Floats:
    """The values of the statistic in each replicate; `shape` is (replications, statistics).

    `dots` is the number of replicates to a dot, or 0 for none.
    """
    replicates = empty_replicates(shape)
    if replicates.size:
        with showing_progress(context, shape[0], dots) as report:
            stream = stream or context.generators.stream
            fill_with_replicates(replicates, statistic, design, stream, context.settings.threads, report)
    return replicates


def empty_replicates(shape: tuple[int, int]) -> Floats:
    limits.STORED_REPLICATE_VALUES.check(shape[0] * shape[1])
    return np.empty(shape)


@contextmanager
def showing_progress(
    context: Context, total: int, dots: int, heading: str = BOOTSTRAP_HEADING
) -> Iterator[Callable[[Floats], None]]:
    """Gives a function to call with each block of replicates, which prints its dots and moves the progress bar."""
    console, done = context.console, 0
    marks = Dots(total, context.style, heading, dots) if dots and not console.quiet else None
    if marks:
        console.write(marks.opening())
    try:
        with console.progress(total) as advance:

            def report(block: Floats) -> None:
                nonlocal done
                done += len(block)
                advance(done)
                if marks:
                    console.write(marks.marks(np.all(np.isfinite(block), axis=1).tolist()))

            yield report
    except (KeyboardInterrupt, StataError, Unknown):
        console.write("\n" if marks else "")
        raise
    if marks:
        console.write(marks.closing())


def bootstrapped(
    names: Sequence[str], observed: Floats, replicates: Floats, resampled: Resampled, level: float
) -> Bootstrapped:
    """Summarize the replicates, of which there may be none."""
    if not len(replicates):
        return Bootstrapped(tuple(names), without_replicates(observed, level), resampled, None)
    return Bootstrapped(tuple(names), summarize(observed, replicates, level), resampled, replicates)


def as_posted(values: Floats, context: Context) -> Floats:
    """The values rounded to floats, unless --textbook is on.

    Stata's bootstrap keeps its statistics in float variables, which decides their ties with the estimate.

    See docs/explanation/stata-digits.md#from-replicates-to-limits.
    """
    return values if context.settings.textbook else through_float32(values)


def report_z_table(call: Call, fit: Fit, e: Stored, estimates: Bootstrapped, context: Context) -> None:
    context.console.show(bstat_lines(estimates, context.style))
    coefficients = estimates.coefficients
    context.store_estimates(
        call, fit, e, Stored(matrices={"table": coefficients.table}), coefficients.summary
    )
