"""The report as plain text, with unified diffs."""

from collections.abc import Iterator

from rocstata.render.text import plural
from rocstata.verify.comparison import Comparison, Verdict
from rocstata.verify.differences import hunks
from rocstata.verify.findings import Finding, Standard, Verification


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
    if verification.fails(standard):
        outcome = "FAILED"
    elif not verification.checked_something:
        outcome = "NOTHING CHECKED"
    else:
        outcome = "PASSED in part" if verification.left_something_unchecked else "PASSED"
    tolerated = sum(map(standard.tolerates, verification.findings))
    within = f"; {tolerated} within the tolerance of {standard.tolerance:g}" if tolerated else ""
    roc = f"{verification.roc_checked} of {len(verification.roc_results)} ROC results checked"
    return f"{outcome}: {total} {plural('command', total)}: {', '.join(parts)}{within}; {roc}"


def report_lines(name: str, verification: Verification, standard: Standard) -> Iterator[str]:
    yield opening(name, verification)
    for finding in verification.findings:
        yield "".join(headline(finding, standard))
        yield from (f"    {note}" for note in finding.notes)
        if finding.comparison and finding.shows_difference:
            yield from _diff(name, finding.comparison)
    yield summary(verification, standard)


def _diff(name: str, comparison: Comparison) -> Iterator[str]:
    logged, ours = comparison.logged, comparison.ours
    yield from (f"--- {name}", "+++ rocstata")
    for hunk in hunks(logged, ours):
        yield f"@@ -{_span(hunk[0][1], hunk[-1][2])} +{_span(hunk[0][3], hunk[-1][4])} @@"
        for kind, start, end, our_start, our_end in hunk:
            yield from ((" " if kind == "equal" else "-") + line for line in logged[start:end])
            yield from (f"+{line}" for line in ours[our_start:our_end] if kind != "equal")


def _span(start: int, end: int) -> str:
    return str(end) if end - start == 1 else f"{start + (end > start)},{end - start}"
