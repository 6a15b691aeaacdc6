"""A column of a text file or a sheet, before it is known to hold numbers or strings."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from rocstata.core.arrays import Floats, Integers

FIRST_ROWS = 200  # the texts of these are always at hand


class Cells(Protocol):
    """The cells of one column, as each kind of file supplies them."""

    def __len__(self) -> int: ...

    def plain_values(self, mark: str) -> Floats:
        """A new array of the values that are known without `cell_value`, with NaN for the rest."""

    def texts(self, rows: Integers) -> list[str]:
        """These cells, trimmed."""

    def place(self, row: int) -> str:
        """Where a user will find the cell."""


@dataclass(frozen=True)
class Blanked:
    """Cells in which some texts, none of them a number, count as empty."""

    cells: Cells
    is_blank: Callable[[str], bool]

    def __len__(self) -> int:
        return len(self.cells)

    def plain_values(self, mark: str) -> Floats:
        return self.cells.plain_values(mark)

    def texts(self, rows: Integers) -> list[str]:
        texts = self.cells.texts(rows)
        blanks = set(filter(self.is_blank, set(texts)))
        return ["" if text in blanks else text for text in texts]

    def place(self, row: int) -> str:
        return self.cells.place(row)
