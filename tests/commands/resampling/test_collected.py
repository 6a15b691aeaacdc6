"""`simulate` and `statsby`, against the loops that they stand for."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

from tests.interpreter.running import DoFile
from tests.running import STUDY, dataset

ONE_STUDY = """
program one, rclass
    drop _all
    set obs 30
    generate d = _n > 15
    generate y = rnormal(d)
    roctab d y
    return scalar auc = r(area)
end
"""


def test_simulate_draws_as_a_loop_does():
    do = DoFile()
    do(ONE_STUDY)
    looped = do("set seed 7\nforvalues i = 1/4 {\nquietly one\ndisplay r(auc)\n}").split()
    printed = do("simulate auc=r(auc) (2*r(auc)), reps(4) seed(7): one")
    assert do.column("auc") == pytest.approx(list(map(float, looped)), rel=1e-6)
    assert do.context.data.names == ["auc", "_sim_2"]
    assert "Simulations (4): .... done" in printed


def test_a_failed_replication_is_missing_and_the_data_last_between_runs(tmp_path):
    do = DoFile(dataset(n=[0]))
    do("program step, rclass\nreplace n = n + 1\nassert n != 2\nreturn scalar third = n / 3\nend")
    do(f'simulate, reps(3) saving("{tmp_path}/runs", double): step\nuse "{tmp_path}/runs"')
    assert do.column("third") == [1 / 3, None, 1]


def test_statsby_gives_each_group_its_area():
    study = pd.read_stata(STUDY, convert_categoricals=False).query("age > 45").dropna(subset="y1")
    groups = [*(group for _, group in study.groupby("site")), study]
    pairs = [(group.y1[group.d == 1], group.y1[group.d == 0]) for group in groups]
    areas = [mannwhitneyu(a, b).statistic / len(a) / len(b) for a, b in pairs]
    do = DoFile(STUDY)
    do("statsby auc=r(area), by(site) total clear: roctab d y1 if age > 45")
    # The row of the total has an empty site, which sorts first.
    assert do.column("auc") == pytest.approx([areas[-1], *areas[:-1]], rel=1e-6)


def test_statsby_lets_a_lag_reach_into_another_group():
    do = DoFile(dataset(t=[1, 2, 3, 4, 5], g=[1, 1, 2, 2, np.nan], x=[1, 2, 4, 8, 16]))
    do("tsset t\npreserve\nstatsby m=r(mean), by(g) clear: summarize L.x")
    assert do.column("m") == [1, 3]
    do("restore\nstatsby m=r(mean), by(g, missing) clear: summarize L.x")
    assert do.column("m") == [1, 3, 8]


def test_statsby_guards_the_data(tmp_path):
    do = DoFile(STUDY)
    do("generate one = 1")
    assert do.error("statsby, by(site): logit d y1").code == 4
    do(f'statsby, by(site) saving("{tmp_path}/fits"): logit d y1')
    assert "one" in do.context.data
    assert list(pd.read_stata(tmp_path / "fits.dta")) == ["site", "d_b_y1", "d_b_cons"]


def test_statsby_gives_no_coefficients_when_the_terms_differ_between_groups():
    do = DoFile(STUDY)
    do("statsby _b, by(male) clear: regress y1 age male\nlist")
    assert [each.command for each in do.session.omissions.values()] == ["statsby", "list"]


@pytest.mark.parametrize("command", ["svy: roctab d y", "svy:roctab d y"])
def test_the_legend_keeps_the_colon_of_the_commands_own_prefix(command):
    do = DoFile()
    do("set obs 20\ngenerate d = mod(_n, 2)\ngenerate y = d + sin(_n)\ngenerate site = _n > 10\nsvyset _n")
    assert f"Command: {command}\n" in do(f"statsby r(area), by(site) clear: {command}")
