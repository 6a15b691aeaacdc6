"""The report as plain text, with unified diffs."""

from collections.abc import Iterator
from difflib import unified_diff

from rocstata.render.text import plural
from rocstata.verify.comparison import Comparison, Verdict
from rocstata.verify.findings import Finding, Roc, Standard, Verification


def opening(name: str, verification: Verification) -> str:
    return f"{name}: rerun as Stata {verification.release}, {verification.basis}"


def headline(finding: Finding, standard: Standard) -> tuple[str, str, str]:
    """The place, the verdict and the command."""
    entry = finding.entry
    verdict = finding.verdict.value + (", within the tolerance" if standard.tolerates(finding) else "")
    command = " ".join(entry.command.split()) + (" ... }" if entry.opens_block else "")
    return f"line {entry.number}: ", verdict, f": {command}"


def summary(verification: Verification, standard: Standard) -> str:
    counts, total = verification.counts, len(verification.findings)
    words = {verdict: verdict.value for verdict in Verdict} | {Verdict.NO_RESULT: "with nothing to compare"}
    parts = [f"{counts[verdict]} {words[verdict]}" for verdict in Verdict if counts[verdict]]
    if any(map(standard.rejects, verification.findings)):
        outcome = "FAILED"
    elif not verification.checked_something:
        outcome = "NOTHING CHECKED"
    else:
        outcome = "PASSED in part" if verification.left_something_unchecked else "PASSED"
    tolerated = sum(map(standard.tolerates, verification.findings))
    within = f"; {tolerated} within the tolerance of {standard.tolerance:g}" if tolerated else ""
    return (
        f"{outcome}: {total} {plural('command', total)}: {', '.join(parts)}{within}{_roc_gaps(verification)}"
    )


def _roc_gaps(verification: Verification) -> str:
    if verification.checked_no_roc_analysis:
        return "; no ROC analysis was checked"
    missed = sum(Roc.MISSED in finding.roc for finding in verification.findings)
    return f"; {missed} ROC {'analysis' if missed == 1 else 'analyses'} not checked" if missed else ""


def report_lines(name: str, verification: Verification, standard: Standard) -> Iterator[str]:
    yield opening(name, verification)
    for finding in verification.findings:
        yield "".join(headline(finding, standard))
        yield from (f"    {note}" for note in finding.notes)
        if finding.comparison and finding.shows_difference:
            yield from _diff(name, finding.comparison)
    yield summary(verification, standard)


def _diff(name: str, comparison: Comparison) -> Iterator[str]:
    return unified_diff(comparison.logged, comparison.ours, name, "rocstata", n=2, lineterm="")
