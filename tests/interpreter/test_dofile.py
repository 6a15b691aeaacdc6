import pytest

from tests.interpreter.running import DoFile
from tests.running import STUDY, Lab, dataset


@pytest.mark.parametrize(
    ("header", "turns"),
    [
        ('foreach v in a "b c" (d', ["a", "b c", "(d"]),
        ("foreach v of local words", ["p", "q"]),
        ("foreach v of global words", ["r"]),
        ("foreach v of varlist y?", ["y1", "y2", "y3"]),
        ("foreach v of newlist n1 n2", ["n1", "n2"]),
        ("foreach v of numlist .1(.1).3 7", [".1", ".2", ".3", "7"]),
        ("forvalues v = 1/3", ["1", "2", "3"]),
        ("forvalues v = 3/1", []),
        ("forv v=5(-2)0", ["5", "3", "1"]),
        ("forvalues v = 10 20 to 35", ["10", "20", "30"]),
    ],
)
def test_loop_turns(header, turns):
    text = f'local words p q\nglobal words r\n{header} {{\ndisplay "`v\'"\n}}'
    assert DoFile(STUDY)(text).splitlines() == turns


@pytest.mark.parametrize(("number", "word"), [(1, "one"), (2, "two"), (3, "many")])
def test_one_branch_of_a_chain_runs(number, word):
    text = f"""if {number} == 1 {{
    if 0 display "never"
    display "one"
}}
// a comment may stand between
else if {number} == 2 display %3s "two"
else {{
    display "many"
}}"""
    assert DoFile()(text) == f"{word}\n"


def test_else_may_come_in_a_later_call():
    do = DoFile()
    do("if 0 display 1")
    assert do("else display 2") == "2\n"


def test_capture_stops_its_block_and_sets_rc():
    text = "capture {\ndisplay 1\nuse absent\nlocal reached 1\n}\ndisplay _rc `reached'\ncapture count\ndisplay _rc"
    assert DoFile()(text) == "601\n0\n"


def test_noisily_speaks_inside_quietly():
    assert DoFile()("quietly {\ndisplay 1\nnoisily display 2\n}\ncapture noisily drop z") == (
        "2\nvariable z not found\n"
    )


def test_exit_ends_the_file_from_inside_a_loop():
    assert DoFile()("forvalues i = 1/3 {\ndisplay `i'\nexit, clear\n}\ndisplay 9") == "1\n"


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("count\nforeach v in a {\n\ndrop `v'\n}", 111, 4),
        ("count\nif 1 {\ncount", 612, 2),
        ("if 1 {\n} else {\n}", 198, 1),
        ("if 1 { count }", 198, 1),
        ('if "a" count', 109, 1),
        ("}", 199, 1),
        ("count\ncount\nelse count", 199, 3),
        ("foreach v in a", 100, 1),
        ("forvalues i = 1(0)2 {\n}", 198, 1),
        ("forvalues i = 1/1e15 {\n}", 198, 1),
        ("local a {\ncount\n}", 198, 1),
        ("continue", 199, 1),
        ("do other", 601, 1),
        ("if 1 {\n" * 60 + "}\n" * 60, 1000, 1),
        ("if 1 " * 200 + "count", 1000, 1),
        ("input x\n1\nten\nend", 198, 3),
        ("exit 459", 459, 1),
    ],
)
def test_an_error_has_its_code_and_line(text, code, line):
    error = DoFile().error(text)
    assert (error.code, error.number) == (code, line)
    assert error.hint.startswith(f"line {line}")


def test_an_unclosed_comment_is_pointed_out():
    do = DoFile()
    assert do("* see data/*.dta\ncount") == ""
    assert "never closed" in do.notes[0]


def test_by_gives_each_group_the_result_of_an_if():
    lab = Lab()
    whole = lab("bysort site male: roctab d y1 if age > 45")
    part = lab('roctab d y1 if age > 45 & site == "north" & male == 1')
    assert f"\n{'-' * 79}\n-> site = north, male = 1\n{part}" in whole
    assert whole.count("->") == 6


def test_by_goes_on_after_an_error_only_with_rc0():
    do = DoFile(dataset(g=[1, 1, 2, 2], d=[0, 0, 0, 1], y=[1, 2, 3, 4]))
    do.error("by g: roctab d y")
    assert "1.0000" in do("by g, rc0: roctab d y")


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("by site: count", 5),
        ("bysort site: count in 1", 190),
        ("bysort site: display 1", 190),
        ("by site count", 198),
        ("version 20", 9),
    ],
)
def test_prefixes_that_are_refused(line, code):
    assert DoFile(STUDY).error(line).code == code


KISS32, MT64 = ".30910601\n", ".35762972\n"  # Stata's first draws after set seed 12345


@pytest.mark.parametrize(
    ("before", "draw"),
    [
        ("", MT64),
        ("version 13.1", KISS32),
        ("version 14", MT64),
        ("version 13: count", MT64),
        ("set rng kiss32", KISS32),
        ("set rng mt64\nversion 13", MT64),
        ("set rng kiss32\nset rng default", MT64),
    ],
)
def test_version_and_set_rng_choose_the_generator(before, draw):
    do = DoFile()
    do(before)
    assert do("set seed 12345\ndisplay runiform()") == draw


def test_version_is_a_prefix_of_a_single_line_and_keeps_the_wording():
    lab = Lab()
    assert lab("version 13: set seed 12345", "version 13: display runiform()") == KISS32
    assert lab("version 10: rocreg d y1, nobootstrap") == lab("rocreg d y1, nobootstrap")
