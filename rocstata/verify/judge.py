"""Giving an entry its verdict, from the comparison of the two outputs and from what was known when it ran."""

import re
from dataclasses import dataclass, replace

from rocstata.data.dataset import Aspect, Dataset
from rocstata.errors import StataError
from rocstata.verify import remarks
from rocstata.verify.comparison import Comparison, Verdict, compare, contains, contradicts
from rocstata.verify.entries import Entry
from rocstata.verify.findings import Finding
from rocstata.verify.session import Trace


@dataclass(frozen=True)
class Judge:
    """What is known of an entry that has just run.

    `sure_lines` is the part of our output that came of known inputs alone. `tied_sort` names an earlier sort whose
    ties Stata may have left in another order.
    """

    trace: Trace
    data: Dataset
    sure_lines: list[str]
    tied_sort: str

    def finding(self, entry: Entry, comparison: Comparison, error: StataError | None) -> Finding:
        trace, code = self.trace, entry.return_code
        grammars = [call.grammar for call in trace.calls]
        is_one_line = trace.lines_run == 1 and not code
        if is_one_line and not comparison.same_layout and any(each.in_logs.own_layout for each in grammars):
            return Finding(entry, Verdict.NOT_CHECKED, (remarks.OWN_LAYOUT,), comparison)

        verdict = comparison.verdict
        speaks = [each for each in grammars if each.conduct.reports or each.conduct.changes_data]
        if speaks and all(each.in_logs.prints_own_text for each in speaks) and _other_words(comparison):
            verdict = Verdict.DIFFERENT
        if trace.omissions and not self._agrees(comparison, verdict):
            # In a block, the lines that did run can still be held against the log.
            is_block = trace.lines_run > 1 and not code
            if is_block and contradicts(comparison.logged, self.sure_lines):
                verdict = Verdict.DIFFERENT
            elif is_block and trace.left_out and contains(comparison.logged, comparison.ours):
                comparison, verdict = compare(comparison.ours, comparison.ours), Verdict.IDENTICAL
            else:
                return Finding(entry, Verdict.NOT_CHECKED, (remarks.why_not_checked(trace),), comparison)
        elif any(each.conduct.changes_data for each in speaks) and self._skipped_unknown_variables(
            comparison
        ):
            return Finding(entry, Verdict.NOT_CHECKED, (remarks.OF_UNKNOWN_VARIABLES,), comparison)
        notes = []
        if any(call.draws or call.grammar.in_logs.manages == "graphs" for call in trace.calls):
            notes.append(remarks.NO_GRAPHS)
            verdict = Verdict.NOT_CHECKED if verdict is Verdict.NO_RESULT else verdict
        if comparison.unmatched and not comparison.has_figures:
            return Finding(entry, Verdict.NOT_CHECKED, ("rocstata stores none of these results",))

        is_result = comparison.has_figures and not code and any(each.conduct.reports for each in grammars)
        finding = Finding(entry, verdict, (), comparison, is_result, is_partial=bool(trace.left_out))
        return replace(
            finding, notes=(*notes, *remarks.notes_on(finding, comparison, trace, error, self.tied_sort))
        )

    def _agrees(self, comparison: Comparison, verdict: Verdict) -> bool:
        """Whether an entry that was withheld, wholly or in part, came out as in Stata."""
        if verdict is Verdict.NO_RESULT:
            return not self.trace.left_out
        if any(each.unknown == Aspect.ROWS.value for each in self.trace.omissions) and not self.data.names:
            return False  # that no data give a count of 0 shows nothing
        return verdict is Verdict.IDENTICAL or (verdict is Verdict.LAYOUT and comparison.has_figures)

    def _skipped_unknown_variables(self, comparison: Comparison) -> bool:
        """Whether the log has all that we print and more, as when `destring` leaves out the unknown variables."""
        has_unknown = bool(self.data.unknown_variables or self.data.possible_variables)
        is_shorter = len(comparison.ours) < len(comparison.logged)
        return has_unknown and is_shorter and not contradicts(comparison.logged, comparison.ours)


def _other_words(comparison: Comparison) -> bool:
    """Whether words alone were printed, and differ. From `display` they are a result, not a layout."""
    logged, ours = (re.findall(r"\w", "".join(lines)) for lines in (comparison.logged, comparison.ours))
    return not comparison.has_figures and logged != ours
