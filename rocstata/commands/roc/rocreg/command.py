"""`rocreg`: fit one of the three models, or replay the last."""

from collections.abc import Callable
from dataclasses import replace

from rocstata.commands.common.maximize_options import log_options_of, not_converged, table_options_of
from rocstata.commands.common.options import DISPLAY_OPTIONS
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.rocreg.plan import RocregStudy, plan_of, study_of
from rocstata.core.arrays import Floats
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.files import check_writable, named_path, write_file
from rocstata.render.models.iterations import LogOptions
from rocstata.render.roc.rocreg import bootstrap_fit_lines, likelihood_fit_lines
from rocstata.results.rocreg import (
    Classifier,
    LikelihoodFit,
    RocregBootstrap,
    RocregFit,
    RowRates,
    replicate_label,
    rocreg_table,
)
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import Target
from rocstata.syntax.calls import Call
from rocstata.syntax.varlists import LONGEST_NAME

_DISPLAY = [option.name for option in DISPLAY_OPTIONS]
_NEEDS_ML = "ml must be specified if display options are specified"


def run(call: Call, context: Context) -> None:
    if not call.body and not (call.condition or call.rows or call.weight):
        _replay(call, context)
        return
    if "bfile" in call.options:
        raise StataError("option bfile() is only allowed when replaying rocreg results")
    if "ml" not in call.options and any(name in call.options for name in _DISPLAY):
        raise StataError(_NEEDS_ML)
    study = study_of(plan_of(call, context), call, context)
    fit: RocregFit
    if study.plan.ml:
        from rocstata.commands.roc.rocreg.likelihood_fit import fit_by_likelihood

        fit = fit_by_likelihood(study, call.options, context)
    else:
        fit = _bootstrapped(study, call, context)
    create_rate_variables(study, fit.classifiers)
    context.data.estimation_sample = study.sample.mask
    _report(call, fit, fit, log_options_of(call.options), context)
    if isinstance(fit, LikelihoodFit) and not all(model.maximum.converged for model in fit.models):
        raise not_converged()


def _bootstrapped(study: RocregStudy, call: Call, context: Context) -> RocregBootstrap:
    from rocstata.commands.roc.rocreg.bootstrap_fit import fit_by_bootstrap

    target = call.options.optional("bsave", Target)
    if target:
        check_writable(named_path(target.name, ".dta"), replace=target.replace)
    if (seed := call.options.optional("bseed", int)) is not None:
        context.generators.seed(seed)
    fit = fit_by_bootstrap(study, context, dots="nodots" not in call.options, in_double=target is not None)
    if target:
        _save_replicates(fit, target)
    return fit


def _save_replicates(fit: RocregBootstrap, target: Target) -> None:
    from rocstata.commands.common.replicate_files import replicates_bytes

    columns = [(name.replace(":", "_b_"), replicate_label(name)) for name in fit.estimates.names]
    content = replicates_bytes(fit.estimates, columns, "double", "bootstrap: rocregstat")
    write_file(named_path(target.name, ".dta"), content, replace=target.replace)


def create_rate_variables(study: RocregStudy, classifiers: tuple[Classifier, ...]) -> None:
    """Add `_roc_y` and `_fpr_y` to the data. They cost another sort, so they are computed only when read."""
    for classifier in classifiers:
        if classifier.rates is not None:
            _put_rates(study, classifier.name, classifier.rates)


def _put_rates(study: RocregStudy, marker: str, rates: Callable[[], RowRates]) -> None:
    _put_rate(study, f"_roc_{marker}", f"True-positive rate for {marker}", lambda: rates().true_positive)
    _put_rate(study, f"_fpr_{marker}", f"False-positive rate for {marker}", lambda: rates().false_positive)


def _put_rate(study: RocregStudy, name: str, label: str, rates: Callable[[], Floats]) -> None:
    name = name[:LONGEST_NAME]
    study.data.put_unread(
        name, lambda: Variable(name, study.sample.as_column(rates(), "double"), "double", label)
    )


def _report(
    call: Call,
    fit: RocregFit,
    shown: RocregFit,
    log: LogOptions,
    context: Context,
) -> None:
    """Print and store a fit, and offer its graph. `shown` is the fit at the level asked for now; e() is `fit`'s."""
    if isinstance(shown, LikelihoodFit):
        lines = likelihood_fit_lines(shown, log, table_options_of(call.options), context.style)
    else:
        lines = bootstrap_fit_lines(shown, context.style)
    context.console.show(lines)
    context.store_estimates(
        call, fit, fit.e, Stored(matrices={"table": shown.coefficients.table}), rocreg_table(shown)
    )

    def usual_curves() -> object:
        from rocstata.commands.roc.rocreg.plot import usual_curves

        return usual_curves(shown)

    offer_graph(call, context, usual_curves)


def _replay(call: Call, context: Context) -> None:
    fit = context.fit
    if not isinstance(fit, RocregFit):
        from rocstata.commands.roc.pepe.rocglm import replay

        replay(call, context)
        return
    for name in call.options:
        if name not in ("level", "bfile", *_DISPLAY):
            raise StataError(
                f"option {name} not allowed", hint="a replay takes level(), bfile() and display options"
            )
    level = call.options.get("level", fit.plan.level)
    if "bfile" in call.options and not (fit.plan.probit and fit.plan.replications):
        raise StataError("bfile() is only allowed after a bootstrap probit fit")
    shown: RocregFit
    if isinstance(fit, LikelihoodFit):
        models = tuple(
            model._replace(coefficients=replace(model.coefficients, level=level)) for model in fit.models
        )
        shown = fit._replace(models=models, coefficients=replace(fit.coefficients, level=level))
    else:
        shown = _bootstrap_replayed(fit, level, call, context)
    _report(call, fit, shown, LogOptions(shown=False), context)


def _bootstrap_replayed(fit: RocregBootstrap, level: float, call: Call, context: Context) -> RocregBootstrap:
    from rocstata.commands.roc.rocreg.saved_replicates import saved_replicates

    if any(name in call.options for name in _DISPLAY):
        raise StataError(_NEEDS_ML)
    estimates = fit.estimates
    if "bfile" in call.options:
        replicates = saved_replicates(call.options.get("bfile", ""), fit, estimates.names, context)
        estimates = estimates._replace(replicates=replicates)
    elif level != fit.plan.level and fit.plan.probit and fit.plan.replications:
        raise StataError("bfile() must be specified if level() is specified", hint="refit with bsave() first")
    return fit._replace(estimates=estimates.at_level(level))
