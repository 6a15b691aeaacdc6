"""The notes of the accuracy commands, each from both sides of its rule, and the edges of their input."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.commands.samples import estimated, returned, two_groups
from tests.interpreter.running import DoFile
from tests.running import Lab, dataset

Z = stats.norm.ppf(0.975)


def notes_of(line, **settings):
    do = DoFile(**settings)
    do(line)
    return " ".join(do.notes)


def squeezed(text):
    return " ".join(text.split())


def test_cutpt_hints_at_a_reversed_marker_unless_it_is_quiet():
    lab = two_groups([3, 4], [1, 2])
    lab("quietly cutpt d y, youden")
    assert lab.notes == []
    lab("cutpt d y, youden")
    assert "never flipped" in lab.notes[0]


@pytest.mark.parametrize(
    ("ties", "named"),
    [(2, "1.5, 3.5"), (5, "1.5, 3.5, 5.5, 7.5, 9.5"), (6, "1.5, 3.5, 5.5, 7.5, 9.5, ...")],
)
def test_cutpt_names_at_most_five_tied_cutpoints(ties, named):
    do = DoFile(dataset(d=[0, 1] * ties, y=range(1, 2 * ties + 1)))
    assert f"the cutpoints {named} do equally well" in do.error("cutpt d y, youden").hint


def test_cutpt_needs_two_values_only_to_go_halfway():
    assert estimated(two_groups([1, 1], [4, 4]), "cutpt d y")["cutpoint"] == 2.5
    assert estimated(two_groups([3], [3]), "cutpt d y, noadjust")["cutpoint"] == 3


@pytest.mark.parametrize(
    ("measure", "value", "share"), [("sens", 0.9, 0.2), ("sens", 0.3, 0.2), ("spec", 0.9, 0.8)]
)
@pytest.mark.parametrize("rarer_outcomes", [4.9, 5.1])
def test_diagsampsi_cautions_when_fewer_than_five_of_the_rarer_outcome_are_expected(
    measure, value, share, rarer_outcomes
):
    subjects = rarer_outcomes / min(value, 1 - value) / share
    width = Z * math.sqrt(value * (1 - value) / (subjects * share))
    do = DoFile()
    assert returned(do, f"diagsampsi {measure} {value}, prev(.2) width({width})")["N"] == approx(subjects)
    assert bool(do.notes) == (rarer_outcomes < 5)


def test_diagsampsi_assumes_a_prevalence_of_a_half_and_a_width_of_a_tenth():
    assert returned(DoFile(), "diagsampsi sens .8")["N"] == approx(Z**2 * 0.8 * 0.2 / 0.1**2 / 0.5)


@pytest.mark.parametrize(
    ("counts", "table"),
    [
        ("3 5 0 0", "status | Neg. Pos. | Total Abnormal | 5 3 | 8 Total | 5 3 | 8"),
        ("3 0 4 0", "status | Pos. | Total Normal | 4 | 4 Abnormal | 3 | 3 Total | 7 | 7"),
    ],
)
def test_diagti_leaves_out_an_empty_row_or_column(counts, table):
    lines = DoFile()(f"diagti {counts}").splitlines()
    assert table in squeezed(" ".join(line for line in lines if "--" not in line))


@pytest.mark.parametrize(
    ("line", "phrase", "is_noted"),
    [
        ("5 6 7 8, notable row chi2", "notable hides what the option row would add", True),
        ("5 6 7 8, notable", "notable hides", False),
        ("5 6 7 8, sf tb woolf", "the substitution formula overrides tb and woolf", True),
        ("5 6 7 8, sf0 tb", "overrides", False),
        ("5 6 7 8, tb woolf", "overrides", False),
        ("5 6 7 8, woolf", "overrides", False),
        ("5 6 7 8, sf", "overrides", False),
        ("15 8 0 18, sf0 prev(.1)", "outside its interval", True),
        ("0 8 5 18, sf0 prev(.1)", "outside its interval", True),
        ("15 8 3 18, prev(.1)", "outside its interval", False),
        ("15 8 3 18, prev(0)", "outside its interval", False),
        ("56 2 16 72", "Cornfield", True),
        ("56 2 16 72, woolf", "Cornfield", False),
        ("15 8 0 18", "Cornfield", False),
        ("15 8 9 18", "Cornfield", False),
    ],
)
def test_the_notes_of_diagti(line, phrase, is_noted):
    assert (phrase in notes_of(f"diagti {line}")) == is_noted


def test_diagt_has_no_note_on_variables_of_two_values():
    lab = Lab()
    lab("diagt d male")
    assert lab.notes == []


def test_test_based_limits_of_the_likelihood_ratios():
    chi = math.sqrt(99 * (20 * 40 - 10 * 30) ** 2 / (30 * 70 * 50 * 50))
    r = returned(DoFile(), "diagti 20 10 30 40, tb")
    for name, ratio in (("lrp", (20 / 30) / (30 / 70)), ("lrn", (10 / 30) / (40 / 70))):
        assert [r[f"{name}_lb"], r[f"{name}_ub"]] == approx(
            sorted(ratio ** (1 + Z / chi * np.array([-1, 1])))
        )


@pytest.mark.parametrize(("option", "added"), [("woolf", 0), ("sf", 0.5)])
def test_the_likelihood_ratios_keep_their_log_limits_beside_woolfs(option, added):
    a, b, c, d = np.array([20, 10, 30, 40]) + added
    ratio, error = a / (a + b) * (c + d) / c, math.sqrt(1 / a - 1 / (a + b) + 1 / c - 1 / (c + d))
    r = returned(DoFile(), f"diagti 20 10 30 40, {option}")
    assert (r["lrp_lb"], r["lrp_ub"]) == approx((ratio / math.exp(Z * error), ratio * math.exp(Z * error)))


@pytest.mark.parametrize("counts", ["3 5 0 0", "0 0 3 5"])
def test_there_is_no_area_without_cases_or_without_controls(counts):
    assert math.isnan(returned(DoFile(), f"diagti {counts}")["roc"])


@pytest.mark.parametrize(
    ("areas", "is_outside"),
    [
        (".69 .7 .8", True),
        (".7 .7 .8", False),
        (".75 .8 .7", False),
        (".8 .7 .8", False),
        (".81 .7 .8", True),
    ],
)
def test_power_tworoc_notes_a_null_area_outside_the_two(areas, is_outside):
    assert ("auc0 lies outside" in notes_of(f"power tworoc {areas}")) == is_outside


def test_power_tworoc_takes_the_areas_to_be_independent_by_default():
    line = "power tworoc .7 .7 .8"
    assert returned(DoFile(), line) == returned(DoFile(), f"{line}, corr(0) alpha(.05) power(.8) ratio(1)")


@pytest.mark.parametrize(
    ("options", "cases", "controls"),
    [
        ("n(2)", 1, 1),
        ("n(101)", 51, 50),
        ("n(100) ratio(1.5)", 40, 60),
        ("n(100) n0(30)", 70, 30),
        ("n1(7)", 7, 7),
        ("n0(7)", 7, 7),
        ("n1(1) ratio(1e-6)", 1, 1),
        ("n1(100) ratio(1.00000000001)", 100, 101),
        ("n1(100) ratio(1.000000000001)", 100, 100),
        ("n1(1e15)", 1e15, 1e15),
        ("n1(4) n0(6) ratio(1.5)", 4, 6),
    ],
)
def test_the_groups_of_a_given_size(options, cases, controls):
    r = returned(DoFile(), f"power oneroc .5 .7, {options}")
    assert (r["N1"], r["N0"]) == (cases, controls)


def test_two_sizes_settle_the_ratio():
    by_sizes, by_ratio = (
        returned(DoFile(), f"power oneroc .5 .7, n1(20) {option}") for option in ("n0(50)", "ratio(2.5)")
    )
    assert by_sizes == by_ratio


def test_a_list_of_areas_needs_no_blank_after_it():
    assert DoFile()("power oneroc (.5 .55)(.7 .8)") == DoFile()("power oneroc ( .5 .55 ) ( .7 .8 )")


@pytest.mark.parametrize(
    ("total", "storage"), [(2_147_483_619, "long"), (2_147_483_620, "long"), (2_147_483_621, "double")]
)
def test_senspec_keeps_counts_as_longs_while_they_fit(total, storage):
    do = DoFile(dataset(d=[0, 1], y=[1, 2], w=[1, total - 1]))
    do("senspec d y [fw=w], ntpos(found)")
    assert (do.context.data["found"].storage, do.column("found")) == (storage, [total - 1] * 2)


@pytest.mark.parametrize("kind", ["aw", "iw", "pw"])
def test_senspec_sums_other_weights_as_doubles(kind):
    do = DoFile(dataset(d=[0, 1], y=[1, 2], w=[0.5, 1.5]))
    do(f"senspec d y [{kind}=w], ntpos(found)")
    assert do.column("found") == [1.5, 1.5]


def test_a_study_has_at_least_one_case_however_little_it_needs():
    r = returned(DoFile(), "power oneroc .5 1, onesided alpha(.5)")
    assert (r["N1"], r["N0"]) == (1, 1)
