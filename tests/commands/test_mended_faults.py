"""Wrong figures and lost files that other people's do-files brought to light."""

from pathlib import Path
from unittest import mock

import pytest

from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.running import dataset, shell


@pytest.mark.parametrize(("kind", "expected"), [("double", [0.7, 0.9]), ("float", [0, pytest.approx(0.7)])])
def test_cut_rounds_to_the_default_type(kind, expected):
    do = DoFile(dataset(p=[0.7, 0.9]))
    do(f"set type {kind}\negen c = cut(p), at(0 .7 .9 1)")
    assert do.column("c") == expected


def test_cut_into_groups_keeps_doubles_apart():
    do = DoFile(dataset(p=[1, 1 + 1e-10, 1 + 2e-10, 1 + 3e-10]))
    do("set type double\negen c = cut(p), group(2)")
    assert do.column("c") == [0, 0, 1, 1]


def test_in_a_matrix_a_scalar_comes_before_an_abbreviated_variable():
    do = DoFile(dataset(price=[4099], index=[7]))
    do("scalar p = .25\nscalar i = 2\nmatrix A = (p, 1-p, sqrt(p), pri)\nmatrix B = A[1, i]")
    matrices = do.context.named.matrices
    assert (matrices["A"].values.tolist(), matrices["B"].values.tolist()) == (
        [[0.25, 0.75, 0.5, 4099]],
        [[0.75]],
    )
    assert do("display p") == "4099\n"


def test_a_macro_takes_the_working_folder():
    assert DoFile()("local here : pwd\ndisplay `\"`here'\"' _continue") == str(Path.cwd().resolve())


def test_a_blank_graph_fills_a_gap():
    text = (
        "twoway (), name(blank)\ntwoway function y = x, name(f)\ngraph combine blank f\ngraph export a.svg\n"
    )
    assert shell("rocstata", "do", "-", stdin=text).status == 0
    assert Path("a.svg").exists()


@pytest.mark.parametrize("stop", ["count", "error 9"], ids=["Ctrl-C", "error"])
@pytest.mark.parametrize("closes", [False, True])
def test_a_postfile_that_is_cut_short_leaves_the_old_file(stop, closes):
    Path("p.dta").write_text("old")
    do = DoFile()
    interrupt = mock.patch("rocstata.commands.summaries.rows.qualifying_rows", side_effect=KeyboardInterrupt)
    with interrupt, pytest.raises((KeyboardInterrupt, StataError)):
        do(f"postfile h a using p, replace\npost h (1)\n{stop}\npost h (2)\npostclose h")
    do("postclose h" * closes)
    do.session.close()
    assert (
        (Path("p.dta").read_bytes() == b"old") == (not closes) == ("p.dta is as it was" in "".join(do.notes))
    )
