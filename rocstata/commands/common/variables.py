"""Finding the variables of an analysis, and noting what a user should know about them."""

import re

from rocstata.commands.common.reversal import reversed_from
from rocstata.commands.common.status_values import status_values
from rocstata.commands.common.true_status import recoding_hint
from rocstata.commands.common.worded_markers import encoding_hint, ranking_hint
from rocstata.data.variable import Storage, Variable
from rocstata.errors import StataError
from rocstata.runtime.context import Context

_NUMERIC_TYPES: tuple[Storage, ...] = ("byte", "int", "long", "float", "double")


def numeric_variables(
    text: str, context: Context, *, status_first: bool = False, are_markers: bool = False
) -> list[Variable]:
    """The variables of a varlist. The flags choose the hint for one that is a string."""
    variables = context.data.varlist(text)
    for variable in variables:
        if variable.is_string:
            is_status = status_first and variable is variables[0]
            raise _string_refused(
                variable, is_status, is_marker=are_markers or (status_first and not is_status)
            )
        if variable.reading_note:
            context.console.note(f"note: {variable.reading_note}")
    return variables


def status_and_markers(
    text: str, context: Context, fewest: int = 1, most: int | None = None
) -> tuple[Variable, list[Variable]]:
    """The varlist of a ROC command: the true status, then `fewest` to `most` markers."""
    hint_if_negated(text, context)
    variables = numeric_variables(text, context, status_first=True)
    if not variables:
        raise StataError("varlist required", 100, "name the true status variable, then the classifier")
    if any(variable.name not in context.data for variable in variables):
        raise StataError(
            "factor-variable and time-series operators not allowed", 101, "generate the lag first"
        )
    status, *markers = variables
    if len(markers) < fewest:
        raise StataError("too few variables specified", 102)
    if most is not None and len(markers) > most:
        raise StataError("too many variables specified", 103)
    return status, markers


def one_variable(text: str, option: str, context: Context) -> Variable:
    variables = context.data.varlist(context.data.without_heading(text))
    if len(variables) != 1:
        raise StataError(f"only one variable may be specified in {option}()")
    return variables[0]


def new_numeric_variable(text: str, context: Context) -> tuple[str, Storage]:
    """The `[type] newvar` of predict."""
    words = text.split()
    storage = next((each for each in _NUMERIC_TYPES if words[:1] == [each]), None)
    names = words[1:] if storage else words
    if not names:
        raise StataError("varlist required", 100)
    if len(names) > 1:
        raise StataError("too many variables specified", 103)
    return names[0], storage or context.default_type


def hint_if_reversed(marker: Variable, area: float, context: Context) -> None:
    if area >= 0.5:
        return
    if source := reversed_from(marker):
        context.console.note(
            f"hint: with --low {source} the area is under 0.5; its high values point to a case"
        )
    else:
        context.console.note(
            f"hint: the area of {marker.name} is under 0.5; higher values are taken to mean a case, and a marker "
            f"is never flipped; if low values point to disease, add --low {marker.name} (a do-file must negate it)"
        )


def hint_if_negated(varlist: str, context: Context) -> None:
    """Give a hint if a dash seems meant to negate a marker.

    To Stata, `d -hb` is the range of variables from d to hb.
    """
    for name in re.findall(r"(?<!\S)-([^\W\d]\w*)(?!\S)", varlist):
        if any(known.casefold().startswith(name.casefold()) for known in context.data.names):
            context.console.note(
                f"hint: -{name} does not negate {name}; in a varlist a dash means a range of variables; "
                f"if low values point to disease, leave out the dash and add --low {name}"
            )


def _string_refused(variable: Variable, is_status: bool, is_marker: bool) -> StataError:
    found = status_values(variable, variable.values, {}) if is_status else []
    # Which cell is not a number matters only if the others are.
    is_in_words = bool(found) and not any(value.text[-1].isdigit() for value in found)
    hints = [
        "" if is_in_words else variable.reading_note,
        recoding_hint(variable.name, found) if found else "",
    ]
    if not is_status and " add --" not in variable.reading_note:
        hints = [(ranking_hint if is_marker else encoding_hint)(variable) or variable.reading_note]
    message = f"string variables not allowed in varlist;\n{variable.name} is a string variable"
    return StataError(message, 109, "; ".join(filter(None, hints)) or None)
