"""The interpreter as `verify` sets it up: it tries withheld lines, and keeps a trace of what ran."""

from dataclasses import dataclass, field

from rocstata.commands.files.read import file_named
from rocstata.data.readers.read import read_dataset
from rocstata.errors import BAD_SYNTAX, StataError, Unsupported
from rocstata.interpreter import grammar as control
from rocstata.interpreter.lines import Unrecognized, command_name, grammar_of
from rocstata.interpreter.marks import mark
from rocstata.interpreter.omissions import Omission, Reason
from rocstata.interpreter.roc_count import may_give_roc_result
from rocstata.interpreter.session import Policy, Session
from rocstata.render.wording import Style
from rocstata.runtime.console import Console
from rocstata.runtime.context import Context
from rocstata.runtime.settings import Settings
from rocstata.syntax.calls import Call
from rocstata.syntax.effects import Write
from rocstata.syntax.statements import Statement
from rocstata.unknown import Cause, Place, Unknown, meet, trial
from rocstata.verify.entries import UNSEEN
from rocstata.verify.roc_tally import RocTally
from rocstata.verify.scratch import ScratchFiles

BEFORE = Cause("whatever ran before the log began")
MACHINE = Cause("the date or time at which Stata ran, or its machine")
_LACKING = Unsupported, Unrecognized  # the errors of a line that we could not run on any data
FILE_ERRORS = {170, *range(601, 700)} - {621, 622}
_NO_SUCH_POSTESTIMATION = {301, 321, 322}
_OUR_LIMITS = {*BAD_SYNTAX, *_NO_SUCH_POSTESTIMATION, *FILE_ERRORS, *range(900, 1001)}
_FILE_NOT_FOUND, _NOTHING_TO_RESTORE = 601, 622
_OF_THE_MACHINE = (
    "current_* username hostname os* machine_type pwd dirsep tmpdir sysdir* adopath file* "
    "*version born_date flavor edition* SE MP processors* max* mem*"
)
_MOST_TURNS_ON_TRIAL = 2000  # a `while` that reads stale values may never end


@dataclass
class Trace:
    """What happened while one entry of the log ran.

    `sure` is the part of `printed` that came of known inputs alone. `left_out` has those of the `omissions`
    that could not be run even on trial.
    """

    failed_in_stata: bool = False
    calls: list[Call] = field(default_factory=list)
    printed: list[str] = field(default_factory=list)
    sure: list[str] = field(default_factory=list)
    omissions: list[Omission] = field(default_factory=list)
    left_out: list[Omission] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    lines_run: int = 0
    turns_on_trial: int = 0
    ties: set[float] = field(default_factory=set)  # the printed values that may be rounded either way


class _RerunContext(Context):
    """A context in which any scalar may predate the log, and which notes whether a command reads the wording."""

    has_read_wording = False

    @property
    def style(self) -> Style:
        self.has_read_wording = True
        return super().style

    def scalar(self, name: str) -> float | str | None:
        """The scalar of this name. One that may predate the log gives way to a variable's abbreviation."""
        scalars = self.named.scalars
        is_unheard_of = scalars.marks.cause_of(name) == BEFORE and not scalars.holds(name)
        if is_unheard_of and sum(each.startswith(name) for each in self.data.names) == 1:
            return None
        return super().scalar(name)


