"""`xi` and `mkspline`, against factor variables and against what defines a spline."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from tests.interpreter.running import DoFile
from tests.running import STUDY, dataset


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("i.site y1", "i.place y1"),
        ("i.site*i.male", "place##male"),
        ("i.site*age", "i.place##c.age"),
        ("I.site|age", "age i.place#c.age"),
    ],
)
def test_xi_fits_the_model_of_the_factor_variables(old, new):
    do = DoFile(STUDY)
    do(f"encode site, gen(place)\nxi: logit d {old} if id > 5\npredict double a")
    do(f"logit d {new} if id > 5\npredict double b")
    assert do.column("a") == pytest.approx(do.column("b"), abs=1e-7)


def test_xi_names_its_indicators_and_drops_those_of_the_last_time():
    do = DoFile(dataset(education=[3, 0, np.nan, 3, 7], dose=[0.5, 1, 1, 2, 2], s=["b", "a", "", "a", "a"]))
    assert do("xi i.education i.dose i.s").splitlines() == [
        "i.education       _Ieducation_0-7     (naturally coded; _Ieducation_0 omitted)",
        "i.dose            _Idose_1-3          (_Idose_1 for dose==.5 omitted)",
        "i.s               _Is_1-2             (_Is_1 for s==a omitted)",
    ]
    assert do.column("_Ieducation_3") == [1, 0, None, 1, 0]
    assert do.column("_Is_2") == [1, 0, None, 0, 0]
    do("xi i.s, noomit prefix(k)\nchar education[omit] 7\nxi i.education")
    assert do.context.data.names[3:] == ["ks_1", "ks_2", "_Ieducation_0", "_Ieducation_3"]
    do("char _dta[omit] prevalent\nxi i.dose")
    assert do.context.data.names[5:] == ["_Idose_1", "_Idose_3"]


def test_xi_keeps_long_names_apart_and_leaves_strings_alone():
    do = DoFile(dataset(treatment_a=[0, 1], treatment_b=[1, 0]))
    do("xi i.treatment_a i.treatment_b")
    assert (do.column("_Itreatment_1"), do.column("_Itreatmenta1")) == ([0, 1], [1, 0])
    assert do('xi: display "i.e."') == "i.e.\n"


def test_xi_makes_its_variables_for_a_command_that_is_passed_over():
    do = DoFile(STUDY)
    assert "_Isite_2" in do("xi: scobit d i.site\nsummarize _I*\nlroc").splitlines()[4]
    assert [each.command for each in do.session.omissions.values()] == ["scobit", "lroc"]


@pytest.mark.parametrize(
    "line", ["xi age", "xi i.site: logit d", "xi i.site|i.male", "xi, prefix(toolong) i.d"]
)
def test_xi_refuses_a_slip(line):
    assert DoFile(STUDY).error(line).code == 198


def test_linear_splines():
    do = DoFile(dataset(x=[0, 15, 30, np.nan]))
    do("mkspline a 10 b 20 c = x\nmkspline m 3 = x, marginal")
    assert [do.column(name) for name in "abc"] == [[0, 10, 10, None], [0, 5, 10, None], [0, 0, 10, None]]
    assert [do.column(f"m{n}")[:3] for n in (1, 2, 3)] == [[0, 15, 30], [0, 5, 20], [0, 0, 10]]
    assert do.error("mkspline p 20 q 10 r = x").code == 198


def test_the_cubic_terms_span_the_natural_splines():
    x, knots = np.linspace(1, 9, 40), [1, 2, 6, 9]
    do = DoFile(dataset(x=x, y=CubicSpline(knots, [3, -1, 4, 2], bc_type="natural")(x)))
    do("set type double\nmkspline s = x, cubic knots(1 2 6 9)\nregress y s1 s2 s3")
    assert do.context.e.scalars["rss"] == pytest.approx(0, abs=1e-8)  # each x − knot is rounded to a float


@pytest.mark.parametrize(
    ("count", "percents"),
    [
        (3, [10, 50, 90]),
        (4, [5, 35, 65, 95]),
        (5, [5, 27.5, 50, 72.5, 95]),
        (6, [5, 23, 41, 59, 77, 95]),
        (7, [2.5, 18.33, 34.17, 50, 65.83, 81.67, 97.5]),
    ],
)
def test_against_numpy_the_knots_are_harrells_percentiles(count, percents):
    x = np.random.default_rng(1).lognormal(size=400)
    do = DoFile(dataset(x=x))
    do(f"mkspline s = x, cubic nknots({count})")
    assert knots_of(do) == pytest.approx(np.percentile(x, percents, method="weibull"))


def knots_of(do):
    return do.context.r.matrices["knots"].values[0].tolist()


def test_the_outer_knots_of_a_small_sample_move_in_to_the_fifth_value_from_each_end():
    do = DoFile(dataset(x=[*range(1, 40), np.nan]))
    do("mkspline s = x, cubic nknots(4)")
    assert knots_of(do) == pytest.approx([5, 14, 26, 35])
    do("mkspline t = x if x < 20, cubic nknots(4)")
    assert knots_of(do) == pytest.approx([2.5, 7, 13, 17.5])
    do("mkspline u 4 = x if x < 20, pctile")
    assert knots_of(do) == pytest.approx([5, 10, 15])
    assert "too small" in do.error("keep in 1/12\nmkspline v = x, cubic").message


def test_knots_that_are_given_ascend_and_two_are_enough():
    do = DoFile(dataset(x=[1, 2, 3]))
    do("mkspline s = x, cubic knots(1 3)")
    assert do.context.data.names[1:] == ["s1"]
    assert [do.error(f"mkspline t = x, cubic knots({knots})").code for knots in ("2", "3 1", "1 1 2")] == [
        498
    ] * 3


def test_each_distance_from_a_knot_is_rounded_to_a_float_before_it_is_cubed():
    do = DoFile(dataset(x=[0.1]))
    do("set type double\nmkspline s = x, cubic knots(0 1 2)")
    assert do.column("s2") == [float(np.float32(0.1)) ** 3 / 4]


def test_mkspline2_notes_the_spline_in_the_data():
    do = DoFile(dataset(x=[1, 2, 3, 4]))
    do("mkspline a = x, cubic knots(1 2.5 4)\nmkspline2 b = x, cubic knots(1 2.5 4)")
    assert (do.column("b2"), knots_of(do), do.context.r.scalars) == (do.column("a2"), [1, 2.5, 4], {})
    assert do.context.data.characteristics == {"rcsplines": "b1 b2", "oldvar": "x", "knots": "1 2.5 4"}
