"""Regular expressions that would never end, and the sets and classes of ustrregexm()."""

import pytest

from rocstata.data.functions import patterns
from rocstata.errors import StataError
from tests.interpreter.running import DoFile

SENTENCE = "Patient admitted with community acquired pneumonia and sepsis"


@pytest.mark.parametrize("function", ["regexm", "regexmatch", "ustrregexm"])
@pytest.mark.parametrize(("ending", "shown"), [(".", "0\n"), ("", "1\n")])
def test_a_repeat_within_a_repeat(function, ending, shown):
    assert DoFile()(f'display {function}("{SENTENCE}{ending}", "^([A-Za-z]+ ?)+$")') == shown


@pytest.mark.parametrize("call", ["regexm({})", 'regexr({}, "")', 'ustrregexra({}, "")'])
def test_a_search_that_would_never_end_is_refused(call, monkeypatch):
    monkeypatch.setattr(patterns, "_SECONDS_FOR_ONE_STRING", 0.01)
    with pytest.raises(StataError, match="takes too long"):
        DoFile().session.execute("display " + call.format(f'"{"a" * 80}b", "(a|aa)+$"'))


@pytest.mark.parametrize(
    ("pattern", "left"),
    [
        ("[a-z&&[^aeiou]]", "aé 1٢+!"),
        ("[:digit:]", "abé +!"),
        ("[[:punct:][:space:]]", "abé1٢+"),
        (r"[\x{e9}\p{S}]", "ab 1٢!"),
        (r"\P{L}", "abé"),
    ],
)
def test_sets_and_classes_of_characters(pattern, left):
    assert DoFile()(f'display ustrregexra("abé 1٢+!", "{pattern}", "")') == f"{left}\n"


def test_a_class_of_bytes_has_only_ascii_members():
    assert DoFile()('display regexreplaceall("aé1", "[[:alpha:]]", "")') == "é1\n"


@pytest.mark.parametrize(
    ("pattern", "runs"), [("a{100001}", False), ("(a{400}){400}", False), ("a{400}(b){2}c{400}", True)]
)
def test_a_pattern_may_not_fill_the_memory(pattern, runs):
    assert DoFile()(f'display ustrregexm("a", "{pattern}")') == "0\n" * runs
