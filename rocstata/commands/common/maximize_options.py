"""Reading the maximize and display options that the likelihood commands share."""

import math
import re
from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.models.maximizer import Convergence
from rocstata.core.models.techniques import Maximization
from rocstata.errors import StataError
from rocstata.render.models.coefficient_table import TableOptions
from rocstata.render.models.iterations import LogOptions
from rocstata.results.stored import find_term
from rocstata.runtime.context import Context
from rocstata.syntax.numlists import NUMBER, parse_number
from rocstata.syntax.options import Option, Options, read_options, split_options
from rocstata.syntax.scanning import partition

_FROM_OPTIONS = (Option("copy", "assign by position"), Option("skip", "ignore names not in the model"))


def usual_convergence(context: Context) -> Convergence:
    """The stopping rule of a fit that has no options for one."""
    context.marks.meet("set maxiter")
    return Convergence(context.settings.maxiter)


def maximization_of(options: Options, context: Context) -> Maximization:
    usual = Convergence() if "iterate" in options else usual_convergence(context)
    gradient_tolerance = options.get("nrtolerance", usual.gradient_tolerance)
    convergence = Convergence(
        options.get("iterate", usual.iterations),
        options.get("tolerance", usual.coefficient_tolerance),
        options.get("ltolerance", usual.likelihood_tolerance),
        math.inf if "nonrtolerance" in options or gradient_tolerance == 0 else gradient_tolerance,
        "difficult" in options,
    )
    return Maximization(convergence, techniques_of(options))


def techniques_of(options: Options) -> tuple[tuple[str, int], ...]:
    return options.get("technique", Maximization().techniques)


def log_options_of(options: Options) -> LogOptions:
    details = LogOptions(
        shown=False,
        coefficients="trace" in options,
        gradient="gradient" in options,
        hessian="hessian" in options,
        steps="showstep" in options,
        tolerances="showtolerance" in options,
    )
    return details._replace(shown="nolog" not in options or any(details))


def table_options_of(options: Options) -> TableOptions:
    usual = TableOptions()
    return TableOptions(
        options.get("cformat", usual.estimate_format),
        options.get("pformat", usual.p_format),
        options.get("sformat", usual.statistic_format),
        show_omitted="noomitted" not in options,
        stretch="nolstretch" not in options,
        tests="nopvalues" not in options,
        intervals="noci" not in options,
    )


def not_converged() -> StataError:
    """The error of a fit that did not converge, which Stata raises after it has printed the results."""
    return StataError("convergence not achieved", 430)


def starting_values(options: Options, names: Sequence[str], usual: Floats, context: Context) -> Floats:
    """The usual start, overridden by from(): a matrix, `name=#` pairs, or numbers with `, copy`."""
    if "from" not in options:
        return usual
    text, _, suboptions = partition(options.get("from", ""), ",")
    how = read_options(split_options(suboptions), _FROM_OPTIONS)
    given = _named_values(text, context)
    if "copy" in how:
        if len(given) != len(names):
            raise StataError(f"initial vector: matrix must be dimension {len(names)}", 503)
        return np.array([value for _, value in given])
    start = usual.copy()
    for name, value in given:
        if not name:
            raise StataError("initial vector: copy option required with unnamed values")
        try:
            start[find_term(names, name, context.data)] = value
        except StataError as error:
            if "skip" not in how:
                message = f"initial vector: extra parameter {name} found\nspecify skip option if necessary"
                raise StataError(message, 111, error.hint) from None
    return start


def _named_values(text: str, context: Context) -> list[tuple[str, float]]:
    given: list[tuple[str, float]] = []
    for word in re.sub(r"\s*=\s*", "=", text).split():
        name, equals, number = word.rpartition("=")
        if equals or NUMBER.fullmatch(word):
            try:
                given.append((name, parse_number(number)))
            except ValueError:
                raise StataError("option from() incorrectly specified") from None
        else:
            matrix = context.matrix(word)
            given += zip(matrix.columns, matrix.values[0].tolist(), strict=True)
    return given
