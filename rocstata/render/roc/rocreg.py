"""The output of the official rocreg."""

from collections.abc import Sequence

import numpy as np

from rocstata.core.linear_algebra import equality_test
from rocstata.render.models.coefficient_table import Clusters, TableOptions, coefficient_table
from rocstata.render.models.iterations import LogOptions, iteration_log
from rocstata.render.models.regression import regression_lines
from rocstata.render.numbers import formatted, plain
from rocstata.render.resampling import bootstrap_table as table
from rocstata.render.resampling.bootstrap_table import ROCREG_LAYOUT
from rocstata.render.resampling.bstat import bootstrap_header
from rocstata.render.text import DIVIDER, RULE, count, header, starting_at
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.rocreg import LikelihoodFit, Plan, RocregBootstrap

RUNNING = ("(running rocregstat on estimation sample)", "")
SECTIONS = {
    "roc": ("ROC curve", "ROC"),
    "invroc": ("False-positive rate", "invROC"),
    "pauc": ("Partial area under the ROC curve", "pAUC"),
    "auc": ("Area under the ROC curve", "AUC"),
}
_CONTROL_MODELS = {"strata": "stratification", "linear": "linear regression"}


def bootstrap_fit_lines(fit: RocregBootstrap, style: Style) -> list[str]:
    plan = fit.plan
    lines = [*fit.notes, "", *_title(fit, style), "", *_methods(plan, link_column=49)]
    for regression in fit.regressions:
        lines += ["", f"Status    : {plan.refvar}", f"Classifier: {regression.marker}"]
        lines.append("Covariate control adjustment model:")
        lines += regression_lines(regression, fit.estimates.summary.level, style)
    if plan.probit:
        for classifier in plan.classifiers:
            lines += _probit_tables(fit, classifier, style)
    else:
        for stem, rates in plan.summaries.listed():
            lines += _section(
                fit, stem, {f"{stem}_{number + 1}": plain(rate) for number, rate in enumerate(rates)}, style
            )
        lines += _section(fit, "auc", {"auc": ""} if plan.summaries.auc else {}, style)
    if _compares(fit) and (plan.summaries.auc or (plan.probit and not plan.roccov)):
        lines += _area_test(plan, fit.coefficients, style)
    return lines


def likelihood_fit_lines(
    fit: LikelihoodFit, log: LogOptions, options: TableOptions, style: Style
) -> list[str]:
    plan = fit.plan
    clusters = None if fit.sample.clusters is None else Clusters(fit.sample.clusters, plan.cluster)

    def coefficients(estimates: Coefficients, robust: bool, clustered: bool) -> list[str]:
        title = "Robust" if robust else ""
        return coefficient_table(
            estimates, style, variance_title=title, clusters=clusters if clustered else None, options=options
        )

    lines = ["", *header([plan.title], [("Number of obs", count(fit.sample.rows, style))], style)]
    lines += ["", *_methods(plan, link_column=51)]
    lines += ["", f"  Status     : {plan.refvar}", f"  Classifiers: {' '.join(plan.classifiers)}"]
    for classifier, model in zip(plan.classifiers, fit.models, strict=True):
        lines += ["", f"  Classifier : {classifier}", "  Covariate control adjustment model:"]
        likelihood = "pseudolikelihood" if model.robust else "likelihood"
        if iterations := iteration_log(
            model.maximum.iterations, model.coefficients.names, log, style, likelihood
        ):
            lines += ["", *iterations]
        lines += coefficients(model.coefficients, model.robust, model.clustered)
    lines += ["", f"   Status    : {plan.refvar}", "   ROC Model : "]
    lines += coefficients(fit.coefficients, fit.robust, clustered=True)
    if len(plan.classifiers) > 1 and not plan.roccov:
        lines += _area_test(plan, fit.coefficients, style)
    return lines


def name_lines(plan: Plan, classifier: str) -> list[str]:
    return ["", f"   Status    : {plan.refvar}", f"   Classifier: {classifier}"]


def _title(fit: RocregBootstrap, style: Style) -> list[str]:
    if not fit.plan.replications:
        return header([fit.plan.title], [("Number of obs", count(fit.sample.rows, style))], style)
    return [*bootstrap_header(fit.estimates, style), "", fit.plan.title]


