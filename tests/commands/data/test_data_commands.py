"""The options, messages and refusals of the data commands, on cases that can be worked out by eye."""

import pytest

from rocstata.data.missing import MISSING_VALUES
from rocstata.data.storage_types import type_name
from rocstata.errors import Unsupported
from tests.interpreter.running import DoFile
from tests.running import dataset

NAN = float("nan")
_ = None
A, B = MISSING_VALUES[".a"], MISSING_VALUES[".b"]
OTHER = 'preserve\nclear\ninput id x str6 s v\n2 9 "q" 20\n2 8 "longer" 21\n3 5 "" 30\n7 1 "n" 70\nend\nsave other\n'
OTHER += "duplicates drop id, force\nsave once\nrestore"


def small(**settings):
    columns = {"id": [3, 1, 2, 4], "g": [2, 1, 2, 1], "x": [3, 1, NAN, 1], "s": ["b c d", "a", "", "1,5 mg"]}
    do = DoFile(dataset(**columns), **settings)
    do(OTHER)
    return do


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("egen z = sum(x), by(g)", [3, 2, 3, 2]),
        ("set type double\negen z = mean(x / 10) in 1, by()", [0.3, _, _, _]),
        ("egen z = rsum(x g)", [5, 2, 2, 2]),
        ("egen z = count(s), by(g)", [1, 2, 1, 2]),
        ("egen z = max(x), by(g) missing", [_, 1, _, 1]),
        ("egen z = total(id * (_n == _N)), by(g)", [2, 4, 2, 4]),
        ("egen z = rank(x), unique", [3, 1, _, 2]),
        ("egen z = mode(s), nummode(2)", ["a"] * 4),
        ("egen z = pc(x), prop by(g)", [1, 0.5, _, 0.5]),
        ("egen z = std(id) if g == 2 | id == 1, mean(10) sd(2)", [12, 8, 10, _]),
        ("egen z = rowpctile(id g x), p(90)", [3, 1, 2, 4]),
        ("egen z = rowtotal(x), missing", [3, 1, _, 1]),
        ("egen z = rownonmiss(x s), strok", [2, 2, 0, 2]),
        ("egen z = anycount(id g x) in 1/3, v(1 2)", [1, 3, 2, 0]),
        ("egen z = anymatch(id x), values(3/4)", [1, 0, 0, 1]),
        ("egen z = anyvalue(id), values(1 4)", [_, 1, _, 4]),
        ("egen z = seq(), f(3) t(2)", [3, 2, 3, 2]),
        ("egen z = seq(), block(3)", [1, 1, 1, 2]),
        ("egen z = fill(10 8)", [10, 8, 6, 4]),
        ("set obs 7\negen z = fill(1 1 2 2)", [1, 1, 2, 2, 3, 3, 4]),
        ("egen z = tag(g) if id > 1", [1, 0, 0, 1]),
        ("egen z = cut(id), at(2 3 4)", [3, _, 2, _]),
        ("egen z = cut(id / 10 + .4), at(0 .7 1) icodes", [0, 0, 0, 1]),
        ("egen z = cut(x), group(2)", [1, 1, _, 1]),
        ("egen y = cut(id), at(1 3 9) label\ndecode y, generate(z)", ["3-", "1-", "1-", "3-"]),
        ("egen y = group(g s), label truncate(1)\ndecode y, generate(z)", ["2 b", "1 a", "", "1 1"]),
        ("egen y = group(g), label(both, replace)\ndecode y, generate(z)", ["2", "1", "2", "1"]),
        ('egen z = concat(g x), p("-") f(%3.1f)', ["2.0-3.0", "1.0-1.0", "2.0-.", "1.0-1.0"]),
        ("egen z = ends(s)", ["b", "a", "", "1,5"]),
        ("egen z = ends(s), tail", ["c d", "", "", "mg"]),
        ("egen z = ends(s), l", ["d", "a", "", "mg"]),
        ("xtile z = id, cutpoints(x)", [3, 1, 3, 4]),
        ("pctile p = id, nq(4) genp(z)", [25, 50, 75, _]),
        ("clonevar z = s in 1/2", ["b c d", "a", "", ""]),
        ("tostring x, generate(z)", ["3", "1", ".", "1"]),
        ("tostring id, generate(z) format(%03.0f)", ["003", "001", "002", "004"]),
        ('destring s, generate(z) ignore("abcd ,mg")', [_, _, _, 15]),
        ('destring s, generate(z) ignore("abcd" " mg", aschars) dpcomma', [_, _, _, 1.5]),
        ("split s, limit(2)\nrename s2 z", ["c", "", "", "mg"]),
        ('split s, parse(, " m") generate(p) destring force\nrename p2 z', [_, _, _, 5]),
        ("mvdecode x id, mv(3 = .a \\ 1 2 = .b)\nrename x z", [A, B, _, B]),
        ("replace x = .a in 1\nmvencode x, mv(.a = 8 \\ else = 900)\nrename x z", [8, 1, 900, 1]),
        ("mvencode x, mv(1) override\nrename x z", [3, 1, 1, 1]),
        ("generate z = id / 2\nrecast int z, force", [1, 0, 1, 2]),
        ("gsort -x id, mfirst\nrename id z", [2, 3, 1, 4]),
        ("gsort -x, generate(z)", [1, 2, 2, 3]),
        ("sort id in 1/2\nrename id z", [1, 3, 2, 4]),
        ("duplicates tag g if id > 1, generate(z)", [1, _, 1, 0]),
        ("duplicates drop g if id > 1, force\nrename id z", [3, 1, 4]),
        ("collapse (sum) z = x [aw=id], by(g)", [2, 3]),
        ("collapse (sum) z = x [pw=id], by(g)", [5, 9]),
        ("collapse (rawsum) z = x [pw=id], by(g)", [2, 3]),
        ("collapse (count) z = id (mean) x, by(g) cw", [2, 1]),
        ("collapse (lastnm) z = s, by(g)", ["1,5 mg", "b c d"]),
        ("collapse (percent) z = id if id > 0", [100]),
        ("contract g x, zero nomiss freq(z)", [2, 0, 0, 1]),
        ("merge 1:1 id using once, update generate(z)", [1, 4, 5, 1, 2]),
        ("merge 1:1 id using once, update replace\nrename x z", [1, 9, 5, 1, 1]),
        ("merge 1:1 id using once, keep(1 mat) keepus(v)\nrename v z", [_, 20, 30, _]),
        ("merge 1:1 _n using once\nrename v z", [20, 30, 70, _]),
        ("merge 1:m id using other\nrename v z", [_, 20, 30, _, 21, 70]),
        ("expand 3 if id == 2\nmerge m:m id using other\nrename v z", [_, 20, 21, 21, 30, _, 70]),
        ("merge id using once, sort nokeep _merge(z)", [1, 3, 3, 1]),
        ('append using once "other", generate(z) keep(v)', [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2]),
        ("drop s\nrename x s\nappend using once, force\nrename s z", [3, 1, _, 1, _, _, _]),
        ("rename (g x) (a1z a5z)\nreshape long a@z, i(id)\nrename _j z", [1, 5] * 4),
        ("rename (g x) (zb za)\nreshape long z, i(id) j(k) string", [1, 1, _, 2, 3, 2, 1, 1]),
        ("rename g z2\nreshape long z, i(id) j(k 1-2)", [_, 1, _, 2, _, 2, _, 1]),
    ],
)
def test_the_values_that_a_command_leaves(text, values):
    do = small()
    do(text)
    assert do.column("z") == values


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("rename * p_*", "p_id p_v10 p_v02 p_w3"),
        ("rename (id v*) =_0", "id_0 v10_0 v02_0 w3"),
        ("rename v# x(#)", "id x10 x2 w3"),
        ("rename ?# ?(###)", "id v010 v002 w003"),
        ("rename v(##) .a", None),
        ("rename ?(#) .q#", "id v10 v02 q3"),
        ("rename v# v#, renumber sort", "id v2 v1 w3"),
        ("rename (v10-w3) m#, addnumber(5)", "id m5 m6 m7"),
        ("rename (v* w*) (w* v*)", "id w10 w02 v3"),
        ("rename (v*) (a b)", "id a b w3"),
        ("rename i*, proper", "Id v10 v02 w3"),
        ("rename v* w", None),
        ("rename id *", None),
        ("order w3 v02", "w3 v02 id v10"),
        ("order id, last", "v10 v02 w3 id"),
        ("order w3, after(id)", "id w3 v10 v02"),
        ("rename v02 v2\norder _all, sequential", "id v2 v10 w3"),
        ("rename v02 v2\norder _all, alphabetic", "id v10 v2 w3"),
    ],
)
def test_the_names_that_a_command_leaves(text, names):
    do = DoFile(dataset(id=[1], v10=[1], v02=[1], w3=[1]))
    if names is None:
        do.error(text)
    else:
        do(text)
    assert " ".join(do.context.data.names) == (names or "id v10 v02 w3")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("egen z = mena(x)", 133),
        ("egen z = mean(s)", 109),
        ("egen z = mean(x) + 1", 198),
        ("egen z = mean(x), p(10)", 198),
        ("egen z = rowmean(x g), by(g)", 190),
        ("egen z = cut(x), at(3 1)", 124),
        ("egen x = mean(x)", 110),
        ("xtile z = x, nq(9)", 198),
        ("xtile z = x if 0", 2000),
        ("merge 1:1 g using once", 111),
        ("merge 1:1 id using other", 459),
        ("merge 1:1 id using absent", 601),
        ("merge 1:1 id using once, generate(v)", 110),
        ("merge 1:1 id using once, keep(all)", 198),
        ("merge 1:1 id using once, replace", 198),
        ("merge id using once", 5),
        ("append using once absent", 601),
        ("collapse s", 109),
        ("collapse (mean) x (sd) x", 198),
        ("collapse (sd) x [pw=id]", 135),
        ("collapse (average) x", 198),
        ("contract g, freq(g)", 110),
        ("reshape long", 111),
        ("reshape long x, i(id) j(k)", 111),
        ("reshape wide x, i(g) j(id)", 9),
        ("reshape wide id s, i(g) j(x)", 498),
        ("reshape wide id s, i(x) j(g)", 9),
        ("reshape wide x, i(id) j(s)", 109),
        ("duplicates drop g", 198),
        ("isid g", 459),
        ("isid id x", 459),
        ("mvencode x, mv(1)", 9),
        ("mvdecode x, mv(1 = 2)", 198),
        ("decode x, generate(z)", 182),
        ("split x", 109),
        ("format s %9.2f", 120),
        ("format x %9s", 120),
        ("recast int s", 109),
        ("order x, before(x)", 198),
    ],
)
def test_a_refusal_leaves_the_data_as_they_were(text, code):
    do = small()
    assert do.error(text).code == code
    assert do.context.data.names == ["id", "g", "x", "s"]
    assert do.column("x") == [3, 1, None, 1]


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        (
            'destring s, replace ignore("abcd mg", aschars)',
            "s: contains characters not specified in ignore(); no replace",
        ),
        ("generate z = .1\ntostring z, replace", "z cannot be converted reversibly; no replace"),
        ("generate z = .5\nrecast byte z", "z:  4 values would be changed; not changed"),
        ("isid id x, sort missok", "(data now sorted by id x)"),
        ("duplicates drop", "Duplicates in terms of all variables\n\n(0 observations are duplicates)"),
        ("duplicates report g\ndisplay r(N) r(unique_value)", "42"),
        ('char x[unit] "mg/dl"\nchar rename x g\nchar list g[]', "g[unit]:                    mg/dl"),
        ("note x: one\nnotes x: two\nquietly notes drop x in 1\nnotes renumber x\nnotes", "x:\n  1.  two"),
        (
            'note: old\nquietly notes replace _dta in 1: new, "quoted\nnotes list _dta',
            '_dta:\n  1.  new, "quoted',
        ),
        (
            'label define a 2 "b" .a "c"\nlabel copy a b\nquietly label list b\ndisplay r(k) r(max) r(hasemiss)',
            "221",
        ),
    ],
)
def test_what_a_command_prints_last(text, printed):
    assert small()(text).rstrip().endswith(printed)


