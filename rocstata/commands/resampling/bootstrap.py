"""The `bootstrap` prefix."""

from dataclasses import replace

import numpy as np

from rocstata.commands.common.bootstrap_run import as_posted
from rocstata.commands.common.replicate_files import replicates_bytes
from rocstata.commands.models.estimator import estimator_of
from rocstata.commands.resampling.expression_list import Statistics, read_items
from rocstata.commands.resampling.grammar.bootstrap import ReplicateFile
from rocstata.commands.resampling.inner_command import (
    InnerCommand,
    Runs,
    dot_interval,
    read_inner,
    refuse_quoted_command,
)
from rocstata.commands.resampling.population import Population, first_run
from rocstata.commands.resampling.replicates import Replicator, area_from_counts, is_rejected
from rocstata.commands.resampling.reports import replay, report
from rocstata.core.arrays import Floats
from rocstata.core.models.covariance import Covariance
from rocstata.core.sampling.intervals import Method, acceleration_of, summarize
from rocstata.errors import StataError, Unsupported
from rocstata.files import check_writable, named_path, write_file
from rocstata.render.resampling.bstat import no_sample_warning
from rocstata.results.bootstrap import Bootstrapped, Caption
from rocstata.results.bootstrap_fit import BootstrapFit
from rocstata.results.model import FittedModel
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import Expression, parse_expression
from rocstata.syntax.options import Options

_USUAL_REPLICATIONS = 50
_NOT_SHOWN = {"beta", "nocoef"}  # options of a model that would change its table
_AFTER_A_FIT = ("lroc", "lsens", "estat classification", "estat gof")


def run(call: Call, context: Context) -> None:
    refuse_quoted_command(call)
    if not call.inner:
        replay(call, context)
        return
    items, inner = read_items(call.body), read_inner(call.inner, context)
    options = _with_inner_clusters(call.options, inner)
    if inner.clauses.weight and "force" not in options:
        raise StataError("weights not allowed", 101, "expand the data by a frequency weight first")
    if not items and (unshown := _NOT_SHOWN & set(inner.core.options)):
        raise Unsupported(f"option {min(unshown)} not allowed", hint="rocstata lacks it under bootstrap")
    rejection = parse_expression(options.get("reject", "")) if "reject" in options else None
    # A level() in the command counts as the prefix's.
    level = context.level(call if "level" in options else inner.core)
    if file := options.optional("saving", ReplicateFile):
        check_writable(named_path(file.name, ".dta"), replace=file.replace)
    if (seed := options.optional("seed", int)) is not None:
        context.generators.seed(seed)
    described = {"cmdline": call.text, "cmdname": inner.name, "size": str(options.get("size", ""))}
    described["rngstate"] = context.generators.stream.state_text()

    whole, runs, dot_every = context.data, Runs(context, noisy="noisily" in options), dot_interval(options)
    with runs.leaving_no_trace():
        context.console.show([f"(running {inner.name} on estimation sample)"] if dot_every else [])
        context.recording.used_survey_design = False
        rows, marks_sample = first_run(inner, options, runs, context)
        if context.recording.used_survey_design:
            raise Unsupported(
                "svy not allowed after bootstrap", hint="drawing rows would ignore the survey's design"
            )
        posted, fitted = (context.e, context.fit) if runs.posted() else (Stored(), None)
        statistics = Statistics(items, posted)
        _check_model(fitted, statistics)
        observed = _observed(statistics, rejection, context)
        population = Population(whole, rows, options)
        _caution(inner, options, marks_sample, posted, context)
        command = inner.typed if "nodrop" in options else inner.on_sample
        needs_runs = command is not inner.on_sample or bool({"reject", "noisily", "idcluster"} & set(options))
        from_counts = None if needs_runs else area_from_counts(inner, statistics, population, context)
        replicator = Replicator(
            command, statistics, rejection, population, runs, from_counts, dot_every, context
        )
        replicates, method = _replicated(replicator, options, is_double=bool(file and file.double))

    model = fitted if statistics.are_coefficients and isinstance(fitted, FittedModel) else None
    estimates = Bootstrapped(
        tuple(column.name for column in statistics.columns),
        summarize(observed, replicates, level, method=method),
        population.resampled,
        replicates,
        _caption(inner, statistics, posted, model, options),
    )
    if file:
        _save(estimates, file, inner.name)
    fit = BootstrapFit(
        estimates,
        model and _with_covariance(model, estimates.summary.covariance),
        estimator_of(model).shown_ratio(model.specification, inner.core.options) if model else None,
    )
    e = fit.stored(posted if statistics.are_coefficients else Stored(), described)
    report(call, fit, e, context, np.isin(np.arange(whole.row_count), rows), inner.core.options)


