"""`power oneroc`, `power tworoc` and diagsampsi."""

import math

import pytest
from pytest import approx

from tests.commands.samples import returned
from tests.interpreter.running import DoFile
from tests.verify.logs import log_of, verdicts


def columns(line, *names):
    lab = DoFile()
    lab(line)
    table = lab.context.r.matrices["pss_table"]
    return [table.values[:, table.columns.index(name)].tolist() for name in names]


def test_table_4_of_obuchowski_lieber_and_wians():
    """They round the controls up by themselves, and so have 203 and 21 where we have twice the cases."""
    line = "power oneroc .5 (.6(.1).8), onesided power(.9) ratio(1 2)"
    assert columns(line, "N1", "N0") == [[135, 33, 14, 102, 25, 11], [135, 33, 14, 204, 50, 22]]
    assert columns("power oneroc .5 .6, onesid beta(.1) ratio(.25)", "N1", "N0") == [[334], [84]]


@pytest.mark.parametrize(
    ("areas", "sizes"), [(".7 .7 .75", (652, 897, 1131)), (".825 .825 .9", (176, 239, 298))]
)
def test_two_areas_by_hanley_and_mcneil(areas, sizes):
    """These sizes come of their formula with z to two or three decimals and fractions dropped; we round up."""
    (cases,) = columns(f"power tworoc {areas}, onesided hanley power(.8 .9 .95)", "N1")
    assert all(0 <= ours - theirs <= 2 for ours, theirs in zip(cases, sizes, strict=True))


def test_correlation_scales_the_null_variance_and_lowers_the_other():
    lab = DoFile()
    one, two = returned(lab, "power oneroc .8 .9"), returned(lab, "power tworoc .8 .8 .9, corr(.4)")
    assert two["V0"] == approx(2 * 0.6 * one["V0"])
    assert two["V1"] == approx(one["V0"] + one["V1"] - 0.8 * math.sqrt(one["V0"] * one["V1"]))
    assert not lab.notes


@pytest.mark.parametrize(
    "design",
    ["oneroc .7 .8,", "oneroc .9 .8, hanley onesided", "tworoc .7 .7 .8, corr(.3) ratio(3) alpha(.01)"],
)
def test_the_size_is_the_least_that_has_the_power(design):
    cases = returned(DoFile(), f"power {design}")["N1"]
    ((short, enough),) = columns(f"power {design} n1({cases - 1} {cases})", "power")
    assert short < 0.8 <= enough


def test_the_second_area_that_a_study_can_detect():
    area = returned(DoFile(), "power tworoc .7 .7, n(200) power(.9) corr(.5)")["auc2"]
    assert returned(DoFile(), f"power tworoc .7 .7 {area!r}, n(200) corr(.5)")["power"] == approx(0.9)


@pytest.mark.parametrize(
    ("options", "groups"),
    [
        ("n(100) ratio(2)", (34, 66)),
        ("n1(50) ratio(1.1)", (50, 55)),
        ("n0(25) ratio(2)", (13, 25)),
        ("n(100) n1(30)", (30, 70)),
        ("n(90) n1(30) n0(60) ratio(2)", (30, 60)),
    ],
)
def test_ways_to_give_the_size(options, groups):
    r = returned(DoFile(), f"power oneroc .5 .7, {options}")
    assert (r["N1"], r["N0"], r["N"]) == (*groups, sum(groups))


@pytest.mark.parametrize("options", ["", "hanley"])
def test_a_perfect_area_has_no_variance(options):
    r = returned(DoFile(), f"power oneroc .5 1, n(40) {options}")
    assert (r["V1"], r["power"]) == (0, 1)


@pytest.mark.parametrize(
    ("line", "size"),
    [
        ("sens .9, prev(.2)", 173),
        ("specificity .85, p(.2) w(.1)", 62),
        ("sens .8, prev(.1) width(.07)", 1255),
    ],
)
def test_buderers_examples_print_rounded_up_and_are_stored_unrounded(line, size):
    lab = DoFile()
    assert lab(f"diagsampsi {line}").split()[-1] == f"{size:,}"
    assert size - 1 < lab.context.r.scalars["N"] < size


def test_verify_checks_our_own_logs_and_raises_no_alarm_over_another_layout():
    log = log_of("power oneroc .5 .7")
    assert (verdicts(log), verdicts(log.replace(" 62 ", " 64 "))) == (["identical"], ["different"])
    other = ". use study\n\n. power oneroc .5 .7\n\nN = 62\n\n. display r(N)\n62\n"
    assert verdicts(other) == ["not_checked", "identical"]


def test_other_power_commands_are_passed_over():
    lab = DoFile()
    assert lab("power twomeans 1 2\nquietly power oneroc .5 .7\ndisplay r(N)") == "62\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("power oneroc .5", "invalid syntax"),
        ("power oneroc .5 .7 .8", "invalid syntax"),
        ("power tworoc .5 .7 x", "invalid syntax"),
        ("power oneroc .5 70", "areas must be between .5 and 1"),
        ("power tworoc .5 .7 .7", "auc2 must differ from auc1"),
        ("power oneroc .5 .7, power(80)", "power() must be between 0 and 1, exclusive"),
        ("power oneroc .5 .7, power(.01)", "the power must be greater than alpha"),
        ("power oneroc .5 .7, n(50) power(.8)", "a sample size and the power may not both be specified"),
        ("power oneroc .5 .7, n(1)", "n() must leave at least one case and one control"),
        ("power oneroc .5 .7, n(10) n1(10)", "n() must leave at least one case and one control"),
        ("power oneroc .5 .7, n(10) n1(4) n0(5)", "n() must be the sum of n1() and n0()"),
        ("power oneroc .5 .7, n1(4) n0(5) ratio(2)", "ratio() contradicts the sample sizes"),
        ("power oneroc .5 .5000000001", "the sample size would exceed 10^15"),
        ("power oneroc .9, n(4) power(.9)", "no area above .9 gives that power at that size"),
        ("power tworoc .7 .7 .8, corr(1)", "corr() must be between -1 and 1, exclusive"),
        ("diagsampsi .9", "invalid syntax"),
        ("diagsampsi sens 90", "sensitivity must be between 0 and 1, exclusive"),
        ("diagsampsi spec .9, width(1e-200)", "the sample size would exceed 10^15"),
    ],
)
def test_errors(line, message):
    assert DoFile().error(line).message == message
