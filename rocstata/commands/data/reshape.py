"""`reshape long` and `reshape wide`. What a bare `reshape` needs is kept in Stata's own characteristics."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from rocstata.commands.data.columns import blank_of, check_size, only_name, required_names
from rocstata.core.arrays import AnyArray, Integers
from rocstata.core.grouping import ascending_order, first_rows, group_codes, group_count, has_ties
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.functions import absent
from rocstata.data.storage_types import common_storage, exact_storage
from rocstata.data.subscripts import values_at
from rocstata.data.variable import LONGEST_LABEL, Variable, with_width
from rocstata.errors import StataError
from rocstata.render.data import data_reports
from rocstata.render.data.data_messages import variables_that
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.scanning import abbreviates, list_items, partition
from rocstata.syntax.varlists import check_new_name


class _Layout(NamedTuple):
    """What a `reshape` line asks for. `@` marks j's place in a stub; `suffixes` are j's values, if listed."""

    stubs: list[str]
    i: list[str]
    j: str
    is_string: bool
    suffixes: list[str]


def to_long(call: Call, context: Context) -> None:
    data, layout = context.data, _layout(call, context.data)
    if layout.j in data and not call.body:
        context.console.show(["(already long)"])
        return
    suffixes = layout.suffixes or _suffixes_of_names(layout, data)
    wide = {_long_name(stub): [_wide_name(stub, each) for each in suffixes] for stub in layout.stubs}
    gathered = {name for names in wide.values() for name in names if name in data}
    for name in (layout.j, *wide):
        if name not in gathered:
            data.check_free(name)
    _check_roles([*layout.i, layout.j, *wide], layout.i, gathered)
    keys = [data[name].values for name in layout.i]
    if has_ties(keys, data.row_count):
        message = f"{variables_that(layout.i, 'does', 'do')} not uniquely identify the observations"
        raise StataError(message, 9, "wide data have one row for each i()")
    check_size(data.row_count * len(suffixes), data.variable_count - len(gathered) + len(wide) + 1)

    order, result = ascending_order(keys, data.row_count), data.copy()
    for name in gathered:
        result.drop(name)
    result.source_rows = None
    result = result.with_rows(np.repeat(order, len(suffixes)))
    result.put(_j_variable(layout, suffixes, data))
    places = {name: place for place, name in enumerate(data.names) if name not in gathered}
    positions = {name: place for place, name in enumerate(data.names)}
    for name, names in wide.items():
        places[name] = next((positions[each] for each in reversed(names) if each in data), len(positions))
        if cause := next(filter(None, map(data.doubt_about, names)), None):
            result.mark_made(name, cause)
        else:
            result.put(_stacked(name, names, order, data))
    result.arrange([*layout.i, layout.j, *sorted(places, key=places.__getitem__)])
    _finish(result, layout, (*layout.i, layout.j), context)
    lacking = [name for names in wide.values() for name in names if name not in data]
    shapes = data_reports.Shapes(data, result, layout.j, suffixes, wide)
    context.console.show(
        data_reports.reshape_notes([] if layout.suffixes else suffixes, lacking, context.style)
    )
    _show_table(shapes, data, context, to_long=True)


def to_wide(call: Call, context: Context) -> None:
    data, layout = context.data, _layout(call, context.data)
    if layout.j not in data and not call.body:
        context.console.show(["(already wide)"])
        return
    stubs = [each for stub in layout.stubs for each in ([stub] if "@" in stub else data.names_in(stub))]
    layout = layout._replace(stubs=list(dict.fromkeys(stubs)), j=only_name(layout.j, data))
    j, units = data[layout.j], group_codes([data[name].values for name in layout.i], data.row_count)
    suffixes, rows = _rows_of_cells(layout, j, units)
    wide = {
        only_name(_long_name(stub), data): [_wide_name(stub, each) for each in suffixes]
        for stub in layout.stubs
    }
    new_names = [name for names in zip(*wide.values(), strict=True) for name in names]
    _check_roles([*layout.i, j.name, *wide], (), set())
    check_size(len(rows), data.variable_count + len(new_names))

    result = data.copy()
    for name in (j.name, *wide):
        result.drop(name)
    _check_constant(result, layout, units)
    result.source_rows = None
    result = result.with_rows(first_rows(units))
    for name, names in wide.items():
        source = None if name in data.unknown_variables else data[name]
        for column, (suffix, new_name) in enumerate(zip(suffixes, names, strict=True)):
            result.check_free(new_name)
            if source is None:
                result.mark_made(new_name, data.unknown_variables[name])
            else:
                values, label = values_at(source.values, rows[:, column]), f"{suffix} {name}"[:LONGEST_LABEL]
                result.put(replace(source, name=new_name, values=values, label=label))
        result.characteristics[_label_key(name)] = source.label if source else ""
    result.arrange([*layout.i, *new_names])
    result.characteristics |= {"__JVarLab": j.label, "__JValLabName": j.value_label}
    _finish(result, layout, layout.i, context)
    shapes = data_reports.Shapes(result, data, j.name, suffixes, wide)
    context.console.show(data_reports.reshape_notes([] if layout.suffixes else suffixes, [], context.style))
    _show_table(shapes, data, context, to_long=False)


def _show_table(shapes: data_reports.Shapes, data: Dataset, context: Context, *, to_long: bool) -> None:
    """Show the table only if no variable is unknown, since it counts them."""
    if not data.unknown_variables and not data.possible_variables:
        context.console.show(data_reports.reshape_table(shapes, context.style, to_long=to_long))


def _layout(call: Call, data: Dataset) -> _Layout:
    if not call.body:
        return _last_layout(call, data)
    if "i" not in call.options:
        raise StataError("option i() required")
    j_text, _, suboption = partition(call.options.get("j", "_j"), ",")
    if suboption.strip() and not abbreviates(suboption.strip(), "String"):
        raise StataError(f"option {suboption.strip()} not allowed")
    is_string = "string" in call.options or bool(suboption.strip())
    j, *listed = list_items(j_text) or ["_j"]
    if listed and not is_string:
        numbers = parse_numlist(re.sub(r"(?<=\d)\s*-\s*(?=\d)", "/", " ".join(listed)))
        listed = [_number_suffix(number) for number in numbers]
    i = required_names(call.options.get("i", ""), data)
    return _Layout(list(dict.fromkeys(call.body.split())), i, j, is_string, list(dict.fromkeys(listed)))


def _last_layout(call: Call, data: Dataset) -> _Layout:
    stubs, i, j, is_string, listed = (
        data.characteristics.get(f"ReS_{part}", "") for part in ("Xij", "i", "j", "str", "jv")
    )
    if list(call.options):
        raise StataError("varlist required", 100)
    if not (stubs.split() and i and j):
        data.require(Aspect.ROWS)
        raise StataError("data have not been reshaped yet", 111, f"write {call.grammar.usage[0]}")
    return _Layout(stubs.split(), required_names(i, data), j, is_string == "1", listed.split())


def _finish(result: Dataset, layout: _Layout, sorted_by: Sequence[str], context: Context) -> None:
    remembered = result.characteristics | {
        "ReS_i": " ".join(layout.i),
        "ReS_j": layout.j,
        "ReS_str": str(int(layout.is_string)),
        "ReS_Xij": " ".join(layout.stubs),
        "ReS_jv": " ".join(layout.suffixes),
    }
    result.characteristics = {name: text for name, text in remembered.items() if text}
    result.sorted_by, result.estimation_sample = tuple(sorted_by), None
    result.unknown.pop(Aspect.ORDER, None)
    context.data, context.data_file = result, None


def _long_name(stub: str) -> str:
    return stub.replace("@", "")


def _wide_name(stub: str, suffix: str) -> str:
    return stub.replace("@", suffix) if "@" in stub else stub + suffix


def _label_key(name: str) -> str:
    """The characteristic that keeps a long variable's label while the data are wide."""
    return f"__XijVarLab{name}"[:32]


