"""What the official rocreg found, and its e()."""

from collections.abc import Callable
from typing import NamedTuple

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import rank
from rocstata.core.models.techniques import Maximum
from rocstata.core.roc.roc_summaries import RocregSummaries, Summary
from rocstata.core.sampling.generators import Stream
from rocstata.core.sampling.intervals import BootstrapSummary
from rocstata.results.bootstrap import Bootstrapped, Resampled
from rocstata.results.coefficients import Coefficients
from rocstata.results.curves import PointEstimate, point_estimate
from rocstata.results.postestimation import Postestimation
from rocstata.results.regression import ControlRegression
from rocstata.results.stored import Matrix, Stored, without_empty

DEFAULT_FIT_POINTS = 10
_PARAMETRIC = Postestimation("rocreg", "rocreg_p", estat_refusal="estat not allowed after parametric rocreg")
_NONPARAMETRIC = Postestimation("rocreg", estat=("nproc",), estat_refusal="allowed estat subcommand is nproc")


class Plan(NamedTuple):
    """The model that was asked for, with every variable's full name. `replications` is 0 without a bootstrap."""

    command: str
    refvar: str
    classifiers: tuple[str, ...]
    level: float
    summaries: RocregSummaries
    probit: bool = False
    ml: bool = False
    roccov: tuple[str, ...] = ()
    fit_points: int | None = DEFAULT_FIT_POINTS  # None: at every false-positive rate of the controls
    ctrlcov: tuple[str, ...] = ()
    ctrlmodel: str = ""
    pvc: str = "empirical"
    tie_corrected: bool = False
    cluster: str = ""
    replications: int = 0
    case_control: bool = False
    ignores_strata: bool = False
    weight_kind: str = ""
    weight_text: str = ""

    @property
    def title(self) -> str:
        return "Parametric ROC estimation" if self.probit else "Nonparametric ROC estimation"


class RowRates(NamedTuple):
    """Where each row of the sample lies on the curve."""

    false_positive: Floats
    true_positive: Floats


class Classifier(NamedTuple):
    """One classifier of a fit. Its `rates` are computed when first asked for; with ROC covariates there are none."""

    name: str
    label: str
    rates: Callable[[], RowRates] | None


class RocregBootstrap(NamedTuple):
    """A nonparametric fit, or a probit by estimating equations. `start` is the generator before the first draw."""

    plan: Plan
    classifiers: tuple[Classifier, ...]
    covariate_means: tuple[float, ...]
    estimates: Bootstrapped
    regressions: tuple[ControlRegression, ...]
    start: Stream | None
    notes: tuple[str, ...] = ()

    @property
    def postestimation(self) -> Postestimation:
        return _PARAMETRIC if self.plan.probit else _NONPARAMETRIC

    @property
    def sample(self) -> Resampled:
        return self.estimates.resampled

    @property
    def coefficients(self) -> Coefficients:
        return self.estimates.coefficients

    @property
    def e(self) -> Stored:
        plan, estimates = self.plan, self.estimates
        macros = _macros(plan)
        if self.start is None:
            level = {} if plan.probit else {"level": plan.level}
            macros |= {"np": str(len(estimates.names)), "properties": "b"}
            return Stored(
                level | {"N": estimates.resampled.rows}, macros, estimates.matrices, has_sample=True
            )
        scalars = estimates.resampled.scalars | {
            "rank": rank(estimates.summary.covariance),
            "level": plan.level,
        }
        expressions = {
            f"exp{number + 1}": replicate_label(name) for number, name in enumerate(estimates.names)
        }
        macros |= {"vce": "bootstrap", "breps": str(plan.replications)}
        last = ("cmdline", "classvars", "refvar", "breps", "cmd", "title")
        first = {"properties": "b V", **expressions, "rngstate": self.start.state_text()}
        middle = [
            name for name in ("clustvar", "vce", *reversed(macros)) if name in macros and name not in last
        ]
        return Stored(
            scalars, first | {name: macros[name] for name in (*middle, *last)}, estimates.matrices, True
        )


class MarkerModel(NamedTuple):
    """One classifier's normal model, as its own table shows it."""

    coefficients: Coefficients
    maximum: Maximum
    robust: bool
    clustered: bool


