"""Telling titles, headings, row names and footnotes from the data of a table."""

import pytest

from rocstata.data.readers.footnotes import without_footnotes
from rocstata.data.readers.header_forms import with_whole_header
from rocstata.data.readers.layout import Layout, extent, find_layout, holds_numbers, is_comment
from rocstata.data.readers.row_names import with_row_names


def rows_of(text):
    return [line.split(",") for line in text.split("/")]


def test_the_extent_of_a_row_ends_at_its_last_filled_cell():
    assert [extent(row) for row in rows_of(",,/a,,/,a,/,,a")] == [0, 1, 2, 3]
    assert [Layout(headings, 1).named_width for headings in rows_of("a,,/,,")] == [1, 3]


def test_a_comment_starts_with_more_than_a_number_sign():
    assert [is_comment(row) for row in rows_of("# a,#/#,b/a,#b")] == [True, False, False]


def test_a_column_holds_numbers_if_they_outnumber_its_words():
    assert [holds_numbers(rows_of(text), 2) for text in ("a/a,b,1", "a,b,1/a,b,c")] == [True, False]


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("Title/a,b/c,d", 1),
        ("a/b", 0),
        ("# one,two/d,y/0,1", 1),
        ("#d,y/0,1", 0),
        ("Title,,/d,y,/0,1,/1,2,", 1),
        ("a,b,/,y,z/0,1,2", 1),
        ("d,2019/0,1", 0),
        ("d,2019/0,d/1,2/1,3", 0),
        ("a,b,,/x,,,z/0,1,2,3", 0),
        ("?,2,3/a,b,c,d,e,f/1,2,3,4,5,6/1,2,3,4,5,6", 1),
        ("Visit,2/a,b,c,d/1,2,3,4/1,2,3,4", 1),
        ("a,b/Jo,1/2,3/4,5", 0),
    ],
)
def test_the_header_is_the_fullest_row_above_the_data(text, header):
    assert find_layout(rows_of(text), None, "a").header_rows == (header,)


@pytest.mark.parametrize(
    ("text", "headers"),
    [
        ("1,2/d,y/0,1", (1,)),
        ("1,2/d,y", ()),
        ("1,2/d,d/0,1", ()),
        ("a,b,c/1,2,3/d,y,/0,1,2", (0,)),
        ("d,y/a,b/c,e/0,1", (0,)),
        ("d,Day,/,a,b/0,1,2", (0, 1)),
        ("id,d,Day,/,d,a,b/1,0,1,2", (0, 1)),
        (",Day,/a,a,b/0,1,2", (1,)),
        ("d,1,/,a,b/0,1,2", (1,)),
        ("#d,Day,/,a,b/0,1,2", (1,)),
        ("d,Day,,/,a,a,b/0,1,2,3", (1,)),
    ],
)
def test_headings_under_numbers_or_in_two_levels(text, headers):
    rows = rows_of(text)
    assert with_whole_header(rows, find_layout(rows, None, "a"), is_stated=False).header_rows == headers


def test_a_lower_heading_names_its_column_only_if_no_other_has_it():
    rows = rows_of("d,One,,Two,/,a,b,a,c/0,1,2,3,4")
    layout = with_whole_header(rows, find_layout(rows, None, "a"), is_stated=False)
    assert layout.other_spellings == {"d": 0, "Onea": 1, "Oneb": 2, "Twoa": 3, "Twoc": 4, "b": 2, "c": 4}


def test_a_short_row_under_the_units_does_no_harm():
    rows = rows_of("d,y/no,mg/0,1/1/0,2")
    assert with_whole_header(rows, find_layout(rows, None, "a"), is_stated=False).passed_over == (1,)


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("d,y/0,a/A note,", 2),
        ("d,y/a,0/A note,", 3),
        ("d,y/0,1/A note//Another note", 2),
        ('d,y/0,1/"A note"', 2),
        ('d,y/0,1/A note/its end"', 4),
        ("d,y/0,1/A note/1,2", 4),
        ("d,y/0,1/,A note", 3),
        ("d,y/0,1/Word", 3),
        ("d,y,z/0,1,2/A note,3", 3),
        ("d,y/0,1/A note,more", 3),
        ("d,y/0,1/A note,more,still", 3),
        ("y/1/A note", 3),
        ("d,y/A note", 2),
    ],
)
@pytest.mark.parametrize("delimiter", [",", "\t"])
def test_only_prose_at_the_very_foot_is_a_footnote(text, kept, delimiter):
    rows = rows_of(text)
    lines = [(delimiter.join(row) + "\n").encode() for row in rows]
    content, _ = without_footnotes(b"".join(lines), delimiter, Layout(rows[0], 1), rows[1:2])
    assert content == b"".join(lines[:kept])


@pytest.mark.parametrize(
    ("text", "delimiter", "expected"),
    [
        ("d,y/a,0,1/b,0,1", ";", True),
        ("d,y,z/a,0,1,2/b,0,1,2", ";", True),
        ("d,y/a,,1/b,,1", ";", True),
        ("d,y/a,0,/b,1,", ";", False),
        ("d,y/a,0,1/a,1,2", ";", False),
        ("d,y/a,0,1/b,1,2,3", ";", False),
        ("d,/a,0,1/b,1,2", ";", False),
        ("d/a,0/b,1", ";", False),
        (" d/a,0/b,1", "\t", False),
        ("d/a,0/b,1", " ", False),
        ("d,y/1,0,1/2,0,1/3,0,1", ",", True),
        ("d,y/1,0,1/2,0,1", ",", False),
        ("d,y/a,0,1/b,0,1/c,0,1", ",", False),
    ],
)
def test_row_names_are_distinct_and_give_every_row_one_more_cell(text, delimiter, expected):
    rows = rows_of(text)
    content = "".join(delimiter.join(row) + "\n" for row in rows).encode()
    assert with_row_names(content, delimiter, Layout(rows[0], 1), rows[1:], True).has_row_names == expected


@pytest.mark.parametrize(("gaps", "header"), [(29, 1), (30, 0)])
def test_thirty_rows_are_asked_whether_a_word_heads_numbers(gaps, header):
    rows = rows_of("Title/d,2019/" + ",1/" * gaps + "0,1")
    assert find_layout(rows, None, "a").header_rows == (header,)


def test_an_empty_first_line_counts_in_the_number_of_a_footnotes_line():
    content, note = without_footnotes(b"\nd,y\n0,1\nA note\n", ",", Layout(["d", "y"], 2), [["0", "1"]])
    assert (content, note.split(" (")[0]) == (b"\nd,y\n0,1\n", "the text under the table, from line 4")
