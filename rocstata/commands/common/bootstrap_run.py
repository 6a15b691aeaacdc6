"""Running a bootstrap for a command: its checks, its dots and its progress bar."""

from collections.abc import Sequence

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Floats, Integers, through_float32
from rocstata.core.bootstrap import Statistic, fill_with_replicates
from rocstata.core.generators import Stream
from rocstata.core.intervals import summarize, without_replicates
from rocstata.core.resampling import Design
from rocstata.errors import StataError
from rocstata.render.dots import Dots
from rocstata.results.bootstrap import Bootstrapped, Resampled
from rocstata.runtime.context import Context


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
    dots: bool = False,
) -> Floats:
    """The values of the statistic in each replicate; `shape` is (replications, statistics)."""
    limits.STORED_REPLICATE_VALUES.check(shape[0] * shape[1])
    console = context.console
    replicates = np.empty(shape)
    if not replicates.size:
        return replicates
    marks = Dots(shape[0], context.style) if dots and not console.quiet else None
    done = 0
    if marks:
        console.write(marks.opening())
    try:
        with console.progress(shape[0]) as advance:

            def report(block: Floats) -> None:
                nonlocal done
                done += len(block)
                advance(done)
                if marks:
                    console.write(marks.marks(np.all(np.isfinite(block), axis=1).tolist()))

            stream = stream or context.generators.stream
            fill_with_replicates(replicates, statistic, design, stream, context.settings.threads, report)
    except KeyboardInterrupt:
        console.write("\n" if marks else "")
        raise
    if marks:
        console.write(marks.closing())
    return replicates


def bootstrapped(
    names: Sequence[str], observed: Floats, replicates: Floats, resampled: Resampled, level: float
) -> Bootstrapped:
    """Summarize the replicates, of which there may be none."""
    if not len(replicates):
        return Bootstrapped(tuple(names), without_replicates(observed, level), resampled, None)
    return Bootstrapped(tuple(names), summarize(observed, replicates, level), resampled, replicates)


def as_posted(values: Floats, context: Context) -> Floats:
    """Stata's bootstrap keeps its statistics in float variables, which decides their ties with the estimate."""
    return values if context.settings.textbook else through_float32(values)
