"""Matrix expressions against NumPy, their names, and the commands between data and matrices."""

import numpy as np
import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset

A = np.array([[4.0, 1], [2, 3]])
B = np.array([[1.0, 2, 3], [4, 5, 7]])
S = A.T @ A
NAN = np.nan
X = np.array([[1, 2, 1], [2, 1, 1], [4, 7, 1], [8, 3, 1.0]])


@pytest.fixture
def run():
    run = DoFile(dataset(x=X[:, 0], z=X[:, 1], w=[1, 2, 1, 3], s=["a", "b c", "d", "e"]))
    run(r"""
        matrix A = (4, 1 \ 2, 3)
        matrix input B = (1 2 3 \ 4 5 7)
        matrix rownames B = low high
        matrix colnames B = e:p e:q f:r
        scalar k = 2
    """)
    return run


def value(run, text):
    run(f"matrix M = {text}")
    return run.context.named.matrices["M"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A + A' - 2*A", A.T - A),
        ("-A*B/k", -A @ B / 2),
        ("A'A", S),
        ("A*k^2", A * 4),
        ("A # B * 2", np.kron(A, B) * 2),
        (r"A, B \ J(1, 5, .)", np.vstack([np.hstack([A, B]), [NAN] * 5])),
        (r"(1, -2^2 \ sqrt(k + 2), x[3] > 1)", [[1, -4], [2, 1]]),
        ("(1e-1, 2 - -1, 1/0, _N)", [[0.1, 3, NAN, 4]]),
        ("I(2) * A[2,1]", np.eye(2) * 2),
        ("A / (B[1,1...] * B[1,1...]')", A / 14),
        ("inv(A)", np.linalg.inv(A)),
        ("invsym(A'*A)", np.linalg.inv(S)),
        ("invsym(J(2, 2, 2))", [[0.5, 0], [0, 0]]),
        ("cholesky(A'*A)", np.linalg.cholesky(S)),
        ("corr(A'*A)", S / np.sqrt(np.outer(np.diag(S), np.diag(S)))),
        ("diag(vecdiag(A))", np.diag([4, 3])),
        ("vec(A)", [[4], [2], [1], [3]]),
        ("hadamard(A, A)", A * A),
        (r"nullmat(none) \ (1, 2)", [[1, 2]]),
        ("nullmat(A), A", np.hstack([A, A])),
        ("B[1..., 2..3]", B[:, 1:]),
        ("B[k, k...]'", B[1:, 1:].T),
        ('B["high", "e:"]', B[1:, :2]),
        ('B["low".."high", "q".."f:r"]', B[:, 1:]),
        ("B[3, 1]", [[NAN]]),
        ("(sqrt(trace(A'*A)), det(A))", [[np.sqrt(np.trace(S)), 10]]),
        ("J(rowsof(B), colsof(B), 0)", B * 0),
    ],
)
def test_values(run, text, expected):
    np.testing.assert_allclose(value(run, text).values, expected, rtol=1e-14)


@pytest.mark.parametrize(
    ("text", "rows", "columns"),
    [
        ("A * B", "r1 r2", "e:p e:q f:r"),
        ("B'", "e:p e:q f:r", "low high"),
        ("(1, 2)'", "c1 c2", "r1"),
        ("B + J(2, 3, 1)", "low high", "e:p e:q f:r"),
        (r"B \ (1, 2, 3)", "low high r3", "e:p e:q f:r"),
        ("B, A", "low high", "e:p e:q f:r c1 c2"),
        ("B[2, 2...]", "high", "e:q f:r"),
        ("vec(B[1..., 1])", "p:low p:high", "c1"),
        ("diag(B[1..., 1])", "low high", "low high"),
        ("inv(A)", "c1 c2", "r1 r2"),
    ],
)
def test_names(run, text, rows, columns):
    matrix = value(run, text)
    assert (matrix.rows, matrix.columns) == (tuple(rows.split()), tuple(columns.split()))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("A + B", 503),
        ("A + 1", 503),
        ("B * A", 503),
        (r"A \ B", 503),
        ("B[1..3, 1]", 503),
        ("B[2..1, 1]", 503),
        ("J(0, 1, 1)", 503),
        ("nullmat(none)", 503),
        ("inv(J(2, 2, 1))", 504),
        ("invsym(J(2, 2, .))", 504),
        ("invsym(A)", 505),
        ("cholesky(-I(2))", 506),
        ("A^2", 509),
        ("sqrt(A)", 509),
        ("none", 111),
        ("e(V)", 111),
        ('B["none", 1]', 111),
        ("A +", 198),
        ("I(9999)", 915),
        ("(" * 40 + "1" + ")" * 40, 130),
    ],
)
def test_errors(run, text, code):
    assert run.error(f"matrix M = {text}").code == code


