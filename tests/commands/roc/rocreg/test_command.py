"""rocreg and the 2009 commands on awkward inputs, and what they store and save."""

import numpy as np
import pandas as pd
import pytest

from rocstata.data.variable import Variable, as_stored
from rocstata.errors import StataError
from tests.running import STUDY, Lab, dataset

# Each command's way of giving the area, with no correction for ties.
AREA = {
    "rocreg d y, nobootstrap": lambda context: context.e.matrices["b"].values[0, 0],
    "comproc d y, nobstrap": lambda context: context.r.scalars["auc"],
}
MODEL_FITS = [
    "rocreg d y, probit",
    "rocreg d y, probit ml",
    "rocglm d y",
    "roccurve d y, rocmeth(parametric)",
]


def groups(controls, cases):
    return dataset(d=[0] * len(controls) + [1] * len(cases), y=[*controls, *cases])


def estimates(data, line, name="b"):
    lab = Lab(data)
    lab(line)
    return lab.context.e.matrices[name].values


@pytest.mark.parametrize("line", AREA)
@pytest.mark.parametrize(
    ("controls", "cases", "area"),
    [
        ([1, 2, 3, 5], [4, 6, 7], 0.9166667),
        ([4, 6, 7], [1, 2, 3, 5], 0.0833333),
        ([1, 2, 2, 3], [2, 3, 4], 0.6666667),
        ([0, 0], [1e-10, 2e-10], 1),
        (range(0, 200_000, 2), range(1, 200_000, 2), 0.500005),
        ([1, 2, 4, 5], [3], 0.5),
        ([3, 3, 3], [3, 3], 0),
    ],
)
def test_awkward_areas(line, controls, cases, area):
    lab = Lab(groups(controls, cases))
    lab(line)
    assert AREA[line](lab.context) == pytest.approx(area, abs=6e-8)
    # A constant marker has no direction; its area is 0 only because ties count against it.
    assert any("never flipped" in note for note in lab.notes) == (0 < area < 0.5)


def test_ties_and_partial_areas():
    assert estimates(groups([1, 2, 2, 3], [2, 3, 4]), "rocreg d y, tiecorrected noboot") == pytest.approx(
        19 / 24
    )
    assert estimates(groups([1, 2, 3, 5], [4, 6, 7]), "rocreg d y, pauc(.5) noboot") == pytest.approx(5 / 12)


def test_doubles_one_bit_apart_are_not_tied():
    assert estimates(groups([1, 1], [1 + 2**-52] * 2), "rocreg d y, nobootstrap") == 1


def test_the_storage_type_decides_a_near_tie():
    data = groups([0.1, 0.2], [0.100000001, 0.3])
    assert estimates(data, "rocreg d y, tiecorrected nobootstrap") == 0.75
    data.put(Variable("y", as_stored(data["y"].values, "float")))
    assert estimates(data, "rocreg d y, tiecorrected nobootstrap") == 0.625


def test_a_marker_is_not_flipped_inside_replicates():
    assert estimates(groups([4, 6, 7], [1, 2, 3, 5]), "rocreg d y, bootcc", "b_bs") == pytest.approx(
        1 / 12, abs=0.02
    )


@pytest.mark.parametrize("command", ["rocreg", "comproc"])
def test_perfect_separation_has_no_spread_and_no_corrected_interval(command):
    data = groups(range(1, 13), range(13, 51))
    assert [estimates(data, f"{command} d y", name) for name in ("b", "se")] == [1, 0]
    assert np.isnan(estimates(data, f"{command} d y", "ci_bc")).all()


@pytest.mark.parametrize("line", [*MODEL_FITS, "rocreg d y, pvc(normal)", "comproc d y, pvcmeth(normal)"])
def test_a_constant_marker_is_refused_by_the_models(line):
    with pytest.raises(StataError) as caught:
        Lab(groups([3] * 9, [3] * 9))(line)
    assert caught.value.code in (459, 2000)


@pytest.mark.parametrize("command", ["rocreg", "comproc", "roccurve", "rocglm"])
@pytest.mark.parametrize(
    ("status", "hint"),
    [
        ([1, 1, 1, 1], "is 1 in every row"),
        ([1, 1, 2, 2], "holds 1 (2 rows), 2 (2 rows)"),
        (["no", "no", "yes", "yes"], "--case no or --case yes"),
    ],
)
def test_a_bad_status_variable_gets_a_hint(command, status, hint):
    with pytest.raises(StataError) as caught:
        Lab(dataset(d=status, y=[1, 2, 3, 4]))(f"{command} d y")
    assert hint in caught.value.hint


def test_a_marker_against_its_copy_has_no_p_value():
    lab = Lab()
    assert "P-value:            ." in lab("generate copy = y1", "rocreg d y1 copy, breps(20)")


