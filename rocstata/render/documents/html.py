"""Tables and sentences as HTML, and the one way in which text gets into a page."""

from collections.abc import Iterator
from html import escape
from pathlib import Path

from rocstata.render.documents.cells import MINUS
from rocstata.render.documents.fitting import Medium, fitted, width_in_ems
from rocstata.render.documents.typeset import TypesetCell, TypesetTable, typeset
from rocstata.render.printable import printable
from rocstata.results.document import Paragraph, ResultTable

# In ems of the table's type, as tables.css sets it.
_DESKTOP = Medium(54, 1.2, 1, width_in_ems, width_in_ems, slack=0.1)
_PHONE = _DESKTOP._replace(room=21, gap=0.6)


class Html(str):
    """Markup that `element` made. Any other string is text, and is escaped."""


def element(tag: str, *children: str, kind: str = "", **attributes: str) -> Html:
    """An HTML element, with any child that is not Html escaped. `kind` is the element's class."""
    named = {"class": kind, **attributes}
    opening = "".join(f' {name}="{_escaped(value)}"' for name, value in named.items() if value)
    content = "".join(each if isinstance(each, Html) else _escaped(each) for each in children)
    return Html(f"<{tag}{opening}>" + ("" if tag == "img" else f"{content}</{tag}>"))


def _escaped(text: str) -> str:
    return escape(printable(text))


def table_style() -> str:
    """The style sheet for what this module makes. It touches nothing else on a page."""
    return (Path(__file__).parent / "tables.css").read_text(encoding="utf-8")


def paragraph_html(paragraph: Paragraph) -> Html:
    heading = element("h3", paragraph.heading) if paragraph.heading else ""
    text = element("pre" if paragraph.is_formula else "p", paragraph.text) if paragraph.text else ""
    return element("div", heading, text, kind="prose")


def table_html(table: ResultTable, label: str = "") -> Html:
    """A table as HTML.

    `label` starts the caption, as "Table 1." does. On a phone a wide table has a card for each row.
    """
    whole = typeset(table, MINUS)
    parts = [
        element(
            "table",
            element(
                "caption",
                element("strong", label),
                " " * bool(label),
                whole.title,
                " (continued)" * (place > 0),
            ),
            element("thead", element("tr", *_headings(part))),
            element("tbody", *_rows(part)),
            kind="wide" if len(list(fitted(part, _PHONE))) > 1 else "",
        )
        for place, (part, _) in enumerate(fitted(whole, _DESKTOP))
    ]
    notes = (element("p", _letter(letter), " " * bool(letter), note) for letter, note in whole.notes)
    return element("div", *parts, *notes, kind="result-table")


def _headings(table: TypesetTable) -> Iterator[Html]:
    for cell, is_numeric in zip(table.headings, table.is_numeric, strict=True):
        yield element("th", _content(cell), kind="figures" * is_numeric, scope="col")


def _rows(table: TypesetTable) -> Iterator[Html]:
    """The rows of a table's body.

    On a card, the first label is the title, and every other cell stands beside its heading.
    """
    headings = [cell.text + (f" [{cell.letter}]" if cell.letter else "") for cell in table.headings]
    indented = ""
    for row in table.rows:
        if isinstance(row, str):
            yield element("tr", element("th", row, colspan=str(len(headings))), kind="subheading")
            indented = "indented"
            continue
        cells = [
            element("td", _content(cell), kind="figures" * is_numeric, **{"data-heading": heading})
            for cell, is_numeric, heading in zip(row, table.is_numeric, headings, strict=True)
        ]
        if table.label_columns:
            cells[0] = element("th", _content(row[0]), scope="row")
        yield element("tr", *cells, kind=indented)


def _content(cell: TypesetCell) -> str:
    """The cell's pieces, of which none is broken between lines unless it is a plain word."""
    pieces = [
        element("span", each, kind="whole") if cell.has_numbers or " " in each else each
        for each in cell.pieces
    ]
    between = element("span", " ", kind="break") if cell.is_stacked else " "
    spaced = [each for piece in pieces for each in (between, piece)][1:]
    return element("span", *spaced, _letter(cell.letter)) if cell.text or cell.letter else ""


def _letter(letter: str) -> str:
    return element("sup", letter) if letter else ""
