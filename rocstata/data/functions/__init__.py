"""The functions that an expression can call, a file to a subject. `table` gathers them."""

from rocstata.data.functions.definition import absent, is_text, type_mismatch
from rocstata.data.functions.strings import number_in

__all__ = ["absent", "is_text", "number_in", "type_mismatch"]
