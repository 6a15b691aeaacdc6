"""The table of commands: each one's grammar, and the function that runs it."""

from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from rocstata.syntax.calls import Call
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.options import find_option, split_options
from rocstata.syntax.scanning import partition

if TYPE_CHECKING:
    from rocstata.runtime.context import Context

SHELL_COMMANDS = (
    "rocreg",
    "roctab",
    "rocreport",
    "rocfit",
    "roccomp",
    "rocgold",
    "comproc",
    "roccurve",
    "rocglm",
    "diagt",
    "cutpt",
    "rocvalidate",
    "roctime",
)

# The modules of each family's `grammar` folder. Each has a tuple GRAMMARS, and is imported only when its turn comes.
_TABLES = {
    "roc": ("rocreg", "roctab", "rocfit", "roccomp", "rocreport", "pepe", "postestimation"),
    "accuracy": ("classification", "sample_sizes"),
    "validation": ("rocvalidate", "addons"),
    "graph": ("graphs", "twoway"),
    "summaries": ("display", "descriptives", "tables", "inference"),
    "models": ("binary", "linear", "generalized", "postestimation", "saved", "around"),
    "survival": ("roctime", "settings", "models"),
    "multilevel": ("random_intercepts",),
    "survey": ("survey",),
    "resampling": ("bootstrap", "collected"),
    "files": ("data_files", "foreign_files", "export_excel", "logs", "folders"),
    "data": (
        "variables_and_rows",
        "values",
        "labels",
        "derived",
        "regressors",
        "curves",
        "tables",
        "samples",
    ),
    "programming": ("language", "programs", "matrices", "timers"),
}


def grammars() -> Iterator[Grammar]:
    for family, tables in _TABLES.items():
        for table in tables:
            yield from import_module(f"rocstata.commands.{family}.grammar.{table}").GRAMMARS


def runner_of(grammar: Grammar) -> "Callable[[Call, Context], None]":
    """The function that runs a command. Its module is imported now, and with it NumPy."""
    return function_at(f"rocstata.commands.{grammar.runner}")


@cache
def function_at(address: str) -> Callable[..., None]:
    """The function that `package.module:function` names."""
    module, name = address.split(":")
    function: Callable[..., None] = getattr(import_module(module), name)
    return function


@cache
def grammar_named(name: str) -> Grammar:
    return next(grammar for grammar in grammars() if grammar.name == name)


def in_dialect(grammar: Grammar, arguments: str, version: int) -> Grammar:
    """The command that a line means, which for `rocreg` depends on the release and the options."""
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
