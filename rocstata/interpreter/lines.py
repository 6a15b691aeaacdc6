"""Finding a line's command and parsing it. Nothing here imports NumPy, so that a syntax error answers at once."""

import re
from contextlib import suppress
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from rocstata import limits
from rocstata.commands import registry
from rocstata.errors import Shortcoming, StataError, Unsupported
from rocstata.interpreter import grammar as control
from rocstata.interpreter.alternatives import ALTERNATIVES
from rocstata.interpreter.passed_over import CAPITALIZED_COMMANDS, passed_over_grammars
from rocstata.syntax.calls import Call, parse_call, split_inner
from rocstata.syntax.expressions import Expression, parse_leading_expression
from rocstata.syntax.grammar import Grammar, best_match
from rocstata.syntax.scanning import abbreviates, end_of_quote, partition, strip_comments, unquote
from rocstata.unknown import Unknown

if TYPE_CHECKING:
    from rocstata.runtime.context import Context
    from rocstata.runtime.frames import Program

_WORD = re.compile(r"\s*(\w+)")
# The second word is no subcommand in `matrix score = ...` or `matrix score[1, 1] = ...`, but a weight may follow one.
_NAME = re.compile(r"\s*(\w*)(?:\s+(\w+)\b(?!\s*(?:=|\[(?!\s*(?:\w+\s*=|\])))))?")
# As much of a line as could be an expression; the command after an `if` may hold any character.
_EXPRESSION_LIKE = re.compile(r"""(?:`".*?"'|"[^"]*"|[\w\s.+\-*/^<>=&|!~()\[\],:#])*""")
_LINES_REMEMBERED = 4096
_NEAR_MISS = 0.75  # difflib's ratio for one wrong letter in four
# What these mean with no subcommand.
_ALONE = {"log": "log query", "ESTimates": "estimates replay", "SEt": "query"}


class Unrecognized(Shortcoming):
    """A name that is in no table: a slip, or someone's own command."""


class Found(NamedTuple):
    """The command that a line names, and the text after the name. A command that we pass over has no runner."""

    grammar: Grammar
    arguments: str


def first_word(text: str) -> str:
    word = _WORD.match(text, 0, 200)
    return word[1] if word else "".join(text.split()[:1])


def program_called(text: str, context: "Context") -> "Program | None":
    """The user's program that a line calls. It comes before a command of the same name."""
    if context.named.programs.holds(name := first_word(text)):
        with suppress(Unknown):
            return context.named.programs[name]
    return None


def find_command(text: str) -> Found | None:
    """The command that starts the text, be it the interpreter's, one of ours, or one that we pass over."""
    text = text.strip()
    if text == "{":
        return Found(control.BRACES, "")
    if text.startswith("!"):
        text = f"shell {text[1:]}"
    name = _NAME.match(text)
    if name is None:
        return None
    if grammar := _grammar_called(name[1], name[2] or ""):
        return Found(grammar, text[name.end(len(grammar.name.split())) :])
    meant = _implied_command(name[1], name[2] or "", rest := text[name.end(1) :])
    return find_command(meant + rest) if meant else None


def grammar_of(text: str) -> Grammar | None:
    """The grammar of the command that starts the text, if that is in a table."""
    found = find_command(text)
    return found.grammar if found else None


def split_word_prefixes(text: str) -> tuple[list[Grammar], str]:
    """The line's prefixes that need no colon, such as `quietly`, and the command after them."""
    prefixes = []
    while (found := find_command(text)) and found.grammar.prefix == "word":
        prefixes.append(found.grammar)
        text = split_inner(found.arguments, "word")[1]
    return prefixes, text


def innermost_grammar(text: str) -> Grammar | None:
    """The command behind all of a line's prefixes, if it can be told. The line may still hold macros."""
    with suppress(StataError):
        while (found := find_command(text)) and found.grammar.prefix:
            text = split_inner(found.arguments, found.grammar.prefix)[1]
        return found.grammar if found else None
    return None


def is_ours(word: str) -> bool:
    """Whether a command that we run starts with this word."""
    return bool(_ours_starting(word))


def subcommands_of(word: str) -> dict[str, Grammar]:
    """Our commands of two words whose first this one abbreviates, by their second."""
    return {each.name.lower().split()[1]: each for each in _ours_starting(word) if " " in each.name}


def _implied_command(first: str, second: str, rest: str) -> str | None:
    """The command that is meant by a word which usually has a subcommand."""
    if rest.lstrip()[:1] in ("", ","):
        return next((meant for spelling, meant in _ALONE.items() if abbreviates(first, spelling)), None)
    if abbreviates(first, "GRaph") and second:
        # Up to Stata 7 a varlist followed. A word that is nearly a subcommand is rather a slip.
        return None if get_close_matches(second, subcommands_of(first), cutoff=_NEAR_MISS) else "graph7"
    return None


