"""`syntax`, `marksample` and the other ways in which a program reads its arguments."""

import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset

NAN = float("nan")


@pytest.fixture
def run():
    return DoFile(
        dataset(
            d=[0, 1, 0, 1], x1=[1, NAN, 3, 4], x2=[5, 6, 7, 8], weight=[1, 2, 0, NAN], s=["a", "", "c", "d"]
        )
    )


def parsed(run, diagram, arguments):
    run(f'local 0 `"{arguments}"\'\nsyntax {diagram}')
    return {name: text for name, text in run.context.locals.items() if text and name != "0"}


@pytest.mark.parametrize(
    ("diagram", "arguments", "macros"),
    [
        ("varlist", "x* d", {"varlist": "x1 x2 d"}),
        ("[varlist]", "", {"varlist": "d x1 x2 weight s"}),
        ("[varlist(default=none)] [if] [in]", "", {}),
        ("varname(numeric)", "wei", {"varlist": "weight"}),
        ("varlist(fv)", "i.d c.x1#c.x2 x?", {"varlist": "i.d c.x1#c.x2 x1 x2"}),
        (
            "newvarlist",
            "a double(b c) z1-z2",
            {"varlist": "a b c z1 z2", "typlist": "float double double float float"},
        ),
        ("namelist(min = 2)", "p q", {"namelist": "p q"}),
        ("name(name=who)", "p", {"who": "p"}),
        ("anything [if]", "1 (a, b) if d", {"anything": "1 (a, b)", "if": "if d"}),
        ("anything(equalok everything)", "a = 1 if d", {"anything": "a = 1 if d"}),
        ("[if/] [in/]", "in 1/2 if d == 1", {"if": "d == 1", "in": "1/2"}),
        ("[if in]", "in 2", {"in": "in 2"}),
        ("using", 'using "a b.dta"', {"using": 'using "a b.dta"'}),
        ("using/", 'using "a b.dta"', {"using": "a b.dta"}),
        ("newvarname =exp", "z = x1 >= 2", {"varlist": "z", "typlist": "float", "exp": "= x1 >= 2"}),
        ("[=/exp]", "=1", {"exp": "1"}),
        ("[fweight pweight]", "[pw=x2]", {"weight": "pweight", "exp": "= x2"}),
        ("[aw fw/]", "[w=x2]", {"weight": "aweight", "exp": "x2"}),
        (
            "[, Detail noCONStant NOLOg]",
            ", d nocons nolo",
            {"detail": "detail", "constant": "noconstant", "nolog": "nolog"},
        ),
        ("[, noCONStant]", ", constant", {}),
        ("[, Reps(integer 50) Cut(real .5) Level(cilevel)]", "", {"reps": "50", "cut": ".5", "level": "95"}),
        (
            ", Reps(int) [Cut(real 1) Level(cilevel)]",
            ", r(9) c(0.25) l(90)",
            {"reps": "9", "cut": ".25", "level": "90"},
        ),
        ("[, at(numlist >= 0 <=1 sort missingok)]", ", at(1 . 0(.25).5)", {"at": "0 .25 .5 1 ."}),
        ("[, by(varname) GENerate(name)]", ", by(wei) gen(z)", {"by": "weight", "generate": "z"}),
        (
            "[, a(string) b(str asis) TItle(passthru)]",
            ', a("x y") b("x") ti("T")',
            {"a": "x y", "b": '"x"', "title": 'title("T")'},
        ),
        ("[, Save *]", ", s(f) other more(1, 2)", {"options": "s(f) other more(1, 2)"}),
    ],
)
def test_the_parts_go_to_their_macros(run, diagram, arguments, macros):
    assert parsed(run, diagram, arguments) == macros


@pytest.mark.parametrize(
    ("diagram", "arguments", "code", "message"),
    [
        ("varlist", "", 100, "varlist required"),
        ('anything(id="a model")', "", 100, "a model required"),
        ("", "d", 101, "varlist not allowed"),
        ("varlist", "d if d", 101, "if not allowed"),
        ("varlist", "d in 1", 101, "in range not allowed"),
        ("varlist", "d = 1", 101, "=exp not allowed"),
        ("varlist [fw]", "d [aw=x1]", 101, "aweights not allowed"),
        ("varlist", "d, x", 101, "options not allowed"),
        ("varlist", "i.d", 101, "factor-variable and time-series operators not allowed"),
        ("using", "", 100, "using required"),
        ("varlist(min=2)", "d", 102, "too few variables specified"),
        ("varname", "x*", 103, "too many variables specified"),
        ("varlist(numeric)", "s", 109, "string variables not allowed in varlist;\ns is a string variable"),
        ("newvarname", "d", 110, "variable d already defined"),
        (", by(varname)", "", 198, "option by() required"),
        ("[, DETail]", ", de", 198, "option de not allowed"),
        ("[, n(integer 1)]", ", n(1.5)", 198, "option n() incorrectly specified"),
        (
            "[, at(numlist >0)]",
            ", at(0)",
            125,
            "at() invalid -- invalid numlist has elements outside of allowed range",
        ),
        ("[, by(varname)]", ", by(q)", 111, "variable q not found\n(error in option by())"),
        ("varlist [if", "d", 197, "invalid syntax"),
        ("[, n(whole)]", "", 197, "invalid syntax"),
    ],
)
def test_arguments_that_do_not_fit_are_refused(run, diagram, arguments, code, message):
    error = run.error(f"local 0 {arguments}\nsyntax {diagram}")
    assert (error.code, error.message) == (code, message)


