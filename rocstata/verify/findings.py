"""What verifying found."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from rocstata.data.readers.options import ReadOptions
from rocstata.verify.comparison import Comparison, Verdict
from rocstata.verify.entries import Entry
from rocstata.verify.roc_tally import RocResult

_NUMBERS_DIFFER = (Verdict.LAST_DIGIT, Verdict.DIFFERENT)


@dataclass(frozen=True)
class Finding:
    """The verdict on one entry of the log.

    `is_result`: figures of an analysis were compared, not just a message about the data.
    `after_draws`: random numbers were drawn here or earlier, so the generator matters.
    `follows_release`: what we print for it may depend on the release.
    `is_partial`: some lines of this block were not run.
    """

    entry: Entry
    verdict: Verdict
    notes: tuple[str, ...] = ()
    comparison: Comparison | None = None
    is_result: bool = False
    after_draws: bool = False
    is_partial: bool = False
    follows_release: bool = False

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
        if finding.numbers_differ:
            return not self.tolerates(finding) or (self.strict and not _laid_out_alike(finding))
        return self.strict and finding.verdict is Verdict.LAYOUT


@dataclass(frozen=True)
class Verification:
    """The findings of one rerun of a log.

    `basis` says how the release was chosen, and which settings were assumed. `files_read` and `readings` are the
    rerun's.
    """

    release: int
    basis: str
    findings: tuple[Finding, ...]
    roc_results: tuple[RocResult, ...]
    files_read: tuple[Path, ...] = ()
    readings: frozenset[tuple[str, ReadOptions]] = frozenset()

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(finding.verdict for finding in self.findings)

    @property
    def roc_checked(self) -> int:
        return sum(result.checked for result in self.roc_results)

    @property
    def checked_something(self) -> bool:
        """Whether any result was compared.

        If the log has ROC results, it must be one of those, and not a mere `count`.
        """
        return self.roc_checked > 0 if self.roc_results else any(each.is_result for each in self.findings)

    @property
    def left_something_unchecked(self) -> bool:
        return self.roc_checked < len(self.roc_results) or any(
            finding.verdict is Verdict.NOT_CHECKED
            or finding.is_partial
            or (finding.comparison and finding.comparison.unmatched)
            for finding in self.findings
        )

    def fails(self, standard: Standard) -> bool:
        missed = any(not result.checked and not result.silent for result in self.roc_results)
        return (standard.strict and missed) or any(map(standard.rejects, self.findings))

    def passes(self, standard: Standard) -> bool:
        return self.checked_something and not self.fails(standard)


def _laid_out_alike(finding: Finding) -> bool:
    return finding.comparison is not None and finding.comparison.same_layout
