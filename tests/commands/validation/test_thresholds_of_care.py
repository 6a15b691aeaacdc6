"""When a validation gives up or warns, and the covariance that bsvalidation leaves."""

import numpy as np
import pytest

from rocstata.commands.validation.internal import require_fits
from rocstata.errors import StataError
from tests.commands.validation.cohort import MODEL, cohort


@pytest.mark.parametrize(("failed", "is_warned"), [(0, False), (10, False), (11, True), (98, True)])
def test_a_warning_comes_when_over_a_tenth_of_the_fits_fail(failed, is_warned):
    lab = cohort()
    require_fits(100, {"the fit did not converge": failed}, lab.context)
    assert any(f"{failed}% of the fits failed" in note for note in lab.notes) == is_warned


def test_one_fit_is_too_few_for_a_correction():
    with pytest.raises(StataError, match="in 99 of 100 tries") as raised:
        require_fits(100, {"the fit did not converge": 99}, cohort().context)
    assert raised.value.code == 2000


def test_a_site_is_refused_only_if_it_is_itself_a_factor_of_the_model():
    lab = cohort()
    lab("logit y x1 i.smoker i.count", "rocvalidate, site(site)")
    assert lab.context.r.matrices["sites"].values.shape[0] >= 4


def test_the_folds_of_all_the_repeats_must_fit_in_memory():
    lab = cohort()
    lab("expand 500", "logit y x1")
    with pytest.raises(StataError) as raised:
        lab("rocvalidate, folds(2) repeats(1000)")
    assert "fewer repeats()" in raised.value.hint


def test_a_shrunk_model_needs_a_constant():
    with pytest.raises(StataError, match="needs a model with a constant") as raised:
        cohort()(f"logit {MODEL}, noconstant", "bsvalidation, reps(5) rseed(1) adjust(heuristic)")
    assert raised.value.code == 459


def test_nobody_is_treated_at_a_threshold_of_one():
    lab = cohort()
    lab("dca y new, xstart(.5) xstop(1) xby(.5) nograph")
    table = lab.context.recording.analyses[-1].table
    assert np.isnan(table.values[:, table.columns.index("all")]).tolist() == [False, True]
