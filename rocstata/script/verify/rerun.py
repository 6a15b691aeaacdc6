"""Running the entries of a log, one after another, and judging each."""

import re
from dataclasses import replace

from rocstata.errors import StataError
from rocstata.script.dofile import run_text
from rocstata.script.statements import LineError
from rocstata.script.verify import known_faults
from rocstata.script.verify.comparison import Comparison, Verdict, compare, tidied
from rocstata.script.verify.doubts import EVERYTHING, Part, loads_data
from rocstata.script.verify.entries import Entry
from rocstata.script.verify.figures import STORED_AGREEMENT
from rocstata.script.verify.findings import Finding
from rocstata.script.verify.smcl import plain_lines
from rocstata.script.verify.watching import Events, WatchedSession, is_housekeeping

_BREAK, _UNRECOGNIZED = 1, 199
_FILE_ERRORS = range(601, 700)
_IMPORTED = re.compile(r"\([0-9,]+ vars?, [0-9,]+ obs\)")
_MOST_NAMED = 8


class Rerun:
    def __init__(self, session: WatchedSession, wrap_columns: list[int]) -> None:
        self.session, self.context, self.wrap_columns = session, session.context, wrap_columns
        self.printed: list[str] = []
        self.context.console.sinks.append(self.printed.append)
        self.has_drawn = False

    def finding(self, entry: Entry) -> Finding:
        events = self.context.events = Events(entry.number)
        if entry.starts_do_file:
            return Finding(entry, Verdict.NO_RESULT)
        if reason := self.reason_not_to_run(entry):
            return Finding(entry, Verdict.NOT_CHECKED, (reason,))
        fits_before = len(self.context.analyses)
        error = self.run(entry)
        self.has_drawn |= events.drew
        comparison, notes = self.compared(entry, fits_before)
        self.pass_doubts_on(entry, comparison)
        if reason := self.reason_not_to_judge(entry, comparison, error):
            return Finding(entry, Verdict.NOT_CHECKED, (reason,))
        verdict = comparison.verdict
        if verdict is Verdict.LAYOUT and self.words_differ(comparison):
            verdict = Verdict.DIFFERENT
        analyses = not all(call.grammar.changes_data for call in events.calls) and not entry.return_code
        finding = Finding(
            entry, verdict, (), comparison, analyses and comparison.figure_count > 0, self.has_drawn
        )
        return replace(finding, notes=(*notes, *self.notes(finding, comparison, error)))

    def reason_not_to_run(self, entry: Entry) -> str | None:
        if entry.hidden:
            self.session.skip(entry.command, EVERYTHING)
            return "the log does not show the lines of this block"
        if entry.return_code == _BREAK:
            self.session.skip(entry.command)
            return "it was interrupted in Stata"
        if entry.return_code in (_UNRECOGNIZED, *_FILE_ERRORS) and not entry.command.endswith("{"):
            return f"it failed in Stata with r({entry.return_code}), over a command or a file of that machine"
        return None

    def run(self, entry: Entry) -> StataError | None:
        self.printed.clear()
        self.session.goes_on = not entry.return_code
        try:
            run_text(self.session, entry.source, echo=False)
        except StataError as error:
            self.context.console.show(str(error).splitlines())
            if error.code != entry.return_code and entry.command.endswith("{"):
                self.session.skip(entry.command, EVERYTHING)
            return error
        return None

    def compared(self, entry: Entry, fits_before: int) -> tuple[Comparison, list[str]]:
        logged = tidied(entry.output, self.wrap_columns)
        ours = tidied("".join(self.printed).split("\n"), self.wrap_columns)
        calls = self.context.events.calls
        if len(calls) == 1 and not entry.return_code and not self.context.events.skipped:
            logged, ours = _results_only(entry, logged, ours, is_housekeeping(calls[0]))
        if logged != ours and any("{" in line for line in ours):
            # Stata reads SMCL in what `display` shows; we print it as it is.
            rendered = plain_lines(ours, self.context.settings.linesize)
            ours = tidied([text for _, text in rendered], self.wrap_columns)
        comparison = compare(logged, ours)
        analyses = self.context.analyses
        if any("ml" in analysis.e.macros for analysis in analyses[fits_before:]):
            sizes = [
                [each.e.scalars["N"] for each in part if "N" in each.e.scalars]
                for part in (analyses[:fits_before], analyses[fits_before:-1])
            ]
            repaired = known_faults.without_stale_headers(logged, ours, sizes[0][-1:] + sizes[1])
            if repaired != logged:
                return replace(compare(repaired, ours), logged=logged), [known_faults.STALE_HEADER]
        return comparison, []

    def pass_doubts_on(self, entry: Entry, comparison: Comparison) -> None:
        """What is made from something doubtful is doubtful, unless the log shows it to be right."""
        events = self.context.events
        changes_data = any(call.grammar.changes_data for call in events.calls)
        for part, cause in events.relied_on.items():
            if changes_data and (cause.number or part is not Part.GENERATOR):
                self.context.doubts.setdefault(Part.DATA, cause)
            elif not changes_data and not comparison.logged and part is not Part.GENERATOR:
                self.context.doubts.setdefault(Part.MACROS, cause)

    def reason_not_to_judge(
        self, entry: Entry, comparison: Comparison, error: StataError | None
    ) -> str | None:
        events, session = self.context.events, self.session
        agrees = not comparison.gaps and comparison.figure_count > 0
        if agrees or (comparison.verdict is Verdict.IDENTICAL and not session.lost_data):
            return None
        if session.lost_data and session.lost_data.number != entry.number and comparison.logged:
            return f"there are no data, since {session.lost_data} could not be run"
        failure = events.skipped[0] if events.skipped else None
        if failure is None and error and session.excuses(error):
            failure = entry.command, error
        if failure:
            return self.why_skipped(entry, *failure)
        for part in (Part.R, Part.E):
            if part in events.relied_on and comparison.verdict is not Verdict.NO_RESULT:
                return f"it uses {part.value}, which may come from {events.relied_on[part]}"
        if comparison.unmatched and not comparison.gaps and not comparison.figure_count:
            return "rocstata stores none of these results"
        if len(events.calls) == 1 and events.calls[0].draws and not comparison.logged and not comparison.ours:
            return "graphs are not compared"
        return None

    def why_skipped(self, entry: Entry, command: str, error: StataError) -> str:
        context = self.context
        if error.code == _UNRECOGNIZED:
            reason = error.message.replace("is unrecognized", "is not one that rocstata runs")
        else:
            reason = f"rocstata stops with: {' '.join(error.message.split())}"
        if entry.command.endswith("{") and command != entry.command:
            reason = f"{reason} (in this block: {self.session.cause(command).command})"
        causes = [*context.events.relied_on.values(), *map(context.doubts.get, (Part.DATA, Part.MACROS))]
        earlier = next((cause for cause in causes if cause and 0 < cause.number < entry.number), None)
        if not context.data.names and error.code in (111, 601):
            return f"{reason}; put the data beside the log, or give --data FILE"
        return f"{reason}; {earlier} was skipped" if earlier and error.code != _UNRECOGNIZED else reason

    def words_differ(self, comparison: Comparison) -> bool:
        """The words of `display` are the user's own result, and no matter of layout."""
        logged, ours = ("".join("".join(lines).split()) for lines in (comparison.logged, comparison.ours))
        calls = self.context.events.calls
        only_displays = all(call.grammar.name.lower() == "display" for call in calls)
        return (
            only_displays and not comparison.figure_count and logged.replace("-", "") != ours.replace("-", "")
        )

    def notes(self, finding: Finding, comparison: Comparison, error: StataError | None) -> list[str]:
        context, entry = self.context, finding.entry
        events, notes = context.events, []
        if events.stood_in_for:
            notes.append(f"{events.stood_in_for} was not found; {context.stand_in} stands in for it")
        notes += [f"skipped: {self.session.cause(command).command}" for command, _ in events.skipped[:1]]
        if comparison.rounded and not finding.numbers_differ:
            notes.append(f"long numbers agree to {STORED_AGREEMENT:.0e}, relative".replace("e-0", "e-"))
        if names := comparison.unmatched:
            more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
            notes.append(
                f"not checked, since rocstata does not store them: {' '.join(names[:_MOST_NAMED])}{more}"
            )
        if entry.return_code and error is None:
            notes.append(f"Stata stopped with r({entry.return_code}), and rocstata does not")
            if any(call.grammar.changes_data for call in events.calls):
                self.session.skip(entry.command, frozenset({Part.DATA}))
        if isinstance(error, LineError) and error.advice and finding.numbers_differ:
            notes.append(error.advice)
        if finding.verdict is not Verdict.NO_RESULT:
            notes += self.explanations(finding, comparison)
        return notes

    def explanations(self, finding: Finding, comparison: Comparison) -> list[str]:
        """A doubt about the data is always told; the others only where they could explain a difference."""
        context = self.context
        doubts = {part: cause for part, cause in context.doubts.items() if part.lasts}
        doubts.update(context.events.relied_on)
        notes = [
            f"{part.value} may have been changed by {cause}"
            + (", which was not rerun" if cause.number else "")
            for part, cause in doubts.items()
            if (finding.numbers_differ or part is Part.DATA) and cause.number != finding.entry.number
        ]
        if finding.numbers_differ and self.has_drawn and (sort := self.session.tied_sort):
            notes.append(known_faults.UNSTABLE_SORT.format(command=sort.command, number=sort.number))
        if finding.numbers_differ and known_faults.took_unknown_path(comparison.logged):
            notes.append(known_faults.UNKNOWN_PATH)
        return notes


def _results_only(
    entry: Entry, logged: list[str], ours: list[str], housekeeping: bool
) -> tuple[list[str], list[str]]:
    """A file's label is no result, and a log of our own does not say how many rows were imported."""
    if housekeeping:
        return [], []
    if not loads_data(entry.command):
        return logged, ours
    theirs, own = ([line for line in lines if _IMPORTED.fullmatch(line)] for lines in (logged, ours))
    return (theirs, own) if theirs else ([], [])