def test_a_part_is_replaced_from_its_corner(run):
    run('matrix C = B\nmatrix B[1, 2] = A\nmatrix B[rownumb(B, "high"), 1] = k * 5')
    assert run.context.named.matrices["B"].values.tolist() == [[1, 4, 1], [10, 2, 3]]
    assert run.context.named.matrices["C"].values.tolist() == B.tolist()
    assert run.error("matrix B[2, 2] = A").code == 503


def test_names_and_equations_change_apart(run):
    run("matrix colnames B = a _:b g:\nmatrix roweq B = one\nmatrix rename B C")
    matrix = run.context.named.matrices["C"]
    assert (matrix.rows, matrix.columns) == (("one:low", "one:high"), ("e:a", "b", "g:r"))
    assert run("matrix dir") == "            C[2,3]\n            A[2,2]\n"
    assert run.error("matrix rename A C").code == 110


def test_cross_products(run):
    w = np.array([1, 2, 1, 3.0])
    assert run("matrix accum P = x z [fw=w]") == "(obs=7)\n"
    run("matrix accum D = x z, deviations noconstant means(U)\nmatrix vecaccum Y = x z [aw=w]")
    matrices = run.context.named.matrices
    np.testing.assert_allclose(matrices["P"].values, X.T * w @ X)
    np.testing.assert_allclose(matrices["D"].values, np.cov(X[:, :2].T) * 3)
    np.testing.assert_allclose(matrices["U"].values[0], X[:, :2].mean(axis=0))
    np.testing.assert_allclose(matrices["Y"].values[0], X[:, 0] * w / w.mean() @ X[:, 1:])
    assert matrices["P"].rows == ("x", "z", "_cons")


def test_score(run):
    run("matrix b = (2, 1, 9)\nmatrix colnames b = one:x one:_cons two:z\nmatrix score double p = b if w < 3")
    assert run.column("p") == [3, 5, 9, None]
    run("matrix score p = b in 4, equation(two) replace")
    assert run.column("p") == [3, 5, 9, 27]


def test_mkmat_and_svmat(run):
    run("replace z = . in 1\nmkmat x z, matrix(M) nomissing rownames(s)\nmkmat w in 1/2")
    matrices = run.context.named.matrices
    assert (matrices["M"].rows, matrices["M"].values.tolist()) == (("b_c", "d", "e"), X[1:, :2].tolist())
    assert matrices["w"].values.tolist() == [[1], [2]]
    run("svmat M\nsvmat double B, names(eqcol)")
    assert (run.column("M2"), run.column("fr")) == ([1, 7, 3, None], [3, 7, None, None])
    assert run.error("svmat M, names(col)").code == 110
    run("drop _all\nsvmat B, names(col)")
    assert (run.context.data.names, run.column("q")) == (["p", "q", "r"], [2, 5])


def test_matlist(run):
    assert run(
        'matlist A, format(%4.1f) twidth(5) rowtitle(Test) border(rows) title("Counts")'
    ).splitlines() == [
        "",
        "Counts",
        "",
        "-------------------",
        " Test |   c1    c2 ",
        "------+------------",
        "   r1 |  4.0   1.0 ",
        "   r2 |  2.0   3.0 ",
        "-------------------",
    ]
    assert run("matlist B").splitlines()[1].split() == ["|", "e", "f"]


def test_a_matrix_made_from_an_unknown_one_is_unknown(run):
    assert run("matrix symeigen V L = A\nmatrix C = nullmat(L) * 2\ndi C[1,1]\ndi x[3]") == "4\n"
