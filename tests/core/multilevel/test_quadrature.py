"""The multilevel likelihood, its derivatives and its predictions, against brute-force integration."""

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from rocstata.core.models.estimate import ModelData
from rocstata.core.multilevel import likelihood as forms
from rocstata.core.multilevel.effects import intraclass_correlations, marginal_risks, predicted_intercepts
from rocstata.core.multilevel.nesting import Grouping, nested_codes
from tests.core.multilevel.integration_oracle import group_log_likelihoods, posterior_moments, slopes

COEFFICIENTS, VARIANCES = np.array([0.7, -0.3]), np.array([0.5, 0.8, 0.3])


class Study:
    """Rows in no order, with an offset, and with weights on the rows and on the groups of every level."""

    def __init__(self, levels, rows=30, weighted_groups=True):
        random = np.random.default_rng(levels)
        self.groups = random.integers(0, [[4], [2], [2]], (3, rows))[:levels]
        codes = nested_codes(list(self.groups))
        self.group_weights = np.array(
            [random.uniform(0.5, 1.5, rows)[each] ** weighted_groups for each in codes]
        )
        self.groupings = [Grouping(*each) for each in zip(codes, self.group_weights, strict=True)]
        regressors = np.array([random.normal(size=rows), np.ones(rows)])
        outcome, weights, offset = (
            random.integers(0, 2, rows),
            random.uniform(0.5, 1.5, rows),
            random.normal(size=rows),
        )
        self.data = ModelData(regressors, np.zeros(2, dtype=bool), outcome, weights, offset)
        self.theta = np.append(COEFFICIENTS, VARIANCES[:levels])
        self.index = COEFFICIENTS @ regressors + offset

    def by_group(self, theta):
        data = self.data
        index = theta[:2] @ data.regressors + data.offset
        return group_log_likelihoods(
            index, data.outcome, data.weights, self.groups, np.sqrt(theta[2:]), self.group_weights
        )


def adapted(form, study, theta, points):
    likelihood = form(study.data, study.groupings, points)
    likelihood.adapt(theta)
    return likelihood


@pytest.mark.parametrize("levels", [1, 2, 3])
def test_the_likelihood_and_each_groups_score_against_brute_force(levels):
    study = Study(levels)
    likelihood = adapted(forms.VarianceLikelihood, study, study.theta, 13)
    assert likelihood.value(study.theta) == pytest.approx(study.by_group(study.theta).sum(), abs=1e-7)
    scores = likelihood.scores_and_hessian(study.theta)[0] * likelihood.top_weights
    assert scores == pytest.approx(slopes(study.by_group, study.theta), abs=1e-6)


@pytest.mark.parametrize(
    ("form", "levels"),
    [*((forms.VarianceLikelihood, each) for each in (1, 2, 3)), (forms.PanelLikelihood, 1)],
)
def test_the_derivatives_are_those_of_the_value_at_fixed_nodes(form, levels):
    study = Study(levels)
    likelihood = adapted(form, study, study.theta, 3)  # so few that the choice of nodes matters
    gradient, hessian = likelihood.derivatives(study.theta)
    assert gradient == pytest.approx(slopes(likelihood.value, study.theta), abs=1e-6)
    assert hessian == pytest.approx(
        slopes(lambda theta: slopes(likelihood.value, theta), study.theta), abs=1e-5
    )


def test_the_three_forms_are_one_likelihood():
    study = Study(1)
    logarithm, halved = (np.append(COEFFICIENTS, np.log(VARIANCES[0]) / each) for each in (1, 2))
    expected = pytest.approx(study.by_group(study.theta).sum(), abs=1e-9)
    assert adapted(forms.PanelLikelihood, study, logarithm, 20).value(logarithm) == expected
    assert forms.PanelLikelihood(study.data, study.groupings, 60).value(logarithm) == expected
    assert forms.ModalLikelihood(study.data, study.groupings, 20, np.eye(3)).value(halved) == expected


