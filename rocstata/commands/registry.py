"""Finding a command by its name, and parsing a line with that command's table."""

import re
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING

from rocstata.errors import StataError
from rocstata.syntax.calls import Call, parse_call
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.options import find_option, split_options
from rocstata.syntax.scanning import abbreviates, partition
from rocstata.syntax.varlists import did_you_mean

if TYPE_CHECKING:
    from rocstata.runtime.context import Context

SHELL_COMMANDS = ("rocreg", "roctab", "rocfit", "roccomp", "rocgold", "comproc", "roccurve", "rocglm")

# The modules of each family's `grammar` folder. Each has a tuple GRAMMARS, and is imported only when its turn comes.
_TABLES = {
    "roc": ("rocreg", "roctab", "rocfit", "roccomp", "pepe", "postestimation"),
    "graph": ("graphs",),
    "summaries": ("reporting", "descriptives"),
    "models": ("binary", "postestimation"),
    "files": ("data_files", "logs"),
    "data": ("editing",),
    "programming": ("language",),
}
_WORD = re.compile(r"\s*(\w+)")


def grammars() -> Iterator[Grammar]:
    for family, tables in _TABLES.items():
        for table in tables:
            yield from import_module(f"rocstata.commands.{family}.grammar.{table}").GRAMMARS


def runner_of(grammar: Grammar) -> "Callable[[Call, Context], None]":
    """The function that runs a command. Its module is imported now, and with it NumPy."""
    module, function = grammar.runner.split(":")
    runner: Callable[[Call, Context], None] = getattr(import_module(f"rocstata.commands.{module}"), function)
    return runner


def grammar_named(name: str) -> Grammar:
    return next(grammar for grammar in grammars() if grammar.name.lower() == name)


def find_grammar(text: str) -> tuple[Grammar, str] | None:
    """The command that starts the text, and the text after its name.

    The first match wins, so a table lists `matrix list` before `matrix`.
    """
    for grammar in grammars():
        position = 0
        for spelling in grammar.name.split():
            word = _WORD.match(text, position)
            if not word or not abbreviates(word[1], spelling):
                break
            position = word.end()
        else:
            return grammar, text[position:]
    return None


def parse_command(text: str, version: int) -> Call:
    """Parse a command, free of comments and prefixes, as that release of Stata would."""
    found = find_grammar(text)
    if found is None:
        raise _unrecognized(text)
    grammar, arguments = found
    return parse_call(_in_dialect(grammar, arguments, version), text, arguments)


def _in_dialect(grammar: Grammar, arguments: str, version: int) -> Grammar:
    if grammar.dialect is None:
        return grammar
    if version < grammar.dialect.before_version:
        return grammar_named(grammar.dialect.command)
    for typed in split_options(partition(arguments, ",")[2]):
        if not find_option(typed, grammar.options):
            other = grammar_named(grammar.dialect.command)
            if (match := find_option(typed, other.options)) and match[1] in grammar.dialect.options:
                return other
    return grammar


def _unrecognized(text: str) -> StataError:
    first, *rest = re.split(r"[\s,]+", text.strip())
    names = [grammar.name.split() for grammar in grammars()]
    if subcommands := [name[1].lower() for name in names if name[1:] and abbreviates(first, name[0])]:
        typed = " ".join([first, *rest[:1]])
        return StataError(
            f"command {typed} is unrecognized", 199, f"{first} supports: {', '.join(subcommands)}"
        )
    supported = sorted({name[0].lower() for name in names if not name[0].endswith("_p")})
    hints = [did_you_mean(first, supported), f"supported commands: {', '.join(supported)}"]
    return StataError(f"command {first} is unrecognized", 199, " ".join(filter(None, hints)))
