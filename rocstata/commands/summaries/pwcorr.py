"""`pwcorr`."""

from math import comb

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Floats, Mask
from rocstata.core.summaries.correlations import pairwise_correlations
from rocstata.data.missing import missing_as_nan
from rocstata.data.sample import has_analytic_weights, select_sample
from rocstata.errors import StataError
from rocstata.render.numbers import formatted
from rocstata.render.summaries.correlations import lower_triangle
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options


def run(call: Call, context: Context) -> None:
    options, given = call.options, context.data.varlist(call.body or "_all")
    variables = [variable for variable in given if not variable.is_string]
    limits.MATRIX_SIDE.check(len(variables))
    sample = select_sample(call, context, variables if "listwise" in options or "casewise" in options else [])
    if not sample.size or not variables:
        raise StataError("no observations", 2000)
    weights = np.ones(sample.size) if sample.weights is None else sample.weights
    analytic = has_analytic_weights(call)
    columns = [missing_as_nan(sample.values(variable)) for variable in variables]
    rho, sizes, p = pairwise_correlations(columns, weights, analytic)
    if "bonferroni" in options:
        p = np.minimum(p * comb(len(variables), 2), 1)
    elif "sidak" in options:
        p = 1 - (1 - p) ** comb(len(variables), 2)

    names, second = [variable.name for variable in variables], min(1, len(variables) - 1)
    matrices = {"C": Matrix.of(rho, names, names)}
    if "sig" in options:
        matrices["sig"] = Matrix.of(p, names, names)
    context.r = Stored({"N": float(sizes[0, second]), "rho": float(rho[0, second])}, matrices=matrices)
    if not context.console.quiet:
        context.offer_table(
            call, lambda: matrices["C"].captioned("Pairwise correlations", "Variable", has_own_columns=True)
        )
        context.console.show(
            f"({each.name} ignored because string variable)" for each in given if each.is_string
        )
        context.console.show(lower_triangle(names, _layers(rho, sizes, p, options)))


def _layers(rho: Floats, sizes: Floats, p: Floats, options: Options) -> list[list[list[str]]]:
    """The text of the correlations, and of the figures that the options put under them."""

    def significant(option: str) -> Mask:
        level: float = options.get(option, 0.0)
        return np.asarray(p <= (level / 100 if level >= 1 else level)) & (option in options)

    diagonal, starred = np.eye(len(rho), dtype=bool), significant("star")
    shown = significant("print") | diagonal | ("print" not in options)

    def texts(figures: Floats, number_format: str, where: Mask, marks: bool = False) -> list[list[str]]:
        return [
            [
                formatted(figure, number_format) + ("*" if marks and starred[row, column] else " ")
                if where[row, column]
                else " " * 9
                for column, figure in enumerate(line)
            ]
            for row, line in enumerate(figures.tolist())
        ]

    layers = [texts(rho, "%8.4f", shown, marks=True)]
    if "sig" in options:
        layers.append(texts(p, "%8.4f", shown & ~diagonal))
    if "obs" in options:
        layers.append(texts(sizes, "%8.0f", shown))
    return layers
