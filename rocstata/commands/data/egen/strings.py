"""The `egen` functions that join strings and take them apart."""

from collections.abc import Mapping

import numpy as np

from rocstata.commands.data.columns import only_variable
from rocstata.commands.data.egen.request import EgenFunction, EgenRequest, EgenResult
from rocstata.core.arrays import AnyArray
from rocstata.data.functions import type_mismatch
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain


def value_texts(
    variable: Variable, values: AnyArray, labels: Mapping[float, str], number_format: str = "%9.0g"
) -> list[str]:
    """Strings as they are, and numbers as their labels or else in the format."""
    cells = values.tolist()
    if not variable.is_string:
        texts = {value: labels.get(value) or plain(value, number_format) for value in set(cells)}
        return [texts[value] for value in cells]
    return list(cells)


def _concatenated(request: EgenRequest) -> EgenResult:
    options, columns = request.options, []
    for variable in request.variables():
        labels = request.context.data.labels_of(variable) if "decode" in options else {}
        labels = {value: text[: options.optional("maxlength", int)] for value, text in labels.items()}
        columns.append(
            value_texts(variable, request.chosen(variable), labels, options.get("format", "%9.0g"))
        )
    joint = options.get("punct", "")
    return EgenResult(
        np.array([joint.join(parts).strip(" ") for parts in zip(*columns, strict=True)], dtype=object)
    )


def _ends(request: EgenRequest) -> EgenResult:
    options, variable = request.options, only_variable(request.argument, request.context.data)
    if not variable.is_string:
        raise type_mismatch()
    if sum(end in options for end in ("head", "last", "tail")) > 1:
        raise StataError("only one of head, last, or tail may be specified")
    joint = options.get("punct", "") or " "

    def part(text: str) -> str:
        found = (
            text.rpartition(joint)[2] if "last" in options else text.partition(joint)[2 * ("tail" in options)]
        )
        return found.strip(" ") if "trim" in options else found

    return EgenResult(np.array([part(text) for text in request.chosen(variable).tolist()], dtype=object))


FUNCTIONS = {
    "concat": EgenFunction(_concatenated, "format decode maxlength punct"),
    "ends": EgenFunction(_ends, "punct trim head last tail"),
}
