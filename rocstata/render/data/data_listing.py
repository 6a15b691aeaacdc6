"""The data's own values as text: one value, the headers of `by` and `input`, labels and scalars."""

from collections.abc import Mapping, Sequence

from rocstata.data.dataset import Dataset
from rocstata.data.variable import DEFAULT_FORMATS, Variable
from rocstata.errors import StataError
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import abbreviated
from rocstata.syntax.formats import parse_format

_GAP = "   "


def by_header(data: Dataset, keys: Sequence[Variable], row: int, linesize: int) -> list[str]:
    values = (f"{key.name} = {value_text(key, key.values[row], data.labels_of(key))}" for key in keys)
    return ["", "-" * linesize, f"-> {', '.join(values)}"]


def input_header(types: Mapping[str, str]) -> list[str]:
    def width(declared: str) -> int:
        if declared in DEFAULT_FORMATS:
            return parse_format(DEFAULT_FORMATS[declared]).width
        return max(int(declared[3:]), 9) if declared[3:].isdigit() else 9

    names = (
        abbreviated(name, width(declared)).rjust(width(declared) + 2) for name, declared in types.items()
    )
    return ["", _GAP + "".join(names)]


def value_label_lines(name: str, labels: Mapping[float, str]) -> list[str]:
    return [f"{name}:", *(f"{formatted(value, '%12.0g')} {text}" for value, text in sorted(labels.items()))]


def scalar_line(name: str, value: float | str) -> str:
    return f"{name:>10} = {value if isinstance(value, str) else formatted(value, '%10.0g')}"


def value_text(variable: Variable, value: float | str, labels: Mapping[float, str]) -> str:
    """A value by its label, or else in its variable's display format."""
    if isinstance(value, str):
        return value.replace("\n", " ")
    if value in labels:
        return labels[value]
    try:
        return plain(value, variable.format)
    except StataError:  # a format that we do not know
        return plain(value, DEFAULT_FORMATS[variable.storage])
