"""Recognizing the row names of R's write.table: a first column that has no heading, not even an empty one."""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from rocstata.data.readers.layout import Layout, Row

_FEWEST_NUMBERED_ROWS = 3
_IDENTIFIER_HEADING = re.compile(r"(?:.*[ _.])?(?:id|no|nr|n|obs|row|patient|subject)\.?", re.IGNORECASE)

GUESS_NOTE = (
    "each row has one more cell than there are headings, so the first was taken for R's row name; "
    "if the cause is rather a decimal comma, save the file with semicolons"
)


def with_row_names(content: bytes, delimiter: str, layout: Layout, data: Sequence[Row], tidy: bool) -> Layout:
    """The layout with an empty heading in front, if the rows of `data` start with their names.

    Without `tidy`, only the forms that leave no doubt are taken: quoted names, or a header that is indented.
    """
    width = len(layout.headings) + 1
    if not data or not all(layout.headings) or any(len(row) != width for row in data):
        return layout
    if not any(row[-1] for row in data) or len({row[0] for row in data}) < len(data):
        return layout
    named = replace(layout, headings=["", *layout.headings], has_row_names=True)
    header, first = (_line(content, number) for number in (layout.first_row - 1, layout.first_row))
    if first.startswith(b'"') or (delimiter == " " and header.startswith(b" ")):
        return named
    if not tidy or width < 3:
        return layout
    # An unquoted decimal comma would also add a cell to every row.
    if delimiter != "," or any(re.fullmatch(r"-?[0-9]*\.[0-9]+", cell) for row in data for cell in row):
        return named
    is_likely = _are_row_numbers([row[0] for row in data]) and not _IDENTIFIER_HEADING.fullmatch(
        layout.headings[0]
    )
    return replace(named, note=GUESS_NOTE) if is_likely else layout


def _line(content: bytes, number: int) -> bytes:
    return next(islice(io.BytesIO(content), max(number, 0), None), b"")


def _are_row_numbers(cells: Sequence[str]) -> bool:
    """Whether these are R's own names for rows: 1, 2, 3, perhaps with gaps where rows were left out."""
    if len(cells) < _FEWEST_NUMBERED_ROWS or not all(re.fullmatch("[1-9][0-9]{0,8}", cell) for cell in cells):
        return False
    return all(earlier < later for earlier, later in pairwise(map(int, cells)))
