"""Which rows `bootstrap` and `statsby` give to the command that they repeat."""

import numpy as np
import pytest

from tests.interpreter.running import DoFile

CLUSTERED = """
set obs 40
set seed 1
generate id = _n
generate d = runiform() < .5
generate x = d + rnormal()
expand 8
sort id
program auc, rclass
    syntax varlist [, CLuster(varname) vce(string)]
    roctab `varlist'
    return scalar a = r(area)
end
"""
PARTLY_STRATIFIED = """
set obs 100
set seed 3
generate d = runiform() < .5
generate x = d + rnormal()
generate s = mod(_n, 2) if _n > 30
bootstrap r(area), strata(s) reps(20) seed(1) nodots nowarn: roctab d x
"""


def after(text, **settings):
    do = DoFile(**settings)
    do(text)
    return do


def first(do, matrix):
    return do.context.e.matrices[matrix].values[0, 0]


@pytest.mark.parametrize(
    ("prefix", "command", "error"),
    [
        ("r(a),", "auc d x, cluster(id)", 0.0992),
        ("r(a),", "auc d x, vce(cl id)", 0.0992),
        ("r(a), idcluster(drawn)", "auc d x, cl(id)", 0.0992),
        ("r(a), cluster(id)", "auc d x", 0.0992),
        ("r(a),", "auc d x, vce(robust)", 0.0308),
        (",", "logit d x, vce(cluster id)", 0.4473),
        (",", "logit d x, cluster(id)", 0.4473),
        (", cluster(id)", "logit d x", 0.4473),
    ],
)
def test_bootstrap_draws_the_clusters_that_the_command_names(prefix, command, error):
    do = after(f"{CLUSTERED}\nbootstrap {prefix} reps(100) seed(1) nodots nowarn: {command}")
    assert first(do, "V") ** 0.5 == pytest.approx(error, abs=5e-5)
    assert do.notes == []


def test_the_prefix_s_own_clusters_come_before_the_command_s():
    do = after(f"{CLUSTERED}\ngenerate pair = ceil(id / 2)")
    do("bootstrap r(a), reps(5) cluster(pair): auc d x, cluster(id)")
    assert do.context.e.scalars["N_clust"] == 20


def test_idcluster_needs_clusters():
    assert "cluster()" in after(CLUSTERED).error("bootstrap r(a), idcluster(drawn): auc d x").message


def test_rows_without_a_stratum_count_in_the_observed_value_as_in_stata():
    do = after(PARTLY_STRATIFIED)
    assert first(do, "b") == pytest.approx(0.7882, abs=5e-5)
    assert do.context.e.scalars["N"] == 70
    assert "30 rows" in do.notes[0] and "--textbook" in do.notes[0]


def test_textbook_observes_the_rows_that_it_resamples():
    do = after(PARTLY_STRATIFIED, textbook=True)
    assert first(do, "b") == pytest.approx(0.8385, abs=5e-5)
    np.testing.assert_allclose(first(do, "V"), first(after(PARTLY_STRATIFIED), "V"), rtol=1e-5)


def test_statsby_does_not_cut_groups_to_the_first_run_s_estimation_sample():
    do = after("""
        set obs 200
        set seed 5
        generate site = 1 + (_n > 100)
        generate d = runiform() < .4
        generate x = d + rnormal()
        generate z = d + rnormal() if mod(_n, 2)
        program both, rclass
            syntax [if] [in]
            roctab d x `if' `in'
            return scalar a = r(area)
            return scalar n = r(N)
            logit d x z `if' `in'
        end
        statsby a=r(a) n=r(n), by(site) clear: both
    """)
    assert do.column("n") == [100, 100]
    assert do.column("a")[0] == pytest.approx(0.6827, abs=5e-5)


def test_statsby_s_total_has_the_rows_whose_group_is_missing():
    do = after("""
        set obs 200
        set seed 5
        generate site = 1 + (_n > 60) if _n <= 120
        generate d = runiform() < .4
        generate x = d + rnormal()
        statsby a=r(area) n=r(N), by(site) total clear: roctab d x
    """)
    assert (do.column("site"), do.column("n")) == ([1, 2, None], [60, 60, 200])
    assert do.column("a")[2] == pytest.approx(0.7471, abs=5e-5)


@pytest.mark.parametrize(
    "command",
    [
        "summarize x",
        "summarize x if _n > 2",
        "summarize x [aw = _n]",
        "summarize x [aw = t[_N] - t]",
        "summarize L.x",
        "summarize d.x",
        "summarize L(1/2).x",
        "summarize x in 2/11",
    ],
)
def test_statsby_gives_what_the_command_gives_with_an_if_for_each_group(command):
    do = after("set obs 12\ngenerate t = _n\ngenerate g = mod(t, 3)\ngenerate x = t^2\ntsset t")
    expected = []
    for group in range(3):
        head, bracket, weight = command.partition("[")
        head, _, condition = head.partition(" if ")
        do(f"{head} if g == {group} & {condition or 1} {bracket}{weight}")
        expected.append(do.context.r.scalars["mean"])
    do(f"statsby m=r(mean), by(g) clear: {command}")
    assert do.column("m") == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("prefix", ["bootstrap", "simulate", "statsby"])
def test_the_form_with_the_command_in_quotes_is_passed_over(prefix):
    assert after(f'set obs 2\ngenerate x = 1\n{prefix} "summarize x" m=r(mean)').session.omissions


def test_an_area_under_svy_is_not_bootstrapped_as_if_there_were_no_design():
    do = after(f"{CLUSTERED}\nsvyset id")
    assert do("bootstrap r(area), reps(5): svy: roctab d x") == "(running roctab on estimation sample)\n"
    assert do.session.omissions


@pytest.mark.parametrize("analysis", ["svy: roctab d x", "svy: logit d x\nroctab d x"])
def test_svy_inside_a_program_is_not_bootstrapped_either(analysis):
    do = after(f"{CLUSTERED}\nsvyset id\nprogram surveyed\n{analysis}\nend")
    assert "Bootstrap results" not in do("bootstrap r(area), reps(5): surveyed")
    assert "svy not allowed after bootstrap" in str(do.session.omissions)


def test_an_earlier_svy_does_not_stop_a_bootstrap():
    do = after(f"{CLUSTERED}\nsvyset id\nsvy: roctab d x")
    assert "Bootstrap results" in do("bootstrap r(area), reps(5): roctab d x")
