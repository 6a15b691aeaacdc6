"""A file's own headings in a line: letting one through that looks like syntax, and naming its variable in a log."""

import re
from collections.abc import Sequence
from contextlib import suppress

from rocstata.data.dataset import Dataset
from rocstata.errors import StataError
from rocstata.interpreter.lines import innermost_call
from rocstata.syntax.scanning import partition
from rocstata.syntax.varlists import expand_varlist, resolve_name

_STRING_OR_NAME = re.compile(r'`".*?"\'|"[^"]*"|(?<!\w)([^\W\d]\w*+)(?![(.])')
_OPTION_WITH_ARGUMENTS = re.compile(r"(?<![\w(])(?!g)\w+\(.*?\)(?=\s|$)")  # but not generate()
_NAMING_ONLY_OLD_VARIABLES = ("destring", "drop", "encode", "keep", "replace", "sort")


def with_headings_quoted(words: Sequence[str], data: Dataset) -> list[str]:
    """A word of the shell such as `Age in years` or `CRP, mg/L` is a heading, not an `in` or an option."""
    headings = {heading.casefold() for heading in data.file_spellings if not heading.isidentifier()}

    def quoted(word: str) -> str:
        bare = " ".join(word.removesuffix(",").split())
        return f'"{bare}"{"," * word.endswith(",")}' if bare.casefold() in headings else word

    return list(map(quoted, words))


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
    if not call.grammar.reports and call.grammar.name not in _NAMING_ONLY_OLD_VARIABLES:
        # What stands before the expression may be a new name, as in `rename Age age`.
        new_names = re.split(r"=|\sif\s", rest, maxsplit=1)[0]
        main, comma, options = partition(rest[len(new_names) :], ",")
        return start + new_names + _respelled(main, data) + comma + options
    with suppress(StataError):
        names = expand_varlist(call.body, data.names, data.file_spellings)
        if not _expands_to(call.body, data, names):
            rest = rest.replace(call.body, " ".join(names), 1)
    main, comma, options = partition(rest, ",")
    options = _OPTION_WITH_ARGUMENTS.sub(lambda found: _respelled(found[0], data), options)
    return start + _respelled(main, data) + comma + options


def _expands_to(varlist: str, data: Dataset, names: list[str]) -> bool:
    try:
        return '"' not in varlist and expand_varlist(varlist, data.names, {}) == names
    except StataError:
        return False


def _respelled(text: str, data: Dataset) -> str:
    headings = {heading.casefold() for heading in data.file_spellings}

    def name(found: re.Match[str]) -> str:
        with suppress(StataError):
            if found[1] and found[1].casefold() in headings and found[1] not in ("if", "in"):
                return resolve_name(found[1], data.names, data.file_spellings)
        return found[0]

    return _STRING_OR_NAME.sub(name, text)
