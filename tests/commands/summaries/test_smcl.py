"""SMCL in `display`: the text that a plain log holds."""

import pytest

from tests.interpreter.running import DoFile


@pytest.mark.parametrize(
    ("items", "shown"),
    [
        ('"{hline 40}"', "-" * 40),
        ('"ab{hline}"', "ab" + "-" * 38),
        ('"{txt}area {res:0.9} {bf:{it:x}}{sf}"', "area 0.9 x"),
        ('"a{col 5}b{col 3}c"', "a   bc"),
        ('"{hline " 1 + 2 "}{c +}{c TT}{c |}"', "---+-|"),
        ('"{bf:ab}" _column(5) "c"', "ab  c"),
        ('"{ralign 5:a}{lalign 3:b}{center 5:c}|"', "    ab    c  |"),
        ('"{space 2}{dup 3:ab}{c -(}{c )-}"', "  ababab{}"),
        ('"{c e\'}{c o:}{c 65}{c 0x42}"', "éöAB"),
        ('"{help roctab:the help} {help lroc}"', "the help lroc"),
        ('"{unknown} {a, b} { }{"', "{unknown} {a, b} { }{"),
        ('_asis "{bf:a}" in smcl "{bf:b}"', "{bf:a}b"),
        ('"a{break}b"', "a\nb"),
        (
            '"{p 2 4 10}one two   three four five six seven{break}eight{p_end}"',
            "  one two three four five six\n    seven\n    eight",
        ),
        (
            '"{pstd}one two three four five six seven eight"',
            "    one two three four five six seven\n    eight",
        ),
    ],
)
def test_markup(items, shown):
    assert DoFile()(f"set linesize 40\ndisplay {items}") == f"{shown}\n"


def test_three_dots_keep_the_line_open():
    assert DoFile()('display "a{...}"\ndisplay "b"') == "ab\n"


def test_a_macro_keeps_the_markup():
    assert DoFile()('local a : display "{hline 2}"\ndisplay length("`a\'") "`a\'"') == "9--\n"


def test_columns_count_what_an_earlier_display_left_on_the_line():
    text = (
        'display "ab" _continue\ndisplay _column(5) "c" _continue\ndisplay "{col 8}d"\ndisplay _column(2) "e"'
    )
    assert DoFile()(text) == "ab  c  d\n e\n"
