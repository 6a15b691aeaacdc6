"""by(): a panel for each group of rows."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Integers
from rocstata.core.grouping import group_codes, group_count
from rocstata.data.dataset import Dataset
from rocstata.data.functions import absent
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.graphs.description import Plot
from rocstata.graphs.options.rules import split_at_comma
from rocstata.render.numbers import plain
from rocstata.syntax.options import TypedOption, split_options
from rocstata.syntax.scanning import abbreviates


class Panels(NamedTuple):
    """Each panel's title and rows, the note that names the variables, and the suboptions about the look."""

    titles: tuple[str, ...]
    rows: tuple[Integers, ...]
    note: str
    options: list[TypedOption]


def read_panels(argument: str, rows: Integers, data: Dataset) -> Panels:
    """The panels that `by(varlist [, total missing ...])` makes of the rows that any plot draws."""
    names, suboptions = split_at_comma(argument)
    if not names:
        raise StataError("option by() incorrectly specified", hint="write by(varlist)")
    variables, options = data.varlist(names), split_options(suboptions)
    total, missing = ([each for each in options if abbreviates(each.name, o)] for o in ("TOTal", "MISSing"))
    for variable in () if missing else variables:
        rows = rows[~absent(variable.values[rows])]
    if not len(rows):
        raise StataError("no observations", 2000)
    codes = group_codes([variable.values[rows] for variable in variables], len(rows))
    limits.PANELS.check(group_count(codes))
    groups = [rows[codes == code] for code in range(group_count(codes))]
    titles = [", ".join(_value_text(each, group[0], data) for each in variables) for group in groups]
    if total:
        groups, titles = [*groups, rows], [*titles, "Total"]
    note = f"Graphs by {' and '.join(variable.title for variable in variables)}"
    return Panels(
        tuple(titles), tuple(groups), note, [each for each in options if each not in total + missing]
    )


def _value_text(variable: Variable, row: int, data: Dataset) -> str:
    value = variable.values[row]
    return (
        value if variable.is_string else data.labels_of(variable).get(value) or plain(value, variable.format)
    )


def across_panels(parts: Sequence[Plot]) -> Plot:
    """One plot, with one number in the legend, from its part in each panel."""
    first, sizes = parts[0], [len(part.x) for part in parts]
    starts = np.cumsum([0, *sizes]).tolist()
    return replace(
        first,
        x=np.concatenate([part.x for part in parts]),
        y=np.concatenate([part.y for part in parts]),
        far=None if first.far is None else np.concatenate([p.far for p in parts if p.far is not None]),
        panel_starts=tuple(starts),
        marker_labels=tuple(text for part in parts for text in part.marker_labels),
        label_positions={
            start + point: hour
            for start, part in zip(starts, parts, strict=False)
            for point, hour in part.label_positions.items()
        },
        labellers={
            name: partial(_joined, [part.labellers[name] for part in parts]) for name in first.labellers
        },
    )


def _joined(labellers: Sequence[Callable[[], Sequence[str]]]) -> list[str]:
    return [text for labeller in labellers for text in labeller()]
