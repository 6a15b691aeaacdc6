"""The Word, Excel, HTML and LaTeX writers, with their files read back."""

import io
import math
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import docx
import openpyxl
import pytest
from docx.shared import Mm
from PIL import Image

from rocstata.errors import StataError
from rocstata.render.documents.excel import workbook_bytes
from rocstata.render.documents.fitting import Medium, fitted, width_in_ems
from rocstata.render.documents.html import table_html
from rocstata.render.documents.latex import escaped, latex_lines
from rocstata.render.documents.spread import flattened
from rocstata.render.documents.typeset import typeset
from rocstata.render.documents.word import WordFile
from rocstata.results.document import (
    MISSING,
    ResultTable,
    Subheading,
    count,
    interval,
    measurement,
    noted,
    number,
    p_value,
    percent,
)

TABLE = ResultTable(
    "Accuracy: a/b",
    ["Marker", "Cutpoint", noted("Sensitivity (95% CI)", "Exact."), "P"],
    [
        Subheading("Men"),
        ["CRP", measurement(-3.5, prefix="≥"), interval(0.8125, 0.7, 0.9, percent), p_value(0.00004)],
        ["PCT", noted(count(1200), "Tied."), noted(MISSING, "No cases."), number(math.inf)],
    ],
    notes=["CI, confidence interval."],
)
TEXTS = [
    "=1+1",
    "<b>",
    "<r>x</r>",
    "50%_x",
    r"\input{x}",
    "血清白蛋白",
    "[a] $x$ & -- *#~^",
    "a\x1b\x00\ufffe\nb",
]
SHOWN = [*TEXTS[:-1], "a??? b"]
AWKWARD = ResultTable(" ".join(TEXTS), ["Name", TEXTS[0]], [[text, number(1)] for text in TEXTS], TEXTS)
WIDE = ResultTable(
    "Wide",
    ["Marker", *(f"Measure {place}" for place in range(12))],
    [["y", *(interval(place, -1, 99) for place in range(12))]],
    ["The note."],
)


def word_file(*tables):
    file = WordFile("t")
    for table in tables:
        file.add_table(table)
    return docx.Document(io.BytesIO(file.content()))


def texts_of(table):
    return [[cell.text for cell in row.cells] for row in table.rows]


def sheets(*tables):
    return openpyxl.load_workbook(io.BytesIO(workbook_bytes(tables))).worksheets


def widths(room, *rows):
    table = typeset(ResultTable("", ["Name", "Long heading"], rows))
    ((part, found),) = fitted(table, Medium(room, 2, 0, len, len))
    return [round(width) for width in found], part.column(1)[0].lines


def test_room_goes_to_usual_labels_then_intervals_then_long_labels_then_headings():
    row = ["aa " * 13 + "b", interval(1, 0, 2)]
    assert widths(80, row) == ([40, 16], ("1.00 (0.00–2.00)",))
    assert widths(40, row) == ([22, 16], ("1.00 (0.00–2.00)",))
    assert widths(24, row) == ([11, 11], ("1.00", "(0.00–2.00)"))
    assert widths(80, ["a", number(1)])[0] == [4, 12]


def test_type_is_measured_by_the_kind_of_each_character():
    assert [width_in_ems(text) for text in ("i", "a", "A", "m", "血", "e\u0301")] == [
        0.36,
        0.54,
        0.78,
        1,
        1,
        0.54,
    ]


def test_word_has_three_rules_a_repeated_heading_and_lettered_notes():
    document = word_file(TABLE)
    assert texts_of(document.tables[0]) == [
        ["Marker", "Cutpoint", "Sensitivity (95% CI)a", "P"],
        ["Men"] * 4,
        ["CRP", "≥ −3.5", "81.3% (70.0–90.0)", "<0.001"],
        ["PCT", "1,200b", "—c", "∞"],
    ]
    paragraphs = [each.text for each in document.paragraphs if each.text]
    assert paragraphs == [
        "Table 1. Accuracy: a/b",
        "CI, confidence interval.",
        "a Exact.",
        "b Tied.",
        "c No cases.",
    ]
    find = document.element.xpath
    assert [rule.tag.rpartition("}")[2] for rule in find("//w:tblBorders/*")] == ["top", "bottom"]
    assert len(find("//w:tcBorders/*")) == len(find("//w:tr[1]//w:tcBorders/w:bottom")) == 4
    assert len(find("//w:tblHeader")) == len(find("//w:tr[1]//w:tblHeader")) == 1
    assert [each.text for each in find("//w:tr//w:r[w:rPr/w:vertAlign]")] == ["a", "b", "c"]
    assert [cell.paragraphs[0].alignment for cell in document.tables[0].rows[2].cells] == [None, 2, 2, 2]


def test_a_wide_word_table_is_cut_into_parts_that_fit_the_page():
    document = word_file(WIDE)
    page = document.sections[0]
    for table in document.tables:
        assert sum(column.width for column in table.columns) <= page.page_width - 2 * page.left_margin
    assert [text for table in document.tables for text in texts_of(table)[0][1:]] == WIDE.headings[1:]
    assert {texts_of(table)[1][0] for table in document.tables} == {"y"}
    captions = ["Table 1. Wide", *["Table 1. Wide (continued)"] * (len(document.tables) - 1), "The note."]
    assert [each.text for each in document.paragraphs if each.text] == captions


