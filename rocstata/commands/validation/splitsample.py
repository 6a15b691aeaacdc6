"""splitsample: dealing the rows, or the clusters, into parts at random."""

import numpy as np

from rocstata.commands.common.variables import one_variable
from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import first_rows, group_count
from rocstata.core.sampling.generators import Stream
from rocstata.core.sampling.resampling import places_in_groups
from rocstata.data.sample import select_sample
from rocstata.data.storage_types import exact_storage
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import Target
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    data, options = context.data, call.options
    if (target := options.optional("generate", Target)) is None:
        raise StataError("option generate() required")
    if not (target.replace and target.name in data):
        data.check_free(target.name)
    sizes, codes = _sizes_and_codes(call)
    named = [each for each in data.varlist(call.body) if "strok" in options or not each.is_string]
    balance = data.varlist(options.get("balance", ""))
    cluster = [one_variable(options.get("cluster", ""), "cluster", context)] if "cluster" in options else []
    sample = select_sample(call, context, [*named, *balance, *cluster])
    if not sample.size:
        raise StataError("no observations", 2000)

    groups = sample.groups(balance)
    units = sample.groups([*balance, *cluster]) if cluster else np.arange(sample.size)
    unit_count = group_count(units)
    if cluster and unit_count > group_count(sample.groups(cluster)):
        raise StataError("the variables of balance() must be constant within each cluster", 459)
    if (seed := options.optional("rseed", int)) is not None:
        context.generators.seed(seed)
    parts = _random_parts(groups[first_rows(units)], sizes, context.generators.stream)[units]
    column = sample.as_column(codes[parts], "double")
    data.put(Variable(target.name, column, exact_storage(column)))
    if "show" in options:
        context.interpreter.run_call(context.interpreter.parse(f"tabulate {target.name}"))
    clusters = {"N_clust": float(unit_count)} if cluster else {}
    context.r = Stored({"N": float(sample.size), **clusters, "n_samples": float(len(sizes))})


def _sizes_and_codes(call: Call) -> tuple[Floats, Floats]:
    """The relative size of each part, and the value that stands for it."""
    codes = call.options.numbers("values")
    sizes = call.options.numbers("split") or (1.0,) * call.options.get("nsplit", len(codes) or 2)
    if len(sizes) < 2:
        raise StataError("at least two parts are needed")
    if codes and (len(codes) != len(sizes) or list(codes) != sorted(set(codes))):
        raise StataError(f"values() needs {len(sizes)} ascending values, one for each part")
    return np.array(sizes), np.array(codes or range(1, len(sizes) + 1), dtype=np.float64)


def _random_parts(groups: Integers, sizes: Floats, stream: Stream) -> Integers:
    """Each unit's part, from 0. Within its group, the units are ranked by one uniform and then by a second."""
    first, second = stream.exact_uniforms(2 * len(groups)).reshape(2, -1)
    order = np.lexsort((second, first, groups))
    ranks, counts = places_in_groups(groups[order]) + 1, np.bincount(groups)[groups[order]]
    parts = np.zeros(len(groups), dtype=np.intp)
    for share in np.cumsum(sizes[:-1]) / sizes.sum():
        parts[order] += ranks > np.floor(counts * share + 0.5)
    return parts
