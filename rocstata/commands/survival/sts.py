"""`sts generate`, which keeps the Kaplan–Meier estimate in a variable."""

import re

from rocstata.commands.survival.declared import follow_up_of, survival_sample
from rocstata.core.survival.kaplan_meier import survival_at_exits
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax

_ASSIGNMENT = re.compile(r"(\w+)\s*=\s*(\w+(?:\(\s*\w+\s*\))?)\s*")
_LACKING = re.compile(r"f|na|h|n|d|(?:se|lb|ub)\(\s*(?:s|f|na|lls)\s*\)")


def run(call: Call, context: Context) -> None:
    assignments = _ASSIGNMENT.findall(call.body)
    if not assignments or _ASSIGNMENT.sub("", call.body):
        raise invalid_syntax(call)
    for name, function in assignments:
        if _LACKING.fullmatch(function):
            raise Unsupported(
                f"function {function} not allowed", hint="Stata has it, but rocstata has only s"
            )
        if function != "s":
            raise StataError(
                f"{function} unknown function", hint="s is the Kaplan-Meier estimate of survival"
            )
        context.data.check_free(name)
    groups = context.data.varlist(call.options.get("by", ""))
    sample = survival_sample(call, context, groups)
    column = sample.as_column(survival_at_exits(follow_up_of(sample, context.data, groups)), "double")
    for name, _ in assignments:
        context.data.add(Variable(name, column, "double", "Kaplan-Meier survivor function"))
