"""Under --textbook every empirical statistic is exact: each is held against brute force in fractions."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtri

from rocstata.core.roc.placements import EXACT, Marker, Placements
from rocstata.core.roc.roc_glm import evenly_spaced
from rocstata.core.roc.roc_summaries import RocregSummaries, first_points_reached, rocreg_statistic
from tests.running import Lab, dataset

# Rates in twentieths land exactly on the steps of these numbers of controls and of cases.
RATES = st.integers(1, 19).map(lambda twentieths: Fraction(twentieths, 20))
SIZES = (4, 5, 10, 20, 40, 100)


@st.composite
def studies(draw):
    """Rows of (status, value, stratum), with anything from two distinct values to no ties."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    levels, rows = draw(st.sampled_from([2, 5, 12, 10**6])), []
    for stratum in range(draw(st.integers(1, 3))):
        for status, size in enumerate((draw(st.sampled_from(SIZES)), draw(st.sampled_from(SIZES[:4])))):
            values = random.integers(0, levels, size) + status * (levels // 4) + stratum
            rows += [(status, int(value), stratum) for value in values]
    return [rows[index] for index in random.permutation(len(rows))]


def spans(rows):
    """For each case whose stratum has controls, the shares of them that are above it, and at or above it."""
    found = []
    for _, value, stratum in (row for row in rows if row[0]):
        if controls := [other for status, other, its in rows if not status and its == stratum]:
            above, reached = sum(each > value for each in controls), sum(each >= value for each in controls)
            found.append((Fraction(above, len(controls)), Fraction(reached, len(controls))))
    return found


def brute_force(rows, ties, f, t):
    """roc(f), invroc(t), pauc(f) and the area, by their definitions."""
    cases = [(low if ties else high, high) for low, high in spans(rows)]
    rates = [(low + high) / 2 for low, high in cases]

    def share(limit):
        return Fraction(sum(rate <= limit for rate in rates), len(rates))

    def height(u):
        risen = (1 if u >= high else 0 if u <= low else (u - low) / (high - low) for low, high in cases)
        return Fraction(sum(risen), len(cases))

    def area(limit):
        """The curve is straight between its corners, so each strip's area is its width times its middle height."""
        corners = sorted({0, limit, *(end for case in cases for end in case if end < limit)})
        return sum((right - left) * height(Fraction(left + right, 2)) for left, right in pairwise(corners))

    return [share(f), min(rate for rate in set(rates) if share(rate) >= t), area(f), area(1)]


def assert_exact(found, exact):
    """A rate is the very double nearest to its fraction; an area is a sum, and right to its last bits."""
    assert list(found[:2]) == [float(each) for each in exact[:2]]
    assert list(found[2:]) == pytest.approx([float(each) for each in exact[2:]], rel=0, abs=1e-15)


def lab_of(rows):
    status, value, stratum = zip(*rows, strict=True)
    return Lab(dataset(d=status, y=value, s=stratum), textbook=True)


def adjusted(rows, option):
    return f"{option}(s)" if any(stratum for *_, stratum in rows) else ""


@given(studies(), st.booleans(), RATES, RATES)
def test_rocreg_against_fractions(rows, ties, f, t):
    lab, exact = lab_of(rows), brute_force(rows, ties, f, t)
    options = f"{adjusted(rows, 'ctrlcov')} {'tiecorrected' * ties} nobootstrap"
    lab(f"quietly rocreg d y, roc({float(f)}) invroc({float(t)}) pauc({float(f)}) auc {options}")
    assert_exact(lab.context.e.matrices["b"].values[0], exact)
    rates = [float((low + high) / 2 if ties else high) for low, high in spans(rows)]
    assert lab.context.data["_fpr_y"].values[lab.context.data["d"].values == 1].tolist() == rates
    assert not any("as in Stata" in note for note in lab.notes)


@given(studies(), st.booleans(), RATES, RATES)
def test_comproc_and_roccurve_against_fractions(rows, ties, f, t):
    lab, exact = lab_of(rows), brute_force(rows, ties, f, t)
    options = f"{adjusted(rows, 'adjcov')} {'tiecorr' * ties}"
    lab(f"quietly comproc d y, auc roc({float(f)}) rocinv({float(t)}) nobstrap {options}")
    found = lab.context.r.scalars
    assert_exact([found["roc"], found["rocinv"], found["auc"]], [*exact[:2], exact[3]])
    lab(f"quietly comproc d y, pauc({float(f)}) nobstrap {options}")
    with_ties = exact if ties else brute_force(rows, True, f, t)
    assert lab.context.r.scalars["pauc"] == pytest.approx(float(with_ties[2]), rel=0, abs=1e-15)
    for option, value in ((f"roc({float(f)})", exact[0]), (f"rocinv({float(t)})", exact[1])):
        lab(f"quietly roccurve d y, {option} nsamp(2) nograph {options}")
        assert lab.context.r.matrices["ROC_ci"].values[0, 0] == float(value)


@given(studies(), st.booleans(), RATES, RATES, st.integers(0, 10**6))
def test_a_replicate_against_fractions(rows, ties, f, t, seed):
    status, value, stratum = np.array(rows).T
    counts = np.random.default_rng(seed).poisson(1, (1, len(rows)))
    drawn = [row for row, count in zip(rows, counts[0], strict=True) for _ in range(count)]
    marker = Marker(value * 1.0, status == 1, np.arange(len(rows)), False, ties, stratum, shortcuts=EXACT)
    wanted = RocregSummaries((float(f),), (float(t),), (float(f),), True)
    with np.errstate(all="ignore"):
        found = rocreg_statistic([Placements(marker)], wanted, zero_roc_fails=False).compute(counts)[0]
    if spans(drawn):
        assert_exact(found, brute_force(drawn, ties, f, t))
    else:
        assert np.isnan(found).all()


@given(studies(), st.sampled_from([(0, 1, 19), (0, 1, 9), (0.1, 0.7, 5), (0, 0.3, 5)]))
def test_fitting_points_against_fractions(rows, interval):
    low, high, count = (Fraction(str(each)) for each in interval)
    points = [low + j * (high - low) / (count + 1) for j in range(1, int(count) + 1)]
    status, value, stratum = np.array(rows).T
    placements = Placements(
        Marker(value * 1.0, status == 1, np.arange(len(rows)), strata=stratum, shortcuts=EXACT)
    )
    found = first_points_reached(placements, evenly_spaced(int(count), EXACT, *interval[:2]))
    assert sorted(found) == sorted(sum(point < rate for point in points) for _, rate in spans(rows))


@given(studies())
def test_the_trapezoidal_areas_against_fractions(rows):
    rows = [(status, value, 0) for status, value, _ in rows]
    lab, area = lab_of(rows), brute_force(rows, True, Fraction(1), Fraction(1))[3]
    lab("quietly roctab d y")
    assert lab.context.r.scalars["area"] == float(area)


def test_lroc_gives_roctabs_exact_area():
    lab = Lab(textbook=True)
    lab("roctab d y1")
    area = lab.context.r.scalars["area"]
    lab("logit d y1", "lroc, nograph")
    assert lab.context.r.scalars["area"] == area


def test_roccomp_keeps_the_groups_areas_in_double():
    lab = Lab(textbook=True)
    lab("roctab d y1 if male == 1")
    variance = lab.context.r.scalars["se"] ** 2
    lab("roccomp d y1, by(male)")
    assert lab.context.r.matrices["V"].values[1, 1] == variance


def test_likelihood_ratios_are_those_of_the_counts():
    lab = Lab(dataset(d=[0, 0, 1, 1], y=[1, 2, 1, 2], n=[2999, 1, 1, 2]), textbook=True)
    assert "2000.0000" in lab("roctab d y [fw=n], detail")


def test_a_replicate_that_ties_with_the_estimate_counts_as_at_or_under_it():
    lab = Lab(dataset(d=[0] * 7 + [1] * 3, y=[1, 2, 3, 5, 6, 8, 9, 4, 7, 10]), textbook=True)
    lab("set seed 3", "comproc d y, resfile(replicates)")
    pairs = np.round(pd.read_stata("replicates.dta").auc * 21)
    assert lab.context.e.matrices["z0"].values[0, 0] == pytest.approx(ndtri((pairs <= 15).mean()))
