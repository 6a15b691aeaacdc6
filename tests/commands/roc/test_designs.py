"""cluster(), [pweight] and `svy:` with roctab, roccomp and rocreport. R's figures are in the folder rocreport."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from rocstata.errors import StataError
from tests.commands.samples import returned, wins
from tests.commands.survey.surveys import TOWNS, survey
from tests.running import Lab, dataset

PLACES = "generate place = 100 * region + town"


def eyes():
    """Clusters of one to six rows: some of cases only, some of controls only, and some of both."""
    random = np.random.default_rng(3)
    cluster = np.repeat(np.arange(30), random.integers(1, 7, 30))
    shared = random.normal(size=(2, 30))[:, cluster]
    d = shared[0] + random.normal(size=len(cluster)) > 0.3
    a, b = np.round(d + shared[1] + random.normal(size=(2, len(cluster))), 1)
    return {
        "id": cluster,
        "d": d,
        "a": a,
        "b": b,
        "side": np.arange(len(d)) % 2,
        "w": random.integers(1, 4, len(d)),
    }


def obuchowski(d, cluster, markers):
    """The areas and their covariance, term by term as in Biometrics 53: 567–578."""
    cases, controls, names = d.sum(), (~d).sum(), np.unique(cluster)
    areas, of_cases, of_controls = [], [], []
    for marker in markers:
        won = wins(marker[~d], marker[d])
        areas.append(area := won.mean())
        of_cases.append([(won.mean(axis=0) - area)[cluster[d] == name].sum() for name in names])
        of_controls.append([(won.mean(axis=1) - area)[cluster[~d] == name].sum() for name in names])
    x, y = np.array(of_cases), np.array(of_controls)
    with_cases, with_controls = len(set(cluster[d])), len(set(cluster[~d]))
    s10 = with_cases / ((with_cases - 1) * cases) * x @ x.T
    s01 = with_controls / ((with_controls - 1) * controls) * y @ y.T
    s11 = len(names) / (len(names) - 1) * x @ y.T
    return np.array(areas), s10 / cases + s01 / controls + (s11 + s11.T) / (cases * controls)


def test_clusters_against_obuchowskis_formulas():
    data = eyes()
    lab = Lab(dataset(**data))
    areas, covariance = obuchowski(data["d"], data["id"], [data["a"], data["b"]])
    error = covariance[0, 0] ** 0.5
    upper = special.expit(
        special.logit(areas[0]) + stats.t.ppf(0.95, 29) * error / (areas[0] * (1 - areas[0]))
    )
    for command in ("roctab", "rocreport"):
        r = returned(lab, f"{command} d a, cluster(id) level(90)")
        assert (r["N"], r["N_clust"]) == (len(data["d"]), 30)
        assert [r["area"], r["se"], r["ub"]] == approx([areas[0], error, upper])
    z = (areas[0] - areas[1]) / np.sqrt(covariance.trace() - 2 * covariance[0, 1])
    assert returned(lab, "roccomp d a b, cluster(id)")["chi2"] == approx(z**2)
    assert lab.context.r.matrices["V"].values == approx(covariance)
    lab("rocreport d a b, cluster(id) nobootstrap")
    assert lab.context.r.matrices["differences"].values[0, 3] == approx(z)


def test_clusters_of_one_row_give_delongs_covariance():
    lab = Lab(textbook=True)
    lab("generate row = _n", "roccomp d y1 y2 r1")
    delong = lab.context.r.matrices["V"].values
    lab("roccomp d y1 y2 r1, cluster(row)")
    assert lab.context.r.matrices["V"].values == approx(delong, rel=1e-12)


def test_clustered_errors_against_a_bootstrap_of_clusters():
    lab = Lab()
    error = returned(lab, "roctab d y1, cluster(id)")["se"]
    assert error > 1.15 * returned(lab, "roctab d y1")["se"]
    lab("bootstrap r(area), cluster(id) reps(4000) seed(1) nodots: roctab d y1")
    assert lab.context.e.matrices["se"].values[0, 0] == approx(error, rel=0.03)


@pytest.mark.parametrize("weight", ["", "[pweight=w]"])
def test_clustered_areas_against_the_jackknife_of_somersd(weight):
    """No cluster here holds both a case and a control, which are the pairs that somersd leaves out."""
    lab = Lab()
    lab(f"somersd d y1 y2 r1 {weight}, transf(c) cluster(id)")
    jackknife = lab.context.e.matrices
    lab(f"roccomp d y1 y2 r1 {weight}, cluster(id)")
    found = lab.context.r.matrices
    assert found["areas"].values[:, 1] == approx(jackknife["b"].values[0])
    assert found["V"].values == approx(jackknife["V"].values, rel=0.02)


def test_groups_that_share_clusters_have_correlated_areas():
    """Two markers stacked as two groups are the same comparison."""
    data = eyes()
    stacked = {name: np.tile(data[name], 2) for name in ("d", "id")}
    lab = Lab(dataset(**stacked, y=[*data["a"], *data["b"]], group=np.repeat([1, 2], len(data["d"]))))
    lab("roccomp d y, by(group) cluster(id)")
    assert lab.context.r.matrices["V"].values == approx(
        obuchowski(data["d"], data["id"], [data["a"], data["b"]])[1]
    )


def test_frequency_weights_repeat_a_row_within_its_cluster():
    lab = Lab(dataset(**eyes()))
    weighted = lab("roctab d a [fweight=w], cluster(id) cutpoint(youden)")
    lab("expand w")
    assert lab("roctab d a, cluster(id) cutpoint(youden)") == weighted


def test_sampling_weights_give_the_estimates_of_frequencies_whatever_their_scale():
    lab, names = (
        Lab(dataset(**eyes())),
        ("area", "cutpoint", "sensitivity", "specificity", "ppv", "prevalence", "ap"),
    )
    counted = returned(lab, "roctab d a [fweight=w], cutpoint(liu) precision nograph")
    small, large = (
        returned(lab, f"roctab d a [pweight=w*{scale}], cutpoint(liu) precision nograph")
        for scale in (0.003, 1e-300)
    )
    assert [small[name] for name in names] == approx([counted[name] for name in names])
    assert (small["se"], small["N"], small["N_pop"]) == approx(
        (large["se"], len(eyes()["d"]), 0.003 * counted["N"])
    )


def test_weighted_quartiles_and_unweighted_counts():
    lab = Lab(dataset(d=[1, 1, 1, 0, 0, 0], y=[1, 5, 9, 2, 3, 4], w=[0.5, 0.5, 4, 3, 1, 1]))
    lab("rocreport d y [pweight=w], nobootstrap")
    assert lab.context.r.matrices["participants"].values.tolist() == [[0, 3, 9, 9, 9, 3, 2, 2, 3]]


@pytest.mark.parametrize("design", ["{}, {} cluster(place)", "{} [pweight=w], {}", "svy: {}, {}"])
@pytest.mark.parametrize(
    ("command", "option"),
    [
        *(
            ("roctab y x", name)
            for name in ("bamber", "hanley", "nobiasadj", "binomial", "lorenz", "pauc(0 .2)", "band")
        ),
        *(("roccomp y x z", name) for name in ("binormal", "venkatraman")),
    ],
)
def test_an_option_that_would_ignore_the_design_is_refused(design, command, option):
    lab = survey(TOWNS, PLACES)
    with pytest.raises(
        StataError, match=rf"option {option.partition('(')[0]}\S* not allowed with (cluster|pweights|the svy)"
    ):
        lab(design.format(command, option))
    assert not lab.printed


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("roctab y x [pweight=w], table", "option table not allowed with pweights"),
        ("svy: roctab y x, cluster(town)", "cluster.*not allowed with the svy prefix"),
        ("svy: rocreport y x [fweight=towns]", "weights not allowed"),
        ("roctab y x if region == 1, cluster(region)", "needs two or more clusters"),
        ("rocreport y x if region == 1, cluster(region)", "needs two or more clusters"),
        ("roccomp y x z, cluster(region town)", "only one variable"),
        ("roctab y x [pweight=x]", "negative weights encountered"),
        ("rocreport y x [pweight=.]", "outcome does not vary"),
        ("svy: roctab y x if region > 9", "outcome does not vary|no observations"),
        ("rocgold y x z [pweight=w]", "pweights not allowed"),
    ],
)
def test_bad_designs_are_refused(line, message):
    with pytest.raises(StataError, match=message):
        survey(TOWNS)(line)


def test_rows_without_a_weight_or_a_cluster_are_left_out_and_counted():
    lab = survey(TOWNS, PLACES, "replace w = . in 1/3", "replace place = . in 3/7", "replace x = . in 9")
    assert returned(lab, "roctab y x [pweight=w]")["N"] == 468 - 4
    assert lab.notes == ["note: left out for a missing or zero weight: 3 rows"]
    r = returned(lab, "rocreport y x [pweight=w] in 2/l, cluster(place) nobootstrap")
    assert [r[f"N_{name}"] for name in ("read", "not_selected", "no_weight", "no_cluster", "eligible")] == [
        468,
        1,
        2,
        4,
        461,
    ]
    r = returned(lab, "svy, subpop(if person > 12): rocreport y x, nobootstrap")
    assert [r[f"N_{name}"] for name in ("no_weight", "outside_subpop", "eligible")] == [3, 9, 456]
    assert lab.notes[-1] == "note: left out for a missing weight or design variable: 3 rows"


@pytest.mark.parametrize(
    "command", ["roctab y x, cutpoint(0)", "roccomp y x z", "rocreport y x z, by(older)"]
)
def test_a_stratum_with_one_psu_gives_statas_note_and_no_interval(command):
    lab = survey("svyset town [pweight=w], strata(lonely)")
    printed = lab(f"svy: {command}")
    assert "Missing standard errors because of stratum with single sampling unit." in printed
    for matrix in lab.context.r.matrices.values():
        uncertain = [
            name.endswith(("se", "lb", "ub", "corrected")) or name in ("p", "pvalue")
            for name in matrix.columns
        ]
        assert np.isnan(matrix.values[:, uncertain]).all()
    assert not lab.notes
    lab("svyset town [pweight=w], strata(lonely) singleunit(centered)")
    assert returned(lab, "svy: roctab y x")["se"] > 0


def test_cases_who_are_all_in_one_cluster_give_no_standard_error():
    lab = Lab(dataset(d=[1, 1, 1, 0, 0, 0, 0], y=[3, 5, 7, 1, 2, 4, 6], id=[1, 1, 1, 2, 2, 3, 4]))
    r = returned(lab, "roctab d y, cluster(id) cutpoint(4)")
    assert r["area"] == 0.75 and math.isnan(r["se"])
    assert np.isnan(lab.context.r.matrices["optimal"].values[0, [2, 3, 5, 6]]).all()
    assert lab.notes == [
        "note: the area of y has no standard error, as all its cases or all its controls are in one cluster"
    ]


def test_a_weighted_area_of_one_has_a_standard_error_of_exactly_zero():
    random = np.random.default_rng(0)
    lab = Lab(dataset(d=np.arange(50) > 20, y=np.arange(50), w=random.random(50)))
    r = returned(lab, "roctab d y [pweight=w], cutpoint(youden)")
    assert (r["area"], r["se"], r["cutpoint"], r["sensitivity"], r["lrneg"]) == (approx(1), 0, 21, 1, 0)
    assert math.isnan(r["lrpos"])


def test_the_note_on_an_unweighted_area_of_a_surveys_score():
    lab = survey(TOWNS, "svy: logit y x", "predict p")
    lab("svy: roctab y p", "roctab y p [pweight=w]", "roctab y x")
    assert not lab.notes
    lab("roctab y p", "roccomp y p x", "rocreport y p, nobootstrap")
    assert lab.notes == [
        "note: p comes from a svy: model, but this area is unweighted; for the population's, run svy: roctab y p"
    ]


@pytest.mark.parametrize("command", ["roctab y p", "roccomp y p x", "rocgold y p x", "rocreport y p"])
def test_the_note_on_random_effects_from_the_same_rows(command):
    lab = survey(PLACES, "melogit y x || place:", "predict fixed, conditional(fixedonly)", "predict p")
    lab("roctab y fixed, cluster(place)")
    assert not lab.notes
    expected = lab("set seed 1", "quietly count if runiform() < .5", "display runiform()")
    assert lab("set seed 1", f"quietly {command} if runiform() < .5", "display runiform()") == expected
    (note,) = lab.notes
    assert "own outcomes" in note and note.endswith("predict newvar, conditional(fixedonly)")
