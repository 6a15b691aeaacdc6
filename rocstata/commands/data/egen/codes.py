"""The `egen` functions that number rows, groups or intervals."""

import numpy as np

from rocstata.commands.data.egen.request import EgenFunction, EgenRequest, EgenResult
from rocstata.commands.data.egen.strings import value_texts
from rocstata.core.arrays import Floats, Integers, through_float32
from rocstata.core.grouping import first_rows, group_codes
from rocstata.core.summaries.group_statistics import turns_in_groups
from rocstata.core.summaries.quantiles import equal_shares, quantiles
from rocstata.data.functions import absent
from rocstata.data.variable import LONGEST_LABEL, Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.numbers import plain
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.options import split_options
from rocstata.syntax.scanning import abbreviates, partition
from rocstata.syntax.varlists import check_new_name


def _combinations(request: EgenRequest, variables: list[Variable]) -> tuple[Integers, Integers]:
    """The places, among the chosen rows, that belong to a combination of the variables, and its number."""
    columns = [request.chosen(variable) for variable in variables]
    places = np.arange(len(request.rows))
    if "missing" not in request.options:
        places = np.flatnonzero(~np.any([absent(column) for column in columns], axis=0))
    return places, group_codes([column[places] for column in columns], len(places))


def _title(function: str, variables: list[Variable]) -> str:
    title = f"{function}({' '.join(variable.name for variable in variables)})"
    return title if len(title) <= LONGEST_LABEL else "see notes"


def _group(request: EgenRequest) -> EgenResult:
    variables, options = request.variables(), request.options
    places, codes = _combinations(request, variables)
    values = np.full(len(request.rows), np.nan)
    values[places] = codes + 1
    result = EgenResult(
        values, _title("group", variables), "byte" if "autotype" in options else "", whole=True
    )
    if "label" not in options and "lname" not in options:
        if "truncate" in options:
            raise StataError("truncate() option requires the label option")
        return result
    name, longest = _group_label_options(request)
    rows = request.rows[places[first_rows(codes)]]
    parts = [value_texts(each, each.values[rows], request.context.data.labels_of(each)) for each in variables]
    texts = (" ".join(text[:longest] for text in words) for words in zip(*parts, strict=True))
    return result._replace(value_label=name, labels={float(code): text for code, text in enumerate(texts, 1)})


def _group_label_options(request: EgenRequest) -> tuple[str, int | None]:
    """The label's name, and the length of each part. Newer releases write `label(name, replace truncate(#))`."""
    typed = request.options.optional("label", object)
    name, _, rest = partition(typed if isinstance(typed, str) else "", ",")
    longest, replaces = request.options.optional("truncate", int), not name.strip()
    for option in split_options(rest):
        if option.name == "replace":
            replaces = True
        elif abbreviates(option.name, "Truncate") and (option.argument or "").strip().isdecimal():
            longest = int(option.argument or "")
        else:
            raise StataError(f"option {option.label} not allowed")
    check_new_name(name := name.strip() or request.options.get("lname", request.name))
    if not replaces and name in request.context.data.value_labels:
        raise StataError(f"label {name} already defined", 110)
    return name, longest


def _tag(request: EgenRequest) -> EgenResult:
    request.require_order()
    variables = request.variables()
    places, codes = _combinations(request, variables)
    tags = np.zeros(len(request.rows))
    tags[places[first_rows(codes)]] = 1
    return EgenResult(tags, _title("tag", variables), "byte", elsewhere=0)


def _sequence(request: EgenRequest) -> EgenResult:
    request.require_order()
    if request.argument:
        raise StataError("invalid syntax", hint="write seq(), with nothing in the parentheses")
    first, last = request.options.get("from", 1), request.options.optional("to", int)
    steps = (turns_in_groups(request.groups) // min(request.options.get("block", 1), 2**62)).astype(
        np.float64
    )
    if last is not None:
        steps = steps % float(abs(last - first) + 1) * (1 if last >= first else -1)
    return EgenResult(float(first) + steps, storage="byte", whole=True)


def _fill(request: EgenRequest) -> EgenResult:
    """The function fill(), which continues a pattern of numbers.

    The numbers go on in the shortest pattern that they show twice, moved by a constant at each repeat.
    """
    request.require_order()
    if len(request.rows) < request.context.data.row_count:
        raise StataError("if and in not allowed with fill()", 101)
    numbers = np.array(parse_numlist(request.argument))
    for period in range(1, len(numbers) // 2 + 1):
        shifts = numbers[period:] - numbers[:-period]
        if np.allclose(shifts, shifts[0], rtol=1e-12, atol=0):
            repeats, places = np.divmod(request.rows, period)
            return EgenResult(numbers[places] + repeats * shifts[0])
    raise Unsupported("fill() cannot find the pattern", hint="give two whole repeats, as in fill(1 1 2 2)")


def _cut(request: EgenRequest) -> EgenResult:
    """The function cut(), which groups values into intervals. Intervals are closed on the left.

    The values are rounded to the default type, which is float unless `set type` says otherwise, but the breaks of
    at() are not. That rule of Stata's is unconfirmed (docs/explanation/stata-digits.md#rounding-to-float).
    """
    options, values = request.options, _in_default_type(request.numbers(), request)
    breaks = _breaks(request, values[~np.isnan(values)])
    codes = np.searchsorted(breaks, values, "right") - 1
    inside = (codes >= 0) & (codes < len(breaks) - 1)
    if not any(option in options for option in ("group", "icodes", "label")):
        return EgenResult(np.where(inside, breaks[codes], np.nan))
    result = EgenResult(np.where(inside, codes, np.nan))
    if "label" not in options:
        return result
    labels = {float(code): f"{plain(left, '%9.0g')}-" for code, left in enumerate(breaks[:-1].tolist())}
    return result._replace(value_label=request.name, labels=labels)


def _breaks(request: EgenRequest, values: Floats) -> Floats:
    if ("at" in request.options) == ("group" in request.options):
        raise StataError("you must specify either at() or group(), and not both")
    if "at" in request.options:
        breaks = np.array(request.options.numbers("at"))
        if len(breaks) < 2:
            raise StataError("invalid numlist has too few elements", 122)
        if (np.diff(breaks) <= 0).any():
            raise StataError("invalid numlist has elements out of order", 124)
        return breaks
    if not len(values):
        raise StataError("no observations", 2000)
    if (parts := request.options.get("group", 2)) > request.context.data.row_count + 1:
        raise StataError("group() must be less than or equal to number of observations plus one")
    return np.concatenate(
        [[values.min()], _in_default_type(quantiles(values, equal_shares(parts)), request), [np.inf]]
    )


def _in_default_type(values: Floats, request: EgenRequest) -> Floats:
    return through_float32(values) if request.context.default_type == "float" else values


FUNCTIONS = {
    "cut": EgenFunction(_cut, "at group icodes label"),
    "fill": EgenFunction(_fill),
    "group": EgenFunction(_group, "missing label label() lname truncate autotype"),
    "seq": EgenFunction(_sequence, "by from to block"),
    "tag": EgenFunction(_tag, "missing"),
}
