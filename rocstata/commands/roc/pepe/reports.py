"""`estat bootstrap` and `bstat`: showing bootstrap results again."""

import numpy as np

from rocstata.commands.common.bootstrap_run import bootstrapped
from rocstata.commands.common.replicate_files import described_sample, observed_value, read_replicates
from rocstata.commands.models.predict import estat_error
from rocstata.data.missing import missing_as_nan
from rocstata.errors import StataError
from rocstata.limits import STATISTICS
from rocstata.render.bstat import bstat_lines, estat_lines
from rocstata.results.bootstrap import Bootstrapped
from rocstata.results.pepe import BootstrapResults, RocglmResult
from rocstata.results.postestimation import Fit
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_KINDS = {"normal": "n", "percentile": "p", "bc": "bc"}


def estat_bootstrap(call: Call, context: Context) -> None:
    fit, options = context.fit, call.options
    if not isinstance(fit, BootstrapResults | RocglmResult) or fit.estimates.replicates is None:
        raise estat_error(context)
    kinds = [kind for option, kind in _KINDS.items() if option in options or "all" in options] or ["bc"]
    context.console.show(
        estat_lines(
            fit.estimates,
            context.style,
            kinds,
            with_header="noheader" not in options,
            with_key="nolegend" not in options,
        )
    )


def bstat(call: Call, context: Context) -> None:
    data = context.data if call.using is None else read_replicates(call.using, context)
    variables = data.varlist(call.body or "_all")
    STATISTICS.check(len(variables))
    if not variables or not data.row_count:
        raise StataError("no observations", 2000)
    if any(variable.is_string for variable in variables):
        raise StataError("string variables not allowed in varlist", 109)
    if "stat" in call.options:
        observed = context.matrix(call.options.get("stat", "").strip()).values.ravel()
        if len(observed) != len(variables):
            raise StataError("conformability error", 503, f"stat() needs {len(variables)} elements")
    else:
        observed = np.array([observed_value(variable) for variable in variables])
    if not np.isfinite(observed).all():
        raise StataError(
            "estimates of observed values not found", 459, "use a resfile(), or give them in stat()"
        )
    sample = described_sample(data)
    estimates = bootstrapped(
        [variable.name for variable in variables],
        observed,
        np.column_stack([missing_as_nan(variable.values) for variable in variables]),
        sample._replace(rows=call.options.get("n", sample.rows)),
        context.level(call),
    )
    fit = BootstrapResults(estimates)
    report_z_table(call, fit, fit.e, estimates, context)


def report_z_table(call: Call, fit: Fit, e: Stored, estimates: Bootstrapped, context: Context) -> None:
    context.console.show(bstat_lines(estimates, context.style))
    coefficients = estimates.coefficients
    context.store_estimates(
        call, fit, e, Stored(matrices={"table": coefficients.table}), coefficients.summary
    )
