"""The output of `describe`."""

from collections.abc import Sequence
from itertools import zip_longest
from textwrap import wrap
from typing import NamedTuple

from rocstata.render.data.name_columns import down_and_across
from rocstata.render.numbers import plain
from rocstata.render.text import abbreviated, count
from rocstata.render.wording import Style

_DESCRIBED_NAME = 15
_SIMPLE_NAME, _SIMPLE_GAP = 12, 2


class Described(NamedTuple):
    """One variable's row in the output of `describe`."""

    name: str
    storage: str
    display_format: str
    value_label: str
    label: str
    has_notes: bool


def description_head(
    file: str, sizes: tuple[int, int, int], remarks: Sequence[str], style: Style
) -> list[str]:
    """The lines above the variables: the `sizes` (rows, variables and bytes), with the remarks beside them."""
    if style.wording.capital_titles:
        left = [
            f"{title:>13}: {count(size, style):>13}"
            for title, size in zip(("Observations", "Variables"), sizes, strict=False)
        ]
    else:
        titles = ("obs", "vars", "size") if style.wording.describes_size else ("obs", "vars")
        left = [
            f"{title:>5}: {plain(size, '%13.0fc'):>13}" for title, size in zip(titles, sizes, strict=False)
        ]
    lines = [f"{start:<46}{remark}".rstrip() for start, remark in zip_longest(left, remarks, fillvalue="")]
    return ["", f"Contains data from {file}" if file else "Contains data", *filter(None, lines)]


def description_rows(variables: Sequence[Described], full: bool, style: Style) -> list[str]:
    if style.wording.capital_titles:
        lines = [
            "Variable      Storage   Display    Value",
            "    name         type    format    label      Variable label",
        ]
    else:
        lines = [
            "              storage   display    value",
            "variable name   type    format     label      variable label",
        ]
    lines.append("-" * style.linesize)
    for variable in variables:
        name = variable.name if full else abbreviated(variable.name, _DESCRIBED_NAME)
        line = ""
        # A field that is too long pushes the rest onto the next line.
        fields = (name, variable.storage, variable.display_format, variable.value_label)
        for column, text in (*zip((0, 16, 24, 35), fields, strict=True), (44, _starred(variable))):
            if text.strip() and len(line) >= column > 0:
                lines.append(line)
                line = ""
            line = (line.ljust(column) + text).rstrip()
        lines += _label_wrapped(line, style.linesize)
    return lines


def _starred(variable: Described) -> str:
    return f"{'*' if variable.has_notes else ' '} {variable.label}"


def _label_wrapped(line: str, linesize: int) -> list[str]:
    if len(line) <= linesize or linesize < 60:
        return [line]
    return wrap(
        line[46:], linesize, initial_indent=line[:46], subsequent_indent=" " * 48, break_on_hyphens=False
    )


def simple_description(names: Sequence[str], full: bool, style: Style) -> list[str]:
    """The names alone, for `describe, simple`. The gap after the last column may run past the line."""
    shown = [name if full else abbreviated(name, _SIMPLE_NAME) for name in names]
    return down_and_across(shown, _SIMPLE_GAP, style.linesize + _SIMPLE_GAP)
