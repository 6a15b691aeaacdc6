"""The plot types whose points are typed on the line: scatteri, pci and function."""

import re
from copy import copy
from dataclasses import replace

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.data.dataset import Dataset
from rocstata.data.evaluate import Scope, evaluate_numbers
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.graphs.description import Plot
from rocstata.graphs.options.axes import FARTHEST
from rocstata.graphs.options.rules import is_quoted, tokens
from rocstata.graphs.plot_types.common import AxisQuantity, PlotSource, Series, drawable, grid_over
from rocstata.graphs.plot_types.observed import segments
from rocstata.graphs.styles import read_hour
from rocstata.syntax.expressions import Expression, Name, parse_expression, subexpressions
from rocstata.syntax.numlists import parse_number
from rocstata.syntax.scanning import unquote

_X, _Y = AxisQuantity("x"), AxisQuantity("y")
_FUNCTION_NAME = re.compile(r"(\w*)\s*=(?!=)")
_FUNCTION_POINTS = 300


def points(source: PlotSource) -> list[Series]:
    """The plot of scatteri, whose points are typed as `y x [(hour)] ["label"]`, any number of times."""
    numbers, labels, hours = _read_groups(source, ("y", "x"))
    y, x = numbers.T
    plot = Plot("y", x, y, "scatter", label_positions=hours)
    if labels:
        plot = replace(plot, marker_labels=tuple(labels.get(point, "") for point in range(len(x))))
    return [Series(plot, _X, _Y)]


def point_pairs(source: PlotSource) -> list[Series]:
    """The plot of pci: lines between points that are typed as `y1 x1 y2 x2`, any number of times.

    As in Stata, a line without markers shows no label.
    """
    return [Series(segments("y", _read_groups(source, ("y1", "x1", "y2", "x2"))[0]), _X, _Y)]


def _read_groups(source: PlotSource, roles: tuple[str, ...]) -> tuple[Floats, dict[int, str], dict[int, int]]:
    """A row of numbers for each group, one for each role, and by row the labels and their positions. `.` is NaN."""
    size = len(roles)
    numbers: list[float] = []
    labels: dict[int, str] = {}
    hours: dict[int, int] = {}
    try:
        for token in tokens(source.body):
            if not is_quoted(token) and not token.startswith("("):
                numbers.append(np.nan if token == "." else parse_number(token))
            elif not numbers or len(numbers) % size:
                raise ValueError(token)
            elif is_quoted(token):
                labels[len(numbers) // size - 1] = unquote(token)
            else:
                hours[len(numbers) // size - 1] = read_hour(token[1:-1])
        if not numbers:
            raise ValueError(source.body)
        return drawable(np.array(numbers).reshape(-1, size)), labels, hours
    except ValueError:
        hint = f'write {source.plot_type} {" ".join(roles)} [(position)] ["label"] ...'
        raise StataError(f"invalid {source.plot_type}", hint=hint) from None


def function(source: PlotSource) -> list[Series]:
    """The plot of a function `[y =] f(x)`, which is left out wherever it is missing."""
    named = _FUNCTION_NAME.match(source.body)
    if not (formula := source.body[named.end() if named else 0 :].strip()):
        raise StataError("invalid syntax", hint="write function y = f(x)")
    x = grid_over(source, (0, 1), _FUNCTION_POINTS)
    y = _values_at(x, parse_expression(formula), source.scope)
    shown = ~is_missing(y) & (np.abs(y) <= FARTHEST)
    label = (named and named[1]) or "y"
    return [Series(Plot(label, x[shown], y[shown]), _X, AxisQuantity(label))]


def _values_at(x: Floats, expression: Expression, scope: Scope) -> Floats:
    """The expression's value at each x.

    `x` hides any variable of that name. The data are read only if the expression has other names.
    """
    names = {node.name for node in subexpressions(expression) if isinstance(node, Name)}
    if names <= {"x", "_pi"}:
        data = Dataset(row_count=len(x))
    else:
        data = scope.data.lengthened(len(x)) if scope.data.row_count < len(x) else scope.data.copy()
    data.put(Variable("x", np.append(x, np.full(data.row_count - len(x), MISSING)), "double"))
    with_x = copy(scope)
    vars(with_x)["data"] = data
    return evaluate_numbers(expression, with_x, np.arange(len(x)))
