"""The words that go with a verdict: why a command was not checked, and what may explain a difference."""

from rocstata.errors import StataError
from rocstata.syntax.statements import LineError
from rocstata.verify import known_faults
from rocstata.verify.comparison import Comparison, Verdict
from rocstata.verify.doubts import Cause, Part
from rocstata.verify.entries import Entry
from rocstata.verify.findings import Finding
from rocstata.verify.macros_in_doubt import CLOCK
from rocstata.verify.watching import WatchedSession

UNRECOGNIZED = 199
_NOT_FOUND = (111, 601)
_MOST_NAMED = 8
NO_GRAPHS = "graphs are not compared"


def reason_not_to_judge(
    session: WatchedSession, entry: Entry, comparison: Comparison, error: StataError | None
) -> str | None:
    """Why a comparison would mean nothing. Given the data, output that agrees needs no excuse."""
    events, lost = session.context.events, session.history.lost
    if lost and lost.number != entry.number and comparison.logged:
        return f"there are no data, since {lost} could not be run"
    if events.unknown == CLOCK and comparison.logged and not entry.opens_block:
        return f"it depends on {CLOCK}"
    if not comparison.gaps and (comparison.figure_count or comparison.verdict is Verdict.IDENTICAL):
        return None
    if (
        events.unknown
        and not events.skipped
        and (comparison.verdict is not Verdict.NO_RESULT or entry.opens_block)
    ):
        return f"it depends on {events.unknown}"
    if events.skipped:
        return _why_skipped(session, entry, *events.skipped[0])
    if error and session.excuses(error):
        return _why_skipped(session, entry, entry.command, error)
    if comparison.verdict is Verdict.NO_RESULT:
        about_graphs = any(call.draws or call.grammar.manages == "graphs" for call in events.calls)
        return NO_GRAPHS if about_graphs else None
    if (cause := session.history.reformatted) and any(call.grammar.name == "List" for call in events.calls):
        return f"it shows values in their display formats, and {cause} was not rerun"
    for part in (Part.R, Part.E):
        if part in events.relied_on:
            return f"it uses {part.value}, which may come from {events.relied_on[part]}"
    return (
        "rocstata stores none of these results"
        if comparison.unmatched and not comparison.figure_count
        else None
    )


def _why_skipped(session: WatchedSession, entry: Entry, command: str, error: StataError) -> str:
    context = session.context
    where = f" (in this block: {session.cause(command).command})" if entry.opens_block else ""
    if error.code == UNRECOGNIZED:
        return error.message.replace("is unrecognized", "is not one that rocstata runs") + where
    reason = f"rocstata stops with: {' '.join(error.message.split())}{where}"
    if not context.data.names and error.code in _NOT_FOUND:
        return f"{reason}; put the data beside the log, or give --data FILE"
    causes = [
        *context.events.relied_on.values(),
        *(cause for part, cause in context.doubts.items() if part.lasts),
    ]
    earlier = next((cause for cause in causes if 0 < cause.number < entry.number), None)
    return f"{reason}; {earlier} was not rerun" if earlier else reason


def data_notes(session: WatchedSession) -> list[str]:
    """Which file was read, since it need not be the one that the log names."""
    context = session.context
    if context.events.stood_in_for:
        return [f"{context.stand_in} stands in for {context.events.stood_in_for}"]
    return [f"read {context.events.read.as_posix()}"] if context.events.read else []


def notes_on(
    session: WatchedSession, finding: Finding, comparison: Comparison, error: StataError | None
) -> list[str]:
    events, code = session.context.events, finding.entry.return_code
    notes = [f"not rerun: {session.cause(command).command}" for command, _ in events.skipped[:1]]
    if any(call.draws for call in events.calls):
        notes.append(NO_GRAPHS)
    if comparison.other_names:
        notes.append("the names of variables or groups differ, or stand in another order")
    if comparison.rounded and not finding.numbers_differ:
        notes.append("long numbers agree to 1e-7, relative")
    if names := comparison.unmatched:
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        notes.append(
            f"not checked, since rocstata does not store them: {' '.join(names[:_MOST_NAMED])}{more}"
        )
    if code and error is None:
        notes.append(f"Stata stopped with r({code}), and rocstata does not")
    if isinstance(error, LineError) and error.advice and finding.numbers_differ:
        notes.append(error.advice)
    return notes if finding.verdict is Verdict.NO_RESULT else notes + _doubts(session, finding, comparison)


def _doubts(session: WatchedSession, finding: Finding, comparison: Comparison) -> list[str]:
    """A doubt about the data is always told; the others only where they could explain a difference."""
    context = session.context
    doubts = {part: cause for part, cause in context.doubts.items() if part.lasts} | context.events.relied_on
    by_cause: dict[Cause, list[str]] = {}
    for part in Part:
        cause = doubts.get(part)
        if cause and cause.number != finding.entry.number and (finding.numbers_differ or part is Part.DATA):
            by_cause.setdefault(cause, []).append(part.value)
    notes = [
        f"{' and '.join(parts)} may have been changed by {cause}{', which was not rerun' if cause.number else ''}"
        for cause, parts in by_cause.items()
    ]
    if finding.numbers_differ and finding.after_draws and session.history.tied_sort:
        notes.append(known_faults.UNSTABLE_SORT.format(sort=session.history.tied_sort))
    if finding.numbers_differ and known_faults.took_unknown_path(comparison.logged):
        notes.append(known_faults.UNKNOWN_PATH)
    elif finding.numbers_differ and known_faults.is_noise_of_a_fit(finding.largest_gap, context.analyses):
        notes.append(known_faults.NOISY_FIT)
    return notes
