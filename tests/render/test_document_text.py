"""The cells of a result table, and the table on the screen, in CSV and in Markdown."""

import csv
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from rocstata.render.documents.cells import cell_text
from rocstata.render.documents.plain_text import table_lines
from rocstata.render.table_files import csv_lines, markdown_lines
from rocstata.results.document import (
    MISSING,
    ResultTable,
    Subheading,
    count,
    fraction,
    interval,
    measurement,
    noted,
    number,
    p_value,
    percent,
)

TABLE = ResultTable(
    "Accuracy",
    ["Marker", "Cutpoint", noted("AUC (95% CI)", "DeLong."), "Found"],
    [
        Subheading("Men"),
        ["血清", measurement(3.5, prefix="≥"), interval(0.861, 0.803, 0.919), fraction(3, 4)],
        ["=1+1", measurement(20, prefix="≤"), noted(MISSING, "No cases."), ""],
    ],
    notes=["AUC, area."],
)


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (number(0.125), "0.13"),
        (number(-0.001), "0.00"),
        (number(math.inf), "∞"),
        (number(-math.inf), "-∞"),
        (number(1.5e300), "1.5e+300"),
        (MISSING, "—"),
        (count(1204), "1,204"),
        (count(12.25), "12.3"),
        (percent(0.8125), "81.3%"),
        (percent(1, 0), "100%"),
        (p_value(0.001), "0.001"),
        (p_value(0.00099), "<0.001"),
        (measurement(0.012549), "0.01255"),
        (measurement(123456.7), "123457"),
        (measurement(9.99999), "10"),
        (measurement(0), "0"),
        (measurement(1.25e-8), "1.25e-08"),
        (measurement(math.nan, prefix="≥"), "—"),
        (interval(0.85, 0.702, 0.943, percent), "85.0% (70.2–94.3)"),
        (interval(0.01, -0.02, 0.04), "0.01 (-0.02 to 0.04)"),
        (interval(0.1, 0, 0.4), "0.10 (0.00–0.40)"),
        (interval(1, math.nan, math.nan), "1.00"),
        (interval(2, 1, math.nan), "2.00 (1.00 to —)"),
        (fraction(34, 40), "34/40"),
    ],
)
def test_a_cell_reads_as_in_a_journal(cell, text):
    assert cell_text(cell) == text


def test_a_row_needs_a_cell_for_each_heading():
    with pytest.raises(ValueError, match="needs 2 cells"):
        ResultTable("t", ["a", "b"], [["only one"]])


def test_the_screen_aligns_wide_characters_and_letters_the_notes():
    assert table_lines(TABLE) == [
        "Accuracy",
        "-----------------------------------------",
        "Marker  Cutpoint   AUC (95% CI)[a]  Found",
        "-----------------------------------------",
        "Men",
        "  血清     ≥ 3.5  0.86 (0.80–0.92)    3/4",
        "  =1+1      ≤ 20              —[b]",
        "-----------------------------------------",
        "AUC, area.",
        "[a] DeLong.",
        "[b] No cases.",
    ]


def test_a_narrow_screen_breaks_intervals_and_then_cuts_the_table_in_parts():
    table = ResultTable("t", ["Marker", "A (95% CI)", "B (95% CI)"], [["y", *[interval(0.5, 0.4, 0.6)] * 2]])
    assert table_lines(table, 36)[2:6] == [
        "Marker   A (95% CI)   B (95% CI)",
        "--------------------------------",
        "y              0.50         0.50",
        "        (0.40–0.60)  (0.40–0.60)",
    ]
    headings = [line.split() for line in table_lines(table, 30) if line.startswith("Marker")]
    assert headings == [["Marker", "A", "(95%", "CI)"], ["Marker", "B", "(95%", "CI)"]]


@settings(max_examples=40)
@given(st.lists(st.text("ab 血\n\x1b", max_size=120), min_size=2, max_size=13))
def test_any_headings_fit_the_screen_and_lose_no_figure(names):
    cells = [interval(place, 0.25, 99.75) for place in range(1, len(names))]
    lines = table_lines(ResultTable(names[0], names, [Subheading(names[0]), [names[1], *cells]], names))
    assert max(map(cell_len, lines)) <= 79
    assert "".join(lines).count("(0.25–99.75)") == len(cells)
    assert "\x1b" not in "".join(lines)


def test_csv_has_every_digit_in_a_column_of_its_own():
    headings, *rows = csv.reader(csv_lines([("x", TABLE)]))
    assert headings[:5] == ["command", "row", "table", "Cutpoint, direction", "Cutpoint"]
    assert headings[5:] == ["AUC", "AUC, 95% CI lower", "AUC, 95% CI upper", "Found", "Found, total"]
    assert rows == [
        ["x", "Men: 血清", "Accuracy", "≥", "3.5", "0.861", "0.803", "0.919", "3", "4"],
        ["x", "Men: =1+1", "Accuracy", "≤", "20", "", "", "", "", ""],
    ]


def test_markdown_has_the_title_the_rounded_cells_and_the_notes():
    lines = [" ".join(line.split()) for line in markdown_lines([("x", TABLE)]) if line]
    assert lines[:2] == ["**Accuracy**", "| Marker | Cutpoint | AUC (95% CI)<sup>a</sup> | Found |"]
    assert lines[3:5] == ["| **Men** | | | |", "| 血清 | ≥ 3.5 | 0.86 (0.80–0.92) | 3/4 |"]
    assert lines[-3:] == ["AUC, area.", "<sup>a</sup> DeLong.", "<sup>b</sup> No cases."]
