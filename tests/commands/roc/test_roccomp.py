import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.results.stored import Matrix
from tests.commands.samples import HANLEY_CASES, HANLEY_CONTROLS, estimated, returned, wins
from tests.running import Lab, dataset

SUBJECTS = st.lists(st.tuples(*[st.integers(0, 5)] * 3, st.integers(1, 3)), min_size=2, max_size=8)


def two_raters(seed):
    """The data of the Stata logs: each cell of Hanley's table, then its copies, and a second rating by chance."""
    cells = np.append(np.arange(10), np.repeat(np.arange(10), np.array(HANLEY_CONTROLS + HANLEY_CASES) - 1))
    disease, rating = cells // 5, cells % 5 + 1
    raised = MersenneTwister64(seed).uniforms(109) < 0.3
    return Lab(dataset(disease=disease, rating=rating, r2=rating + disease * raised), version=14)


def test_stored_results_against_stata():
    r = returned(two_raters(1402), "roccomp disease rating r2")
    assert list(r) == ["N_g", "chi2", "df", "p"]
    assert list(r.values()) == approx([2, 7.225721834978495, 1, 0.0071866268962024], rel=1e-11)


def test_binormal_stored_results_against_stata():
    """The areas differ by only 0.012, so the 2e-8 by which the second fit misses Stata's shows in the sixth digit."""
    r = returned(two_raters(1601), "roccomp disease rating r2, binormal")
    assert list(r.values()) == approx([2, 2.090126718366225, 1, 0.1482537727276442], rel=5e-6)


@given(SUBJECTS, SUBJECTS)
def test_covariance_and_test_against_all_pairs(controls, cases):
    rows = np.array(controls + cases)
    assume(np.ptp(rows[:, :3], axis=0).all())
    copies = [np.repeat(group, np.array(group)[:, 3], axis=0) for group in (controls, cases)]
    pairs = np.array([wins(copies[0][:, marker], copies[1][:, marker]) for marker in range(3)])
    covariance = sum(np.cov(pairs.mean(axis=axis)) / pairs.shape[3 - axis] for axis in (1, 2))

    lab = Lab(dataset(d=[0] * len(controls) + [1] * len(cases), **dict(zip("abcw", rows.T, strict=True))))
    r = returned(lab, "roccomp d a b c [fw=w]")
    assert lab.context.r.matrices["V"].values == approx(covariance, abs=1e-12)
    contrasts = np.array([[1, -1, 0], [0, 1, -1]])
    gaps, spread = contrasts @ pairs.mean(axis=(1, 2)), contrasts @ covariance @ contrasts.T
    if np.linalg.eigvalsh(spread).min() > 1e-4:
        assert (r["chi2"], r["df"]) == approx((gaps @ np.linalg.solve(spread, gaps), 2), rel=1e-4, abs=1e-6)


def test_a_row_missing_one_marker_is_dropped_for_both():
    lab = Lab(dataset(d=[0] * 4 + [1] * 4, y1=[1, 2, 3, 5, 4, 6, 7, 0], y2=[2, 1, 6, 4, 3, 7, 5, np.nan]))
    assert "chi2(1) =     0.80       Prob>chi2 =   0.3711" in lab("roccomp d y1 y2")
    assert lab.context.recording.analyses[-1].table.values[:, :2] == approx(
        np.array([[7, 0.9166667], [7, 0.75]])
    )


def test_a_marker_against_its_copy_has_nothing_to_test():
    lab = Lab()
    printed = lab("roccomp d y1 y1, differences")
    assert "chi2(0) =     0.00       Prob>chi2 =        ." in printed
    assert printed.splitlines()[-2].split()[3:] == ["0.0000", ".", ".", ".", ".", "."]
    assert returned(lab, "roccomp d y1 y1 y2") == approx(returned(lab, "roccomp d y1 y2") | {"N_g": 3})
    assert lab("rocgold d y1 y1, sidak").splitlines()[-2].split()[-3:] == ["0", ".", "."]


def test_one_case_gives_areas_but_no_test():
    lab = Lab(dataset(d=[0, 0, 0, 1], a=[1, 2, 4, 3], b=[1, 3, 4, 2]))
    assert np.isnan(returned(lab, "roccomp d a b, differences")["chi2"])


