"""Reading delimited text as Stata's import delimited does, in the many forms that programs save it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from rocstata.data.dataset import Dataset
from rocstata.data.origin import Loading
from rocstata.data.readers.cells import Cells
from rocstata.data.readers.columns import Surroundings, check_column_numbers, decimal_marks
from rocstata.data.readers.footnotes import without_footnotes
from rocstata.data.readers.header_forms import with_whole_header
from rocstata.data.readers.layout import SAMPLE_ROWS, Layout, extent, find_layout
from rocstata.data.readers.loading_lines import changing_lines, naming_lines, quoted
from rocstata.data.readers.names import Wanted, legal_headings, with_notes
from rocstata.data.readers.numbers import is_number, is_result
from rocstata.data.readers.options import ReadOptions, delimiter_character, within
from rocstata.data.readers.records import DELIMITER_NAMES, ListedCells, TextFile, lenient_records, lines_of
from rocstata.data.readers.remedies import LAST_ROWS
from rocstata.data.readers.row_names import with_row_names
from rocstata.data.readers.source import Source
from rocstata.data.readers.table import Table, passed_over_note
from rocstata.data.readers.text_encodings import ENCODING_HINT, as_utf8, hint_for_word, readings_hint
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.limits import CELLS, OBSERVATIONS, TEXT_COLUMNS

_SEP_LINE = re.compile(rb'"?sep=([^\n"])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_CODE_FENCE = re.compile(rb"```\w*(?=\n)")
_SAMPLE_CELLS = 20_000
_ENCODING_SAMPLE_BYTES = 1 << 20
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}")
# Up to this size the csv module has finished by the time that pandas is imported.
_LARGE_FILE_BYTES = 1_000_000


class _Sample(NamedTuple):
    """The opening of the file as one delimiter cuts it."""

    delimiter: str
    layout: Layout
    opening: list[list[str]]

    @property
    def rows(self) -> list[list[str]]:
        """The rows of the opening that hold data."""
        return [row for row in self.opening[self.layout.first_row :] if any(row)]

    @property
    def fits(self) -> bool:
        most, fewest = len(self.layout.headings), self.layout.named_width
        return all(extent(row) <= most and len(row) >= fewest for row in self.rows)

    @property
    def share_of_numbers(self) -> float:
        cells = list(islice(chain.from_iterable(self.rows), 1000))
        return sum(map(is_number, cells)) / max(sum(map(bool, cells)), 1)


def read_delimited(source: Source, options: ReadOptions, wanted: Wanted, *, tidy: bool) -> Dataset:
    if options.header is not None:
        options = replace(options, header_row=options.header)
    raw = source.whole()
    content, encoding_assumed = as_utf8(raw, source.name, options.encoding)
    doubtful = raw[:_ENCODING_SAMPLE_BYTES] if encoding_assumed else b""
    del raw  # a large file need not be held twice
    content, sample = _cut(content, options, source.name, tidy)
    if encoding_assumed and _NOT_WESTERN.search(" ".join(sample.layout.headings)):
        raise StataError(
            f"file {source.name} is neither UTF-8 nor Windows-1252 text", 610, readings_hint(doubtful)
        )
    footnotes = ""
    if tidy and options.rows is None:
        content, footnotes = without_footnotes(content, sample.delimiter, sample.layout, sample.rows)
        sample = _sample(content, sample.delimiter, options, source.name, tidy) if footnotes else sample
    layout = sample.layout
    if tidy:
        layout = with_whole_header(sample.opening, layout, is_stated=options.header_row is not None)
    layout = replace(layout, first_row=max(layout.first_row, _first_row(options)))
    file = TextFile(source.name, content, sample.delimiter, layout, options.rows[1] if options.rows else None)
    data_rows = sample._replace(layout=layout).rows
    table = _table(file, data_rows, options, wanted, tidy)
    passed_over = passed_over_note(
        [row + 1 for row in layout.passed_over], [sample.opening[row] for row in layout.passed_over]
    )

    def variable(column: int) -> Variable:
        made = with_notes(table.variable(column), passed_over, footnotes, layout.note)
        if encoding_assumed and made.is_string and not all(map(str.isascii, made.values)):
            return with_notes(
                made, f"the text was taken for Windows-1252: if it looks wrong, {ENCODING_HINT}"
            )
        return made

    columns = [column for column in table.kept if within(column + 1, options.columns)]
    if options.columns and not columns:
        raise StataError(f"colrange() is out of range: the file has {len(layout.headings)} columns", 125)
    data = table.dataset(variable, wanted, columns)
    data.origin = data.origin._replace(encoding_hint=partial(hint_for_word, doubtful))
    if tidy:
        loading = partial(_loading, table, data.copy(), data_rows, content if footnotes else None)
        data.origin = data.origin._replace(loading=loading)
    return data


def _cut(content: bytes, options: ReadOptions, name: str, tidy: bool) -> tuple[bytes, _Sample]:
    """The text without any lines that name its delimiter or fence it, and its opening."""
    delimiter = None if options.delimiter is None else delimiter_character(options.delimiter)
    if not content.endswith(b"\n"):
        content += b"\n"
    if opening := _CODE_FENCE.match(content):  # a table copied from Markdown; its lines keep their numbers
        content = content[opening.end() :].rstrip().removesuffix(b"```") + b"\n"
    if declared := _SEP_LINE.match(content):
        delimiter = delimiter or declared[1].decode()
        content = content[declared.end() :]
    if delimiter is None:
        return content, _best(content, options, name, tidy)
    return content, _sample(content, delimiter, options, name, tidy)


def _first_row(options: ReadOptions) -> int:
    """Where rowrange() starts, counted from 0. It counts the header and the rows above it too."""
    return options.rows[0] - 1 if options.rows else 0


def _table(
    file: TextFile, opening: list[list[str]], options: ReadOptions, wanted: Wanted, tidy: bool
) -> Table:
    width = len(file.layout.headings)
    TEXT_COLUMNS.check(width)
    check_column_numbers(options, width)
    headings = legal_headings(file.layout.headings, options.case or "lower")
    marks = decimal_marks(chain.from_iterable(opening))
    chosen = [column for column, heading in enumerate(headings) if heading.is_wanted(wanted)]
    columns, last_rows = _cells(file, chosen, options.decimal or ("," if marks == {","} else "."))
    OBSERVATIONS.check(len(columns[0]))
    CELLS.check(len(columns[0]) * width)
    return Table(
        file.layout,
        headings,
        columns,
        [[cell.strip() for cell in row] for row in last_rows],
        options,
        Surroundings(file.delimiter, marks),
        tidy,
        may_have_error_words=b"#" in file.content or b"Err:" in file.content,
    )


def _cells(file: TextFile, wanted: Collection[int], mark: str) -> tuple[Sequence[Cells], list[list[str]]]:
    """The columns of the data, and their last rows."""
    columns = range(len(file.layout.headings))
    if len(file.content) < _LARGE_FILE_BYTES:
        rows = list(file.rows())
        return [ListedCells(file, rows, column) for column in columns], rows[-LAST_ROWS:]
    from rocstata.data.readers.large_text import LargeCells, LargeText

    text = LargeText(file, wanted, mark)
    return [LargeCells(text, column) for column in columns], text.last_rows(LAST_ROWS)


def _loading(
    table: Table, data: Dataset, opening: Sequence[Sequence[str]], above_footnotes: bytes | None
) -> Loading:
    """How `import delimited` is to read what the shell read."""
    layout, given, delimiter = table.layout, table.options, table.surroundings.delimiter
    spelled = {"\t": '"\\t"', " ": '" ", collapse'}.get(delimiter, quoted(delimiter))
    options = [f"delimiters({spelled})"] if delimiter != "," or given.delimiter else []
    has_points = any("." in cell and is_number(cell) for row in opening for cell in row)
    if mark := given.decimal or ("," if table.surroundings.decimal_marks == {","} and not has_points else ""):
        options.append(f'decimalseparator("{mark}")')
    options += [f"encoding({quoted(given.encoding)})"] if given.encoding else []
    options += ["asdouble"] if given.as_double else []
    options += [f"case({given.case})"] if given.case else []
    # Stata would join no two rows of headings, and would set the first heading over any row names.
    names_by_hand = len(layout.header_rows) > 1 or layout.has_row_names
    if names_by_hand or not layout.header_rows:
        options.append("varnames(nonames)")
    elif layout.header_rows != (0,) or layout.passed_over or given.header_row:
        options.append(f"varnames({layout.header_rows[0] + 1})")
    lines = []
    if above_footnotes is not None:
        last_row = sum(1 for _ in lenient_records(lines_of(above_footnotes), delimiter))
        options.append(f"rowrange({layout.first_row + 1}:{last_row})")
    elif layout.passed_over or names_by_hand:
        options.append(f"rowrange({layout.first_row + 1})")
    if names_by_hand:
        old_names = [f"v{column + 1}" if table.is_filled(column) else None for column in table.kept]
        lines = naming_lines(old_names, list(data))
    if table.blanks_words:
        forced, changes = _differences(table)
        options += [f"numericcols({' '.join(map(str, forced))})"] if forced else []
        lines += changing_lines(changes)
    return Loading(options, lines)


def _differences(table: Table) -> tuple[list[int], list[tuple[Variable, Variable]]]:
    """How the shell's reading differs from that of `import`, because of the codes for missing values.

    Returns the numbers of the columns that are numeric only without their codes, and each string variable with and
    without them.
    """
    imported, forced, changes = table.as_imported(), [], []
    for column in table.kept:
        new = table.variable(column)
        try:
            old = imported.variable(column)
        except StataError:  # the code is inf
            old = None
        if old is None or old.is_string != new.is_string:
            forced.append(column + 1)
        elif new.is_string:
            changes.append((old, new))
    return forced, changes


def _best(content: bytes, options: ReadOptions, name: str, tidy: bool) -> _Sample:
    """The delimiter that gives even rows, and of those the one that leaves most numbers."""
    usual = "\t;|" if options.decimal == "," and b'"' not in content else ",\t;|"
    present = [delimiter for delimiter in usual if delimiter.encode() in content]
    samples = [_sample(content, delimiter, options, name, tidy) for delimiter in present]
    samples = [sample for sample in samples if len(sample.layout.headings) > 1]
    if any(_explains_commas(other, samples[0]) for other in samples[1:]):
        samples = samples[1:]
    if not samples:
        return _without_usual_delimiter(content, usual[0], options, name, tidy)
    if len(samples) == 1:
        return samples[0]
    scores = [(sample.fits, sample.share_of_numbers) for sample in samples]
    best = [sample for sample, score in zip(samples, scores, strict=True) if score == max(scores)]
    if len(best) > 1 and best[0].fits and best[0].rows:
        either = " or by ".join(DELIMITER_NAMES[sample.delimiter] for sample in best)
        raise StataError(f"file {name} could be delimited by {either}", 610, "say which with --delimiter")
    return best[0]


def _explains_commas(other: _Sample, by_commas: _Sample) -> bool:
    """Whether the other delimiter is the true one, although commas give even rows too, as in `36,9;no`."""
    if by_commas.delimiter != "," or not other.fits:
        return False
    if other.delimiter == "\t" and all("\t" in "".join(row) for row in by_commas.rows):
        return True
    with_commas = [cell for row in other.rows for cell in row if "," in cell]
    return bool(with_commas) and all(map(is_result, with_commas))


def _without_usual_delimiter(
    content: bytes, usual: str, options: ReadOptions, name: str, tidy: bool
) -> _Sample:
    """Columns of numbers set apart by spaces, or else a single column."""
    single = _sample(content, usual, options, name, tidy)
    spaced = _sample(content, " ", options, name, tidy)
    if len(spaced.layout.headings) > 1 and spaced.fits and spaced.share_of_numbers > single.share_of_numbers:
        return spaced
    return single


def _opening_rows(content: bytes, delimiter: str, options: ReadOptions) -> list[list[str]]:
    rows: list[list[str]] = []
    filled = cells = 0
    for record in lenient_records(lines_of(content), delimiter):
        rows.append([cell.strip() for cell in record])
        if any(rows[-1]) and len(rows) > max(options.header_row or 0, _first_row(options)):
            filled, cells = filled + 1, cells + len(record)
        if filled == SAMPLE_ROWS or (cells > _SAMPLE_CELLS and filled >= 5):
            break
    return rows


def _sample(content: bytes, delimiter: str, options: ReadOptions, name: str, tidy: bool) -> _Sample:
    rows = _opening_rows(content, delimiter, options)
    layout = find_layout(rows, options.header_row, name)
    sample = _Sample(delimiter, layout, rows)
    return sample._replace(layout=with_row_names(content, delimiter, layout, sample.rows, tidy))
