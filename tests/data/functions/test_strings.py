"""The string functions at each position in and around a text. The values follow from their definitions."""

from itertools import product
from math import nan

import pytest

from tests.data.functions.evaluating import results
from tests.interpreter.running import DoFile


@pytest.mark.parametrize(("function", "text"), [("substr", "abcd"), ("usubstr", "aécd")])
def test_a_part_has_the_characters_from_its_start_on(function, text):
    def part(start, length):
        first = start if start >= 0 else len(text) + 1 + start
        places = [place for place in range(1, 5) if 1 <= first <= place and not place >= first + length]
        return "".join(text[place - 1] for place in places)

    rows = list(product(range(-5, 6), (-1, 0, 1, 2, 9, nan)))
    assert results(function, [(text, *row) for row in rows]) == [part(*row) for row in rows]


@pytest.mark.parametrize(
    ("function", "given", "numbers", "expected"),
    [
        ("word", [" a  b c"], range(-4, 5), ["", "a", "b", "c", "", "a", "b", "c", ""]),
        ("ustrleft", ["aéc"], range(-1, 5), ["", "", "a", "aé", "aéc", "aéc"]),
        ("ustrright", ["aéc"], range(-1, 5), ["", "", "c", "éc", "aéc", "aéc"]),
        ("ustrpos", ["éaéa", "é"], range(6), [-2, 1, 3, 3, 0, 0]),
        ("ustrrpos", ["éaéa", "é"], range(6), [-2, 1, 1, 3, 3, 3]),
        ("subinstr", ["é é é", "é", "e"], [-1, 0, 1, 2, nan], ["é é é", "é é é", "e é é", "e e é", "e e e"]),
        ("usubinstr", ["é é", "é", "ee"], [0, 1, 3], ["é é", "ee é", "ee ee"]),
        ("subinword", ["a ba a", "a", "c"], [0, 1, 2, nan], ["a ba a", "c ba a", "c ba c", "c ba c"]),
        ("abbrev", ["displacement"], [4, 5, 6, 12, nan], ["dis~t"] * 2 + ["disp~t"] + ["displacement"] * 2),
        ("char", [], [-1, 65, 126, 256], ["", "A", "~", ""]),
        ("uchar", [], [-1, 233, 0xD7FF, 0xD800, 0xDFFF, 0xE000], ["", "é", "\ud7ff", "", "", "\ue000"]),
        ("uchar", [], [0x10FFFF, 0x110000], ["\U0010ffff", ""]),
        ("ustrtoname", ["1é€"], [0, 1], ["1é_", "_1é_"]),
    ],
)
def test_each_value_of_the_last_argument(function, given, numbers, expected):
    assert results(function, [(*given, number) for number in numbers]) == expected


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        ("strpos", {("abab", "a"): 1, ("abab", "b"): 2, ("abab", "c"): 0}),
        ("strrpos", {("abab", "a"): 3, ("abab", "c"): 0, ("abab", ""): 1}),
        ("ustrpos", {("éaé", "é"): 1, ("éaé", "c"): 0}),
        ("ustrrpos", {("éaé", "é"): 3, ("éaé", "c"): 0}),
        ("indexnot", {("ab", "ba"): 0, ("ab", "b"): 1}),
        ("strreverse", {("abc",): "cba"}),
        ("ustrreverse", {("aéc",): "céa"}),
        ("strltrim", {(" a ",): "a "}),
        ("strrtrim", {(" a ",): " a"}),
        ("udstrlen", {("a漢é",): 4}),
        ("ustrtoname", {("1 a",): "_1_a", ("a1",): "a1", ("a" * 33,): "a" * 32}),
        ("plural", {(-1, "ox", "+en"): "ox", (2, "ox", "+en"): "oxen", (2, "data", "-ta"): "da"}),
        ("ustrnormalize", {("ﬁÉ", "nfkcc"): "fié", ("ﬁ", "nfkc"): "fi", ("ﬁ", "nfc"): "ﬁ", ("a", "x"): ""}),
    ],
)
def test_values(function, expected):
    assert results(function, list(expected)) == list(expected.values())


@pytest.mark.parametrize("function", ["ustrregexra", "regexreplaceall"])
def test_a_replacement_takes_captures_and_escapes(function):
    rows = [("aA", "(a)(x)?", r"<$1$2$3\$>", 0), ("aA", "(a)(x)?", "<$0>", 1), ("aA", r"\x{41}", "", 0)]
    assert results(function, rows) == ["<a$>A", "<a><A>", "a"]


def test_a_part_of_a_character_can_be_replaced():
    do = DoFile()
    do('assert subinstr("é", char(169), char(168), .) == "è" & subinstr("ab", "a", "é", .) == "éb"')
    assert do.session.omission_count == 0