def _number_suffix(number: float) -> str:
    if number < 0 or number != int(number):
        raise StataError("values of j must be nonnegative integers", hint="they become part of the names")
    return str(int(number))


def _check_roles(names: Sequence[str], i: Sequence[str], gathered: set[str]) -> None:
    if len(set(names)) < len(names) or gathered.intersection(i):
        raise StataError("a variable may be only one of i, j, and the variables to reshape")


def _suffixes_of_names(layout: _Layout, data: Dataset) -> list[str]:
    """The values of j that the wide variables' names hold, in ascending order."""
    found: set[str] = set()
    for stub in layout.stubs:
        check_new_name(_long_name(stub))
        before, _, after = stub.partition("@")
        pattern = re.compile(
            f"{re.escape(before)}({'.+' if layout.is_string else '[0-9]+'}){re.escape(after)}"
        )
        with suppress(StataError):  # a stub may have no variables at all
            found |= {
                match[1] for match in map(pattern.fullmatch, data.names_in(f"{before}*{after}")) if match
            }
    if not found:
        hint = "no name is a stub followed by a number; if they end in text, add the option string"
        raise StataError("no xij variables found", 111, hint)
    return sorted(found) if layout.is_string else [str(number) for number in sorted(set(map(int, found)))]


def _j_variable(layout: _Layout, suffixes: list[str], data: Dataset) -> Variable:
    """The long data's j, with any labels that it had before `reshape wide`."""
    was_j = data.characteristics.get("ReS_j") == layout.j
    label, value_label = (data.characteristics.get(key, "") * was_j for key in ("__JVarLab", "__JValLabName"))
    if layout.is_string:
        return Variable(layout.j, np.tile(np.array(suffixes, dtype=object), data.row_count), "str", label)
    values = np.array(suffixes, dtype=np.float64)
    return Variable(
        layout.j, np.tile(values, data.row_count), exact_storage(values), label, value_label, "%10.0g"
    )