@pytest.mark.parametrize(("pixels", "millimetres"), [((30, 20), 166), ((20, 20), 135), ((10, 43), 50)])
def test_a_word_figure_keeps_its_shape_and_stays_on_the_page(pixels, millimetres):
    png, file = io.BytesIO(), WordFile("t")
    Image.new("RGB", pixels).save(png, "png")
    file.add_figure(png.getvalue(), "Curves")
    document = docx.Document(io.BytesIO(file.content()))
    (shape,) = document.inline_shapes
    assert (shape.width, shape.height) == pytest.approx(
        (Mm(millimetres), Mm(millimetres) * pixels[1] / pixels[0])
    )
    assert document.paragraphs[-1].text == "Figure 1. Curves"


def test_a_word_table_has_a_limit():
    with pytest.raises(StataError, match="too many rows in a Word table"):
        word_file(ResultTable("t", ["a"], [["b"]] * 10_001))


def test_excel_keeps_each_number_and_rounds_it_by_a_format():
    (sheet,) = sheets(TABLE)
    limits = ["Sensitivity, 95% CI lower", "Sensitivity, 95% CI upper"]
    rows = [[value for value in row if value is not None] for row in sheet.iter_rows(values_only=True)]
    assert (sheet.title, sheet.freeze_panes, sheet.print_title_rows) == ("1 Accuracy a b", "B4", "$3:$3")
    assert rows == [
        ["Table 1. Accuracy: a/b"],
        [],
        ["Marker", "Cutpoint", "Sensitivity [a]", *limits, "P"],
        ["Men"],
        ["CRP", -3.5, 0.8125, 0.7, 0.9, 0.00004],
        ["PCT", 1200, "[c]", "∞"],
        *([note] for note in ("CI, confidence interval.", "[a] Exact.", "[b] Tied.", "[c] No cases.")),
    ]
    assert [sheet[name].number_format for name in ("B5", "C5", "F5", "B6")] == [
        '"≥ "0.0;"≥ "-0.0',
        "0.0%",
        '[<0.001]"<0.001";0.000',
        '#,##0" [b]"',
    ]
    assert [sheet.cell(row, 1).border.bottom.style for row in (3, 5, 6)] == ["thin", None, "medium"]


def test_an_estimate_with_two_intervals_is_spread_once_and_quartiles_are_named():
    headings = ["", "AUC (normal CI)", "AUC (percentile CI)", "Median (quartiles)"]
    flat = flattened(
        ResultTable("", headings, [["y", interval(2, 1, 3), interval(2, 0, 4), interval(2, 1, 5)]])
    )
    assert flat.rows == [[2, 1, 3, 0, 4, 2, 1, 5]]
    assert flat.headings[3::3] == ["AUC, percentile CI lower", "Median, lower quartile"]


def test_html_gives_each_cell_its_heading_and_marks_what_is_too_wide_for_a_phone():
    narrow, wide = (ElementTree.fromstring(table_html(table, "Table 2.")) for table in (AWKWARD, WIDE))
    assert narrow.find("table").get("class") is None
    assert {table.get("class") for table in wide.iter("table")} == {"wide"}
    assert [cell.get("data-heading") for cell in wide.iter("td")] == WIDE.headings[1:]
    assert "".join(wide.find(".//td").itertext()) == "0.00 (−1.00 to 99.00)"
    assert "".join(wide.find(".//caption").itertext()) == "Table 2. Wide"


def test_a_second_label_keeps_its_heading_on_a_card():
    table = ResultTable("", ["Marker", "Time", "AUC"], [["y", "5", number(1)]], label_columns=2)
    cells = ElementTree.fromstring(table_html(table)).find(".//tbody/tr")
    assert [(cell.tag, cell.get("data-heading")) for cell in cells] == [
        ("th", None),
        ("td", "Time"),
        ("td", "AUC"),
    ]


def test_users_text_stays_text_in_word_excel_and_html():
    assert [row[0] for row in texts_of(word_file(AWKWARD).tables[0])[1:]] == SHOWN
    (sheet,) = sheets(AWKWARD)
    assert [cell.value for cell in sheet["A"][3:]] == SHOWN * 2
    assert {cell.data_type for cell in [*sheet["A"][2:], sheet["B3"]]} == {"s"}
    page = ElementTree.fromstring(table_html(AWKWARD))
    assert ["".join(cell.itertext()) for cell in page.iterfind(".//tbody//th")] == SHOWN


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("50%_x & $#", r"50\%\_x \& \$\#"),
        ("[a]*--", r"{[}a{]}{*}-\/-"),
        ("βω ≥ O₂", r"$\beta$$\omega$ $\geq$ O\textsubscript{2}"),
        ("é血", r"é\otherscript{血\allowbreak{}}"),
    ],
)
def test_latex_prints_text_as_it_is(text, latex):
    assert escaped(text) == latex


def test_a_latex_table_has_three_rules_and_its_rows():
    text = "\n".join(latex_lines([TABLE]))
    assert re.findall(r"\\(\w+rule|end\w*head)", text.partition(r"\caption")[2]) == [
        *("toprule", "midrule", "endfirsthead", "toprule", "midrule", "endhead", "bottomrule")
    ]
    assert r"CRP & $\geq$~$-$3.5 & 81.3\%~(70.0\textendash{}90.0) & \textless{}0.001 \\*" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("is_input", [False, True])
def test_latex_compiles_alone_and_inside_a_paper(is_input):
    tables = [TABLE, WIDE] if is_input else [TABLE, WIDE, AWKWARD]
    Path("tables.tex").write_text("\n".join(latex_lines(tables)), encoding="utf-8")
    Path("paper.tex").write_text(
        r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,array,booktabs,longtable}"
        r"\begin{document}\input{tables}\typeout{The paper goes on}\end{document}"
    )
    call = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper" if is_input else "tables"]
    log = subprocess.run(call, capture_output=True, check=True).stdout
    assert (b"The paper goes on" in log) == is_input
    assert is_input or b"Overfull" not in log
