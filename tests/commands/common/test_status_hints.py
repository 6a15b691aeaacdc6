"""What a user is told about a status or a marker that cannot be used as it is."""

import numpy as np
import pytest

from rocstata.commands.common.reversal import own_labels, reversal_label, reversed_from
from rocstata.commands.common.status_values import StatusValue, listed, status_values, sure_name
from rocstata.commands.common.variables import one_variable, status_and_markers
from rocstata.commands.common.worded_markers import encoding_hint, ranking_hint
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.running import dataset

LETTERS = list("abcdefghijklmn")


def worded(words, name="m"):
    return Variable(name, np.array(words, dtype=object), "str")


def values_of(variable, labels=None):
    return status_values(variable, variable.values, labels or {})


def coded(codes, storage="double", labels=None):
    return values_of(Variable("d", np.array(codes, dtype=float), storage), labels)


@pytest.mark.parametrize("stray", [-1, 0.5, 2])
def test_a_status_below_between_or_above_0_and_1_is_refused(stray):
    error = DoFile(dataset(d=[0, 1, stray], y=[1, 2, 3])).error("roctab d y")
    assert error.message == "true status variable d must be 0 or 1"


@pytest.mark.parametrize(("count", "offers_each"), [(8, True), (9, False)])
def test_up_to_eight_values_of_a_status_are_offered_as_the_cases(count, offers_each):
    hint = DoFile(dataset(d=range(1, count + 1), y=range(count))).error("roctab d y").hint
    assert ("--case 1 or --case 2" in hint) == offers_each
    assert ("8 (1 row) and 1 more; the true status comes first" in hint) != offers_each


@pytest.mark.parametrize(
    ("count", "ending"),
    [
        (11, '"k" (1 row)'),
        (12, '"l" (1 row)'),
        (13, '"l" (1 row) and 1 more'),
        (14, '"l" (1 row) and 2 more'),
    ],
)
def test_a_list_of_values_stops_after_twelve_and_counts_the_rest(count, ending):
    assert listed(values_of(worded(LETTERS[:count]))).endswith(ending)


def test_a_value_is_listed_with_its_rows_and_at_most_forty_characters():
    assert str(StatusValue((1.0,), "1", "", 0)) == "1 (0 rows)"
    assert listed(values_of(worded(["a" * 39, "b" * 40, "c" * 41, "c" * 41]))) == (
        f'"{"a" * 39}" (1 row), "{"b" * 40}" (1 row), "{"c" * 40}..." (2 rows)'
    )


def test_a_value_answers_to_its_own_label_and_code_alone():
    (value,) = coded([1], labels={1.0: "Ill"})
    words = ["ill", " ILL ", "1", "1.0", "healthy", "well", "0", "2", "true", "false"]
    assert [word for word in words if value.answers_to(word)] == words[:4]
    assert coded([1])[0].answers_to("TRUE")


def test_a_name_that_two_values_share_or_that_another_has_is_not_offered():
    first, second = found = coded([1, 2], labels={1.0: "same", 2.0: "same"})
    assert (sure_name(first, found), sure_name(second, found)) == ("1", "2")
    assert sure_name(coded([3])[0], found) is None


@pytest.mark.parametrize(
    ("code", "storage", "text"),
    [
        (1e15 - 1, "double", "999999999999999"),
        (1e15, "double", "1000000000000000.0"),
        (1e17, "double", "1e+17"),
        (1 / 3, "double", "0.3333333333333333"),
        (float(np.float32(0.1)), "float", "0.1"),
    ],
)
def test_a_code_is_shown_with_the_digits_that_tell_it_apart(code, storage, text):
    assert coded([code], storage)[0].text == text


@pytest.mark.parametrize("hint", [ranking_hint, encoding_hint])
def test_a_variable_of_two_to_ten_words_gets_a_hint(hint):
    assert [count for count in range(13) if hint(worded(LETTERS[:count]))] == list(range(2, 11))


