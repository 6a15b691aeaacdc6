"""What is unknown about the data, because lines that would have changed them were not run."""

import re
from collections.abc import Sequence
from enum import Enum

from rocstata.unknown import Cause, meet


class Aspect(Enum):
    """What can be unknown about the data, besides the values of one variable."""

    ROWS = "the data"
    ORDER = "the order of the rows"
    POSITIONS = "the order of the variables"
    TIMING = "the panel and time variables"
    SURVEY = "the survey settings"
    VALUE_LABELS = "the value labels"
    NOTES = "the labels, formats or notes of the data"
    SAMPLE = "e(sample)"
    FILE = "which file the data belong to"


class Doubts:
    """What is marked as unknown about a Dataset. Each `require` method raises Unknown if it needs such a thing."""

    def __init__(self) -> None:
        self.unknown: dict[Aspect, Cause] = {}
        self.unknown_variables: dict[str, Cause] = {}
        self.possible_variables: dict[str, Cause] = {}  # patterns of names that Stata's data may also have
        # The variables that stand before any of those, so that a range between two of them takes in no such variable.
        self.before_possible: frozenset[str] = frozenset()
        self.may_only_be_padded = False  # all that is unknown of the rows is how many empty ones follow ours

    def require(self, aspect: Aspect) -> None:
        if self.unknown:
            meet(aspect.value, self.unknown.get(aspect))

    def require_timing(self) -> None:
        """Require what a line that relies on `tsset` needs: the declaration, and the order of the rows."""
        self.require(Aspect.ORDER)
        self.require(Aspect.TIMING)

    def require_all(self) -> None:
        """Require everything, for a line that reads the data whole, as `save` does."""
        for aspect in self.unknown.keys() - {Aspect.SAMPLE, Aspect.FILE}:
            self.require(aspect)
        for name, cause in (self.unknown_variables | self.possible_variables).items():
            meet(f"variable {name}", cause)

    def _meet_possible(self, typed: Sequence[str]) -> None:
        """Raise Unknown if an abbreviation, a wildcard or a range may take in a variable that only Stata has."""
        if any("-" in word for word in typed):
            self.require(Aspect.POSITIONS)
        typed = [word for word in typed if not self.before_possible.issuperset(word.split("-"))]
        for pattern, cause in self.possible_variables.items():
            stem = _stem(pattern)
            for word in typed:
                start = "" if word == "_all" or "-" in word else _stem(word)
                if start.startswith(stem) or stem.startswith(start):
                    meet(f"variable {word}", cause)


def _stem(pattern: str) -> str:
    """What stands before the first wildcard."""
    return re.split(r"[*?~]", pattern)[0]
