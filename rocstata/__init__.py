"""Stata's ROC commands, with Stata's own digits."""

from typing import TYPE_CHECKING

from rocstata.errors import StataError

if TYPE_CHECKING:
    from rocstata.api import ReadOptions, Result, Session, WithheldError, run

__all__ = ["ReadOptions", "Result", "Session", "StataError", "WithheldError", "__version__", "run"]
__version__ = "0.3.0"


def __getattr__(name: str) -> object:
    """Import the Python interface when it is first used. It needs pandas, which the shell commands do not wait for."""
    if name not in __all__:
        raise AttributeError(f"module 'rocstata' has no attribute {name!r}")
    from rocstata import api

    return getattr(api, name)
