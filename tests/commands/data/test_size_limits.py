"""A command that would make more cells than the limit allows is refused before it makes any."""

from pathlib import Path

import pytest

from rocstata import limits
from tests.interpreter.running import DoFile
from tests.running import dataset

OTHER = "preserve\nkeep in 1/3\nreplace id = id + 5\nkeep id x\nrename x y\nsave other\nrestore"
WIDE = "rename (x g) (v1 v2)\ngenerate v3 = 0\ngenerate v4 = 0\ngenerate v5 = 0\ngenerate w1 = 0"


def session(preparation):
    Path("values.raw").write_text("1 2 3 4 5 6 7", encoding="utf-8")
    do = DoFile(dataset(id=[1, 2, 3, 4, 5, 6, 7], x=[1, 1, 2, 2, 3, 3, 4], g=[1, 2, 1, 2, 1, 2, 3]))
    do(preparation)
    return do


@pytest.mark.parametrize(
    ("preparation", "text", "rows", "variables"),
    [
        ("", "generate a = 1", 7, 4),
        ("", "clonevar a = x", 7, 4),
        ("", "tostring id x g, generate(a b c)", 7, 6),
        ("", "set obs 9", 9, 3),
        ("", "expand 3 in 1/3", 13, 3),
        ("", "insobs 3", 10, 3),
        ("", "contract x g id, zero", 84, 4),
        ("", "xi i.g, noomit", 7, 6),
        ("", "xi i.g*i.x, noomit", 7, 22),
        ("", "input\n8 1 1\nend", 8, 3),
        ("", "infile a b c using values.raw, clear", 3, 3),
        (OTHER, "append using other", 10, 4),
        (OTHER, "merge 1:1 id using other, nogenerate", 8, 4),
        (WIDE, "reshape long v w, i(id) j(j)", 35, 4),
        (WIDE + "\ngenerate a = 0\ngenerate b = 0", "reshape long v w, i(id) j(j)", 35, 6),
        ("", "reshape wide id, i(x) j(g)", 4, 3 + 3),  # the long variables are held while the wide are made
    ],
)
def test_the_limit_on_cells_holds_from_both_sides(preparation, text, rows, variables, monkeypatch):
    do = session(preparation)
    names = do.context.data.names
    monkeypatch.setattr(limits, "CELLS", limits.CELLS._replace(most=rows * variables - 1))
    assert "too many observations times variables" in do.error(text).message
    assert (do.context.data.names, do.context.data.row_count) == (names, 7)
    monkeypatch.setattr(limits, "CELLS", limits.CELLS._replace(most=rows * variables))
    do(text)
    assert do.context.data.row_count == rows


def test_the_indicators_of_an_interaction_count_against_the_limit_on_terms(monkeypatch):
    do = session("")
    monkeypatch.setattr(limits, "MODEL_TERMS", limits.MODEL_TERMS._replace(most=11))
    assert do.error("xi i.g*i.x, noomit").code == 908
    monkeypatch.setattr(limits, "MODEL_TERMS", limits.MODEL_TERMS._replace(most=12))
    do("xi i.g*i.x, noomit")
    assert len(do.context.data.names_in("_IgXx*")) == 12


def test_a_label_holds_65536_codes():
    do = DoFile(dataset(s=[str(number) for number in range(65_536)]))
    do("encode s, generate(code)")
    assert do.context.data["code"].values.max() == 65_536


def test_a_variable_holds_9999_notes():
    do = DoFile(dataset(x=[1]))
    do("char x[note9998] earlier\nnotes x: last")
    assert do.context.data["x"].characteristics["note9999"] == "last"
    assert do.error("notes x: more").code == 1000


def test_pctile_stores_the_first_thousand_quantiles():
    do = DoFile(dataset(x=range(1, 1003)))
    do("pctile q = x, nquantiles(1002)\nassert r(r1000) == 1000.5 & r(r1001) == . & q[1001] == 1001.5")
    assert not do.session.omissions
