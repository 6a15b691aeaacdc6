"""Reading the linear hypotheses of `test`, and the combination of `lincom`.

A linear form is an array with a multiplier for each coefficient and, last, a constant.
"""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.data.evaluate import evaluate_number
from rocstata.data.missing import MISSING
from rocstata.errors import StataError, Unsupported
from rocstata.results.stored import find_term
from rocstata.runtime.context import Context
from rocstata.syntax import expressions as tree
from rocstata.syntax.scanning import partition, pieces, words
from rocstata.syntax.time_operators import standard_spelling

_NAME = r"[^\W\d]\w*"
# A variable after an operator, as in `2.site` or `c.age`; `2.e3` is a number.
_OPERATED = rf"(?:\d+[bno]*|{_NAME})\.(?![eE][-+]?\d+\b)(?:{_NAME}\.)?{_NAME}"
_PART = rf"(?:{_OPERATED}|{_NAME})"
_FACTOR_TERM = rf"(?:{_PART}(?:#{_PART})+|{_OPERATED})"
_BARE_TERM = re.compile(rf"{_FACTOR_TERM}|/?{_NAME}")
_ANY_TERM = re.compile(rf"(\[[^\]=]*\]|\w+:)?({_BARE_TERM.pattern}|_(b|coef)\[[^\]]*\])")
_LIST_OF_LEVELS = re.compile(r"\([\d\s/]+\)\.[^\W\d]")
_WHOLE_EQUATIONS = re.compile(r"\[([^\]]*)\]\s*(?::(.*))?", re.DOTALL)
# `2.site`, `[y]2.site` and `y1:auc` are not expressions until they stand inside _b[].
_NEEDS_BRACKETS = re.compile(
    rf"\[(?P<equation>[^\]]*)\](?P<in_equation>{_FACTOR_TERM})|\[[^\]]*\]|(?<![\w.])(?P<term>\w+:[\w.#]+|{_FACTOR_TERM})"
)


def read_hypotheses(text: str, names: Sequence[str], context: Context) -> Floats:
    """The hypotheses of `test`, as one linear form for each constraint. The constraint is that the form equals zero."""
    if _LIST_OF_LEVELS.search(text):
        raise Unsupported("a list of levels is not supported in test", hint="testparm takes one")
    reader = _Reader(names, context)
    groups = [piece for _, piece in pieces(text) if not piece.isspace()]
    specifications = [group[1:-1] for group in groups] if all(group[0] == "(" for group in groups) else [text]
    forms = [form for specification in specifications for form in reader.forms(specification.strip())]
    if not forms:
        raise StataError("no coefficients to test", hint=f"the coefficients are {' '.join(names[:20])}")
    return np.array(forms)


def read_combination(text: str, names: Sequence[str], context: Context) -> Floats:
    """The linear form of one expression."""
    if not text.strip():
        raise StataError("invalid syntax", hint="give a combination of coefficients, such as x1 - x2")
    if partition(text, "=")[1]:
        raise StataError("=exp not allowed", hint="lincom estimates an expression; test takes an equation")
    return _Reader(names, context).of_text(text)


def _in_brackets(match: re.Match[str]) -> str:
    if match["in_equation"]:
        return f"_b[{match['equation']}:{match['in_equation']}]"
    return f"_b[{match['term']}]" if match["term"] else match[0]