def _methods(plan: Plan, link_column: int) -> list[str]:
    lines = []
    if plan.ctrlcov:
        lines.append(f"Covariate control      : {_CONTROL_MODELS[plan.ctrlmodel]}")
        lines.append(f"Control variables      : {' '.join(plan.ctrlcov)}")
    lines.append(f"Control standardization: {plan.pvc}{', corrected for ties' if plan.tie_corrected else ''}")
    parametric = starting_at((1, "ROC method             : parametric"), (link_column, "Link: probit"))
    return [*lines, parametric if plan.probit else "ROC method             : empirical"]


def _compares(fit: RocregBootstrap) -> bool:
    return len(fit.plan.classifiers) > 1 and fit.plan.replications > 0


def _heading(fit: RocregBootstrap, stub: str, style: Style) -> list[str]:
    estimates = fit.estimates
    return [
        *table.cluster_lines(estimates.resampled, style),
        *table.heading(stub, estimates.summary.level, ROCREG_LAYOUT, style),
    ]


def _rows(fit: RocregBootstrap, classifier: str, terms: dict[str, str], kinds: Sequence[str]) -> list[str]:
    """The table's rows for some of one classifier's terms. `terms` maps each term to its name in the stub."""
    estimates = fit.estimates
    indices = {estimates.names.index(f"{classifier}:{term}"): stub for term, stub in terms.items()}
    return [
        row
        for index, stub in indices.items()
        for row in table.statistic_rows(stub, estimates.summary, index, ROCREG_LAYOUT, kinds)
    ]


def _section(fit: RocregBootstrap, stem: str, terms: dict[str, str], style: Style) -> list[str]:
    if not terms:
        return []
    title, stub = SECTIONS[stem]
    lines = ["", title]
    for classifier in fit.plan.classifiers:
        lines += [*name_lines(fit.plan, classifier), *_heading(fit, stub, style)]
        lines += [*_rows(fit, classifier, terms, table.INTERVAL_KINDS), RULE]
    if _compares(fit) and stem != "auc":
        lines += [
            *_hypotheses(stub, style),
            "",
            f"Test based on bootstrap (N) assumptions{style.wording.hypothesis_stop}",
        ]
        if len(terms) > 1:
            lines += ["", "P-values not adjusted for multiple comparisons."]
        lines += ["", f"{stub:<10}|   P-value", "----------+----------"]
        lines += [f"{rate:>9} | {_p_value(fit.plan, fit.coefficients, term)}" for term, rate in terms.items()]
    return lines


def _probit_tables(fit: RocregBootstrap, classifier: str, style: Style) -> list[str]:
    plan = fit.plan
    kinds = table.INTERVAL_KINDS if plan.replications else ()
    lines = [*name_lines(plan, classifier), "   ROC Model : ", *_heading(fit, classifier, style)]
    lines += _rows(fit, classifier, {"i_cons": "_cons", **{name: name for name in plan.roccov}}, kinds)
    lines += [DIVIDER, table.stub_of("probit", ROCREG_LAYOUT), DIVIDER]
    lines += [*_rows(fit, classifier, {"s_cons": "_cons"}, kinds), RULE]
    if not plan.roccov:
        lines += [
            "",
            *_heading(fit, "AUC", style),
            *_rows(fit, classifier, {"auc": ""}, table.INTERVAL_KINDS),
            RULE,
        ]
    return lines


def _hypotheses(statistic: str, style: Style) -> list[str]:
    null, stop = style.wording.null_hypothesis, style.wording.hypothesis_stop
    return [
        "",
        f"{null}: All classifiers have equal {statistic} values{stop}",
        f"Ha: At least one classifier has a different {statistic} value{stop}",
    ]


def _area_test(plan: Plan, coefficients: Coefficients, style: Style) -> list[str]:
    cells = [(1, "P-value:"), (13, _p_value(plan, coefficients, "auc"))]
    if not plan.ml:
        cells.append((40, "Test based on bootstrap (N) assumptions."))
    return [*_hypotheses("AUC", style), "", starting_at(*cells)]


def _p_value(plan: Plan, coefficients: Coefficients, term: str) -> str:
    indices = [coefficients.names.index(f"{classifier}:{term}") for classifier in plan.classifiers]
    test = equality_test(coefficients.estimates[indices], coefficients.covariance[np.ix_(indices, indices)])
    return formatted(test.p, "%9.0g")
