"""Running the entries of a log, one after another, and judging each."""

import re
from contextlib import ExitStack, suppress
from dataclasses import replace

from rocstata.core.grouping import group_codes, group_count
from rocstata.data.dataset import Aspect
from rocstata.errors import StataError
from rocstata.interpreter.jumps import PossibleJump
from rocstata.interpreter.lines import (
    block_kind,
    file_and_arguments,
    find_command,
    program_called,
    steers_interpreter,
)
from rocstata.interpreter.macros import expand_macros
from rocstata.interpreter.programs import called
from rocstata.results.stored import Stored
from rocstata.runtime.frames import Frame
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.statements import statements
from rocstata.unknown import Cause, Place, Unknown, stale_values
from rocstata.verify import known_faults, remarks
from rocstata.verify.comparison import Comparison, Verdict, compare, contains, contradicts, tidied
from rocstata.verify.earlier_output import as_first_released
from rocstata.verify.entries import Entry
from rocstata.verify.findings import Finding
from rocstata.verify.names import names_in_data
from rocstata.verify.session import BAD_SYNTAX, BEFORE, FILE_ERRORS, RerunSession, Trace
from rocstata.verify.smcl import plain_lines

_BREAK, _UNSAVED_DATA, _UNRECOGNIZED = 1, 4, 199
_HAD_ROWS = re.compile(r" was [1-9]")
_IMPORTED = re.compile(r"\([0-9,]+ vars?, [0-9,]+ obs\)")


