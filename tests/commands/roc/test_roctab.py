import math
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from rocstata.errors import StataError
from tests.commands.samples import (
    HANLEY_CASES,
    HANLEY_CONTROLS,
    SCORES,
    counted,
    returned,
    two_groups,
    wins,
)
from tests.running import STUDY, Lab, dataset, shell

B = [1, 2, 3, 5], [4, 6, 7]
# Stata keeps the points of the curve as floats.
FLOAT = 2e-7


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ("", [109, 0.8931710672658629, 0.0307244083793811, 0.8329523333959753, 0.9533898011357506]),
        ("bamber", [109, 0.8931710672658629, 0.0306113265511486, 0.8331739697066169, 0.9531681648251089]),
        (
            "hanley binomial",
            [109, 0.8931710672658629, 0.0319904000925109, 0.8155873247221299, 0.9418038694755406],
        ),
        ("lorenz", [0.6386071890592575, 0.7863421057054347]),
    ],
)
def test_stored_results_against_stata(options, printed):
    r = returned(counted(HANLEY_CONTROLS, HANLEY_CASES, version=14), f"roctab d y [fw=w], {options}")
    assert list(r) == (["pietra", "gini"] if options == "lorenz" else ["N", "area", "se", "lb", "ub"])
    assert list(r.values()) == approx(printed, rel=1e-12)


@given(SCORES, SCORES)
def test_area_and_delong_error_against_all_pairs(controls, cases):
    pairs = wins(controls, cases)
    variance = pairs.mean(axis=0).var(ddof=1) / len(cases) + pairs.mean(axis=1).var(ddof=1) / len(controls)
    r = returned(two_groups(controls, cases), "roctab d y")
    assert (r["area"], r["se"]) == approx((pairs.mean(), math.sqrt(variance)), abs=FLOAT)
    assert 0 <= r["lb"] <= r["area"] <= r["ub"] <= 1


@given(st.lists(st.integers(0, 99), min_size=4, max_size=14, unique=True), st.integers(2, 12))
def test_hanley_error_against_all_triples(values, split):
    split = min(split, len(values) - 2)
    controls, cases = values[:split], values[split:]
    pairs, n, m = wins(controls, cases), len(controls), len(cases)
    area = pairs.mean()
    two_cases, two_controls = (np.mean(pairs.mean(axis=axis) ** 2) - area**2 for axis in (1, 0))
    variance = (area * (1 - area) + (m - 1) * two_cases + (n - 1) * two_controls) / (m * n)
    assert returned(two_groups(controls, cases), "roctab d y, hanley")["se"] ** 2 == approx(
        variance, abs=FLOAT
    )


@given(SCORES, SCORES)
def test_bamber_error_against_the_unbiased_variance_of_a_mean_of_pairs(controls, cases):
    signs, n, m = 2 * wins(controls, cases) - 1, len(controls), len(cases)
    disjoint = signs.sum() ** 2 - (signs.sum(0) ** 2).sum() - (signs.sum(1) ** 2).sum() + (signs**2).sum()
    variance = max(signs.mean() ** 2 - disjoint / (n * (n - 1) * m * (m - 1)), 0) / 4
    lab = two_groups(controls, cases)
    assert returned(lab, "roctab d y, bamber")["se"] ** 2 == approx(variance, abs=FLOAT)
    biased = variance * (n - 1) * (m - 1) / (n * m)
    assert returned(lab, "roctab d y, nobiasadj hanley")["se"] ** 2 == approx(biased, abs=FLOAT)


@given(SCORES, SCORES)
def test_detail_against_counting(controls, cases):
    lab = two_groups(controls, cases)
    lab("roctab d y, detail")
    cuts = [*sorted({*controls, *cases}), 99]
    found, cleared = (np.array(cases)[:, None] >= cuts).sum(0), (np.array(controls)[:, None] < cuts).sum(0)
    shares = [found / len(cases), cleared / len(controls), (found + cleared) / len(controls + cases)]
    assert lab.context.r.matrices["detail"].values[:, 1:4] == approx(100 * np.array(shares).T, abs=1e-4)


