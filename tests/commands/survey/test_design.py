"""`svyset`, and the design that it gives a sample."""

import numpy as np
import pytest
from scipy import stats

from rocstata.core.linear_algebra import WaldTest
from rocstata.core.survey import SurveyCounts, SurveyDesign, adjusted_test
from rocstata.data.sample import select_sample
from rocstata.errors import StataError
from rocstata.syntax.calls import Subpopulation
from rocstata.syntax.expressions import parse_expression
from tests.commands.survey.surveys import FROM_R, TOWNS, TWO_STAGES, survey


def sample_of(lab, line="regress x z", subpopulation=None):
    call = lab.session.parse(line)._replace(survey=subpopulation or Subpopulation())
    return select_sample(call, lab.context, lab.context.data.varlist(call.body))


def covariance_of_totals(lab):
    sample = sample_of(lab)
    values = sample.columns(lab.context.data.varlist("x z"))
    centred = values - np.average(values, axis=0, weights=sample.weights)
    return sample.design.covariance(centred * sample.weights[:, None])


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("rows", "svyset _n [pw=w]"),
        ("strata", "svyset [pw=w], strata(region)"),
        ("towns", TOWNS),
        ("towns", "svyset [pw=w], psu(town) str(region) vce(linear)"),
        ("towns", "svyset name [iw=w], strata(region) || person"),
        ("fpc", f"{TOWNS} fpc(towns)"),
        ("fpc", f"{TOWNS} fpc(rate)"),
        ("two_stages", TWO_STAGES),
        ("two_stages", TWO_STAGES.replace("person", "_n")),
        *[
            (each, f"svyset town [pw=w], strata(lonely) single({each})")
            for each in ("certainty", "scaled", "centered")
        ],
    ],
)
def test_the_variance_of_totals_against_r(name, line):
    lab = survey(
        "egen drawn = max(town), by(region)", "gen double rate = drawn / towns", "gen name = char(64 + town)"
    )
    lab(line)
    assert covariance_of_totals(lab) == pytest.approx(np.array(FROM_R["totals"][name]), rel=1e-10)


def test_a_stratum_with_one_unit_leaves_no_variance_unless_it_was_taken_whole():
    lab = survey("svyset town [pw=w], strata(lonely)")
    assert np.isnan(covariance_of_totals(lab)).all()
    assert sample_of(lab).design.counts.single_unit == "missing"
    lab("generate rate = lonely > 6", "svyset town [pw=w], strata(lonely) fpc(rate)")
    assert covariance_of_totals(lab) == pytest.approx(np.array(FROM_R["totals"]["certainty"]), rel=1e-10)
    assert sample_of(lab).design.counts.single_unit == ""
    lab("svyset region [pw=w], strata(region) singleunit(scaled)")
    assert np.isnan(covariance_of_totals(lab)).all()


def test_if_and_missing_values_remove_rows_before_the_units_are_counted():
    lab = survey(
        TOWNS, "replace w = 2", "replace x = . in 1/12", "replace w = . in 13", "replace town = . in 14"
    )
    lab("replace w = 0 in 25/36")
    sample = sample_of(lab, "regress x z if region < 6")
    assert sample.design.counts == SurveyCounts(5, 29, 346, 668, None, None, 0, "")
    assert (sample.size, sample.design.degrees_of_freedom) == (334, 24)
    assert sample.only(np.arange(334) >= 10).design.counts.psus == 28


def test_a_subpopulation_keeps_outsiders_even_if_incomplete_but_not_their_own_strata():
    lab = survey(TOWNS, "replace w = 2", "generate inside = older if person > 1", "replace x = . in 2/3")
    sample = sample_of(lab, subpopulation=Subpopulation("inside", parse_expression("region < 5 & town < 4")))
    assert sample.design.counts == SurveyCounts(4, 22, 262, 524, 70, 140, 2, "")
    assert sample.size == len(sample.design.psu_of_row) == 70
    assert np.bincount(sample.design.stratum_of_psu).tolist() == [4, 5, 6, 7]
    assert np.unique(sample.design.psu_of_row).tolist() == [0, 1, 2, 4, 5, 6, 9, 10, 11, 15, 16, 17]


