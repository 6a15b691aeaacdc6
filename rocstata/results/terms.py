"""The terms of a regression, and their names in e(b): `age`, `2.site`, `1b.site#co.age`, `_cons`."""

import re
from functools import lru_cache
from typing import NamedTuple

_OPERATOR = re.compile(r"(?:i?(?P<level>\d{1,10})(?:bn|b|o)*|co?|o)(?:\.(?=.)|(?=[LFDS][\dLFDS]*\.))")


class TermPart(NamedTuple):
    """A continuous variable or, with `level`, the indicator of one value of a factor.

    `mark` is `b` for the factor's base level, and `bn` for the first level of a factor that has none.
    """

    variable: str
    level: int | None = None
    label: str = ""
    mark: str = ""


class Term(NamedTuple):
    """One regressor: the product of its parts. The constant has no parts.

    A base term is left out by convention, and an empty one has no rows in the sample.
    """

    parts: tuple[TermPart, ...]
    is_base: bool = False
    is_empty: bool = False

    @property
    def factors(self) -> list[TermPart]:
        return [part for part in self.parts if part.level is not None]

    @property
    def title(self) -> str:
        """What the cells of one factor or interaction have in common: `age`, `site`, `site#c.age`."""
        marked = len(self.parts) > 1
        names = (_operated("c", name) if marked and level is None else name for name, level, *_ in self.parts)
        return "#".join(names) or "_cons"

    @property
    def identity(self) -> list[tuple[str, int]]:
        """The term's variables and levels, which all its spellings share. A continuous variable has level -1."""
        return sorted((part.variable, -1 if part.level is None else part.level) for part in self.parts)

    def name(self, omitted: bool = False) -> str:
        names = []
        for variable, level, _, mark in self.parts:
            if level is None:
                operator = "c" * (len(self.parts) > 1) + "o" * omitted
            else:
                operator = f"{level}{'o' if omitted and mark != 'b' else mark}"
            names.append(_operated(operator, variable))
        return "#".join(names) or "_cons"

    @property
    def plain_name(self) -> str:
        """The term's name without the mark of a base, as a note on perfect prediction has it."""
        return Term(tuple(part._replace(mark="") for part in self.parts)).name()


CONSTANT = Term(())


def _operated(operator: str, variable: str) -> str:
    """A variable's name after an operator. A time-series operator shares its point with the others: `cL.x`."""
    return f"{operator}.{variable}" if operator and "." not in variable else operator + variable


@lru_cache(4096)
def term_named(name: str) -> Term:
    """The term that a coefficient's name, without its equation, stands for. Its marks are dropped."""
    if name == "_cons":
        return CONSTANT
    parts = []
    for piece in name.split("#"):
        operator = _OPERATOR.match(piece := piece.strip())
        level = int(operator["level"]) if operator and operator["level"] else None
        parts.append(TermPart(piece[operator.end() :] if operator else piece, level))
    return Term(tuple(parts))
