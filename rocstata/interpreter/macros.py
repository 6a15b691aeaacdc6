"""Substituting macros in a line: `local', $global, `=exp', `r(area)' and `: function'."""

import re
from contextlib import suppress
from itertools import count, takewhile

from rocstata import limits
from rocstata.commands.programming.macro_text import macro_text
from rocstata.commands.programming.macros import increment
from rocstata.data.evaluate import evaluate_once
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.effects import HOLE
from rocstata.syntax.expressions import parse_expression
from rocstata.unknown import Cause, Unknown

_MARK = re.compile(r"""\\[`$]|`"|"'|[`'}]|\$\{|\$[^\W\d]\w{0,31}""")
_CLOSING = {"`": "'", "${": "}"}
_STORED = re.compile(r"([recs]|return)\(\s*(\w+)\s*\)")
_AS_IT_IS = re.compile(r"macval\(\s*(\w+)\s*\)")
_CHARACTERISTIC = re.compile(r"(\w+)\[\s*(\w*)\s*\]")
_COUNTER = re.compile(r"(\+\+|--)(\w+)|(\w+)(\+\+|--)")
CLOCK_GLOBALS = {"S_DATE": "current_date", "S_TIME": "current_time"}


def expand_macros(text: str, context: Context) -> str:
    """The line with the contents of each macro in place of the reference to it."""
    limits.MACRO_LENGTH.check(len(text))
    return _LineExpansion(context).expanded(text, depth=0)


def expand_known_macros(text: str, cause: Cause, context: Context) -> str:
    """Expand a line that is not run. HOLE stands for each macro that is unknown, or that would have to be computed."""
    try:
        return _KnownExpansion(context, cause).expanded(text, depth=0).strip()
    except StataError:
        return HOLE


class _LineExpansion:
    """The expansion of one line. Inner references go first, and what a macro holds is expanded in its turn."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.substitutions = 0

    def expanded(self, text: str, depth: int) -> str:
        if "`" not in text and "$" not in text:
            return text
        parts: list[str] = []
        opened: list[int] = []  # where in `parts` each unfinished reference or compound quote starts
        position = length = 0
        for mark in _MARK.finditer(text):
            found = mark[0]
            parts.append(text[position : mark.start()])
            position = mark.end()
            innermost = parts[opened[-1]] if opened else ""
            if found == "\"'" and innermost != '`"':
                parts.append('"')
                found = "'"
            if found in ("`", "${", '`"'):
                opened.append(len(parts))
                limits.MACRO_DEPTH.check(depth + len(opened))
            elif found == "\"'":
                opened.pop()
            elif found == _CLOSING.get(innermost):
                start = opened.pop()
                found = self.substituted(innermost, "".join(parts[start + 1 :]), depth)
                del parts[start:]
            elif found[0] == "$":
                found = self.substituted("${", found[1:], depth)
            elif found[0] == "\\":
                found = found[1]
            parts.append(found)
            length += len(found)
            limits.MACRO_LENGTH.check(length)
        return "".join(parts) + text[position:]

    def substituted(self, opening: str, reference: str, depth: int) -> str:
        self.substitutions += 1
        limits.MACRO_SUBSTITUTIONS.check(self.substitutions)
        limits.MACRO_DEPTH.check(depth + 1, "does a macro refer to itself?")
        reference = reference.strip()
        if kept := _AS_IT_IS.fullmatch(reference):
            return self.contents(opening, kept[1])
        return self.expanded(self.contents(opening, reference), depth + 1)

    def contents(self, opening: str, reference: str) -> str:
        return self.local(reference) if opening == "`" else self.global_macro(reference)

    def global_macro(self, name: str) -> str:
        if name in CLOCK_GLOBALS and name not in self.context.named.globals:
            return self.stored("c", CLOCK_GLOBALS[name])
        return self.context.named.globals.get(name, "")

    def local(self, reference: str) -> str:
        context = self.context
        if reference == "*":
            return " ".join(takewhile(bool, (context.locals.get(str(number), "") for number in count(1))))
        if reference.startswith("="):
            return macro_text(evaluate_once(parse_expression(reference[1:]), context))
        if reference.startswith(":"):
            from rocstata.commands.programming.macro_functions import macro_function

            return macro_function(reference[1:], context)
        if stored := _STORED.fullmatch(reference):
            return self.stored(stored[1], stored[2])
        if owned := _CHARACTERISTIC.fullmatch(reference):
            from rocstata.commands.programming.macro_functions import characteristic

            return characteristic(context, owned[1], owned[2])
        if counter := _COUNTER.fullmatch(reference):
            name = counter[2] or counter[3]
            before = context.locals.get(name, "")
            increment(name, counter[1] or counter[4], context)
            return context.locals[name] if counter[1] else before
        return context.locals.get(reference, "")

    def stored(self, kind: str, name: str) -> str:
        """The text of `r(name)' or the like. A result that does not exist is empty, not missing."""
        if kind != "c":
            results = self.context.results_for(kind, name)
            if name in results.matrices:
                return "matrix"
            if name not in results.scalars and name not in results.macros:
                return ""
        return macro_text(self.context.stored_value(kind, name))


class _KnownExpansion(_LineExpansion):
    """An expansion that computes nothing and changes nothing, but marks the counters that the line would step."""

    def __init__(self, context: Context, cause: Cause) -> None:
        super().__init__(context)
        self.cause = cause

    def contents(self, opening: str, reference: str) -> str:
        if counter := _COUNTER.fullmatch(reference):
            self.context.locals.marks.mark(counter[2] or counter[3], self.cause)
        elif re.fullmatch(r"\w*", reference) and HOLE not in reference:
            with suppress(Unknown):
                return super().contents(opening, reference)
        return HOLE
