"""Working out, without running it, all that a line could have written, and marking that as unknown."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from rocstata.commands.files.read import file_text
from rocstata.data.dataset import Aspect
from rocstata.errors import StataError
from rocstata.interpreter.jumps import JUMPS
from rocstata.interpreter.lines import (
    Found,
    block_kind,
    file_and_arguments,
    find_command,
    first_word,
    program_called,
    split_condition,
)
from rocstata.interpreter.macros import expand_known_macros
from rocstata.interpreter.marks import mark, may_be_frame_in_use, posted_files
from rocstata.interpreter.mata import mata_effects
from rocstata.interpreter.policy import SkipList
from rocstata.runtime.context import Context
from rocstata.runtime.frames import Frame, Program
from rocstata.syntax.calls import split_inner
from rocstata.syntax.effects import HOLE, Effect, effects_of
from rocstata.syntax.grammar import Conduct, Grammar
from rocstata.syntax.statements import Statement, statements
from rocstata.unknown import Cause, Unknown

_JUMPS_THAT_END_AT = {
    "capture": {"exit", "check"},
    **{loop: {"continue"} for loop in ("foreach", "forvalues", "while")},
}
# The kinds of effect that `restore` undoes, and that stay in another frame.
_ON_THE_DATA = {
    *("new", "change", "others", "order", "rows", "data"),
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
_RESTORE = re.compile(r"\brestore\s*(?:,\s*n|$)")  # not `restore, preserve`, nor `estimates restore name`


class Reached(NamedTuple):
    """A command that the walk came to."""

    name: str
    arguments: str = ""
    reports: bool = False
    is_roc_result: bool = False


class LineWalk:
    """The walk through one line that is not run, with its prefixes, its block, and the programs and files it runs."""

    def __init__(self, cause: Cause, context: Context, skipped: SkipList) -> None:
        self.cause, self.context, self.skipped = cause, context, skipped
        self.reached: list[Reached] = []
        self.files: list[str] = []
        self._entered: set[str] = set()  # the programs and do-files that hold the present line
        self._undone: set[str] = set()  # the kinds of effect that do not last

    def line(self, text: str, statement: Statement | None) -> set[str]:
        """Mark what the line could write, and return the jumps that could leave it. Its macros are expanded."""
        if not text or text.startswith("*"):
            return set()
        if program := program_called(text, self.context):
            return self._program(program)
        grammar, arguments = find_command(text) or self._unlisted(text)
        name = grammar.name or first_word(text)
        if name in ("do", "run", "include"):
            return self._do_file(name, grammar, arguments)
        arguments, inner = _parts(grammar, arguments)
        effects = self._effects(name, grammar, arguments, inner, statement)
        self._record(
            Reached(
                name,
                arguments,
                grammar.conduct.reports or grammar.conduct.roc_result,
                grammar.conduct.roc_result,
            ),
            effects,
        )
        jumps = {kind for kind, _ in effects if kind in JUMPS}
        with self._undoing(_ON_THE_DATA if self._is_other_frame(name, arguments) else set()):
            if inner:
                jumps |= self.line(inner, statement)
            elif statement and statement.has_braces and name != "mata":
                jumps |= self._block(statement.body or ())
        return jumps - _JUMPS_THAT_END_AT.get(name, set())

    def _effects(
        self, name: str, grammar: Grammar, arguments: str, inner: str, statement: Statement | None
    ) -> list[Effect]:
        if name == "version" and (inner or self._entered):
            return []  # it lasts only as long as the command after it, or the program that holds it
        if name == "exit" and arguments.partition(",")[0].strip() not in ("", "0", HOLE):
            return [Effect("check")]  # an exit with an error, as after a test of what is installed
        effects = effects_of(grammar, arguments)
        if Effect("mata") in effects:
            lines = [self._expanded(each.text) for each in statement.inner_lines()] if statement else []
            effects += mata_effects("\n".join([arguments, *lines]))
        return effects

    def _expanded(self, text: str) -> str:
        return expand_known_macros(text, self.cause, self.context)

    def _is_other_frame(self, name: str, arguments: str) -> bool:
        frame = first_word(arguments).replace(HOLE, "*")
        return name in ("frame", "frames") and not may_be_frame_in_use(frame, self.context)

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
        """What happens to the data between a `preserve` and its `restore` does not last."""
        restored, jumps = _restored(body, ends_frame), set[str]()
        for position, statement in enumerate(body):
            with self._undoing(_ON_THE_DATA if position in restored else set()):
                jumps |= self.line(self._expanded(statement.line.text), statement)
        if jumps - {"check"} and restored and not ends_frame:
            self._mark([Effect("data"), Effect("preserve")])  # a jump may have come before the `restore`
        return jumps

    def _program(self, program: Program) -> set[str]:
        self.reached.append(Reached(program.name))
        with self._undoing({"order"} if "sortpreserve" in program.options else set()):
            jumps = self._called(program.name, program.body, Frame(program))
        self._mark([Effect(kind) for kind in "re" if f"{kind}class" in program.options])
        return jumps

    def _do_file(self, name: str, grammar: Grammar, arguments: str) -> set[str]:
        """A file that cannot be read could write anything, and may hold results."""
        file = HOLE
        try:
            file = file_and_arguments(arguments)[0]
            path, text = file_text(file, ".do", self.context)
            body = list(statements(text, path, block_kind))
        except (StataError, Unknown) as error:
            effects = effects_of(grammar, arguments)
            may_exist = HOLE in file or isinstance(error, Unknown)
            self._record(Reached(name, reports=True), effects + [Effect("presence", "*")] * may_exist)
            return {"check"}
        self.reached.append(Reached(name))
        return self._called(path, body, None if name == "include" else Frame())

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
        return Found(_ONLY_PRINTS if name in self.skipped else _UNHEARD_OF, text.removeprefix(name))

    def _record(self, command: Reached, effects: list[Effect]) -> None:
        if Effect("file") in effects:
            effects = [*effects, *self._bare_save()]
        self.reached.append(command)
        effects = effects + posted_files(effects, self.context)
        self._mark(effects)
        if "file" not in self._undone and command.name not in self.skipped:
            files = (file for kind, file in effects if kind == "file" and file.strip("*"))
            self.files += [file for file in files if not self.context.temporaries.holds(file)]

    def _bare_save(self) -> list[Effect]:
        """`save` with no name overwrites the file that was last read or saved."""
        if Aspect.FILE in self.context.data.unknown or "source" in self._undone:
            return [Effect("file", "*.dta")]
        return [Effect("file", str(self.context.data_file or ""))]

    def _mark(self, effects: list[Effect]) -> None:
        effects = [effect for effect in effects if effect.kind not in self._undone]
        if self.cause.command in self.skipped:
            # To skip `cd` or `shell` is to say that the files which later lines read are here as they are.
            effects = [effect for effect in effects if effect not in (Effect("folder"), Effect("file", "*"))]
        mark(effects, self.cause, self.context)


def _parts(grammar: Grammar, arguments: str) -> tuple[str, str]:
    """A command's own arguments, and the command that follows them, if any."""
    try:
        if grammar.name == "if":
            return "", "{" if arguments.endswith("{") else split_condition(arguments)[1]
        return split_inner(arguments, "word" if grammar.name == "else" else grammar.prefix)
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
    return split_inner(found.arguments, "word")[1] if found and found.grammar.name == "quietly" else text
