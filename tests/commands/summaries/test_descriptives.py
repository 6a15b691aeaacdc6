import numpy as np
import pytest
from scipy import stats

from tests.interpreter.running import DoFile
from tests.running import STUDY, dataset


def test_summarize_against_scipy():
    do = DoFile(STUDY)
    do("summarize y2, detail")
    values, r = np.array(do.column("y2")), do.context.r.scalars
    expected = {
        "N": 300,
        "mean": values.mean(),
        "sd": values.std(ddof=1),
        "skewness": stats.skew(values),
        "kurtosis": stats.kurtosis(values, fisher=False),
        **{f"p{p}": np.percentile(values, p, method="averaged_inverted_cdf") for p in (1, 25, 50, 75)},
    }
    assert {name: r[name] for name in expected} == pytest.approx(expected, rel=1e-12)


def test_frequency_weights_are_repeated_rows():
    do = DoFile(STUDY)
    do("summarize y3 [fw=w], detail")
    weighted = do.context.r.scalars
    do("expand w\nsummarize y3, detail")
    assert weighted == pytest.approx(do.context.r.scalars)


def test_analytic_weights_count_only_in_proportion():
    do = DoFile(STUDY)
    do("summarize y1\nscalar plain = r(sd)\nsummarize y1 [aw=7]")
    assert (do.context.r.scalars["N"], do.context.r.scalars["sum_w"]) == (300, 2100)
    assert do.context.r.scalars["sd"] == pytest.approx(do.context.named.scalars["plain"])


def test_summarize_of_nothing_and_meanonly():
    do = DoFile(STUDY)
    assert do("summarize y1 if 0, detail").endswith("no observations\n")
    assert do("summarize y1, meanonly") == ""
    assert list(do.context.r.scalars) == ["N", "sum_w", "sum", "mean", "min", "max"]


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ("x < 3", "2 contradictions in 3 observations\nassertion is false"),
        ("x < 3 if x < .", "1 contradiction in 2 observations\nassertion is false"),
        ("_N == 2", "assertion is false"),
        ("x if 0, null", "null assertion"),
    ],
)
def test_a_false_assertion(claim, message):
    assert DoFile(dataset(x=[1, 3, np.nan])).error(f"assert {claim}").message == message


def test_an_assertion_about_results_is_checked_without_data():
    assert DoFile().error("assert r(area) < 1").code == 9


def test_list_shows_dates_and_survives_unknown_formats():
    data = dataset(day=[366], odd=[2.5])
    data["day"].display_format, data["odd"].display_format = "%td", "%tbdays"
    assert DoFile(data)("list, clean noobs").split() == ["day", "odd", "01jan1961", "2.5"]


def test_scalars_and_matrices():
    do = DoFile(STUDY)
    do(r"""scalar two = 1 + 1
matrix A = (1, two \ 3, .)'
matrix input B = (1 -2 \ 3 4)
matrix C = J(1, 2, 0)
matrix C[1, 2] = A[2, 1]
matrix colnames C = a b
roccomp d y1 y2
matrix V = r(V)""")
    matrices = do.context.named.matrices
    np.testing.assert_array_equal(matrices["A"].values, [[1, 3], [2, np.nan]])
    assert matrices["B"].values.tolist() == [[1, -2], [3, 4]]
    assert (matrices["C"].values.tolist(), matrices["C"].columns) == ([[0, 2]], ("a", "b"))
    assert matrices["V"] is do.context.r.matrices["V"]
    assert do("scalar list") == "       two =          2\n"
    do("scalar drop two\nmatrix drop _all")
    assert not do.context.named.scalars and not matrices


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("matrix A = (1)\nmatrix A[2, 1] = 0", 503),
        ("matrix A = J(1e6, 1e6, 0)", 915),
        ("matrix A = e(b)", 111),
        ("set level 5", 198),
        ("set linesize 10", 198),
        ("set seed -1", 198),
        ("set matsiez 800", 199),
    ],
)
def test_refusals(text, code):
    assert DoFile(STUDY).error(text).code == code


def test_set_level_is_the_default_of_later_commands():
    do = DoFile(STUDY)
    assert do("roctab d y1, level(90)") == do("set level 90\nroctab d y1")


@pytest.mark.parametrize("weight", [0.1, 1 / 3, 7])
def test_equal_weights_leave_the_median_between_the_middle_rows(weight):
    do = DoFile(dataset(x=range(1, 11), w=[weight] * 10))
    assert do("quietly summarize x [aw=w], detail\ndisplay r(p50)") == "5.5\n"
