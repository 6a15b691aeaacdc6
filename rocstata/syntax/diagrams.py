"""Reading the diagram that follows `syntax`, such as `varlist(min=2) [if] [, Level(cilevel)]`."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rocstata.errors import StataError
from rocstata.syntax.scanning import abbreviates, end_of_bracket, unquote, words

_ELEMENT = re.compile(r"\s*(?:([\[\],*])|(=\s*/?\s*exp|\w+)\s*(/?)\s*)")
_SPACED_SIGN = re.compile(r"\s*(?:(=)|([<>]=?))\s*")
_LISTS = ("varlist", "varname", "newvarlist", "newvarname", "namelist", "name", "anything")
_WEIGHTS = ("FWeights", "AWeights", "PWeights", "IWeights")
_OPTION_KINDS = (*_LISTS[:-1], "INTeger", "real", "numlist", "STRing", "passthru", "cilevel")


class DiagramElement(NamedTuple):
    """One element or option of a diagram.

    kind: such as varlist or if; for an option, the type of its argument, or "" if it takes none.
    spelling: of an option, with capitals for its shortest form.
    modifiers: the other words in its parentheses, such as min=2, or an option's default.
    is_bare: a slash follows it, so its macro goes without the keyword.
    """

    kind: str
    is_optional: bool
    modifiers: tuple[str, ...] = ()
    spelling: str = ""
    is_bare: bool = False

    def has(self, spelling: str) -> bool:
        return any(abbreviates(word, spelling) for word in self.modifiers)

    def setting(self, name: str) -> str:
        """What follows `name=` among the modifiers."""
        found = (word.partition("=")[2] for word in self.modifiers if word.startswith(f"{name}="))
        return unquote(next(found, ""))

    def bound(self, name: str, default: float) -> float:
        text = self.setting(name)
        if not re.fullmatch(r"[0-9]{0,9}", text):
            raise invalid_diagram(f"{name}= takes a whole number")
        return int(text) if text else default


class Diagram(NamedTuple):
    """A parsed diagram: the clauses and the options that a program accepts.

    `clauses` may hold body, if, in, using, exp and weights. The modifiers of weights are the kinds allowed.
    """

    clauses: dict[str, DiagramElement]
    options: tuple[DiagramElement, ...]
    takes_other_options: bool


@lru_cache(256)
def parse_diagram(text: str) -> Diagram:
    clauses: dict[str, DiagramElement] = {}
    options: list[DiagramElement] = []
    in_options = takes_others = False
    for word, part in _elements(text):
        if word == ",":
            in_options = True
        elif in_options and word == "*":
            takes_others = True
        elif in_options:
            options.append(_option(word, part))
        elif weight := next((each[:-1].lower() for each in _WEIGHTS if abbreviates(word, each)), ""):
            earlier = clauses.get("weights", part)
            clauses["weights"] = part._replace(
                modifiers=(*earlier.modifiers, weight), is_bare=part.is_bare or earlier.is_bare
            )
        elif word.startswith("="):
            clauses["exp"] = part._replace(is_bare=part.is_bare or "/" in word)
        elif word in ("if", "in", "using") or (word in _LISTS and "body" not in clauses):
            clauses["body" if word in _LISTS else word] = part._replace(kind=word)
        else:
            raise invalid_diagram(f"{word} cannot stand there")
    return Diagram(clauses, tuple(options), takes_others)


def invalid_diagram(reason: str) -> StataError:
    return StataError("invalid syntax", 197, f"in the program's syntax statement, {reason}")


def _elements(text: str) -> Iterator[tuple[str, DiagramElement]]:
    """Each word, with what its parentheses hold and whether square brackets surround it."""
    position = depth = 0
    while text[position:].strip():
        if (match := _ELEMENT.match(text, position)) is None:
            raise invalid_diagram(f"{text[position:].split()[0]} cannot stand there")
        position, inside = match.end(), ""
        if match[2] and text.startswith("(", position):
            position = end_of_bracket(text, position)
            inside = text[match.end() + 1 : position - 1].strip() or "string"
        if match[1] in ("[", "]"):
            depth += 1 if match[1] == "[" else -1
        else:
            modifiers = words(_SPACED_SIGN.sub(lambda sign: sign[1] or f" {sign[2]}", inside))
            yield (
                match[1] or match[2],
                DiagramElement("", depth > 0, tuple(modifiers), is_bare=bool(match[3])),
            )
    if depth:
        raise invalid_diagram("the square brackets do not match")


def _option(spelling: str, part: DiagramElement) -> DiagramElement:
    if not spelling.isidentifier():
        raise invalid_diagram(f"{spelling} cannot be an option")
    if not part.modifiers:
        return part._replace(spelling=spelling)
    kind = next((each.lower() for each in _OPTION_KINDS if abbreviates(part.modifiers[0], each)), None)
    if kind is None:
        raise invalid_diagram(f"{part.modifiers[0]} is no type of option")
    return part._replace(kind=kind, spelling=spelling, modifiers=part.modifiers[1:])
