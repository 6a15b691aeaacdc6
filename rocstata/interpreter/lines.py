"""One line of Stata, parsed. Nothing here imports NumPy, so that a syntax error answers at once."""

import re
from typing import NamedTuple

from rocstata import limits
from rocstata.commands.registry import parse_command
from rocstata.errors import StataError
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import Name, Subscript, subexpressions
from rocstata.syntax.options import Option, read_options, split_options
from rocstata.syntax.prefixes import split_prefixes
from rocstata.syntax.scanning import partition, strip_comments

_VERSION = re.compile(r"vers(?:i|io|ion)?\s+([^\s:]+)\s*:")
_BY = re.compile(r"by(s|so|sor|sort)?(?!\w)([^:]*):")
_BY_VARLISTS = re.compile(r"([^()]+)(?:\(([^()]*)\)\s*)?")
_BY_OPTIONS = (Option("Sort", "sort the data first"), Option("rc0", "go on after a group that fails"))


class By(NamedTuple):
    """`by groups (within), sort rc0:`."""

    groups: str
    within: str
    sorts: bool
    survives_errors: bool


class Line(NamedTuple):
    """`call` is None for a line that holds only a comment. `inner_prefixes` are those after a colon."""

    prefixes: tuple[str, ...]
    call: Call | None
    version: str | None = None
    by: By | None = None
    inner_prefixes: tuple[str, ...] = ()


def parse_line(text: str, version: int) -> Line:
    limits.MACRO_LENGTH.check(len(text))
    return parse_uncommented(strip_comments(text), version)


def parse_uncommented(text: str, version: int) -> Line:
    prefixes, command = split_prefixes(text)
    line = Line(prefixes, None)
    while True:
        if line.version is None and (match := _VERSION.match(command)):
            line = line._replace(version=match[1])
        elif line.by is None and (match := _BY.match(command)):
            line = line._replace(by=_parse_by(match[2], sorts=bool(match[1])))
        else:
            break
        inner, command = split_prefixes(command[match.end() :])
        line = line._replace(inner_prefixes=line.inner_prefixes + inner)
        if not command:
            raise StataError("invalid syntax", hint="a command must follow the colon")
    call = parse_command(command, version) if command else None
    if call and line.by:
        _check_by(call)
    return line._replace(call=call)


def _parse_by(text: str, sorts: bool) -> By:
    names, _, options_text = partition(text, ",")
    options = read_options(split_options(options_text), _BY_OPTIONS)
    varlists = _BY_VARLISTS.fullmatch(names.strip())
    if varlists is None:
        raise StataError("varlist required", 100, "write by varlist: command")
    return By(varlists[1], varlists[2] or "", sorts or "sort" in options, "rc0" in options)


def _check_by(call: Call) -> None:
    grammar, name = call.grammar, call.grammar.name.lower()
    if grammar.changes_data or not grammar.qualifiers or grammar.using:
        hint = "by is supported before the ROC commands, the models, count, list and summarize"
        raise StataError(f"{name} may not be combined with by", 190, hint)
    if call.rows is not None:
        raise StataError("in may not be combined with by", 190)
    for node in subexpressions(call.condition) if call.condition else ():
        by_row = isinstance(node, Subscript) and len(node.indices) == 1
        if by_row or (isinstance(node, Name) and node.name in ("_n", "_N")):
            raise StataError("_n, _N and subscripts may not be combined with by", 190)
