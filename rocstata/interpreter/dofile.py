"""Running the text of a do-file: macros, loops, branches and blocks."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress

from rocstata import limits
from rocstata.commands.programming.flow import Exit
from rocstata.commands.programming.macros import set_macro
from rocstata.commands.registry import find_grammar
from rocstata.data.evaluate import evaluate_number
from rocstata.errors import StataError
from rocstata.interpreter.loops import foreach_turns, forvalues_turns
from rocstata.interpreter.macros import expand_macros
from rocstata.interpreter.session import Session
from rocstata.interpreter.source import SourceLine
from rocstata.interpreter.statements import Statement, located, statements
from rocstata.interpreter.transcript import echo_line, echo_loop_body
from rocstata.syntax.expressions import parse_leading_expression
from rocstata.syntax.prefixes import split_prefixes
from rocstata.syntax.scanning import abbreviates

_FIRST_WORD = re.compile(r"(\w*)(.*)", re.DOTALL)
# As much of a line as could be an expression; the command after an `if` may hold any character.
_EXPRESSION_LIKE = re.compile(r"""(?:`".*?"'|"[^"]*"|[\w\s.+\-*/^<>=&|!~()\[\],:#])*""")


def run_text(session: Session, text: str, *, name: str = "", echo: bool = True) -> None:
    """Run do-file text, up to its end or `exit`. An error is raised, not printed; its hint names the line.

    Macros last from one call to the next. `#delimit ;` does not.
    """
    runner = _Runner(session, name)
    with suppress(Exit):
        for statement in statements(text, name):
            runner.run(statement, echo)
            if echo and statement.line.text:
                session.context.console.show([""])


class _Runner:
    def __init__(self, session: Session, name: str) -> None:
        self.session, self.context, self.name = session, session.context, name
        self.depth = 0

    def run(self, statement: Statement, echo: bool) -> None:
        line = statement.line
        if echo:
            echo_line(line, self.context)
        if line.unclosed:
            self.context.console.note(f"note: a /* comment from line {line.number} on is never closed")
        if not line.text:
            return
        with located(self.name, line):
            if statement.body is not None and statement.closing is None and not statement.is_input:
                raise StataError("unexpected end of file", 612, "this block has no closing brace")
            self.command(expand_macros(line.text, self.context), statement, echo)

    def command(self, text: str, statement: Statement, echo: bool) -> None:
        prefixes, rest = split_prefixes(text)
        depth = self.depth
        self.depth += 1 + len(prefixes)
        try:
            limits.BLOCK_DEPTH.check(self.depth)
            self.session.with_prefixes(prefixes, lambda: self.unprefixed(rest, statement, echo))
        finally:
            self.depth = depth

    def unprefixed(self, text: str, statement: Statement, echo: bool) -> None:
        word, rest = _FIRST_WORD.findall(text)[0]
        runs_else, self.session.runs_else = self.session.runs_else, None
        if word == "if":
            holds, rest = self.condition(rest)
            self.branch(holds, rest, statement, echo)
        elif word == "else":
            if runs_else is None:
                raise StataError("else without a matching if", 199, "else must follow an if command directly")
            self.branch(runs_else, rest, statement, echo, is_else=True)
        elif word == "foreach":
            self.loop(lambda header: foreach_turns(header, self.context), rest, statement, echo)
        elif abbreviates(word, "FORValues"):
            self.loop(forvalues_turns, rest, statement, echo)
        elif word == "continue":
            hint = "foreach, forvalues, if and else are supported: put the rest of the loop in an if block"
            raise StataError("command continue is unrecognized", 199, hint)
        elif statement.is_input:
            self.enter_rows(rest, statement, echo)
        elif text == "{":
            self.block(statement, echo)
        elif text == "}":
            raise StataError("} is not a valid command name", 199, "no block is open")
        elif statement.body is not None:
            raise self.opens_no_block(text)
        elif not text.startswith("*"):
            self.session.run_command(text)

    def opens_no_block(self, text: str) -> StataError:
        if find_grammar(text) is None:
            self.session.run_command(text.split()[0] if text else "")  # r(199), for `while` and its like
        return StataError("invalid '{'", hint="this command does not open a block")

    def condition(self, text: str) -> tuple[bool, str]:
        start = _EXPRESSION_LIKE.findall(text)[0]
        expression, rest = parse_leading_expression(start)
        return evaluate_number(expression, self.context) != 0, rest + text[len(start) :]

    def branch(self, taken: bool, text: str, statement: Statement, echo: bool, is_else: bool = False) -> None:
        if not text.strip():
            raise StataError("{ required", 100, "end the line with { or with a command")
        if text.strip().startswith("{") and text.strip() != "{":
            raise StataError("program error:  code follows on the same line as open brace")
        if taken:
            self.command(text, statement, echo)
        elif echo:
            for line in statement.inner_lines():
                echo_line(line, self.context)
        if not is_else:
            self.session.runs_else = not taken
        elif not re.match(r"\s*if\b", text):
            self.session.runs_else = None
        elif not taken:
            self.session.runs_else = False

    def block(self, statement: Statement, echo: bool) -> None:
        for inner in statement.body or ():
            self.run(inner, echo)
        self.session.runs_else = None
        if echo and statement.closing:
            echo_line(statement.closing, self.context)

    def loop(
        self, turns: Callable[[str], tuple[str, Iterable[str]]], header: str, statement: Statement, echo: bool
    ) -> None:
        if statement.body is None:
            raise StataError(
                "{ required", 100, "end the line with {, and close the loop with } on a later one"
            )
        if echo:
            echo_loop_body(statement.inner_lines(), self.context)
        name, values = turns(header.removesuffix("{"))
        for value in values:
            set_macro(self.context.locals, name, value)
            self.block(statement, echo=False)
        self.context.locals.pop(name, None)

    def enter_rows(self, varlist: str, statement: Statement, echo: bool) -> None:
        from rocstata.commands.data.entry import Entry

        entry = Entry(varlist, self.context)

        def prompt(line: SourceLine) -> None:
            if echo:
                echo_line(line, self.context, entry.row_count + 1)

        for row in statement.body or ():
            prompt(row.line)
            with located(self.name, row.line):
                entry.add_row(expand_macros(row.line.text, self.context))
        if statement.closing:
            prompt(statement.closing)
        entry.finish()
