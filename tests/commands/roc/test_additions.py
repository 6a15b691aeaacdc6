"""cutpoint(), pauc(), band, precision and venkatraman: against brute force, and beside Stata's own output."""

import json
import math
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import special, stats

from rocstata.errors import StataError
from tests.commands.samples import HANLEY_CASES, HANLEY_CONTROLS, SCORES, counted, returned, two_groups
from tests.interpreter.test_withholding import MIXED, withheld
from tests.running import STUDY, Lab, dataset, shell

TWENTIETHS = st.integers(0, 20).map(lambda count: Fraction(count, 20))
EVERYTHING = "cutpoint(sensitivity .8) pauc(0 .3, standardized) band reps(20) seed(1) nograph"


def points(controls, cases):
    """The curve in fractions, from (0, 0) up."""
    cuts = [math.inf, *sorted({*controls, *cases}, reverse=True)]
    return [
        tuple(Fraction(sum(value >= cut for value in group), len(group)) for group in (controls, cases))
        for cut in cuts
    ]


def height(curve, x):
    """The highest point of the line above x."""
    on_slopes = [b + (d - b) * (x - a) / (c - a) for (a, b), (c, d) in pairwise(curve) if a < x < c]
    return max(on_slopes + [y for at, y in curve if at == x])


def area_under(curve, start, end):
    edges = sorted({start, end, *(x for x, _ in curve if start < x < end)})
    return sum((right - left) * height(curve, (left + right) / 2) for left, right in pairwise(edges))


def area_between(one, other):
    total = 0
    for left, right in pairwise(sorted({x for x, _ in one + other})):
        thirds = [left + (right - left) * part / 3 for part in (1, 2)]
        near, far = (height(one, x) - height(other, x) for x in thirds)
        a, b = 2 * near - far, 2 * far - near  # the gaps at the two ends
        total += (right - left) * (abs(a + b) if a * b >= 0 else (a * a + b * b) / abs(a - b)) / 2
    return total


@given(SCORES, SCORES, st.sampled_from(["sensitivity", "specificity"]), TWENTIETHS.filter(bool))
def test_a_target_against_trying_each_cutpoint(controls, cases, rate, target):
    reaching = []
    for cut, (x, y) in zip(
        sorted({*controls, *cases}, reverse=True), points(controls, cases)[1:], strict=True
    ):
        held, other = (y, 1 - x) if rate == "sensitivity" else (1 - x, y)
        reaching += [(other, held, cut)] * (held >= target)
    r = returned(two_groups(controls, cases), f"roctab d y, cutpoint({rate} {float(target)})")
    assert r["cutpoint"] == approx(max(reaching)[2] if reaching else math.nan, nan_ok=True)


def test_a_target_from_a_macro_is_reached_despite_its_last_digit():
    assert (
        returned(two_groups([1, 2], [0, 3, 4]), "roctab d y, cutpoint(se .6666666666666667)")["cutpoint"] == 3
    )


def test_the_measures_of_a_cutpoint_against_their_formulas():
    lab = counted(HANLEY_CONTROLS, HANLEY_CASES)
    lab("roctab d y [fw=w], cutpoint(youden) level(90)")
    row = lab.context.r.matrices["accuracy"].values[0]
    positive, negative, ratio, _ = row[4:].reshape(4, 3)
    assert row[:4].tolist() == [44, 7, 13, 45]
    assert positive == approx([44 / 57, *stats.binomtest(44, 57).proportion_ci(0.9)])
    assert negative == approx([45 / 52, *stats.binomtest(45, 52).proportion_ci(0.9)])
    reach = stats.norm.ppf(0.95) * np.sqrt(7 / 44 / 51 + 45 / 13 / 58) * np.array([0, -1, 1])
    assert ratio == approx(44 / 51 / (13 / 58) * np.exp(reach))

    lab("roctab d y [fw=w], cutpoint(youden) level(90) prevalence(.02)")
    at_prevalence = lab.context.r.matrices["accuracy"].values[0, 4:7]
    assert at_prevalence == approx(special.expit(special.logit(0.02) + np.log(ratio)))