@pytest.mark.parametrize("hint", [ranking_hint, encoding_hint])
def test_words_that_start_with_a_digit_are_taken_for_flawed_numbers(hint):
    assert hint(worded(["a1", "b2"]))
    assert not hint(worded(["1a", "bb"]))


@pytest.mark.parametrize("word", ['a"b', "a$b", "a`b"])
def test_no_ranking_is_offered_for_words_that_a_line_could_not_quote(word):
    assert not ranking_hint(worded([word, "other"]))


@pytest.mark.parametrize(("hint", "ending"), [(ranking_hint, "_rank"), (encoding_hint, "_code")])
def test_the_name_that_a_hint_makes_up_fills_32_characters_at_most(hint, ending):
    assert f"generate({'n' * 27}{ending})" in hint(worded(["a", "b"], "n" * 32))


def test_a_scale_is_known_when_all_its_words_are_used():
    hint = ranking_hint(worded(["always", "never", "often", "rarely", "sometimes"]))
    assert "never < rarely < sometimes < often < always" in hint


def test_two_words_for_one_step_of_a_scale_leave_the_order_unknown():
    assert "their order is not known" in ranking_hint(worded(["low", "low risk", "high"]))


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("ttest s == 1", "use s_code in its place"),
        ("roctab d s", "to rank them as"),
        ("roctab s d", "say which are the cases"),
    ],
)
def test_a_string_gets_the_hint_of_its_role(line, advice):
    assert advice in DoFile(dataset(d=[0, 1], s=["low", "high"])).error(line).hint


@pytest.mark.parametrize(
    ("words", "names_the_cell"),
    [(["yes", "no"], False), (["1st", "22nd"], False), (["no1", "yes"], True), (["0", "?"], True)],
)
def test_the_cell_that_made_a_status_a_string_is_named_if_others_end_in_digits(words, names_the_cell):
    do = DoFile(dataset(d=words, y=[1, 2]))
    do.context.data["d"].reading_note = "row 2 is no number"
    assert ("row 2 is no number; " in do.error("roctab d y").hint) == names_the_cell


def test_a_status_needs_a_marker_unless_the_command_says_otherwise():
    context = DoFile(dataset(d=[0, 1], y=[1, 2])).context
    assert len(status_and_markers("d y", context)[1]) == 1
    with pytest.raises(StataError, match="too few variables"):
        status_and_markers("d", context)


@pytest.mark.parametrize("names", ["", "d y"])
def test_by_takes_exactly_one_variable(names):
    with pytest.raises(StataError, match="only one variable"):
        one_variable(names, "by", DoFile(dataset(d=[0, 1], y=[1, 2])).context)


@pytest.mark.parametrize(
    ("marker", "is_hinted"), [([1, 1, 1, 1], False), ([1, 2, 1, 1], True), ([1, 1, 1, 2], False)]
)
def test_only_an_area_under_a_half_is_hinted_at(marker, is_hinted):
    do = DoFile(dataset(d=[0, 0, 1, 1], y=marker))
    do("roctab d y")
    assert any("the area of y is under 0.5" in note for note in do.notes) == is_hinted


def test_a_dash_before_a_marker_is_said_not_to_negate_it():
    do = DoFile(dataset(d=[0, 1], y=[1, 2]))
    do("roctab d -y")
    assert do.notes[0].startswith("hint: -y does not negate y")


def test_a_reversed_marker_has_the_labels_of_its_source_while_that_exists():
    do = DoFile(dataset(hb=[1, 2], minus=[-1, -2]))
    do('label define a 1 "source"\nlabel define b -1 "own"\nlabel values hb a\nlabel values minus b')
    do(f'label variable minus "{reversal_label("hb")}"')
    data = do.context.data
    assert (reversed_from(data["minus"]), reversed_from(data["hb"])) == ("hb", None)
    assert own_labels(data["minus"], data) == own_labels(data["hb"], data) == {1: "source"}
    do("drop hb")
    assert own_labels(do.context.data["minus"], do.context.data) == {-1: "own"}
