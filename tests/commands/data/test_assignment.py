"""What generate and replace do with types, groups, matches, lags and names."""

import numpy as np
import pytest

from rocstata.data.dataset import Aspect
from rocstata.unknown import Cause
from tests.interpreter.running import DoFile
from tests.running import dataset

NAN = np.nan


def test_a_value_that_does_not_fit_is_missing_but_not_counted():
    do = DoFile(dataset(x=[1, 200, NAN, 4]))
    assert do("gen byte b = x in 1/3") == "(2 missing values generated)\n"
    assert do.column("b") == [1, None, None, None]


def test_replace_promotes_row_by_row_and_keeps_the_format():
    do = DoFile(dataset(x=[1, 2, 3]))
    do("gen byte b = 50")
    assert do("replace b = b[_n-1] * 2.5 in 2/3").startswith("variable b was byte now float\n")
    assert (do.column("b"), do.context.data["b"].format) == ([50, 125, 312.5], "%8.0g")


def test_nopromote_cuts_a_string():
    do = DoFile(dataset(s=["ab", "c"]))
    do('replace s = s[_n-1] + "xyz" + s, nopromote')
    assert do.column("s") == ["xy", "xy"]


def test_set_type():
    do = DoFile(dataset(x=[0.1]))
    do("set type double\ngen y = x\nset type float\ngen z = x")
    assert do("display (y == x) (z == x) c(type)") == "10float\n"


def test_by_gives_each_group_its_own_rows():
    do = DoFile(dataset(g=[2, 1, 1, NAN], x=[5, 6, 7, 8]))
    do("bysort g (x): gen code = 100 * _N + 10 * _n + x[_N] + 0 * x[1]\nby g: gen outside = x[_N + 1] + x[0]")
    assert (do.column("code"), do.column("outside")) == ([217, 227, 115, 118], [None] * 4)
    assert do("by g: assert _N <= 2\nby g: assert x >= x[1]") == ""
    assert do.error("by g: assert _N == 1").message.startswith("1 contradiction in 3 by-groups")
    do("by g: keep if _n == _N")
    assert do.column("x") == [7, 5, 8]


def test_regexs_reads_the_match_of_its_own_row():
    do = DoFile(dataset(s=["a1", "b", "c22"]))
    do('gen t = regexs(1) if regexm(s, "([0-9]+)")\ngen u = cond(ustrregexm(s, "\\d"), ustrregexs(0), "-")')
    do("gen later = regexs(1)")
    assert [do.column(name) for name in ("t", "u", "later")] == [["1", "", "22"], ["1", "-", "2"], ["22"] * 3]


def test_a_variable_or_its_abbreviation_comes_before_a_scalar():
    do = DoFile(dataset(weight=[1], age=[2], ago=[3]))
    do("scalar w = 10\nscalar ag = 20")
    assert do('display w " " scalar(w) " " ag " " scalar(w + ag)') == "1 10 20 30\n"
    assert do("drop ago\ndisplay ag\nrename age years\ndisplay ag\ngen agree = 4\ndisplay ag") == "2\n20\n4\n"
    assert do("set varabbrev off\ndisplay ag") == "20\n"
    assert do.error("display nada").message == "nada not found"


def test_labels_and_levels():
    do = DoFile(dataset(sex=[1, 2, NAN]))
    do('label define sex 1 "M" 2 "F"\ngen f = sex == "F":sex\ngen two = 2.sex')
    assert (do.column("f"), do.column("two")) == ([0, 1, 0], [0, 1, None])


@pytest.mark.parametrize(
    ("line", "withheld"),
    [
        *((f"gen y = {text}", True) for text in ("_n", "x[1]", "sum(x)", "rnormal()")),
        ("display x", True),
        ("gen y = x + _N", False),
        ("display runiform()", False),
    ],
)
def test_what_depends_on_an_unknown_order_is_withheld(line, withheld):
    do = DoFile(dataset(x=[1, 2]))
    do.context.data.mark(Aspect.ORDER, Cause("shuffle"))
    do(line)
    assert bool(do.session.omissions) == withheld