def _grammar_called(first: str, second: str) -> Grammar | None:
    first = CAPITALIZED_COMMANDS.get(first, first)
    if first in registry.SHELL_COMMANDS:
        return registry.grammar_named(first)
    ours = best_match(_ours_starting(first), first, second)
    if ours and (" " in ours.name or not second):
        return ours
    theirs = best_match(_theirs_starting(first), first, second)
    return theirs if theirs and (ours is None or " " in theirs.name) else ours


# The tables hold some 1,500 names, and are searched once for each first word.
@lru_cache(_LINES_REMEMBERED)
def _ours_starting(first: str) -> list[Grammar]:
    every = (*control.GRAMMARS, *registry.grammars())
    return [grammar for grammar in every if abbreviates(first, grammar.spelling.partition(" ")[0])]


@lru_cache(_LINES_REMEMBERED)
def _theirs_starting(first: str) -> list[Grammar]:
    every = passed_over_grammars()
    return [grammar for grammar in every if abbreviates(first, grammar.spelling.partition(" ")[0])]


@cache
def steers_interpreter(runner: str) -> bool:
    """Whether this runner is the interpreter's own, and not a command's."""
    return any(
        runner == each.runner
        for each in (*control.GRAMMARS, control.BRACES, control.PROGRAM_CALL, control.ADD_ON_CALL)
    )


@lru_cache(_LINES_REMEMBERED)
def parse_command(text: str, version: int) -> Call:
    """Parse the first command of a line that is free of comments and macros, as that release of Stata would."""
    found = find_command(text)
    if found is None:
        raise _unrecognized(text)
    if not found.grammar.runner:
        name, lack = (
            found.grammar.name,
            "rocstata does not run this command of Stata's; only a do-file can pass over it",
        )
        raise Unsupported(
            f"command {name} is unrecognized",
            199,
            f"{lack}. {ALTERNATIVES[name]}" if name in ALTERNATIVES else lack,
        )
    return parse_call(registry.in_dialect(found.grammar, found.arguments, version), text, found.arguments)


def innermost_call(line: str, version: int) -> Call | None:
    """The command behind all of a line's prefixes, parsed; None if the line holds only a comment."""
    limits.MACRO_LENGTH.check(len(line))
    call, text = None, strip_comments(line)
    for depth in range(limits.BLOCK_DEPTH.most + 2):
        limits.BLOCK_DEPTH.check(depth)
        if not text:
            break
        call = parse_command(text, version)
        text = call.inner
    return call


def command_name(text: str) -> str:
    """The full name of the command that starts the text, or else its first word."""
    found = find_command(text)
    return found.grammar.name if found else first_word(text)


def family_called(word: str) -> str:
    """The first word, in full, of the commands that this one abbreviates: `graph` for `gr`."""
    found = [*_ours_starting(word), *_theirs_starting(word)]
    return found[0].name.lower().split()[0] if found else word


def file_and_arguments(text: str) -> tuple[str, str]:
    """The file's name and the arguments that follow `do`, without any options."""
    main = partition(text, ",")[0].strip()
    if not main:
        raise StataError("invalid file specification")
    end = end_of_quote(main, 0) or len(main.split()[0])
    return unquote(main[:end]), main[end:].strip()


def block_kind(text: str) -> str | None:
    """What the lines up to `end` are, "commands" or "text", if this line opens such a block."""
    found = find_command(split_word_prefixes(text)[1])
    if found is None or found.grammar.block == "braces":
        return None
    # `mata` and `python` open a block only when nothing follows them.
    return found.grammar.block if found.grammar.runner or not found.arguments.strip(" :") else None


def split_condition(text: str) -> tuple[Expression, str]:
    """The condition of an `if` or a `while`, and what follows it."""
    start = _EXPRESSION_LIKE.findall(text)[0]
    expression, rest = parse_leading_expression(start)
    return expression, (rest + text[len(start) :]).strip()


def _unrecognized(text: str) -> StataError:
    if text.strip() == "}":
        return StataError("} is not a valid command name", 199, "no block is open")
    first, *rest = re.split(r"[\s,]+", text.strip())
    if subcommands := subcommands_of(first):
        typed = " ".join([first, *rest[:1]])
        return Unrecognized(
            f"command {typed} is unrecognized", 199, f"{first} supports: {', '.join(subcommands)}"
        )
    names = {
        grammar.name.split()[0] for grammar in (*control.GRAMMARS, *registry.grammars()) if not grammar.after
    }
    near = get_close_matches(first.lower()[:100], names, 1, _NEAR_MISS)
    nearest = f"did you mean {near[0]}?" if near else ""
    advice = f"if it is a command of your own that only prints, rocstata do --skip {first} passes over it"
    return Unrecognized(f"command {first} is unrecognized", 199, " ".join(filter(None, [nearest, advice])))
