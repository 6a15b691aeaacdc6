"""ttest, ranksum, ci and kap, against SciPy, enumeration and published figures."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from rocstata.core.inference.rank_sum import exact_tails
from rocstata.errors import StataError, Unsupported
from tests.running import STUDY, Lab, dataset

FRAME = pd.read_stata(STUDY, convert_categoricals=False).astype({"y1": float, "y2": float})
CONTROLS, CASES = (FRAME.y1[FRAME.d == status] for status in (0, 1))


def stored(line, data=STUDY, **settings):
    lab = Lab(data, **settings)
    lab(line)
    return lab.context.r.scalars


def picked(scalars, names):
    return [scalars[name] for name in names.split()]


@pytest.mark.parametrize(
    ("line", "test"),
    [
        ("ttest y1, by(d)", lambda side: stats.ttest_ind(CONTROLS, CASES, alternative=side)),
        ("ttest y1, by(d) reverse", lambda side: stats.ttest_ind(CASES, CONTROLS, alternative=side)),
        (
            "ttest y1, by(d) une",
            lambda side: stats.ttest_ind(CONTROLS, CASES, equal_var=False, alternative=side),
        ),
        ("ttest y1 == 12.3", lambda side: stats.ttest_1samp(FRAME.y1, 12.3, alternative=side)),
        ("ttest r1=r2", lambda side: stats.ttest_rel(FRAME.r1, FRAME.r2, alternative=side)),
        ("ttest r1 == r2, unpaired", lambda side: stats.ttest_ind(FRAME.r1, FRAME.r2, alternative=side)),
    ],
)
def test_ttest_against_scipy(line, test):
    both = test("two-sided")
    expected = [both.statistic, both.df, both.pvalue, test("less").pvalue, test("greater").pvalue]
    assert picked(stored(line), "t df_t p p_l p_u") == pytest.approx(expected, rel=1e-9)


def test_ttest_stores_each_sample_and_their_union():
    expected = [
        len(CONTROLS),
        len(CASES),
        CONTROLS.mean(),
        CASES.mean(),
        CONTROLS.std(),
        CASES.std(),
        FRAME.y1.std(),
    ]
    assert picked(stored("ttest y1, by(d)"), "N_1 N_2 mu_1 mu_2 sd_1 sd_2 sd") == pytest.approx(expected)


def test_ttesti_with_welch_s_own_degrees_of_freedom():
    first, second = 4 / 10, 9 / 20
    df = (first + second) ** 2 / (first**2 / 11 + second**2 / 21) - 2
    error = math.sqrt(first + second)
    assert picked(stored("ttesti 10 5 2 20 7 3, welch"), "t df_t se") == pytest.approx(
        [-2 / error, df, error]
    )
    assert picked(stored("ttesti 25 10 5 -1"), "t df_t") == pytest.approx([11, 24])


def test_a_group_of_one_has_a_pooled_test_but_no_deviation():
    found = stored("ttest x, by(g)", dataset(x=[1, 2, 6, 9], g=[0, 0, 0, 1]))
    assert found["t"] == pytest.approx(stats.ttest_ind([1, 2, 6], [9]).statistic)
    assert math.isnan(found["sd_2"])


@pytest.mark.parametrize("line", ["ttest x == 1", "ttest x, by(g) unequal", "ranksum x, by(g)"])
def test_a_constant_has_no_test(line):
    assert math.isnan(stored(line, dataset(x=[2, 2, 2, 2], g=[0, 0, 1, 1]))["p"])


def test_ranksum_against_scipy_and_the_area():
    found = stored("ranksum y3, by(d) porder")
    samples = [FRAME.y3[FRAME.d == status].dropna() for status in (0, 1)]
    for name, side in (("p", "two-sided"), ("p_l", "less"), ("p_u", "greater")):
        expected = stats.mannwhitneyu(*samples, use_continuity=False, alternative=side).pvalue
        assert found[name] == pytest.approx(expected, rel=1e-9)
    assert found["porder"] == pytest.approx(1 - stored("roctab d y3")["area"])
    assert "p_exact" not in found


@given(st.lists(st.tuples(st.integers(0, 4), st.booleans()), min_size=2, max_size=10))
def test_the_exact_tails_against_enumeration(rows):
    values, is_first = (np.array(column) for column in zip(*rows, strict=True))
    assume(0 < is_first.sum() < len(rows))
    ranks = stats.rankdata(values)
    sums = np.array([sum(each) for each in itertools.combinations(ranks, is_first.sum())])
    expected = np.mean(sums <= ranks[is_first].sum()), np.mean(sums >= ranks[is_first].sum())
    assert exact_tails(stats.rankdata(values), is_first) == pytest.approx(expected)


def test_the_exact_p_is_the_default_up_to_200_rows_from_stata_16():
    values = np.random.default_rng(1).normal(size=201)
    data = dataset(x=values, g=np.arange(201) < 30)
    expected = stats.mannwhitneyu(values[:30], values[30:200], method="exact").pvalue
    assert stored("ranksum x in 1/200, by(g)", data)["p_exact"] == pytest.approx(expected)
    assert "p_exact" not in stored("ranksum x in 1/200, by(g)", data, version=15)
    assert "Use option exact" in Lab(data)("ranksum x, by(g)")
    assert "Exact prob" in Lab(data)("ranksum x, by(g) exact")


@pytest.mark.parametrize("successes", [0, 1, 17, 40])
@pytest.mark.parametrize("method", ["exact", "wilson"])
def test_limits_of_a_proportion_against_scipy(method, successes):
    expected = stats.binomtest(successes, 40).proportion_ci(0.9, method)
    found = stored(f"cii proportions 40 {successes}, {method} level(90)")
    assert picked(found, "lb ub") == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("line", "limits"),
    [
        ("cii 100 30, wald", (0.2101832, 0.3898168)),  # printed by Stata, as is the next
        ("cii prop 100 .3, agresti", (0.2186514, 0.396146)),
        ("cii prop 100 30, jeffreys", stats.beta.interval(0.95, 30.5, 70.5)),
        ("cii prop 20 1, wald", (0, 0.05 + 1.959964 * math.sqrt(0.05 * 0.95 / 20))),
        ("ci means y1", stats.ttest_1samp(FRAME.y1, 0).confidence_interval()),
        ("ci y1 [fw=w]", stats.ttest_1samp(FRAME.y1.repeat(FRAME.w), 0).confidence_interval()),
        (
            "ci d [fw=w], b",
            stats.binomtest(int(FRAME.w[FRAME.d == 1].sum()), int(FRAME.w.sum())).proportion_ci(),
        ),
    ],
)
def test_other_limits(line, limits):
    assert picked(stored(line), "lb ub") == pytest.approx(tuple(limits), abs=5e-8)


def test_analytic_weights_leave_the_number_of_rows():
    found, summary = stored("ci means y1 [aw=w]"), stored("summarize y1 [aw=w]")
    assert picked(found, "N mean se") == pytest.approx([300, summary["mean"], summary["sd"] / 300**0.5])


def test_a_proportion_leaves_out_other_variables_and_says_so():
    lab = Lab()
    text = lab("ci proportions y1 d site")
    assert " d |" in text and "y1" not in text
    assert "y1 is left out" in lab.notes[0]


def test_kappa_against_the_example_of_fleiss_cohen_and_everitt():
    counts = [106, 10, 4, 22, 28, 10, 2, 12, 6]
    data = dataset(a=np.repeat([1, 2, 3], 3), b=np.tile([1, 2, 3], 3), n=counts)
    found = stored("kap a b [fw=n]", data)
    assert picked(found, "N prop_o prop_e kappa") == pytest.approx([200, 0.7, 0.475, 0.4286], abs=5e-5)
    assert found["se"] ** 2 == pytest.approx(0.003082, abs=5e-7)


def test_kappa_with_squared_weights_against_theory():
    """It is then Lin's concordance of the ratings, and its z is their correlation times the root of N."""
    covariance = np.cov(FRAME.r1, FRAME.r2, ddof=0)
    concordance = 2 * covariance[0, 1] / (np.trace(covariance) + (FRAME.r1.mean() - FRAME.r2.mean()) ** 2)
    expected = [concordance, FRAME.r1.corr(FRAME.r2) * 300**0.5]
    assert picked(stored("kap r1 r2, wgt(w2)"), "kappa z") == pytest.approx(expected)


