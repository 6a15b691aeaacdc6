"""`ranksum`."""

import numpy as np

from rocstata.commands.summaries.inference.arguments import two_groups
from rocstata.core.distributions import normal_cdf
from rocstata.core.inference.rank_sum import exact_tails, rank_sum
from rocstata.core.summaries.group_statistics import ranks_in_groups
from rocstata.errors import StataError
from rocstata.render.inference import ranksum as render
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_FIRST_RELEASE_WITH_EXACT = 16
_MOST_EXACT_BY_DEFAULT, _MOST_EXACT = 200, 1000


def run(call: Call, context: Context) -> None:
    if "by" not in call.options:
        raise StataError("option by() required")
    groups = two_groups(call, context, 499)
    ranks = ranks_in_groups(groups.values, np.zeros(len(groups.values), dtype=np.intp), "average")
    has_exact = context.settings.version >= _FIRST_RELEASE_WITH_EXACT
    test, size = rank_sum(ranks, groups.is_first), len(ranks)
    if "exact" in call.options and size > _MOST_EXACT:
        raise StataError(f"option exact not allowed with sample sizes > {_MOST_EXACT}")

    scalars = {"N_1": test.sizes[0], "N_2": test.sizes[1], "z": test.z, "Var_a": test.variance}
    scalars |= {"sum_obs": test.sums[0], "sum_exp": test.expected[0]}
    if has_exact:
        scalars |= {"N": size, "p": test.p, "p_l": normal_cdf(test.z), "p_u": normal_cdf(-test.z)}
    if "exact" in call.options or (has_exact and size <= _MOST_EXACT_BY_DEFAULT):
        lower, upper = exact_tails(ranks, groups.is_first)
        scalars |= {"p_exact": min(2 * lower, 2 * upper, 1.0), "p_l_exact": lower, "p_u_exact": upper}

    samples, exact_p = render.samples_named(groups.variable, groups.by, groups.labels), scalars.get("p_exact")
    context.console.show(render.rank_table(test, groups.by, groups.labels, context.style))
    context.console.show(render.rank_test_lines(test, exact_p, samples, context.style))
    if has_exact and exact_p is None and size <= _MOST_EXACT:
        context.console.show(render.exact_omitted_lines(_MOST_EXACT_BY_DEFAULT))
    if "porder" in call.options:
        scalars["porder"] = test.first_is_higher
        context.console.show(render.order_lines(test, samples))

    first = groups.keys[0]
    context.r = (
        Stored(scalars, {"group1": first}) if isinstance(first, str) else Stored(scalars | {"group1": first})
    )
    table = Matrix.of([size, test.z, test.p], [groups.variable], ["N", "z", "p"])
    context.offer_table(call, lambda: table.captioned("Wilcoxon rank-sum test", "Variable"))
