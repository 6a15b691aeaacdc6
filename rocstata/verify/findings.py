"""What verifying found."""

from collections import Counter
from dataclasses import dataclass
from enum import Flag, auto

from rocstata.verify.comparison import Comparison, Verdict
from rocstata.verify.entries import Entry

_NUMBERS_DIFFER = (Verdict.LAST_DIGIT, Verdict.DIFFERENT)


class Roc(Flag):
    """An entry's part in the log's ROC analyses. One that is silent, or only draws, is merely present."""

    NONE = 0
    PRESENT = auto()
    CHECKED = auto()
    MISSED = auto()


@dataclass(frozen=True)
class Finding:
    """`is_result`: figures of an analysis were compared, not just a message about the data.

    `after_draws`: random numbers were drawn here or earlier, so the generator matters.
    """

    entry: Entry
    verdict: Verdict
    notes: tuple[str, ...] = ()
    comparison: Comparison | None = None
    is_result: bool = False
    after_draws: bool = False
    roc: Roc = Roc.NONE

    @property
    def numbers_differ(self) -> bool:
        return self.verdict in _NUMBERS_DIFFER

    @property
    def largest_gap(self) -> float:
        gaps = self.comparison.gaps if self.comparison else []
        return max((gap.size for gap in gaps), default=float("inf"))

    @property
    def shows_difference(self) -> bool:
        return self.numbers_differ or self.verdict is Verdict.LAYOUT


@dataclass(frozen=True)
class Standard:
    """What it takes to pass."""

    tolerance: float = 0.0
    strict: bool = False

    def tolerates(self, finding: Finding) -> bool:
        return finding.numbers_differ and finding.largest_gap <= self.tolerance

    def rejects(self, finding: Finding) -> bool:
        if self.strict and Roc.MISSED in finding.roc:
            return True
        if finding.numbers_differ:
            return not self.tolerates(finding) or (self.strict and not _laid_out_alike(finding))
        return self.strict and finding.verdict is Verdict.LAYOUT


@dataclass(frozen=True)
class Verification:
    """`basis` says how the release was chosen."""

    release: int
    basis: str
    findings: tuple[Finding, ...]

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(finding.verdict for finding in self.findings)

    @property
    def checked_something(self) -> bool:
        """A `count` that agrees says nothing of a log's ROC analyses."""
        return any(finding.is_result for finding in self.findings) and not self.checked_no_roc_analysis

    @property
    def checked_no_roc_analysis(self) -> bool:
        parts = [finding.roc for finding in self.findings]
        return any(parts) and not any(Roc.CHECKED in part for part in parts)

    @property
    def left_something_unchecked(self) -> bool:
        return any(
            finding.verdict is Verdict.NOT_CHECKED
            or Roc.MISSED in finding.roc
            or (finding.comparison and finding.comparison.unmatched)
            for finding in self.findings
        )

    def passes(self, standard: Standard) -> bool:
        return self.checked_something and not any(map(standard.rejects, self.findings))


def _laid_out_alike(finding: Finding) -> bool:
    return finding.comparison is not None and finding.comparison.same_layout
