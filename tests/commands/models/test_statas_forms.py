"""Lines that Stata accepts: each is run as its plainer spelling is, or else passed over. None stops as a slip."""

import pytest

from rocstata.errors import StataError
from rocstata.interpreter.policy import Refusal
from tests.running import Lab


@pytest.mark.parametrize(
    ("lines", "plainer"),
    [
        ("logit d y1, vce(robust) robust", "logit d y1, robust"),
        ("logit d y1, vce(robust) cluster(id)", "logit d y1, cluster(id)"),
        ("regress y1 age, vce(cluster id) robust", "regress y1 age, cluster(id)"),
        ("logit d y1, vce(bs, reps(3) seed(1))", "logit d y1, vce(bootstrap, reps(3) seed(1))"),
        ("probit d y1, coef", "probit d y1"),
        ("stepwise, pr(.2) or: logit d y1 age", "stepwise, pr(.2): logit d y1 age, or"),
        ("stepwise, pr(.2): logit d y1 age;stepwise, or", "stepwise, pr(.2): logit d y1 age;logit, or"),
        ("logit d i.r1;testparm *.r1", "logit d i.r1;testparm i.r1"),
        ("logit d y1;estat gof [fw=w], group(5)", "logit d y1;estat gof if 1 [fw=w], group(5)"),
        ("logit d y1;estat classification [fw=w]", "logit d y1;lstat [fw=w]"),
        ("logit d y1;estimates save using a;erase a.ster", "logit d y1;estimates save a"),
    ],
)
def test_another_spelling_prints_the_same(lines, plainer):
    assert Lab()(*lines.split(";")) == Lab()(*plainer.split(";"))


@pytest.mark.parametrize(
    "lines",
    [
        "regress y1 age, vce(cluster id site)",
        "regress y1 age, vce(robust, dfadjust)",
        "regress y1 age, absorb(site)",
        "logit d y1, selegend",
        "logit d y1, constant",
        "regress y1 age;predict p, nooffset",
        "regress y1 age;estat moran",
        "logit d i.r1;test i(2/3).r1",
        "logit d y1 i.r1;testparm *",
        "stepwise, pr(.2): quietly logit d y1",
        "stepwise, pr(.2): xi: logit d i.r1",
        "asdoc quietly logit d y1",
    ],
)
def test_a_form_that_we_lack_is_passed_over(lines):
    with pytest.raises(Refusal):
        Lab()(*lines.split(";"))


@pytest.mark.parametrize(
    "line",
    [
        "logit d y1, vce(oim) robust",
        "logit d y1, vce(oim) cluster(id)",
        "logit d y1, vce(cluster id) cluster(site)",
        "logit d y1, vce(bootstrap) robust",
        "logit d y1, vce(cluster)",
        "logit d y1, vce(robust id)",
        "stepwise, pr(.2) nonsense: logit d y1",
        "stepwise, pr(.2): roctab d y1",
    ],
)
def test_a_slip_still_stops(line):
    with pytest.raises(StataError) as error:
        Lab()(line)
    assert not isinstance(error.value, Refusal)
