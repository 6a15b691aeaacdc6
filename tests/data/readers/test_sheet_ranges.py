"""The rows, headings and errors of a sheet, and the lines of a log that load it again."""

import pytest

from rocstata.data.missing import MISSING
from tests.data.readers.checking import refused
from tests.data.readers.test_loading_lines import DAY, lines_that_load
from tests.data.readers.test_workbook import EXPECTED, TABLE, values, workbook


def test_a_sheet_that_is_not_there_has_the_code_of_a_missing_file(read):
    error = refused(read, workbook(A=TABLE, B=TABLE), "a.xlsx", sheet="C")
    assert error.args == ("worksheet C not found", 601, 'the sheets are "A", "B"')


def test_a_number_that_would_be_statas_missing_value_is_refused(read):
    assert refused(read, workbook(A=[*TABLE, [1, 2.0**1023]]), "a.xlsx").code == 610


@pytest.mark.parametrize(
    ("span", "expected"),
    [({"rows": (1, 2)}, {"d": [0], "y": [0.1]}), ({"columns": (2, 2)}, {"y": [0.1, 1.234]})],
)
def test_rows_or_columns_may_be_chosen_alone(read, span, expected):
    assert values(read(workbook(A=TABLE), "a.xlsx", **span)) == expected


def test_header_counts_the_empty_rows_of_a_sheet_and_varnames_does_not(read):
    content = workbook(A=[[], [], ["a", "b"], *TABLE])
    assert values(read(content, "a.xlsx", header=4)) == EXPECTED
    assert values(read(content, "a.xlsx", header_row=2)) == EXPECTED
    assert read(content, "a.xlsx", header=0)["A"].values.tolist() == ["a", "d", "0", "1"]
    assert refused(read, content, "a.xlsx", header=1).message.endswith("has no names in row 1")


def test_only_the_errors_among_the_data_are_counted(read):
    rows = [[None, "#REF!"], ["d", "y"], [0, "#NUM!"], [1, 2], [0, 3], [1, "#NAME?"]]
    data = read(workbook(A=rows), "a.xlsx", rows=(1, 5), header=2)
    assert data["y"].reading_note == "in y, 1 cell holds a spreadsheet's error (#NUM!), read as missing"
    data = read(workbook(A=rows[2:]), "a.xlsx", header=0)
    assert data["B"].values.tolist() == [MISSING, 2, 3, MISSING]
    assert "2 cells hold a spreadsheet's errors" in data["B"].reading_note


def test_only_the_dates_that_are_asked_for_as_strings_become_strings(read):
    data = read(workbook(A=[["a", "b", "c"], [DAY] * 3]), "a.xlsx", header=1, string_columns=(2,))
    assert values(data) == {"a": [21945], "b": ["2020-01-31"], "c": [21945]}


@pytest.mark.parametrize(
    ("sheets", "options", "expected"),
    [
        ({"A": TABLE, "B": TABLE}, {}, ", firstrow"),
        ({"A": TABLE, "B": TABLE}, {"sheet": "A"}, ', sheet("A") firstrow'),
        ({"A": [["Cover"]], "B": TABLE}, {}, ', sheet("B") firstrow'),
        ({"A": [["Title"], [], *TABLE]}, {}, ", cellrange(A3) firstrow"),
        ({"A": [["d", "day"], [0, DAY], [1, DAY]]}, {}, ", firstrow"),
        ({"A": TABLE[1:]}, {"header": 0}, ""),
    ],
)
def test_a_log_names_the_sheet_and_the_range_only_where_it_must(sheets, options, expected):
    assert lines_that_load("a.xlsx", workbook(**sheets), **options) == [f'import excel "a.xlsx"{expected}']


def test_a_log_blanks_an_error_that_a_sheet_holds_as_text():
    lines = lines_that_load("a.xlsx", workbook(A=[*TABLE, [1, "#WERT!"]]))
    assert any("#WERT!" in line for line in lines)


def test_the_header_is_found_if_the_data_start_within_200_rows(read):
    rows = [*[["Note", "text"]] * 198, ["d", "y", "z"], [0, 1, 2]]
    assert values(read(workbook(A=rows), "a.xlsx")) == {"d": [0], "y": [1], "z": [2]}
