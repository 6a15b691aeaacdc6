"""Which rows and columns of a text file are data, and the log's lines that read the same ones."""

import pytest

from rocstata.data.missing import MISSING
from rocstata.data.readers import delimited
from rocstata.limits import Limit
from tests.data.readers.checking import refused
from tests.data.readers.test_delimited import column, values
from tests.data.readers.test_loading_lines import lines_that_load

NOTED = "d,y\n0,1\n1,2\nA note,\n"


@pytest.fixture(params=["small", "large"])
def read_at_any_size(request, read, monkeypatch):
    if request.param == "large":
        monkeypatch.setattr(delimited, "_LARGE_FILE_BYTES", 0)
    return read


@pytest.mark.parametrize(("options", "rows"), [({}, 2), ({"kind": "delimited"}, 3), ({"rows": (2, None)}, 3)])
def test_a_footnote_is_data_for_import_and_within_a_stated_range(read, options, rows):
    assert read(NOTED, **options).row_count == rows


def test_row_names_are_recognized_above_a_footnote(read):
    data = read('d,y\n"a",0,1\n"b",1,2\nA note\n')
    assert values(data) == {"v1": ["a", "b"], "d": [0, 1], "y": [1, 2]}


@pytest.mark.parametrize(
    ("count", "note"),
    [
        (1, 'row 2 ("u0", "mg0") describes the columns, and was passed over'),
        (2, 'rows 2 to 3 ("u0", "mg0") describe the columns, and were passed over'),
        (5, 'rows 2 to 6 ("u0", "mg0") describe the columns, and were passed over'),
    ],
)
def test_up_to_five_rows_of_descriptions_are_passed_over(read, count, note):
    data = read("d,y\n" + "".join(f"u{row},mg{row}\n" for row in range(count)) + "0,1\n1,2\n")
    assert (data["y"].values.tolist(), data["y"].reading_note) == ([1, 2], note)


def test_six_rows_of_words_are_data(read):
    assert read("d,y\n" + "".join(f"u{row},mg{row}\n" for row in range(6)) + "0,1\n1,2\n").row_count == 8


@pytest.mark.parametrize(("span", "names"), [((1, 1), "a"), ((2, 3), "bc"), ((4, None), "d")])
def test_a_range_of_columns_counts_from_one(read, span, names):
    assert read("a,b,c,d\n1,2,3,4\n", columns=span).names == list(names)


def test_a_range_beyond_the_columns_is_refused(read):
    error = refused(read, "a,b\n1,2\n", columns=(3, None))
    assert (error.message, error.code) == ("colrange() is out of range: the file has 2 columns", 125)


def test_rows_times_columns_are_held_against_the_limit(read, monkeypatch):
    monkeypatch.setattr(delimited, "CELLS", Limit("cells", 6))
    assert read(column(1, 2, 3)).row_count == 3
    assert refused(read, column(1, 2, 3, 4)).message == "too many cells; the limit is 6"


@pytest.mark.parametrize("word", ["#REF!", "Err:502"])
def test_either_form_of_a_spreadsheets_error_is_missing(read, word):
    assert read(column(1, word, 2))["y"].values.tolist() == [1, MISSING, 2]


@pytest.mark.parametrize(("between", "is_footer"), [(18, False), (19, True)])
def test_a_total_is_no_footer_if_another_is_among_the_last_twenty_rows(read_at_any_size, between, is_footer):
    data = read_at_any_size("d,y\n0,1\nTotal,1\n" + "1,2\n" * between + "Total,9\n")
    assert (data.origin.footer_start, bool(data.origin.footer_note)) == (21, is_footer)


def test_truth_values_are_one_and_zero(read_at_any_size):
    assert read_at_any_size(column("TRUE", "false", 2))["y"].values.tolist() == [1, 0, 2]


@pytest.mark.parametrize(
    ("text", "given", "options"),
    [
        ("d,y\n0,1\n", {}, ""),
        ("d,y\n0,1\n", {"delimiter": "comma"}, 'delimiters(",")'),
        ("d;y\n0;1\n", {}, 'delimiters(";")'),
        ("d\ty\n0\t1\n", {}, r'delimiters("\t")'),
        ("d;y;s\n0;1,5;a.b\n", {}, 'delimiters(";") decimalseparator(",")'),
        ("d;y;z\n0;1,5;2.5\n", {}, 'delimiters(";")'),
        ("d;y;z\n0;1,5;2.500,5\n", {}, 'delimiters(";")'),
        ("d;y;z\n0;1,5;1,234,567\n", {}, 'delimiters(";")'),
        ("0,1\n1,2\n", {}, "varnames(nonames)"),
        ("A title\nd,y\n0,1\n1,2\n", {}, "varnames(2)"),
        ("d,y\n0,1\n", {"header": 1}, "varnames(1)"),
        (NOTED, {}, "rowrange(2:3)"),
        ("A title\n\n" + NOTED, {}, "varnames(3) rowrange(4:5)"),
        ("d,Day,\n,a,b\n0,1,2\n", {}, "varnames(nonames) rowrange(3)"),
    ],
)
def test_the_log_gives_import_only_the_options_that_it_needs(text, given, options):
    assert lines_that_load("a.csv", text, **given)[0].partition(", ")[2] == options