class Rerun:
    """One run through a log. Each entry runs as a file named by its line number, so that a cause can point to it."""

    def __init__(self, session: RerunSession, wrap_columns: list[int]) -> None:
        self.session, self.context, self.files = session, session.context, session.files
        self.wrap_columns = wrap_columns
        self.do_files: list[ExitStack] = []  # those that the log is echoing, each in its frame
        self.noisy_results: list[Stored] = []
        self.tied_sort = ""

    def finding(self, entry: Entry) -> Finding:
        session, context = self.session, self.context
        session.trace, context.recording.results_read = Trace(failed_in_stata=bool(entry.return_code)), []
        if entry.follows_gap:
            session.lose_track(Cause(f"whatever ran unlogged before line {entry.number}"))
        finding = self.outcome(entry)
        failed = bool(entry.return_code) and not entry.opens_block
        session.tally.end_entry(context.recording.results_read, finding.is_result, counts=not failed)
        for _ in range(entry.ends_do_files):
            self.end_do_file(entry)
        return replace(finding, after_draws=context.generators.were_used)

    def outcome(self, entry: Entry) -> Finding:
        context, trace, code = self.context, self.session.trace, entry.return_code
        if entry.starts_do_file:
            if entry.name == "do":
                self.start_do_file(entry)
            return Finding(entry, Verdict.NO_RESULT)
        with stale_values():
            is_one_command = not entry.opens_block and not program_called(entry.bare, context)
        if code == _BREAK:
            self.omit(entry)
            return Finding(entry, Verdict.NOT_CHECKED, ("it was interrupted in Stata",))
        of_that_machine = code in (_UNSAVED_DATA, _UNRECOGNIZED, *FILE_ERRORS) or entry.name == "version"
        if code and is_one_command and of_that_machine:
            return Finding(entry, Verdict.NOT_CHECKED, (remarks.FAILED_THERE.format(code=code),))

        if entry.name in ("set obs", "input") and not _HAD_ROWS.search("".join(entry.output)):
            data = context.data
            if data.unknown.get(Aspect.ROWS) == BEFORE and not data.names:  # Stata is taken to be fresh
                data.unknown, data.possible_variables = {}, {}
        analyses, files, order = (
            len(context.recording.analyses),
            len(context.files.read),
            context.data.sorted_by,
        )
        error, code = self.run(entry), entry.return_code
        self.note_tied_sort(entry, order)
        comparison, faults = self.compared(entry, analyses, stopped=error is not None)
        finding = self.judged(entry, comparison, error)
        if (error.code if error else 0) != code and not (code and error and is_one_command):
            self.omit(entry)  # it did its work on one side only
        read = [path for path in context.files.read[files:] if not path.is_relative_to(self.files.scratch)]
        sources = trace.notes or [f"read {path.as_posix()}" for path in read if path.is_file()]
        return replace(finding, notes=(*faults, *finding.notes, *dict.fromkeys(sources)))

    def start_do_file(self, entry: Entry) -> None:
        self.do_files.append(stack := ExitStack())
        try:
            found = find_command(expand_macros(entry.bare, self.context))
            arguments = file_and_arguments(found.arguments.strip() if found else "")[1]
            stack.enter_context(called(Frame(), arguments, self.session))
        except (StataError, Unknown):
            with suppress(StataError):
                stack.enter_context(called(Frame(), "", self.session))
            self.context.locals.marks.mark("*", Cause("do", Place(str(entry.number), 1)))

    def end_do_file(self, entry: Entry) -> None:
        if self.do_files:
            self.do_files.pop().close()
        else:  # the log began inside it
            self.context.clean_up_frame()
            self.context.locals.marks.mark("*", Cause(f"the do-file that ended after line {entry.number}"))

    def run(self, entry: Entry) -> StataError | None:
        try:
            self.session.run_text(entry.source, name=str(entry.number), echo=False)
        except StataError as error:
            logged = tidied(entry.output, self.wrap_columns)
            if error.message and logged[-1:] == error.message.splitlines()[-1:]:
                entry.output = [*logged, f"r({error.code});"]  # an excerpt of a log, cut before the code
            self.context.console.show(str(error).splitlines())
            return error
        return None

    def omit(self, entry: Entry) -> None:
        with suppress(StataError, PossibleJump):
            for statement in statements(entry.source, str(entry.number), block_kind):
                self.session.statement = statement
                if statement.line.text:
                    self.session.omit(statement.line.text, has_macros=True)
        self.session.statement = None

    def note_tied_sort(self, entry: Entry, order_before: tuple[str, ...]) -> None:
        data, calls = self.context.data, self.session.trace.calls
        if data.sorted_by != order_before:
            self.tied_sort = ""
            if any("order" in call.grammar.conduct.writes and "stable" not in call.options for call in calls):
                with stale_values():
                    keys = [data[name].values for name in data.sorted_by]
                    if keys and group_count(group_codes(keys, data.row_count)) < data.row_count:
                        self.tied_sort = f"{entry.command} (line {entry.number})"

    def lines_of(self, printed: list[str]) -> list[str]:
        return tidied("".join(printed).split("\n"), self.wrap_columns)

    def compared(self, entry: Entry, analyses_before: int, stopped: bool) -> tuple[Comparison, list[str]]:
        """The comparison, and the faults of Stata's that it allows for."""
        context, trace = self.context, self.session.trace
        logged, ours = tidied(entry.output, self.wrap_columns), self.lines_of(trace.printed)
        grammars = [call.grammar for call in trace.calls]
        if not entry.return_code and not stopped and not trace.left_out:
            if trace.lines_run == 1 and grammars and _only_sets_up(grammars):
                logged, ours = [], []  # messages about files, folders and settings
            elif entry.name in ("input", "use", "webuse", "sysuse") or entry.name.startswith("import"):
                logged, ours = _sizes_read(logged, ours)
        if logged != ours and any("{" in line for line in ours):
            # Stata reads SMCL in what `display` shows; we print it as it is.
            rendered = plain_lines(ours, context.settings.linesize)
            ours = tidied([text for _, text in rendered], self.wrap_columns)
        if any("cutpoint" in call.options for call in trace.calls):
            ours = as_first_released(logged, ours)
        before, now = (
            context.recording.analyses[:analyses_before],
            context.recording.analyses[analyses_before:],
        )
        repaired = known_faults.without_stale_headers(logged, ours, before, now)
        faults = [] if repaired == logged else [known_faults.STALE_HEADER]
        names = frozenset[str]()
        # Messages about the data name variables in some releases and not in others.
        if repaired != ours and not stopped and any(each.conduct.reports for each in grammars):
            names = names_in_data(context.data, " ".join([entry.typed, *{call.text for call in trace.calls}]))
        comparison = replace(compare(repaired, ours, names), logged=logged)

        if any(map(known_faults.is_noisy_fit, trace.calls)):
            self.noisy_results += [stored for analysis in now for stored in (analysis.r, analysis.e)]
        if comparison.gaps and {*map(id, self.noisy_results)} & {
            *map(id, context.recording.results_read or ())
        }:
            allowed = comparison.allowing(known_faults.NOISE_IN_FIT, has_tables=bool(now))
            faults += [known_faults.NOISE_ALLOWED] if allowed.gaps != comparison.gaps else []
            comparison = allowed
        return comparison, faults

    def judged(self, entry: Entry, comparison: Comparison, error: StataError | None) -> Finding:
        trace, code = self.session.trace, entry.return_code
        grammars = [call.grammar for call in trace.calls]
        notes: list[str] = []
        if code and code != (error.code if error else 0) and (error or code in BAD_SYNTAX):
            return Finding(entry, Verdict.NOT_CHECKED, (remarks.FAILED_OTHERWISE.format(code=code),))
        if (
            not code
            and trace.lines_run == 1
            and not comparison.same_layout
            and any(each.in_logs.own_layout for each in grammars)
        ):
            return Finding(entry, Verdict.NOT_CHECKED, (remarks.OWN_LAYOUT,), comparison)

        verdict = comparison.verdict
        speaks = [each for each in grammars if each.conduct.reports or each.conduct.changes_data]
        if speaks and all(each.in_logs.prints_own_text for each in speaks) and _other_words(comparison):
            verdict = Verdict.DIFFERENT
        if trace.omissions and not self.agrees(comparison, verdict):
            # In a block, the lines that did run can still be held against the log.
            is_block = trace.lines_run > 1 and not code
            if is_block and contradicts(comparison.logged, self.lines_of(trace.sure)):
                verdict = Verdict.DIFFERENT
            elif is_block and trace.left_out and contains(comparison.logged, comparison.ours):
                comparison, verdict = compare(comparison.ours, comparison.ours), Verdict.IDENTICAL
            else:
                return Finding(entry, Verdict.NOT_CHECKED, (remarks.why_not_checked(trace),), comparison)
        if any(call.draws or call.grammar.in_logs.manages == "graphs" for call in trace.calls):
            notes.append(remarks.NO_GRAPHS)
            verdict = Verdict.NOT_CHECKED if verdict is Verdict.NO_RESULT else verdict
        if comparison.unmatched and not comparison.figure_count:
            return Finding(entry, Verdict.NOT_CHECKED, ("rocstata stores none of these results",))

        is_result = (
            comparison.figure_count > 0 and not code and any(each.conduct.reports for each in grammars)
        )
        finding = Finding(entry, verdict, (), comparison, is_result, is_partial=bool(trace.left_out))
        sort = self.tied_sort if self.context.generators.were_used else ""
        return replace(finding, notes=(*notes, *remarks.notes_on(finding, comparison, trace, error, sort)))

    def agrees(self, comparison: Comparison, verdict: Verdict) -> bool:
        """Whether an entry that was withheld, wholly or in part, came out as in Stata."""
        trace = self.session.trace
        if verdict is Verdict.NO_RESULT:
            return not trace.left_out
        if any(each.unknown == "the data" for each in trace.omissions) and not self.context.data.names:
            return False  # that no data give a count of 0 shows nothing
        return verdict is Verdict.IDENTICAL or (verdict is Verdict.LAYOUT and comparison.figure_count > 0)


def _only_sets_up(grammars: list[Grammar]) -> bool:
    """Whether a line's prefixes end in a command whose output is no result. A branch not taken is none."""
    is_command = grammars[-1].name == "version" or not steers_interpreter(grammars[-1].runner)
    return is_command and not any(each.conduct.reports or each.conduct.changes_data for each in grammars)


def _sizes_read(logged: list[str], ours: list[str]) -> tuple[list[str], list[str]]:
    """A file's label is no result, and a log of our own does not say how many rows were imported."""
    theirs, own = ([line for line in lines if _IMPORTED.fullmatch(line)] for lines in (logged, ours))
    return (theirs, own) if theirs and own else ([], [])


def _other_words(comparison: Comparison) -> bool:
    """Whether words alone were printed, and differ. From `display` they are a result, not a layout."""
    logged, ours = (re.findall(r"\w", "".join(lines)) for lines in (comparison.logged, comparison.ours))
    return not comparison.figure_count and logged != ours
