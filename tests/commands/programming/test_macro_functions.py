"""The functions after the colon of `local`, c(), `confirm`, `levelsof` and `ds`."""

import os
from pathlib import Path

import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset

SETTING = r"""
local a x y x "p q"
local b y x z
local c z y x
global g y
local text one two one someone é
label define yes 0 "No" 1 "Yes, surely" .a "Refused"
label values d yes
label variable x "Marker"
matrix A = (1, 2 \ 3, 4)
matrix colnames A = e:u v
scalar k = 1
sort d x
quietly count
"""


@pytest.fixture
def run():
    run = DoFile(dataset(d=[0, 1, 0, 1], x=[0.5, float("nan"), 3, 3], s=["b c", "", "a", "a"]))
    run(SETTING)
    return run


@pytest.mark.parametrize(
    ("function", "text"),
    [
        ("list sizeof a", "4"),
        ("list uniq a", 'x y "p q"'),
        ("list dups a", "x"),
        ("list sort b", "x y z"),
        ("list clean a", 'x y x "p q"'),
        ("list a - b", 'x "p q"'),
        ("list a|b", 'x y x "p q" z'),
        ("list a & b", "x y"),
        ("list b == c", "0"),
        ("list b === c", "1"),
        ("list global(g) in b", "1"),
        ("list a in b", "0"),
        ('list posof "p q" in a', "4"),
        ('list posof "none" in a', "0"),
        ('subinstr local text "one" "1"', "1 two one someone é"),
        ('subinstr local text "one" "", all', " two  some é"),
        ('subinstr local text "one" "\\1", all word', "\\1 two \\1 someone é"),
        ("length local text", "22"),
        ("ustrlen local text", "21"),
        ("copy global g", "y"),
        ('piece 2 9 of "one two three four"', "three"),
        ("type x", "double"),
        ("type s", "str3"),
        ("format x", "%10.0g"),
        ("var lab x", "Marker"),
        ("val l d", "yes"),
        ("sortedby", "d x"),
        ("label (d) 1", "Yes, surely"),
        ("label yes 1 3", "Yes"),
        ("label yes .a", "Refused"),
        ("label yes 7", "7"),
        ("label yes 7, strict", ""),
        ("label (d) maxlength", "11"),
        ("colnames A", "u v"),
        ("colfullnames A", "e:u v"),
        ("coleq A, quoted", '"e" "_"'),
        ("rowsof A", "2"),
        ("colnumb A v", "2"),
        ("r(scalars)", "N"),
        ("all scalars", "k"),
        ('all globals "g*"', "g"),
        ("permname x", "x1"),
        ("permname y", "y"),
        ("char x[none]", ""),
    ],
)
def test_macro_functions(run, function, text):
    run(f"local result : {function}")
    assert run.context.locals["result"] == text


def test_subinstr_counts_its_changes_or_leaves_the_count_unknown(run):
    line = 'local t : subinstr local text "one" "", all count(local n)\n'
    assert run(line + "di `n'") == "3\n"
    assert run(f"sdtest x, by(d)\nif r(p) {{\n{line}}}\ndi `n'\ndi \"`b'\"") == "y x z\n"


def test_macval_and_characteristics(run):
    run.context.data.annotate("x", characteristics={"unit": "mg"})
    run("local late \\`b'\nlocal kept `macval(late)'\nlocal unit `x[unit]' `x[]' `d[unit]'")
    assert (run.context.locals["kept"], run.context.locals["unit"]) == ("`b'", "mg unit")


def test_what_stata_has_and_we_lack_is_passed_over_and_a_slip_is_an_error(run):
    assert run("local p : sysdir PLUS\ndi \"`p'\"\nlocal q = c(processors)\ndi `q'\ndi 1") == "1\n"
    assert run.error("local p : nonsense").code == 101


def test_macro_drop_and_list(run):
    assert run("global g2 z\nmacro list g2 _b") == "g2:             z\n_b:             y x z\n"
    assert run("macro drop g* _b\ndi \"$g$g2`b'|`c'\"") == "|z y x\n"


