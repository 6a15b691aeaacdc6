"""Cutting text into cells, and the labels, notes and remedies that its headings and words lead to."""

import pytest

from rocstata.data.readers.layout import Layout
from rocstata.data.readers.options import ReadOptions, delimiter_character
from rocstata.data.readers.records import TextFile
from rocstata.data.readers.remedies import remedy
from rocstata.data.readers.row_names import with_row_names
from tests.data.readers.checking import refused


def rows(text, delimiter=",", headings=("a", "b")):
    return list(TextFile("f", text.encode(), delimiter, Layout(headings, 0)).rows())


def test_a_tab_within_a_cell_is_kept_unless_spaces_are_the_delimiter():
    assert rows("1,x\ty\n") == [["1", "x\ty"]]
    assert rows("x\ty\n", " ") == [["x", "y"]]


def test_a_short_row_is_filled_out_under_empty_headings():
    assert rows("1,2\n", headings=("a", "b", "", "")) == [["1", "2", "", ""]]


@pytest.mark.parametrize("delimiter", [",", "\t", " "])
def test_a_quoted_cell_of_two_lines_may_open_the_file_and_be_padded(delimiter):
    padding = "" if delimiter == " " else " "
    assert rows(f'"x\ny"{padding}{delimiter}1\n', delimiter) == [[f"x\ny{padding}", "1"]]


@pytest.mark.parametrize(
    ("delimiter", "cause"), [(",", "a comma"), ("\t", "the delimiter"), (";", "the delimiter")]
)
def test_the_hint_for_a_long_row_speaks_of_commas_only_in_a_file_of_commas(delimiter, cause):
    error = refused(rows, delimiter.join("123") + "\n", delimiter)
    assert error.message == "file f: line 1 has 3 cells instead of 2"
    assert error.hint.startswith(f"a cell with {cause} in it")


def test_a_delimiter_may_be_named_in_a_word():
    words = ["TAB", "\\t", "comma", "semicolon", "bar", "space", "whitespace"]
    assert "".join(map(delimiter_character, words)) == "\t\t,;|  "


@pytest.mark.parametrize("header", [-1, 1.5])
def test_the_row_of_the_header_is_a_whole_number_from_zero(header):
    assert refused(ReadOptions, header=header).message == f"{header} is not a valid row for the header"


def test_a_heading_is_the_label_if_more_than_its_case_was_changed(read):
    data = read("a b,z!,Age\n1,2,3\n")
    assert [(each.name, each.label) for each in data] == [("ab", "a b"), ("z", "z!"), ("age", "")]


def test_only_a_heading_in_digits_that_was_guessed_gets_a_note(read):
    content = "d,ca_19,true,2019\n0,1,2,3\n1,2,3,4\n"
    assert [bool(each.reading_note) for each in read(content)] == [False, False, False, True]
    assert not any(each.reading_note for each in read(content, header=1))


def test_an_indented_header_under_a_title_leaves_room_for_row_names():
    layout = with_row_names(b"Title\n  d y\na 0 1\n", " ", Layout(["d", "y"], 2), [["a", "0", "1"]], False)
    assert layout.headings == ["", "d", "y"]


@pytest.mark.parametrize(("count", "is_offered"), [(4, True), (20, True), (21, False)])
def test_up_to_twenty_footnotes_can_be_read_as_missing(count, is_offered):
    notes = [f"see note {letter}" for letter in "abcdefghijklmnopqrstu"[:count]]
    assert remedy("y", [*map(str, range(30)), *notes]).count("--missing") == count * is_offered


@pytest.mark.parametrize("cells", [["1 mg", "2 mm"], ["1 mg", "2 g"]])
def test_numbers_in_two_units_have_no_remedy(cells):
    assert remedy("y", cells) == ""


def test_a_long_whole_number_is_not_taken_for_a_code():
    assert remedy("y", ["1", "2", str(2**53 + 1), "nd"]) == 'to read "nd" as missing, add --missing nd'
