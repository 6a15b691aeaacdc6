"""Running the entries of a log, one after another, and judging each."""

import re
from contextlib import ExitStack, suppress
from dataclasses import replace

from rocstata.core.grouping import group_codes, group_count
from rocstata.data.dataset import Aspect
from rocstata.errors import BAD_SYNTAX, StataError
from rocstata.interpreter import grammar as control
from rocstata.interpreter.jumps import PossibleJump
from rocstata.interpreter.lines import (
    block_kind,
    file_and_arguments,
    find_command,
    first_word,
    program_called,
    steers_interpreter,
)
from rocstata.interpreter.macros import expand_macros
from rocstata.interpreter.programs import called
from rocstata.render.ties import possible_ties
from rocstata.results.stored import Stored
from rocstata.runtime.frames import Frame
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.statements import statements
from rocstata.unknown import Cause, Place, Unknown, stale_values
from rocstata.verify import known_faults, remarks
from rocstata.verify.allowances import with_message_as_logged, with_ties_as_logged
from rocstata.verify.comparison import Comparison, Verdict, compare, tidied
from rocstata.verify.earlier_output import as_first_released
from rocstata.verify.entries import Entry
from rocstata.verify.findings import Finding
from rocstata.verify.judge import Judge
from rocstata.verify.names import names_in_data
from rocstata.verify.session import BEFORE, FILE_ERRORS, RerunSession, Trace
from rocstata.verify.smcl import plain_lines

