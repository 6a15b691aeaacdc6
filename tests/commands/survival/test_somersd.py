"""somersd's options and results. Its sums are held against brute force in tests/core/survival."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from rocstata.core.survival.concordance import Ranking, somers_d
from rocstata.errors import StataError
from tests.commands.survival.cohort import R, cohort
from tests.running import STUDY, Lab, dataset, shell


def estimates(lab, line):
    lab(line)
    return lab.context.e.matrices["b"].values[0], lab.context.e.matrices["V"].values


def test_c_of_a_binary_variable_is_the_roc_area():
    lab = Lab(textbook=True)
    lab("roctab d y3")
    area, error = lab.context.r.scalars["area"], lab.context.r.scalars["se"]
    b, v = estimates(lab, "somersd d y3, transf(c)")
    assert b == approx([area], abs=1e-7)
    assert v[0, 0] ** 0.5 == approx(error, rel=0.01)


def test_censoring_against_r():
    """R counts a censoring as later than a failure at the same time, so those are moved apart."""
    lab = cohort("generate lost = status != 1", "replace time = time + lost / 2", "generate double low = -x")
    b, v = estimates(lab, "somersd time low, cenind(lost) transf(c)")
    assert b == approx([R["concordances"]["x"]["C"]], rel=1e-13)
    assert v[0, 0] == approx(R["concordances"]["x"]["se"] ** 2 * 240 * 239 / 238**2, rel=1e-11)


def test_weights_clusters_and_each_variable_s_censoring_reach_the_sums():
    lab = cohort("generate left = -(site == 1)")
    b, v = estimates(lab, "somersd time x grade [pw=w], cenind(0 0 left) cluster(family) tdist")
    values = {name: lab.context.data[name].values for name in lab.context.data.names}
    ys = [Ranking.of(values["x"]), Ranking.of(values["grade"], values["left"])]
    clusters = np.unique(values["family"], return_inverse=True)[1]
    expected = somers_d(Ranking.of(values["time"]), ys, values["w"], clusters)
    assert b == approx(expected.estimates) and v == approx(expected.covariance)
    scalars = {"N": 240, "N_clust": 60, "df_r": 59, "depvarsum": values["time"].sum()}
    assert lab.context.e.scalars == approx(scalars | {"denominator": expected.ordered_share})
    lab("lincom x - grade")
    assert lab.context.r.scalars["df"] == 59


@pytest.mark.parametrize("options", ["tdist", "cluster(family)"])
def test_fweights_repeat_rows(options):
    weighted, repeated = cohort(), cohort("expand w")
    assert weighted(f"somersd grade x time [fw=w], {options}") == repeated(f"somersd grade x time, {options}")
    assert weighted.context.e.scalars == approx(repeated.context.e.scalars)


def test_transformations_by_the_delta_method():
    lab = cohort()
    d, v = estimates(lab, "somersd grade x time")
    z, of_z = estimates(lab, "somersd grade x time, transf(z)")
    assert z == approx(np.arctanh(d)) and of_z == approx(v / np.outer(1 - d**2, 1 - d**2))
    c, of_c = estimates(lab, "somersd grade x time, transf(c)")
    assert c == approx((d + 1) / 2) and of_c == approx(v / 4)
    assert estimates(lab, "somersd x, transf(z)")[0] == approx([np.arctanh(1 - 1e-15)])


def test_replay():
    lab = cohort()
    assert lab("somersd grade x, level(90)") == lab("quietly somersd grade x", "somersd, level(90)")
    with pytest.raises(StataError, match="varlist required"):
        lab("somersd, transf(c)")


def test_without_an_ordered_pair_there_is_no_figure():
    lab = Lab(dataset(x=[1, 1, 1, 1], y=[1, 2, 3, 4]))
    assert np.isnan(estimates(lab, "somersd x y")[0]).all()
    assert "D does not exist" in lab.notes[0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("somersd", "last estimates not found"),
        ("somersd grade x if 0", "no observations"),
        ("somersd grade x, cenind(0 0 0)", "too many variables"),
        ("somersd grade x, transf(rho)", r"transf\(rho\) not allowed"),
        ("somersd grade x, transf(log)", r"transf\(log\) not allowed"),
    ],
)
def test_refusals(line, message):
    with pytest.raises(StataError, match=message):
        cohort(line)


@pytest.mark.parametrize(("transformation", "is_noted"), [("c", True), ("iden", False)])
def test_a_table_of_c_says_what_its_p_value_tests(transformation, is_noted):
    assert (
        shell("rocstata", "somersd", STUDY, f"d y1, transf({transformation})", "--table", "c.html").status
        == 0
    )
    assert ("P tests that c is 0" in Path("c.html").read_text(encoding="utf-8")) == is_noted
