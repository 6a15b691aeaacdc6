"""Turning a file's column headings into variable names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from rocstata.data.dataset import Dataset
from rocstata.data.readers.options import LetterCase
from rocstata.data.variable import Variable
from rocstata.syntax.varlists import LONGEST_NAME, is_legal_name

Wanted = Callable[[str], bool] | None

_MOST_CLASHES_NAMED = 6


class Heading(NamedTuple):
    """A column's heading, and the variable name that it gets."""

    name: str  # legal, and unlike any other
    spelling: str  # as the file has it
    note: str = ""

    def is_wanted(self, wanted: Wanted) -> bool:
        return wanted is None or wanted(self.name) or (bool(self.spelling) and wanted(self.spelling))


def legal_headings(
    spellings: Sequence[str], case: LetterCase = "preserve", unnamed: Callable[[int], str] = "v{}".format
) -> list[Heading]:
    """Give each column a legal name of its own.

    As Stata does: drop what a name cannot hold, and call a column v# if no free name is left.
    """
    spellings = [" ".join(unicodedata.normalize("NFC", spelling).split()) for spelling in spellings]
    wishes = [cleaned(spelling, case) for spelling in spellings]
    owners: dict[str, int] = {}
    # A heading that needs no change chooses first, so that typing it never finds another column.
    for column in sorted(range(len(wishes)), key=lambda column: wishes[column] != spellings[column]):
        if is_legal_name(wishes[column]):
            owners.setdefault(wishes[column], column)
    names = {column: name for name, column in owners.items()}
    for column in range(len(wishes)):
        if column not in names:
            name = unnamed(column + 1)
            while name in owners:
                name += "_"
            names[column], owners[name] = name, column
    rivals = defaultdict(list)
    for column, wish in enumerate(wishes):
        rivals[wish if is_legal_name(wish) else spellings[column]].append(column)
    notes = {
        column: note
        for wish, columns in rivals.items()
        if wish and len(columns) > 1
        for column, note in _clash_notes(columns, spellings, names).items()
    }
    return [
        Heading(names[column], spelling, notes.get(column, "")) for column, spelling in enumerate(spellings)
    ]


def assemble(
    headings: Sequence[Heading], row_count: int, read: Callable[[int], Variable], wanted: Wanted
) -> Dataset:
    """A Dataset whose column number i is `read(i)`, called now if it is wanted and else on first use."""

    def reader(column: int) -> Callable[[], Variable]:
        return lambda: _described(read(column), headings[column])

    dataset = Dataset(row_count=row_count)
    for column, heading in enumerate(headings):
        if heading.is_wanted(wanted):
            dataset.put(reader(column)())
        else:
            dataset.put_unread(heading.name, reader(column))
        if heading.spelling:
            dataset.file_spellings.setdefault(heading.spelling, heading.name)
    return dataset


def with_notes(variable: Variable, *notes: str) -> Variable:
    """Add reading notes to a variable that is still being read. A note that ends in flags to paste stays last."""
    ordered = sorted(filter(None, [variable.reading_note, *notes]), key=lambda note: " add --" in note)
    variable.reading_note = "; ".join(ordered)
    return variable


def _described(variable: Variable, heading: Heading) -> Variable:
    if not variable.label and heading.spelling.lower() != heading.name.lower():
        variable.label = heading.spelling
    return with_notes(variable, heading.note)


def cleaned(spelling: str, case: LetterCase = "preserve") -> str:
    """A heading without what a name cannot hold."""
    cased = {"lower": spelling.lower(), "upper": spelling.upper()}.get(case, spelling)
    # \w alone would let through signs such as ² and ½.
    letters = [letter for letter in re.findall(r"\w", cased) if f"_{letter}".isidentifier()]
    return "".join(letters[:LONGEST_NAME])


def _clash_notes(
    columns: Sequence[int], spellings: Sequence[str], names: Mapping[int, str]
) -> dict[int, str]:
    """Notes for columns whose headings would give the same name."""
    if len({spellings[column] for column in columns}) == 1:
        repeated = f'{len(columns)} columns are headed "{spellings[columns[0]]}"'
        return {column: f"{repeated}; {names[column]} is column {column + 1}" for column in columns}
    named = ", ".join(f'"{spellings[column]}" is {names[column]}' for column in columns[:_MOST_CLASHES_NAMED])
    note = f"headings that would give the same name: {named}; a heading typed as in the file finds its own column"
    return dict.fromkeys(columns, note)


def column_letters(number: int) -> str:
    """A for 1, Z for 26, AA for 27."""
    before, last = divmod(number - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)
