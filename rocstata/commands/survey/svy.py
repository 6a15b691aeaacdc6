"""The `svy:` prefix, which runs a command on the sample and weights that `svyset` declared."""

import re
from dataclasses import replace

from rocstata.commands import registry
from rocstata.commands.models.display_options import ratio_named
from rocstata.commands.models.estimator import Estimator, estimator_in, estimator_of
from rocstata.commands.models.grammar.shared import RATIO_OPTIONS
from rocstata.core.arrays import Mask
from rocstata.data.survey import required_settings
from rocstata.errors import StataError, Unsupported
from rocstata.render.models.model import omission_notes
from rocstata.render.survey import survey_footnotes, survey_header, survey_test_figures
from rocstata.results.model import FittedModel
from rocstata.results.ratios import EXPONENTIAL
from rocstata.results.stored import Stored
from rocstata.results.survey_model import slopes_test, survey_counts, survey_results
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, Subpopulation, Weight, invalid_syntax
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.grammar import Grammar, best_match
from rocstata.syntax.options import Options
from rocstata.syntax.scanning import abbreviates

_REPLICATION_METHODS = ("BOOTstrap", "bs", "brr", "JACKknife", "jknife", "sdr")
_OWN_OPTIONS = ("subpop", "vce")
_SCALE_OPTIONS = ("coef", *(option.name for option in RATIO_OPTIONS))
# Options of the command that ask for a variance, or for figures, that ignore the design.
_REFUSED_OPTIONS = ("vce", "robust", "cluster", "beta")
_FIRST_RELEASE_TO_NAME_EFORM = 15


def run(call: Call, context: Context) -> None:
    _check_method(call)
    inner = _inner_command(call, context) if call.inner else None
    estimator = estimator_in(inner.grammar) if inner else None
    if inner is None or (estimator and estimator.is_replay(inner)):
        _replay(inner or call, context)
        return
    settings = required_settings(context.data)
    context.recording.used_survey_design = True
    weight = settings.weight or "1"
    typed, inner = (
        inner,
        inner._replace(
            text=call.text,
            weight=Weight("pweight", weight, parse_expression(weight)),
            survey=call.options.get("subpop", Subpopulation()),
        ),
    )
    if estimator is None:
        context.interpreter.run_call(inner)
        return

    context.console.show([f"(running {inner.grammar.name} on estimation sample)"])
    model, sample, _ = estimator.fit(estimator.read(inner, context))
    assert sample.design is not None
    offered = model.postestimation
    offered = offered._replace(
        replay="svy", estat=("gof",) if "gof" in offered.estat else (), goodness_of_fit="svy_estat gof"
    )
    model = replace(model, postestimation=offered)
    context.console.show(omission_notes(model, context.style))
    e = survey_results(model, estimator.results(model), settings, typed.text, inner.survey)
    _report(inner, model, estimator, context, sample.design.counted, e)


def _check_method(call: Call) -> None:
    for method in (call.body, call.options.get("vce", "").partition(",")[0].strip()):
        if any(abbreviates(method, each) for each in _REPLICATION_METHODS):
            raise Unsupported(f"svy {method} not allowed", hint="rocstata has only the linearized variance")
        if method and not abbreviates(method, "LINEARized"):
            raise invalid_syntax(call)


def _follows_svy(grammar: Grammar) -> bool:
    estimator = estimator_in(grammar)
    return "svy" in estimator.prefixes if estimator else grammar.conduct.follows_svy


def _inner_command(call: Call, context: Context) -> Call:
    """The command after the colon, with the prefix's options of reporting added to its own."""
    # It is looked up before it is parsed, since `svy: tabulate` has options that our `tabulate` has not.
    name = re.split(r"\W", call.inner)[0]
    grammar = best_match(registry.grammars(), name, "")
    inner = context.interpreter.parse(call.inner) if grammar and _follows_svy(grammar) else None
    if inner is None or inner.grammar is not grammar:
        raise Unsupported(f"{name} is not supported by svy", 322, "rocstata does not run it after svy:")
    if inner.weight:
        raise StataError("weights not allowed with the svy prefix", 101, "svyset declares the weights")
    for option in _REFUSED_OPTIONS:
        if option in inner.options:
            label = f"{option}()" if option in ("vce", "cluster") else option
            raise StataError(f"option {label} of {grammar.name} is not allowed with the svy prefix")
    allowed = [
        *(option.name for option in grammar.options),
        *(_SCALE_OPTIONS if estimator_in(grammar) else ()),
    ]
    given = {name: value for name, value in call.options.by_name().items() if name not in _OWN_OPTIONS}
    if unfit := [name for name in given if name not in allowed]:
        raise StataError(f"option {unfit[0]} not allowed", hint=f"{grammar.name} does not have it")
    return inner._replace(options=Options(inner.options.by_name() | given))


def _replay(call: Call, context: Context) -> None:
    model = context.last_fit(FittedModel)
    if model.covariance.survey is None:
        raise StataError("last estimates not found", 301, "the last model was not fitted after svy:")
    if "subpop" in call.options:
        raise StataError("option subpop() not allowed", hint="name the command to fit the model again")
    _report(call, model, estimator_of(model), context)


def _report(
    call: Call,
    model: FittedModel,
    estimator: Estimator,
    context: Context,
    sample: Mask | None = None,
    e: Stored | None = None,
) -> None:
    """Show the model's table under the survey's header. A replay has no `sample` and no `e`."""
    counts = survey_counts(model)
    figures = survey_test_figures(slopes_test(model), context.style) if estimator.shows_model_test else []
    if (r_squared := estimator.fit_figures(model).get("R-squared")) is not None:
        figures.append(("R-squared", f"{r_squared:.4f}"))
    ratio = estimator.shown_ratio(model.specification, call.options) or ratio_named(call.options)
    if "eform" in call.options and context.settings.version < _FIRST_RELEASE_TO_NAME_EFORM:
        ratio = EXPONENTIAL
    header = survey_header(estimator.title, counts, context.style, figures)
    estimator.report(call, model, context, sample, header=header, e=e, ratio=ratio)
    context.console.show(survey_footnotes(counts))
