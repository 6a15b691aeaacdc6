"""One column of the data, and what each storage type can hold."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Mask, through_float32
from rocstata.data.missing import MISSING, is_missing, undefined_as_missing

Storage = Literal["byte", "int", "long", "float", "double", "str"]

INTEGER_RANGES: dict[Storage, tuple[int, int]] = {
    "byte": (-127, 100),
    "int": (-32_767, 32_740),
    "long": (-2_147_483_647, 2_147_483_620),
}
FLOAT_LIMIT = 2.0**127
SMALLEST_NORMAL_FLOAT = 2.0**-126
DEFAULT_FORMATS = {"byte": "%8.0g", "int": "%8.0g", "long": "%12.0g", "float": "%9.0g", "double": "%10.0g"}
LONGEST_LABEL = 80
STRL = 2046  # the width that stands for strL: one more than that of the widest str#


class PredictionSource(NamedTuple):
    """What `predict` says about a score that it made, so that a command which judges the score can warn.

    from_survey: the model was fitted under `svy:`.
    informed_by: the outcome whose own rows went into the score's random effects, if it has any.
    informing_rows: the rows whose outcomes those were. Others may have been held out, and are judged fairly.
    fixed_option: the option of `predict` that leaves those random effects out.
    """

    from_survey: bool = False
    informed_by: str = ""
    informing_rows: Mask | None = None
    fixed_option: str = ""

    def is_informed_by(self, outcome: str, rows: Mask) -> bool:
        """Whether the score used this outcome in any of these rows. After rows were added, that is assumed."""
        informing = self.informing_rows
        return self.informed_by == outcome and (
            informing is None or len(informing) != len(rows) or bool(informing[rows].any())
        )


@dataclass
class Variable:
    """One column. Numbers of every storage type are float64 (see `missing`); strings are objects."""

    name: str
    values: AnyArray
    storage: Storage = "float"
    label: str = ""
    value_label: str = ""
    display_format: str = ""  # empty: Stata's default for the storage type
    characteristics: dict[str, str] = field(default_factory=dict)
    # What the reader has to say if an analysis uses this column: for a string, which cell
    # made it one; for a number, that rounding it to float made ties.
    reading_note: str = ""
    # The 20 of str20, in bytes, or STRL. A Dataset raises it to fit the longest value, and never lowers it.
    width: int = 0
    # This lasts until the values are replaced, and is not saved in a file.
    prediction: PredictionSource | None = None

    def with_rows(self, rearranged: Callable[[AnyArray], AnyArray]) -> "Variable":
        """The variable after this rearrangement of the rows."""
        source = self.prediction
        if source and source.informing_rows is not None and len(source.informing_rows) == len(self.values):
            source = source._replace(informing_rows=rearranged(source.informing_rows))
        return replace(self, values=rearranged(self.values), prediction=source)

    @property
    def is_string(self) -> bool:
        return self.storage == "str"

    @property
    def title(self) -> str:
        return self.label or self.name

    @property
    def format(self) -> str:
        """The display format in force."""
        if self.display_format or not self.is_string:
            return self.display_format or DEFAULT_FORMATS[self.storage]
        return f"%{9 if self.width == STRL else max(self.width, 9)}s"


def as_bytes(text: str) -> bytes:
    """The bytes of a string. One that is not UTF-8, as in a binary strL, is held as a lone surrogate."""
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return text.encode(errors="replace")


def as_text(encoded: bytes) -> str:
    return encoded.decode(errors="surrogateescape")


def needed_width(texts: AnyArray) -> int:
    """The narrowest width that holds these strings."""
    longest = max((len(text.encode(errors="replace")) for text in set(texts.tolist())), default=1)
    return min(max(longest, 1), STRL)


def wide_enough(variable: Variable) -> Variable:
    """The variable, widened if it is a string whose values do not fit. Its format grows with it."""
    if not variable.is_string or variable.width >= (width := needed_width(variable.values)):
        return variable
    return with_width(variable, width) if variable.width else replace(variable, width=width)


def with_width(variable: Variable, width: int) -> Variable:
    """A string variable of another width, whose format follows that and keeps its alignment."""
    resized = replace(variable, width=width, display_format="")
    if variable.display_format.startswith("%-"):
        resized.display_format = f"%-{resized.format[1:]}"
    return resized


def as_stored(values: Floats, storage: Storage) -> Floats:
    """What a variable of this type keeps of the values. Those that do not fit become missing."""
    if storage == "float":
        rounded = through_float32(values)
        kept = np.where(np.abs(rounded) < FLOAT_LIMIT, rounded, MISSING)
    elif storage in INTEGER_RANGES:
        low, high = INTEGER_RANGES[storage]
        whole = np.trunc(values)
        kept = np.where((whole >= low) & (whole <= high), whole, MISSING)
    else:
        kept = undefined_as_missing(values)
    return np.where(is_missing(values) & np.isfinite(values), values, kept)