class LikelihoodFit(NamedTuple):
    """A fit of `rocreg, probit ml`: each classifier's normal model, and the coefficients of their ROC curves."""

    plan: Plan
    classifiers: tuple[Classifier, ...]
    covariate_means: tuple[float, ...]
    sample: Resampled
    models: tuple[MarkerModel, ...]
    coefficients: Coefficients
    robust: bool

    @property
    def postestimation(self) -> Postestimation:
        return _PARAMETRIC

    @property
    def e(self) -> Stored:
        scalars = {"rank": rank(self.coefficients.covariance), "N": self.sample.rows, **self.sample.scalars}
        vce = "cluster" if self.plan.cluster else "robust"
        variance = {"vce": vce, "vcetype": "Robust"} if self.robust else {}
        macros = _macros(self.plan, variance) | {"properties": "b V"}
        return Stored(scalars, macros, {"b": self.coefficients.b, "V": self.coefficients.v}, has_sample=True)


RocregFit = RocregBootstrap | LikelihoodFit


class CurveEstimates(NamedTuple):
    """One table of rocregplot: a classifier's fitted curve, or its inverse, at some rates."""

    classifier: str
    setting: str
    covariates: Floats
    rates: tuple[float, ...]
    estimates: BootstrapSummary | Coefficients

    def points(self, interval: str, *, inverse: bool) -> list[PointEstimate]:
        """The estimates as points with bars, to be drawn. After a bootstrap, `interval` chooses n, p or bc."""
        if isinstance(self.estimates, BootstrapSummary):
            columns = self.estimates.observed, *self.estimates.limits(interval)
        else:
            columns = self.estimates.estimates, *self.estimates.limits
        return [point_estimate(*row, inverse=inverse) for row in zip(self.rates, *columns, strict=True)]


def replicate_label(name: str) -> str:
    """How e(exp#) and the file of bsave() name a statistic: `y1:auc` is `[y1]_b[auc]`."""
    equation, _, term = name.partition(":")
    return f"[{equation}]_b[{term}]"


def _macros(plan: Plan, variance: dict[str, str] | None = None) -> dict[str, str]:
    def flag(name: str, given: bool) -> dict[str, str]:
        return {name: name if given else ""}

    lists = {
        stem: " ".join(f"{value:.15g}".removeprefix("0") for value in values)
        for stem, values in plan.summaries.listed()
    }
    return without_empty(
        {
            "title": plan.title,
            **flag("nobootstrap", not plan.replications),
            "cmdline": plan.command,
            "ctrlcov": " ".join(plan.ctrlcov),
            "ctrlmodel": plan.ctrlmodel,
            "refvar": plan.refvar,
            "classvars": " ".join(plan.classifiers),
            "cmd": "rocreg",
            "pvc": plan.pvc,
            **flag("tiecorrected", plan.tie_corrected),
            **(variance or {}),
            "clustvar": plan.cluster,
            "wtype": plan.weight_kind,
            "wexp": plan.weight_text and f"= {plan.weight_text}",
            **flag("bootcc", plan.case_control),
            **flag("nobstrata", plan.ignores_strata),
            "fprpts": str(plan.fit_points) if plan.probit and plan.fit_points else "",
            **flag("ctrlfprall", plan.fit_points is None),
            "predict": "rocreg_p" if plan.probit else "",
            "roccov": " ".join(plan.roccov),
            **flag("probit", plan.probit),
            **flag("ml", plan.ml),
            **lists,
            **flag("auc", plan.summaries.auc),
        }
    )


def summary_words(summary: Summary) -> str:
    """What a statistic of an ROC curve is, for a table's reader."""
    words = {
        "auc": "AUC",
        "pauc": "Partial AUC up to a false-positive rate of {:g}",
        "roc": "Sensitivity at a false-positive rate of {:g}",
    }
    return words.get(summary.stem, "False-positive rate at a sensitivity of {:g}").format(summary.rate)


def rocreg_table(fit: RocregFit) -> Matrix:
    """The fit's estimates, a row for each, with the numbered statistics such as `roc_1` put into words."""
    table = fit.coefficients.summary if isinstance(fit, LikelihoodFit) else fit.estimates.table
    summaries = fit.plan.summaries
    names = dict(zip(summaries.terms, map(summary_words, summaries.each), strict=True))
    return table.captioned("ROC regression", "Statistic", row_names=names)