@given(SCORES, SCORES, st.lists(TWENTIETHS, min_size=2, max_size=2, unique=True).map(sorted), st.booleans())
def test_partial_areas_against_fractions(controls, cases, span, over_sensitivity):
    def area(curve):
        return area_under([(y, 1 - x) for x, y in curve] if over_sensitivity else curve, *span)

    ours, chance, perfect = area(points(controls, cases)), area([(0, 0), (1, 1)]), span[1] - span[0]
    argument = f"{float(span[0])} {float(span[1])}, standardized {'sensitivity' * over_sensitivity}"
    r = returned(two_groups(controls, cases), f"roctab d y, pauc({argument}) nobootstrap")
    assert (r["pauc"], r["spauc"]) == approx(
        (ours, (1 + (ours - chance) / (perfect - chance)) / 2), abs=1e-12
    )


@given(SCORES, SCORES)
def test_the_bands_centre_and_the_average_precision_against_fractions(controls, cases):
    lab, curve = two_groups(controls, cases), points(controls, cases)
    lab("roctab d y, band reps(2) nograph")
    rates, heights = lab.context.r.matrices["band"].values[::7, :2].T
    assert heights == approx([float(height(curve, Fraction(str(rate)))) for rate in rates.tolist()])
    precisions = [sum(y >= cut for y in cases) / sum(y >= cut for y in controls + cases) for cut in cases]
    assert returned(lab, "roctab d y, precision nograph")["ap"] == approx(np.mean(precisions))


def test_the_replicates_are_those_of_bsample_within_status():
    lab, areas, heights = Lab(), [], []
    lab("keep in 1/40", "set seed 7")
    for _ in range(10):
        lab("preserve", "bsample, strata(d)")
        d, y = (lab.context.data[name].values for name in ("d", "y3"))
        curve = points(y[d == 0].tolist(), y[d == 1].tolist())
        areas.append(float(area_under(curve, 0, Fraction(3, 10))))
        heights.append(float(height(curve, Fraction(1, 4))))
        lab("restore")
    r = returned(lab, "roctab d y3, pauc(0 .3) band reps(10) seed(7) nograph")
    assert (r["pauc_se"], r["pauc_lb"], r["pauc_ub"]) == approx(
        (np.std(areas, ddof=1), min(areas), max(areas))
    )
    band = lab.context.r.matrices["band"].values
    assert band[band[:, 0] == 0.25, 2:][0] == approx((min(heights), max(heights)))


def test_the_whole_area_has_the_bootstrap_of_rocreg():
    lab = Lab()
    r = returned(lab, "roctab d r1, pauc(0 1) reps(200) seed(3)")
    lab("rocreg d r1, tiecorrected bootcc breps(200) bseed(3)")
    limits = lab.context.e.matrices["ci_percentile"].values[:, 0]
    assert (r["pauc_lb"], r["pauc_ub"]) == approx(limits, abs=1e-7)


@given(SCORES, SCORES, SCORES, SCORES)
def test_the_area_between_independent_curves_against_fractions(controls, cases, more_controls, more_cases):
    parts = (controls, cases, more_controls, more_cases)
    d, group = (np.repeat(each, list(map(len, parts))) for each in ([0, 1, 0, 1], [0, 0, 1, 1]))
    lab = Lab(dataset(d=d, y=np.concatenate(parts), group=group))
    r = returned(lab, "roccomp d y, by(group) venkatraman reps(2)")
    area = float(area_between(points(controls, cases), points(more_controls, more_cases)))
    assert (r["venk_area"], r["venk_E"]) == approx((area, 2 * d.mean() * (1 - d.mean()) * area), abs=1e-12)


def exact_p(observed, arrangements):
    """Each arrangement is two curves' (status, rank). Equal ranks within a curve are put in every order."""

    def untied(d, ranks):
        ties = [permutations(d[ranks == rank].tolist()) for rank in np.unique(ranks)]
        return [np.concatenate(order).cumsum() for order in product(*ties)]

    def share(one, other):
        return np.mean([np.abs(a - b).sum() >= observed for a, b in product(untied(*one), untied(*other))])

    return np.mean([share(*curves) for curves in arrangements])


