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
    assert "_Isite_2" in do("xi: glm d i.site, family(binomial)\nsummarize _I*\nlroc").splitlines()[4]
    assert [each.command for each in do.session.omissions.values()] == ["glm", "lroc"]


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
    assert do.context.e.scalars["rss"] == pytest.approx(0, abs=1e-12)


def test_knots_at_percentiles_are_taken_only_where_both_rules_agree():
    do = DoFile(dataset(tied=np.repeat([1, 2, 3, 4, 5], 20), spread=np.arange(100)))
    do("mkspline s = tied, cubic nknots(3)")
    assert do.context.r.matrices["knots"].values.tolist() == [[1, 3, 5]]
    do("mkspline t = spread, cubic nknots(3)\nsummarize t2")
    assert len(do.session.omissions) == 2
