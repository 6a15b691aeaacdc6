"""Between the data and matrices: `mkmat`, `svmat`, `matrix accum`, `matrix vecaccum` and `matrix score`."""

import re
from dataclasses import replace

import numpy as np

from rocstata import limits
from rocstata.commands.programming.macro_text import macro_text
from rocstata.commands.programming.matrices import store_matrix
from rocstata.commands.programming.name_lists import has_operators
from rocstata.core.arrays import Floats
from rocstata.data.dataset import Aspect
from rocstata.data.missing import missing_as_nan, undefined_as_missing
from rocstata.data.sample import Sample, qualifying_rows, select_sample
from rocstata.data.storage_types import NUMERIC_TYPES, promoted
from rocstata.data.variable import Storage, Variable, as_stored
from rocstata.errors import StataError, Unsupported
from rocstata.render.text import count
from rocstata.results.matrix_operations import check_size, not_conformable
from rocstata.results.stored import Matrix, Stored
from rocstata.results.terms import term_named
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.varlists import string_not_allowed


def run_mkmat(call: Call, context: Context) -> None:
    options, variables = call.options, _numeric(call.body, context)
    sample = select_sample(call, context, variables if "nomissing" in options else ())
    if not sample.size:
        raise StataError("no observations", 2000)
    check_size(sample.size, len(variables))
    values, rows = missing_as_nan(sample.columns(variables)), _row_names(call, sample, context)
    if "matrix" in options:
        store_matrix(
            options.get("matrix", ""), Matrix.of(values, rows, [each.name for each in variables]), context
        )
        return
    for place, variable in enumerate(variables):
        store_matrix(variable.name, Matrix.of(values[:, [place]], rows, [variable.name]), context)


def run_svmat(call: Call, context: Context) -> None:
    storage, name = _typed(call.body, call, context)
    matrix = context.matrix(name)
    names = _column_variables(name, matrix, call.options.get("names", "").strip().strip('"'))
    for each in names:
        context.data.check_free(each)
    if len(set(names)) < len(names):
        raise StataError("new variables cannot be uniquely named or already defined", 110)
    context.data.require(Aspect.ORDER)
    if (height := len(matrix.rows)) > context.data.row_count:
        context.console.show(
            [
                f"number of observations will be reset to {height}",
                "Press any key to continue, or Break to abort",
            ]
        )
        context.interpreter.run_call(context.interpreter.parse(f"set obs {height}"))
    limits.CELLS.check(context.data.row_count * len(names))
    first_rows = Sample(np.arange(context.data.row_count) < height)
    for each, column in zip(names, matrix.values.T, strict=True):
        context.data.add(Variable(each, first_rows.as_column(column, storage), storage))


def accumulate(call: Call, context: Context) -> None:
    """X'WX. With `deviations` the variables are centred first, and the constant's row keeps their sums."""
    name, names, values, weights = _weighted_columns(call, context)
    products = values.T @ (values * weights[:, None])
    means = products[-1] / weights.sum()
    if "deviations" in call.options:
        centred = (values - means)[:, :-1]
        products[:-1, :-1] = centred.T @ (centred * weights[:, None])
    kept = slice(-1 if "noconstant" in call.options else None)
    store_matrix(name, Matrix.of(products[kept, kept], names[kept], names[kept]), context)
    if "means" in call.options:
        store_matrix(call.options.get("means", ""), Matrix.of(means[kept], ["_cons"], names[kept]), context)
    context.console.show([f"(obs={count(context.r.scalars['N'], context.style)})"])


def accumulate_vector(call: Call, context: Context) -> None:
    """y'WX, where y is the first variable."""
    name, names, values, weights = _weighted_columns(call, context)
    kept = slice(1, -1 if "noconstant" in call.options else None)
    if not names[kept]:
        raise StataError("too few variables specified", 102)
    store_matrix(name, Matrix.of((values[:, 0] * weights) @ values[:, kept], names[:1], names[kept]), context)


def score(call: Call, context: Context) -> None:
    target, equals, vector = call.body.partition("=")
    if not equals:
        raise invalid_syntax(call)
    (storage, name), data = _typed(target, call, context), context.data
    old = _numeric(name, context)[0] if "replace" in call.options else None
    if old is None:
        data.check_free(name)
    sample = Sample(qualifying_rows(call, context))
    total = np.zeros(sample.size)
    for term, weight in _terms(context.matrix(vector.strip()), call.options.get("equation", "#1")):
        total += weight * _term_values(term, sample, context)
    if old is None:
        data.add(Variable(name, sample.as_column(total, storage), storage))
        return
    values = old.values.copy()
    values[sample.mask] = undefined_as_missing(total)
    storage = promoted(old.storage, values)
    data.put(replace(old, values=as_stored(values, storage), storage=storage))


