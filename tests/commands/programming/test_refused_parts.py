"""Lines that the programming and summary commands refuse, or that rocstata lacks, with their return codes."""

import pytest

from rocstata import limits
from rocstata.errors import StataError, Unsupported
from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import MIXED, TESTED, withheld
from tests.running import dataset

POSTED = "matrix b = (1, 2); ereturn post b; "

# The code, the start of the message, and the lines. The last is the one to be refused.
REFUSED = r"""
111 | mine:  variable q not found | unab a : q, name(mine)
111 | variable q not found | unab a : q
2147483647 |  | error 2147483647
198 | invalid | error 2147483648
198 | a-b invalid name | args a-b
198 | invalid syntax | args
198 | a-b invalid name | local a-b 1
198 | invalid syntax | local
199 | command matrix nosuch is | matrix nosuch A
198 | invalid | matrix rename A B C
198 | invalid | matrix A = 1; svmat str5 A
503 | conformability | matrix A = I(2); matrix A[2, 1] = (1, 2 \ 3, 4)
198 | 1a invalid name | local 0 1a; syntax namelist
122 | invalid numlist has too few | numlist ""
109 | string variables | local 0 i.s; syntax varlist(fv numeric)
503 | conformability | matrix b = (1, 2); matrix V = 1; ereturn post b V
507 | name conflict | matrix b = 1; matrix V = 1; matrix rownames V = c1; matrix colnames V = d; ereturn post b V
109 | type mismatch | postfile h str3 a using one; post h (1)
198 | invalid | tempvar
198 | invalid | tempvar a-b
198 | invalid syntax | mark
198 | invalid syntax | mark a b
402 | negative weights | mark a [pweight = -.5]
198 | invalid | set scheme
198 | option on() not allowed | local 0 , on(1); syntax [, on]
198 | option n not allowed | local 0 , n; syntax [, n(integer 1)]
198 | option n() required | local 0 , n(); syntax, n(string)
111 | variable q not found | local 0 , v(q); syntax, v(varlist)
198 | 1a invalid name | local 0 , v(1a); syntax, v(name)
198 | option l() incorrectly | local 0 , l(.); syntax, l(cilevel)
198 | invalid syntax | local a : subinstr local b "c"
198 | invalid syntax | version 101
198 | invalid 'as nosuch' | display as nosuch 1
198 | _char() must be | display _char(300)
198 | invalid | cii means 10 1
198 | invalid | cii proportions 10
411 | the successes must be | cii proportions 10 -1
411 | the successes must be | cii proportions 10 -.01
198 | only one of exact or wald | cii proportions 10 1, exact wald
198 | invalid | ttesti 1 2 3 4 5 6 7
198 | invalid syntax | matrix list
198 |  | set rng nosuch
"""
IN_A_PROGRAM = f"""
198 | invalid syntax | matrix b = 1; ereturn matrix b = b
301 | last estimates not found | matrix c = 1; ereturn repost b = c
503 | conformability | {POSTED}matrix c = 1; ereturn repost b = c
198 | invalid | {POSTED}matrix c = (1, 2); ereturn repost W = c
198 | invalid | {POSTED}matrix c = (1, 2); ereturn repost b + c
"""
LACKING = f"""
198 | confirm frame | confirm frame a
101 | options not allowed | version 14, missing
101 | list rsort | local a : list rsort b
101 | sysdir not allowed | local a : sysdir PLUS
198 | option border() | matrix A = 1; matlist A, lines(cells)
101 | factor-variable | mkmat i.g
198 | constraints not allowed | ereturn post b V C
198 | ereturn display not allowed | {POSTED}ereturn display
101 | L.i.g not allowed | mark a; markout a L.i.g
101 | factor-variable | summarize i.g, detail
101 | factor-variable | summarize ib2.g
2000 | no observations | summarize i.g if 0
199 | command ci variances | ci variances x
103 | too many variables | kap x g x
111 | kappawgt mine not found | kap x g, wgt(mine)
101 | factor-variable | list i.g
101 | iweights not allowed | summarize x [iweight = g]
"""


def small():
    return DoFile(dataset(x=[1, 2, 3], g=[1, 1, 2], s=["a", "b", "c"]))


@pytest.mark.parametrize("row", REFUSED.strip().splitlines())
def test_a_wrong_line_is_refused(row):
    code, start, lines = row.split(" | ")
    error = small().error(lines.replace("; ", "\n"))
    assert (error.code, error.message[: len(start)]) == (int(code), start)


@pytest.mark.parametrize("row", IN_A_PROGRAM.strip().splitlines())
def test_wrong_estimates_are_not_posted(row):
    code, start, lines = row.split(" | ")
    error = small().error(f"program mine, eclass; {lines}; end; mine".replace("; ", "\n"))
    assert (error.code, error.message[: len(start)]) == (int(code), start)


@pytest.mark.parametrize("row", LACKING.strip().splitlines())
def test_what_only_stata_has_is_unsupported(row):
    code, start, lines = row.split(" | ")
    do, (*before, last) = small(), lines.split("; ")
    do("\n".join(before))
    with pytest.raises(Unsupported) as refusal:
        do.session.run_call(do.session.parse(last))
    assert (refusal.value.code, refusal.value.message[: len(start)]) == (int(code), start)


@pytest.mark.parametrize(
    ("limit", "most", "fitting", "too_large"),
    [
        ("CELLS", 6, "matrix A = (1, 2)\nsvmat A", "matrix B = (1, 2, 3)\nsvmat B"),
        ("OBSERVATIONS", 2, "postfile h a using one\npost h (1)\npost h (2)", "post h (3)"),
        ("MACRO_LENGTH", 99, 'display "a" _dup(49) "bb"', 'display "abc" _dup(97) "b"'),
    ],
)
def test_a_result_may_be_as_large_as_its_limit(monkeypatch, limit, most, fitting, too_large):
    do = small()
    monkeypatch.setattr(limits, limit, getattr(limits, limit)._replace(most=most))
    do(fitting)
    with pytest.raises(StataError, match="too many"):
        do(too_large)


@pytest.mark.parametrize(
    ("before", "lost", "kept"),
    [
        (TESTED + "local 0 `r(name)'\nsyntax newvarname(generate)", "summarize fresh", "count"),
        (MIXED + "sort p\ndrop p", "local keys : sortedby", "levelsof d\nmark used"),
        (MIXED, "describe, short", "describe y1"),
        (MIXED, "describe y1, varlist", "describe y1"),
        ("logit d y1\nestadd scalar k = 1", "local names : e(scalars)", "count\nlocal names : r(scalars)"),
    ],
)
def test_a_line_that_was_not_run_withholds_only_what_needs_it(before, lost, kept):
    found = withheld(f"{before}\n{lost}\n{kept}")
    assert found[-1] == lost


def test_a_false_assertion_names_its_first_row():
    assert small().error("assert x < 2").hint.endswith("the first is row 2")


def test_the_first_character_can_be_displayed():
    assert small()("display _char(1)")


@pytest.mark.parametrize(
    ("line", "hint"), [("matrix nosuch A", "write matrix [define] name"), ("matrix list", "name one matrix")]
)
def test_a_wrong_matrix_command_shows_the_right_form(line, hint):
    assert hint in small().error(line).hint


def test_a_test_of_means_has_one_comparison():
    assert small().error("ttest x == 1 == 2").code in (111, 198)
