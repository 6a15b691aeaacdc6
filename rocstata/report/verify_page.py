"""The report of `verify`: each command's verdict, and its differences side by side."""

from collections.abc import Iterator

from rocstata.render.documents.html import Html, element
from rocstata.report.page import attention_list, notes_list, output_block, page, section
from rocstata.verify.comparison import Comparison, Verdict
from rocstata.verify.differences import marked_pieces, paired_lines
from rocstata.verify.findings import Finding, Standard, Verification
from rocstata.verify.report import headline, summary


def verify_page(name: str, verification: Verification, standard: Standard) -> Iterator[bytes]:
    findings = list(enumerate(verification.findings, 1))
    states = [(place, each.entry.command, *_state(each, standard)) for place, each in findings]
    troubles = [state for tone in ("bad", "warning") for state in states if state[2] == tone]
    if not verification.passes(standard):
        tone = "bad"
    else:
        tone = "warning" if verification.left_something_unchecked else "good"
    overview = element("p", summary(verification, standard), kind=f"outcome {tone}"), attention_list(troubles)
    sections = (_section(place, each, name, standard) for place, each in findings)
    subtitle = f"rerun as Stata {verification.release}, {verification.basis}"
    return page(f"Verification of {name}", subtitle, overview, sections)


def _state(finding: Finding, standard: Standard) -> tuple[str, str]:
    """The finding's tone and its label."""
    if finding.verdict is Verdict.NO_RESULT:
        return "plain", finding.verdict.value
    tone = (
        "bad" if standard.rejects(finding) else "good" if finding.verdict is Verdict.IDENTICAL else "warning"
    )
    return tone, headline(finding, standard)[1]


def _section(place: int, finding: Finding, name: str, standard: Standard) -> Html:
    entry, comparison = finding.entry, finding.comparison
    body = output_block("\n".join(entry.output))
    if comparison and finding.shows_difference:
        whole = element("details", element("summary", "The whole output in the log"), body) if body else ""
        body = element("div", _side_by_side(name, comparison), whole)
    return section(
        place, entry.typed, entry.number, *_state(finding, standard), body, notes_list(finding.notes)
    )


def _side_by_side(name: str, comparison: Comparison) -> Html:
    """Two columns of as many lines, which a narrow page puts one under the other."""
    columns: tuple[list[Html], list[Html]] = [], []
    for pair in paired_lines(comparison.logged, comparison.ours):
        kind = "same" if pair[0] == pair[1] else "changed"
        for column, line in zip(columns, marked_pieces(*pair), strict=True):
            pieces = (element("mark", piece) if differs else piece for piece, differs in line)
            column.append(element("span", *pieces, "\n", kind=kind))
    sides = (
        element("div", element("h3", title), element("pre", *column, tabindex="0"))
        for title, column in zip((name, "rocstata"), columns, strict=True)
    )
    return element("div", *sides, kind="sides")
