"""Four untidy do-files, run whole on the example study.

They are model-written. No figure comes from Stata: each is computed here with pandas and SciPy alone,
the areas from the Mann-Whitney statistic and the models by a general-purpose root finder.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from tests.interpreter.running import DoFile
from tests.running import EXAMPLES, STUDY


@pytest.fixture
def study():
    frame = pd.read_stata(STUDY, convert_categoricals=False)
    return frame.astype(dict.fromkeys(["y1", "y2", "y3", "age"], float))


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Gives a do-file's scalars, and the commands that were not run."""

    def run(name):
        monkeypatch.chdir(tmp_path)
        do = DoFile()
        do(f'do "{Path(__file__).with_name(name)}" "{EXAMPLES}"')
        return dict(do.context.named.scalars), {each.command for each in do.session.omissions.values()}

    return run


def area(status, score):
    cases, controls = (score[status == value].dropna() for value in (1, 0))
    return stats.mannwhitneyu(cases, controls).statistic / len(cases) / len(controls)


def with_constant(*columns):
    return pd.concat(columns, axis=1).astype(float).assign(constant=1.0)


def coefficients(status, terms, law=stats.logistic):
    rows = terms.dropna().index.intersection(status.index)
    x, sign = terms.loc[rows].to_numpy(), 2.0 * status[rows].to_numpy() - 1

    def score(b):
        return x.T @ (sign * np.exp(law.logpdf(x @ b) - law.logcdf(sign * (x @ b))))

    found = optimize.root(score, np.zeros(x.shape[1]), method="lm")
    assert np.abs(found.fun).max() < 1e-6
    return found.x


def test_the_student(run, study):
    d, ages = study.d, pd.get_dummies(pd.cut(study.age, [0, 49, 64, 999], labels=False))[[0, 2]]
    small = with_constant(study.y1, np.log(study.y2), ages)
    full = pd.concat([small, pd.get_dummies(study.site, drop_first=True, dtype=float)], axis=1)
    b = coefficients(d, full)
    p, p_small = (pd.Series(stats.logistic.cdf(xb)) for xb in (full @ b, small @ coefficients(d, small)))
    covariance = np.linalg.inv(full.T.to_numpy() * (p * (1 - p)).to_numpy() @ full.to_numpy())[-2:, -2:]
    figures, omitted = run("student.do")
    assert figures == pytest.approx(
        {
            "auc_full": area(d, p),
            "wald_site": b[-2:] @ np.linalg.solve(covariance, b[-2:]),
            "sens_30": 100 * (p[d == 1] >= 0.3).mean(),
            "youden": max((p[d == 1] >= cut).mean() - (p[d == 0] >= cut).mean() for cut in p),
            "lr_site": 2 * (stats.bernoulli.logpmf(d, p) - stats.bernoulli.logpmf(d, p_small)).sum(),
            "auc_old": area(d[study.age >= 60], p[study.age >= 60]),
        },
        rel=1e-5,
    )
    assert omitted == {"set memory", "set matsize", "histogram", "mfx"}


def test_the_trialist(run, study):
    terms = with_constant(study.y1, study.age.clip(upper=55), (study.age - 55).clip(lower=0))
    cutoff = np.percentile(study.y2[study.d == 0], 90, method="weibull")
    figures, omitted = run("trialist.do")
    assert figures == pytest.approx(
        {
            "auc_spline": area(study.d, terms @ coefficients(study.d, terms)),
            "auc_within": sum(len(site) * area(site.d, site.y1) for _, site in study.groupby("site"))
            / len(study),
            "auc_y3": area(study.d, study.y3),
            "cutoff_y2": cutoff,
            "sens_y2": (study.y2[study.d == 1] > cutoff).mean(),
        },
        rel=1e-6,
    )
    assert omitted <= {"constraint", "which", "if", "ssc", "misstable", "cii", "margins", "esttab"}


def test_the_economist(run, study):
    d, folds = study.d, study.id % 5
    lagged = with_constant(study.groupby("id").y1.shift(), study.y2, study.y2**2)
    terms = with_constant(study.y1, study.y2, study.male, study.y2 * study.male)
    held_out = [terms[folds == k] @ coefficients(d[folds != k], terms) for k in range(5)]
    subjects = study.groupby("id").filter(lambda rows: rows.y3.notna().all()).groupby("id")
    figures, omitted = run("economist.do")
    assert figures == pytest.approx(
        {
            "auc_lag": area(d, lagged @ coefficients(d, lagged, stats.norm)),
            "auc_cv": area(d, pd.concat(held_out).sort_index()),
            "auc_folds": np.mean([area(d[scores.index], scores) for scores in held_out]),
            "auc_subjects": area(subjects.d.max(), subjects.y3.mean()),
        },
        rel=1e-6,
    )
    assert omitted == {"xtdescribe", "egen", "reghdfe"}


def test_the_programmer(run):
    """The do-file keeps each sample that it draws, and the areas are computed from those."""
    figures, omitted = run("programmer.do")
    samples = pd.read_stata("drawn.dta", convert_categoricals=False).groupby("run")
    areas = [area(sample.d, sample.y2) for _, sample in samples]
    assert samples.size().tolist() == [60] * 12
    assert figures == pytest.approx(
        {
            "auc_mean": np.mean(areas),
            "auc_sd": np.std(areas, ddof=1),
            "auc_q3": np.percentile(areas, 75, method="averaged_inverted_cdf"),
        },
        rel=1e-5,
    )
    assert omitted == {"_dots"}
