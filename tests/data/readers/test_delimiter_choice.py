"""Which delimiter a text file is taken to have, and how much of the file is asked."""

import pytest

from tests.data.readers.checking import refused


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("a;b|c\nx;y|z\nx;y|z;w\n", "ab c"),  # semicolons make a row too long
        ("a;b|c\nx;y|z\nx|z\n", "ab c"),  # or too short
        ("a|b|c|d|e;f\nx|1|2|y|z;3\n", "abcde f"),  # one cell in two is a number, against two in five
        ("a,b;c\n", "a bc"),
        ("a,b;c\n1,2\n3,4\n", "a bc"),
        ('d,y,a;b\n0,"1,5",x;y\n1,"2,5",x;y\n', "d y ab"),
        ("last,first\tsite\nDoe,Jo\tBern\n", "lastfirst site"),
        ("a,b\t\n1,x\n2,y\n", "a b"),
        ("y\n1\n2\na;b\n3\n", "y"),
        ("d y\n0 1\n1 2\n", "d y"),
        ("full name\nJo Doe\nAl Poe\n", "fullname"),
        ("cell count\n1 000\n2 500\n", "cellcount"),
        ("dose given\n1 mg\n2 mg\n3 mg daily\n", "dosegiven"),
    ],
)
def test_the_delimiter_gives_even_rows_and_the_largest_share_of_numbers(read, text, names):
    assert read(text).names == names.split()


@pytest.mark.parametrize(
    "rows",
    ["x;y|z\n", "x;y|z\nx|z;\n", "x;y|z\nx;y|z;\n", "1;2|1,5\n3;4|2,5\n"],
    ids=["even", "empty cell", "extra empty cell", "numbers"],
)
def test_two_delimiters_that_do_equally_well_are_not_chosen_between(read, rows):
    error = refused(read, "a;b|c\n" + rows)
    assert (error.message.partition("could be ")[2], error.code) == (
        "delimited by semicolons or by bars",
        610,
    )


def test_if_no_delimiter_gives_even_rows_the_refusal_is_about_the_most_usual(read):
    assert refused(read, "a,b;c\nx,y;z\nx\n").hint.endswith(
        "if the delimiters are not commas, use --delimiter"
    )


@pytest.mark.parametrize(
    ("width", "gap", "options", "last_asked"),
    [
        (2, "", {}, 199),  # the header is one of the 200 rows
        (2, ";\n", {}, 199),
        (2, "", {"header": 1}, 200),
        (2, "", {"rows": (5, None)}, 203),
        (177, "", {}, 112),  # 113 rows have 20,001 cells
        (1000, "", {}, 20),
        (7000, "", {}, 4),
    ],
)
def test_a_decimal_comma_is_sought_in_200_rows_or_20000_cells_but_at_least_five_rows(
    read, width, gap, options, last_asked
):
    def doubtful_column(proving_row):
        rows = ["x;y", *["1;1,234"] * (proving_row - 1), "0,5;1,234"]
        return read("".join(row + ";" * (width - 2) + "\n" + gap for row in rows), delimiter=";", **options)[
            "y"
        ]

    assert doubtful_column(last_asked).values[0] == pytest.approx(1.234)
    assert doubtful_column(last_asked + 1).is_string


def test_the_share_of_numbers_is_that_of_the_first_thousand_cells(read):
    def with_number_in_cell(place):
        cells = ["x"] * (place - 1) + ["1"] + ["x"] * (1010 - place)
        rows = [["h"] * 10, *(cells[first : first + 10] for first in range(0, 1010, 10))]
        return "".join(";".join(row) + "|z\n" for row in rows)

    assert len(read(with_number_in_cell(999), header=1).names) == 10
    assert "could be delimited" in refused(read, with_number_in_cell(1001), header=1).message
