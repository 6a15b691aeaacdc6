"""The macro functions on lists, as in `local rest : list all - some`.

A list may hold an element more than once, and each copy counts: "a b a" less "a" is "b a".
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator

from rocstata.commands.programming.macro_text import macro_text, macros_of
from rocstata.errors import StataError, Unsupported
from rocstata.runtime.context import Context
from rocstata.syntax.macro_lists import ListToken, adorned, first_token, tokens

Elements = list[ListToken]

_LIST = r"(\w+(?:\(\s*\w+\s*\))?)"
_OF_TWO = re.compile(rf"{_LIST}\s*(\||&|-|===?|\sin\s)\s*{_LIST}")
_OF_ONE = re.compile(rf"(\w+)\s+{_LIST}")
_POSITION = re.compile(rf"posof\s*(.*?)\s*in\s+{_LIST}", re.DOTALL)


def list_function(context: Context, text: str) -> str:
    if match := _POSITION.fullmatch(text):
        texts, wanted = _texts(_elements(match[2], context)), first_token(match[1]).text
        return str(texts.index(wanted) + 1 if wanted in texts else 0)
    if match := _OF_TWO.fullmatch(text):
        result = _BINARY[match[2].strip()](_elements(match[1], context), _elements(match[3], context))
        return str(int(result)) if isinstance(result, bool) else _joined(result)
    if (match := _OF_ONE.fullmatch(text)) and match[1] in _UNARY:
        return _UNARY[match[1]](_elements(match[2], context))
    if text.startswith("rsort"):
        raise Unsupported("list rsort not allowed", 101, "Stata has it, but rocstata does not")
    raise StataError("invalid syntax", hint="list takes the names of macros, as in: list all - some")


def _elements(reference: str, context: Context) -> Elements:
    kind, _, name = (part.strip() for part in reference.removesuffix(")").rpartition("("))
    if kind == "c":
        return list(tokens(macro_text(context.stored_value(kind, name))))
    return list(tokens(macros_of(kind or "local", context).get(name, "")))


def _texts(elements: Elements) -> list[str]:
    return [element.text for element in elements]


def _joined(elements: Elements) -> str:
    return " ".join(element.typed for element in elements)


def _paired(first: Elements, second: Elements) -> Iterator[tuple[ListToken, bool]]:
    """Each element of the first list, and whether an element of the second is left to match it."""
    left = Counter(_texts(second))
    for element in first:
        left[element.text] -= 1
        yield element, left[element.text] >= 0


def _less(first: Elements, second: Elements) -> Elements:
    return [element for element, is_matched in _paired(first, second) if not is_matched]


def _distinct(elements: Elements) -> Elements:
    firsts: dict[str, ListToken] = {}
    for element in elements:
        firsts.setdefault(element.text, element)
    return list(firsts.values())


_UNARY: dict[str, Callable[[Elements], str]] = {
    "sizeof": lambda elements: str(len(elements)),
    "uniq": lambda elements: _joined(_distinct(elements)),
    "dups": lambda elements: _joined(_less(elements, _distinct(elements))),
    "sort": lambda elements: _joined(sorted(elements, key=lambda element: element.text)),
    "retokenize": _joined,
    "retok": _joined,
    "clean": lambda elements: " ".join(map(adorned, _texts(elements))),
}
_BINARY: dict[str, Callable[[Elements, Elements], Elements | bool]] = {
    "|": lambda first, second: first + _less(second, first),
    "&": lambda first, second: [element for element, is_matched in _paired(first, second) if is_matched],
    "-": _less,
    "==": lambda first, second: _texts(first) == _texts(second),
    "===": lambda first, second: sorted(_texts(first)) == sorted(_texts(second)),
    "in": lambda first, second: not _less(first, second),
}
LIST_USAGE = "\n".join(
    [f"list {'|'.join(_UNARY)} a", 'list posof "word" in a', *(f"list a {sign} b" for sign in _BINARY)]
)
