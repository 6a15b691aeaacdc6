"""`estat nproc`: the last nonparametric rocreg again, on the same replicates, with more statistics."""

from copy import deepcopy

from rocstata import limits
from rocstata.commands.models.predict import estat_error
from rocstata.commands.roc.rocreg.bootstrap_fit import fit_by_bootstrap
from rocstata.commands.roc.rocreg.command import create_rate_variables
from rocstata.commands.roc.rocreg.plan import RocregStudy, checked_study, required_names, summaries_of
from rocstata.core.roc.roc_summaries import RocregSummaries
from rocstata.data.functions import absent
from rocstata.data.sample import Sample
from rocstata.errors import StataError
from rocstata.render.roc.rocreg import bootstrap_fit_lines
from rocstata.results.rocreg import Plan, RocregBootstrap, rocreg_table
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_RETURNED = ("b", "V", "ci_normal", "ci_percentile", "ci_bc")


def run(call: Call, context: Context) -> None:
    fit = context.fit
    if not isinstance(fit, RocregBootstrap) or fit.plan.probit:
        raise estat_error(context)
    old, new = fit.plan.summaries, summaries_of(call.options)
    if not new.terms:
        raise StataError("must specify at least one option")
    both = RocregSummaries(
        old.roc + new.roc, old.invroc + new.invroc, old.pauc + new.pauc, old.auc or new.auc
    )
    limits.STATISTICS.check(len(fit.classifiers) * len(both.terms))
    study = _same_study(fit.plan._replace(summaries=both), fit.estimates.resampled.rows, context)
    stream = deepcopy(fit.start)
    again = fit_by_bootstrap(study, context, dots=False, stream=stream)
    if stream is not None:
        # Stata resets the generator to repeat the replicates, and so leaves it where the first bootstrap ended.
        context.generators.resume(stream)
    create_rate_variables(study, again.classifiers)
    context.console.show(bootstrap_fit_lines(again, context.style))
    matrices = again.estimates.matrices
    returned = Stored(matrices={name: matrices[name] for name in _RETURNED if name in matrices})
    context.store_returned(call, returned, rocreg_table(again))


def _same_study(plan: Plan, rows: int, context: Context) -> RocregStudy:
    data, mask = context.data, context.data.estimation_sample
    changed = StataError("data have changed since estimation", 459)
    if mask is None or mask.sum() != rows:
        raise changed
    for name in required_names(plan):
        may_be_string = name == plan.cluster or (name in plan.ctrlcov and plan.ctrlmodel == "strata")
        if name not in data or absent(data[name].values[mask]).any():
            raise changed
        if data[name].is_string and not may_be_string:
            raise changed
    return checked_study(RocregStudy(plan, data, Sample(mask)))
