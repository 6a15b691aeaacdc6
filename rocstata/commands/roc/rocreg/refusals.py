"""The lists of option checks that predict and rocregplot go through, in Stata's order."""

from collections.abc import Iterable

from rocstata.errors import StataError
from rocstata.render.text import paragraph


def refuse_first(checks: Iterable[tuple[object, str]], linesize: int) -> None:
    """Raise the message of the first check that is true."""
    for failed, message in checks:
        if failed:
            raise StataError(paragraph(message, linesize))
