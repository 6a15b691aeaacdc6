"""The command after the colon: which rows it names, and running it on other data without leaving a trace."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from rocstata.core.arrays import Mask
from rocstata.data.dataset import Dataset
from rocstata.data.sample import qualifying_rows
from rocstata.errors import StataError, Unsupported
from rocstata.results.stored import Stored
from rocstata.runtime.console import Console
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, parse_call, split_at_options, split_clauses
from rocstata.syntax.grammar import Conduct, Grammar
from rocstata.syntax.options import Options, split_options
from rocstata.syntax.scanning import abbreviates
from rocstata.unknown import Cause

# Stata reads `if`, `in` and a weight off any command, be it a program with a syntax of its own.
_ANY_COMMAND = Grammar(
    "",
    "",
    "",
    (),
    qualifiers=True,
    using=True,
    weights=("fweight", "aweight", "pweight", "iweight"),
    conduct=Conduct(any_order=True),
)


class InnerCommand(NamedTuple):
    """The command after the colon, in the forms that a prefix needs.

    `typed` runs on the whole data, and `on_sample` on data that hold only the rows which it names.

    `core` is the command past any prefixes of its own, and `clauses` holds its `if`, `in` and weight.
    """

    typed: Call
    on_sample: Call
    core: Call
    clauses: Call

    @property
    def name(self) -> str:
        return self.core.grammar.name or _first_word(self.core.text)

    @property
    def line(self) -> str:
        """The command as Stata repeats it, with its name in full."""
        name, text = self.typed.grammar.name, self.typed.text
        return text if not name or " " in name else name + text.removeprefix(_first_word(text))

    @property
    def clusters(self) -> str:
        """The varlist of the command's own cluster() or vce(cluster), be it a program; empty if it has none."""
        for option in split_options(split_at_options(self.core.text)[1]):
            kind, _, names = (option.argument or "").strip().partition(" ")
            if option.name == "vce" and abbreviates(kind, "CLuster"):
                return names
            if abbreviates(option.name, "CLuster") and option.argument:
                return option.argument
        return ""

    def qualifying(self, context: Context) -> Mask:
        return qualifying_rows(self.clauses, context)


def _first_word(text: str) -> str:
    return text.replace(",", " ").replace(":", " ").split()[0]


def read_inner(text: str, context: Context) -> InnerCommand:
    typed = core = context.interpreter.parse(text)
    while core.inner:
        core = context.interpreter.parse(core.inner)
    is_program = not core.grammar.name
    if core.grammar.raw and core.grammar.qualifiers:
        # Its `if` and `in` may stand anywhere among the parts of its line, as in melogit's.
        raise Unsupported(f"{core.grammar.name} not allowed after this prefix", hint="run it from a program")
    main, rest = split_at_options(core.text)
    if not (is_program or core.grammar.qualifiers):
        return InnerCommand(typed, typed, core, parse_call(_ANY_COMMAND, text, ""))
    clauses, parts = parse_call(_ANY_COMMAND, text, main), split_clauses(main, _ANY_COMMAND)
    # A program keeps its `if`, since its syntax may insist on one.
    kept = [
        part if name in ("body", "weights") else f"{name} {part}"
        for name, part in parts.items()
        if name != "in" and (name != "if" or is_program)
    ]
    if len(kept) == len(parts):
        return InnerCommand(typed, typed, core, clauses)
    shorter = f"{text.removesuffix(core.text)}{' '.join(map(str.strip, kept))}{',' * bool(rest)}{rest}"
    return InnerCommand(typed, context.interpreter.parse(shorter), core, clauses)


def refuse_quoted_command(call: Call) -> None:
    """Refuse as unsupported the form of release 8, with the command in quotes and no colon, which Stata still reads."""
    if not call.inner and call.body.startswith('"'):
        raise Unsupported("invalid syntax", hint=f"write {call.grammar.name} expressions, options: command")


def dot_interval(options: Options) -> int:
    """The number of runs to a dot, or 0 for no dots."""
    return 0 if "nodots" in options or "noisily" in options else options.get("dots", 1)


class Runs:
    """Runs of a command, each of which starts with nothing in r() and with the fit that came before the prefix."""

    def __init__(self, context: Context, *, noisy: bool) -> None:
        self._context, self._quiet = context, context.console.quiet or not noisy
        cause = context.marks.cause_of("e()")
        # A copy, which can be told from the same cause marking e() again during a run.
        self._doubt = Cause(*cause) if cause else None
        self._fit, self._e = (None, Stored()) if cause else (context.fit, context.e)

    @contextmanager
    def leaving_no_trace(self) -> Iterator[None]:
        """Keep the block's results out of --json. However it ends, the data and the earlier fit come back."""
        context = self._context
        before = context.data, context.data_file, context.by, context.recording.record
        context.recording.record = lambda analysis: None
        try:
            yield
        finally:
            context.data, context.data_file, context.by, context.recording.record = before
            self._start(context.data)

    def first(self, call: Call, data: Dataset, name: str, prefix: str = "bootstrap") -> None:
        """The run that gives the estimates. Its notes bear on the result, and so are shown."""
        self._start(data)
        try:
            with self._context.console.silenced(self._quiet):
                self._context.interpreter.run_call(call)
        except Unsupported:
            raise
        except StataError as error:
            error.message = f"{error.message}\nan error occurred when {prefix} executed {name}".lstrip()
            raise

    def posted(self) -> bool:
        """Whether the last run replaced e()."""
        if cause := self._context.marks.cause_of("e()"):
            return cause is not self._doubt
        return self._context.known("e") is not self._e

    @contextmanager
    def unobserved(self) -> Iterator[None]:
        """Run one replicate with no notes and no graph, and without adding to any record that would grow with each."""
        context = self._context
        before = context.console, context.recording.draws_graphs, context.recording.results_read
        files = len(context.files.read)
        context.console = Console(context.console.sinks, lambda note: None)
        context.console.quiet = self._quiet
        context.recording.draws_graphs, context.recording.results_read, context.by = False, None, None
        try:
            yield
        finally:
            context.console, context.recording.draws_graphs, context.recording.results_read = before
            if len(context.files.read) > files:
                context.files.read[:] = dict.fromkeys(context.files.read)

    def succeeds(self, call: Call, data: Dataset) -> bool:
        self._start(data)
        failure = self._context.interpreter.failure_of(call)
        self._context.console.show(failure.message.splitlines() if failure else [])
        return failure is None

    def _start(self, data: Dataset) -> None:
        context = self._context
        context.data, context.fit, context.e, context.r = data, self._fit, self._e, Stored()
        if self._doubt:
            context.marks.mark("e()", self._doubt)
