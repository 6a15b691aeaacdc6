"""--case, --control and --low, as ordinary Stata lines.

Each makes a new variable, which takes the old one's place in the varlist of an analysis. The old one stays as
it was, so that `if`, options and other commands still see the file's own values.
"""

from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress

from rocstata.commands.common.reversal import reversal_label
from rocstata.commands.common.status_values import StatusValue, listed, status_values
from rocstata.commands.common.variables import hint_if_negated
from rocstata.core.arrays import AnyArray
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.interpreter.lines import find_command, innermost_call
from rocstata.interpreter.value_conditions import (
    is_among,
    is_present,
    labelling_line,
    unused_name,
    values_named,
)
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import strip_comments
from rocstata.unknown import Unknown


class Coding:
    """Which values of the status are cases and controls, and which markers are reversed."""

    def __init__(
        self, context: Context, case: Sequence[str], control: Sequence[str], low: Sequence[str]
    ) -> None:
        if control and not case:
            raise StataError("--control needs --case", hint="name the cases too; they are never guessed")
        self._context, self._case, self._control, self._low = context, case, control, low
        self._status: str | None = None  # the first analysis says which variable this is
        self._cases: Sequence[StatusValue] = ()  # its values that --case has named
        self._reversed: set[str] = set()
        self._low_used: set[str] = set()  # as typed; a later line may have dropped those variables
        # By kind and source, the variable that was made and the values from which it was.
        self._made: dict[tuple[str, str], tuple[str, AnyArray]] = {}

    def __bool__(self) -> bool:
        return bool(self._case or self._low)

    @property
    def _recoded_status(self) -> str:
        return self._made.get(("case", self._status or ""), ("", None))[0]

    def applied(self, lines: Sequence[str], *, are_all: bool) -> Iterator[str]:
        """The lines to run in place of these. Each must have run before the next is asked for.

        If these `are_all` the lines, a flag that bears on none of them is an error.
        """
        calls = [self._analysis_in(line) if self else None for line in lines]
        if are_all and not any(calls):
            self.check_used()
        for place, (line, call) in enumerate(zip(lines, calls, strict=True)):
            if call:
                body = yield from self._new_body(call)
                if are_all and not any(calls[place + 1 :]):
                    self.check_used()
                line = _with_body(line, call, body)
            yield line

    def _analysis_in(self, line: str) -> Call | None:
        try:
            call = innermost_call(line, self._context.settings.version)
        except StataError:
            return None  # running the line will say what is wrong with it
        return call if call and call.body and call.grammar.in_shell.is_recodable else None

    def _new_body(self, call: Call) -> Generator[str, None, str]:
        data, shell = self._context.data, call.grammar.in_shell
        if shell.takes_markers:
            hint_if_negated(call.body, self._context)
        written = data.names_in(call.body) if shell.takes_markers else self._model_terms(call.body)
        statuses, rest = written[: shell.takes_status], written[shell.takes_status :]
        for status in statuses if self._case else ():
            if self._status in (None, status):
                statuses = [(yield from self._derived("case", data[status]))]
                self._status = status  # only now, so that a line which fails settles nothing
                if shell.spells_out_cases and not data[statuses[0]].label:
                    yield labelling_line(statuses[0], data[status], self._cases, data)
            elif shell.takes_markers and status != self._recoded_status:
                self._context.console.note(
                    f"note: --case applies to {self._status}, so {status} is taken as it is"
                )
        low = self._low_names() if shell.takes_markers else set()
        for place, name in enumerate(rest):
            if name in low and not data[name].is_string:
                rest[place] = yield from self._derived("neg", data[name])
            self._reversed |= low & {name}
        for typed in self._low:
            with suppress(StataError, Unknown):
                if self._reversed.issuperset(self._named_by(typed)):
                    self._low_used.add(typed)
        return call.body if statuses + rest == written else " ".join(statuses + rest)

    def _model_terms(self, body: str) -> list[str]:
        """A model's outcome, and its other terms with their operators as they were typed."""
        data = self._context.data
        words = data.without_headings(body).split()
        return [*data.names_in(words[0]), *words[1:]]

    def _named_by(self, low: str) -> list[str]:
        """The variables of one --low: a heading, or else a varlist."""
        return self._context.data.names_in(self._context.data.without_heading(low))

    def _low_names(self) -> set[str]:
        """The variables that --low names. One that is not found is no error, since a later line may make it."""
        names: set[str] = set()
        for typed in self._low:
            with suppress(StataError):
                names.update(self._named_by(typed))
        return names

    def check_used(self) -> None:
        """Once all the lines have run, raise an error if --case or a --low applied to none of them."""
        if self._case and self._status is None:
            raise StataError("--case needs a command whose first variable is the true status")
        for typed in self._low:
            if typed in self._low_used:
                continue
            if unused := [name for name in self._named_by(typed) if name not in self._reversed]:
                hint = "--low names a variable that follows the true status in a ROC command"
                raise StataError(f"--low {typed}: {unused[0]} is not a marker of this analysis", hint=hint)

    def _derived(self, kind: str, source: Variable) -> Generator[str, None, str]:
        """The name of the variable that stands in for `source`. It is made again whenever that has changed."""
        data = self._context.data
        name, values = self._made.get((kind, source.name), ("", None))
        if name in data and values is source.values:
            return name
        if name in data:
            yield f"quietly drop {name}"
        else:
            name = unused_name(f"{kind}_{source.name}", data)
        if kind == "case":
            yield f"quietly generate byte {name} = {self._status_expression(source)}"
        else:
            yield f"quietly generate {'float' if source.storage == 'float' else 'double'} {name} = -{source.name}"
            yield f'label variable {name} "{reversal_label(source.name)}"'
        self._made[kind, source.name] = name, source.values
        return name

    def _status_expression(self, status: Variable) -> str:
        if not len(status.values):
            raise StataError("no observations", 2000, "the data have headings but no rows")
        found = status_values(status, status.values, self._context.data.labels_of(status))
        with self._context.data.origin.explaining_absence(self._case):
            cases = values_named("--case", self._case, found, status.name)
        others = [value for value in found if value not in cases]
        with self._context.data.origin.explaining_absence(self._control):
            controls = (
                values_named("--control", self._control, found, status.name) if self._control else others
            )
        if both := [value for value in cases if value in controls]:
            raise StataError(f"{both[0].text} is named by both --case and --control")
        left_out = [value for value in others if value not in controls] if self._control else []
        groups = {"cases": cases, "controls": controls, "left out": left_out}
        described = "; ".join(f"{title}: {listed(values)}" for title, values in groups.items() if values)
        self._context.console.note(f"note: by {status.name}, {described}")
        used = is_among(status, [*cases, *controls]) if self._control else is_present(status)
        self._cases = cases
        return f"{is_among(status, cases)} if {used}"


def _with_body(line: str, call: Call, body: str) -> str:
    """The line with a new varlist for `call`, which is its command after any prefixes."""
    if body == call.body:
        return line
    found, line = find_command(call.text), strip_comments(line)
    arguments = found.arguments if found else ""
    return line.removesuffix(arguments) + arguments.replace(call.body, body, 1)
