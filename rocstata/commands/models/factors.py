"""Expanding a model's effects into terms, one for each level that the sample has, and computing the terms' values."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import product

import numpy as np

from rocstata import limits
from rocstata.commands.common.variables import numeric_variables
from rocstata.commands.models.base_levels import BASE
from rocstata.commands.models.factor_varlists import Component, ModelEffect
from rocstata.core.arrays import Floats
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.results.terms import Term, TermPart
from rocstata.runtime.context import Context

Variables = Mapping[str, Variable]

_LARGEST_LEVEL = 2**31 - 1
_NO_BASE = ("n", "none")
_ONE: Floats = np.ones(1)


def variables_of(effects: Iterable[ModelEffect], context: Context) -> dict[str, Variable]:
    components = [component for effect in effects for component in effect.components]
    for name, is_factor, *_ in components:
        if is_factor and context.data[name].is_string:
            message = f"{name}:  string variables may not be used as factor variables"
            raise StataError(message, 109, f"first: encode {name}, generate(newvar)")
    return variables_named((component.name for component in components), context)


def variables_named(names: Iterable[str], context: Context) -> dict[str, Variable]:
    """The variables of exactly these names. After a fit, an abbreviation could have come to mean another."""
    distinct = list(dict.fromkeys(names))
    for name in distinct:
        if name.rpartition(".")[2] not in context.data:
            context.data.series_in(name)  # its error, if it has one, suggests a name
            raise StataError(f"variable {name} not found", 111, "the model needs it")
    return dict(zip(distinct, numeric_variables(" ".join(distinct), context), strict=True))


def terms_of(
    effects: Sequence[ModelEffect], variables: Variables, sample: Sample, context: Context
) -> list[list[Term]]:
    """For each effect, a term for every combination of the levels that its factors have in the sample."""
    factors = [component for effect in effects for component in effect.components if component.is_factor]
    levels = {
        name: _levels(variables[name], _base_of(variables[name], factors), sample, context)
        for name in dict.fromkeys(factor.name for factor in factors)
    }
    choices = [[_parts(component, levels) for component in effect.components] for effect in effects]
    count = sum(math.prod(map(len, each)) for each in choices)
    limits.MODEL_TERMS.check(count)
    limits.MODEL_CELLS.check(count * sample.size)
    present = [effect.identity for effect in effects] if factors else []
    return [
        with_empty_cells(
            [Term(parts, _is_base(parts, present)) for parts in product(*each)], variables, sample
        )
        for each in choices
    ]


def with_empty_cells(terms: Sequence[Term], variables: Variables, sample: Sample) -> list[Term]:
    """The terms, with `is_empty` set on each whose combination of levels no row of the sample has."""
    return [
        term._replace(is_empty=not _product(term.factors, variables, sample).any()) if term.factors else term
        for term in terms
    ]


def term_values(terms: Sequence[Term], variables: Variables, sample: Sample) -> Floats:
    """The value of each term in each row of the sample (terms, rows)."""
    values = np.empty((len(terms), sample.size))
    for row, term in enumerate(terms):
        values[row] = _product(term.parts, variables, sample)
    return values


def _product(parts: Sequence[TermPart], variables: Variables, sample: Sample) -> Floats:
    """The product of the parts in each row. Do not change it: for a plain variable it is that variable's array."""
    values = _ONE
    for part in parts:
        column = sample.values(variables[part.variable])
        if part.level is not None:
            column = (column == part.level).astype(np.float64)
        values = column if values is _ONE else values * column
    return values


def _base_of(variable: Variable, factors: Sequence[Component]) -> str:
    """The base level of a factor, as `ib` would spell it.

    A base that is named in one effect holds for the factor in all. Otherwise `fvset` may have chosen one.
    """
    name = variable.name
    bases = {factor.base for factor in factors if factor.name == name} - {""}
    if len(bases) > 1:
        raise StataError(f"{name}:  factor variable base category conflict")
    return bases.pop() if bases else variable.characteristics.get(BASE, "first")


def _levels(variable: Variable, base: str, sample: Sample, context: Context) -> list[TermPart]:
    """A factor's levels in the sample, in ascending order, with the base among them marked."""
    name = variable.name
    values, codes = np.unique(sample.values(variable), return_inverse=True)
    for wrong, kind in ((values != np.floor(values), "noninteger"), (values < 0, "negative")):
        if wrong.any():
            raise StataError(f"{name}:  factor variables may not contain {kind} values", 452)
    if values[-1] > _LARGEST_LEVEL:
        raise StataError(f"{name}:  factor variables may not contain values above {_LARGEST_LEVEL:,}", 452)
    limits.MODEL_TERMS.check(len(values), f"i.{name} has {len(values):,} levels")
    levels = [int(value) for value in values.tolist()]
    commonest = int(np.bincount(codes, sample.weights).argmax())
    places = {
        **dict.fromkeys(("first", *_NO_BASE), 0),
        **dict.fromkeys(("freq", "frequent"), commonest),
        "last": len(levels) - 1,
        **{f"#{place + 1}": place for place in range(len(levels))},
        **{str(level): place for place, level in enumerate(levels)},
    }
    if base not in places:
        raise StataError(f"ib{base}.{name}: no observation has this base level", 2000)
    labels, mark = context.data.labels_of(variable), "bn" if base in _NO_BASE else "b"
    if len(levels) == 1 and base == "first":
        mark = ""  # Stata makes no base of an only level, and so omits it as collinear with the constant
    return [
        TermPart(name, level, labels.get(level, ""), mark if place == places[base] else "")
        for place, level in enumerate(levels)
    ]


def _parts(component: Component, levels: Mapping[str, Sequence[TermPart]]) -> Sequence[TermPart]:
    if not component.is_factor:
        return [TermPart(component.name)]
    if not component.levels:
        return levels[component.name]
    labels = {part.level: part.label for part in levels[component.name]}
    return [
        TermPart(component.name, level, labels.get(level, ""), "b" if component.base == str(level) else "")
        for level in component.levels
    ]


def _is_base(parts: Sequence[TermPart], present: Sequence[list[tuple[str, bool]]]) -> bool:
    """Whether a cell of a factor or interaction is a base.

    A cell is a base if all its parts are, or if one is and the model has the effect of the others.
    """
    return all(part.mark == "b" for part in parts) or any(
        sorted((other.variable, other.level is not None) for other in parts if other is not part) in present
        for part in parts
        if part.mark == "b"
    )
