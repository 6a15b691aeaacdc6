"""Working out, without running it, all that a line could have written, and marking that as unknown."""

from collections.abc import Sequence
from contextlib import suppress

from rocstata.errors import StataError
from rocstata.interpreter.lines import Found, find_command, first_word, split_condition
from rocstata.interpreter.macros import expand_known_macros
from rocstata.interpreter.marking import mark, posted_files
from rocstata.runtime.context import Context
from rocstata.runtime.frames import Frame, Program
from rocstata.syntax.calls import split_inner
from rocstata.syntax.effects import HOLE, Effect, effects_of
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.statements import Statement
from rocstata.unknown import Cause, Unknown

JUMPS = ("exit", "check", "continue")  # from the one that reaches furthest
_JUMPS_THAT_END_AT = {
    "capture": {"exit", "check"},
    **{loop: {"continue"} for loop in ("foreach", "forvalues", "while")},
}
_UNDONE_BY_RESTORE = {"new", "change", "others", "order", "rows", "data", "labels", "notes", "preserve"}
_UNHEARD_OF = Grammar("", "", "", (), writes="everything", reports=False)
# What --skip says of a name that is in no table.
_ONLY_PRINTS = _UNHEARD_OF._replace(writes="r graph")


class Withholding:
    """The walk through one line that is not run, with its prefixes, its block and the programs that it calls."""

    def __init__(self, cause: Cause, context: Context, skipped: frozenset[str]) -> None:
        self.cause, self.context, self.skipped = cause, context, skipped
        self.commands: list[str] = []
        self.results: list[str] = []
        self.roc_results: list[str] = []
        self.files: list[str] = []
        self._programs_entered: set[str] = set()
        self._undone: set[str] = set()

    def line(self, text: str, statement: Statement | None) -> set[str]:
        """Mark what the line could write, and return the jumps that could leave it. Its macros are expanded."""
        if not text or text.startswith("*"):
            return set()
        if program := program_called(text, self.context):
            return self._program(program)
        grammar, arguments = find_command(text) or self._unlisted(text)
        name = grammar.name.lower() or first_word(text)
        arguments, inner = _parts(grammar, arguments)
        # A version lasts only as long as the command after it, or the program that holds it.
        is_undone = name == "version" and (inner or self._programs_entered)
        effects = [] if is_undone else effects_of(grammar, arguments)
        if name == "exit" and arguments.partition(",")[0].strip() not in ("", "0", HOLE):
            effects = [Effect("check")]  # an exit with an error, as after a test of what is installed
        self._record(name, grammar, effects)
        jumps = {kind for kind, _ in effects if kind in JUMPS}
        if inner:
            jumps |= self.line(inner, statement)
        elif statement and statement.has_braces:
            jumps |= self._block(statement.body or ())
        return jumps - _JUMPS_THAT_END_AT.get(name, set())

    def statement(self, statement: Statement) -> set[str]:
        return self.line(expand_known_macros(statement.line.text, self.cause, self.context), statement)

    def _block(self, body: Sequence[Statement]) -> set[str]:
        """A later line can set a macro that an earlier one uses in the next turn, so the macros are marked first."""
        undone = self._undone
        if "file" not in undone:
            self._undone = undone | _UNDONE_BY_RESTORE | {"file"}
            self._statements(body)
            self._undone = undone
        return self._statements(body)

    def _statements(self, body: Sequence[Statement]) -> set[str]:
        """What happens to the data between a `preserve` and its `restore` does not last."""
        bare = [_without_quietly(each.line.text) for each in body]
        undone, jumps = self._undone, set[str]()
        for position, statement in enumerate(body):
            if bare[position] == "preserve" and "restore" in bare[position:]:
                self._undone = undone | _UNDONE_BY_RESTORE
            jumps |= self.statement(statement)
            if bare[position] == "restore":
                self._undone = undone
        if jumps - {"check"} and "preserve" in bare:
            self._mark([Effect("data"), Effect("preserve")])  # a jump may have come before the `restore`
        return jumps

    def _program(self, program: Program) -> set[str]:
        """Its arguments are taken as unknown."""
        self.commands.append(program.name)
        if program.name in self._programs_entered:
            return set()
        self._programs_entered.add(program.name)
        self.context.frames.append(Frame(program))
        try:
            self.context.locals.marks.mark("*", self.cause)
            jumps = self._block(program.body)
        finally:
            self.context.frames.pop()
            self._programs_entered.remove(program.name)
        self._mark([Effect(kind) for kind in "re" if f"{kind}class" in program.options])
        return jumps & {"check"}

    def _unlisted(self, text: str) -> Found:
        name = first_word(text)
        return Found(_ONLY_PRINTS if name in self.skipped else _UNHEARD_OF, text.removeprefix(name))

    def _record(self, name: str, grammar: Grammar, effects: list[Effect]) -> None:
        if Effect("file") in effects:
            effects = [*effects, Effect("file", str(self.context.data_file or ""))]
        self.commands.append(name)
        if grammar.reports:
            self.results.append(name)
        if grammar.roc_result:
            self.roc_results.append(name)
        effects = effects + posted_files(effects, self.context)
        self._mark(effects)
        if "file" not in self._undone:
            files = (file for kind, file in effects if kind == "file" and file.strip("*"))
            self.files += [file for file in files if not self.context.temporaries.holds(file)]

    def _mark(self, effects: list[Effect]) -> None:
        effects = [effect for effect in effects if effect.kind not in self._undone]
        if self.cause.command in self.skipped:
            # To skip `cd` or `shell` is to say that the files which later lines read are here as they are.
            effects = [effect for effect in effects if effect not in (Effect("folder"), Effect("file", "*"))]
        mark(effects, self.cause, self.context)


def program_called(text: str, context: Context) -> Program | None:
    """The user's program that a line calls. It comes before a command of the same name."""
    if context.programs.holds(name := first_word(text)):
        with suppress(Unknown):
            return context.programs[name]
    return None


def _parts(grammar: Grammar, arguments: str) -> tuple[str, str]:
    """A command's own arguments, and the command that follows them, if any."""
    try:
        if grammar.name == "if":
            return "", "{" if arguments.endswith("{") else split_condition(arguments)[1]
        return split_inner(arguments, "word" if grammar.name == "else" else grammar.prefix)
    except StataError:
        return arguments, HOLE


def _without_quietly(text: str) -> str:
    found = find_command(text)
    return split_inner(found.arguments, "word")[1] if found and found.grammar.name == "QUIetly" else text