_BREAK, _UNSAVED_DATA, _UNRECOGNIZED = 1, 4, 199
# A wrong release seldom shows without its wording, so only a short output is worth a rerun on that chance.
_MOST_LINES_TO_RERUN = 500
_NOT_FOUND = re.compile(r"^(?:file|scheme) .* not found$", re.M)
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
        """Run the entry and judge it."""
        session, context = self.session, self.context
        session.trace, context.recording.results_read = Trace(failed_in_stata=bool(entry.return_code)), []
        context.has_read_wording = False
        if entry.follows_gap:
            session.lose_track(Cause(f"whatever ran unlogged before line {entry.number}"))
        finding = self.without_running(entry) or self.outcome(entry)
        failed = bool(entry.return_code) and not entry.opens_block
        session.tally.end_entry(context.recording.results_read, finding.is_result, counts=not failed)
        for _ in range(entry.ends_do_files):
            self.end_do_file(entry)
        follows_release = context.has_read_wording or len(entry.output) <= _MOST_LINES_TO_RERUN
        return replace(finding, after_draws=context.generators.were_used, follows_release=follows_release)

    def without_running(self, entry: Entry) -> Finding | None:
        """The finding on an entry that is not to be run here, if this is one."""
        code = entry.return_code
        if entry.starts_do_file:
            if entry.grammar is control.DO:
                self.start_do_file(entry)
            return Finding(entry, Verdict.NO_RESULT)
        if code == _BREAK:
            self.omit(entry)
            return Finding(entry, Verdict.NOT_CHECKED, ("it was interrupted in Stata",))
        in_logs = entry.in_logs
        of_that_machine = (
            code in (_UNSAVED_DATA, _UNRECOGNIZED, *FILE_ERRORS) or in_logs.of_installation or in_logs.manages
        )
        if code and of_that_machine and self.is_one_command(entry):
            return Finding(entry, Verdict.NOT_CHECKED, (remarks.FAILED_THERE.format(code=code),))
        return None

    def is_one_command(self, entry: Entry) -> bool:
        """Whether the entry is no block, program or do-file, of which a part may have run before an error."""
        with stale_values():
            is_program = program_called(entry.bare, self.context) is not None
        is_add_on = self.session.ado_files.defines(first_word(entry.bare))
        runs_file = entry.grammar in control.FILE_RUNNERS and ".do not found" not in "".join(entry.output)
        return not (entry.opens_block or is_program or is_add_on or runs_file)

    def outcome(self, entry: Entry) -> Finding:
        context, trace, data = self.context, self.session.trace, self.context.data
        is_fresh = data.unknown.get(Aspect.ROWS) == BEFORE and not data.names
        if entry.in_logs.data == "starts" and is_fresh and not _HAD_ROWS.search("".join(entry.output)):
            data.unknown, data.possible_variables = {}, {}
        is_one_command, order = self.is_one_command(entry), data.sorted_by
        analyses, files = len(context.recording.analyses), len(context.files.read)
        error, code = self.run(entry), entry.return_code
        self.note_tied_sort(entry, order)
        our_code = error.code if error else 0
        if reason := self.why_incomparable(entry, error, is_one_command):
            finding, faults = Finding(entry, Verdict.NOT_CHECKED, (reason,)), list[str]()
        else:
            comparison, faults = self.compared(entry, analyses, error)
            tied_sort = self.tied_sort if context.generators.were_used else ""
            sure_lines = self.lines_of(trace.sure) if trace.omissions else []
            finding = Judge(trace, context.data, sure_lines, tied_sort).finding(entry, comparison, error)
        if (reason or our_code != code) and not (code and error and is_one_command):
            self.omit(entry)  # it did its work on one side only
        read = [path for path in context.files.read[files:] if not path.is_relative_to(self.files.scratch)]
        sources = trace.notes or [f"read {path.as_posix()}" for path in read if path.is_file()]
        return replace(finding, notes=(*faults, *finding.notes, *dict.fromkeys(sources)))

    def why_incomparable(self, entry: Entry, error: StataError | None, is_one_command: bool) -> str:
        """Why the two sides did not run the same lines, if they did not. A log does not say where a block failed."""
        code = entry.return_code
        if (
            code
            and code != (error.code if error else 0)
            and (error or code in BAD_SYNTAX or not is_one_command)
        ):
            return remarks.FAILED_OTHERWISE.format(code=code)
        # Under `capture noisily`, Stata's error leaves its message and no code.
        is_captured = any(call.grammar is control.CAPTURE for call in self.session.trace.calls)
        theirs, own = (
            _NOT_FOUND.findall(text)
            for text in ("\n".join(entry.output), "".join(self.session.trace.printed))
        )
        return remarks.MISSING_THERE if is_captured and len(theirs) > len(own) else ""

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
        token = possible_ties.set(self.session.trace.ties)
        try:
            self.session.run_text(entry.source, name=str(entry.number), echo=False)
        except StataError as error:
            logged = tidied(entry.output, self.wrap_columns)
            if error.message and logged[-1:] == error.message.splitlines()[-1:]:
                entry.output = [*logged, f"r({error.code});"]  # an excerpt of a log, cut before the code
            self.context.console.show(str(error).splitlines())
            return error
        finally:
            possible_ties.reset(token)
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

    def compared(
        self, entry: Entry, analyses_before: int, error: StataError | None
    ) -> tuple[Comparison, list[str]]:
        """The comparison, and the faults of Stata's that it allows for."""
        context, trace = self.context, self.session.trace
        logged, ours = tidied(entry.output, self.wrap_columns), self.lines_of(trace.printed)
        grammars = [call.grammar for call in trace.calls]
        if not entry.return_code and not error and not trace.left_out:
            if trace.lines_run == 1 and grammars and _only_sets_up(grammars):
                logged, ours = [], []  # messages about files, folders and settings
            elif entry.in_logs.data == "loads" or entry.grammar is control.INPUT:
                logged, ours = _sizes_read(logged, ours)
        if logged != ours and any("{" in line for line in ours):
            # Stata reads SMCL in what `display` shows; we print it as it is.
            rendered = plain_lines(ours, context.settings.linesize)
            ours = tidied([text for _, text in rendered], self.wrap_columns)
        if any("cutpoint" in call.options for call in trace.calls):
            ours = as_first_released(logged, ours)
        ours = with_ties_as_logged(logged, ours, trace.ties)
        analyses = context.recording.analyses
        before, now = analyses[:analyses_before], analyses[analyses_before:]
        repaired = known_faults.without_stale_headers(logged, ours, before, now)
        faults = [] if repaired == logged else [known_faults.STALE_HEADER]
        names = frozenset[str]()
        # Messages about the data name variables in some releases and not in others.
        is_report = not error and any(each.conduct.reports for each in grammars)
        if (
            repaired != ours and is_report and Aspect.NOTES not in context.data.unknown
        ):  # labels stand for names
            names = names_in_data(context.data, " ".join([entry.typed, *{call.text for call in trace.calls}]))
        if error and error.code == entry.return_code and error.code in BAD_SYNTAX:
            reworded = with_message_as_logged(repaired, ours, len(self.lines_of([str(error)])))
            return replace(compare(repaired, reworded), logged=logged, ours=ours), faults
        comparison = replace(compare(repaired, ours, names), logged=logged)

        if any(map(known_faults.is_noisy_fit, trace.calls)):
            self.noisy_results += [stored for analysis in now for stored in (analysis.r, analysis.e)]
        results_read = {*map(id, context.recording.results_read or ())}
        if comparison.gaps and results_read.intersection(map(id, self.noisy_results)):
            allowed = comparison.allowing(known_faults.NOISE_IN_FIT, has_tables=bool(now))
            faults += [known_faults.NOISE_ALLOWED] if allowed.gaps != comparison.gaps else []
            comparison = allowed
        return comparison, faults


def _only_sets_up(grammars: list[Grammar]) -> bool:
    """Whether a line's prefixes end in a command whose output is no result. A branch not taken is none."""
    is_command = grammars[-1] is control.VERSION or not steers_interpreter(grammars[-1].runner)
    return is_command and not any(each.conduct.reports or each.conduct.changes_data for each in grammars)


def _sizes_read(logged: list[str], ours: list[str]) -> tuple[list[str], list[str]]:
    """The lines to compare after a file is loaded: its size, if both sides print that. Its label is no result."""
    theirs, own = ([line for line in lines if _IMPORTED.fullmatch(line)] for lines in (logged, ours))
    return (theirs, own) if theirs and own else ([], [])
