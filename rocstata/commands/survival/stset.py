"""`stset`, which declares the data to be times to an event, and `st`, which shows the declaration."""

import numpy as np

from rocstata.commands.common.variables import numeric_variables, one_variable
from rocstata.commands.survival.declared import failure_codes, has_event, survival_settings
from rocstata.commands.survival.grammar.settings import EventCodes, read_moment
from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import first_rows, group_codes
from rocstata.core.survival.records import Records, Spans, spans_at_risk
from rocstata.data.dataset import Dataset
from rocstata.data.evaluate import evaluate_condition, evaluate_numbers
from rocstata.data.functions import absent
from rocstata.data.missing import missing_as_nan, undefined_as_missing
from rocstata.data.variable import Storage, Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.survival.settings import count_lines, settings_lines, stset_line
from rocstata.render.survival.wording import survival_wording
from rocstata.results.survival_settings import SurvivalCounts, SurvivalSettings, expression_of
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, split_at_options, split_clauses, weight_notes
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.numlists import parse_number

_MADE: dict[str, tuple[Storage, str]] = {
    "_st": ("byte", "1 if record is to be used; 0 otherwise"),
    "_d": ("byte", "1 if failure; 0 if censored"),
    "_origin": ("double", "Evaluated value of origin()"),
    "_t": ("double", "Analysis time when record ends"),
    "_t0": ("double", "Analysis time when record begins"),
}


def run_st(call: Call, context: Context) -> None:
    settings = survival_settings(context.data)
    context.console.show([] if "nocmd" in call.options else [stset_line(settings)])
    if "notable" not in call.options:
        context.console.show(settings_lines(settings, survival_wording(context.style)))


def run_stset(call: Call, context: Context) -> None:
    if call.rows is not None:
        raise StataError("in range not allowed", 101)
    if call.body:
        if "clear" in call.options:
            raise StataError("option clear not allowed", hint="to forget the settings, write: stset, clear")
        context.console.show(weight_notes(call.weight))
        _declare(_typed_settings(call, context), context)
    elif call.condition or call.weight or set(call.options) - {"clear", "show", "noshow"}:
        raise StataError("varlist required", 100, f"write {call.grammar.usage[0]}")
    elif "clear" in call.options:
        _forget(context.data)
    elif "show" in call.options or "noshow" in call.options:
        settings = survival_settings(context.data)
        _keep(settings._replace(show="noshow" * ("noshow" in call.options)), context.data)
    else:
        settings = survival_settings(context.data)
        context.console.show([stset_line(settings)])
        _declare(settings, context)


def _typed_settings(call: Call, context: Context) -> SurvivalSettings:
    data, options = context.data, call.options
    time, *others = numeric_variables(call.body, context)
    if others:
        raise StataError("too many variables specified", 103, "write stset timevar, failure(eventvar)")
    if call.weight is not None and not call.weight.text.isidentifier():
        raise StataError("weights invalid", hint="the weights of stset are a variable, so generate one first")
    failure = options.optional("failure", EventCodes)
    return SurvivalSettings(
        time.name,
        failure=data.variable(failure.variable).name if failure else "",
        failure_values=" ".join(map(_exactly, failure.values)) if failure else "",
        subject=one_variable(options.get("id", ""), "id", context).name if "id" in options else "",
        condition=split_clauses(split_at_options(call.text)[0], call.grammar).get("if", "").strip(),
        origin=options.get("origin", ""),
        enter=options.get("enter", "") or options.get("entry", ""),
        exit=options.get("exit", ""),
        scale=_exactly(options.get("scale", 1.0)),
        weight_kind=call.weight.kind if call.weight else "",
        weight=data.variable(call.weight.text).name if call.weight else "",
        show="noshow" * ("noshow" in options),
    )


def _exactly(number: float) -> str:
    """The number as Stata shows it, unless that would lose digits."""
    text = plain(number, "%12.0g")
    return text if float(text) == number else repr(number)


