"""The coverage of roctime's 95% intervals, with 300 subjects and a third censored. Run with `make test-slow`."""

import numpy as np
import pytest

from rocstata.core.categories import tabulate
from rocstata.core.roc.trapezoid import exact_area
from tests.running import Lab, dataset

STUDIES, SUBJECTS, TIMES = 4000, 300, (0.3, 0.8, 1.5)


def population(random, size, competes):
    """Two correlated markers, and each subject's uncensored time and event (1, or 2 for a competing one)."""
    severity, first, second = random.normal(size=(3, size))
    event = random.exponential(np.exp(-severity))
    rival = random.exponential(4, size) if competes else np.inf
    markers = {"strong": severity + 0.5 * first, "weak": severity + 1.5 * second}
    return markers, np.minimum(event, rival), 1 + (rival < event)


@pytest.mark.slow
@pytest.mark.parametrize(("competes", "longest_follow_up"), [(False, 3.35), (True, 2.5)])
def test_coverage_of_the_areas_and_of_their_difference(competes, longest_follow_up):
    random = np.random.default_rng(2013)
    markers, times, causes = population(random, 4_000_000, competes)
    truth = [exact_area(tabulate((times <= t) & (causes == 1), y)) for y in markers.values() for t in TIMES]
    truth += np.subtract(truth[:3], truth[3:]).tolist()
    covered, censored = [], []
    for _ in range(STUDIES):
        markers, times, causes = population(random, SUBJECTS, competes)
        ends = random.uniform(0, longest_follow_up, SUBJECTS)
        lab = Lab(dataset(**markers, time=np.minimum(times, ends), status=causes * (times <= ends)))
        line = f"roctime strong weak, at({' '.join(map(str, TIMES))}) {'compete(status==2)' * competes}"
        lab("quietly stset time, failure(status==1)", f"quietly {line}")
        matrices = lab.context.r.matrices
        lower, upper = np.vstack(
            [matrices["table"].values[:, -2:], matrices["differences"].values[:, -3:-1]]
        ).T
        covered.append((lower <= truth) & (truth <= upper))
        censored.append(np.mean(ends < times))
    coverage = np.mean(covered, axis=0)
    print(f"censored {np.mean(censored):.3f}; areas {np.round(truth, 3)}; coverage {coverage.round(4)}")
    assert np.mean(censored) == pytest.approx(1 / 3, abs=0.02)
    assert coverage.min() >= 0.93 and coverage.max() <= 0.965
