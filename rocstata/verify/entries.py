"""Cutting a log into entries: a command, or a whole block, with what Stata printed for it."""

import re
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from rocstata.interpreter import grammar as control
from rocstata.interpreter.lines import block_kind, command_name, grammar_of, split_word_prefixes
from rocstata.runtime.settings import LINESIZES
from rocstata.syntax.effects import HOLE
from rocstata.syntax.grammar import Grammar, InLogs
from rocstata.syntax.source import source_lines
from rocstata.verify.log_lines import LogLine, is_continuation, without_stamps

_PROMPT = re.compile(r"\.(?: |$)")
_NUMBERED_PROMPT = re.compile(r" {0,3}[0-9]+\.(?: |$)")
_CONTINUED = re.compile(r"(?<!\S)///")
_RETURN_CODE = re.compile(r"r\(([0-9]{1,9})\);")
_FOREIGN_PROMPT = re.compile(r"(?::|>>>|\.\.\.|java>)(?: |$)")
_LONGEST_REMARK = 1000  # after `///`
_END_OF_DO_FILE = "end of do-file"
UNSEEN = "(lines that the log does not show)"


@dataclass
class Entry:
    """A command of the log, or a whole block, with its output.

    `typed` is do-file text; `command` is its first command, without comments.
    UNSEEN is typed in place of a block whose lines the log does not show, as after `quietly {`.
    `follows_gap`: logging had stopped before it. `ends_do_files` counts the do-files that end after it.
    """

    number: int
    typed: str
    command: str
    semicolons: bool = False
    output: list[str] = field(default_factory=list)
    follows_gap: bool = False
    ends_do_files: int = 0

    @property
    def source(self) -> str:
        return f"#delimit ;\n{self.typed}" if self.semicolons else self.typed

    @property
    def ending(self) -> str:
        return ";" if self.semicolons else ""

    @property
    def return_code(self) -> int:
        """0, or the code of the error with which the command stopped."""
        last = next((line for line in reversed(self.output) if line.strip()), "")
        return int(match[1]) if (match := _RETURN_CODE.fullmatch(last.strip())) else 0

    @cached_property
    def bare(self) -> str:
        """The command without `quietly`, `noisily` and `capture`."""
        return split_word_prefixes(self.command)[1]

    @cached_property
    def name(self) -> str:
        return command_name(self.bare)

    @cached_property
    def grammar(self) -> Grammar | None:
        return grammar_of(self.bare)

    @property
    def in_logs(self) -> InLogs:
        return self.grammar.in_logs if self.grammar else InLogs()

    @cached_property
    def is_silent(self) -> bool:
        return split_word_prefixes(self.command)[0][-1:] not in ([], [control.NOISILY])

    @property
    def starts_do_file(self) -> bool:
        """Whether it runs a file whose commands follow in the log, as entries of their own."""
        return self.grammar in (control.DO, control.INCLUDE) and not self.is_silent and not self.return_code

    @property
    def opens_block(self) -> bool:
        return self.command.endswith("{")

    @property
    def is_loop(self) -> bool:
        return self.opens_block and self.grammar in control.LOOPS

    @property
    def stops_logging(self) -> bool:
        """Whether the log has a gap after this that no new header shows. `capture log close` is only a precaution."""
        is_precaution = control.CAPTURE in split_word_prefixes(self.command)[0]
        logging = self.in_logs.logging
        return logging == "pauses" or (logging == "closes" and self.is_silent and not is_precaution)

    def hide(self) -> None:
        self.typed = UNSEEN + self.ending

    def absorb(self, inner: "Entry") -> None:
        self.typed += f"\n{inner.typed}"
        self.output += inner.output
        self.ends_do_files += inner.ends_do_files


def read_entries(lines: Sequence[LogLine], wrap_columns: Sequence[int]) -> list[Entry]:
    kept, headers = without_stamps(lines)
    entries: list[Entry] = []
    for entry in _with_blocks(_EntryReader(kept, wrap_columns).entries()):
        if entries and not entry.command:
            entries[-1].ends_do_files += entry.ends_do_files
        elif entries:
            last = entries[-1]
            reopened = last.in_logs.logging != "opens" and any(
                last.number < each < entry.number for each in headers
            )
            entry.follows_gap = reopened or last.stops_logging
        entries += [entry] if entry.command else []
    return entries


