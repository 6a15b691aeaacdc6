"""Cutting a log into entries: a command, or a whole block, with what Stata printed for it."""

import re
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from rocstata.errors import StataError
from rocstata.syntax.prefixes import split_prefixes
from rocstata.syntax.source import source_lines
from rocstata.verify.log_lines import LogLine, is_continuation, without_stamps

_PROMPT = re.compile(r"\.(?: |$)")
_NUMBERED_PROMPT = re.compile(r" {0,3}[0-9]+\.(?: |$)")
_LOOP = re.compile(r"(foreach|forv\w*|while)\b.*\{$")
_INPUT = re.compile(r"inp(ut?)?(\s|$)")
_PROGRAM = re.compile(r"pr(o|og|ogr|ogra|ogram)?\s+(?!(drop|dir|l|li|lis|list)\b)\w")
_DO = re.compile(r"(do|include)\s")
_STOPS_LOGGING = re.compile(r"log\s+(off?|c|cl|clo|clos|close)(\s+_all)?")
_CONTINUED = re.compile(r"(?<!\S)///")
_RETURN_CODE = re.compile(r"r\(([0-9]{1,9})\);")
_LONGEST_REMARK = 1000  # after `///`
_END_OF_DO_FILE = "end of do-file"


@dataclass
class Entry:
    """`typed` is do-file text; `command` is its first command, without comments.

    A `hidden` block is one whose lines the log does not show, as after `quietly {`.
    `nesting` goes up by one where a do-file starts, and down where one ends.
    """

    number: int
    typed: str
    command: str
    semicolons: bool = False
    output: list[str] = field(default_factory=list)
    hidden: bool = False
    nesting: int = 0

    @property
    def source(self) -> str:
        return f"#delimit ;\n{self.typed}" if self.semicolons else self.typed

    @property
    def commands(self) -> list[str]:
        """Every line of a block, without comments."""
        return [line.text for line in source_lines(self.source) if line.text and not line.delimiter]

    @property
    def ending(self) -> str:
        return ";" if self.semicolons else ""

    @property
    def return_code(self) -> int:
        """0, or the code of the error with which the command stopped."""
        last = next((line for line in reversed(self.output) if line.strip()), "")
        return int(match[1]) if (match := _RETURN_CODE.fullmatch(last.strip())) else 0

    @property
    def starts_do_file(self) -> bool:
        """Its commands follow in the log, as entries of their own."""
        return _DO.match(unprefixed(self.command)[1]) is not None and not self.is_silent

    @property
    def is_silent(self) -> bool:
        return unprefixed(self.command)[0][-1:] in (("quietly",), ("capture",))

    @property
    def opens_block(self) -> bool:
        return self.command.endswith("{")

    @property
    def is_input(self) -> bool:
        return _INPUT.match(unprefixed(self.command)[1]) is not None

    @property
    def defines_program(self) -> bool:
        return _PROGRAM.match(unprefixed(self.command)[1]) is not None

    @property
    def stops_logging(self) -> bool:
        return _STOPS_LOGGING.fullmatch(unprefixed(self.command)[1]) is not None

    def absorb(self, inner: "Entry") -> None:
        self.typed += f"\n{inner.typed}"
        self.output += inner.output


def read_entries(lines: Sequence[LogLine], wrap_columns: Sequence[int]) -> list[Entry]:
    return [entry for entry in _with_blocks(_Reader(lines, wrap_columns).entries()) if entry.command]


def unprefixed(command: str) -> tuple[tuple[str, ...], str]:
    with suppress(StataError):
        return split_prefixes(command)
    return (), command


