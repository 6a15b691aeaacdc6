"""The functions that an expression can call, a file to a subject. `table` gathers them."""

from functools import cache

from rocstata.data.functions.definition import Function, absent, is_text, number_in, type_mismatch

__all__ = ["absent", "function_named", "is_text", "number_in", "type_mismatch"]


@cache
def function_named(name: str) -> Function:
    """The function of this name. The table is imported late, so that a command without functions need not wait."""
    from rocstata.data.functions.table import FUNCTIONS, no_such_function

    if name not in FUNCTIONS:
        raise no_such_function(name)
    return FUNCTIONS[name]