@given(SCORES, SCORES, st.sampled_from(["youden", "liu", "nearest"]))
def test_best_cutpoints_against_trying_each_in_fractions(controls, cases, criterion):
    def merit(cut):
        sensitivity = Fraction(sum(value >= cut for value in cases), len(cases))
        specificity = Fraction(sum(value < cut for value in controls), len(controls))
        return {
            "youden": sensitivity + specificity,
            "liu": sensitivity * specificity,
            "nearest": -((1 - sensitivity) ** 2) - (1 - specificity) ** 2,
        }[criterion]

    cuts = sorted({*controls, *cases})
    lab = two_groups(controls, cases)
    lab(f"roctab d y, cutpoint({criterion})")
    best = [cut for cut in cuts if merit(cut) == max(map(merit, cuts))]
    assert lab.context.r.matrices["optimal"].values[:, 0].tolist() == best


def test_cutpoints_that_only_rounding_would_tie_are_told_apart():
    lab = counted([10**15, 10**15 + 1, 10**15], [10**15, 10**15, 10**15])
    lab("roctab d y [fw=w], cutpoint(youden)")
    assert lab.context.r.matrices["optimal"].values[:, 0].tolist() == [3]


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(1, 4)), min_size=2, max_size=6))
def test_weights_replicate_rows(cells):
    controls, cases = [1, *(cell[0] for cell in cells)], [0, *(cell[1] for cell in cells)]
    rows = (np.repeat(np.arange(1, len(controls) + 1), counts) for counts in (controls, cases))
    options = "table detail hanley cutpoint(liu)"
    assert counted(controls, cases)(f"roctab d y [fw=w], {options}") == two_groups(*rows)(
        f"roctab d y, {options}"
    )


@given(SCORES, SCORES)
def test_textbook_gini_is_that_of_the_curve_ordered_by_likelihood_ratio(controls, cases):
    def share_of_cases(value):
        return cases.count(value) / (cases + controls).count(value)

    area = wins([*map(share_of_cases, controls)], [*map(share_of_cases, cases)]).mean()
    lab = two_groups(controls, cases, textbook=True)
    assert returned(lab, "roctab d y, lorenz")["gini"] == approx(2 * area - 1, abs=1e-6)
    assert not any("textbook" in note for note in lab.notes)


@pytest.mark.parametrize(
    ("controls", "cases", "area", "error"),
    [
        (*B, 0.9166667, 0.1178511),
        (*B[::-1], 0.0833333, 0.1178511),
        ([1, 2, 2, 3], [2, 3, 4], 0.7916667, None),
        ([9, 5], [9, 5], 0.5, None),
        ([5, 9], [9, 5], 0.5, None),
        ([0, 0], [1e-10, 2e-10], 1, 0),
        ([1, 1], [1 + 2**-52] * 2, 1, 0),
        (range(0, 200_000, 2), range(1, 200_000, 2), 0.500005, 0.001291),
        ([3, 3, 3], [3, 3], 0.5, 0),
        ([0.0, -0.0], [-0.0, 0.0], 0.5, 0),
        ([0.1, 0.2], [0.100000001, 0.3], 0.75, None),
        (np.float32([0.1, 0.2]), np.float32([0.100000001, 0.3]), 0.625, None),
        (*(np.array(group) * 1e300 for group in B), 0.9166667, 0.1178511),
        (*(np.array(group) + 1e12 for group in B), 0.9166667, 0.1178511),
        # The mean ratings are equal, which Stata takes for an area of a half.
        ([1, 2, 2, 2, 3, 3], [1, 1, 2, 3, 3, 3], 0.5138889, None),
    ],
)
def test_awkward_inputs(controls, cases, area, error):
    r = returned(two_groups(controls, cases), "roctab d y")
    assert r["area"] == approx(area, abs=1e-7)
    assert error is None or r["se"] == approx(error, abs=1e-7)


@pytest.mark.parametrize("method", ["", "bamber", "hanley"])
def test_perfect_separation_is_exact(method):
    r = returned(two_groups(range(1, 13), range(13, 51)), f"roctab d y, {method}")
    assert [r[name] for name in ("area", "se", "lb", "ub")] == [1, 0, 1, 1]


@pytest.mark.parametrize("method", ["", "bamber"])
def test_one_case_has_an_area_but_no_error(method):
    last = two_groups(B[0], [4])(f"roctab d y, {method}").splitlines()[-1]
    assert last.split() == ["5", "0.7500", ".", ".", "."]


