"""Lines of prose under the table of a text file. The shell passes over them; `import` in a do-file does not."""

from collections.abc import Sequence

from rocstata.data.readers.layout import Layout, Row, holds_numbers, is_word
from rocstata.data.readers.records import lenient_records
from rocstata.data.readers.remedies import LAST_ROWS


def without_footnotes(
    content: bytes, delimiter: str, layout: Layout, opening: Sequence[Row]
) -> tuple[bytes, str]:
    """The text up to its footnotes, and a note on them. `opening` has the first rows of the data."""
    end, start, first = len(content), len(content), ""
    is_under_numbers = holds_numbers(opening, 0)
    for _ in range(LAST_ROWS if layout.named_width > 1 and delimiter != " " else 0):
        line_start = content.rfind(b"\n", 0, start - 1) + 1
        line, start = content[line_start:start].decode(), line_start
        if not start or line.count('"') % 2:  # the header, or the end of a cell of several lines
            break
        cells = [cell.strip() for cell in next(lenient_records([line], delimiter), [])]
        if not any(cells):
            continue
        if not _is_footnote(cells, layout.named_width, is_under_numbers):
            break
        end, first = start, cells[0]
    if not first or content.count(b"\n", 0, end) <= layout.first_row:
        return content, ""
    number = content.count(b"\n", 0, end) + 1
    return content[:end], f'the text under the table, from line {number} ("{first[:30]}"), was passed over'


def _is_footnote(cells: Row, width: int, is_under_numbers: bool) -> bool:
    """Whether a line is prose and no row of the table: it has too few cells, or is a lone phrase under numbers."""
    filled = list(filter(None, cells))
    if not cells[0] or not all(map(is_word, filled)) or not any(" " in cell for cell in filled):
        return False
    return len(cells) < width or (is_under_numbers and len(filled) == 1)
