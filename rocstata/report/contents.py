"""The content of a report or of a file of tables, in the format that its name asks for.

Each writer is imported only when its format is wanted.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rocstata.disk import Content
from rocstata.errors import StataError
from rocstata.render.printable import printable
from rocstata.runtime.context import Context

if TYPE_CHECKING:
    from rocstata.report.journal import Journal
    from rocstata.report.kept_analysis import KeptAnalysis

PAGE_SUFFIXES = (".html", ".htm")
REPORT_SUFFIXES = (".docx", *PAGE_SUFFIXES)
TABLE_SUFFIXES = (".docx", ".xlsx", *PAGE_SUFFIXES, ".tex", ".csv", ".md")


def report_content(path: Path, title: str, journal: "Journal", context: Context) -> Content:
    if path.suffix.lower() == ".docx":
        from rocstata.report.word_report import word_report

        return word_report(title, journal, context)
    from rocstata.report.run_page import run_page

    return run_page(title, journal, context)


def tables_content(path: Path, title: str, analyses: Sequence["KeptAnalysis"]) -> Content:
    from rocstata.report.kept_analysis import tables_of

    if not any(each.document.tables if each.document else each.matrices for each in analyses):
        raise StataError("no table to write", 301, "--table needs a command that prints a table of figures")
    match path.suffix.lower():
        case ".docx":
            from rocstata.render.documents.word import WordFile

            file = WordFile(title)
            for table in tables_of(analyses):
                file.add_table(table)
            return file.content()
        case ".xlsx":
            from rocstata.render.documents.excel import workbook_bytes

            return workbook_bytes(tables_of(analyses))
        case ".tex":
            from rocstata.render.documents.latex import latex_lines

            return _encoded(latex_lines(tables_of(analyses)))
        case ".csv" | ".md" as suffix:
            from rocstata.render.table_files import csv_lines, markdown_lines

            # A matrix keeps Stata's short names here, since people's scripts read these files.
            named = [
                (each.command, table)
                for each in analyses
                for table in (each.tables(is_alone=len(analyses) == 1) if each.document else each.matrices)
            ]
            return _encoded((csv_lines if suffix == ".csv" else markdown_lines)(named))
    from rocstata.render.documents.html import table_html
    from rocstata.report.page import page

    tables = enumerate(tables_of(analyses), 1)
    return page(title, "tables", (), (table_html(table, f"Table {number}.") for number, table in tables))


def _encoded(lines: Iterable[str]) -> Iterable[bytes]:
    return (f"{printable(line)}\n".encode() for line in lines)