@pytest.mark.parametrize("scale", [1e9, 1e14])
@pytest.mark.parametrize("method", ["", "bamber", "hanley"])
def test_huge_weights_only_shrink_the_error(method, scale):
    lab = counted(HANLEY_CONTROLS, HANLEY_CASES)
    moderate = returned(lab, f"roctab d y [fw=w*1e5], {method}")
    huge = returned(lab, f"roctab d y [fw=w*{scale}], {method} binomial detail table cutpoint(youden)")
    assert (huge["N"], huge["area"]) == (109 * scale, moderate["area"])
    assert huge["se"] * math.sqrt(scale / 1e5) == approx(moderate["se"], rel=1e-5)
    assert huge["lb"] < huge["area"] < huge["ub"]


def test_exact_interval_at_the_ends():
    assert returned(two_groups([1, 2], [3, 4]), "roctab d y, binomial")["lb"] == approx(0.025**0.25)
    r = returned(two_groups([3, 4], [1, 2]), "roctab d y, binomial")
    assert (r["lb"], r["ub"]) == (0, approx(1 - 0.025**0.25))


def test_detail_of_an_area_of_zero_has_a_row_of_zeros():
    assert "( >= 2 )            0.00%         0.00%" in two_groups([2], [1])("roctab d y, detail")


def test_labels_are_shown_and_cut_unless_nolabel():
    lab = two_groups([10, 20], [20, 30])
    lab.context.data["y"].value_label = "grade"
    lab.context.data.value_labels["grade"] = {10: "low", 30: "suspicious"}
    assert "( >  suspi.. )" in lab("roctab d y, detail")
    assert (
        lab.context.r.macros["cutpoints"]
        == "1:( >= low ) 2:( >= 20 ) 3:( >= suspicious ) 4:( >  suspicious )"
    )
    printed = lab("roctab d y, detail table nolabel")
    assert "( >= 10 )" in printed and "|        10         20         30 |" in printed


def test_table_of_many_values_is_transposed_and_never_refused():
    lines = two_groups(range(1000), range(500, 1500))("roctab d y, table").splitlines()
    assert lines[2] == "         y |         0          1 |     Total"
    assert "     Total |     1,000      1,000 |     2,000 " in lines


@pytest.mark.parametrize(
    ("status", "named"),
    [([1, 2, 1, 2], "--case 1 or --case 2"), (["no", "yes"] * 2, "--case no or --case yes")],
)
def test_other_codings_of_the_status_get_a_hint(status, named):
    with pytest.raises(StataError) as refusal:
        Lab(dataset(d=status, y=[1, 2, 3, 4]))("roctab d y")
    assert named in refusal.value.hint


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ("graph", ""),
        ("specificity", ""),
        ("graph summary", "ROC"),
        ("graph table", "ROC"),
        ("graph lorenz", ""),
        ("graph lorenz summary", "Gini"),
        ("graph cutpoint(liu)", "Liu"),
    ],
)
def test_a_graph_hides_the_figures_but_stores_them(options, shown):
    lab = Lab()
    printed = lab(f"roctab d r1, {options}")
    assert shown in printed if shown else printed == ""
    assert ("gini" if "lorenz" in options else "area") in lab.context.r.scalars


def test_earlier_estimates_survive():
    lab = Lab()
    lab("rocfit d r1", "roctab d y1")
    assert lab.context.e.macros["cmd"] == "rocfit"


def test_an_infinite_cell_is_refused(tmp_path):
    (tmp_path / "infinite.csv").write_text("d,y\n0,1\n1,inf\n")
    done = shell("roctab", "infinite.csv", "d", "y")
    assert done.status == 1 and "inf" in done.output + done.errors


def test_the_plain_command_imports_no_slow_library():
    script = (
        "import sys; from rocstata.cli.main import roctab; sys.argv = ['roctab', sys.argv[1], 'd', 'y1']\n"
        "try: roctab()\n"
        "finally: print([name for name in ('scipy', 'pandas', 'matplotlib') if name in sys.modules])"
    )
    done = subprocess.run([sys.executable, "-c", script, STUDY], capture_output=True, text=True, check=True)
    assert "0.7875" in done.stdout and done.stdout.endswith("[]\n")