def test_system_values(run):
    assert run("di c(maxbyte), c(epsfloat), c(maxdouble) < ., word(c(Mons), 2)") == "100 1.192e-07 1 Feb\n"
    assert run("di c(pwd)") == f"{os.path.realpath(Path.cwd())}\n"
    assert run("di c(changed)\nqui save a\ndi c(changed), c(filename)") == "1\n0 a.dta\n"
    assert run("version 13\ndi c(version), c(rng_current)") == "13 kiss32\n"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("variable d x", 0),
        ("v q", 111),
        ("numeric variable s", 7),
        ("string var s", 0),
        ("str3 v s", 0),
        ("str# v s", 0),
        ("double variable x", 0),
        ("int variable x", 7),
        ("new variable q", 0),
        ("new variable q d", 110),
        ("new variable 1q", 198),
        ("variable", 7),
        ("number -1.5e3", 0),
        ("number abc", 7),
        ("n", 7),
        ("integer number 1.5", 7),
        ("int n 2", 0),
        ("names a b", 0),
        ("name 1a", 7),
        ("existence a", 0),
        ("e", 6),
        ("matrix A", 0),
        ("matrix k", 111),
        ("scalar k", 0),
        ("scalar A", 111),
        ("format %9.2f", 0),
        ("string format %9.2f", 7),
        ("date format %td", 0),
        ("format 9", 7),
        ("file absent.dta", 601),
        ("new file absent.dta", 0),
        ("new file absent/a.dta", 603),
        ("nonsense", 198),
    ],
)
def test_confirm(run, text, code):
    assert run(f"capture confirm {text}\ndisplay _rc") == f"{code}\n"


def test_confirm_exact_refuses_an_abbreviation(run):
    assert run("rename x marker\nconfirm variable mark\ncap confirm variable mark, exact\ndi _rc") == "111\n"


def test_confirm_of_an_unknown_variable_leaves_the_return_code_unknown(run):
    assert (
        run("meprobit d x || d:\npredict p\ncap confirm variable p\ndi _rc\ncap confirm new v p\ndi _rc")
        == ""
    )


def test_error(run):
    assert run("error 0") == ""
    assert str(run.error("error 2000")) == "no observations\nr(2000);"


def test_levelsof(run):
    assert (
        run('levelsof x, local(l) matcell(F) matrow(R)\ndi "`l\'", r(N), r(r), F[2,1], R[1,1]')
        == ".5 3\n.5 3 3 2 2 .5\n"
    )
    assert run("levelsof x if d, missing sep(,)") == "3,.\n"
    assert run("levelsof s") == '`"a"\' `"b c"\'\n'
    assert run("levelsof s, clean") == "a b c\n"
    assert run('levelsof x if 0, l(l)\ndi "[`l\']"') == "[]\n"


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("", "d x s"),
        (", alpha", "d s x"),
        ("x, not", "d s"),
        (", has(type numeric)", "d x"),
        (", not(type double)", "s"),
        (", has(type 1/5)", "s"),
        (", has(vallabel)", "d"),
        (", has(varlabel mark*) insensitive", "x"),
    ],
)
def test_ds(run, text, names):
    assert run(f"ds {text}").split() == run.context.r.macros["varlist"].split() == names.split()


def test_ds_fills_columns_downwards():
    run = DoFile(dataset(**{f"variable_{letter}": [1] for letter in "abcde"}), linesize=40)
    assert run("ds") == "variable_a  variable_c  variable_e\nvariable_b  variable_d\n"


def test_a_leading_string_is_an_item_of_its_own(run):
    assert run('display "a" + 1\ndisplay ("a" + "b")') == "a1\nab\n"
    assert run('display _asis "{txt}" _quote') == '{txt}"\n'
    assert run.error('display "a" + "b"').message == 'a+"b" invalid name'
