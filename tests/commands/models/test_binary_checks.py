"""lsens, estat classification and estat gof, and the rows that they share with lroc."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rocstata.core.models.binary_diagnostics import quantile_groups
from rocstata.errors import StataError
from tests.commands.models.fits import column
from tests.running import Lab, dataset

CHECKS = [
    "lroc {} nograph",
    "lsens {} nograph",
    "estat gof {} group(4)",
    "lfit {}",
    "estat class {}",
    "lstat {}",
]


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize(
    ("rows", "size"), [(",", 200), (", all", 300), ("in 151/l,", 150), ("if _n > 200,", 100)]
)
def test_if_and_in_replace_the_estimation_sample(check, rows, size):
    lab = Lab()
    lab("logit d y1 in 1/200", check.format(rows))
    found = lab.context.r
    assert (found.scalars.get("N") or found.matrices["ctable"].values[2, 2]) == size


@pytest.mark.parametrize("check", [*CHECKS, "estat gof {} table"])
def test_frequency_weights_are_repeated_rows_and_a_matrix_stands_for_the_model(check):
    weighted, expanded = Lab(), Lab()
    weighted("logit d i.r1 c.male#c.age [fw=w]", "matrix b = e(b)")
    expanded("expand w", "logit d i.r1 c.male#c.age")
    printed = weighted(check.format(","))
    assert printed == expanded(check.format(","))
    weighted("regress y1 y2")
    assert printed == weighted(check.format("d [fw=w], beta(b)"))


def test_against_counting_the_classification_table():
    lab = Lab()
    lab("probit d y1", "predict double p")
    case, p = column(lab, "d") == 1, column(lab, "p")
    lab(f"estat classification, cutoff({p[0].item()!r})")
    positive = p >= p[0]
    shares = {
        "P_corr": positive == case,
        "P_p1": positive[case],
        "P_n0": ~positive[~case],
        "P_1p": case[positive],
        "P_0n": ~case[~positive],
        "P_p0": positive[~case],
        "P_n1": ~positive[case],
        "P_0p": ~case[positive],
        "P_1n": case[~positive],
    }
    assert lab.context.r.scalars == pytest.approx({name: 100 * each.mean() for name, each in shares.items()})


def test_against_counting_the_rates_of_lsens():
    lab = Lab()
    lab("logit d r1", "predict double p", "lsens, genprob(cut) gensens(sens) genspec(spec) nograph")
    case, p, cutoffs = column(lab, "d") == 1, column(lab, "p"), column(lab, "cut")
    assert cutoffs[:7].tolist() == [1, *np.unique(p)[::-1], 0]
    assert np.isnan(cutoffs[7:]).all()
    assert column(lab, "sens")[:7] == pytest.approx(
        [(p[case] >= each).mean() for each in cutoffs[:7]], abs=1e-7
    )
    assert column(lab, "spec")[:7] == pytest.approx(
        [(p[~case] < each).mean() for each in cutoffs[:7]], abs=1e-7
    )
    assert lab.context.graphs.last is None


def test_lsens_adds_the_rows_that_it_needs_and_draws_both_rates():
    lab = Lab(dataset(y=[0, 1, 0, 1], x=[1, 2, 3, 4]))
    lab("logit y x")
    assert lab("lsens, genprob(cut)") == "obs was 4, now 6\n"
    assert lab("lsens, genprob(cut) replace") == ""
    assert [plot.label for plot in lab.context.graphs.last.plots] == ["Sensitivity", "Specificity"]


def test_against_scipy_pearsons_test_of_a_constant_is_that_of_independence():
    lab = Lab()
    lab(
        "summarize d",
        "matrix b = (1e-12, logit(r(mean)))",
        "matrix colnames b = r1 _cons",
        "estat gof d, beta(b)",
    )
    expected = stats.chi2_contingency(stats.contingency.crosstab(column(lab, "d"), column(lab, "r1"))[1])
    found = lab.context.r.scalars
    assert (found["chi2"], found["df"], found["m"]) == pytest.approx((expected[0], 3, 5))


def test_against_sorting_into_tenths_the_hosmer_lemeshow_test():
    lab = Lab()
    lab("logit d y1 y2 age", "predict double p", "sort p")
    observed, expected = (column(lab, name).reshape(10, 30).sum(axis=1) for name in ("d", "p"))
    chi2 = stats.chisquare([*observed, *(30 - observed)], [*expected, *(30 - expected)])[0]
    for option, df in (("", 8), ("outsample", 10)):
        lab(f"estat gof, group(10) {option}")
        assert lab.context.r.scalars == pytest.approx(
            {"N": 300, "m": 10, "chi2": chi2, "df": df, "p": stats.chi2.sf(chi2, df)}
        )


@given(st.lists(st.integers(1, 6), min_size=8, max_size=30), st.integers(2, 8))
def test_against_brute_force_quantile_groups_never_split_ties(values, count):
    def end_of(number):
        return min(
            p for p in values if sum(each <= p for each in values) >= Fraction(number * len(values), count)
        )

    ends = {end_of(number): number for number in range(1, count + 1)}
    found = quantile_groups(np.array(values) / 8, np.ones(len(values)), count)
    assert found.numbers[found.codes].tolist() == [ends[min(end for end in ends if end >= p)] for p in values]


@pytest.mark.parametrize(
    ("version", "text"), [(16, "  (There are only 2 dis"), (19, "\nWarning: There are only 2 dis")]
)
def test_ties_are_remarked_on(version, text):
    assert text in Lab(version=version)("logit d male", "estat gof, group(10)")


@pytest.mark.parametrize(
    ("lines", "message", "code"),
    [
        ("estat gof", "last estimates not found", 301),
        ("logit d y1;lroc male", "varlist not allowed", 198),
        ("logit d y1;lsens if male, all", "all option not allowed with if or in", 198),
        ("lstat, beta(b)", "dependent variable required", 198),
        ("lroc d, beta(b)", "matrix b not found", 111),
        ("logit d y1 [pw=w];estat class", "pweights not allowed", 101),
        ("logit d y1;estat gof if 0", "no observations", 2000),
        ("logit d y1;estat class, cutoff(2)", "must be between 0 and 1", 198),
        ("logit d y1;estat gof, group(301)", "number of groups cannot be greater", 498),
        ("logit d y1 y2;estat gof in 1/2", "not enough degrees of freedom", 322),
        ("logit d y1;lsens, gensens(y2)", "already defined", 110),
    ],
)
def test_refusals(lines, message, code):
    with pytest.raises(StataError, match=message) as raised:
        Lab()(*lines.split(";"))
    assert raised.value.code == code


def test_an_offset_makes_no_patterns_of_its_own():
    lab = Lab()
    lab("logit d r1, offset(y1)", "predict double p", "estat gof, table")
    found = lab.context.r.scalars
    lab("collapse (sum) d p (count) n = d, by(r1)")
    observed, expected, sizes = (column(lab, name) for name in ("d", "p", "n"))
    chi2 = ((observed - expected) ** 2 / (expected * (1 - expected / sizes))).sum()
    assert (found["chi2"], found["df"], found["m"]) == pytest.approx((chi2, 3, 5))


def test_lsens_leaves_one_row_for_each_probability_first_from_the_highest_down():
    lab = Lab(dataset(y=[0, 1, 0, 1, 1, 0, 1], x=[1, 4, 3, 3, 2, np.nan, 4], row=range(1, 8)))
    lab("logit y x", "lsens, nograph")
    assert column(lab, "row").tolist() == [2, 3, 5, 1, 7, 4, 6]
    assert lab("count if e(sample) in 1/6") == "  6\n"
    lab("predict double p", "lsens, genprob(cut) nograph")
    assert column(lab, "cut")[:6].tolist() == [1, *column(lab, "p")[1:5], 0]
