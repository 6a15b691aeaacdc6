"""The survey settings that a file may bring, and the design that they give a sample."""

from math import nan

import numpy as np
import pytest

from rocstata.data.sample import Sample
from rocstata.data.survey import StageNames, SurveySettings, read_design, survey_settings
from rocstata.errors import StataError, Unsupported
from rocstata.syntax.calls import Subpopulation
from tests.running import Lab, dataset


def settings_of(**held):
    data = dataset(x=[1])
    data.characteristics = {"note1": "a note"} | {f"_svy_{name}": text for name, text in held.items()}
    return survey_settings(data)


def test_other_characteristics_and_blank_ones_declare_no_survey():
    assert settings_of() is settings_of(su1=" ") is None


def test_settings_that_are_left_out_have_statas_defaults():
    assert settings_of(wvar="w") == SurveySettings((StageNames(),), "w", "pweight", "missing")


@pytest.mark.parametrize(("held", "unit"), [("_n", ""), ("PSU", "PSU"), ("psu", "psu")])
def test_only_the_row_number_stands_for_no_sampling_unit(held, unit):
    assert settings_of(su1=held).stages == (StageNames(unit),)


@pytest.mark.parametrize(("held", "count"), [("0", 1), ("2", 2), ("99", 99)])
def test_a_design_has_from_one_to_99_stages(held, count):
    assert len(settings_of(stages=held).stages) == count


@pytest.mark.parametrize("held", [{"stages": "100"}, {"stages": "-1"}, {"singleunit": "other"}])
def test_damaged_settings_are_refused(held):
    with pytest.raises(StataError, match="cannot be read"):
        settings_of(**held)


@pytest.mark.parametrize(
    ("held", "named"),
    [
        ({"vce": "brr"}, "vce(brr)"),
        ({"vce": "sdr"}, "vce(sdr)"),
        ({"version": "1"}, "the settings of Stata 8 or earlier"),
        ({"poststrata": "age", "vce": "brr"}, "poststrata()"),
        ({"calmethod": "rake"}, "calibration"),
        ({"dof": "9"}, "dof()"),
        ({"weight1": "w"}, "weight()"),
    ],
)
def test_a_setting_that_cannot_be_honoured_is_named(held, named):
    with pytest.raises(Unsupported) as raised:
        settings_of(**held)
    assert raised.value.message == f"the data are svyset with {named}"


def test_settings_of_a_later_form_are_not_guessed_at():
    with pytest.raises(Unsupported):
        settings_of(version="3")


def design_of(subpopulation="", required=(), **held):
    data = dataset(s=["a", "a", "b", "b"], member=[-1, 0, 2, 0], y=[1, nan, nan, 4], w=[1, 2, 3, 4])
    data.characteristics = {f"_svy_{name}": text for name, text in {"wvar": "w", **held}.items()}
    variables = [data[name] for name in required]
    return read_design(
        Subpopulation(subpopulation, None), np.ones(4, dtype=bool), variables, Lab(data).context
    )


def test_units_and_strata_may_be_strings():
    (stage,) = design_of(su1="s", strata1="s").stages
    assert [list(each) for each in stage[:2]] == [["a", "a", "b", "b"]] * 2


@pytest.mark.parametrize("role", ["fpc1", "wvar", "subpopulation"])
def test_the_other_variables_of_a_design_must_be_numeric(role):
    with pytest.raises(StataError) as raised:
        design_of(**{role: "s"})
    assert (raised.value.code, raised.value.hint) == (109, "s is a string variable")


def test_any_value_but_zero_makes_a_member():
    assert design_of("member").members.tolist() == [True, False, True, False]


def test_only_a_member_needs_the_variables_of_the_analysis():
    assert design_of("member", ["y"]).sampled.tolist() == [True, True, False, True]
    assert design_of("", ["y"]).sampled.tolist() == [True, False, False, True]


def test_a_row_that_leaves_the_sample_leaves_the_design_but_those_outside_the_subpopulation_stay():
    design = design_of("member")
    smaller = Sample(design.scored, design=design).only(np.array([False, True])).design
    assert smaller.weights[smaller.sampled].tolist() == [2, 3, 4]


def test_survey_weights_need_not_be_whole():
    lab = Lab(dataset(d=[0, 1, 1], w=[0.5, 1.5, 2]))
    lab("svyset [pw=w]", "svy: logit d")
    assert float(lab("display exp(_b[_cons])")) == pytest.approx((1.5 + 2) / 0.5)
