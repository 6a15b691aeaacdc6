"""What a line can write, worked out from its command's declaration and the words of the line.

A declaration, `Grammar.writes`, is a list of items such as `r`, `new:<target>` or `post?e`:

    item = {[!]condition?} kind[:names]

A condition is `if` (the line has `if` or `in`), `body`, `using`, `assigns` (the body holds `=`), `piped` (a shell's
line holds more than one plain command), or the spelling of an option.
The names are a literal or a pattern, in which one of these may stand:

    <first> <second> <last> <body>   those words of what precedes any qualifier
    <target>                         the names before `=`, less storage types
    <renamed>                        the words of the body, in which `#` and `=` are wildcards too
    <using>  <file>                  the name after `using`; the same, or else the first word
    <GENerate()>                     the argument of that option, up to any comma

In `file:<save()>|.doc`, what follows the bar is the extension of a name that has none.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePath
from typing import NamedTuple

from rocstata.errors import StataError
from rocstata.syntax.calls import ANY_CLAUSES, split_clauses
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.options import TypedOption
from rocstata.syntax.scanning import abbreviates, list_items, partition, pieces, unquote

# Stands in a line for a macro whose contents are unknown. It reads as a name, so most lines still parse.
HOLE = "__unknown__"

KINDS = {
    "r": "r()",
    "e": "e(), the fit behind it, and e(sample)",
    "estadd": "results in e() that the fit itself did not store; or the named ones, in any fit that has them",
    "s": "the named macros of s()",
    "rc": "_rc",
    "rng": "the state of the random-number generator",
    "generator": "which of the two generators is in use",
    "new": "variables that it adds at the end. One that is named in full may also be overwritten",
    "positions": "the order of the variables",
    "change": "the variables of a varlist, which it changes or drops",
    "others": "every variable but those of a varlist",
    "order": "the order of the rows",
    "rows": "which rows there are, and so every variable",
    "padding": "how many rows follow the last, with every variable missing but those that it makes",
    "data": "the rows, and which variables there are",
    "frame": "the data, if a frame that is named is the one in use",
    "elsewhere": "nothing, but the command after it works on the data of the frame that is named",
    "source": "which file the data belong to, and so which a bare `save` overwrites",
    "timing": "the panel and time variables",
    "survey": "the survey settings",
    "labels": "the value labels",
    "notes": "variable labels, formats, characteristics or notes",
    "local": "local macros",
    "global": "global macros",
    "scalar": "scalars",
    "matrix": "matrices",
    "estimates": "stored estimation results",
    "program": "programs",
    "setting": "a setting, such as level",
    "graph": "the last graph, with those of name() and saving(); or the graphs that are named",
    "file": "the files that are named, or else the one that the data came from",
    "presence": "whether files or folders exist",
    "subfolder": "whether these folders exist, unless they already do",
    "log": "which logs are open",
    "posting": "what was posted to these handles, and so their files",
    "folder": "the working folder",
    "tempname": "locals that get a temporary name",
    "tempfile": "locals that get a temporary file's name",
    "preserve": "the copy of the data that `restore` would bring back",
    "return": "what the running program will leave in r()",
    "else": "whether a following `else` runs",
    "check": "nothing, but it exists to fail: under `capture`, the lines after it may not have run",
    "continue": "nothing, but the rest of the loop may not have run",
    "exit": "nothing, but the rest of the program or do-file may not have run",
    "everything": "all that an ado-file could: everything above but locals, settings, files and jumps",
    "mata": "what the functions that its Mata code calls can write",
    "python": "what its Python code can write, going by what that imports and names",
}

_ITEM = re.compile(r"((?:!?\w+\?)*)([a-z]+)(?::([^<]*)(?:<(\w+)(\(\))?>(.*))?)?")
_SOURCES = ("first", "second", "last", "body", "target", "renamed", "using", "file")
_NAME = re.compile(r"[\w*?~]+(?:-[^\W\d]\w*)?")
_STORAGE = re.compile(r"byte|int|long|float|double|str(?:L|[0-9]*)")
_DRAW = re.compile(
    r"\b(?:r?uniform|runiformint|r(?:beta|binomial|cauchy|chi2|exponential|gamma|hypergeometric|igaussian"
    r"|laplace|logistic|nbinomial|normal|poisson|t|weibull|weibullph))\(|\bvce\(\s*(?:boot|bs)"
)
_COUNTED = re.compile(r":\s*subinstr\b.*\bc(?:o|ou|oun|ount)?\(\s*(l|g)\w*\s+(\w+)")
_PIPED = re.compile(rf"^\S|[;&|<>$`({{\[]|{HOLE}")
_GENERATED = re.compile(r"\bnewvar(?:list|name)\s*\([^()]*\bgen")
_REQUEST = re.compile(r"\b_r(?:equest)?\(\s*(_?)(\w+)")
_RENAME_WILDCARD = re.compile(r"\(#+\)|[#=.]")


class Write(NamedTuple):
    """One thing that a line can write: a kind of KINDS and, if the kind takes one, a name or a pattern."""

    kind: str
    name: str = ""


class _Declared(NamedTuple):
    """One item of a declaration. Its names are `before`, a word of the line from `source`, and `after`."""

    conditions: tuple[str, ...]
    kind: str
    before: str
    source: str
    is_option: bool
    after: str


def read_declaration(writes: str) -> list[_Declared]:
    """Parse a declaration into its items. Raises ValueError for a slip in it."""
    items = []
    for word in writes.split():
        match = _ITEM.fullmatch(word)
        if not match or match[2] not in KINDS or (match[4] and not match[5] and match[4] not in _SOURCES):
            raise ValueError(f"{word} is not a valid effect")
        conditions, kind, before, source, parentheses, after = match.groups("")
        items.append(
            _Declared(tuple(conditions.split("?")[:-1]), kind, before, source, bool(parentheses), after)
        )
    return items


def effects_of(grammar: Grammar, arguments: str) -> list[Write]:
    """All that a line can write. `arguments` follows the command's name; it need not be valid, and may hold HOLE."""
    line = _LooseLine(arguments)
    effects = [effect for item in read_declaration(grammar.conduct.writes) for effect in line.effects(item)]
    if Write("graph") in effects:
        effects += _graph_effects(arguments)
    if draws_at_random(arguments) or (grammar.conduct.changes_data and HOLE in arguments.partition("=")[2]):
        effects.append(Write("rng"))
    for name, argument in line.options:
        if name == "vce" and argument:  # vce(bootstrap) has options of its own
            effects += _LooseLine(argument).effects(*read_declaration("file:<SAVing()>"))
    if counted := _COUNTED.search(arguments):  # the macro function subinstr sets a second macro
        effects.append(Write("local" if counted[1] == "l" else "global", counted[2].replace(HOLE, "*")))
    if _GENERATED.search(
        arguments
    ):  # `syntax newvarlist(generate)` makes the variables that the caller names
        effects.append(Write("new", "*"))
    if asked := _REQUEST.search(arguments):  # the directive of `display` that asks the user for a macro
        effects.append(Write("local" if asked[1] else "global", asked[2]))
    return effects


