"""Working out, without running it, all that a line could have written, and marking that as unknown."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from rocstata.commands.files.read import file_text
from rocstata.data.dataset import Aspect
from rocstata.errors import StataError
from rocstata.interpreter import grammar as control
from rocstata.interpreter.ado_files import AdoFiles, is_from_ado_file
from rocstata.interpreter.jumps import JUMPS
from rocstata.interpreter.lines import (
    Found,
    block_kind,
    file_and_arguments,
    find_command,
    first_word,
    program_called,
    split_condition,
    steers_interpreter,
)
from rocstata.interpreter.macros import expand_known_macros
from rocstata.interpreter.marks import mark, may_be_frame_in_use, posted_files
from rocstata.interpreter.mata import mata_effects
from rocstata.interpreter.policy import SkipList
from rocstata.interpreter.python_code import python_effects
from rocstata.runtime.context import Context
from rocstata.runtime.frames import Frame, Program
from rocstata.syntax.calls import split_inner
from rocstata.syntax.effects import HOLE, Write, effects_of
from rocstata.syntax.grammar import Conduct, Grammar
from rocstata.syntax.statements import Statement, statements
from rocstata.unknown import Cause, Unknown

# The kinds of effect that `restore` undoes, and that stay in another frame.
_ON_THE_DATA = {
    *("new", "change", "others", "positions", "order", "rows", "padding", "data"),
    *("labels", "notes", "timing", "survey", "source", "preserve"),
}
_UNHEARD_OF = Grammar(
    "",
    "",
    "",
    (),
    conduct=Conduct(writes="everything presence:<using> presence:<SAVing()>", reports=False),
)
# What --skip says of a name that is in no table.
_ONLY_PRINTS = _UNHEARD_OF.with_conduct(writes="r graph")
_MACRO = r"(`\w+'|\$\w+)"
_TEST_OF_MACRO = re.compile(rf"\bif[ (]+{_MACRO}\s*(?:(?:[!~]=|>)\s*0)?[ )]*(?:\{{$|[a-z])")
_EXIT_WITH_MACRO = re.compile(rf"\bexit[ (]+{_MACRO}")
_RESTORE = re.compile(r"\brestore\s*(?:,\s*n|$)")  # not `restore, preserve`, nor `estimates restore name`


class Reached(NamedTuple):
    """A command that the walk came to. For a program or a name in no table, `grammar` has no name of its own."""

    name: str
    grammar: Grammar
    arguments: str = ""

    @property
    def reports(self) -> bool:
        return self.grammar.conduct.reports or self.grammar.conduct.roc_result


class LineWalk:
    """The walk through one line that is not run, with its prefixes, its block, and the programs and files it runs."""

    def __init__(self, cause: Cause, context: Context, skipped: SkipList, ado_files: AdoFiles) -> None:
        self.cause, self.context, self.skipped, self.ado_files = cause, context, skipped, ado_files
        self.reached: list[Reached] = []
        self.files: list[str] = []
        self.has_marked = False
        self._entered: set[str] = set()  # the programs and do-files that hold the present line
        self._undone: set[str] = set()  # the kinds of effect that do not last
        self._nonzero: list[
            str
        ] = []  # the macros that the `if`s around the present line have found not to be 0

    def line(self, text: str, statement: Statement | None) -> set[str]:
        """Mark what the line could write, and return the jumps that could leave it. Its macros are expanded."""
        if not text or text.startswith("*"):
            return set()
        found, program = find_command(text), program_called(text, self.context)
        is_listed_add_on = program and is_from_ado_file(program) and found and not found.grammar.runner
        if program and not is_listed_add_on:
            return self._program(program)
        grammar, arguments = found or self._unlisted(text)
        if grammar in control.FILE_RUNNERS:
            return self._do_file(grammar, arguments)
        arguments, inner = _parts(grammar, arguments)
        effects = self._effects(grammar, arguments, inner, statement)
        self._record(Reached(grammar.name or first_word(text), grammar, arguments), effects)
        jumps = {kind for kind, _ in effects if kind in JUMPS}
        with self._undoing(_ON_THE_DATA if self._is_in_other_frame(effects) else set()):
            guard = (
                _TEST_OF_MACRO.search(statement.line.text) if statement and grammar is control.IF else None
            )
            self._nonzero.append(guard[1] if guard else "")
            if inner:
                jumps |= self.line(inner, statement)
            elif statement and statement.has_braces and grammar.block != "text":
                jumps |= self._block(statement.body or ())
            self._nonzero.pop()
        return jumps - _jumps_that_end_at(grammar)

    def _effects(
        self, grammar: Grammar, arguments: str, inner: str, statement: Statement | None
    ) -> list[Write]:
        if grammar is control.VERSION and (inner or self._entered):
            return []  # it lasts only as long as the command after it, or the program that holds it
        if grammar is control.EXIT and self._exits_with_error(arguments, statement):
            return [Write("check")]  # as after a test of what is installed
        effects = effects_of(grammar, arguments)
        if Write("mata") in effects:
            effects += mata_effects(self._code(arguments, statement))
        if Write("python") in effects:
            has_reached_stata = self.context.marks.cause_of("set python") is not None
            folder = self.context.workspace.folder or Path()
            effects += python_effects(self._code(arguments, statement), folder, has_reached_stata)
        return effects

    def _exits_with_error(self, arguments: str, statement: Statement | None) -> bool:
        """Whether `exit` gives a code other than 0. An unknown one is, if an `if` has just tested it for that."""
        code = arguments.partition(",")[0].strip()
        if code == HOLE and statement and (macro := _EXIT_WITH_MACRO.search(statement.line.text)):
            return macro[1] in self._nonzero
        return code not in ("", "0", HOLE)

    def _code(self, arguments: str, statement: Statement | None) -> str:
        """The text in another language that follows a command, on its line or in its block."""
        lines = [self._expanded(each.text) for each in statement.inner_lines()] if statement else []
        return "\n".join([arguments, *lines])

    def _expanded(self, text: str) -> str:
        return expand_known_macros(text, self.cause, self.context)

    def _is_in_other_frame(self, effects: list[Write]) -> bool:
        return any(
            kind == "elsewhere" and not may_be_frame_in_use(name, self.context) for kind, name in effects
        )

    @contextmanager
    def _undoing(self, kinds: set[str]) -> Iterator[None]:
        before, self._undone = self._undone, self._undone | kinds
        try:
            yield
        finally:
            self._undone = before

    def _block(self, body: Sequence[Statement], ends_frame: bool = False) -> set[str]:
        """Walk a block twice, first for its macros: a later line can set one that an earlier uses in the next turn."""
        if "file" not in self._undone:
            with self._undoing(_ON_THE_DATA | {"file"}):
                self._statements(body, ends_frame)
        return self._statements(body, ends_frame)

    def _statements(self, body: Sequence[Statement], ends_frame: bool) -> set[str]:
        """Walk each statement. What happens to the data between a `preserve` and its `restore` does not last."""
        restored, jumps = _restored(body, ends_frame), set[str]()
        for position, statement in enumerate(body):
            with self._undoing(_ON_THE_DATA if position in restored else set()):
                jumps |= self.line(self._expanded(statement.line.text), statement)
        if jumps - {"check"} and restored and not ends_frame:
            self._mark([Write("data"), Write("preserve")])  # a jump may have come before the `restore`
        return jumps

    def _program(self, program: Program) -> set[str]:
        self._reach(Reached(program.name, control.PROGRAM_CALL))
        with self._undoing({"order"} if "sortpreserve" in program.options else set()):
            jumps = self._called(program.name, program.body, Frame(program))
        self._mark([Write(kind) for kind in "re" if f"{kind}class" in program.options])
        return jumps

    def _do_file(self, grammar: Grammar, arguments: str) -> set[str]:
        """Walk the file of `do`, `run` or `include`. One that cannot be read could write and print anything."""
        file = HOLE
        try:
            file = file_and_arguments(arguments)[0]
            path, text = file_text(file, ".do", self.context)
            body = list(statements(text, path, block_kind))
        except (StataError, Unknown) as error:
            effects = effects_of(grammar, arguments)
            may_exist = HOLE in file or isinstance(error, Unknown)
            unread = Reached(grammar.name, grammar.with_conduct(reports=True))
            self._record(unread, effects + [Write("presence", "*")] * may_exist)
            return {"check"}
        self._reach(Reached(grammar.name, grammar))
        return self._called(path, body, None if grammar is control.INCLUDE else Frame())

    def _called(self, name: str, body: Sequence[Statement], frame: Frame | None) -> set[str]:
        """Walk a program or do-file. Given a frame, its arguments are unknown and its temporary names go at its end."""
        if name in self._entered:
            return set()
        self._entered.add(name)
        if frame:
            frame.locals.marks.mark("*", self.cause)
            self.context.frames.append(frame)
        try:
            return self._block(body, ends_frame=frame is not None) & {"check"}
        finally:
            self._entered.remove(name)
            if frame:
                self.context.clean_up_frame()
                self.context.frames.pop()

    def _unlisted(self, text: str) -> Found:
        name = first_word(text)
        unheard_of = _UNHEARD_OF.with_conduct(
            reports=self.ado_files.defines(name)
        )  # an add-on may print results
        return Found(_ONLY_PRINTS if name in self.skipped else unheard_of, text.removeprefix(name))

    def _reach(self, command: Reached) -> None:
        if "file" not in self._undone:  # else this is the first of a block's two walks
            self.reached.append(command)

    def _record(self, command: Reached, effects: list[Write]) -> None:
        if Write("file") in effects:
            effects = [*effects, *self._bare_save()]
        self._reach(command)
        effects = effects + posted_files(effects, self.context)
        self._mark(effects)
        if "file" not in self._undone and command.name not in self.skipped:
            files = (file for kind, file in effects if kind == "file" and file.strip("*"))
            self.files += [file for file in files if not self.context.temporaries.holds(file)]

    def _bare_save(self) -> list[Write]:
        """The file that `save` with no name overwrites: the one that was last read or saved."""
        if Aspect.FILE in self.context.data.unknown or "source" in self._undone:
            return [Write("file", "*.dta")]
        return [Write("file", str(self.context.data_file or ""))]

    def _mark(self, effects: list[Write]) -> None:
        effects = [effect for effect in effects if effect.kind not in self._undone]
        if self.cause.command in self.skipped:
            # To skip `cd` or `shell` is to say that the files which later lines read are here as they are.
            effects = [effect for effect in effects if effect not in (Write("folder"), Write("file", "*"))]
        self.has_marked |= bool(effects)
        mark(effects, self.cause, self.context)


def _jumps_that_end_at(grammar: Grammar) -> set[str]:
    if grammar is control.CAPTURE:
        return {"exit", "check"}
    return {"continue"} if grammar in control.LOOPS else set()


def _parts(grammar: Grammar, arguments: str) -> tuple[str, str]:
    """A command's own arguments, and the command that follows them, if any."""
    try:
        if grammar is control.IF:
            return "", "{" if arguments.endswith("{") else split_condition(arguments)[1]
        if grammar.prefix == "word" and not steers_interpreter(grammar.runner):
            # `asdoc` puts its own options among those of its command, and may have no command.
            inner = split_inner(arguments, "word")[1]
            return arguments, "" if inner.startswith(",") else inner
        return split_inner(arguments, "word" if grammar is control.ELSE else grammar.prefix)
    except StataError:
        return arguments, HOLE


def _restored(body: Sequence[Statement], ends_frame: bool) -> set[int]:
    """The positions from each `preserve` to a plain `restore`, or to the end of a program, which restores too."""
    restored, start = set[int](), None
    for position, statement in enumerate(body):
        bare = _without_quietly(statement.line.text)
        if bare == "preserve":
            start = position
        elif bare == "restore" and start is not None:
            restored.update(range(start, position + 1))
            start = None
        elif _may_cancel_preserve(statement):
            start = None
    return restored.union(range(start, len(body))) if ends_frame and start is not None else restored


def _may_cancel_preserve(statement: Statement) -> bool:
    lines = (statement.line, *statement.inner_lines())
    return any(_RESTORE.search(line.text) for line in lines)


def _without_quietly(text: str) -> str:
    found = find_command(text)
    return split_inner(found.arguments, "word")[1] if found and found.grammar is control.QUIETLY else text
