"""The return codes of what the models lack, and details of what follows a fit."""

import re

import numpy as np
import pytest
from pytest import approx

from rocstata import limits
from rocstata.errors import StataError
from tests.commands.models.fits import column
from tests.graphs.looking import Drawn
from tests.running import Lab


@pytest.mark.parametrize(
    ("lines", "code", "words"),
    [
        ("logit d y1 [iweight = w]", 101, "iweights"),
        ("poisson w y1; estat gof", 321, "not supported after poisson"),
        ("svyset id; svy: summarize y1", 322, "not supported by svy"),
        ("logit d y1; test y1; logit d y2; test", 198, "another model"),
        ("logit d y2; test y2; logit d y1; test", 198, "another model"),
        ("logit d y1; lrtest", 198, "one or two stored models"),
        ("logit d y1; lrtest (a b)", 198, "one or two stored models"),
        ("melogit d y1 || w:, noconstant", 198, "random slopes"),
        ("melogit d y1 || _all:", 198, "random slopes"),
    ],
)
def test_what_is_lacking_has_its_code(lines, code, words):
    with pytest.raises(StataError, match=words) as raised:
        Lab()(*lines.split("; "))
    assert raised.value.code == code


def test_stepwise_refuses_factors_before_stata_16():
    with pytest.raises(StataError) as raised:
        Lab(version=15)("stepwise, pr(.2): logit d i.w")
    assert raised.value.code == 101


def test_from_stata_14_melogit_predicts_the_intercepts_of_groups_outside_its_sample():
    lab = Lab(version=14)
    lab("rename w W", "melogit d y1 if W > 1 || W:, intpoints(3)", "predict own*, reffects")
    assert not np.isnan(column(lab, "own1")).any()


def test_laplace_is_one_quadrature_point():
    lab = Lab()
    laplace = lab("meqrlogit d y1 || age:, laplace nolog")
    assert laplace == lab("meqrlogit d y1 || age:, intpoints(1) nolog")


def test_concordance_survives_an_index_beyond_the_range_of_exp():
    lab = Lab()
    lab("stset y2, failure(d)", "stcox y1", "estat concordance")
    expected = lab.context.r.scalars["C"]
    lab("replace y1 = y1 * 2^20", "estat concordance")
    assert lab.context.r.scalars["C"] == approx(expected)
    with pytest.raises(StataError) as raised:
        lab("stcox age if male", "estat concordance if !male")
    assert "add all" in raised.value.hint


def test_dca_remarks_on_a_file_to_replace_only_if_it_is_absent():
    lab = Lab()
    lines = ["saving(a)", "saving(a, replace)", "saving(b, replace)"]
    assert ["not found" in lab(f"dca d male, nograph {each}") for each in lines] == [False, False, True]


def test_dca_draws_down_to_its_usual_floor():
    assert np.nanmin(Drawn("dca d male").graph.plots[0].y) == approx(-0.05)


@pytest.mark.parametrize(("option", "ending"), [("", ""), ("interventionper(.5)", " per 0.5 patients")])
def test_dca_names_the_number_of_patients_unless_it_is_one(option, ending):
    title = Drawn(f"dca d male, intervention {option}").graph.y.title.lines
    assert title == (f"Net reduction in interventions{ending}",)


def test_repeated_folds_may_not_hold_too_many_values(monkeypatch):
    monkeypatch.setattr(limits, "STORED_REPLICATE_VALUES", limits.STORED_REPLICATE_VALUES._replace(most=600))
    lab = Lab()
    lab("logit d y1", "rocvalidate, folds(2) repeats(2)")
    with pytest.raises(StataError, match="replications times"):
        lab("rocvalidate, folds(2) repeats(3)")


def test_a_site_may_be_left_out_beside_other_factors():
    lab = Lab()
    lab("logit d y1 i.w", "rocvalidate, site(male)")
    assert lab.context.r.scalars["N_fits"] == 2


def test_calibration_in_the_large_alone_is_no_sign_of_the_same_rows():
    lab = Lab()
    lab("logit d y1", "predict double xb, xb", "generate double p = invlogit(xb + 1)", "rocvalidate d p")
    assert lab.context.r.scalars["slope"] == approx(1, abs=1e-5)
    assert not lab.notes


def test_a_negative_outcome_is_a_success_where_a_regressor_predicts_it_perfectly():
    lab = Lab()
    lab("generate sure = d & id < 100", "logit d y1 sure")
    expected = lab.context.e.scalars
    lab("replace d = -d", "logit d y1 sure")
    assert lab.context.e.scalars == expected


def test_a_replay_through_a_prefix_takes_the_scale_that_is_asked_for():
    lab = Lab()
    lab("svyset id", "svy: logit d y1")
    assert "Coefficient" in lab("logistic, coef")
    assert "Odds ratio" in lab("logit, or")


def test_roctime_gives_the_rates_of_the_lowest_of_equally_good_cutpoints():
    lab = Lab()
    for storage in ("float", "double"):
        lab("clear", "set obs 4", "generate t = _n", f"generate {storage} m = 6 - _n - 2 * (_n == 2)")
        lab("replace m = 1 in 4", "stset t")
        # The cases have 5 and 2, and the controls 3 and 1: Youden's index is .5 at 2 and at 5.
        lowest = lab("roctime m, at(2) cutpoint(youden)")
        at_two = lab("roctime m, at(2) cutpoint(2)")
        rates = [re.findall(r"[\d.]+%", text)[-6:] for text in (lowest, at_two)]
        assert rates[0] == rates[1]
        assert {"100.0%", "50.0%"} <= set(rates[0])
