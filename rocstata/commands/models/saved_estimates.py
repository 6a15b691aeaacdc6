"""`estimates save`, `use` and `esample`: keeping a fit in a file, for a later run."""

from dataclasses import replace

from rocstata.commands.files.read import file_named
from rocstata.commands.files.write import write_and_remark
from rocstata.commands.models.estimator import estimator_named
from rocstata.commands.models.grammar.saved import MARKED_ROWS
from rocstata.commands.registry import grammars
from rocstata.data.readers.source import open_source
from rocstata.data.sample import select_sample
from rocstata.errors import StataError, Unsupported
from rocstata.files import named_path, path_to_read
from rocstata.results.bootstrap_fit import BootstrapFit
from rocstata.results.estimates_file import SavedEstimates, damaged, estimates_bytes, read_estimates
from rocstata.results.model import FittedModel
from rocstata.results.stored import Stored
from rocstata.runtime.context import ADDED_RESULTS, Context
from rocstata.syntax.calls import Call, invalid_syntax, parse_call

_SUFFIX = ".ster"


def save(call: Call, context: Context) -> None:
    path, fit, e = named_path(file_named(call), _SUFFIX), context.fit, _last_results(context)
    context.marks.meet(ADDED_RESULTS)
    if fit and not isinstance(fit, FittedModel | BootstrapFit):
        hint = "rocstata saves models such as logit, bootstraps, and what a program has posted"
        raise Unsupported(f"the results of {e.macros.get('cmd')} cannot be saved", hint=hint)
    saved = SavedEstimates(
        replace(e, has_sample=False, user_set_sample=False),
        fit if isinstance(fit, FittedModel) else None,
        fit if isinstance(fit, BootstrapFit) else None,
    )
    context.console.show(
        [*write_and_remark(path, estimates_bytes(saved), call, context), f"file {path} saved"]
    )


def use(call: Call, context: Context) -> None:
    """Make a saved fit the active one. It has no e(sample), since the data in memory need not be its own."""
    path = named_path(file_named(call), _SUFFIX)
    context.files.read.append(source := path_to_read(path))
    saved = read_estimates(open_source(source).whole(), f"{path}")
    if model := saved.bootstrap.model if saved.bootstrap else saved.model:
        _check_model(model, f"{path}")
    context.fit, context.e = saved.bootstrap or saved.model, saved.e
    context.data.estimation_sample = None


def _check_model(model: FittedModel, name: str) -> None:
    """Refuse a saved model whose parts do not agree, or that names commands which cannot follow it."""
    known = {grammar.name: grammar for grammar in grammars()}
    command, offered, size = model.specification.command, model.postestimation, len(model.estimates)
    if not (estimator := estimator_named(command)):
        raise StataError(
            f"file {name} holds a {command} model, which this release lacks", 610, "upgrade rocstata"
        )
    own_test = known.get(offered.goodness_of_fit or "estat gof")
    if not (
        offered.predict == estimator.predict
        and offered.replay in (command, *estimator.prefixes)
        and own_test
        and own_test.conduct.writes == "r"
        and len(model.names) == len(model.omitted) == size
        and model.covariance.matrix.shape == (size, size)
    ):
        raise damaged(name)


def esample(call: Call, context: Context) -> None:
    e = _last_results(context)
    before, colon, arguments = call.body.partition(":")
    if before.strip():
        raise invalid_syntax(call)
    if not colon:
        _report_sample(e, context)
        return
    marking = parse_call(MARKED_ROWS, call.text, arguments)
    if "replace" not in marking.options and context.data.estimation_sample is not None:
        raise StataError("no; e(sample) already set", 322, "add the option replace")
    variables = [each for each in context.data.varlist(marking.body) if not each.is_string]
    context.data.estimation_sample = select_sample(marking, context, variables).mask
    context.e = replace(e, has_sample=True, user_set_sample=True)


def _report_sample(e: Stored, context: Context) -> None:
    if context.data.estimation_sample is None:
        who, words = "zero'd", "not set (0 assumed)"
    else:
        who, words = ("user", "set by user") if e.user_set_sample else ("cmd", "set by estimation command")
    context.console.show([f"e(sample) {words}"])
    context.r = Stored(macros={"who": who})


def _last_results(context: Context) -> Stored:
    if context.e == Stored():
        raise StataError("last estimation results not found", 301)
    return context.e
