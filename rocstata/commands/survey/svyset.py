"""`svyset`."""

from rocstata.commands.common.variables import numeric_variables, one_variable
from rocstata.data.survey import StageNames, SurveySettings, declare_survey, survey_settings
from rocstata.errors import StataError, Unsupported
from rocstata.render.survey import later_stages_note, settings_report
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, parse_call, weight_notes
from rocstata.syntax.scanning import abbreviates, split_at_bars
from rocstata.syntax.varlists import is_legal_name


def run(call: Call, context: Context) -> None:
    if not call.body:
        _report(survey_settings(context.data), context)
        return
    grammar = call.grammar._replace(raw=False)
    parts = [parse_call(grammar, call.text, text) for text in split_at_bars(call.body)]
    first = parts[0]
    if len(parts) == 1 and list(first.options) == ["clear"] and not first.body and not first.weight:
        declare_survey(None, context.data)
        context.r = Stored()
        return
    settings = _typed_settings(parts, context)
    # Units drawn with replacement carry the variance of all the later stages in their own spread.
    used = next((number for number, stage in enumerate(settings.stages, 1) if not stage.fpc), len(parts))
    if used < len(parts):
        context.console.show([later_stages_note(used)])
        settings = settings._replace(stages=settings.stages[:used])
    declare_survey(settings, context.data)
    _report(settings, context)


def _typed_settings(parts: list[Call], context: Context) -> SurveySettings:
    settings = SurveySettings(tuple(_stage(part, context) for part in parts))
    if any(not stage.su for stage in settings.stages[:-1]):
        raise StataError("invalid use of _n; observations can only be sampled in the final stage")
    for part in parts:
        if not abbreviates(vce := part.options.get("vce", "linearized").strip(), "LINEARized"):
            raise Unsupported(f"option vce({vce}) not allowed", hint="rocstata has only vce(linearized)")
        settings = settings._replace(single_unit=part.options.get("singleunit", settings.single_unit))
        if part.weight is None:
            continue
        if settings.weight:
            raise StataError("weights can only be specified once")
        if not is_legal_name(part.weight.text):
            raise Unsupported("the weight must be a variable's name", hint="generate the weight first")
        context.console.show(weight_notes(part.weight))
        weight = numeric_variables(part.weight.text, context)[0]
        settings = settings._replace(weight=weight.name, weight_kind=part.weight.kind)
    return settings


def _stage(part: Call, context: Context) -> StageNames:
    if part.body and "psu" in part.options:
        raise StataError("option psu() not allowed", hint="the sampling unit is given twice")
    unit = part.body or part.options.get("psu", "")
    if len(unit.split()) > 1:
        raise StataError("too many variables specified", 103, "put || between the stages")
    strata, fpc = (
        one_variable(part.options.get(name, ""), name, context).name if name in part.options else ""
        for name in ("strata", "fpc")
    )
    numeric_variables(fpc, context)
    return StageNames("" if unit in ("", "_n") else context.data.variable(unit).name, strata, fpc)


def _report(settings: SurveySettings | None, context: Context) -> None:
    context.r = Stored(macros={"settings": ", clear"}) if settings is None else _returned(settings)
    context.console.show(settings_report(settings, context.style))


def _returned(settings: SurveySettings) -> Stored:
    """The r() of `svyset`. r(settings) is what to type after `svyset` to get these settings back."""
    weight, typed = f" [{settings.weight_kind}= {settings.weight}]" if settings.weight else "", []
    for number, stage in enumerate(settings.stages, 1):
        options = [f"{part}({name})" for part, name in (("strata", stage.strata), ("fpc", stage.fpc)) if name]
        if number == 1:
            options += ["vce(linearized)", f"singleunit({settings.single_unit})"]
        typed.append(f"{stage.su or '_n'}{weight * (number == 1)}{', ' * bool(options)}{' '.join(options)}")
    return Stored(
        {"stages": len(settings.stages)}, macros=settings.by_stata_names | {"settings": " || ".join(typed)}
    )
