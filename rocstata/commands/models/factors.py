"""Varlists with factor variables: `age i.site ib2.stage c.dose i.(a b)`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.commands.common.variables import numeric_variables
from rocstata.core.arrays import Floats
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.results.binary_model import Term
from rocstata.runtime.context import Context
from rocstata.syntax.scanning import words

_OPERATED = re.compile(r"(?:c|(?P<factor>i|i?b(?P<base>\d{1,10}|\((?:first|last|freq)\))))\.(?P<varlist>.+)")
_OTHER_OPERATOR = re.compile(r"#|^[\w()/]+\.[\w(]")
_LARGEST_LEVEL = 2**31 - 1


class Regressor(NamedTuple):
    """`base` is None for a continuous variable; else a level, `(first)`, `(last)` or `(freq)`."""

    variable: Variable
    base: str | None = None


def read_regressors(text: str, context: Context) -> list[Regressor]:
    regressors: list[Regressor] = []
    ordinary: list[str] = []
    for word in [*words(text), ""]:
        operated = None if "#" in word else _OPERATED.fullmatch(word)
        if word and not operated:
            if _OTHER_OPERATOR.search(word) and word not in context.data.file_spellings:
                hint = "i., ib#. and c. are supported; make an interaction with generate"
                raise StataError(f"{word}: this operator is not supported", hint=hint)
            ordinary.append(word)
            continue
        regressors += map(Regressor, numeric_variables(" ".join(ordinary), context))
        ordinary.clear()
        if operated:
            base = (operated["base"] or "(first)") if operated["factor"] else None
            varlist = operated["varlist"].removeprefix("(").removesuffix(")")
            regressors += [Regressor(variable, base) for variable in _operands(varlist, base, context)]
    # Stata takes a repeated factor once.
    return list(
        {(each.variable.name if each.base else place): each for place, each in enumerate(regressors)}.values()
    )


def terms_of(regressors: Sequence[Regressor], sample: Sample, context: Context) -> list[Term]:
    """A term for each continuous variable, and for each level that a factor has in the sample."""
    terms: list[Term] = []
    for regressor in regressors:
        terms += _levels(regressor, sample, context) if regressor.base else [Term(regressor.variable.name)]
    limits.MODEL_TERMS.check(len(terms))
    limits.MODEL_CELLS.check(len(terms) * sample.size)
    return terms


def term_values(terms: Sequence[Term], sample: Sample, context: Context) -> Floats:
    """(terms, rows of the sample)."""
    columns = [term.values(sample.values(context.data[term.variable])) for term in terms]
    return np.array(columns).reshape(len(terms), sample.size)


def _operands(varlist: str, base: str | None, context: Context) -> list[Variable]:
    for variable in context.data.varlist(varlist):
        if base and variable.is_string:
            message = f"{variable.name}:  string variables may not be used as factor variables"
            raise StataError(message, 109, f"first: encode {variable.name}, generate(newvar)")
    return numeric_variables(varlist, context)


def _levels(regressor: Regressor, sample: Sample, context: Context) -> list[Term]:
    name = regressor.variable.name
    values, codes = np.unique(sample.values(regressor.variable), return_inverse=True)
    for wrong, kind in ((values != np.floor(values), "noninteger"), (values < 0, "negative")):
        if wrong.any():
            raise StataError(f"{name}:  factor variables may not contain {kind} values", 452)
    if values[-1] > _LARGEST_LEVEL:
        raise StataError(f"{name}:  factor variables may not contain values above {_LARGEST_LEVEL:,}", 452)
    limits.MODEL_TERMS.check(len(values), f"i.{name} has {len(values):,} levels")
    commonest = values[np.bincount(codes, sample.weights).argmax()]
    named = {"(first)": values[0], "(last)": values[-1], "(freq)": commonest}
    base = named[regressor.base] if regressor.base in named else float(regressor.base or 0)
    if base not in values:
        raise StataError(f"ib{regressor.base}.{name}: no observation has this base level", 2000)
    labels = context.data.labels_of(regressor.variable)
    return [Term(name, int(value), labels.get(value, ""), bool(value == base)) for value in values.tolist()]
