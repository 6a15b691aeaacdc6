"""From a rocreg line to its Plan and its estimation sample."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.commands.common.true_status import is_binary, status_hint
from rocstata.commands.common.variables import (
    numeric_variables,
    one_variable,
    status_and_markers,
)
from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.roc.roc_summaries import RocregSummaries
from rocstata.core.sampling.bootstrap import Statistic
from rocstata.data.dataset import Dataset
from rocstata.data.missing import is_missing
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.results.rocreg import DEFAULT_FIT_POINTS, Plan
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options

_DEFAULT_REPLICATIONS = 1000
_TERM_NAMES = ("i_cons", "s_cons")


class RocregStudy(NamedTuple):
    """A plan with its data, reduced to the estimation sample."""

    plan: Plan
    data: Dataset
    sample: Sample

    def values(self, name: str) -> Floats:
        return self.sample.values(self.data[name])

    def columns(self, names: Sequence[str]) -> Floats:
        return self.sample.columns([self.data[name] for name in names])

    def groups(self, names: Sequence[str]) -> Integers:
        return self.sample.groups([self.data[name] for name in names])

    @property
    def is_case(self) -> Mask:
        return np.equal(self.values(self.plan.refvar), 1)

    @property
    def covariate_means(self) -> tuple[float, ...]:
        """The unweighted mean of each ROC covariate, over the cases and those controls that have a value."""
        return tuple(float(column[~is_missing(column)].mean()) for column in self.columns(self.plan.roccov).T)

    @property
    def clusters(self) -> Integers | None:
        return self.groups([self.plan.cluster]) if self.plan.cluster else None


class RocStatistics(NamedTuple):
    """The statistics' names, their values in the sample, and how a replicate computes them."""

    names: tuple[str, ...]
    observed: Floats
    statistic: Statistic
    notes: tuple[str, ...] = ()


def summaries_of(options: Options) -> RocregSummaries:
    return RocregSummaries(
        options.numbers("roc"), options.numbers("invroc"), options.numbers("pauc"), "auc" in options
    )


def plan_of(call: Call, context: Context) -> Plan:
    options = call.options
    refvar, classifiers = status_and_markers(call.body, context, fewest=0)
    if not classifiers:
        raise StataError("classification variables are required")
    probit, ml = "probit" in options, "ml" in options
    summaries = summaries_of(options)
    if not probit and not summaries.terms:
        summaries = RocregSummaries(auc=True)
    limits.STATISTICS.check(len(classifiers) * len(summaries.terms))
    ctrlmodel = _control_model(options)
    typed_ctrlcov = options.get("ctrlcov", "")
    ctrlcov = (
        context.data.varlist(typed_ctrlcov)
        if ctrlmodel == "strata"
        else numeric_variables(typed_ctrlcov, context)
    )
    roccov = _distinct(numeric_variables(options.get("roccov", ""), context), "roccov()")
    if clashing := set(roccov).intersection(_TERM_NAMES):
        raise StataError(f"{clashing.pop()} is the name of a coefficient and may not be in roccov()")
    return Plan(
        command=call.text,
        refvar=refvar.name,
        classifiers=_distinct([refvar, *classifiers], "varlist")[1:],
        level=context.level(call),
        summaries=summaries,
        probit=probit,
        ml=ml,
        roccov=roccov,
        fit_points=None if "ctrlfprall" in options else options.get("fprpts", DEFAULT_FIT_POINTS),
        ctrlcov=_distinct(ctrlcov, "ctrlcov()"),
        ctrlmodel=ctrlmodel,
        pvc="normal" if ml else options.get("pvc", "empirical"),
        tie_corrected="tiecorrected" in options,
        cluster=_cluster_name(options, context),
        replications=0 if ml or "nobootstrap" in options else options.get("breps", _DEFAULT_REPLICATIONS),
        case_control="bootcc" in options,
        ignores_strata="nobstrata" in options,
        weight_kind=call.weight.kind if call.weight else "",
        weight_text=call.weight.text if call.weight else "",
    )


def _control_model(options: Options) -> str:
    if "ml" in options:
        return "linear"
    return options.get("ctrlmodel", "strata") if "ctrlcov" in options else ""


def _cluster_name(options: Options, context: Context) -> str:
    typed = options.get("cluster", "")
    return one_variable(typed, "cluster", context).name if typed else ""


def required_names(plan: Plan) -> list[str]:
    return [plan.refvar, *plan.classifiers, *plan.ctrlcov, *filter(None, [plan.cluster])]


def study_of(plan: Plan, call: Call, context: Context) -> RocregStudy:
    data = context.data
    sample = select_sample(call, context, [data[name] for name in required_names(plan)])
    for name in plan.roccov:
        # The curve's covariates describe the cases, so a control may lack them.
        sample = sample.only((sample.values(data[plan.refvar]) == 0) | ~is_missing(sample.values(data[name])))
    return checked_study(RocregStudy(plan, data, sample))


def checked_study(study: RocregStudy) -> RocregStudy:
    refvar = study.plan.refvar
    status = study.values(refvar)
    if len(status) and is_binary(status) and 0 < status.sum() < len(status):
        return study
    hint = status_hint(study.data[refvar], status, study.data)
    if not len(status):
        raise StataError("no observations", 2000, hint)
    for value in (0, 1):
        if not (status == value).any():
            raise StataError(
                f"reference variable must be 0/1;\ninsufficient observations = {value}", 2001, hint
            )
    raise StataError(f"true status variable {refvar} must be 0 or 1", hint=hint)


def _distinct(variables: Sequence[Variable], where: str) -> tuple[str, ...]:
    names = tuple(variable.name for variable in variables)
    if len(set(names)) < len(names):
        raise StataError(f"duplicated variables in {where}")
    return names
