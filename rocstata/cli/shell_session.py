"""The session behind the shell's commands. It applies --case and --low."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from rocstata.errors import StataError
from rocstata.interpreter.lines import innermost_grammar
from rocstata.interpreter.macros import expand_macros
from rocstata.interpreter.omissions import Omission
from rocstata.interpreter.policy import Refusal
from rocstata.interpreter.session import Policy
from rocstata.report.journal_session import JournalSession, omission_sentence
from rocstata.runtime.console import Console
from rocstata.runtime.settings import Settings
from rocstata.syntax.calls import Call
from rocstata.syntax.statements import Statement
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from rocstata.interpreter.derived_variables import Coding
    from rocstata.report.journal import Journal

# What a do-file would take for the start of a macro; `" opens a string.
_MACRO_START = re.compile(r'\$(?=[^\W\d]|\{)|`(?!")')


def without_macros(line: str) -> str:
    """The line as a do-file or a log must have it, if nothing in it is to be expanded."""
    return _MACRO_START.sub(r"\\\g<0>", line)


class ShellSession(JournalSession):
    """A session that applies the flags which recode variables.

    `coding` is for the lines of a do-file or the prompt; a shell command's own come already recoded.
    """

    def __init__(
        self, settings: Settings, console: Console, policy: Policy, journal: "Journal | None"
    ) -> None:
        super().__init__(settings, console, policy, journal)
        self.coding: Coding | None = None
        self.tells_of_omissions = False  # at once, rather than in a summary at the end
        self._recoded: Statement | None = None

    def run_call(self, call: Call) -> None:
        if self.coding and call.grammar.in_shell.is_recodable and self.statement is not self._recoded:
            self._refuse_if_uncoded(call, self.coding)
        super().run_call(call)

    def record(self, omission: Omission) -> None:
        super().record(omission)
        if self.tells_of_omissions:
            self.context.console.note(omission_sentence(omission))

    def steps_for(self, statement: Statement) -> Iterator[Statement]:
        """The statement, after the lines that make its recoded variables.

        If recoding fails, the line runs as it is. It then fails in the same way, but where `capture` can see it.
        """
        line = statement.line
        grammar = innermost_grammar(line.text) if self.coding and statement.body is None else None
        if not (self.coding and grammar and grammar.in_shell.is_recodable):
            yield statement
            return
        with suppress(StataError, Unknown):
            expanded = expand_macros(line.text, self.context).strip()
            line = line._replace(text=without_macros(expanded))
            for each in self.coding.applied([expanded], are_all=False):
                text = without_macros(each)
                new = line if each == expanded else line._replace(typed=text, text=text)
                self._recoded = statement._replace(line=new)
                yield self._recoded
            return
        yield statement._replace(line=line)

    def _refuse_if_uncoded(self, call: Call, coding: "Coding") -> None:
        """Refuse a line that needs recoded variables where they cannot be made.

        The log could not show the new lines here, and without them the result would not be the one asked for.
        """
        if next(coding.applied([call.text], are_all=False)) != call.text:
            raise Refusal(
                "--case and --low do not reach into a block, a program or a file that is not echoed",
                hint="once an analysis outside it has made case_NAME and neg_NAME, use those names inside",
            )