def _term_values(name: str, sample: Sample, context: Context) -> Floats:
    """The product that a coefficient's name stands for, such as `2.site#c.age`; NaN where a variable is missing."""
    product = np.ones(sample.size)
    for part in term_named(name).parts:
        values = missing_as_nan(sample.values(_numeric(part.variable, context)[0]))
        product *= values if part.level is None else np.where(np.isnan(values), np.nan, values == part.level)
    return product


def _terms(vector: Matrix, equation: str) -> list[tuple[str, float]]:
    """The names and coefficients of one equation, less those that were omitted."""
    if len(vector.rows) != 1:
        raise not_conformable("the coefficients must be one row")
    parts = [name.rpartition(":") for name in vector.columns]
    equations = list(dict.fromkeys(each for each, _, _ in parts))
    equation = {f"#{place}": each for place, each in enumerate(equations, 1)}.get(equation, equation)
    if equation not in equations:
        raise StataError(f"equation {equation} not found", 303)
    weighted = zip(parts, vector.values[0].tolist(), strict=True)
    return [(term, weight) for (each, _, term), weight in weighted if each == equation and term[:2] != "o."]


def _numeric(varlist: str, context: Context) -> list[Variable]:
    if has_operators(varlist):
        raise Unsupported(
            "factor-variable and time-series operators not allowed", 101, "generate the terms first"
        )
    variables = context.data.varlist(varlist)
    if not variables:
        raise StataError("varlist required", 100)
    if text := next((each for each in variables if each.is_string), None):
        raise string_not_allowed(text.name)
    return variables


def _typed(text: str, call: Call, context: Context) -> tuple[Storage, str]:
    """The storage type and the name in `[type] name`."""
    *declared, name = text.split() or [""]
    wanted = " ".join(declared) or context.default_type
    storage = next((each for each in NUMERIC_TYPES if each == wanted), None)
    if storage is None or not name:
        raise invalid_syntax(call)
    return storage, name


def _column_variables(name: str, matrix: Matrix, style: str) -> list[str]:
    parts = [column.rpartition(":") for column in matrix.columns]
    if style == "col":
        return [term for _, _, term in parts]
    if style in ("eqcol", "matcol"):
        return [(equation or "_" if style == "eqcol" else name) + term for equation, _, term in parts]
    return [f"{style or name}{place}" for place in range(1, len(parts) + 1)]


def _row_names(call: Call, sample: Sample, context: Context) -> list[str]:
    def texts(option: str) -> list[str]:
        values = sample.values(context.data.variable(call.options.get(option, ""))).tolist()
        return [
            re.sub(r"[\s.:]", "_", macro_text(value))[: call.options.get("nchar", 32)] for value in values
        ]

    prefix = call.options.get("rowprefix", "")
    if "rownames" in call.options:
        names = texts("rownames")
    elif "obs" in call.options:
        names = [str(row + 1) for row in np.flatnonzero(sample.mask)]
    else:
        names, prefix = [str(row + 1) for row in range(sample.size)], prefix or "r"
    names = [prefix + name or f"r{place}" for place, name in enumerate(names, 1)]
    if "roweq" in call.options:
        return [
            f"{equation}:{name}".removeprefix(":")
            for equation, name in zip(texts("roweq"), names, strict=True)
        ]
    return names


def _weighted_columns(call: Call, context: Context) -> tuple[str, list[str], Floats, Floats]:
    """The matrix's name, then the names, values and weights of the variables and a constant. It sets r(N)."""
    name, equals, varlist = call.body.partition("=")
    if not equals:
        raise invalid_syntax(call)
    variables = _numeric(varlist, context)
    check_size(len(variables), 1)
    sample = select_sample(call, context, variables)
    if not sample.size:
        raise StataError("no observations", 2000)
    weights = np.ones(sample.size) if sample.weights is None else sample.weights
    if call.weight and call.weight.kind == "aweight":
        weights = weights / weights.mean()
    is_counted = call.weight is not None and call.weight.kind in ("fweight", "iweight")
    context.r = Stored({"N": float(weights.sum() if is_counted else sample.size)})
    values = np.column_stack([sample.columns(variables), np.ones(sample.size)])
    return name.strip(), [*(each.name for each in variables), "_cons"], values, weights
