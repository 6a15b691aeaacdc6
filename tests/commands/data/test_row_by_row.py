"""`replace` stores each row before it computes the next, so a later row reads what the type kept."""

import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset


@pytest.mark.parametrize(
    ("declared", "value", "options", "kept", "final_type"),
    [
        ("float", ".1", "", "float(.1)", "float"),
        ("float", "-.1", "", "float(-.1)", "float"),
        ("float", "1.1e38", "", "float(1.1e38)", "float"),
        ("float", "2e38", "", "2e38", "double"),
        ("float", "-2e38", "", "-2e38", "double"),
        ("float", "2^127", "nopromote", ".", "float"),
        ("float", "-2^127", "nopromote", ".", "float"),
        ("float", "2^127 - 2^80", "nopromote", ".", "float"),
        ("float", "2^80 - 2^127", "nopromote", ".", "float"),
        ("float", ".a", "", ".a", "float"),
        ("double", ".1", "", ".1", "double"),
        ("byte", ".1", "", "float(.1)", "float"),
        ("int", ".1", "", "float(.1)", "float"),
        ("long", ".1", "", ".1", "double"),
        ("long", "2^24 + 1", "", "2^24 + 1", "long"),
        ("byte", "2^24 + 1", "", "2^24 + 1", "long"),
        ("byte", "2.5", "nopromote", "2", "byte"),
        ("byte", "100", "nopromote", "100", "byte"),
        ("byte", "101", "nopromote", ".", "byte"),
        ("byte", "-127", "nopromote", "-127", "byte"),
        ("byte", "-128", "nopromote", ".", "byte"),
        ("int", "32741", "nopromote", ".", "int"),
    ],
)
def test_a_later_row_reads_the_number_as_it_was_stored(declared, value, options, kept, final_type):
    do = DoFile(dataset(x=[1, 2]))
    do(f"generate {declared} v = 7\nreplace v = cond(_n == 1, {value}, v[1] == {kept}), {options}")
    assert (do.column("v")[1], do.context.data["v"].storage) == (1, final_type)


@pytest.mark.parametrize(("options", "expected"), [("", ["abcd", "4"]), ("nopromote", ["ab", "2"])])
def test_a_later_row_reads_the_string_as_it_was_stored(options, expected):
    do = DoFile(dataset(x=[1, 2]))
    do(f'generate str2 v = ""\nreplace v = cond(_n == 1, "abcd", string(strlen(v[1]))), {options}')
    assert do.column("v") == expected


@pytest.mark.parametrize(
    ("declared", "value", "display_format"),
    [("byte", "1e6", "%8.0g"), ("int", ".5", "%8.0g"), ("long", ".5", "%12.0g"), ("float", "1e39", "%9.0g")],
)
def test_a_widened_variable_keeps_its_format(declared, value, display_format):
    do = DoFile(dataset(x=[1, 2]))
    do(f"generate {declared} v = 7\nreplace v = {value} in 1")
    assert do.context.data["v"].storage != declared
    assert do.context.data["v"].format == display_format


def test_a_value_is_carried_down_a_chain_of_copies():
    do = DoFile(dataset(v=[1, 2, 3, 4, 5], copies=[0, 1, 1, 0, 1]))
    do("replace v = v[_n-1] if copies")
    assert do.column("v") == [1, 1, 1, 4, 4]
