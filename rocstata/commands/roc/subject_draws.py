"""What roctab's bootstrap and roccomp's permutation test share: whom they draw, how often, and from which seed."""

import numpy as np

from rocstata import limits
from rocstata.commands.common.options import USUAL_REPLICATIONS
from rocstata.core.arrays import Integers
from rocstata.data.dataset import Aspect
from rocstata.data.sample import Sample
from rocstata.runtime.context import Context
from rocstata.syntax.options import Options


def subjects_of(sample: Sample) -> Integers:
    """The row of the sample that each subject is in. A row with a frequency weight stands for that many subjects."""
    rows = np.arange(sample.size)
    if sample.weights is None:
        return rows
    total = sample.weights.sum()
    limits.WEIGHTED_SUBJECTS.check(total, f"the weights add up to {total:,.0f}")
    return rows.repeat(sample.weights.astype(np.intp))


def replications_of(options: Options) -> int:
    return options.get("reps", USUAL_REPLICATIONS)


def start_drawing(options: Options, context: Context) -> None:
    """Apply seed(). The draws go to the subjects in turn, so the order of the rows must be known."""
    context.data.require(Aspect.ORDER)
    if (seed := options.optional("seed", int)) is not None:
        context.generators.seed(seed)
