"""Numbers that may lie exactly halfway between two roundings, as 65.625 does at two decimals.

Stata rounds such a tie as the system's C library does: up in some logs, and to the even digit in others, as we do.
`verify` accepts either, so it asks to be told of them.
"""

from contextvars import ContextVar

_FINEST_TIE = 2.0**20  # a tie at d decimals is a whole number of 2^-(d+1)ths

possible_ties: ContextVar[set[float] | None] = ContextVar("possible_ties", default=None)


def noting_tie(value: float) -> float:
    """Return a value that is about to be rounded for printing, and add it to `possible_ties` if it may be one."""
    if (ties := possible_ties.get()) is not None and (value * _FINEST_TIE).is_integer():
        ties.add(abs(value))
    return value
