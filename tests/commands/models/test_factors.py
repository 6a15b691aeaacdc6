"""Factor variables and interactions: which terms they give, and how the table shows them."""

import numpy as np
import pytest

from rocstata.errors import StataError
from tests.commands.models.fits import column, fitted, names_of
from tests.running import Lab, dataset

ROWS = np.arange(48)


def lab_of(**settings):
    noise = np.random.default_rng(1).normal(size=(3, 48))
    return Lab(dataset(y=noise[0], x=noise[1], z=noise[2], g=1 + ROWS % 3, h=ROWS % 2), **settings)


def stub_of(printed):
    """The left of each row of the coefficient table."""
    body = printed.rpartition("-+-")[2].splitlines()[1:]
    return [line.partition("|")[0] for line in body if "|" in line]


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("g##h", "1b.g 2.g 3.g 0b.h 1.h 1b.g#0b.h 1b.g#1o.h 2o.g#0b.h 2.g#1.h 3o.g#0b.h 3.g#1.h"),
        ("g#h", "1b.g#0b.h 1b.g#1.h 2.g#0b.h 2.g#1.h 3.g#0b.h 3.g#1.h"),
        ("c.x#i.h", "0b.h#c.x 1.h#c.x"),
        ("c.x ## h", "x 0b.h 1.h 0b.h#co.x 1.h#c.x"),
        ("c.x##c.x##c.x", "x c.x#c.x c.x#c.x#c.x"),
        ("h##c.(x z)", "0b.h 1.h x z 0b.h#co.x 1.h#c.x 0b.h#co.z 1.h#c.z"),
        ("(c.x h)#c.z", "c.x#c.z 0b.h#c.z 1.h#c.z"),
        ("i.(g h) i.g", "1b.g 2.g 3.g 0b.h 1.h"),
        ("ib1.h h#c.x", "0.h 1b.h 0.h#c.x 1b.h#c.x"),
        ("ib(#2).g", "1.g 2b.g 3.g"),
        ("ibn.h", "0bn.h 1o.h"),
        ("2.g 1.h#c.x", "2.g 1.h#c.x"),
        ("x - z x", "x z o.x"),
    ],
)
def test_the_terms_of_a_varlist(typed, names):
    lab = lab_of()
    lab(f"regress y {typed}")
    assert names_of(lab) == f"{names} _cons"


@pytest.mark.parametrize("typed", ["g##h", "g#h", "i.g g#h", "ibn.g#ibn.h, noconstant"])
def test_against_theory_a_saturated_model_predicts_the_cell_means(typed):
    lab = lab_of()
    lab(f"regress y {typed}", "predict double mean")
    assert column(lab, "mean") == pytest.approx(np.tile(column(lab, "y").reshape(8, 6).mean(axis=0), 8))
    assert lab.context.e.scalars["rank"] == 6


def test_an_interaction_is_a_product_under_any_spelling():
    lab = Lab()
    expected, _ = fitted(lab, "generate double product = male * age", "logit d male age product")
    lab("logit d male##c.age")
    for name in ("1.male#c.age", "c.age#1.male", "d:1.male#age"):
        assert float(lab(f"display _b[{name}]")) == pytest.approx(expected[2], rel=1e-5)


def test_time_series_operators_stand_under_their_variable():
    lab = lab_of()
    lab(
        "generate t = _n", "tsset t", "generate double last = x[_n-1]", "generate double change = z - z[_n-1]"
    )
    expected, _ = fitted(lab, "regress y x last change c.last#c.z", "predict double by_hand")
    printed = lab("regress y L(0/1).x d.z cL.x#c.z", "predict double operated")
    assert names_of(lab) == "x L.x D.z cL.x#c.z _cons"
    assert ",".join(map(str.strip, stub_of(printed))) == "x,--.,L1.,,z,D1.,,cL.x#c.z,,_cons"
    assert column(lab, "operated")[1:].tolist() == column(lab, "by_hand")[1:].tolist()
    lab("lincom L.x + 2*cL.x#c.z")
    assert lab.context.r.scalars["estimate"] == pytest.approx(expected[1] + 2 * expected[3])


def test_an_empty_cell_is_noted_and_shown():
    printed = lab_of()("regress y g##h if !(g == 1 & h == 1)")
    assert printed.startswith(
        "note: 1b.g#1.h identifies no observations in the sample.\nnote: 3.g#1.h omitted because of collinearity.\n"
    )
    assert "        1 1  |          0  (empty)\n" in printed
    assert "        3 1  |          0  (omitted)\n" in printed


@pytest.mark.parametrize(
    ("typed", "stub"),
    [
        ("x i.h z", "x,h,Yes ,z,_cons"),
        ("x ib1.h z", "x,h,No ,,z,_cons"),
        ("x i.h z, nofvlabel", "x,1.h,z,_cons"),
        ("i.g x", "g,2 ,3 ,,x,_cons"),
        ("i.g x, vsquish baselevels", "g,1 ,2 ,3 ,x,_cons"),
        ("c.x##c.x", "x,,c.x#c.x,,_cons"),
    ],
)
def test_spacer_rows(typed, stub):
    lab = lab_of()
    lab('label define answer 0 "No" 1 "Yes"', "label values h answer")
    expected = stub.replace("x,h", "x,,h").split(",")
    assert stub_of(lab(f"regress y {typed}")) == [f"{text:>12} " for text in expected]


def test_long_titles_widen_the_table_or_break():
    lab = lab_of()
    lab(
        "rename x concentration",
        'label define wordy 2 "a label that is much too long"',
        "label values g wordy",
    )
    line = "regress y c.concentration#c.concentration i.g"
    assert stub_of(lab(line))[:4] == ["          c. ", "concentrat~n#", "          c. ", "concentrat~n "]
    stub = stub_of(lab("set linesize 87", line))
    assert stub[:2] == ["     c.concentration#", "     c.concentration "]
    assert "a label that is m..  " in stub


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("regress y g#x", "noninteger"),
        ("regress y g#", "invalid name"),
        ("regress g#h x", "depvar may not be an interaction"),
        ("regress y ib2.g ib3.g#c.x", "base category conflict"),
        ("regress y i.nothing", "nothing not found"),
    ],
)
def test_refusals(line, message):
    with pytest.raises(StataError, match=message):
        lab_of()(line)


def test_levels_are_not_cut_to_the_same_text_unless_a_line_size_was_set():
    lab = Lab()
    lab('label define era 0 "Diagnosed 75-84" 1 "Diagnosed 85-94"', "label values male era")
    assert "\nDiagnosed 75-84  |" in lab("logit d i.male, baselevels")
    assert "\nDiagnosed..  |" in lab("logit d i.male")
    assert lab("set linesize 79", "logit d i.male, baselevels").count("\nDiagnosed..  |") == 2