def test_a_failed_assertion_leaves_the_whole_merge_in_memory():
    do = small()
    assert do.error("merge 1:1 id using once, assert(match master) keep(match)").code == 9
    assert do.column("_merge") == [1, 3, 3, 1, 2]


def test_a_string_keeps_its_width_until_it_is_compressed():
    do = small()
    do('generate str20 t = "abc"\nkeep in 2\nreplace t = "x"')
    assert [type_name(do.context.data[name]) for name in "st"] == ["str6", "str20"]
    assert "variable t was str20 now str1" in do("compress")
    assert do.context.data["t"].format == "%9s"


@pytest.mark.parametrize(
    ("ours", "theirs", "wide"),
    [
        ("byte", "int", "int"),
        ("long", "float", "double"),
        ("float", "int", "float"),
        ("str2", "str9", "str9"),
    ],
)
def test_append_widens_to_hold_both(ours, theirs, wide):
    do, value = DoFile(), '"a"' if "str" in ours else 1
    do(
        f"set obs 1\ngenerate {theirs} x = {value}\nsave other\ndrop x\nset obs 1\ngenerate {ours} x = {value}"
    )
    assert ("accommodate" in do("append using other")) == (ours != wide)
    assert type_name(do.context.data["x"]) == wide


def test_reshape_gives_back_the_labels():
    do = small()
    do('drop s\nlabel variable g "Visit"\nlabel variable x "Size"\nlabel define v 1 "one"\nlabel values g v')
    do("reshape wide x, i(id) j(g)\nsave wide\nuse wide\nreshape long")
    data = do.context.data
    assert (data["g"].label, data["g"].value_label, data["x"].label) == ("Visit", "v", "Size")
    assert data.sorted_by == ("id", "g")


def test_an_add_on_function_of_egen_is_passed_over_and_is_no_slip():
    do = small()
    with pytest.raises(Unsupported):
        do.session.run_call(do.session.parse("egen z = xtile(x)"))
    do("capture egen z = nvals(x)")
    assert "z" in do.context.data.unknown_variables
