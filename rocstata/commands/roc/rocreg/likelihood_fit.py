"""`rocreg, probit ml`: the binormal curve of a normal model of the marker, by maximum likelihood."""

from functools import cache, partial

import numpy as np

from rocstata.commands.common.maximize_options import maximization_of, starting_values, techniques_of
from rocstata.commands.roc.cautions import note_misfit
from rocstata.commands.roc.rocreg.plan import RocregStudy
from rocstata.core.arrays import Floats
from rocstata.core.categories import tabulate
from rocstata.core.distributions import normal_cdfs
from rocstata.core.grouping import group_count
from rocstata.core.models.covariance import VarianceRequest
from rocstata.core.models.techniques import Maximum
from rocstata.core.roc import binormal
from rocstata.core.roc.normal_model import NormalModel, curve_estimates
from rocstata.data.missing import is_missing
from rocstata.errors import StataError
from rocstata.results.bootstrap import Resampled
from rocstata.results.coefficients import Coefficients
from rocstata.results.rocreg import Classifier, LikelihoodFit, MarkerModel, Plan, RowRates
from rocstata.runtime.context import Context
from rocstata.syntax.options import Options

# A standard deviation that falls to this share of its start is heading for zero.
_COLLAPSE = 1e-9
_LARGEST_VALUE = 1e150
_ML_ADVICE = (
    "ml takes the marker itself to be normal: transform it, or fit without ml, which uses only its ranks"
)


def fit_by_likelihood(study: RocregStudy, options: Options, context: Context) -> LikelihoodFit:
    plan = study.plan
    if any(name == "bhhh" for name, _ in techniques_of(options)):
        raise StataError("technique(bhhh) not allowed with rocreg")
    weights = np.ones(study.sample.size) if study.sample.weights is None else study.sample.weights
    clusters = study.clusters
    if clusters is not None and group_count(clusters) < 2:
        raise StataError(
            "insufficient number of clusters", 2001, f"{plan.cluster} has only one value in the sample"
        )
    covariates = study.columns(plan.roccov), study.columns(plan.ctrlcov)
    models = [
        NormalModel(study.values(name), study.is_case, *covariates, weights) for name in plan.classifiers
    ]
    maxima = [
        _maximized(study, *pair, options, context) for pair in zip(plan.classifiers, models, strict=True)
    ]

    # With several classifiers, Stata clusters only the joint table.
    several, sampling_weights = len(models) > 1, plan.weight_kind == "pweight"
    joint = VarianceRequest(
        several or sampling_weights or clusters is not None, clusters, plan.weight_kind == "fweight"
    )
    own = VarianceRequest(sampling_weights, None, joint.counts_rows) if several else joint
    marker_models = []
    for model, maximum in zip(models, maxima, strict=True):
        reported = model.reported(maximum)
        covariance = (
            model.robust_covariance(model.influence(maximum), own) if own.robust else reported.covariance
        )
        coefficients = Coefficients(_parameter_names(plan), reported.theta, covariance, plan.level)
        marker_models.append(MarkerModel(coefficients, reported, own.robust, own.clusters is not None))

    curves = curve_estimates(models, maxima, joint)
    terms = ["i_cons", *plan.roccov, "s_cons"] + ([] if plan.roccov else ["auc"])
    names = tuple(f"{classifier}:{term}" for classifier in plan.classifiers for term in terms)
    if not plan.roccov and not plan.ctrlcov:
        for name, maximum in zip(plan.classifiers, maxima, strict=True):
            if maximum.converged:
                table = tabulate(study.is_case, study.values(name), study.sample.weights)
                note_misfit(name, curves.estimates[names.index(f"{name}:auc")], table, _ML_ADVICE, context)
    rows = int(weights.sum()) if joint.counts_rows else study.sample.size
    return LikelihoodFit(
        plan,
        tuple(
            _classifier(study, name, model.maximum)
            for name, model in zip(plan.classifiers, marker_models, strict=True)
        ),
        study.covariate_means,
        Resampled(rows, clusters=None if clusters is None else group_count(clusters)),
        tuple(marker_models),
        Coefficients(names, curves.estimates, curves.covariance, plan.level),
        joint.robust,
    )


def _parameter_names(plan: Plan) -> tuple[str, ...]:
    equations = {"casecov": plan.roccov, "casesd": (), "ctrlcov": plan.ctrlcov, "ctrlsd": ()}
    return tuple(f"{equation}:{term}" for equation, terms in equations.items() for term in (*terms, "_cons"))


def _maximized(
    study: RocregStudy, name: str, model: NormalModel, options: Options, context: Context
) -> Maximum:
    values, is_case = study.values(name), study.is_case
    for group, members in (("cases", is_case), ("controls", ~is_case)):
        if np.ptp(values[members]) == 0:
            raise StataError(
                f"{name} does not vary among the {group}", 459, "the normal model needs a spread in both"
            )
    if np.abs(values).max() > _LARGEST_VALUE:
        raise StataError("numerical overflow", 1400, f"the square of {name} is too large; rescale it")

    # Stata takes its starting values from every row in memory, whatever the sample, and they show in the log.
    # See docs/explanation/stata-digits.md#starting-values.
    status, everyone = study.data[study.plan.refvar].values, study.data[name].values
    usual = model.start(*(everyone[(status == group) & ~is_missing(everyone)] for group in (0, 1)))
    start = starting_values(options, _parameter_names(study.plan), usual, context) * model.free
    maximum = model.maximized(start, maximization_of(options, context))

    sigmas = [model.case_terms, -1]
    if (maximum.theta[sigmas] < _COLLAPSE * usual[sigmas]).any():
        raise StataError(f"the covariates fit {name} perfectly among the cases or the controls", 459)
    if maximum.converged and (np.diag(maximum.covariance)[model.free] == 0).any():
        raise StataError(
            "Hessian is not negative definite",
            430,
            "some covariates are nearly collinear",
        )
    return maximum


def _classifier(study: RocregStudy, name: str, maximum: Maximum) -> Classifier:
    rates = None if study.plan.roccov else cache(partial(_row_rates, study.values(name), maximum.theta))
    return Classifier(name, study.data[name].title, rates)


def _row_rates(values: Floats, theta: Floats) -> RowRates:
    """Each row's place on the fitted curve.

    It uses the controls' constant but not their covariates, a rule of Stata's that is unconfirmed.
    """
    shift, case_sigma, constant, control_sigma = theta[[0, 1, -2, -1]]
    with np.errstate(all="ignore"):
        rates = 1 - normal_cdfs((values - constant) / control_sigma)
        intercept, slope = np.array(shift / case_sigma), np.array(control_sigma / case_sigma)
        return RowRates(rates, binormal.roc(intercept, slope, rates).value)