class _Reader:
    """Turns the text of a hypothesis into linear forms in the coefficients of these names."""

    def __init__(self, names: Sequence[str], context: Context) -> None:
        self.names = names
        self.context = context
        self.equations = list(dict.fromkeys(name.rpartition(":")[0] for name in names))

    def forms(self, text: str) -> list[Floats]:
        if whole := _WHOLE_EQUATIONS.fullmatch(text):
            return self.of_equations(whole[1], words(whole[2] or ""))
        if all(_ANY_TERM.fullmatch(word) for word in words(text)):
            return [form for word in words(text) for form in self.of_listed(word)]
        sides = []
        separator = "="
        while separator:
            side, separator, text = partition(text, "=")
            text = text.removeprefix("=")
            sides.append(self.of_text(side))
        return [sides[0] - side for side in sides[1:]] or sides

    def of_equations(self, typed: str, terms: list[str]) -> list[Floats]:
        """The forms of `[a]` and `[a=b]`, which leave out the constant unless `terms` names it."""
        first, *others = (self.equation(name.strip()) for name in typed.split("="))
        own = [name.rpartition(":")[2] for name in self.names if name.rpartition(":")[0] == first]
        terms = terms or [term for term in own if term != "_cons"]
        if not others:
            return [self.unit(f"{first}:{term}") for term in terms]
        return [
            self.unit(f"{first}:{term}") - self.unit(f"{other}:{term}") for other in others for term in terms
        ]

    def equation(self, typed: str) -> str:
        name = {f"#{number}": each for number, each in enumerate(self.equations, 1)}.get(typed, typed)
        if name not in self.equations:
            raise StataError(
                f"equation {typed} not found", 303, f"the equations are {' '.join(self.equations)}"
            )
        return name

    def of_listed(self, word: str) -> list[Floats]:
        """The forms of one word of a list. A term with no equation stands for its coefficient in every equation."""
        if not _BARE_TERM.fullmatch(word):
            return [self.of_text(word)]
        if word.startswith("i."):
            raise StataError("i:  operator invalid", hint=f"to test all its levels, write testparm {word}")
        first = self.names[self.position(word)]
        if word.startswith("/"):
            return [self.unit(first)]
        namesakes = (name for name in self.names if name.rpartition(":")[2] == first.rpartition(":")[2])
        return [self.unit(name) for name in dict.fromkeys(namesakes)]

    def position(self, term: str) -> int:
        return find_term(self.names, standard_spelling(term), self.context.data)

    def unit(self, term: str) -> Floats:
        """The linear form of one coefficient alone."""
        form = np.zeros(len(self.names) + 1)
        form[self.position(term)] = 1
        return form

    def of_text(self, text: str) -> Floats:
        form = self.of_tree(tree.parse_expression(_NEEDS_BRACKETS.sub(_in_brackets, text)))
        if not (np.abs(form) < MISSING).all():
            raise StataError("missing values not allowed in a hypothesis", 504)
        return form

    def of_tree(self, node: tree.Expression) -> Floats:
        first, steps = tree.operator_chain(node)
        form = self.of_operand(first)
        for operator, operand in steps:
            form = _combined(operator, form, self.of_tree(operand))
        return form

    def of_operand(self, node: tree.Expression) -> Floats:
        if (term := self.term_of(node)) is not None:
            return self.unit(term)
        if isinstance(node, tree.Unary) and node.operator in "+-":
            return self.of_tree(node.operand) * (-1 if node.operator == "-" else 1)
        if any(self.term_of(inner) is not None for inner in tree.subexpressions(node)):
            raise _not_linear()
        constant = evaluate_number(node, self.context)
        return np.append(np.zeros(len(self.names)), constant if constant < MISSING else np.nan)

    def term_of(self, node: tree.Expression) -> str | None:
        """The coefficient that a node names, or None.

        A bare name is one, unless it is only a scalar's or a matrix's.
        """
        if isinstance(node, tree.Coefficient) and node.kind == "_b":
            return node.term
        if not isinstance(node, tree.Name):
            return None
        with suppress(StataError):
            if self.names[self.position(node.name)].rpartition(":")[2] == node.name:
                return node.name
        known = node.name in (*self.context.named.scalars, *self.context.named.matrices, "_pi")
        return None if known else node.name


def _combined(operator: str, left: Floats, right: Floats) -> Floats:
    left_is_constant, right_is_constant = not left[:-1].any(), not right[:-1].any()
    match operator:
        case "+":
            return left + right
        case "-":
            return left - right
        case "*" if left_is_constant:
            return right * float(left[-1])
        case "*" if right_is_constant:
            return left * float(right[-1])
        case "/" if right_is_constant:
            return left / float(right[-1])
        case "^" if left_is_constant and right_is_constant:
            return np.append(left[:-1], left[-1] ** right[-1])
    raise _not_linear()


def _not_linear() -> StataError:
    return StataError("not possible with test", 131, "a hypothesis must be linear in the coefficients")
