"""comproc and rocglm. The tests on awkward data, which they share with rocreg, are with those of rocreg."""

from pathlib import Path

import numpy as np
import pandas as pd

from tests.running import Lab


def test_resfile_has_floats_with_the_differences_last():
    lab = Lab()
    lab("comproc d y1 y2, auc roc(.2) nsamp(30) resfile(reps)")
    frame = pd.read_stata("reps.dta")
    assert list(frame) == ["auc1", "auc2", "roc1", "roc2", "aucdelta", "rocdelta"]
    assert (frame.aucdelta == frame.auc2 - frame.auc1).all()
    before = lab.context.e.matrices["ci_bc"].values
    lab("bstat using reps")
    np.testing.assert_array_equal(lab.context.e.matrices["ci_bc"].values, before)


def test_rocglm_saves_a_file_per_marker_and_one_row_without_a_bootstrap():
    Lab()("rocglm d y1 y2, nobstrap resfile(glm)")
    assert [pd.read_stata(path).shape for path in sorted(Path().iterdir())] == [(1, 2), (1, 2)]


def test_the_five_examples_of_the_2009_help_run_as_typed(shared):
    lab = Lab(shared / "data" / "nnhs2.dta")
    for line in (
        "d y1, cluster(id) noccsamp",
        "d y1, adjcov(gender) regcov(gender) cluster(id) noccsamp level(90)",
        "d y1, adjcov(gender) regcov(gender) pvcmeth(normal) cluster(id) noccsamp",
        "d y1, adjcov(gender) regcov(gender) sregcov(gender) link(logit) cluster(id) noccsamp",
        "d y1 y2, adjcov(currage gender) adjmodel(linear) regcov(currage) cluster(id) noccsamp",
    ):
        printed = lab(f"rocreg {line}")
        assert lab.context.e.scalars["N_reps"] == 1000
    assert all(figure in printed for figure in ("-1.2725052", ".93723935", ".04482277"))