class _EntryReader:
    """Takes a log's lines from the front, and makes entries of them."""

    def __init__(self, lines: Sequence[LogLine], wrap_columns: Sequence[int]) -> None:
        self.lines = deque(lines)
        self.wrap_columns = wrap_columns
        self.semicolons = [False]  # for each do-file that is running
        self.is_trimmed = not any(line.text.endswith(" ") for line in lines)  # as by an editor

    def entries(self) -> list[Entry]:
        found = []
        self.take_output(Entry(0, "", ""))
        while self.lines:
            entry = self.command(_PROMPT)
            if entry.is_silent and entry.opens_block and not self.at(_NUMBERED_PROMPT):
                entry.hide()
            elif entry.is_loop:
                self.loop_body(entry)
            elif entry.grammar is control.INPUT or block_kind(entry.command) == "commands":
                self.rows(entry)
            self.take_output(entry)
            if block_kind(entry.command) == "text" and entry.grammar is not control.INPUT:
                _add_foreign_code(entry)
            if entry.starts_do_file and entry.grammar is control.DO:
                self.semicolons.append(False)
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
        entry = Entry(number, typed, "", self.semicolons[-1])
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
        # Nothing else continues a line, so Stata wrapped it, though perhaps at a size that the log does not state.
        lost_its_blank = len(physical) + 1 in self.wrap_columns or len(physical) < LINESIZES[0]
        return " " if self.is_trimmed and lost_its_blank else ""

    def loop_body(self, entry: Entry) -> None:
        depth = 1
        while depth and (prompt := self.at(_PROMPT, _NUMBERED_PROMPT)):
            inner = self.command(prompt)
            depth += _depth_change(inner)
            entry.absorb(inner)

    def rows(self, entry: Entry) -> None:
        """Take the lines of `input` or `program`. If the log does not show them, hide the entry."""
        for _ in range(3):  # `input` prints a blank line and the variables' names first
            if self.lines and not self.at(_PROMPT, _NUMBERED_PROMPT):
                self.lines.popleft()
        numbered = False
        while prompt := (self.at(_NUMBERED_PROMPT, _PROMPT) if numbered else self.at(_NUMBERED_PROMPT)):
            inner, numbered = self.command(prompt), True
            entry.absorb(inner)
            if inner.command == "end":
                return
        # `input` stops by itself at the last row of data that are already there.
        entry.typed += "\nend" + entry.ending
        if not numbered:
            entry.hide()

    def take_output(self, entry: Entry) -> None:
        """Take the lines up to the next prompt. A lone dot right after output is a missing value, not a prompt."""
        in_output = bool(entry.command)
        while self.lines and not (self.at(_PROMPT) and not (in_output and self.lines[0].text == ".")):
            text = self.lines.popleft().text
            in_output = bool(text.strip())
            if text.strip() == _END_OF_DO_FILE:
                entry.ends_do_files += 1
                self.semicolons = self.semicolons[:-1] or [False]
            elif not entry.ends_do_files:
                entry.output.append(text)
            elif _RETURN_CODE.fullmatch(text.strip()) and entry.command and not entry.return_code:
                entry.output.append(text)  # `exit 9` shows its code only once the do-file has ended


def _add_foreign_code(entry: Entry) -> None:
    """Add the lines of a `mata` or `python` block, which a log shows among the output, after prompts of their own."""
    code: list[str] = []
    for line in entry.output:
        if prompt := _FOREIGN_PROMPT.match(line):
            code.append(line[prompt.end() :])
        elif code and is_continuation(line):
            code[-1] += line[2:]
    if "end" not in map(str.strip, code):  # as after `quietly`; unknown code could write anything
        code = [HOLE, "end"]
    entry.typed += "".join(f"\n{line}{entry.ending}" for line in code)


def _depth_change(entry: Entry) -> int:
    return (entry.opens_block and not entry.typed.startswith(UNSEEN)) - entry.command.startswith("}")


def _with_blocks(entries: list[Entry]) -> list[Entry]:
    """Join the lines of `if {`, `else {` and other braces, among which Stata prints their output."""
    joined: list[Entry] = []
    depth = skipped = 0
    for place, entry in enumerate(entries):
        if skipped:
            skipped -= 1
            joined[-1].ends_do_files += entry.ends_do_files
            continue
        if depth:
            joined[-1].absorb(entry)
        else:
            joined.append(entry)
        if not entry.is_loop or "\n" not in entry.typed:
            depth = max(depth + _depth_change(entry), 0)
        # An error or an `exit` kept Stata from reaching the closing braces, or another file's lines follow.
        if depth and (entry.return_code or entry.ends_do_files or entry.starts_do_file):
            joined[-1].typed += ("\n}" + entry.ending) * depth
            skipped = (
                _echoed_after_error(entries[place + 1 :], depth)
                if entry.return_code and not entry.ends_do_files
                else 0
            )
            depth = 0
    return joined


def _echoed_after_error(following: list[Entry], depth: int) -> int:
    """How many entries are the rest of a block that has failed. Stata may echo them, but does not run them."""
    for count, entry in enumerate(following, 1):
        depth += _depth_change(entry)
        if not depth:
            return count
        if any(map(str.strip, entry.output)):
            break
    return 0
