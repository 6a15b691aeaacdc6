"""From the bytes of a log to its lines: encodings, SMCL, the log's own header, and the line size."""

import codecs
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rocstata.data.readers.text_encodings import decode_leniently
from rocstata.runtime.settings import LINESIZES, USUAL_LINESIZE
from rocstata.verify.smcl import is_smcl, plain_lines

_STAMP = re.compile(r" *(name|log|log type|opened on|closed on|paused on|resumed on):  ")
_RULE = re.compile(r"-{20,}")
_CONTINUED_COMMAND = re.compile(r"(?<!\S)///|/\*")
_SET_LINESIZE = re.compile(r"\. .{0,20}\bset +li\w* +([0-9]{2,3})\b")
_STORED_MACRO = re.compile(r' *[re]\(\w+\) : "')


class LogLine(NamedTuple):
    """A line of a log's text, with its number in the file."""

    number: int
    text: str


def log_lines(content: bytes) -> list[LogLine]:
    text = _decoded(content)
    lines = re.split(r"\r*\n|\r", text)
    numbered = plain_lines(lines) if is_smcl(text) else enumerate(lines, 1)
    return [LogLine(*line) for line in numbered]


def _decoded(content: bytes) -> str:
    """The log's text. Stata writes UTF-8 from release 14 on, and before that the system's code page."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    return decode_leniently(content.removeprefix(codecs.BOM_UTF8), None)


def is_continuation(text: str) -> bool:
    return text.startswith("> ") or text == ">"


def without_stamps(lines: Sequence[LogLine]) -> tuple[list[LogLine], list[int]]:
    """The lines less the stamps that say when the log was opened and closed, and the line of each opening."""
    headers = []
    kept: list[LogLine] = []
    held: list[LogLine] = []
    rule_follows = False
    for line in lines:
        stamp = _STAMP.match(line.text)
        if stamp and stamp[1].endswith(" on") and held:
            rule_follows = stamp[1] in ("closed on", "paused on")
            headers += [] if rule_follows else [line.number]
            if not rule_follows and kept and _RULE.fullmatch(kept[-1].text.rstrip()):
                kept.pop()
            held = []
        elif stamp or (held and is_continuation(line.text)):
            held.append(line)
        else:
            if not (rule_follows and _RULE.fullmatch(line.text.rstrip())):
                kept += [*held, line]
            held, rule_follows = [], False
    return kept + held, headers


def wrap_columns(texts: Sequence[str]) -> list[int]:
    """The line sizes at which this log wraps, the first being the one at its start, if it can be told.

    `> ` also starts the next line of a command that goes on after `///` or under `#delimit ;`.
    """
    declared = [int(match[1]) for text in texts if (match := _SET_LINESIZE.match(text))]
    lengths = Counter(
        len(text)
        for text, following in pairwise(texts)
        if is_continuation(following) and len(text) in LINESIZES and not text.rstrip().endswith("///")
    )
    longest = max((len(text) for text in texts if text.startswith((". ", "> "))), default=0)
    by_hand = lengths and any(text.startswith(". #d") or _CONTINUED_COMMAND.search(text) for text in texts)
    wrapped = [
        length
        for length, count in lengths.most_common()
        if length not in declared
        and (length >= longest or declared)
        and (not by_hand or length in (USUAL_LINESIZE, 80) or (count > 1 and length >= longest))
    ]
    return [*(wrapped[:1] or [_unwrapped_size(texts)]), *declared]


def _unwrapped_size(texts: Sequence[str]) -> int:
    """The line size of a log that never wraps, which is at least that of its longest line."""
    long = (text for text in texts if len(text) > USUAL_LINESIZE and not _STORED_MACRO.match(text))
    longest = max((len(text.rstrip()) for text in long), default=0)
    return USUAL_LINESIZE if longest <= USUAL_LINESIZE else min(longest + 1, LINESIZES[-1])