def test_the_paired_p_value_against_every_exchange_of_ranks():
    d = np.array([0, 0, 0, 0, 1, 1, 1, 1])
    x, y = np.array([1, 2, 3, 5, 4, 6, 7, 8]), np.array([7, 2, 5, 4, 1, 8, 3, 6])
    r = returned(Lab(dataset(d=d, x=x, y=np.exp(y))), "roccomp d x y, venkatraman reps(20000) seed(1)")
    errors = [[np.sum((rank <= cut) == (d == 1)) for cut in range(len(d))] for rank in (x, y)]
    e = np.abs(np.subtract(*errors)).sum()
    swaps = [
        ((d, np.where(swap, y, x)), (d, np.where(swap, x, y))) for swap in product([0, 1], repeat=len(d))
    ]
    assert r["venk_E"] == approx(e)
    assert r["venk_p"] == approx(exact_p(e / 2, swaps), abs=0.01)


def test_the_independent_p_value_against_every_division_of_the_subjects():
    d, ranks = np.tile([0, 0, 0, 1, 1], 2), np.array([1, 2, 4, 3, 5, 2, 3, 5, 1, 4])
    group, divisions = np.repeat([0, 1], 5), []
    for controls, cases in product(
        combinations(np.flatnonzero(d == 0), 3), combinations(np.flatnonzero(d), 2)
    ):
        in_first = np.isin(np.arange(10), controls + cases)
        divisions.append([(d[rows], ranks[rows]) for rows in (in_first, ~in_first)])
    lab = Lab(dataset(d=d, y=ranks * 10**group, group=group))
    r = returned(lab, "roccomp d y, by(group) venkatraman reps(20000) seed(1)")
    assert r["venk_p"] == approx(exact_p(round(r["venk_E"] * 5**2 / 2), divisions), abs=0.01)


def test_with_ties_the_p_value_is_the_mean_over_the_ways_to_break_them():
    d, x, y = [0, 0, 0, 1, 1, 1], np.array([1, 1, 2, 2, 3, 3]), np.array([2, 3, 1, 1, 1, 2])

    def p(luck, reps):
        lab = Lab(dataset(d=d, x=x + luck, y=y + luck))
        return returned(lab, f"roccomp d x y, venkatraman reps({reps}) seed({int(1e6 * np.sum(luck))})")[
            "venk_p"
        ]

    broken = [p(luck, 400) for luck in np.random.default_rng(1).random((100, 6))]
    assert p(0, 10000) == approx(np.mean(broken), abs=3 * stats.sem(broken))


def test_a_marker_and_its_logarithm_have_the_same_curve():
    lab = Lab()
    lab("generate double logged = ln(r1)")
    r = returned(lab, "roccomp d r1 logged, venkatraman reps(50)")
    assert (r["venk_area"], r["venk_p"]) == (0, 1)


@pytest.mark.parametrize(
    ("line", "addition"),
    [
        ("roctab d r1 {}, detail table binomial", EVERYTHING),
        ("roctab d r1 {}, graph", "precision cutpoint(liu)"),
        ("roctab d r1 {}, hanley", "precision"),
        ("roctab d r1 {}, lorenz", "pauc(0 .5) reps(20) seed(1)"),
        ("roccomp d y1 y3 r1 {}, test(1,0,-1)", "venkatraman reps(20) seed(1)"),
        ("roccomp d r1 {}, by(site)", "venkatraman reps(20) seed(1)"),
        ("roccomp d r1 r2 {}, graph", "venkatraman reps(20) seed(1)"),
    ],
)
def test_statas_part_is_untouched_and_weights_repeat_rows(line, addition):
    lab = Lab()
    plain, statas = lab(line.format("[fw=w]")), lab.context.r
    extended, ours = lab(f"{line.format('[fw=w]')} {addition}"), lab.context.r
    assert extended.startswith(plain) and len(extended) > len(plain)
    assert list(ours.scalars.items())[: len(statas.scalars)] == list(statas.scalars.items())
    assert ours.macros.items() >= statas.macros.items()
    for name, matrix in statas.matrices.items():
        np.testing.assert_array_equal(ours.matrices[name].values, matrix.values)
    lab("generate row = _n", "expand w", "sort row, stable")
    assert lab(f"{line.format('')} {addition}") == extended


@pytest.mark.parametrize(
    "line", ["roctab d y1, pauc(0 .2) reps(900)", "roccomp d y1 y2, venkatraman reps(200)"]
)
def test_the_draws_are_the_sessions_whatever_the_threads(line):
    lab = Lab(threads=1)
    first = lab("set seed 5", line)
    assert lab(line) != first
    assert Lab(threads=3)(f"{line} seed(5)") == first


