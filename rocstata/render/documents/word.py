"""Tables, figures and sentences as a Word file."""

import io
import zipfile
from collections.abc import Iterable, Iterator

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Emu, Mm, Pt, RGBColor

from rocstata import limits
from rocstata.render.documents.cells import MINUS
from rocstata.render.documents.fitting import ROWS_KEPT_TOGETHER, Medium, fitted, width_in_ems
from rocstata.render.documents.typeset import TypesetCell, TypesetTable, typeset
from rocstata.render.printable import one_line, printable
from rocstata.results.document import Paragraph, ResultTable

_SERIF, _FIXED_WIDTH = "Times New Roman", "Courier New"
# The page is A4. Its text is narrow enough for US Letter too.
_PAGE, _MARGIN = (Mm(210), Mm(297)), Mm(22)
_TEXT_WIDTH = Mm(166)
_NARROWEST_FIGURE, _TALLEST_FIGURE = Mm(135), Mm(215)
_TABLE_POINTS = 9
_TWIPS_TO_EM = 20 * _TABLE_POINTS
_MEDIUM = Medium(_TEXT_WIDTH.pt / _TABLE_POINTS - 1, 1, 1, width_in_ems, width_in_ems, slack=0.16)
_HEAVY_RULE, _LIGHT_RULE = 8, 4  # in eighths of a point
# Typeface, size, and the points before and after a paragraph.
_STYLES = {
    "Normal": (_SERIF, 11, 0, 8),
    "Title": (_SERIF, 18, 0, 6),
    "Heading 1": (_SERIF, 14, 16, 6),
    "Heading 2": (_SERIF, 12, 12, 4),
    "Caption": (_SERIF, 10, 12, 4),
    "Table Text": (_SERIF, _TABLE_POINTS, 2, 2),
    "Table Note": (_SERIF, _TABLE_POINTS, 3, 0),
    "Listing": (_FIXED_WIDTH, 8.5, 0, 6),
}


class WordFile:
    """A document that grows at its end. Tables and figures are numbered as they come."""

    def __init__(self, title: str) -> None:
        self._document = document = docx.Document()
        self._tables = self._figures = 0
        self._follows_table = False
        page = document.sections[0]
        page.page_width, page.page_height = _PAGE
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = _MARGIN
        for name, settings in _STYLES.items():
            self._set_style(name, *settings)
        properties = document.core_properties
        properties.title, properties.author, properties.comments = one_line(title)[:255], "", ""

    def add_heading(self, text: str, level: int) -> None:
        """Add a heading. Level 0 is the document's title."""
        self._document.add_heading(one_line(text), level)
        self._follows_table = False

    def add_paragraph(self, paragraph: Paragraph) -> None:
        if paragraph.heading:
            self.add_heading(paragraph.heading, 2)
        if paragraph.text:
            self._add_text(paragraph.text, "Listing" if paragraph.is_formula else "Normal")

    def add_listing(self, command: str, output: str) -> None:
        """A command in bold over its output, in fixed-width type."""
        paragraph = self._document.add_paragraph(style="Listing")
        paragraph.add_run(printable(command)).bold = True
        if output:
            paragraph.add_run("\n" * bool(command) + printable(output))

    def add_note(self, text: str) -> None:
        self._document.add_paragraph(one_line(text), "Table Note").paragraph_format.space_after = Pt(6)

    def add_figure(self, png: bytes, caption: str) -> None:
        """Add a picture with its caption.

        A broad picture is as wide as the text. A square or tall one is narrower, and stays on one page.
        """
        self._figures += 1
        paragraph = self._document.add_paragraph()
        layout = paragraph.paragraph_format
        layout.keep_with_next, layout.space_before, layout.space_after = True, Pt(12), Pt(0)
        run = paragraph.add_run()
        picture = run.add_picture(io.BytesIO(png), width=_TEXT_WIDTH)
        shape = picture.height / picture.width
        width = min(max(_NARROWEST_FIGURE / shape, _NARROWEST_FIGURE), _TEXT_WIDTH, _TALLEST_FIGURE / shape)
        picture.width, picture.height = Emu(round(width)), Emu(round(width * shape))
        (frame,) = run.element.xpath(".//wp:inline")
        frame.attrib.update(
            {"distL": "0", "distR": "0"}
        )  # LibreOffice would otherwise push it into the margin
        frame.docPr.set("descr", one_line(caption))  # for screen readers
        self._add_caption(f"Figure {self._figures}.", caption, keeps_with_next=False)

    def add_table(self, table: ResultTable) -> None:
        limits.WORD_TABLE_ROWS.check(len(table.rows), "write this table as .xlsx or .csv")
        self._tables += 1
        whole = typeset(table, MINUS)
        for place, (part, widths) in enumerate(fitted(whole, _MEDIUM)):
            self._add_caption(f"Table {self._tables}.", whole.title + " (continued)" * (place > 0))
            self._document.element.body.sectPr.addprevious(_table_xml(part, widths))
        for place, (letter, note) in enumerate(whole.notes, 1):
            paragraph = self._document.add_paragraph(style="Table Note")
            paragraph.paragraph_format.keep_with_next = place < len(whole.notes)
            if letter:
                paragraph.add_run(f"{letter} ").font.superscript = True
            paragraph.add_run(note)
        self._follows_table = True

    def content(self) -> bytes:
        """The file. Its members get no date, so that the same run gives the same bytes."""
        if self._follows_table:
            self._add_text("", "Table Note")  # Word cannot end a document with a table
        dated, undated = io.BytesIO(), io.BytesIO()
        self._document.save(dated)
        with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
            for name in source.namelist():
                target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
        return undated.getvalue()

    def _add_text(self, text: str, style: str) -> None:
        paragraph = self._document.add_paragraph(printable(text), style)
        if self._follows_table:
            paragraph.paragraph_format.space_before = Pt(10)
        self._follows_table = False

    def _add_caption(self, label: str, text: str, *, keeps_with_next: bool = True) -> None:
        paragraph = self._document.add_paragraph(style="Caption")
        paragraph.paragraph_format.keep_with_next = keeps_with_next
        paragraph.add_run(f"{label} ").bold = True
        paragraph.add_run(one_line(text))
        self._follows_table = False

    def _set_style(self, name: str, typeface: str, size: float, before: float, after: float) -> None:
        styles = self._document.styles
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        # The template's theme fonts would win over ours, and its title has a blue rule.
        for unwanted in style.element.xpath(".//w:rFonts | .//w:pBdr"):
            unwanted.getparent().remove(unwanted)
        style.font.name, style.font.size, style.font.color.rgb = typeface, Pt(size), RGBColor(0, 0, 0)
        style.font.bold = name.startswith(("Title", "Heading"))
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        spacing.line_spacing = 1.15 if name == "Normal" else 1