def _stacked(name: str, wide_names: list[str], order: Integers, data: Dataset) -> Variable:
    """The long variable. It takes its format and value label from the last wide one."""
    present = [data[each] for each in wide_names if each in data]
    if not present:
        present = [Variable(name, np.zeros(0))]
    last = present[-1]
    if other := next((each for each in present if each.is_string != last.is_string), None):
        raise StataError(f"variable {other.name} type mismatch with other {name} variables", 198)
    table: AnyArray = np.full((len(order), len(wide_names)), blank_of(last), dtype=last.values.dtype)
    for column, each in enumerate(wide_names):
        if each in data:
            table[:, column] = data[each].values[order]
    if last.is_string:
        last = with_width(last, max(each.width for each in present))
    else:
        last = replace(last, storage=reduce(common_storage, (each.storage for each in present)))
    return replace(
        last, name=name, values=table.ravel(), label=data.characteristics.get(_label_key(name), "")
    )


def _rows_of_cells(layout: _Layout, j: Variable, units: Integers) -> tuple[list[str], Integers]:
    """The values of j as text, and a table (units, values) of the long data's rows, with -1 where there is none."""
    import pandas as pd

    if not len(units):
        raise StataError("no observations", 2000)
    if j.is_string != layout.is_string:
        advice = "string; specify string option" if j.is_string else "numeric"
        raise StataError(f"variable {j.name} is {advice}", 109)
    if absent(j.values).any():
        raise StataError(f"variable {j.name} contains missing values", 498)
    turns = group_codes([j.values], len(units))
    if has_ties([units, turns], len(units)):
        message = f"values of variable {j.name} not unique within {' '.join(layout.i)}"
        raise StataError(message, 9, f"duplicates list {' '.join(layout.i)} {j.name} shows the rows")
    check_size(group_count(units), group_count(turns))
    found = [each if j.is_string else _number_suffix(each) for each in j.values[first_rows(turns)].tolist()]
    if layout.suffixes and (unlisted := set(found) - set(layout.suffixes)):
        raise StataError(f"variable {j.name} takes on unspecified values", 9, f"one is {min(unlisted)}")
    cells = pd.DataFrame({"unit": units, "turn": turns, "row": np.arange(len(units))})
    table = cells.pivot(index="unit", columns="turn", values="row").set_axis(found, axis="columns")
    suffixes = layout.suffixes or found
    return suffixes, table.reindex(columns=suffixes).fillna(-1).to_numpy(dtype=np.intp)


def _check_constant(rest: Dataset, layout: _Layout, units: Integers) -> None:
    """Refuse a variable that is not reshaped but varies within i. One that is unknown is taken on trust."""
    firsts = first_rows(units)[units]
    known = (rest[name] for name in rest.names if name not in rest.unknown_variables)
    if varying := [each.name for each in known if (each.values != each.values[firsts]).any()]:
        lines = (f"variable {name} not constant within {' '.join(layout.i)}" for name in varying)
        raise StataError("\n".join(lines), 9, "reshape such a variable too, or drop it first")
