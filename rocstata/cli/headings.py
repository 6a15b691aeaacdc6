"""A file's headings in the shell: a word that is a heading, and the line that a log must show in its place."""

import re
from collections.abc import Sequence

from rocstata.data.dataset import Dataset
from rocstata.errors import StataError
from rocstata.interpreter.lines import innermost_call
from rocstata.syntax.arguments import FILENAME, NEWVAR, TARGET, TEXT, VARLIST, VARNAME
from rocstata.syntax.calls import Call
from rocstata.syntax.options import TypedOption, find_option
from rocstata.syntax.scanning import partition

_STRING_OR_NAME = re.compile(r'`".*?"\'|"[^"]*"|(?<!\w)([^\W\d]\w*+)(?![(.])')
_OPTION_WITH_ARGUMENTS = re.compile(r"(?<![\w(])(\w+)\((.*?)\)(?=\s|$)")
_SPLITS_A_LINE = re.compile(r"[\s,\[(=]")
_READERS_OF_OTHER_WORDS = [kind.read for kind in (NEWVAR, FILENAME, TARGET, TEXT)]
_NAMING_ONLY_OLD_VARIABLES = ("destring", "drop", "encode", "keep", "replace", "sort", "stset")


def with_headings_named(words: Sequence[str], data: Dataset) -> list[str]:
    """The shell's words, with the variable's name for each that is a heading.

    Only the shell knows that `'CRP max'` was one word, and not two variables; or that `'Age in years'` holds no
    `in`, and `'CRP, mg/L'` no option. A plain word such as `LDL/HDL` stays, since it may be an expression.
    """
    headings = data.headings

    def named(word: str) -> str:
        bare = " ".join(word.removesuffix(",").split())
        name = headings.name_of(bare) if _SPLITS_A_LINE.search(bare) else None
        return name + "," * word.endswith(",") if name else word

    return list(map(named, words))


def ambiguity_notes(call: Call, data: Dataset) -> list[str]:
    """A note for each heading in the line's varlists whose words were taken for as many variables."""
    of_options = [
        call.options.get(each.name, "") for each in call.grammar.options if each.argument == VARLIST
    ]
    return [
        f'note: {heading} was read as {len(heading.split())} variables; for the column headed "{heading}", '
        f"write {data.file_spellings[heading]}"
        for varlist in ([] if call.grammar.raw else [call.body, *of_options])
        for heading in data.headings.read_as_variables(varlist)
    ]


def with_variable_names(line: str, data: Dataset, version: int) -> str:
    """The line as Stata must have it, since Stata knows nothing of the headings."""
    if not data.file_spellings:
        return line
    try:
        call = innermost_call(line, version)
    except StataError:
        return line
    if call is None or call.grammar.raw or call.body not in call.text or not line.endswith(call.text):
        return line
    name_length = len(call.text.split()[0])
    start, rest = line[: len(line) - len(call.text) + name_length], call.text[name_length:]
    if not call.grammar.conduct.reports and call.grammar.name not in _NAMING_ONLY_OLD_VARIABLES:
        # What stands before the expression may be a new name, as in `rename Age age`.
        main, comma, options = partition(rest, ",")
        new_names = re.split(r"=|\sif\s", main, maxsplit=1)[0]
        return start + new_names + _respelled(main[len(new_names) :], data) + comma + options
    if (named := data.without_headings(call.body)).split() != call.body.split():
        rest = rest.replace(call.body, named, 1)
    main, comma, options = partition(rest, ",")
    options = _OPTION_WITH_ARGUMENTS.sub(
        lambda found: _option_respelled(found[1], found[2], call, data), options
    )
    return start + _respelled(main, data) + comma + options


def _option_respelled(name: str, argument: str, call: Call, data: Dataset) -> str:
    """An option with names for its headings, unless it holds a new name, a file's name or words for a graph."""
    declared = find_option(TypedOption(name, argument), call.grammar.options)
    kind = declared and not declared[0].for_graph and declared[0].argument
    if kind in (VARLIST, VARNAME):
        argument = data.without_heading(argument) if kind == VARNAME else data.without_headings(argument)
    elif name == "addplot" or (kind and kind.read not in _READERS_OF_OTHER_WORDS):
        argument = _respelled(argument, data)
    return f"{name}({argument})"


def _respelled(text: str, data: Dataset) -> str:
    """An expression or an option, with the variable's name for each heading that has the form of a name."""
    headings = data.headings

    def name(found: re.Match[str]) -> str:
        is_name = found[1] and found[1] not in ("if", "in")
        return (is_name and headings.name_of(found[1])) or found[0]

    return _STRING_OR_NAME.sub(name, text)