class _Reader:
    def __init__(self, lines: Sequence[LogLine], wrap_columns: Sequence[int]) -> None:
        self.lines = deque(without_stamps(lines))
        self.wrap_columns = wrap_columns
        self.semicolons = [False]  # for each do-file that is running
        self.nesting = 0

    def entries(self) -> list[Entry]:
        found = []
        self.output(after_command=False)
        while self.lines:
            entry = self.command(_PROMPT)
            rest = unprefixed(entry.command)[1]
            if entry.is_silent and entry.opens_block and not self.at(_PROMPT, _NUMBERED_PROMPT):
                entry.hidden = True
            elif _LOOP.match(rest):
                self.loop_body(entry)
            elif entry.is_input or entry.defines_program:
                entry.hidden = not self.rows(entry)
            elif entry.starts_do_file:
                self.semicolons.append(False)
                self.nesting += 1
            entry.output = self.output(after_command=bool(entry.command))
            found.append(entry)
        return found

    def at(self, *prompts: re.Pattern[str]) -> re.Pattern[str] | None:
        return next((prompt for prompt in prompts if self.lines and prompt.match(self.lines[0].text)), None)

    def command(self, prompt: re.Pattern[str]) -> Entry:
        number, physical = self.lines.popleft()
        typed = prompt.sub("", physical, count=1)
        while self.lines and is_continuation(self.lines[0].text):
            typed += self.joint(typed[-_LONGEST_REMARK:], physical)
            physical = self.lines.popleft().text
            typed += physical[2:]
        entry = Entry(number, typed, "", self.semicolons[-1], nesting=self.nesting)
        first = 1 if entry.semicolons else 0  # past the #delimit that `source` adds
        for line in list(source_lines(entry.source))[first:]:
            entry.command = entry.command or line.text
            if line.delimiter:
                self.semicolons[-1] = line.delimiter == ";"
        return entry

    def joint(self, typed: str, physical: str) -> str:
        """What stood between a line and the `> ` line after it: nothing, if Stata only wrapped it."""
        if len(physical) in self.wrap_columns and not physical.rstrip().endswith("///"):
            return ""
        if self.semicolons[-1] or _CONTINUED.search(typed.rpartition("\n")[2]):
            return "\n"
        # An editor has trimmed the blank at which the line was cut.
        return " "

    def loop_body(self, entry: Entry) -> None:
        depth = 1
        while depth and (prompt := self.at(_PROMPT, _NUMBERED_PROMPT)):
            inner = self.command(prompt)
            depth += _depth_change(inner)
            entry.absorb(inner)

    def rows(self, entry: Entry) -> bool:
        """Take the lines of `input` or `program`, and tell whether the log shows them to the end."""
        for _ in range(3):  # `input` prints a blank line and the variables' names first
            if self.lines and not self.at(_PROMPT, _NUMBERED_PROMPT):
                self.lines.popleft()
        numbered = False
        while prompt := (self.at(_NUMBERED_PROMPT, _PROMPT) if numbered else self.at(_NUMBERED_PROMPT)):
            inner, numbered = self.command(prompt), True
            entry.absorb(inner)
            if inner.command == "end":
                return True
        # `input` stops by itself at the last row of data that are already there.
        entry.typed += "\nend" + entry.ending
        return numbered

    def output(self, after_command: bool) -> list[str]:
        """A lone dot right after a command or its output is a missing value, not an empty command."""
        taken: list[str] = []
        in_output, ended = after_command, False
        while self.lines and not (self.at(_PROMPT) and not (in_output and self.lines[0].text == ".")):
            text = self.lines.popleft().text
            in_output = bool(text.strip())
            if text.strip() == _END_OF_DO_FILE:
                ended = True
                self.semicolons = self.semicolons[:-1] or [False]
                self.nesting -= 1
            elif not ended:
                taken.append(text)
        return taken


def _depth_change(entry: Entry) -> int:
    return (entry.opens_block and not entry.hidden) - entry.command.startswith("}")


def _with_blocks(entries: list[Entry]) -> list[Entry]:
    """Join the lines of `if {`, `else {` and other braces, among which Stata prints their output."""
    joined: list[Entry] = []
    depth = 0
    for entry in entries:
        if depth:
            joined[-1].absorb(entry)
        else:
            joined.append(entry)
        if not _LOOP.match(unprefixed(entry.command)[1]) or "\n" not in entry.typed:
            depth = max(depth + _depth_change(entry), 0)
        if depth and entry.return_code:  # the error kept Stata from reaching the closing braces
            joined[-1].typed += ("\n}" + entry.ending) * depth
            depth = 0
    return joined
