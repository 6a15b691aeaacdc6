"""tabulate, tabstat, correlate, describe and wide lists. Layouts are in the goldens of cli_specs/tables.toml."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from rocstata.core.summaries import contingency, fisher_exact
from rocstata.errors import StataError
from tests.running import Lab, dataset

NAN = math.nan
ROWS = st.lists(st.tuples(*[st.sampled_from([0, 1, 2, NAN])] * 2, st.integers(1, 3)), min_size=4, max_size=14)
TABLES = st.integers(2, 3).flatmap(
    lambda width: st.lists(
        st.lists(st.integers(0, 3), min_size=width, max_size=width), min_size=2, max_size=3
    )
)


def lab_and_frame(rows):
    frame = pd.DataFrame(rows, columns=["a", "b", "w"], dtype=float)
    return Lab(dataset(**{name: list(frame[name]) for name in frame})), frame.loc[frame.index.repeat(frame.w)]


@given(ROWS)
def test_weighted_counts_and_tests_against_pandas_and_scipy(rows):
    lab, frame = lab_and_frame(rows)
    counts = pd.crosstab(frame.a.to_numpy(), frame.b.to_numpy())
    assume(min(counts.shape) > 1)
    lab("tabulate a b [fw=w], all matcell(F) matrow(R) matcol(C)")
    matrices, r, complete = lab.context.named.matrices, lab.context.r.scalars, frame.dropna()
    assert matrices["F"].values.tolist() == counts.to_numpy().tolist()
    assert matrices["R"].values.T.tolist() == [list(counts.index)]
    assert matrices["C"].values.tolist() == [list(counts.columns)]
    for suffix, power in (("", 1), ("_lr", 0)):
        theirs = stats.chi2_contingency(counts, correction=False, lambda_=power)
        assert (r[f"chi2{suffix}"], r[f"p{suffix}"]) == pytest.approx(theirs[:2], abs=1e-7)
    assert r["taub"] == pytest.approx(stats.kendalltau(complete.a, complete.b).statistic, abs=1e-12)
    assert abs(r["CramersV"]) == pytest.approx(stats.contingency.association(counts), abs=1e-12)


@pytest.mark.parametrize("measure", [contingency.gamma, contingency.tau_b])
def test_standard_errors_against_the_delta_method(measure):
    counts = np.array([[9.0, 4, 1], [3, 8, 5], [2, 2, 7]])
    steps = np.eye(9).reshape(9, 3, 3) * 1e-5
    slopes = np.array([measure(counts + step).value - measure(counts - step).value for step in steps]) / 2e-5
    assert measure(counts).standard_error == pytest.approx(math.sqrt(counts.ravel() @ slopes**2))


@given(TABLES)
def test_fishers_test_against_every_table_with_those_margins(cells):
    table = np.array(cells)
    assume(table.sum(axis=0).all() and table.sum(axis=1).all())
    weights = []
    for inner in itertools.product(
        *(range(min(r, c) + 1) for r in table.sum(1)[:-1] for c in table.sum(0)[:-1])
    ):
        rival = np.reshape(inner, np.subtract(table.shape, 1))
        rival = np.column_stack([rival, table.sum(1)[:-1] - rival.sum(1)])
        rival = np.vstack([rival, table.sum(0) - rival.sum(0)])
        if rival.min() >= 0:
            weights.append(math.prod(map(math.factorial, rival.ravel().tolist())))
    own = math.prod(map(math.factorial, table.ravel().tolist()))
    exact = sum(1 / each for each in weights if each >= own) / sum(1 / each for each in weights)
    assert fisher_exact.any_table(table.astype(float), 10**6) == pytest.approx(exact)


def test_fishers_test_against_stata():
    assert np.round(fisher_exact.two_by_two(np.array([[39.0, 4], [31, 11]])), 3).tolist() == [0.05, 0.038]


def test_too_large_an_exact_test_is_refused():
    with pytest.raises(fisher_exact.TooMuchWork):
        fisher_exact.any_table(np.arange(100.0, 136).reshape(6, 6), 1000)


def test_indicators_are_missing_outside_the_sample():
    lab = Lab(dataset(x=[2, NAN, 1, 2]))
    lab("tabulate x in 1/3, generate(is)")
    assert lab("list is*, clean noobs noheader").split() == list("01..10..")


@given(ROWS)
def test_tabstat_and_correlate_against_pandas(rows):
    lab, frame = lab_and_frame(rows)
    complete = frame.dropna()
    assume(complete.a.nunique() > 1 and complete.b.nunique() > 1)
    lab("tabstat b [fw=w], by(a) statistics(n mean sd semean median range) save")
    groups = [group for _, group in frame.groupby("a").b] + [frame.b[frame.a.notna()]]
    for matrix, each in zip(lab.context.r.matrices.values(), groups, strict=True):
        present = each.dropna()
        expected = [len(present), *(present.agg(name) for name in ("mean", "std", "sem", "median"))]
        np.testing.assert_allclose(
            matrix.values[:, 0], [*expected, present.max() - present.min()], atol=1e-12
        )
    lab("correlate a b [fw=w]")
    assert lab.context.r.scalars["rho"] == pytest.approx(complete.a.corr(complete.b), abs=1e-12)
    lab("correlate a b [fw=w], covariance")
    np.testing.assert_allclose(lab.context.r.matrices["C"].values, complete[["a", "b"]].cov(), atol=1e-12)


def test_describe_says_whether_the_data_have_changed():
    lab = Lab()
    assert "changed" not in lab("sort age", "describe")
    assert "changed" in lab("drop in 1", "describe")
    assert "changed" not in lab("save copy", "describe, short varlist")
    assert lab.context.r.macros["sortlist"] == "age"


@given(st.lists(st.integers(1, 30), min_size=2, max_size=12), st.integers(40, 100))
def test_a_list_never_passes_the_line_and_loses_no_value(lengths, linesize):
    texts = [chr(97 + place) * length for place, length in enumerate(lengths)]
    lab = Lab(dataset(**{f"V{place}": [text] for place, text in enumerate(texts)}), linesize=linesize)
    lines = lab("list").strip("\n").split("\n")
    assert len(set(map(len, lines))) == 1
    assert len(lines[0]) <= linesize
    assert [word for word in " ".join(lines).split() if word.islower()] == texts


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("tabulate", 100),
        ("tabulate d male site", 103),
        ("tabulate d, row", 198),
        ("tabulate d male, generate(x)", 198),
        ("tabulate d male [aw=age], chi2", 198),
        ("tabulate d y1", 134),
        ("tabulate site, matrow(R)", 198),
        ("tabulate d, generate(y)", 110),
        ("tabstat site", 109),
        ("tabstat y1, statistics(mode)", 198),
        ("correlate y1 y2 if 0", 2000),
    ],
)
def test_refusals(line, code):
    with pytest.raises(StataError) as raised:
        Lab()(line)
    assert raised.value.code == code


def test_tabi_gives_the_table_of_its_counts():
    lab = Lab(dataset(row=[1, 1, 2, 2], col=[1, 2, 1, 2], n=[39, 4, 31, 11]))
    assert lab(r"tabi 39 4 \ 31 11") == lab("tabulate row col [fw=n], exact")
    assert lab(r"tabi 39 4\31 11, row chi2") == lab("tabulate row col [fw=n], row chi2")
    lab(r"tabi 30 18 38 \ 0 0 0 \ 13 7 22")
    expected = stats.chi2_contingency([[30, 18, 38], [13, 7, 22]])
    assert lab.context.r.scalars["p"] == pytest.approx(expected.pvalue)


@pytest.mark.parametrize(
    "counts", ["", "1 2", r"1 2 \ 3", r"1 2 \ 3 -4", r"1 2 \ 3 4.5", r"1 2 \ 3 x", r"1e30 2 \ 3 4"]
)
def test_tabi_refuses_what_is_no_table_of_counts(counts):
    with pytest.raises(StataError):
        Lab()(f"tabi {counts}")


def test_tab2_heads_each_pair_with_the_whole_condition():
    lab = Lab(dataset(a=[1, 2, 3], b=[1, 1, 2], c=[2, 1, 1]))
    printed = lab("tab2 a b c if inlist(a, 1, 2), row")
    heads = [line for line in printed.splitlines() if line.startswith("->")]
    assert heads == [f"-> tabulation of {pair} if inlist(a, 1, 2)" for pair in ("a by b", "a by c", "b by c")]
    assert printed.endswith(lab("tabulate b c if a < 3, row"))
    assert lab("tab2 a b c, firstonly").count("->") == 2


def test_pwcorr_uses_the_rows_of_each_pair():
    columns = {"x": [1, 2, 3, 4, 5, 7], "y": [2, 4, 5, 9, NAN, 14], "z": [NAN, 1, 0, 3, 2, 2]}
    lab, frame = Lab(dataset(**columns, w=[1, 2, 1, 3, 1, 1])), pd.DataFrame(columns)
    assert lab("pwcorr x y z, sig obs star(5)").splitlines()[3:11] == [
        "           x |   1.0000",
        "             |",
        "             |        6",
        "             |",
        "           y |   0.9892*  1.0000",
        "             |   0.0013",
        "             |        5        5",
        "             |",
    ]
    assert lab.context.r.matrices["C"].values == pytest.approx(frame.corr().to_numpy())
    lab("pwcorr x y z, sig bonferroni")
    p = stats.pearsonr(*frame[["x", "y"]].dropna().to_numpy().T).pvalue
    assert lab.context.r.matrices["sig"].values[1, 0] == pytest.approx(3 * p)
    assert lab("pwcorr x y z [fw=w], listwise").strip() in lab("correlate x y z [fw=w]")
    assert lab("pwcorr x y z, print(.05)").splitlines()[-1].split() == ["z", "|", "1.0000"]


def test_describe_cuts_names_to_fifteen_characters():
    assert "averagescoreg~e double" in Lab(dataset(averagescoregrade=[1]))("describe av")


def test_a_long_stub_has_one_blank_between_its_parts():
    lab = Lab(dataset(x=[1, 2], y=[3, 4], g=["Domestic", "Foreign"]))
    assert "Domestic     Mean |" in lab("tabstat x y, by(g) longstub")


def test_symmetric_whole_numbers_have_no_skewness():
    lab = Lab(dataset(x=list(range(5000))))
    lab("summarize x, detail")
    assert lab.context.r.scalars["skewness"] == 0


def test_counts_by_group_have_no_blank_lines_between_them():
    lines = Lab(dataset(g=[1, 1, 2]))("bysort g: count").splitlines()
    assert lines == ["", "-" * 79, "-> g = 1", "  2", "-" * 79, "-> g = 2", "  1"]


def test_stata_13_spaces_the_information_criteria_more_widely():
    printed = Lab(version=13)("quietly logit d y1", "estat ic")
    assert "       Model |    Obs    ll(null)   ll(model)     df          AIC         BIC" in printed


def test_list_numbers_the_rows_within_each_group_unless_absolute():
    lab = Lab(dataset(g=[1, 1, 2, 2], x=[5, 6, 7, 8]))
    assert "  2. | 8 |" in lab("bysort g: list x if x > 7")
    assert "  4. | 8 |" in lab("by g: list x if x > 7, absolute")


def test_a_long_word_of_a_heading_starts_its_own_line():
    lab = Lab(dataset(x=[1]))
    lines = lab('label variable x "RECODE of marital_status"', "tabulate x").splitlines()
    assert [line[:11].strip() for line in lines[1:4]] == ["RECODE of", "marital_sta", "tus"]


def test_a_table_of_means_shows_analytic_weights_as_they_are():
    lab = Lab(dataset(g=[1, 1, 2], y=[1, 5, 7], w=[30, 10, 60]))
    cells = [line.split() for line in lab("tabulate g [aw=w], summarize(y)").splitlines()]
    assert [(row[0], row[2], row[-1]) for row in cells if row[:1] in (["1"], ["2"], ["Total"])] == [
        ("1", "2", "40"),
        ("2", "7", "60"),
        ("Total", "5", "100"),
    ]
