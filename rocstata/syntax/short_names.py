"""Cutting a name to a width, as Stata's tables and its abbrev() function do.

A `~` stands for what is left out: `displacement` in 8 characters is `displa~t`. The end that is kept is the last
character with any digits before it, as in `repair_~1978` and `perc_~30p`. It then grows until no other variable in
memory fits the result, which gives `_IregXgr~2_2` beside `_IregXgr~3_2`.
"""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from rocstata.syntax.varlists import NAME

_SHORTEST_START_BEFORE_A_NUMBER = 3
_OPERATED_NAME = re.compile(rf"((?:\w+\.)*)({NAME.pattern})")

# As in Stata, a short name depends on the data in memory, whichever table it stands in.
_names_in_memory: ContextVar[Callable[[], Collection[str]]] = ContextVar("names_in_memory", default=tuple)


@contextmanager
def shortening_among(names: Callable[[], Collection[str]]) -> Iterator[None]:
    """While this lasts, `abbreviated` keeps apart the variables that `names` then returns."""
    token = _names_in_memory.set(names)
    try:
        yield
    finally:
        _names_in_memory.reset(token)


def abbreviated(text: str, width: int) -> str:
    """A name, perhaps with an operator such as `L.`, cut to the width. Other text keeps its last character."""
    if len(text) <= width:
        return text
    operated = _OPERATED_NAME.fullmatch(text)
    if not operated or width - len(operated[1]) < 3:
        return f"{text[: width - 2]}~{text[-1]}"
    return operated[1] + _shortened(operated[2], width - len(operated[1]))


def stands_for(short: str, name: str) -> bool:
    """Whether a name could have been cut to `short`, which has a `~` in it."""
    start, *middle, end = short.split("~")
    inner = name[len(start) : len(name) - len(end)]
    fits_ends = name.startswith(start) and name.endswith(end) and len(name) >= len(start) + len(end)
    return fits_ends and all(part in inner for part in middle)


def _shortened(name: str, width: int) -> str:
    names = _names_in_memory.get()()
    rivals = [other for other in names if other[-1] == name[-1] and other != name] if name in names else []
    unique = (form for form in _forms(name, width) if not any(stands_for(form, other) for other in rivals))
    # A name that overflows its column is better than two that print alike.
    return next(unique, name)


def _forms(name: str, width: int) -> Iterator[str]:
    """The ways of cutting a name, the best first."""
    numbered_end = len(name) - len(name[:-1].rstrip("0123456789"))
    shortest_end = numbered_end if width - 1 - numbered_end >= _SHORTEST_START_BEFORE_A_NUMBER else 1
    for kept in (*range(shortest_end, width - 1), *range(1, shortest_end)):
        yield f"{name[: width - 1 - kept]}~{name[-kept:]}"
    # Names that differ only in the middle show that part. This form is our own.
    middle = width - 4
    for start in range(2, len(name) - 1 - middle) if middle > 0 else ():
        yield f"{name[0]}~{name[start : start + middle]}~{name[-1]}"
