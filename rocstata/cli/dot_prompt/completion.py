"""What the word before the cursor could become."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from rocstata.cli.catalogue import typeable_grammars
from rocstata.errors import StataError
from rocstata.interpreter.lines import find_command, subcommands_of
from rocstata.runtime.context import Context
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.scanning import abbreviates

_WORD = re.compile(r"\w*$")
_LOCAL, _GLOBAL = re.compile(r"`\w*$"), re.compile(r"\$\{?\w*$")
_STRING = re.compile(r'"[^"]*"')
_PARENTHESES = re.compile(r"\([^()]*\)")
_OPTION_OPENED = re.compile(r",(?:.*\W)?(\w+)\s*\(\s*\w*$")
_FILE_AFTER_USING = re.compile(r'\busing\s+("[^"]*|[^\s",]*)$')
_FILE_ALONE = re.compile(r'\s+("[^"]*|[^\s",]*)$')
_TAKE_A_FILE = ("use", "do", "run", "include", "save", "cd", "import", "export", "graph export")

# A candidate, and a few words on it.
Candidates = Iterable[tuple[str, str]]


def completions(text: str, context: Context) -> tuple[str, dict[str, str]]:
    """The word that ends the text, and what it could become, each with a few words of description."""
    line = re.sub(r"(?<!\S)///.*\n", " ", text).rpartition("\n")[2].lstrip()
    word, candidates = _candidates(line, context)
    return word, {name: about for name, about in candidates if name.startswith(word)}


def _candidates(line: str, context: Context) -> tuple[str, Candidates]:
    word = _WORD.findall(line)[0]
    if _LOCAL.search(line):
        return word, ((f"{name}'", "local") for name in sorted(context.locals.held()))
    if dollar := _GLOBAL.search(line):
        closing = "}" * ("{" in dollar[0])
        return word, ((name + closing, "global") for name in sorted(context.named.globals.held()))
    line = _after_prefixes(line)
    *before, _ = re.split(r"\s+", line)
    if before and abbreviates(before[0], "Help"):
        return word, _command_words(before[1:], context)
    subcommands = list(_command_words(before, context))
    if not before or any(name.startswith(word) for name, _ in subcommands):
        return word, subcommands
    found = find_command(line)
    if found and (file := _file_being_typed(found.grammar, found.arguments)) is not None:
        return _files(file, context)
    bare = _STRING.sub("", line)
    if '"' in bare:
        return word, ()
    while _PARENTHESES.search(bare):
        bare = _PARENTHESES.sub("", bare)
    if found and "," in bare and "(" not in bare:
        return word, _options(found.grammar)
    if found and (keywords := _keywords(found.grammar, bare)):
        return word, ((keyword, "") for keyword in keywords)
    return word, ((name, "") for name in context.data.names)


def _after_prefixes(line: str) -> str:
    """The command that is being typed, past any `quietly`, `by g:` or the like that is complete."""
    while (found := find_command(line)) and found.grammar.prefix:
        if found.grammar.prefix == "word" and found.arguments:
            line = found.arguments.lstrip(" :")
        elif ":" in found.arguments:
            line = found.arguments.partition(":")[2].lstrip()
        else:
            break
    return line


def _command_words(before: list[str], context: Context) -> Candidates:
    """The first words of all commands or, after one such word, the second."""
    if len(before) == 1:
        yield from sorted((name, each.summary) for name, each in subcommands_of(before[0]).items())
    elif not before:
        for grammar in sorted(typeable_grammars(), key=lambda each: each.name):
            first, _, second = grammar.name.partition(" ")
            yield first, "" if second else grammar.summary
        yield "help", "List the commands, or explain one."
        yield from ((name, "program") for name in context.named.programs.held())


def _options(grammar: Grammar) -> Candidates:
    options = sorted((each for each in grammar.options if "#" not in each.name), key=lambda each: each.name)
    return ((option.name + "(" * bool(option.argument), option.help) for option in options)


def _keywords(grammar: Grammar, line: str) -> tuple[str, ...]:
    """The words that can stand first in the parentheses that an option has just opened, as in `cutpoint(`."""
    opened = _OPTION_OPENED.search(line)
    options = (each for each in grammar.options if opened and abbreviates(opened[1], each.spelling))
    return next((each.argument.keywords for each in options if each.argument), ())


def _file_being_typed(grammar: Grammar, arguments: str) -> str | None:
    name = grammar.name
    takes_file = name in _TAKE_A_FILE or name.split()[0] in _TAKE_A_FILE
    match = _FILE_AFTER_USING.search(arguments) or (_FILE_ALONE.match(arguments) if takes_file else None)
    return match[1] if match else None


def _files(typed: str, context: Context) -> tuple[str, Candidates]:
    """The files and folders that a typed path could become.

    A name that has blanks is offered only after an opening quote, which a file's name then closes.
    """
    is_quoted = typed.startswith('"')
    folder, slash, word = typed.removeprefix('"').rpartition("/")
    names = []
    with suppress(OSError, RuntimeError, ValueError, StataError):
        paths = ((context.workspace.folder or Path()) / Path(folder + slash).expanduser()).iterdir()
        names = [
            path.name + ("/" if path.is_dir() else '"' * is_quoted)
            for path in sorted(paths)
            if path.name.isprintable()
            and (word or not path.name.startswith("."))
            and (is_quoted or " " not in path.name)
        ]
    return word, ((name, "") for name in names)
