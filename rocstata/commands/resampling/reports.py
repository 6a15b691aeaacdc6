"""Showing a bootstrap: the prefix's table and its replay, `estat bootstrap`, and `bstat`."""

from collections.abc import Sequence

import numpy as np

from rocstata.commands.common.bootstrap_run import report_z_table
from rocstata.commands.common.replicate_files import (
    described_sample,
    described_statistics,
    noted_number,
    read_replicates,
)
from rocstata.commands.models.display_options import display_options_of, ratio_named
from rocstata.commands.models.estimator import estimator_of
from rocstata.commands.models.predict import estat_error
from rocstata.commands.resampling.grammar.bootstrap import TABLE_OPTIONS
from rocstata.core.arrays import Floats, Mask
from rocstata.core.sampling.intervals import Method, summarize
from rocstata.data.missing import missing_as_nan
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.limits import STATISTICS
from rocstata.render.resampling.bstat import Parts, bstat_lines, estat_lines
from rocstata.results.bootstrap import Bootstrapped
from rocstata.results.bootstrap_fit import BootstrapFit
from rocstata.results.pepe import BootstrapResults, RocglmResult
from rocstata.results.ratios import Ratio, as_ratios
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.options import Options

_KINDS = {"normal": "n", "percentile": "p", "bc": "bc", "bca": "bca"}


def report(
    call: Call,
    fit: BootstrapFit,
    e: Stored,
    context: Context,
    sample: Mask | None = None,
    of_command: Options | None = None,
) -> None:
    """Show the table of z tests and post the results. The command's own display options count too."""
    options = Options(
        {name: each.get(name, None) for each in (of_command or Options(), call.options) for name in each}
    )
    estimates = fit.estimates
    if sample is None and "level" in call.options:
        estimates = estimates.at_level(context.level(call))
    if "title" in call.options:
        estimates = estimates._replace(caption=estimates.caption._replace(title=options.get("title", "")))
    ratio, model = _ratio(fit, call.options), fit.model
    shown = as_ratios(estimates.coefficients, ratio) if ratio else estimates.coefficients
    if not context.console.quiet:
        style = context.style
        parts = Parts("noheader" not in options, _has_legend(options), "notable" not in options)
        lines = bstat_lines(
            estimates,
            style,
            parts,
            shown=shown,
            options=display_options_of(options),
            notes=estimator_of(model).footer(model, ratio, style) if model else (),
        )
        context.console.show(lines)
    r = Stored({"level": shown.level}, matrices={"table": shown.table})
    names = {each.name: each.expression for each in estimates.caption.columns if not each.is_term}
    table = shown.summary.captioned(estimates.caption.title, "Term", row_names=names)
    context.store_estimates(call, fit, e, r, table, sample)


def _ratio(fit: BootstrapFit, options: Options) -> Ratio | None:
    """What to show in place of coefficients: the ratio that an option names, or else what the command showed."""
    estimator = estimator_of(fit.model) if fit.model else None
    if fit.model and estimator and estimator.ratio_option in options:
        return estimator.ratio_of(fit.model.specification)
    usual = None if "coef" in options else fit.ratio
    return usual if usual and "eform" in options else ratio_named(options) or usual


def _has_legend(options: Options) -> bool:
    return "noheader" not in options and "nolegend" not in options


def replay(call: Call, context: Context) -> None:
    if call.body or set(call.options) - {option.name for option in TABLE_OPTIONS}:
        raise invalid_syntax(call)
    report(call, context.last_fit(BootstrapFit), context.e, context)


def estat_bootstrap(call: Call, context: Context) -> None:
    fit, options = context.fit, call.options
    if (
        not isinstance(fit, BootstrapFit | BootstrapResults | RocglmResult)
        or fit.estimates.replicates is None
    ):
        raise estat_error(context)
    available = [
        option for option in _KINDS if option != "bca" or fit.estimates.summary.accelerated is not None
    ]
    if "bca" in options and "bca" not in available:
        raise StataError("BCa confidence intervals not available", 198, "give bootstrap the option bca")
    kinds = [_KINDS[option] for option in available if option in options or "all" in options] or ["bc"]
    if not context.console.quiet:
        parts = Parts("noheader" not in options, _has_legend(options))
        context.console.show(estat_lines(fit.estimates, context.style, kinds, parts))


def bstat(call: Call, context: Context) -> None:
    data, options = context.data if call.using is None else read_replicates(call.using, context), call.options
    variables = data.varlist(call.body or "_all")
    STATISTICS.check(len(variables))
    if not variables or not data.row_count:
        raise StataError("no observations", 2000)
    if any(variable.is_string for variable in variables):
        raise StataError("string variables not allowed in varlist", 109)
    observed = _given_or_noted("stat", "observed", variables, options, context)
    if not np.isfinite(observed).all():
        raise StataError(
            "estimates of observed values not found", 459, "use a resfile(), or give them in stat()"
        )
    acceleration = _given_or_noted("accel", "acceleration", variables, options, context)
    method = Method(
        "mse" in options, "ties" in options, None if np.isnan(acceleration).all() else acceleration
    )
    replicates = np.column_stack([missing_as_nan(variable.values) for variable in variables])
    sample, caption = described_sample(data), described_statistics(data, variables)
    estimates = Bootstrapped(
        tuple(column.name for column in caption.columns) or tuple(variable.name for variable in variables),
        summarize(observed, replicates, context.level(call), method=method),
        sample._replace(rows=options.get("n", sample.rows)),
        replicates,
        caption,
    )
    fit = BootstrapResults(estimates)
    report_z_table(call, fit, fit.e, estimates, context)


def _given_or_noted(
    option: str, characteristic: str, variables: Sequence[Variable], options: Options, context: Context
) -> Floats:
    """A figure for each statistic: from the option's matrix, or else as the file has noted it."""
    if option not in options:
        return np.array([noted_number(variable, characteristic) for variable in variables])
    given = context.matrix(options.get(option, "").strip()).values.ravel()
    if len(given) != len(variables):
        raise StataError("conformability error", 503, f"{option}() needs {len(variables)} elements")
    return given