def _declare(settings: SurvivalSettings, context: Context) -> None:
    data, records, scale = context.data, _records(settings, context), _scale(settings)
    spans = spans_at_risk(records)
    spans = spans._replace(starts=spans.starts / scale, ends=spans.ends / scale)
    counts = _counted(records, spans, settings)
    columns = {"_d": spans.failed, "_origin": spans.origins, "_t": spans.ends, "_t0": spans.starts}
    origins = spans.origins[spans.used]
    if (origins == origins[:1]).all():
        del columns["_origin"]
    origin_value = "_origin" if "_origin" in columns else _exactly(float(origins[0]) if len(origins) else 0.0)
    _forget(data)
    data.put(Variable("_st", spans.used.astype(float), *_MADE["_st"]))
    for name, values in columns.items():
        data.put(Variable(name, undefined_as_missing(np.where(spans.used, values, np.nan)), *_MADE[name]))
    _keep(settings._replace(origin_value=origin_value), data)
    wording = survival_wording(context.style)
    context.console.show([*settings_lines(settings, wording), *count_lines(counts, settings, wording)])


def _scale(settings: SurvivalSettings) -> float:
    try:
        if (scale := parse_number(settings.scale)) > 0:
            return scale
    except ValueError:
        pass
    raise StataError("the data's survival settings cannot be read", 459, "run stset again, in full")


def _records(settings: SurvivalSettings, context: Context) -> Records:
    data = context.data
    rows = np.arange(data.row_count)

    def numbers(expression: str) -> Floats:
        return missing_as_nan(evaluate_numbers(parse_expression(expression), context, rows))

    def moments(text: str) -> Floats | None:
        """Reading the text again refuses the forms that we lack, in settings that came with a file."""
        return numbers(expression_of(moment)) if text and (moment := read_moment(text)) else None

    everyone = np.ones(len(rows), dtype=bool)
    condition = parse_expression(settings.condition) if settings.condition else None
    origins = moments(settings.origin)
    return Records(
        times=numbers(settings.time),
        failed=has_event(failure_codes(settings), data) if settings.failure else everyone,
        qualifies=everyone if condition is None else evaluate_condition(condition, context, rows),
        origins=np.zeros(len(rows)) if origins is None else origins,
        subjects=_subjects(data[settings.subject]) if settings.subject else None,
        entries=moments(settings.enter),
        exits=moments(settings.exit),
        weights=numbers(settings.weight) if settings.weight else None,
    )


def _subjects(variable: Variable) -> Integers:
    return np.where(absent(variable.values), -1, group_codes([variable.values], len(variable.values)))


def _counted(records: Records, spans: Spans, settings: SurvivalSettings) -> SurvivalCounts:
    """The figures of the report, which only frequency weights affect. Unusable weights are refused here."""
    used, is_counted = spans.used, settings.weight_kind == "fweight"
    starts, ends, failed = spans.starts[used], spans.ends[used], spans.failed[used]
    weights = np.ones(len(ends)) if records.weights is None else records.weights[used]
    if is_counted and (weights % 1).any():
        raise StataError("may not use noninteger frequency weights", 401)
    counts = weights if is_counted else np.ones(len(ends))
    subject_count, most_failures = None, 1
    if records.subjects is not None:
        subjects = group_codes([records.subjects[used]], len(ends))
        firsts = first_rows(subjects)
        if (weights != weights[firsts][subjects]).any():
            raise StataError("weight not constant within ID", 459)
        subject_count, most_failures = (
            float(counts[firsts].sum()),
            np.bincount(subjects[failed]).max(initial=0),
        )
    return SurvivalCounts(
        rows=len(used),
        excluded=spans.excluded,
        remaining=len(ends),
        weighted=float(counts.sum()) if is_counted else None,
        subjects=subject_count,
        failures=float(counts @ failed),
        has_repeated_failures=most_failures > 1,
        time_at_risk=float(counts @ (ends - starts)),
        first_entry=float(starts.min()) if len(ends) else np.nan,
        last_exit=float(ends.max()) if len(ends) else np.nan,
    )


def _forget(data: Dataset) -> None:
    for name in _MADE:
        if name in data:
            data.drop(name)
    _keep(None, data)


def _keep(settings: SurvivalSettings | None, data: Dataset) -> None:
    """Put these settings, or none, in place of those in the data's characteristics."""
    others = {
        name: text
        for name, text in data.characteristics.items()
        if not name.startswith("st_") and (name, text) != ("_dta", "st")
    }
    data.characteristics = others | (settings.characteristics if settings else {})
    data.unsaved = True
