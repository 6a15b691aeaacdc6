"""A command line taken apart: body, `if`, `in`, weight, `using` and options."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from rocstata.errors import StataError, Unsupported
from rocstata.syntax.expressions import Expression, parse_expression
from rocstata.syntax.grammar import Grammar, Needs
from rocstata.syntax.options import (
    Option,
    Options,
    TypedOption,
    find_option,
    option_not_allowed,
    read_options,
    split_options,
)
from rocstata.syntax.scanning import abbreviates, partition, pieces, unquote

T = TypeVar("T")

# Not the `in` of a path such as data/in/a.dta, drop-in.dta or in.dta.
_KEYWORD = re.compile(r"(?<![\w./\\-])(if|in|using)(?![\w/\\]|\.[a-z]{2})")
# People also type `replace x=1if y`, with no blank after the number.
_NUMBER_THEN_KEYWORD = re.compile(r"(?<![\w.])[0-9]*\.?[0-9]+(?=(?:if|in)[\s(])")
_QUALIFIER_START = re.compile(r"\s*(?:(?:if|in|using)\b|\[)")
_WEIGHT = re.compile(r"\[\s*([a-z]*)\s*=(?!=)(.*)\]", re.DOTALL)
_NO_WEIGHT = re.compile(r"\[\s*\]")  # what a program's [`weight'`exp'] leaves if it was given none
_WEIGHT_KINDS = {
    "FWeights": "fweight",
    "FREQuency": "fweight",
    "PWeights": "pweight",
    "IWeights": "iweight",
    "AWeights": "aweight",
    "CELLsize": "aweight",
}
_WEIGHT_TITLES = {
    "fweight": "frequency",
    "aweight": "analytic",
    "pweight": "sampling",
    "iweight": "importance",
}

# For taking apart a line whose own grammar is not at hand.
ANY_CLAUSES = Grammar("", "", "", (), qualifiers=True, using=True)


class Weight(NamedTuple):
    """A weight such as `[fw=n]`.

    `is_assumed` is true if the line said only `weight`, and left the kind to the command.
    """

    kind: str
    text: str
    expression: Expression
    is_assumed: bool = False


def weight_notes(weight: Weight | None) -> list[str]:
    """What Stata prints when it has chosen the kind of weight."""
    return [f"({_WEIGHT_TITLES[weight.kind]} weights assumed)"] if weight and weight.is_assumed else []


class RowRange(NamedTuple):
    """The rows of `in first/last`, counted from 1. Negative numbers count from the end."""

    first: int
    last: int


class Subpopulation(NamedTuple):
    """The rows that subpop() names: those where the variable is not 0 and the condition holds. By default, all."""

    variable: str = ""
    condition: Expression | None = None
    text: str = ""  # as it was typed


class Call(NamedTuple):
    """A parsed command. `text` is the whole of it, and `body` what stands before any qualifier.

    `inner` is the command that follows a prefix. `survey` is set if this command itself follows `svy:`.
    """

    grammar: Grammar
    text: str
    body: str
    options: Options
    condition: Expression | None = None
    rows: RowRange | None = None
    weight: Weight | None = None
    using: str | None = None
    draws: bool = False
    graph_options: tuple[TypedOption, ...] = ()
    inner: str = ""
    survey: Subpopulation | None = None


def parse_call(grammar: Grammar, text: str, arguments: str) -> Call:
    """Parse `arguments`, the part of `text` after the command's name."""
    arguments, inner = split_inner(arguments, grammar.prefix)
    if grammar.raw:
        return Call(grammar, text, arguments.strip(), Options(), draws=_draws(grammar, []), inner=inner)
    main, options_text = split_at_options(arguments)
    typed_options = split_options(options_text)
    _refuse_lacking(typed_options, grammar)
    clauses = split_clauses(main, grammar)
    own, for_graph = _separate_graph_options(typed_options, grammar)
    call = Call(
        grammar,
        text,
        body=clauses["body"].strip(),
        condition=parse_expression(clauses["if"]) if "if" in clauses else None,
        rows=_row_range(clauses["in"]) if "in" in clauses else None,
        weight=_weight(clauses["weights"], grammar.weights) if "weights" in clauses else None,
        using=unquote(clauses["using"]) if "using" in clauses else None,
        options=read_options(own, grammar.options),
        draws=_draws(grammar, own),
        graph_options=tuple(for_graph),
        inner=inner,
    )
    if call.body and not grammar.takes_body:
        raise StataError("varlist not allowed", 101)
    _check_rules(call)
    return call


def split_at_options(arguments: str) -> tuple[str, str]:
    """The main part of a line, and its options. A second comma may lead back, as in `summarize x, detail, if y`."""
    main, _, options = partition(arguments, ",")
    before, _, after = partition(options, ",")
    if not _QUALIFIER_START.match(after):
        return main, options
    qualifiers, more = split_at_options(after)
    return f"{main} {qualifiers}", f"{before} {more}"


def split_inner(arguments: str, prefix: str | None) -> tuple[str, str]:
    """A prefix's own arguments, and the command that follows them."""
    if prefix == "word":
        return "", arguments.strip().removeprefix(":").strip()
    if prefix == "colon":
        own, colon, inner = partition(arguments, ":")
        if colon and not inner.strip():
            raise StataError("invalid syntax", hint="a command must follow the colon")
        return own, inner.strip()
    return arguments, ""