def test_syntax_empties_what_an_earlier_one_set(run):
    parsed(run, "[if] [, Detail]", "if d, d")
    assert parsed(run, "[if] [, Detail]", "") == {}


@pytest.mark.parametrize(
    ("arguments", "options", "marked"),
    [
        ("x1", "", [1, 0, 1, 1]),
        ("x1", ", novarlist", [1, 1, 1, 1]),
        ("x2 if d in 1/3", "", [0, 1, 0, 0]),
        ("x2 [fw=weight]", "", [1, 1, 0, 0]),
        ("x2 [fw=weight]", ", zeroweight", [1, 1, 1, 0]),
        ("ib1.d#c.x1", "", [1, 0, 1, 1]),
        ("s", "", [0, 0, 0, 0]),
        ("s", ", strok", [1, 0, 1, 1]),
    ],
)
def test_marksample(run, arguments, options, marked):
    run(
        f"program p\nsyntax varlist(fv) [if] [in] [fw]\nmarksample touse {options}\ngen m = `touse'\nend\np {arguments}"
    )
    assert run.column("m") == marked
    assert run.context.data.names[-2:] == ["s", "m"]


def test_mark_and_markout(run):
    run("mark m if x2 > 5\nmarkout m x1")
    assert run.column("m") == [0, 0, 1, 1]


def test_args_and_shift(run):
    program = "program p\nargs a b c d\ndi \"`a'|`b'|`c'|`d'\"\nmac shift\ndi \"`*'|`3'\"\nend\n"
    assert run(program + 'p 1 "two words" 3') == "1|two words|3|\ntwo words 3|\n"


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ('a "b c" d', ["a", "b c", "d"]),
        ('"a b"', ["a", "b"]),
        ('"a+b c, d", parse("+,")', ["a", "+", "b c", ",", "d"]),
        ('x==1 (y, p(" =(")', ["x", "==", "1", "(", "y"]),
        ("", []),
    ],
)
def test_tokenize(run, text, tokens):
    run(f"tokenize 1 2 3 4 5 6 7\ntokenize {text}")
    assert list(run.context.locals.values()) == tokens


@pytest.mark.parametrize(
    ("text", "options", "macros"),
    [
        (" a b c", "", {"a": "a", "b": " b c"}),
        ('"x y" z', ", qed(q)", {"a": "x y", "b": " z", "q": "1"}),
        ('"x y" z', ", quotes", {"a": '"x y"', "b": " z"}),
        ("x y, z", ', parse(",")', {"a": "x y", "b": ", z"}),
        (", z", ', parse(" ,")', {"a": ",", "b": " z"}),
        ("(x (y)) z", ", match(m)", {"a": "x (y)", "b": " z", "m": "("}),
        ("f(x y) z", ", bind", {"a": "f(x y)", "b": " z"}),
        ("", "", {"a": "", "b": ""}),
    ],
)
def test_gettoken(run, text, options, macros):
    run(f'global g `"{text}"\'\ngettoken a b : (global) g {options}')
    assert dict(run.context.locals) == macros


def test_unab_and_numlist(run):
    assert run('unab v : x* d\nnumlist "3 1/2", sort integer\ndi "`v\' `r(numlist)\'"') == "x1 x2 d 1 2 3\n"
    assert run.error("unab v : x*, max(1)").code == 103
    refused = {
        '"2 1", ascending': 124,
        '"0", range(> 0)': 125,
        '".5", integer': 126,
        '"1 ."': 127,
        '"1", min(2)': 122,
    }
    assert {text: run.error(f"numlist {text}").code for text in refused} == refused


def test_a_new_variable_is_made_with_the_modifier_generate():
    do = DoFile()
    do("set obs 2\nlocal 0 double fresh\nsyntax newvarname(generate)")
    assert (do.column("fresh"), do.context.data["fresh"].storage) == ([None, None], "double")
