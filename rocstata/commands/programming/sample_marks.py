"""`marksample`, `mark` and `markout`: a variable that is 1 in the rows to be used."""

from dataclasses import replace

import numpy as np

from rocstata.commands.programming.grammar.programs import ALL_WEIGHTS
from rocstata.commands.programming.macro_text import macro_name
from rocstata.commands.programming.name_lists import has_operators, variables_of_term
from rocstata.core.arrays import Mask
from rocstata.data.evaluate import evaluate_numbers
from rocstata.data.missing import is_missing
from rocstata.data.sample import qualifying_rows
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax, parse_call
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.scanning import words


def run_marksample(call: Call, context: Context) -> None:
    macro, macros = macro_name(call.body), context.locals
    clauses = [
        f"{name} {text.removeprefix(f'{name} ')}" for name in ("if", "in") if (text := macros.get(name, ""))
    ]
    if weight := macros.get("weight", ""):
        clauses.append(f"[{weight}={macros.get('exp', '').lstrip('= ')}]")
    grammar = call.grammar._replace(qualifiers=True, weights=ALL_WEIGHTS)
    used = _qualifying(
        parse_call(grammar, call.text, " ".join(clauses))._replace(options=call.options), context
    )
    if "novarlist" not in call.options:
        used &= _complete(macros.get("varlist", ""), "strok" in call.options, context)
    macros[macro] = name = context.temporary_name()
    context.data.add(Variable(name, used.astype(np.float64), "byte"))


def run_mark(call: Call, context: Context) -> None:
    if len(call.body.split()) != 1:
        raise invalid_syntax(call)
    context.data.check_free(call.body)
    context.data.add(Variable(call.body, _qualifying(call, context).astype(np.float64), "byte"))


def run_markout(call: Call, context: Context) -> None:
    if not call.body:
        raise StataError("varlist required", 100)
    name, *rest = call.body.split()
    marker = context.data.variable(name)
    if marker.is_string:
        raise StataError("type mismatch", 109)
    complete = _complete(" ".join(rest), "strok" in call.options, context)
    context.data.put(replace(marker, values=np.where(complete, marker.values, 0.0)))


def _qualifying(call: Call, context: Context) -> Mask:
    used = qualifying_rows(call, context)
    if call.weight is not None:
        rows = np.flatnonzero(used)
        weights = evaluate_numbers(call.weight.expression, context, rows)
        if call.weight.kind != "iweight" and (weights < 0).any():
            raise StataError("negative weights encountered", 402)
        if call.weight.kind == "fweight" and (weights % 1).any():
            raise StataError("may not use noninteger frequency weights", 401)
        used[rows] = ~is_missing(weights) & ((weights != 0) | ("zeroweight" in call.options))
    return used


def _complete(varlist: str, admits_strings: bool, context: Context) -> Mask:
    """Which rows have no missing value. As in Stata, a string variable rules out all unless strings are admitted."""
    data = context.data
    complete = np.ones(data.row_count, dtype=bool)
    for term in words(varlist) if has_operators(varlist) else data.names_in(varlist):
        if _has_lag(term):
            complete &= ~is_missing(
                evaluate_numbers(parse_expression(term), context, np.arange(len(complete)))
            )
            continue
        for name in variables_of_term(term, data):
            values = data[name].values
            complete &= (values != "") & admits_strings if data[name].is_string else ~is_missing(values)
    return complete


def _has_lag(term: str) -> bool:
    operators = "".join(part.rpartition(".")[0] for part in term.lower().split("#"))
    if not set(operators.partition("(")[0]) & set("lfds"):
        return False
    if set(term) & set("#(") or set(operators) & set("ic"):
        raise Unsupported(f"{term} not allowed", 101, "rocstata marks out only single lags, such as L2.x")
    return True
