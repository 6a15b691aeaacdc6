"""`foreach`, `forvalues`, `while` and `continue`."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import count

from rocstata import limits
from rocstata.commands.programming.macro_text import macro_text
from rocstata.commands.programming.macros import set_macro
from rocstata.data.evaluate import evaluate_number
from rocstata.errors import StataError
from rocstata.interpreter.branches import statement_of
from rocstata.interpreter.jumps import Continue, PossibleJump
from rocstata.interpreter.lines import split_condition
from rocstata.interpreter.macros import expand_macros
from rocstata.interpreter.session import Session
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.numlists import NUMBER, parse_number, parse_numlist
from rocstata.syntax.scanning import abbreviates, list_items
from rocstata.syntax.statements import Statement
from rocstata.syntax.varlists import new_names_meant

_N = rf"\s*({NUMBER.pattern})\s*"
_RANGES = {
    "by one": re.compile(rf"{_N}/{_N}"),
    "stepped": re.compile(rf"{_N}[(\[]{_N}[)\]]{_N}"),
    "continued": re.compile(rf"{_N}(?<=\s){_N}(?:to|:){_N}"),
}
_FOREACH = re.compile(r"\s*(\w{1,31})\s+(?:in\b|of\s+(\w+))(.*)", re.DOTALL)
_FORVALUES = re.compile(r"\s*(\w{1,31})\s*=(.*)", re.DOTALL)


def run_foreach(call: Call, session: Session) -> None:
    statement = _start(call, session)
    _run_over(*_foreach_turns(call.body.removesuffix("{"), session.context), statement, session)


def run_forvalues(call: Call, session: Session) -> None:
    statement = _start(call, session)
    _run_over(*_forvalues_turns(call.body.removesuffix("{")), statement, session)


def run_while(call: Call, session: Session) -> None:
    statement, context = _start(call, session), session.context

    def turns() -> Iterator[None]:
        header = call.body
        for turn in count(1):
            condition, rest = split_condition(header)
            if rest != "{":
                raise StataError("invalid syntax", hint=f"write {call.grammar.usage[0]}")
            if evaluate_number(condition, context) == 0:
                return
            limits.LOOP_TURNS.check(turn, "does the condition of this while ever become false?")
            yield
            # Unlike any other line, this one has its macros expanded anew in each turn.
            header = expand_macros(statement.line.text, context).partition("while")[2]

    _run_turns(turns(), statement, session)


def run_continue(call: Call, session: Session) -> None:
    if not session.loops:
        raise StataError("continue outside of loop", 199)
    raise Continue("break" in call.options)


def _start(call: Call, session: Session) -> Statement:
    statement = statement_of(call, session)
    if not statement.has_braces:
        raise StataError("{ required", 100, "end the line with {, and close the loop with } on a later one")
    if session.transcript:
        session.transcript.echo_numbered(statement, 2)
    return statement


def _run_over(name: str, values: Iterable[str], statement: Statement, session: Session) -> None:
    macros = session.context.locals

    def turns() -> Iterator[None]:
        for value in values:
            set_macro(macros, name, value)
            yield

    _run_turns(turns(), statement, session)
    macros.discard(name)


def _run_turns(turns: Iterable[None], statement: Statement, session: Session) -> None:
    """Run the block once for each item of `turns`, a generator that sets the loop's macro or tests its condition."""
    session.loops += 1
    try:
        with session.echoing(None):
            for _ in turns:
                try:
                    session.run_block(statement)
                except Continue as jump:
                    if jump.breaks:
                        break
    except PossibleJump as jump:
        # However far the jump reaches, the turns that are left may not have run.
        raise jump.unknown from None
    finally:
        session.loops -= 1


def _foreach_turns(header: str, context: Context) -> tuple[str, Iterable[str]]:
    if match := _FOREACH.fullmatch(header):
        name, kind, text = match[1], match[2], match[3].strip()
        if kind is None:
            return name, list_items(text)
        if abbreviates(kind, "LOCal"):
            return name, list_items(context.locals.get(text, ""))
        if abbreviates(kind, "GLObal"):
            return name, list_items(context.named.globals.get(text, ""))
        if abbreviates(kind, "VARlist"):
            return name, _variable_names(text, context)
        if abbreviates(kind, "NUMlist"):
            return name, _numlist_turns(text.strip('"'))
        if abbreviates(kind, "NEWlist"):
            items = re.sub(r"\s*-\s*", "-", text).split()
            new_names = [each for item in items for each in new_names_meant(item)]
            for new_name in new_names:
                context.data.check_free(new_name)
            return name, new_names
    raise StataError(
        "invalid syntax",
        hint="write foreach name in list {, or foreach name of local|global|varlist|newlist|numlist list {",
    )


def _numlist_turns(numlist: str) -> list[str]:
    """The values of a loop's numlist, as text. It may also have missing values, as in `1/3 . .a`."""
    stretches = re.split(r"(?<!\S)(\.[a-z]?)(?!\S)", numlist)
    turns: list[str] = []
    for place, stretch in enumerate(stretches):
        if place % 2:
            turns.append(stretch)
        elif stretch.strip() or len(stretches) == 1:
            turns += map(macro_text, parse_numlist(stretch))
    return turns


def _variable_names(varlist: str, context: Context) -> list[str]:
    """The names for a loop over a varlist.

    An unknown variable that is named in full costs only its own turn. One that a wildcard takes in may not
    exist, so the whole loop is withheld.
    """
    names = context.data.names_in(varlist)
    context.data.varlist(" ".join(set(names) - set(varlist.split())))
    return names


def _forvalues_turns(header: str) -> tuple[str, Iterable[str]]:
    """The loop's macro and its values. Unlike a numlist, a range that runs the wrong way is empty."""
    try:
        name, first, step, last = _range(header)
    except ValueError:
        hint = "write forvalues i = 1/10 {, or with a step, forvalues i = 0(5)20 {"
        raise StataError("invalid syntax", hint=hint) from None
    steps = (last - first) / step
    if steps < 0:
        return name, ()
    limits.LOOP_TURNS.check(float(steps) + 1)
    return name, (macro_text(float(first + turn * step)) for turn in range(int(steps) + 1))


def _range(header: str) -> tuple[str, Decimal, Decimal, Decimal]:
    if match := _FORVALUES.fullmatch(header):
        for form, pattern in _RANGES.items():
            if numbers := pattern.fullmatch(match[2]):
                first, *middle, last = (Decimal(repr(parse_number(each))) for each in numbers.groups())
                step = middle[0] if middle else Decimal(1)
                if form == "continued":
                    step -= first
                if step:
                    return match[1], first, step, last
    raise ValueError(header)