# python-docx has no way to rule a table or to repeat its heading row, so a table is built from Word's own elements.


def _xml(tag: str, *children: BaseOxmlElement, **attributes: object) -> BaseOxmlElement:
    node = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    node.extend(children)
    return node


def _rule(side: str, weight: int) -> BaseOxmlElement:
    return _xml(side, val="single", sz=weight, space=0, color="000000")


def _table_xml(table: TypesetTable, ems: list[float]) -> BaseOxmlElement:
    """A table as Word's XML, with three rules: above the headings, below them, and below the last row."""
    needed = sum(ems) + _MEDIUM.gap * len(ems)
    spare = min(_TEXT_WIDTH.pt / _TABLE_POINTS - needed, 2 * len(ems)) / len(ems)
    widths = [int((each + _MEDIUM.gap + spare) * _TWIPS_TO_EM) for each in ems]
    margins = (_xml(side, w=int(_MEDIUM.gap * _TWIPS_TO_EM / 2), type="dxa") for side in ("left", "right"))
    properties = _xml(
        "tblPr",
        _xml("tblW", w=sum(widths), type="dxa"),
        _xml("tblBorders", _rule("top", _HEAVY_RULE), _rule("bottom", _HEAVY_RULE)),
        _xml("tblLayout", type="fixed"),
        _xml("tblCellMar", *margins),
    )
    grid = _xml("tblGrid", *(_xml("gridCol", w=width) for width in widths))
    return _xml("tbl", properties, grid, _heading_row(table, widths), *_body_rows(table, widths))


def _heading_row(table: TypesetTable, widths: list[int]) -> BaseOxmlElement:
    cells = (
        _cell_xml(
            width,
            _paragraph_xml(_runs(cell, is_bold=True), at_right=is_numeric, keeps_with_next=True),
            _xml("tcBorders", _rule("bottom", _LIGHT_RULE)),
            _xml("vAlign", val="bottom"),
        )
        for cell, width, is_numeric in zip(table.headings, widths, table.is_numeric, strict=True)
    )
    return _xml("tr", _xml("trPr", _xml("cantSplit"), _xml("tblHeader")), *cells)


def _body_rows(table: TypesetTable, widths: list[int]) -> Iterator[BaseOxmlElement]:
    """The rows of a table's body. A short table stays on one page, with its notes."""
    is_short, indents = len(table.rows) <= ROWS_KEPT_TOGETHER, [0] * len(widths)
    for place, row in enumerate(table.rows, 1):
        if isinstance(row, str):
            paragraph = _paragraph_xml([_run_xml(row, _xml("b"))], keeps_with_next=True)
            cells = [_cell_xml(sum(widths), paragraph, _xml("gridSpan", val=len(widths)))]
            indents[0] = int(_MEDIUM.indent * _TWIPS_TO_EM)
        else:
            keeps = is_short if place < len(table.rows) else bool(table.notes)
            cells = [
                _cell_xml(
                    width,
                    _paragraph_xml(_runs(cell), at_right=is_numeric, keeps_with_next=keeps, indent=indent),
                )
                for cell, width, is_numeric, indent in zip(
                    row, widths, table.is_numeric, indents, strict=True
                )
            ]
        yield _xml("tr", _xml("trPr", _xml("cantSplit")), *cells)


def _cell_xml(width: int, paragraph: BaseOxmlElement, *properties: BaseOxmlElement) -> BaseOxmlElement:
    return _xml("tc", _xml("tcPr", _xml("tcW", w=width, type="dxa"), *properties), paragraph)


def _paragraph_xml(
    runs: Iterable[BaseOxmlElement], *, at_right: bool = False, keeps_with_next: bool, indent: int = 0
) -> BaseOxmlElement:
    properties = [_xml("pStyle", val="TableText")]
    properties += [_xml("keepNext")] if keeps_with_next else []
    properties += [_xml("ind", left=indent)] if indent else []
    properties += [_xml("jc", val="right")] if at_right else []
    return _xml("p", _xml("pPr", *properties), *runs)


def _runs(cell: TypesetCell, *, is_bold: bool = False) -> Iterator[BaseOxmlElement]:
    for place, line in enumerate(cell.lines):
        if place:
            yield _xml("r", _xml("br"))
        yield _run_xml(line, *[_xml("b")] * is_bold)
    if cell.letter:
        yield _run_xml(cell.letter, _xml("vertAlign", val="superscript"))


def _run_xml(text: str, *properties: BaseOxmlElement) -> BaseOxmlElement:
    content = _xml("t")
    content.text = text
    return _xml("r", _xml("rPr", *properties), content)