def _with_inner_clusters(options: Options, inner: InnerCommand) -> Options:
    """The prefix's options. As in Stata, clusters that only the command names are drawn as if the prefix had."""
    if "cluster" in options:
        return options
    if inner.clusters:
        return options.updated(cluster=inner.clusters)
    if "idcluster" in options:
        raise StataError("idcluster() can only be specified with the cluster() option")
    return options


def _check_model(fitted: object, statistics: Statistics) -> None:
    if not isinstance(fitted, FittedModel):
        return
    if statistics.are_coefficients and fitted.specification.parameters:
        hint = "name the statistics, as in bootstrap _b[x], cluster(id) idcluster(newid):"
        raise Unsupported(
            f"the table of {fitted.specification.command} not allowed after bootstrap", hint=hint
        )


def _observed(statistics: Statistics, rejection: Expression | None, context: Context) -> Floats:
    if is_rejected(rejection, context):
        raise StataError("rejected results from the command while using the entire dataset", 9)
    observed = statistics.values(context)
    for column, value in zip(statistics.columns, observed, strict=True):
        if np.isnan(value):
            hint = "`return list` or `ereturn list` after the command shows what it stores"
            raise StataError(f"'{column.expression}' evaluated to missing in full sample", 322, hint)
    return observed


def _caution(
    inner: InnerCommand, options: Options, marks_sample: bool, posted: Stored, context: Context
) -> None:
    if not (marks_sample or "nowarn" in options or "nodrop" in options):
        context.console.show(no_sample_warning(inner.name, context.style))
    if inner.name in _AFTER_A_FIT:
        context.console.note(
            f"note: {inner.name} does not fit the model again in each replicate; that takes a program that runs both"
        )
    if (clusters := posted.macros.get("clustvar")) and "cluster" not in options:
        context.console.note(
            f"note: bootstrap draws rows, not the clusters of {clusters}; for those, give it cluster({clusters})"
        )


def _replicated(replicator: Replicator, options: Options, *, is_double: bool) -> tuple[Floats, Method]:
    """The replicates as Stata keeps them, and how they are to be summarized."""
    context, acceleration = replicator.context, None
    gap = [""] if replicator.dot_every else []
    if "bca" in options:
        context.console.show(gap)
        acceleration = acceleration_of(replicator.jackknife())
    context.console.show(gap)
    values = replicator.bootstrap(options.get("reps", _USUAL_REPLICATIONS), options.optional("size", int))
    method = Method("mse" in options, "ties" in options, acceleration)
    return values if is_double else as_posted(values, context), method


def _caption(
    inner: InnerCommand, statistics: Statistics, posted: Stored, model: FittedModel | None, options: Options
) -> Caption:
    """What is printed around the table. The title is the command's if the results in e() are its own."""
    caption = Caption(command=inner.line, columns=tuple(statistics.columns))
    has_title = statistics.are_coefficients or posted.macros.get("cmd") == inner.name
    own_title = posted.macros.get("title", caption.title) if has_title else caption.title
    caption = caption._replace(
        title=options.get("title", own_title),
        outcome=posted.macros.get("depvar", "") if statistics.are_coefficients else "",
    )
    if model is None:
        return caption
    figures = estimator_of(model).fit_figures(model)
    return caption._replace(
        terms=model.terms,
        offset=model.specification.offset,
        log_likelihood=figures.pop("Log likelihood", np.nan),
        figures=tuple(figures.items()),
    )


def _with_covariance(model: FittedModel, matrix: Floats) -> FittedModel:
    return replace(model, covariance=Covariance(matrix, model.covariance.rank, "bootstrap", "Bootstrap"))


def _save(estimates: Bootstrapped, file: ReplicateFile, command: str) -> None:
    columns = [(column.variable, column.expression) for column in estimates.caption.columns]
    content = replicates_bytes(
        estimates, columns, "double" if file.double else "float", f"bootstrap: {command}"
    )
    write_file(named_path(file.name, ".dta"), content, replace=file.replace)
