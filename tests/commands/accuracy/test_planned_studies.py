"""Do studies of the planned size have the planned power or precision? `pytest -m slow -s` shows the figures."""

import numpy as np
import pytest
from scipy import stats

from tests.commands.samples import returned
from tests.running import Lab, dataset

pytestmark = pytest.mark.slow

STUDIES, POWER = 2000, 0.8
# Three standard errors of a simulated share of 80%.
MARGIN = 3 * np.sqrt(POWER * (1 - POWER) / STUDIES)
CRITICAL = stats.norm.ppf(0.975)


def status_of(plan):
    return np.repeat([0, 1], [int(plan["N0"]), int(plan["N1"])])


def marker(noise, d, area, options):
    """Standard normal noise as a marker with this area, under the model behind the chosen variance."""
    if "hanley" in options:
        return -stats.norm.logsf(noise) * np.where(d, area / (1 - area), 1)
    return noise + d * np.sqrt(2) * stats.norm.ppf(area)


def paired_markers(random, d, areas, correlation, options):
    shared = np.sqrt(correlation) * random.normal(size=len(d))
    noises = shared + np.sqrt(1 - correlation) * random.normal(size=(2, len(d)))
    first, second = (marker(noise, d, area, options) for noise, area in zip(noises, areas, strict=True))
    return Lab(dataset(d=d, y1=first, y2=second))


def check_power(line, plan, rejections):
    """Both formulas err on the safe side here, and the default most, since its variance is that of ratings."""
    power = np.mean(rejections)
    print(f"\n{line}: {plan['N1']:.0f} cases, {plan['N0']:.0f} controls, power {power:.3f}")
    assert POWER - MARGIN < power < (0.9 if "hanley" in line else 0.97)


@pytest.mark.parametrize("options", ["", "hanley"])
@pytest.mark.parametrize(("null", "area", "ratio"), [(0.5, 0.7, 1), (0.7, 0.8, 2), (0.8, 0.9, 1)])
def test_one_area(null, area, ratio, options):
    line = f"power oneroc {null} {area}, ratio({ratio}) {options}"
    plan, random, rejections = returned(Lab(), line), np.random.default_rng(1), []
    d = status_of(plan)
    for _ in range(STUDIES):
        r = returned(
            Lab(dataset(d=d, y=marker(random.normal(size=len(d)), d, area, options))), "qui roctab d y"
        )
        rejections.append(r["area"] - null > CRITICAL * r["se"])
    check_power(line, plan, rejections)


@pytest.mark.parametrize("options", ["", "hanley"])
@pytest.mark.parametrize(("areas", "correlation"), [((0.7, 0.8), 0), ((0.8, 0.9), 0.6)])
def test_two_areas(areas, correlation, options):
    """The correlation of the areas comes from a large pilot study, as it would in practice from a small one."""
    random, rejections = np.random.default_rng(2), []
    pilot = paired_markers(random, np.repeat([0, 1], 50_000), areas, correlation, options)
    pilot("quietly roccomp d y1 y2")
    covariance = pilot.context.r.matrices["V"].values
    of_areas = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    line = f"power tworoc {areas[0]} {areas[0]} {areas[1]}, corr({of_areas:z.2f}) {options}"
    plan = returned(Lab(), line)
    for _ in range(STUDIES):
        study = paired_markers(random, status_of(plan), areas, correlation, options)
        rejections.append(returned(study, "quietly roccomp d y1 y2")["p"] < 0.05)
    check_power(line, plan, rejections)


@pytest.mark.parametrize(
    ("measure", "expected", "prevalence", "width"),
    [("sens", 0.9, 0.2, 0.1), ("spec", 0.85, 0.2, 0.05), ("sens", 0.8, 0.1, 0.07)],
)
def test_precision(measure, expected, prevalence, width):
    """The formula is for the normal interval at the expected number of cases. The exact interval is wider."""
    line, lab = f"diagsampsi {measure} {expected}, prev({prevalence}) width({width})", Lab()
    size = int(np.ceil(returned(lab, line)["N"]))
    chances = np.outer([prevalence, 1 - prevalence], [expected, 1 - expected]).ravel()[[0, 1, 3, 2]]
    errors, half_widths = [], []
    for counts in np.random.default_rng(3).multinomial(size, chances, STUDIES):
        r = returned(lab, f"quietly diagti {' '.join(map(str, counts))}")
        errors.append(abs(r[measure] / 100 - expected))
        half_widths.append((r[f"{measure}_ub"] - r[f"{measure}_lb"]) / 200)
    within, half_width = np.mean(np.array(errors) <= width + 1e-12), np.mean(half_widths)
    print(f"\n{line}: {size} subjects, {within:.3f} within the width, exact half-width {half_width:.4f}")
    assert within == pytest.approx(0.95, abs=0.025)
    assert width < half_width < 1.15 * width
