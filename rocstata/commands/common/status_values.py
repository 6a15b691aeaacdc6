"""The values that a status variable holds, and the words by which a user can name each."""

import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray
from rocstata.data.missing import is_missing
from rocstata.data.variable import Variable
from rocstata.render.numbers import plain

_LONGEST_TEXT = 40
_TRUTH_VALUES = {"true": "1", "false": "0"}  # as the readers store them


class StatusValue(NamedTuple):
    """One value. Texts that differ only in letter case or padding are one, and `stored` has each spelling."""

    stored: tuple[str, ...] | tuple[float]
    text: str
    label: str
    rows: int

    def __str__(self) -> str:
        shown = _quoted(self.text) if isinstance(self.stored[0], str) else self.text
        label = f" {_quoted(self.label)}" if self.label else ""
        return f"{shown}{label} ({self.rows:,} row{'s' * (self.rows != 1)})"

    def answers_to(self, typed: str) -> bool:
        """Whether this is its text, its code or its label."""
        if isinstance(self.stored[0], str):
            return _folded(typed) == _folded(self.text)
        if self.label and _folded(typed) == _folded(self.label):
            return True
        if self.label and _folded(typed) in _TRUTH_VALUES:
            return False
        try:
            return float(_TRUTH_VALUES.get(_folded(typed), typed)) in (self.stored[0], float(self.text))
        except ValueError:
            return False


def status_values(variable: Variable, values: AnyArray, labels: Mapping[float, str]) -> list[StatusValue]:
    """The distinct `values`, which are some or all of the variable's, in order and without the missing ones."""
    if variable.is_string:
        counts, alike = Counter(values.tolist()), dict[str, list[str]]()
        for text, _ in counts.most_common():
            alike.setdefault(_folded(text), []).append(text)
        return [
            StatusValue(tuple(texts), texts[0].strip(), "", sum(counts[text] for text in texts))
            for folded, texts in sorted(alike.items())
            if folded
        ]
    codes, rows = np.unique(values[~is_missing(values)], return_counts=True)
    return [
        StatusValue((code,), _code_text(code, variable), labels.get(code, ""), count)
        for code, count in zip(codes.tolist(), rows.tolist(), strict=True)
    ]


def listed(values: Sequence[StatusValue], most: int = 12) -> str:
    more = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(map(str, values[:most])) + more


def sure_name(value: StatusValue, among: Sequence[StatusValue]) -> str | None:
    """A word that names this value and no other, and that can be shown and pasted."""
    for name in filter(None, (value.label.strip(), value.text)):
        if name.isprintable() and [each for each in among if each.answers_to(name)] == [value]:
            return name
    return None


def _code_text(code: float, variable: Variable) -> str:
    """The fewest digits that tell the code from any other."""
    if code.is_integer() and abs(code) < 1e15:
        return plain(code, "%16.0f").strip()
    return str(np.float32(code)) if variable.storage == "float" else repr(code)


def _folded(text: str) -> str:
    """The text without what a reader cannot see or would not mind: padding, case, and how an accent is encoded."""
    return " ".join(unicodedata.normalize("NFKC", text).split()).casefold()


def _quoted(text: str) -> str:
    text = " ".join(text.split())
    return f'"{text[:_LONGEST_TEXT]}{"..." * (len(text) > _LONGEST_TEXT)}"'