def test_weights_alone_give_the_variance_of_a_sum():
    scores = np.array([[1.0], [2.0], [6.0], [3.0]])
    assert SurveyDesign.of_weights(np.ones(4)).covariance(scores)[0, 0] == pytest.approx(
        4 * scores.var(ddof=1)
    )
    assert SurveyDesign.of_weights(np.ones(4), np.array([5, 5, 7, 7])).covariance(scores)[
        0, 0
    ] == pytest.approx(36)


def test_the_adjusted_wald_test_needs_as_many_degrees_of_freedom_as_constraints():
    assert adjusted_test(WaldTest(12, 3, 0), 10) == pytest.approx((3.2, 3, 8, stats.f.sf(3.2, 3, 8)))
    assert adjusted_test(WaldTest(12, 3, 0), 3)[:3] == pytest.approx((4 / 3, 3, 1))
    assert np.isnan(adjusted_test(WaldTest(12, 4, 0), 3).f)


@pytest.mark.parametrize(
    ("lines", "code", "message"),
    [
        ([], 119, "data not set up for svy"),
        ([TOWNS, "svyset, clear"], 119, "data not set up for svy"),
        ([TOWNS, "replace w = -1 in 5"], 402, "negative weights"),
        ([TOWNS, "drop town towns"], 111, "town not found"),
        ([TOWNS, "tostring w, replace force"], 109, "type mismatch"),
        ([f"{TOWNS} fpc(people)"], 461, "must be the same"),
        ([f"{TOWNS} fpc(region)"], 462, "no. sampled units"),
        (["generate rate = -.1", f"{TOWNS} fpc(rate)"], 462, "between 0 and 1"),
        ([TOWNS, "char _dta[_svy_stages] many"], 459, "cannot be read"),
        (["svyset town region"], 103, "too many variables"),
        (["svyset town [fw=w]"], 101, "fweights not allowed"),
        (["svyset _n || town"], 198, "invalid use of _n"),
        (["svyset town [pw=w] || person [pw=w]"], 198, "only be specified once"),
        (["svyset town, psu(town)"], 198, "psu"),
    ],
)
def test_bad_designs_are_refused(lines, code, message):
    with pytest.raises(StataError, match=message) as raised:
        covariance_of_totals(survey(*lines))
    assert raised.value.code == code


@pytest.mark.parametrize(
    "line",
    [
        f"{TOWNS} vce(brr)",
        f"{TOWNS} poststrata(older) postweight(people)",
        "char _dta[_svy_vce] jackknife",
        "char _dta[_svy_poststrata] older",
        "char _dta[_svy_dof] 5",
    ],
)
def test_settings_that_we_lack_are_never_ignored(line):
    with pytest.raises(StataError) as raised:
        covariance_of_totals(survey(TOWNS, line))
    assert "rocstata" in raised.value.hint


def test_the_settings_are_saved_with_the_data_and_can_be_typed_again():
    lab = survey()
    report = lab(f"{TWO_STAGES} singleunit(centered)")
    assert report.split("\n")[3:] == [
        "     Single unit: centered",
        "        Strata 1: region",
        " Sampling unit 1: town",
        "           FPC 1: towns",
        "        Strata 2: older",
        " Sampling unit 2: person",
        "           FPC 2: people",
        "",
    ]
    settings = lab.context.r.macros["settings"]
    lab("save set", "svyset, clear")
    assert lab("svyset") == "no survey characteristics are set\n"
    assert lab(f"svyset {settings}") == report
    assert lab("use set, clear", "svyset") == report


def test_stages_after_one_without_fpc_are_dropped():
    lab = survey(version=14)
    assert lab("svyset town || person").split("\n") == [
        "Note: Stage 1 is sampled with replacement; further stages will be ignored for variance estimation.",
        "",
        "      pweight: <none>",
        "          VCE: linearized",
        "  Single unit: missing",
        "     Strata 1: <one>",
        "         SU 1: town",
        "        FPC 1: <zero>",
        "",
    ]
    assert lab.context.r.scalars == {"stages": 1}