def test_groups_are_measured_as_by_roctab_and_tested_as_independent():
    lab = Lab()
    rows = [returned(lab, f"roctab d y1 if male == {male} [fw=w]") for male in (0, 1)]
    expected = (rows[0]["area"] - rows[1]["area"]) ** 2 / (rows[0]["se"] ** 2 + rows[1]["se"] ** 2)
    assert returned(lab, "roccomp d y1 [fw=w], by(male)")["chi2"] == approx(expected, rel=1e-4)


def test_rows_without_a_group_are_dropped():
    lab = Lab(dataset(d=[0, 1] * 5, y=range(10), g=["b"] * 4 + [""] * 2 + ["a"] * 4))
    lab("roccomp d y, by(g)")
    table = lab.context.recording.analyses[-1].table
    assert table.rows == ("a", "b") and table.values[:, 0].tolist() == [4, 4]


@pytest.mark.parametrize("contrast", ["C", "1,0,-1", "(1, 0, -1)", r"1,0,-1 \ -1/2,0,1/2", "1e200,0,-1e200"])
def test_a_contrast_of_two_curves_is_their_comparison(contrast):
    lab = Lab()
    lab.context.named.matrices["C"] = Matrix.of([1, 0, -1])
    pair = returned(lab, "roccomp d y1 r1")
    assert returned(lab, f"roccomp d y1 y2 r1, test({contrast})") == approx(pair | {"N_g": 3})


def test_textbook_binormal_covariance_is_close_to_the_jackknifes():
    """Every cell holds many subjects, and leaving out any one of them has the same effect."""
    ratings = np.array([(d, a, b) for d in (0, 1) for a in (1, 2, 3) for b in (1, 2, 3)]).T
    counts = 20 * np.array([9, 3, 1, 4, 5, 2, 1, 1, 3, 3, 1, 1, 2, 4, 3, 1, 5, 9])
    lab = Lab(dataset(d=ratings[0], a=ratings[1], b=ratings[2], w=counts), textbook=True)
    left_out = [
        [estimated(lab, f"rocfit d {name} [fw=w-(_n=={row + 1})]")["area"] for name in "ab"]
        for row in range(18)
    ]
    jackknife = np.cov(np.array(left_out).T, fweights=counts, ddof=0) * (counts.sum() - 1)
    lab("roccomp d a b [fw=w], binormal")
    assert lab.context.r.matrices["V"].values == approx(jackknife, rel=0.01)
    assert not lab.notes


def test_rocgold_repeats_roccomp_for_each_marker():
    lab = Lab()
    pairs = [returned(lab, f"roccomp d y1 {name} if y3 < .") for name in ("y2", "y3", "r1")]
    p = np.array([pair["p"] for pair in pairs])
    lab("roccomp d y1 y2 y3 r1")
    covariance = lab.context.r.matrices["V"].values
    for option, adjusted in (("", np.minimum(3 * p, 1)), ("sidak", 1 - (1 - p) ** 3)):
        assert returned(lab, f"rocgold d y1 y2 y3 r1, {option}") == {"N_g": 4}
        stored = lab.context.r.matrices
        assert list(stored) == ["chi2", "df", "p", "p_adj", "V"]
        assert stored["chi2"].values[0] == approx([pair["chi2"] for pair in pairs])
        assert stored["p_adj"].values[0] == approx(adjusted)
        assert (stored["p"].rows, stored["p"].columns) == (("p",), ("y2", "y3", "r1"))
        assert stored["V"].values == approx(covariance)


def test_binormal_rocgold_leaves_the_last_fit():
    lab = Lab()
    alone = Lab()("rocfit d r2, nolog")
    lab("rocgold d r1 r2, binormal")
    assert lab("rocfit") == alone


@pytest.mark.parametrize("command", ["roccomp", "rocgold"])
def test_a_graph_alone_prints_no_table_and_stores_nothing(command):
    lab = Lab()
    assert lab(f"{command} d r1 r2, graph separate") == "" and not lab.context.r.scalars
    assert lab(f"{command} d r1 r2, graph binormal").splitlines() == [
        f"Fitting binormal model for: {name}" for name in ("r1", "r2")
    ]
    assert lab(f"{command} d r1 r2, graph summary") == lab(f"{command} d r1 r2")
    assert ("Making comparisons" in lab(f"{command} d r1 r2, graph summary binormal")) == (
        command == "rocgold"
    )


def test_a_long_hypothesis_wraps_at_the_line_size():
    first, rest = Lab()("roccomp d y1 y2 y3 r1 r2 age male").splitlines()[-3:-1]
    assert (len(first), rest) == (79, "> e)") and first.endswith("area(age) = area(mal")
