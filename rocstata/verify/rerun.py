"""Running the entries of a log, one after another, and judging each."""

import re
from dataclasses import replace

from rocstata.errors import StataError
from rocstata.interpreter.dofile import run_text
from rocstata.verify import known_faults, remarks
from rocstata.verify.comparison import Comparison, Verdict, compare, tidied
from rocstata.verify.doubts import (
    EVERYTHING,
    Part,
    effects_of,
    is_control,
    is_roc_analysis,
    loads_data,
)
from rocstata.verify.entries import Entry
from rocstata.verify.findings import Finding, Roc
from rocstata.verify.names import names_in_data
from rocstata.verify.smcl import plain_lines
from rocstata.verify.watched_context import Events
from rocstata.verify.watching import WatchedSession

_BREAK = 1
_OF_THAT_MACHINE = (remarks.UNRECOGNIZED, *range(601, 700))
_IMPORTED = re.compile(r"\([0-9,]+ vars?, [0-9,]+ obs\)")


class Rerun:
    def __init__(self, session: WatchedSession, wrap_columns: list[int]) -> None:
        self.session, self.context, self.wrap_columns = session, session.context, wrap_columns
        self.printed: list[str] = []
        self.context.console.sinks.append(self.printed.append)
        self.has_drawn = False

    def finding(self, entry: Entry) -> Finding:
        self.context.events = Events(entry.number)
        self.session.enter(entry.nesting)
        finding = self.outcome(entry)
        return replace(finding, roc=self.part_in_roc_analyses(finding))

    def part_in_roc_analyses(self, finding: Finding) -> Roc:
        """A silent analysis is checked by way of the figures that follow once its results have been read."""
        entry, events = finding.entry, self.context.events
        if entry.defines_program or (entry.return_code and not entry.opens_block):
            return Roc.NONE
        ran = any(is_roc_analysis(call.text) for call in events.calls)
        part = Roc.PRESENT if ran else Roc.NONE
        if finding.is_result and (ran or self.context.has_read_roc_results):
            part |= Roc.CHECKED
        not_checked = [command for command, _ in events.skipped]
        if finding.verdict is Verdict.NOT_CHECKED and remarks.NO_GRAPHS not in finding.notes:
            not_checked += [*entry.commands, *(call.text for call in events.calls)]
        return part | Roc.MISSED if any(map(is_roc_analysis, not_checked)) else part

    def outcome(self, entry: Entry) -> Finding:
        # A silent `capture log close` is a precaution at the head of a do-file, and leaves no gap.
        if entry.stops_logging and not entry.is_silent:
            self.session.skip(f"what ran after {entry.command}", EVERYTHING)
        if entry.starts_do_file or entry.stops_logging:
            return Finding(entry, Verdict.NO_RESULT)
        if reason := self.reason_not_to_run(entry):
            return Finding(entry, Verdict.NOT_CHECKED, (reason, *remarks.data_notes(self.session)))
        analyses_before = len(self.context.analyses)
        error = self.run(entry)
        comparison, faults = self.compared(entry, analyses_before, stopped=error is not None)
        finding = self.judged(entry, comparison, error)
        self.pass_doubts_on(entry, comparison, error)
        return replace(finding, notes=(*faults, *finding.notes, *remarks.data_notes(self.session)))

    def reason_not_to_run(self, entry: Entry) -> str | None:
        if entry.defines_program:
            return "rocstata does not run programs"
        if entry.hidden:
            self.session.skip(entry.command, EVERYTHING)
            return "the log does not show the lines of this block"
        if entry.return_code == _BREAK:
            self.session.skip(entry.command)
            return "it was interrupted in Stata"
        if entry.return_code in _OF_THAT_MACHINE and not entry.opens_block:
            return f"it failed in Stata with r({entry.return_code}), for want of a command or a file there"
        return None

    def run(self, entry: Entry) -> StataError | None:
        self.printed.clear()
        self.session.goes_on = not entry.return_code
        try:
            run_text(self.session, entry.source, echo=False)
        except StataError as error:
            self.context.console.show(str(error).splitlines())
            return error
        finally:
            self.has_drawn |= self.context.events.drew
        return None

    def compared(self, entry: Entry, analyses_before: int, stopped: bool) -> tuple[Comparison, list[str]]:
        """The comparison, and the faults of Stata's that it allows for."""
        logged = tidied(entry.output, self.wrap_columns)
        ours = tidied("".join(self.printed).split("\n"), self.wrap_columns)
        events = self.context.events
        if entry.is_input and not entry.return_code and not stopped:
            logged, ours = [], []
        elif len(events.calls) == 1 and not entry.return_code and not events.skipped:
            logged, ours = ([], []) if events.calls[0].grammar.manages else _results(entry, logged, ours)
        if logged != ours and any("{" in line for line in ours):
            # Stata reads SMCL in what `display` shows; we print it as it is.
            rendered = plain_lines(ours, self.context.settings.linesize)
            ours = tidied([text for _, text in rendered], self.wrap_columns)
        before, now = self.context.analyses[:analyses_before], self.context.analyses[analyses_before:]
        repaired = known_faults.without_stale_headers(logged, ours, before, now)
        faults = [] if repaired == logged else [known_faults.STALE_HEADER]
        names = self.names(entry) if repaired != ours and not stopped else frozenset()
        return replace(compare(repaired, ours, names), logged=logged), faults

    def names(self, entry: Entry) -> frozenset[str]:
        """Messages about the data name variables in some releases and not in others."""
        calls = self.context.events.calls
        if all(call.grammar.changes_data for call in calls):
            return frozenset()
        return names_in_data(self.context.data, " ".join([entry.typed, *(call.text for call in calls)]))

    def judged(self, entry: Entry, comparison: Comparison, error: StataError | None) -> Finding:
        if reason := remarks.reason_not_to_judge(self.session, entry, comparison, error):
            return Finding(entry, Verdict.NOT_CHECKED, (reason,))
        calls = self.context.events.calls
        verdict = comparison.verdict
        if all(call.grammar.prints_own_text for call in calls) and _other_words(comparison):
            verdict = Verdict.DIFFERENT
        is_result = comparison.figure_count > 0 and not all(call.grammar.changes_data for call in calls)
        finding = Finding(entry, verdict, (), comparison, is_result and not entry.return_code, self.has_drawn)
        return replace(finding, notes=tuple(remarks.notes_on(self.session, finding, comparison, error)))

    def pass_doubts_on(self, entry: Entry, comparison: Comparison, error: StataError | None) -> None:
        """What went otherwise than in Stata, or was made from something doubtful, is doubtful in turn."""
        events = self.context.events
        changes_data = any(call.grammar.changes_data for call in events.calls)
        if (error.code if error else 0) != entry.return_code:
            if entry.opens_block:
                self.session.skip(entry.command, EVERYTHING)
            elif error is None and changes_data:
                self.session.skip(entry.command, frozenset({Part.DATA}))
        if events.unknown and (comparison.gaps or not comparison.figure_count):
            # Stata may have run these lines with other values, or in turns of a loop that we never took.
            lines = [command for command in entry.commands if not is_control(command)]
            parts = frozenset[Part]().union(*map(effects_of, lines))
            self.session.skip(entry.command, parts - {Part.MACROS})
        for part, cause in events.relied_on.items():
            if changes_data and (cause.number or part is not Part.GENERATOR):
                self.context.doubts.setdefault(Part.DATA, cause)
            elif not changes_data and not comparison.logged and part is not Part.GENERATOR:
                self.context.doubts.setdefault(Part.MACROS, cause)


def _results(entry: Entry, logged: list[str], ours: list[str]) -> tuple[list[str], list[str]]:
    """A file's label is no result, and a log of our own does not say how many rows were imported."""
    if not loads_data(entry.command):
        return logged, ours
    theirs, own = ([line for line in lines if _IMPORTED.fullmatch(line)] for lines in (logged, ours))
    return (theirs, own) if theirs and own else ([], [])


def _other_words(comparison: Comparison) -> bool:
    """Whether words alone were printed, and differ. From `display` they are a result, not a layout."""
    logged, ours = (re.findall(r"\w", "".join(lines)) for lines in (comparison.logged, comparison.ours))
    return not comparison.figure_count and logged != ours