def draws_at_random(text: str) -> bool:
    """Whether a line calls a random-number function, or asks for a bootstrap variance."""
    return _DRAW.search(text) is not None


def _graph_effects(arguments: str) -> list[Write]:
    """The graph and the file of name() and saving(), which in twoway may stand in a plot's parentheses."""
    lines = [_LooseLine(arguments)]
    with suppress(StataError):
        lines += [
            _LooseLine(piece[1:-1]) for _, piece in pieces(arguments) if re.match(r"\(\s*[a-z]+\s.*,", piece)
        ]
    items = read_declaration("graph:<name()> file:<SAVing()>")
    effects = [effect for line in lines for item in items for effect in line.effects(item)]
    return effects if any(kind == "graph" for kind, _ in effects) else [*effects, Write("graph", "Graph")]


class _LooseLine:
    """The parts of a line, found without knowing its command's syntax. What cannot be told apart is assumed."""

    def __init__(self, arguments: str) -> None:
        self.clauses, self.options = {"body": arguments}, list[TypedOption]()
        self.may_have_any_option, self.is_piped = True, bool(_PIPED.search(arguments))
        with suppress(StataError):
            main, _, options_text = partition(arguments, ",")
            self.clauses, self.options = {"body": main}, _loose_options(options_text)
            self.may_have_any_option = any(HOLE in option.name for option in self.options)
            self.clauses = split_clauses(main, ANY_CLAUSES)

    def effects(self, item: _Declared) -> Iterator[Write]:
        if not all(map(self.may_hold, item.conditions)):
            return
        if not item.source:
            yield Write(item.kind, item.before)
            return
        for name in self.names(item):
            ending = item.after
            if ending.startswith("|"):
                ending = "" if PurePath(name).suffix else ending[1:]
            yield Write(item.kind, item.before + name.replace(HOLE, "*") + ending)

    def may_hold(self, condition: str) -> bool:
        wanted, name = not condition.startswith("!"), condition.lstrip("!")
        if name in ("if", "using") and HOLE in self.clauses["body"].split():
            return True
        if name == "piped":
            return wanted == self.is_piped
        if name == "assigns":
            return wanted == ("=" in self.clauses["body"]) or HOLE in self.clauses["body"]
        if name == "if":
            return wanted == ("if" in self.clauses or "in" in self.clauses)
        if name in ("body", "using"):
            return wanted == bool(self.clauses.get(name, "").strip())
        given = any(abbreviates(option.name, name) for option in self.options)
        return wanted == given or (self.may_have_any_option and not given)

    def names(self, item: _Declared) -> list[str]:
        body, is_path = self.clauses["body"], item.kind in ("file", "presence", "subfolder")
        if item.is_option:
            given = [each.argument or "" for each in self.options if abbreviates(each.name, item.source)]
            texts = [partition(text, ",")[0] for text in given] or [HOLE] * self.may_have_any_option
        elif item.source == "using" or (item.source == "file" and "using" in self.clauses):
            texts = [self.clauses.get("using", "")]
        elif item.source == "target":
            return [
                name for name in _NAME.findall(re.split(r"[=:\[]", body)[0]) if not _STORAGE.fullmatch(name)
            ]
        elif item.source == "renamed":
            return _NAME.findall(_RENAME_WILDCARD.sub("*", re.sub(r"\s*-\s*", "-", body)))
        else:
            words = _file_names(body) if is_path else _NAME.findall(re.sub(r"\s*-\s*", "-", body))
            places = {"first": words[:1], "file": words[:1], "second": words[1:2], "last": words[-1:]}
            return places.get(item.source, words)
        if is_path:
            return [name for text in texts if (name := unquote(text))]
        return [name for text in texts for name in _NAME.findall(text)]


def _file_names(text: str) -> list[str]:
    with suppress(StataError):
        return list_items(text)
    return [HOLE]


def _loose_options(text: str) -> list[TypedOption]:
    """Every word and its parentheses, whatever else stands between, as `|| site:` does."""
    found: list[TypedOption] = []
    in_word = False
    for _, piece in pieces(text):
        is_letter = len(piece) == 1 and (piece.isalnum() or piece == "_")
        if is_letter:
            found.append(TypedOption(found.pop().name + piece if in_word else piece))
        elif piece.startswith("(") and found and found[-1].argument is None:
            found.append(TypedOption(found.pop().name, piece[1:-1]))
        in_word = is_letter
    return found
