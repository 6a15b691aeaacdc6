"""The columns that `summarize i.race c.age#c.age` describes."""

import re

import numpy as np

from rocstata.commands.models.factor_varlists import read_effects
from rocstata.commands.models.factors import term_values, terms_of, variables_of
from rocstata.data.dataset import Dataset
from rocstata.data.missing import is_missing
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import Unsupported
from rocstata.results.terms import Term
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.time_operators import without_continuous_marks

_OPERATOR = re.compile(
    r"#|(?<![\w.])(?:(?!\.)[iI]?(?:bn|[bo]?(?:\d*|\([^.]*\)))|(?:i|\d+)(?:[LFDSlfds]\d*)+)\.[\w(]"
)
# Older releases leave out the base level.
_FIRST_RELEASE_KNOWN_TO_SHOW_EVERY_LEVEL = 16
_LEVEL_WIDTH = 11


def has_factors(varlist: str, data: Dataset) -> bool:
    return bool(_OPERATOR.search(without_continuous_marks(data.without_headings(varlist))))


def factor_columns(call: Call, sample: Sample, context: Context) -> tuple[list[Variable], list[list[str]]]:
    """A variable for each term, and for each the lines of its stub."""
    effects = read_effects(call.body, context.data)
    components = [component for effect in effects for component in effect.components]
    is_old = context.settings.version < _FIRST_RELEASE_KNOWN_TO_SHOW_EVERY_LEVEL
    if is_old or "detail" in call.options or any(each.base not in ("", "n") for each in components):
        raise Unsupported("factor-variable operators not allowed here", 101)
    columns: list[Variable] = []
    stubs: list[list[str]] = []
    was_set_apart = False
    for effect in effects:
        if effect.is_plain:
            made = [context.data[effect.components[0].name]]
            lines = [[made[0].name]]
        else:
            variables = variables_of([effect], context)
            rows = sample.only(
                ~np.any([is_missing(sample.values(each)) for each in variables.values()], axis=0)
            )
            if not rows.size:
                raise Unsupported("no observations", 2000)
            terms = terms_of([effect], variables, rows, context)[0]
            if any(term.is_empty for term in terms):
                raise Unsupported("an interaction with an empty cell is not supported here")
            made = [
                Variable(term.plain_name, rows.as_column(values, "double"), "double", display_format="%9.0g")
                for term, values in zip(terms, term_values(terms, variables, rows), strict=True)
            ]
            lines = [[_level_stub(term, "nofvlabel" not in call.options)] for term in terms]
            lines[0] = [terms[0].title, *(lines[0] if terms[0].factors else [])]
        if stubs and "vsquish" not in call.options and (was_set_apart or not effect.is_plain):
            lines[0].insert(0, "")
        columns, stubs, was_set_apart = columns + made, stubs + lines, not effect.is_plain
    return columns, stubs


def _level_stub(term: Term, labelled: bool) -> str:
    if labelled and any(part.label for part in term.factors):
        text = "#".join(part.label or str(part.level) for part in term.factors)
    else:
        text = " ".join(str(part.level) for part in term.factors)
    return f"{text if len(text) <= _LEVEL_WIDTH else text[: _LEVEL_WIDTH - 2] + '..'} "
