"""What is known about the data in Stata's session beyond their values, and `preserve`."""

from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from rocstata.commands.registry import find_grammar
from rocstata.data.dataset import Dataset
from rocstata.verify.doubts import Cause, loads_data, variable_words


@dataclass
class DataHistory:
    """`lost` is the command whose file could not be read, and `tied_sort` one that left tied rows.

    `reformatted` is a skipped `format`, and `unmade` holds the variables that skipped commands made.
    """

    lost: Cause | None = None
    tied_sort: Cause | None = None
    reformatted: Cause | None = None
    unmade: set[str] = field(default_factory=set)

    def mistaken_name(self, command: str, data: Dataset) -> str | None:
        """A variable that only Stata has, and whose name we would take as short for another's."""
        found = find_grammar(command) if self.unmade else None
        if found and (loads_data(command) or not (found[0].qualifiers or found[0].changes_data)):
            return None
        for word in variable_words(command) if self.unmade else ():
            if word in self.unmade and word not in data and any(name.startswith(word) for name in data.names):
                if found and found[0].name.lower() in ("drop", "rename"):
                    self.unmade.remove(word)
                return word
        return None


@dataclass(frozen=True)
class Preserved:
    """`nesting` is that of the do-file, at whose end Stata restores the data unasked."""

    data: Dataset
    file: Path | None
    doubt: Cause | None
    history: DataHistory
    nesting: int
    analysis_count: int


def copy_of(data: Dataset) -> Dataset:
    copy = data.with_rows(np.arange(data.row_count))
    copy.sorted_by, copy.file_kind, copy.value_labels = (
        data.sorted_by,
        data.file_kind,
        deepcopy(data.value_labels),
    )
    return copy
