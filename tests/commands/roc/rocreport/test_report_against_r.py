"""rocreport, and the design-based roctab and roccomp, against the figures of figures_from_r.R."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from tests.commands.survey.surveys import TOWNS, TWO_STAGES, survey
from tests.running import Lab

FROM_R = json.loads(Path(__file__).with_name("figures_from_r.json").read_text(encoding="utf-8"))
PROC = FROM_R["independent"]
PLACES = "generate place = 100 * region + town"
TOWNS_DF = 39 - 6


def stored(lab, line):
    lab(line)
    return lab.context.r


def columns(matrix, names):
    return matrix.values[:, [matrix.columns.index(name) for name in names.split()]]


def with_limits(names):
    return " ".join(
        f"{name} {name[:4]}_lb {name[:4]}_ub" if len(name) > 5 else f"{name} {name}_lb {name}_ub"
        for name in names.split()
    )


@pytest.fixture(scope="module")
def report():
    return stored(Lab(), "rocreport d y1 y2 y3, by(site) nobootstrap").matrices


def test_counts_and_quartiles_against_r(report):
    assert report["participants"].values == approx(np.array(PROC["participants"]), rel=1e-10)


def test_areas_against_proc(report):
    assert columns(report["areas"], "area se lb ub") == approx(np.array(PROC["areas"]), rel=1e-10)
    assert columns(report["subgroups"], "area se lb ub")[6:] == approx(
        np.array(PROC["y3_by_site"]), rel=1e-10
    )


def test_cutpoints_against_proc(report):
    names = f"cutpoint {with_limits('sensitivity specificity')} tp fn fp tn {with_limits('ppv npv')}"
    assert columns(report["cutpoints"], names) == approx(np.array(PROC["youden"]), rel=1e-9)


def test_differences_on_shared_rows_against_proc(report):
    found = columns(report["differences"], "N b z pvalue ll ul p_holm")
    assert report["differences"].rows == ("y1 - y2", "y1 - y3", "y2 - y3")
    assert found == approx(np.array(PROC["differences"]), rel=1e-9)


def test_equal_areas_in_subgroups_against_cochrans_q(report):
    areas, errors, *_ = np.transpose(PROC["y3_by_site"])
    q = (((areas - np.average(areas, weights=errors**-2)) / errors) ** 2).sum()
    assert report["subgroup_tests"].values[2] == approx([q, 2, stats.chi2.sf(q, 2), 0])


@pytest.mark.parametrize(
    ("design", "settings", "line"),
    [
        ("rows", PLACES, "roccomp y x z visits [pweight=w]"),
        ("clusters", PLACES, "roccomp y x z visits [pweight=w], cluster(place)"),
        ("towns", TOWNS, "svy: roccomp y x z visits"),
        ("two_stages", TWO_STAGES, "svy: roccomp y x z visits"),
    ],
)
def test_weighted_areas_against_numerical_linearization_in_r(design, settings, line):
    r = stored(survey(settings), line)
    assert columns(r.matrices["areas"], "area")[:, 0] == approx(
        [FROM_R["areas"][name] for name in ("x", "z", "visits")]
    )
    assert r.matrices["V"].values == approx(np.array(FROM_R["linearized"][design]), rel=1e-7)


@pytest.mark.parametrize(
    ("design", "line"), [("towns", "svy: roccomp y x z visits"), ("by_age", "svy: roccomp y x, by(older)")]
)
def test_covariance_against_jackknife_replicate_weights_in_r(design, line):
    """The jackknife is a little larger in 39 PSUs, as it is for any ratio."""
    covariance = stored(survey(TOWNS), line).matrices["V"].values
    assert covariance == approx(np.array(FROM_R["linearized"][design]), rel=1e-7)
    assert covariance == approx(np.array(FROM_R["jackknife"][design]), rel=0.06)


@pytest.mark.parametrize("command", ["roctab", "rocreport"])
def test_a_subpopulation_against_r(command):
    r = stored(survey(TOWNS), f"svy, subpop(member): {command} y x").scalars
    area, error = FROM_R["areas"]["member"], FROM_R["linearized"]["member"][0][0] ** 0.5
    # One stratum of five towns has no member, and leaves the counts.
    limits = special.expit(
        special.logit(area) + stats.t.ppf([0.025, 0.975], 34 - 5) * error / (area * (1 - area))
    )
    assert [r[name] for name in ("area", "se", "lb", "ub")] == approx([area, error, *limits])
    assert (r["N_psu"], r["N_strata"], r["df_r"], r["N_sub"]) == (34, 5, 29, r["N"])
    assert error == approx(FROM_R["jackknife"]["member"][0][0] ** 0.5, rel=0.03)


def test_a_surveys_tests_use_its_degrees_of_freedom():
    lab = survey(TOWNS)
    areas = np.array([FROM_R["areas"][name] for name in ("x", "z", "visits")])
    contrasts = np.array([[1, -1, 0], [1, 0, -1]])
    differences, covariance = contrasts @ areas, contrasts @ FROM_R["linearized"]["towns"] @ contrasts.T
    f = differences @ np.linalg.solve(covariance, differences) * (TOWNS_DF - 1) / (2 * TOWNS_DF)
    r = stored(lab, "svy: roccomp y x z visits, differences")
    assert [r.scalars[name] for name in ("F", "df", "df_F", "p")] == approx(
        [f, 2, 32, stats.f.sf(f, 2, 32)], rel=1e-5
    )
    t = differences / np.sqrt(covariance.diagonal())
    expected = np.column_stack([t, 2 * stats.t.sf(abs(t), TOWNS_DF)])
    for matrices in (r.matrices, stored(lab, "svy: rocreport y x z visits, nobootstrap").matrices):
        assert columns(matrices["differences"], "t pvalue")[:2] == approx(expected, rel=1e-5)


def test_a_surveys_subgroups_are_tested_with_their_covariance():
    (young, between), (_, old) = FROM_R["linearized"]["by_age"]
    f = (FROM_R["areas"]["young"] - FROM_R["areas"]["old"]) ** 2 / (young + old - 2 * between)
    test = stored(survey(TOWNS), "svy: rocreport y x, by(older) nobootstrap").matrices["subgroup_tests"]
    assert columns(test, "F df df_F p")[0] == approx([f, 1, TOWNS_DF, stats.f.sf(f, 1, TOWNS_DF)], rel=1e-6)


@pytest.mark.parametrize(
    ("design", "line"),
    [
        ("rows", "{} y x [pweight=w], cutpoint(.25)"),
        ("unweighted_clusters", "{} y x, cutpoint(.25) cluster(place)"),
        ("towns", "svy: {} y x, cutpoint(.25)"),
    ],
)
def test_accuracy_at_a_cutpoint_against_the_survey_package(design, line):
    lab, expected = survey(TOWNS, PLACES), approx(FROM_R["at_cutpoint"][design], rel=1e-9)
    rates, others = with_limits("sensitivity specificity"), with_limits("ppv npv lrpos lrneg")
    matrices = stored(lab, line.format("roctab")).matrices
    assert [*columns(matrices["optimal"], rates)[0], *columns(matrices["accuracy"], others)[0]] == expected
    assert columns(matrices["accuracy"], "tp fn fp tn").tolist() == [[143, 82, 68, 175]]
    assert (
        columns(stored(lab, line.format("rocreport")).matrices["cutpoints"], f"{rates} {others}")[0]
        == expected
    )


def test_weighted_predictive_values_at_a_prevalence_follow_from_the_ratios_of_r():
    accuracy = stored(survey(TOWNS), "svy: roctab y x, cutpoint(.25) prevalence(20%)").matrices["accuracy"]
    positive, negative = np.reshape(FROM_R["at_cutpoint"]["towns"][12:], (2, 3)) / 4
    expected = [*(positive / (1 + positive)), *(1 / (1 + negative[[0, 2, 1]]))]
    assert columns(accuracy, with_limits("ppv npv"))[0] == approx(expected)
