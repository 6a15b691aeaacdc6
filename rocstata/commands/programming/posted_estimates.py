"""`ereturn`: a program's own estimates in e()."""

from dataclasses import replace

import numpy as np

from rocstata.commands.programming import returned_results
from rocstata.commands.programming.returned_results import require_class, taken_matrix
from rocstata.core.arrays import Mask
from rocstata.data.functions import type_mismatch
from rocstata.data.missing import is_missing
from rocstata.errors import StataError, Unsupported
from rocstata.render.models.coefficient_table import coefficient_table
from rocstata.results.coefficients import Coefficients
from rocstata.results.stored import Matrix, Stored, without_empty
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax


def ereturn_scalar(call: Call, context: Context) -> None:
    require_class("e", context)
    _add(returned_results.scalar_result(call, context), context)


def ereturn_local(call: Call, context: Context) -> None:
    require_class("e", context)
    _add(returned_results.macro_result(call, context), context)


def ereturn_matrix(call: Call, context: Context) -> None:
    require_class("e", context)
    if call.body.replace("=", " ").split()[:1] in (["b"], ["V"]):
        raise StataError("invalid syntax", hint="e(b) and e(V) are set by ereturn post")
    _add(returned_results.matrix_result(call, context), context)


def ereturn_clear(call: Call, context: Context) -> None:
    context.fit, context.e, context.data.estimation_sample = None, Stored(), None


def ereturn_post(call: Call, context: Context) -> None:
    names, options = call.body.split(), call.options
    if len(names) > 2:
        raise Unsupported("constraints not allowed", hint="rocstata posts only b and V")
    matrices = _checked(dict(zip(("b", "V"), map(context.matrix, names), strict=False)))
    sample = _taken_sample(call, context)
    for name in set(names):
        taken_matrix(name, context)
    scalars = {
        name: float(options.get(key, 0)) for key, name in (("obs", "N"), ("dof", "df_r")) if key in options
    }
    macros = {
        "properties": options.get("properties", " ".join(matrices)),
        "depvar": options.get("depname", ""),
    }
    context.fit, context.e = None, Stored(scalars, without_empty(macros), matrices, sample is not None)
    context.data.estimation_sample = sample


def ereturn_repost(call: Call, context: Context) -> None:
    """Replace parts of the estimates in e().

    The fit behind e() is forgotten, so that nothing is predicted from coefficients that were replaced.
    """
    require_class("e", context)
    e, typed = context.e, call.body.replace("=", " = ").split()
    given = dict(zip(typed[::3], typed[2::3], strict=False))
    if typed != [word for key, name in given.items() for word in (key, "=", name)] or given.keys() - {
        "b",
        "V",
    }:
        raise invalid_syntax(call)
    if "b" not in e.matrices:
        raise StataError("last estimates not found", 301)
    matrices: dict[str, Matrix] = {key: e.matrices[key] for key in ("b", "V") if key in e.matrices}
    matrices |= {key: context.matrix(name) for key, name in given.items()}
    names = (matrices if "rename" in call.options else e.matrices)["b"].columns
    if any(len(matrix.columns) != len(names) for matrix in matrices.values()):
        raise StataError("conformability error", 503)
    matrices = _checked(
        {
            key: Matrix(each.values, names if key == "V" else each.rows, names)
            for key, each in matrices.items()
        }
    )
    if (sample := _taken_sample(call, context)) is not None:
        context.data.estimation_sample = sample
    for name in set(given.values()):
        taken_matrix(name, context)
    context.fit = None
    context.e = replace(e, matrices=e.matrices | matrices, has_sample=e.has_sample or sample is not None)


def ereturn_display(call: Call, context: Context) -> None:
    e = context.e
    if "b" not in e.matrices:
        raise StataError("last estimates not found", 301)
    if "V" not in e.matrices or context.fit is not None:
        raise Unsupported(
            "ereturn display not allowed", hint="rocstata shows only a b and V that were posted"
        )
    b, level = e.matrices["b"], context.level(call)
    coefficients = Coefficients(b.columns, b.values[0], e.matrices["V"].values, level, e.scalars.get("df_r"))
    if not context.console.quiet:
        title, variance = e.macros.get("depvar", ""), e.macros.get("vcetype", "")
        context.console.show(
            coefficient_table(coefficients, context.style, stub_title=title, variance_title=variance)
        )
    context.r = Stored({"level": level}, matrices={"table": coefficients.table})


def _add(new: Stored, context: Context) -> None:
    """Add results to e(). Stata lists the newest macro first, but the newest scalar or matrix last."""
    old = returned_results.without_namesakes(context.e, new)
    context.e = Stored(
        old.scalars | new.scalars,
        without_empty(new.macros | old.macros),
        old.matrices | new.matrices,
        old.has_sample,
    )


def _checked(matrices: dict[str, Matrix]) -> dict[str, Matrix]:
    if not matrices:
        return matrices
    b, covariance = matrices["b"], matrices.get("V")
    if len(b.rows) != 1 or (covariance and covariance.values.shape != (len(b.columns),) * 2):
        raise StataError("conformability error", 503, "b must be a row, and V a square matrix as wide")
    if any(np.isnan(matrix.values).any() for matrix in matrices.values()):
        raise StataError("matrix has missing values", 504)
    if covariance and not b.columns == covariance.rows == covariance.columns:
        raise StataError("name conflict", 507, "the rows and columns of V must have the names of b's columns")
    return matrices | {"b": replace(b, rows=("y1",))}


def _taken_sample(call: Call, context: Context) -> Mask | None:
    """The variable of esample() becomes e(sample), and leaves the data."""
    if "esample" not in call.options:
        return None
    marker = context.data.variable(call.options.get("esample", ""))
    if marker.is_string:
        raise type_mismatch()
    context.data.drop(marker.name)
    return np.not_equal(marker.values, 0) & ~is_missing(marker.values)
