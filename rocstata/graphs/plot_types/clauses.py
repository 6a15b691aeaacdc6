"""Taking apart a line of overlaid plots, such as `(line y x if a, sort) (scatter y x) if b, legend(off)`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rocstata import limits
from rocstata.errors import StataError
from rocstata.graphs.options.rules import split_at_comma
from rocstata.syntax.calls import Call, parse_call
from rocstata.syntax.grammar import Conduct, Grammar
from rocstata.syntax.options import TypedOption, split_options
from rocstata.syntax.scanning import pieces

_BODY_AND_QUALIFIERS = Grammar(
    "twoway",
    "",
    "",
    (),
    qualifiers=True,
    weights=("aweight", "fweight", "pweight", "iweight"),
    conduct=Conduct(any_order=True),
)
_PLOT_TYPE = re.compile(r"(?!(?:if|in)\b)\w+")
_PLOT_IN_PARENTHESES = re.compile(r"\(\s*[a-z]+\s+\S")


class Clause(NamedTuple):
    """One plot type with its arguments. A clause with no `plot_type` speaks for the whole graph."""

    plot_type: str
    call: Call
    options: list[TypedOption]


def read_clauses(text: str) -> list[Clause]:
    return [_clause(part) for part in _separate(text, 0) if part.strip()]


def _clause(text: str) -> Clause:
    main, options = split_at_comma(text)
    plot_type = match[0] if (match := _PLOT_TYPE.match(main)) else ""
    call = parse_call(_BODY_AND_QUALIFIERS, main, main.removeprefix(plot_type))
    if call.body and not plot_type:
        raise StataError(f"{call.body.split()[0]} is not a twoway plot type")
    return Clause(plot_type, call, split_options(options))


def _separate(text: str, depth: int) -> Iterator[str]:
    """The text of each plot. Plots stand between `||`, or each in its own parentheses."""
    limits.BLOCK_DEPTH.check(depth)
    current = ""
    for _, piece in pieces(text):
        follows_option = current.rstrip().endswith(")") and _PLOT_IN_PARENTHESES.match(piece)
        if piece.startswith("(") and (follows_option or not current.strip()):
            yield current
            yield from _separate(piece[1:-1], depth + 1)
            current = ""
        elif piece == "|" and current.endswith("|"):
            yield current[:-1]
            current = ""
        else:
            current += piece
    yield current
