"""`test`: Wald tests of linear hypotheses on e(b), with e(V)."""

import numpy as np

from rocstata.commands.models.hypotheses import read_hypotheses
from rocstata.core.linear_algebra import sweep_inverse, wald_test
from rocstata.errors import StataError
from rocstata.render.wald import linear_test_lines
from rocstata.results.wald import LinearTest
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import read_options, split_options
from rocstata.syntax.scanning import partition


def run(call: Call, context: Context) -> None:
    text, _, options = partition(call.body, ",")
    read_options(split_options(options), ())
    matrices = context.e.matrices
    if "b" not in matrices:
        raise StataError("last estimates not found", 301)
    if "V" not in matrices:
        raise StataError("matrix e(V) not found", 111, "a test needs standard errors: leave out nobootstrap")
    names = matrices["b"].columns
    forms = read_hypotheses(text, names, context)

    # A coefficient whose variance is missing spoils only the tests that it is part of.
    used = forms[:, :-1].any(axis=0)
    contrasts, constants = forms[:, :-1][:, used], 0.0 - forms[:, -1]
    estimates, covariance = matrices["b"].values[0, used], matrices["V"].values[np.ix_(used, used)]
    kept = sweep_inverse(contrasts @ covariance @ contrasts.T, np.square(contrasts) @ np.diag(covariance))[1]
    dropped = tuple(int(index) + 1 for index in np.flatnonzero(~kept))
    test = LinearTest(
        names, forms[:, :-1], constants, dropped, wald_test(estimates, covariance, contrasts, constants)
    )
    context.console.show(linear_test_lines(test))
    context.store_returned(call, test.r)