def test_blocks_of_any_size_give_the_same(monkeypatch):
    study = Study(2)
    whole = adapted(forms.VarianceLikelihood, study, study.theta, 5).scores_and_hessian(study.theta)
    monkeypatch.setattr(forms, "_CELLS_PER_BLOCK", 250)
    likelihood = adapted(forms.VarianceLikelihood, study, study.theta, 5)
    assert 1 < len(likelihood.quadratures) < 4
    for found, expected in zip(likelihood.scores_and_hessian(study.theta), whole, strict=True):
        assert found == pytest.approx(expected, abs=1e-7)


def test_a_huge_group_far_from_the_start_keeps_its_nodes():
    outcome, weights = np.array([0, 1]), np.array([1e3, 1e6])
    data = ModelData(np.ones((1, 2)), np.zeros(1, dtype=bool), outcome, weights)
    likelihood = forms.VarianceLikelihood(data, [Grouping(np.zeros(2, dtype=np.intp), np.ones(2))], 7)
    likelihood.adapt(theta := np.array([-8.0, 9.0]))
    grid = np.linspace(14, 16, 2001)
    logs = weights @ special.log_expit(np.outer([-1, 1], grid - 8)) + stats.norm.logpdf(grid, scale=3)
    assert likelihood.value(theta) == pytest.approx(special.logsumexp(logs) + np.log(0.001), abs=1e-7)


def test_posterior_means_against_brute_force():
    study = Study(2, weighted_groups=False)
    arguments = study.index, study.data.outcome, study.data.weights
    found = predicted_intercepts(*arguments, study.groupings, np.sqrt(VARIANCES[:2]), 20)
    assert np.array(found) == pytest.approx(
        posterior_moments(*arguments, study.groups, np.sqrt(VARIANCES[:2])), abs=1e-7
    )


def test_posterior_modes_against_a_general_optimizer():
    study = Study(3, weighted_groups=False)
    data, deviations = study.data, np.sqrt(VARIANCES)
    indicators = [np.eye(each.codes.max() + 1)[each.codes] for each in study.groupings]
    loadings = np.hstack([deviation * each for deviation, each in zip(deviations, indicators, strict=True)])

    def risks(v):
        return special.expit(study.index + loadings @ v)

    def gradient(v):
        return loadings.T @ (data.weights * (data.outcome - risks(v))) - v

    modes = optimize.fsolve(gradient, np.zeros(loadings.shape[1]), xtol=1e-12)
    precision = (loadings.T * data.weights * risks(modes) * (1 - risks(modes))) @ loadings + np.eye(
        len(modes)
    )
    found = predicted_intercepts(study.index, data.outcome, data.weights, study.groupings, deviations, None)
    assert found.values.sum(axis=0) == pytest.approx(loadings @ modes, abs=1e-10)
    assert found.errors.sum(axis=0) == pytest.approx(
        loadings @ np.sqrt(np.diag(np.linalg.inv(precision))), abs=1e-10
    )


def test_marginal_risks_against_brute_force():
    def risk(index):
        return integrate.quad(lambda u: special.expit(index + u) * stats.norm.pdf(u), -10, 10)[0]

    assert marginal_risks(np.array([-2, 0.5]), np.array([0.6, 0.8]), 25) == pytest.approx(
        [risk(-2), risk(0.5)], abs=1e-9
    )


def test_intraclass_correlations_by_the_delta_method():
    def shares(variances):
        return variances.cumsum() / (variances.sum() + np.pi**2 / 3)

    covariance = np.array([[0.04, -0.01, 0], [-0.01, 0.09, 0.02], [0, 0.02, 0.05]])
    icc, errors, lower, upper = intraclass_correlations(VARIANCES, covariance, 90).T
    gradients = slopes(shares, VARIANCES)
    assert (icc, errors) == (
        pytest.approx(shares(VARIANCES)),
        pytest.approx(np.sqrt(np.diag(gradients.T @ covariance @ gradients))),
    )
    margins = stats.norm.ppf(0.95) * errors / (icc * (1 - icc))
    assert special.logit([lower, upper]) == pytest.approx(special.logit(icc) + np.outer([-1, 1], margins))