def test_a_rater_who_never_varies_gives_no_test():
    found = stored("kap a b", dataset(a=[1, 1, 1], b=[1, 2, 2]))
    assert found["kappa"] == pytest.approx(0) and math.isnan(found["z"])


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("ttest y1", 100, "by()"),
        ("ttest y1 if d, by(d)", 420, "1 group found"),
        ("ttest y1, by(r1)", 420, "more than 2"),
        ("ttest y1 == 0, by(d)", 198, "may not combine"),
        ("ttest y1 == y2, unequal", 198, "unequal"),
        ("ttest y1 == 0 if 0", 2000, "no observations"),
        ("ttest y1 y2, by(d)", 103, "too many"),
        ("ttesti 10 1 -1 0", 411, "negative"),
        ("ttesti 10.5 1 1 0", 7, "integer"),
        ("ttesti 10 1 1", 198, "invalid syntax"),
        ("ranksum y1", 198, "by()"),
        ("ranksum y1, by(r1)", 499, "more than 2"),
        ("cii proportions 10 11", 411, "from 0 to 10"),
        ("cii proportions 0 0", 411, "positive"),
        ("cii proportions 10 x", 7, "number"),
        ("cii proportions 10 1, wald wilson", 198, "only one"),
        ("ci means y1, wilson", 198, "wilson"),
        ("ci proportions d [aw=w]", 101, "aweight"),
        ("kap r1", 102, "too few"),
        ("kap r1 r1 if r1 == 2", 499, "categories"),
    ],
)
def test_bad_input(line, code, words):
    with pytest.raises(StataError) as raised:
        stored(line)
    assert (raised.value.code, words in raised.value.message) == (code, True)
    assert not isinstance(raised.value, Unsupported)


@pytest.mark.parametrize(
    "line", ["ci variances y1", "ci means w, poisson", "kap r1 r2 d", "kap r1 r2, wgt(mine)"]
)
def test_stata_s_other_forms_are_passed_over(line):
    lab = Lab()
    lab.session.run_text(line)
    assert lab.session.omissions
