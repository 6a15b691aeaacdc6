"""`tsset` and `xtset`."""

import re

import numpy as np

from rocstata.commands.common.variables import numeric_variables
from rocstata.commands.data.grammar.samples import TIME_UNITS
from rocstata.core.calendar import DAY
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.evaluate import evaluate_number
from rocstata.data.missing import is_missing
from rocstata.data.time_series import CHARACTERISTICS, Declaration, declaration_in, repeated_times
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data.time_settings import period_text, time_settings
from rocstata.render.numbers import plain
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.formats import parse_format

_DELTA = re.compile(r"(.*?)\s*(?:(?<![a-z])(sec|second|min|minute|hour|day|week)s?)?\s*", re.DOTALL)
_MILLISECONDS = {"sec": 1000, "min": 60_000, "hou": 3_600_000, "day": DAY, "wee": 7 * DAY}
_UNIT_NAMES = {letter: name.lower() for name, letter in TIME_UNITS.items()} | {"c": "clock"}


def run(call: Call, context: Context) -> None:
    data = context.data
    if "clear" in call.options:
        if call.body:
            raise StataError("varlist not allowed", 101)
        _declare(Declaration(), data)
        return
    declared = _typed(call, context) if call.body else _earlier(call, data)
    time_format = _time_format(call, data[declared.time]) if declared.time else ""
    if "delta" in call.options:
        declared = declared._replace(delta=_delta(call.options.get("delta", ""), time_format, context))
    if declared.time:
        data = data.sorted(declared.names)
    results, gaps = _described(declared, time_format, data)
    _declare(declared, data)
    if declared.time and time_format != data[declared.time].format:
        data.annotate(declared.time, display_format=time_format)
    context.data, context.r = data, results
    if "noquery" not in call.options:
        context.console.show(time_settings(results, gaps, context.style))


def _typed(call: Call, context: Context) -> Declaration:
    names = [variable.name for variable in numeric_variables(call.body, context)]
    if len(names) > 2:
        raise StataError("too many variables specified", 103)
    if any(name not in context.data for name in names):
        raise StataError("time-series operators not allowed", 101)
    if len(names) == 1 and call.grammar.name == "tsset":
        return Declaration(time=names[0])
    if len(names) == 1 and any(name.lower() in call.options for name in (*TIME_UNITS, "format", "delta")):
        raise StataError("invalid syntax", hint="that option needs a time variable: xtset panelvar timevar")
    return Declaration(names[0], "".join(names[1:]))


def _earlier(call: Call, data: Dataset) -> Declaration:
    data.require_timing()
    declared = declaration_in(data.characteristics)
    if call.grammar.name == "xtset" and declared.panel not in data:
        raise StataError("panel variable not set; use xtset varname ...", 459)
    if (call.grammar.name == "tsset" and not declared.time) or not all(
        name in data for name in declared.names
    ):
        raise StataError("time variable not set, use tsset varname ...", 111)
    if any(data[name].is_string for name in declared.names):
        raise StataError("type mismatch", 109, "the panel and time variables must be numeric")
    return declared


def _time_format(call: Call, time: Variable) -> str:
    formats = [f"%t{letter}" for name, letter in TIME_UNITS.items() if name.lower() in call.options]
    formats += [call.options.get("format", "").strip()] if "format" in call.options else []
    if len(formats) > 1:
        raise StataError("only one time unit or format() may be specified")
    for chosen in formats:
        parse_format(chosen)
    return formats[0] if formats else time.format


def _unit_of(time_format: str) -> str:
    kind = parse_format(time_format).kind
    return kind[1].lower() if kind[0] == "t" else "g"


def _delta(text: str, time_format: str, context: Context) -> float:
    match = _DELTA.fullmatch(text)
    assert match is not None
    delta, unit = evaluate_number(parse_expression(match[1]), context), _unit_of(time_format)
    if match[2]:
        if unit not in "cd":
            raise StataError("delta() may have units only for a time variable in %tc or %td")
        delta = delta * _MILLISECONDS[match[2][:3]] / (1 if unit == "c" else DAY)
    if not 1 <= delta < 2**53 or delta % 1:
        raise StataError("delta() must be a positive whole number of the time variable's units")
    return delta


def _declare(declared: Declaration, data: Dataset) -> None:
    settings = {
        "_TSpanel": declared.panel,
        "iis": declared.panel,
        "_TStvar": declared.time,
        "tis": declared.time,
    }
    if declared.time:
        settings |= {"_TSdelta": plain(declared.delta, "%21x"), "_TSitrvl": "1"}
    others = {name: text for name, text in data.characteristics.items() if name not in CHARACTERISTICS}
    data.characteristics = others | {name: text for name, text in settings.items() if text}
    data.unknown.pop(Aspect.TIMING, None)


def _described(declared: Declaration, time_format: str, data: Dataset) -> tuple[Stored, int]:
    """What the command leaves in r(), and the number of gaps. Data with a time variable must be sorted."""
    panels, times = (
        data[name].values if name else np.zeros(data.row_count) for name in (declared.panel, declared.time)
    )
    complete = ~is_missing(panels) & ~is_missing(times)
    panels, times = panels[complete], times[complete]
    if not declared.time:
        panels = np.sort(panels)
    if not len(times):
        raise StataError("no observations", 2000)
    if (times % 1).any():
        raise StataError("time variable must contain only integer values", 451)
    if (panels % 1).any():
        raise StataError("panel variable must contain only integer values", 451)
    same_panel = panels[1:] == panels[:-1]
    scalars: dict[str, float] = {}
    macros: dict[str, str] = {}
    gaps = 0
    if declared.panel:
        sizes = np.diff(np.flatnonzero(~same_panel), prepend=-1, append=len(panels) - 1)
        balance = "balanced" if (sizes == sizes[0]).all() else "unbalanced"
        if declared.time and balance == "balanced":
            alike = (times.reshape(len(sizes), -1) == times[: sizes[0]]).all()
            balance = "strongly balanced" if alike else "weakly balanced"
        scalars |= {"imin": float(panels[0]), "imax": float(panels[-1])}
        macros |= {"panelvar": declared.panel, "balanced": balance}
    if declared.time:
        steps, unit = np.diff(times)[same_panel], _unit_of(time_format)
        if (steps == 0).any():
            raise repeated_times(declared)
        if (steps % declared.delta).any():
            raise StataError("time values with period less than delta() found", 451)
        first, last = float(times.min()), float(times.max())
        gaps = int(np.count_nonzero(steps > declared.delta))
        scalars |= {"tmin": first, "tmax": last, "tdelta": declared.delta, "gaps": min(gaps, 1)}
        macros |= {
            "timevar": declared.time,
            "tdeltas": period_text(declared.delta, unit),
            "tmins": plain(first, time_format),
            "tmaxs": plain(last, time_format),
            "tsfmt": time_format,
            "unit": "" if unit == "g" else _UNIT_NAMES[unit],
            "unit1": "." if unit == "g" else unit,
        }
    return Stored(scalars=scalars, macros={name: text for name, text in macros.items() if text}), gaps