@pytest.mark.parametrize("transform", ["y1 * 1e300 / 20", "y1 + 1e9"])
@pytest.mark.parametrize(
    "options", ["", "pvc(normal)", "ctrlcov(age) ctrlmodel(linear)", "ctrlcov(male) pvc(normal)", "probit"]
)
def test_the_size_and_origin_of_a_marker_do_not_matter(transform, options):
    lab = Lab()
    lab(f"generate double z = {transform}", f"rocreg d y1 z, {options} breps(20)")
    names, values = lab.context.e.matrices["b"].columns, lab.context.e.matrices["b_bs"].values[0]
    of = {
        marker: [value for name, value in zip(names, values, strict=True) if name[0] == marker]
        for marker in "yz"
    }
    assert of["z"] == pytest.approx(of["y"], rel=1e-5)


def test_the_normal_model_with_a_huge_mean_or_size():
    lab = Lab()
    lab("generate double z = y1 + 1e9", "generate double big = y1 * 1e300 / 20", "rocreg d y1 z, probit ml")
    first, second = lab.context.e.matrices["b"].values.reshape(2, 3)
    assert second == pytest.approx(first, rel=1e-5)
    with pytest.raises(StataError, match="numerical overflow"):
        lab("rocreg d big, probit ml")


@pytest.mark.parametrize(
    "line", ["d y1, probit ml roccov(age)", "d y1 y2, probit ml", "d y1, probit ml cluster(id)"]
)
def test_frequency_weights_are_repeated_rows(line):
    weighted, repeated = Lab(), Lab()
    weighted(f"rocreg {line.replace(',', ' [fw=w],')} ltolerance(1e-13)")
    repeated("expand w", f"rocreg {line} ltolerance(1e-13)")
    assert weighted.context.e.scalars == repeated.context.e.scalars
    for name in ("b", "V"):
        np.testing.assert_allclose(
            *(lab.context.e.matrices[name].values for lab in (weighted, repeated)), rtol=1e-6
        )


def test_weights_in_the_billions_scale_the_variance_unless_they_are_pweights():
    plain = estimates(STUDY, "rocreg d y1, probit ml", "V")
    np.testing.assert_allclose(
        estimates(STUDY, "rocreg d y1 [fw=4e9], probit ml", "V") * 4e9, plain, rtol=1e-5
    )
    robust = [estimates(STUDY, f"rocreg d y1 [pw=w*{scale}], probit ml", "V") for scale in (1, 4e9)]
    np.testing.assert_allclose(*robust, rtol=1e-5)


def test_a_missing_curve_covariate_drops_a_case_but_not_a_control():
    lab = Lab()
    lab("replace age = . in 1/4", "rocreg d y1, probit roccov(age) nobootstrap")
    assert lab.context.data.estimation_sample[:4].tolist() == [True, True, False, False]
    assert "_roc_y1" not in lab.context.data


def test_rates_are_created_for_cases_and_controls():
    lab = Lab(groups([1, 2, 3, 5, 9], [4, 6, 7]))
    lab("rocreg d y if y < 9, nobootstrap", "generate f = cond(missing(_fpr_y), -1, _fpr_y)")
    assert lab.context.data["f"].values.tolist() == [1, 0.75, 0.5, 0.25, -1, 0.25, 0, 0]
    assert lab.context.data["_roc_y"].values[-3:] == pytest.approx([1, 2 / 3, 2 / 3])


def test_one_stream_serves_every_bootstrap_and_bseed_is_set_seed():
    lab = Lab()
    seeded, following = (lab(f"rocreg d y1, breps(20) {seed}") for seed in ("bseed(9)", ""))
    assert seeded != following
    assert lab("set seed 9", "rocreg d y1, breps(20)", "rocreg d y1, breps(20)") == seeded + following


@pytest.mark.parametrize(
    "line",
    [
        "rocreg d y1 y2, probit roccov(age) cluster(id)",
        "rocreg d y1, invroc(.5) ctrlcov(age) ctrlmodel(linear)",
    ],
)
def test_threads_change_no_bit(line):
    labs = [Lab(threads=threads) for threads in (1, 3)]
    assert labs[0](line) == labs[1](line)
    assert (
        labs[0].context.fit.estimates.replicates.tobytes()
        == labs[1].context.fit.estimates.replicates.tobytes()
    )


def test_bsave_writes_every_replicate_with_its_label():
    lab = Lab()
    lab("rocreg d r1 in 1/16, probit breps(80) bsave(reps)")
    with pd.io.stata.StataReader("reps.dta") as reader:
        frame, labels = reader.read(), reader.variable_labels()
    assert list(labels.values()) == ["[r1]_b[s_cons]", "[r1]_b[i_cons]", "[r1]_b[auc]"]
    assert len(frame) == 80 > len(frame.dropna()) == lab.context.e.matrices["reps"].values[0, 0]
    np.testing.assert_allclose(frame.std(), lab.context.e.matrices["se"].values[0])


def test_rocglm_agrees_with_rocreg_where_their_models_meet():
    official = estimates(STUDY, "rocreg d y1, probit roccov(age) nobootstrap")[0]
    assert estimates(STUDY, "rocglm d y1, regcov(age) nobstrap", "GLMparm")[0] == pytest.approx(
        official[::-1]
    )
