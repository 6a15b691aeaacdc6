"""addplot(): line, scatter, connected and scatteri plots of the data in memory."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.data.dataset import Dataset
from rocstata.data.evaluate import Scope
from rocstata.data.missing import is_missing, missing_as_nan
from rocstata.data.sample import qualifying_rows
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.graphs.description import Kind, Plot
from rocstata.graphs.options.axes import FARTHEST
from rocstata.graphs.options.plots import PLOT_RULES, restyled
from rocstata.graphs.options.rules import Skipped, find_rule, is_quoted, split_at_comma, tokens
from rocstata.graphs.styles import read_hour
from rocstata.render.numbers import plain
from rocstata.syntax.calls import parse_call
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.numlists import parse_number
from rocstata.syntax.options import TypedOption, split_options
from rocstata.syntax.scanning import abbreviates, pieces, unquote

_KINDS: dict[str, Kind] = {"SCatter": "scatter", "LIne": "line", "CONnected": "connected", "area": "area"}
_VARIABLES_AND_ROWS = Grammar("addplot", "", "", (), qualifiers=True)


def added_plots(argument: str, scope: Scope, skipped: Skipped) -> tuple[list[Plot], list[TypedOption]]:
    """The plots, and those of their options that are not about a plot, such as legend()."""
    plots: list[Plot] = []
    left_over: list[TypedOption] = []
    for text in _separate_plots(argument):
        main, option_text = split_at_comma(text)
        options = split_options(option_text)
        new = _plots_of(main, options, scope, skipped) if main else []
        if main and not new:
            continue  # a kind of plot that is not drawn, whose options go with it
        for typed in options:
            if new and find_rule(typed, PLOT_RULES):
                new = restyled(new, typed, skipped, one_for_all=False)
            elif typed.name != "sort":
                left_over.append(typed)
        plots += new
    return plots, left_over


def _separate_plots(text: str) -> Iterator[str]:
    """Plots stand between `||`, or each in its own parentheses."""
    current = ""
    for _, piece in pieces(text):
        if piece.startswith("(") and not current.strip():
            yield from _separate_plots(piece[1:-1])
        elif piece == "|" and current.endswith("|"):
            yield current[:-1]
            current = ""
        else:
            current += piece
    if current.strip():
        yield current


def _plots_of(main: str, options: Sequence[TypedOption], scope: Scope, skipped: Skipped) -> list[Plot]:
    name = main.split()[0]
    rest = main.removeprefix(name)
    if name == "scatteri":
        return [_immediate_plot(rest)]
    kind = next((kind for spelling, kind in _KINDS.items() if abbreviates(name, spelling)), None)
    if kind is None:
        skipped.add(name)
        return []
    call = parse_call(_VARIABLES_AND_ROWS, main, rest)
    variables = scope.data.varlist(call.body) if call.body else []
    if len(variables) < 2:
        raise StataError("too few variables specified", 102, f"write addplot({name} y x)")
    for variable in variables:
        if variable.is_string:
            raise StataError(
                f"string variables not allowed in varlist;\n{variable.name} is a string variable", 109
            )
    *heights, across = variables
    rows = _sorted(np.flatnonzero(qualifying_rows(call, scope)), options, across, scope.data)
    return [_data_plot(kind, height, across, rows, scope.data) for height in heights]


def _sorted(rows: Integers, options: Sequence[TypedOption], across: Variable, data: Dataset) -> Integers:
    for typed in options:
        if typed.name == "sort":
            names = (typed.argument or "").strip()
            for key in reversed(data.varlist(names) if names else [across]):
                rows = rows[np.argsort(key.values[rows], kind="stable")]
    return rows


def _data_plot(kind: Kind, height: Variable, across: Variable, rows: Integers, data: Dataset) -> Plot:
    rows = rows[~is_missing(height.values[rows]) & ~is_missing(across.values[rows])]
    x, y = (_drawable(missing_as_nan(variable.values[rows])) for variable in (across, height))
    labellers = {name: partial(_texts, data, name, rows) for name in data.names}
    return Plot(height.title, x, y, kind, labellers=labellers)


def _texts(data: Dataset, name: str, rows: Integers) -> list[str]:
    variable = data[name]
    if variable.is_string:
        return [str(value) for value in variable.values[rows]]
    labels = data.labels_of(variable)
    return [labels.get(value) or plain(value) for value in variable.values[rows].tolist()]


def _immediate_plot(text: str) -> Plot:
    """`y x [(hour)] ["label"]`, any number of times."""
    numbers: list[float] = []
    labels: dict[int, str] = {}
    hours: dict[int, int] = {}
    try:
        for token in tokens(text):
            if not is_quoted(token) and not token.startswith("("):
                numbers.append(parse_number(token))
            elif not numbers or len(numbers) % 2:
                raise ValueError(token)
            elif is_quoted(token):
                labels[len(numbers) // 2 - 1] = unquote(token)
            else:
                hours[len(numbers) // 2 - 1] = read_hour(token[1:-1])
        y, x = np.array(numbers).reshape(-1, 2).T
        if not numbers:
            raise ValueError(text)
    except ValueError:
        raise StataError("invalid scatteri", hint='write scatteri y x [(position)] ["label"] ...') from None
    plot = Plot("y", _drawable(x), _drawable(y), "scatter", label_positions=hours)
    return (
        replace(plot, marker_labels=tuple(labels.get(point, "") for point in range(len(x))))
        if labels
        else plot
    )


def _drawable(values: Floats) -> Floats:
    if np.abs(values).max(initial=0) > FARTHEST:
        raise StataError("addplot() has a value too far out to be drawn")
    return values