def test_additions_that_draw_nothing_leave_the_generator_alone():
    lab = Lab()
    lab("roctab d y1, cutpoint(youden) precision pauc(0 .2) nobootstrap")
    assert not lab.context.generators.were_used


def test_one_case_gives_no_interval():
    lab = two_groups([1, 2, 4], [3])
    r = returned(lab, "roctab d y, pauc(0 1) band")
    assert (r["pauc"], r["pauc_lb"], r["reps"]) == approx((2 / 3, math.nan, 0), nan_ok=True)
    assert "only one case" in "".join(lab.notes)


@pytest.mark.parametrize(
    ("before", "lost", "kept"),
    [
        ("sort p", "roctab d y1, pauc(0 .2)", "roctab d y1, pauc(0 .2) nobootstrap cutpoint(liu) precision"),
        ("sort p", "roctab d y1, band seed(1)", "roctab d y1"),
        ("sort p", "roccomp d y1 y2, venkatraman seed(1)", "roccomp d y1 y2"),
        ("roctab d p, pauc(0 .2)", "display runiform()", "roctab d y1, pauc(0 .2) reps(5) seed(1)"),
        ("roctab d p, band", "roctab d y1, band", "roctab d y1"),
        ("roccomp d p y1, venk", "display runiform()", "roccomp d y1 y2, venk reps(5) seed(1)"),
        ("roctab d p, pauc(0 .2) noboot precision", "display r(ap)", "display runiform()"),
    ],
)
def test_a_line_that_draws_needs_the_order_and_writes_the_generator(before, lost, kept):
    found = withheld(f"{MIXED}{before}\n{lost}\n{kept}")
    assert lost in found
    assert kept not in found


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("roctab d y1, cutpoint(sensitivity)", "needs a target"),
        ("roctab d y1, cutpoint(specificity 90)", "needs a target"),
        ("roctab d y1, cutpoint(sensitivity high)", "incorrectly specified"),
        ("roctab d y1, cutpoint(youden .9)", "takes no target"),
        ("roctab d y1, cutpoint()", "must be youden"),
        ("roctab d y1, prevalence(.1)", "cutpoint.. must be specified"),
        ("roctab d y1, cutpoint(liu) prevalence(5)", "must be a proportion"),
        ("roctab d y1, pauc(.2)", "incorrectly specified"),
        ("roctab d y1, pauc(1 .8)", "the lower first"),
        ("roctab d y1, pauc(0 20)", "between 0 and 1"),
        ("roctab d y1, pauc(0 .2, specificity)", "suboption specificity not allowed"),
        ("roctab d y1, cutpoint(liu) seed(1)", "pauc.. or band must be specified"),
        ("roctab d y1, reps(50)", "pauc.. or band must be specified"),
        ("roctab d y1, band reps(1)", "greater than one"),
        ("roctab d y1, pauc(0 1) band nobootstrap", "only one of"),
        ("roctab d y1, band precision", "only one of"),
        ("roctab d y1 [fw=w*1e9], band", "too many weighted observations"),
        ("roccomp d y1 y2, seed(1)", "venkatraman must be specified"),
        ("roccomp d r1 r2, venkatraman binormal", "only one of"),
        ("roccomp d y1 if male, by(male) venkatraman", "two or more groups"),
    ],
)
def test_refusals_print_nothing(line, message):
    lab = Lab()
    with pytest.raises(StataError, match=message):
        lab(line)
    assert not lab.printed


def test_the_results_reach_json_and_table():
    more = ["--then", "roctab d r1, precision nograph", "--then", "roccomp d y1 y2, venkatraman reps(20)"]
    done = shell("roctab", STUDY, f"d y1, {EVERYTHING}", *more, "--json", "-", "--table", "t.csv")
    first, second, third = (each["r"] for each in json.loads(done.output)["results"])
    table = pd.read_csv("t.csv", index_col="row")
    assert table["ppv"].dropna().tolist() == approx([first["ppv"]])
    assert table.loc["spauc", "lb"] == approx(first["spauc_lb"])
    assert table.loc["fpr 1", "sens_lb"] == first["band"]["values"][-1][2] == 1
    assert table["ap"].dropna().tolist() == approx([second["ap"]])
    assert table.loc[">= 5", "precision"] == approx(second["precision"]["values"][-1][2])
    assert table.loc["y1 vs y2", "p"] == approx(third["venk_p"])
