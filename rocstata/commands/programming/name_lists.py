"""Checking and expanding the lists that a program asks for: of variables, new variables, names and numbers."""

import math
import operator
import re

from rocstata.commands.programming.macro_text import macro_text
from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.storage_types import TYPE, type_name
from rocstata.errors import StataError
from rocstata.syntax.diagrams import DiagramElement
from rocstata.syntax.numlists import NUMBER, parse_numlist
from rocstata.syntax.scanning import words
from rocstata.syntax.varlists import LONGEST_NAME, NAME, new_names_meant, string_not_allowed

# The operators of a term such as ib2.site#c.age or L2.x.
_OPERATOR = re.compile(r"\w*(?:\([^()]*\))?\w*\.")
BOUND = re.compile(rf"([<>]=?)({NUMBER.pattern})")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def has_operators(term: str) -> bool:
    return "." in term or "#" in term


def variables_of_term(term: str, data: Dataset) -> list[str]:
    """The variables behind a word of a varlist, which may have factor or time-series operators."""
    return data.names_in(re.sub(r"[#()]", " ", _OPERATOR.sub(" ", term)))


def existing_variables(text: str, part: DiagramElement, data: Dataset) -> list[str]:
    """The varlist, expanded and checked. Terms with operators, if `fv` or `ts` allows them, stay as typed."""
    if (part.has("fv") or part.has("ts")) and has_operators(text):
        typed = words(re.sub(r"\s*-\s*", "-", text))
        terms = [each for term in typed for each in ([term] if has_operators(term) else data.names_in(term))]
    else:
        terms = data.names_in(text)
    for term in terms:
        for name in variables_of_term(term, data) if has_operators(term) else [term]:
            _check_type(name, part, data)
    check_count(terms, part, "variables")
    return terms


def new_variables(text: str, default_type: str = "float") -> dict[str, str]:
    """The names and storage types of a list such as `a str8 b double(c d) x1-x3`."""
    types: dict[str, str] = {}
    declared = ""
    for word in words(re.sub(r"\s*-\s*", "-", text).replace("(", " (")):
        if re.fullmatch(TYPE, word) and not declared:
            declared = word
            continue
        for item in (word[1:-1] if word[0] == "(" else word).split():
            for name in new_names_meant(item):
                if name in types:
                    raise StataError(f"{name} already defined", 110)
                types[name] = declared or default_type
        declared = ""
    if declared:
        raise StataError("too few variables specified", 102, f"no name follows {declared}")
    return types


def names(text: str, part: DiagramElement) -> list[str]:
    """The names in a list, checked. With the modifier `local`, one may start with a digit, as a local macro's can."""
    for name in text.split():
        if not is_name(f"_{name}" if part.has("local") else name):
            raise StataError(f"{name} invalid name")
    check_count(text.split(), part, "names")
    return text.split()


def is_name(text: str) -> bool:
    return bool(NAME.fullmatch(text)) and len(text) <= LONGEST_NAME


def check_count(found: list[str], part: DiagramElement, noun: str) -> None:
    if len(found) < part.bound("min", 1):
        raise StataError(f"too few {noun} specified", 102)
    if len(found) > part.bound("max", 1 if part.kind.endswith("name") else math.inf):
        raise StataError(f"too many {noun} specified", 103)


def numbers(text: str, part: DiagramElement) -> str:
    """A numlist written out in full, once it has met the part's conditions."""
    values: list[float] = []
    for piece in filter(str.strip, re.split(r"(?<![^\s,])(\.[a-z]?)(?![^\s,])", text)):
        values += [MISSING_VALUES[piece]] if piece in MISSING_VALUES else parse_numlist(piece.strip(", "))
    present = [value for value in values if value < MISSING]
    bounds = [bound for word in part.modifiers if (bound := BOUND.fullmatch(word))]
    in_range = all(_COMPARISONS[bound[1]](value, float(bound[2])) for bound in bounds for value in present)
    is_ordered = all(
        all(map(follows, values, values[1:]))
        for spelling, follows in (("ASCending", operator.lt), ("DESCending", operator.gt))
        if part.has(spelling)
    )
    for code, fault, is_at_fault in (
        (122, "too few elements", len(values) < part.bound("min", 1)),
        (123, "too many elements", len(values) > part.bound("max", math.inf)),
        (127, "missing values", len(present) < len(values) and not part.has("MISSingokay")),
        (126, "noninteger elements", part.has("INTeger") and any(value % 1 for value in present)),
        (125, "elements outside of allowed range", not in_range),
        (124, "elements out of order", not is_ordered),
    ):
        if is_at_fault:
            raise StataError(f"invalid numlist has {fault}", code)
    return " ".join(map(macro_text, sorted(values) if part.has("sort") else values))


def _check_type(name: str, part: DiagramElement, data: Dataset) -> None:
    if part.has("NUMeric") and data[name].is_string:
        raise string_not_allowed(name)
    if (part.has("STRing") or "strL" in part.modifiers) and not data[name].is_string:
        raise StataError(f"numeric variables not allowed in varlist;\n{name} is a numeric variable", 109)
    if "str#" in part.modifiers and not type_name(data[name])[3:].isdigit():
        raise StataError(f"only str# variables allowed in varlist;\n{name} is not one", 109)