def _refuse_lacking(typed_options: Sequence[TypedOption], grammar: Grammar) -> None:
    for typed in typed_options if grammar.lacks else ():
        if any(_is_lacking(typed, spelling, grammar) for spelling in grammar.lacks.split()):
            raise Unsupported(f"option {typed.label} not allowed", hint="Stata has it, but rocstata does not")


def _is_lacking(typed: TypedOption, spelling: str, grammar: Grammar) -> bool:
    if not Option(spelling.removesuffix("()"), "").full_name(typed.name):
        return False
    return typed.argument is not None if spelling.endswith("()") else not find_option(typed, grammar.options)


def read_body(call: Call, read: Callable[[str], T]) -> T:
    """The one value that follows a command such as `set seed`."""
    try:
        return read(call.body)
    except ValueError:
        raise invalid_syntax(call) from None


def invalid_syntax(call: Call) -> StataError:
    """Stata's `invalid syntax`, with the command's first line of usage as the hint."""
    return StataError("invalid syntax", hint=f"write {call.grammar.usage[0]}")


def split_clauses(main: str, grammar: Grammar) -> dict[str, str]:
    """The text of the body and of each qualifier, which may come in any order."""
    allowed = {"if": grammar.qualifiers, "in": grammar.qualifiers, "using": grammar.using, "weights": True}
    clauses: dict[str, list[str]] = {"body": []}
    current, resume = "body", 0
    if grammar.qualifiers and not grammar.using:
        main = _spaced_from_numbers(main)
    for position, piece in pieces(main):
        if position < resume:
            continue
        if _NO_WEIGHT.fullmatch(piece) and (grammar.weights or not main[:position][-1:].strip()):
            continue
        keyword = _KEYWORD.match(main, position)
        if keyword and not grammar.qualifiers and main[:position][-1:].strip():
            keyword = None  # part of a path, such as data/in/a.dta
        name = "weights" if _WEIGHT.fullmatch(piece) else keyword[0] if keyword else None
        if name is None:
            if current == "weights" and not piece.isspace():
                raise StataError(f"invalid '{main[position:].split()[0]}'", hint="options follow a comma")
            clauses[current].append(piece)
            continue
        if not allowed[name]:
            raise StataError(f"{name} not allowed", 101)
        if name in clauses:
            raise StataError("invalid syntax", hint=f"{name} is given twice")
        current, resume = name, keyword.end() if keyword else 0
        clauses[name] = [] if keyword else [piece]
    return {name: "".join(parts) for name, parts in clauses.items()}


def _spaced_from_numbers(main: str) -> str:
    if not _NUMBER_THEN_KEYWORD.search(main):
        return main
    ends = {number.end() for number in _NUMBER_THEN_KEYWORD.finditer(main)}
    return "".join(" " * (position in ends) + piece for position, piece in pieces(main))


def _row_range(text: str) -> RowRange:
    ends = []
    for end in text.split("/", 1):
        number = {"f": "1", "F": "1", "l": "-1", "L": "-1"}.get(end.strip(), end.strip())
        if not re.fullmatch(r"-?[0-9]{1,18}", number):
            raise StataError(f"'{end.strip()}' invalid observation number")
        ends.append(int(number))
    return RowRange(ends[0], ends[-1])


def _weight(text: str, allowed: Sequence[str]) -> Weight:
    word, _, expression = (part.strip() for part in text.strip()[1:-1].partition("="))
    word = word or "weight"  # as in [=n]
    if not allowed:
        raise StataError("weights not allowed", 101)
    kinds = {**_WEIGHT_KINDS, "Weights": allowed[0]}
    kind = next((kind for spelling, kind in kinds.items() if abbreviates(word, spelling)), None)
    if kind is None:
        raise StataError(f"{word} unknown weight type")
    if kind not in allowed:
        raise StataError(f"{kind}s not allowed", 101)
    return Weight(kind, expression, parse_expression(expression), abbreviates(word, "Weights"))


def _draws(grammar: Grammar, typed_options: Sequence[TypedOption]) -> bool:
    if grammar.drawing is None:
        return False
    given = {match[1] for typed in typed_options if (match := find_option(typed, grammar.options))}
    switches = grammar.drawing.switches
    return grammar.drawing.unless not in given and (not switches or bool(given.intersection(switches)))


def _separate_graph_options(
    typed_options: Sequence[TypedOption], grammar: Grammar
) -> tuple[list[TypedOption], list[TypedOption]]:
    """Divide the options into the command's own and the graph's.

    When a graph is drawn, it gets the options declared for it and all that the command's table does not know.
    """
    drawing = grammar.drawing
    accepts = drawing is not None and (not drawing.switches or _draws(grammar, typed_options))
    own, for_graph = [], []
    for typed in typed_options:
        match = find_option(typed, grammar.options)
        if match and match[0].for_graph:
            if not accepts:
                raise option_not_allowed(typed, "it applies to a graph: add the graph option")
            for_graph.append(typed._replace(name=match[1]))
        elif match is None and accepts:
            for_graph.append(typed)
        else:
            own.append(typed)
    return own, for_graph


def _check_rules(call: Call) -> None:
    takes_argument = {option.name for option in call.grammar.options if option.argument}
    for_graph = {typed.name for typed in call.graph_options}

    def given(name: str) -> bool:
        return call.weight is not None if name == "weights" else name in call.options or name in for_graph

    for rule in call.grammar.rules:
        first, second, message = rule
        at_fault = not given(second) if isinstance(rule, Needs) else given(second)
        if given(first) and at_fault:
            labels = [f"{name}()" if name in takes_argument else name for name in (first, second)]
            raise StataError(message.format(first=labels[0], second=labels[1]))
