import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.data.missing import MISSING_VALUES
from rocstata.render.numbers import formatted, plain
from rocstata.render.resampling.dots import Dots
from rocstata.render.text import abbreviated
from rocstata.render.wording import Style, wording_of


@pytest.mark.parametrize(
    ("value", "display_format", "text"),
    [
        (0.00006200004, "%9.0g", ".000062"),
        (-0.00465556, "%9.0g", "-.0046556"),
        (1.23456e-6, "%9.0g", "1.23e-06"),
        (12345678, "%9.0g", "1.23e+07"),
        (9999999.6, "%9.0g", "1.00e+07"),
        (0.99999996, "%9.0g", "1"),
        (1200, "%9.0g", "1200"),
        (-1e300, "%9.0g", "-1.0e+300"),
        (0.860566437, "%10.0g", ".86056644"),
        (-123.648553, "%10.0g", "-123.64855"),
        (0.0307244083793811, "%18.0g", ".0307244083793811"),
        (-2.7024, "%8.2g", "-2.7"),
        (0.00688, "%8.2g", ".0069"),
        (6072.423, "%8.0gc", "6,072.4"),
        (4642, "%10.0fc", "4,642"),
        (-0.00001, "%8.4f", "0.0000"),
        (-0.0, "%9.0g", "0"),
        (math.nan, "%8.4f", "."),
        (math.inf, "%9.0g", "."),
        (MISSING_VALUES[".z"], "%9.0g", ".z"),
    ],
)
def test_format(value, display_format, text):
    assert plain(value, display_format) == text


@given(st.floats(-1e300, 1e300))
def test_a_general_number_fits_its_width_and_reads_back_close(value):
    text = formatted(value, "%9.0g")
    assert len(text) == 9
    assert float(text) == pytest.approx(value, rel=0.05)


def test_a_long_name_keeps_its_last_letter():
    assert abbreviated("a_long_marker_2", 9) == "a_long_~2"


def dots(version, blocks):
    marks = Dots(sum(map(len, blocks)), Style(wording_of(version)))
    return marks.opening() + "".join(map(marks.marks, blocks)) + marks.closing()


def test_inline_dots_against_stata():
    assert dots(19, [[True] * 47, [True] * 3]) == (
        "Bootstrap replications (50): .........10.........20.........30.........40......\n> ...50 done\n"
    )


def test_rows_of_dots_mark_failures():
    assert dots(14, [[True] * 49, [False, True]]).splitlines()[2:] == ["." * 49 + "x    50", "."]


@pytest.mark.parametrize(
    ("value", "display_format", "text"),
    [
        (23435, "%td", "29feb2024"),
        (-0.5, "%d", "31dec1959"),
        (23435, "%tdCY-N-D", "2024-02-29"),
        (23435, "%-tdDay,_Month_dd", "Thu, February 29 "),
        (23435, "%tdnn/dd/YY!_JJJ", " 2/29/24_060"),
        (49_500_999, "%tc", "01jan1960 13:45:00"),
        (49_500_999, "%tchh:MM:SS.ss_a.m.", " 1:45:00.99 p.m."),
        (13, "%tm", " 1961m2"),
        (-1, "%tq", "1959q4"),
        (51, "%tw", "1960w52"),
        (3, "%th", "1961h2"),
        (2024, "%ty", "2024"),
        (MISSING_VALUES[".a"], "%td", "       .a"),
        (1e9, "%td", " 1.00e+09"),
        (1234.5, "%9,2fc", " 1.234,50"),
        (-3, "%21x", "-1.8000000000000X+001"),
        ("ab", "%~6s", "  ab  "),
    ],
)
def test_dates_and_other_formats(value, display_format, text):
    assert formatted(value, display_format) == text