@pytest.mark.parametrize(
    ("condition", "count", "noted"),
    [
        ("dose >= .7", 1, True),
        ("inlist(dose, .7, 1)", 0, True),
        ("dose >= float(.7)", 3, False),
        ("dose <= .7", 2, False),
    ],
)
def test_a_note_says_when_rounding_to_float_decides_an_if(condition, count, noted):
    do = DoFile(dataset(x=[0.7, 0.7, 0.9]))
    assert do(f"gen dose = x\ncount if {condition}").strip() == str(count)
    assert [("float(0.7)" in note and "--asdouble" in note) for note in do.notes] == [True] * noted


@pytest.fixture
def panel():
    return DoFile(dataset(id=[2, 1, 1, 1, 2], t=[5, 1, 2, 4, 6], x=[10, 1, 3, 7, NAN]))


def test_xtset_sorts_and_reports(panel):
    assert panel("xtset id t") == (
        "\nPanel variable: id (unbalanced)\n Time variable: t, 1 to 6, but with a gap\n         Delta: 1 unit\n"
    )
    assert panel.column("t") == [1, 2, 4, 5, 6]
    assert panel("xtset") == panel("tsset id t")


def test_lags_follow_the_time_and_stay_in_their_panel(panel):
    panel("xtset id t\ngen lag = L.x\ngen two = l2.x\ngen lead = F.x\ngen rise = D.x\ngen same = LF.x")
    assert panel.column("lag") == [None, 1, None, None, 10]
    assert panel.column("two") == [None, None, 3, None, None]
    assert panel.column("lead") == [3, None, None, None, None]
    assert panel.column("rise") == [None, 2, None, None, None]
    assert panel.column("same") == panel.column("x")


def test_a_lag_in_replace_sees_what_was_replaced():
    do = DoFile(dataset(t=[0, 7, 14, 21], x=[1, NAN, NAN, NAN]))
    assert "01jan1960 to 22jan1960\n        Delta: 7 days" in do("tsset t, daily delta(1 week)")
    do("replace x = 2 * L.x if missing(x)\ngen second = D2.x\ngen seasonal = S2.x")
    assert [do.column(name)[2:] for name in ("x", "second", "seasonal")] == [[4, 8], [1, 2], [3, 6]]


def test_operators_in_a_varlist(panel):
    panel("xtset id t\nrename t visit")
    data = panel.context.data
    assert [each.name for each in data.varlist("id L(0/2).x l.d.(x vis)")] == [
        *("id", "x", "L.x", "L2.x", "LD.x", "LD.visit")
    ]
    assert panel("quietly summarize L.x\ndisplay r(sum)") == "11\n"
    stubs = [line.partition("|")[0].strip() for line in panel("summarize id L(0/1).x").splitlines()[3:]]
    assert stubs == ["id", "x", "--.", "L1."]
    assert panel.error("rocreg id L.x").code == 101
    assert panel.error("drop L.x").code == panel.error("recode L.x (1 = 2)").code == 101


def test_a_model_of_a_lag_is_that_of_the_generated_lag():
    do = DoFile()
    do("set obs 60\ngen t = _n\ngen x = rnormal()\ngen d = rbinomial(1, .5)\ntsset t\ngen lag = L.x")
    assert do("qui logit d l.x\ndisplay _b[L1.x]") == do("qui logit d lag\ndisplay _b[lag]")


def test_the_declaration_is_saved_with_the_data(panel, tmp_path):
    panel(f'xtset id t\nsave "{tmp_path}/panel"\nclear\nuse "{tmp_path}/panel"\ngen lag = L.x')
    assert panel.column("lag") == [None, 1, None, None, 10]


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ("gen y = L.x", 111),
        ("xtset id t\nxtset, clear\ngen y = L.x", 111),
        ("xtset id t\nsort x t\nsort id x\nreplace t = -t\ngen y = L.x", 5),
        ("tsset id", 451),
        ("replace t = t / 2\ntsset t", 451),
        ("xtset id t, delta(2)", 451),
        ("xtset", 459),
    ],
)
def test_time_errors(lines, code, panel):
    assert panel.error(lines).code == code