class RerunSession(Session):
    """A session that notes what each entry did in `trace`. `stand_in` is the file of --data."""

    def __init__(
        self, settings: Settings, console: Console, policy: Policy, files: ScratchFiles, stand_in: str | None
    ) -> None:
        super().__init__(settings, console, policy)
        self.context: _RerunContext = _RerunContext(settings, console, self)
        self.files = self.context.workspace = files
        self.stand_in, self.trace, self.tally = stand_in, Trace(), RocTally()
        self._stood_in_for = ""
        self._trials: list[list[Unknown] | None] = []  # of the running line and those that hold it
        self.context.recording.draws_graphs = False
        console.sinks.append(self._keep_output)

    def lose_track(self, cause: Cause) -> None:
        """Mark all that lines could write which the log does not show. The files on disk hold what they wrote."""
        mark([Write("everything"), Write("local", "*")], cause, self.context)
        for name in ("S_DATE", "S_TIME"):
            self.context.named.globals.marks.mark(name, MACHINE)
        for name in _OF_THE_MACHINE.split():
            self.context.marks.mark(f"c({name})", MACHINE)

    def run_statement(self, statement: Statement, unreached: Unknown | None = None) -> None:
        self.trace.lines_run += bool(statement.line.text)
        if statement.line.text == UNSEEN:
            self._leave_unseen("the block that the log does not show", statement.place)
        else:
            super().run_statement(statement, unreached)

    def run_block(self, statement: Statement) -> None:
        if met := trial.get():
            self.trace.turns_on_trial += 1
            if self.trace.turns_on_trial > _MOST_TURNS_ON_TRIAL:
                raise met[0]
        super().run_block(statement)

    def run_call(self, call: Call) -> None:
        grammar, context, trace = call.grammar, self.context, self.trace
        trace.calls.append(call)
        self._trials.append(trial.get())
        try:
            if grammar.in_logs.manages:
                self.files.uses += 1
            elif grammar is control.CAPTURE:
                self._run_capture(call)
            elif grammar in (control.DO, control.INCLUDE) and not context.console.quiet:
                self._leave_unseen(f"the {grammar.name} inside a block", self._place)
            elif may_give_roc_result(call):
                # Printed results count in each turn of a loop, silent ones once.
                turn = 0 if context.console.quiet else trace.lines_run
                with self.tally.running((self._place, turn), context, trace.printed, trace.calls):
                    super().run_call(call)
            else:
                self._run_or_stand_in(call)
        finally:
            self._trials.pop()

    def cannot_run(self, error: StataError) -> bool:
        """Whether the error is ours alone. Where Stata succeeded, so is any error in syntax or with a file."""
        if isinstance(error, _LACKING):
            return True
        if self.trace.failed_in_stata and not self.captures:
            return False
        return error.code in _OUR_LIMITS or (error.code == _NOTHING_TO_RESTORE and not self.captures)

    def record(self, omission: Omission) -> None:
        super().record(omission)
        self.trace.omissions.append(omission)
        self.trace.sure.append("\n")  # lest figures on either side of the gap run together
        # Under `capture`, Stata may well have failed as we did.
        if isinstance(omission.failure, _LACKING) or (omission.failure and not self.captures):
            self.trace.left_out.append(omission)
        if any(grammar and grammar.conduct.roc_result for grammar in map(grammar_of, omission.commands)):
            self.tally.omit(omission.place, was_tried=bool(omission.unknown) and not omission.failure)

    def omit(self, text: str, has_macros: bool, reason: Reason = None, failure: Reason = None) -> None:
        """Leave the line out. For a way of loading that we lack, read the file of --data, as a stale value."""
        if isinstance(failure, _LACKING):
            reason = failure  # it could not have run even on known values
            if self.stand_in and _loads_data(text):
                self.context.data = read_dataset(self.stand_in, self.context.files.read_options)
                self.trace.notes.append(f"{self.stand_in} stands in for its data")
        super().omit(text, has_macros, reason, failure)

    @property
    def _place(self) -> Place | None:
        return self.statement.place if self.statement else None

    def _keep_output(self, text: str) -> None:
        self.trace.printed.append(text)
        if not any(self._trials):
            self.trace.sure.append(text)

    def _leave_unseen(self, what: str, place: Place | None) -> None:
        self.lose_track(cause := Cause(what, place))
        self.record(Omission(place, UNSEEN, cause, failure=Unsupported(UNSEEN)))

    def _run_capture(self, call: Call) -> None:
        uses = self.files.uses
        super().run_call(call)
        if self.files.uses > uses:  # Stata's machine had other files, logs and graphs
            self.context.marks.mark("_rc", Cause("capture", self._place))

    def _run_or_stand_in(self, call: Call) -> None:
        try:
            super().run_call(call)
        except StataError as error:
            if error.code != _FILE_NOT_FOUND or self.stand_in is None or not _loads_data(call.text):
                raise
            self._load_stand_in(call)

    def _load_stand_in(self, call: Call) -> None:
        """Load the file of --data. Commands read that in place of any URL, so the missing name is made into one."""
        name = file_named(call)
        self._stood_in_for = self._stood_in_for or name
        if name != self._stood_in_for:  # one file cannot be taken for two
            meet(f"file {name}", Cause(command_name(call.text), self._place))
        self.trace.notes.append(f"{self.stand_in} stands in for {name}, which was not found")
        self.context.files.stand_in_data = self.stand_in
        try:
            super().run_call(call._replace(body=call.body if call.using else "", using=f"missing://{name}"))
        finally:
            self.context.files.stand_in_data = None


def _loads_data(text: str) -> bool:
    grammar = grammar_of(text)
    return grammar is not None and grammar.in_logs.data == "loads"
