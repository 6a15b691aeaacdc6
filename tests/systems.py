"""Skipping what Windows cannot do, and what only Wine cannot. Each reason says which of the two it is."""

import os
import sys

import pytest

from rocstata.data.readers import workbook


def posix_only(what):
    """The mark of a test that needs something which Windows itself lacks."""
    return pytest.mark.skipif(os.name != "posix", reason=f"Windows has no {what}")


def is_wine():
    if sys.platform != "win32":
        return False
    import ctypes

    return hasattr(ctypes.WinDLL("ntdll"), "wine_get_version")


def skip_workbooks_if_wine_cannot_read_them(monkeypatch):
    """Wine 8 lacks a library of Windows's that python-calamine needs. A test is skipped when it reaches a workbook."""
    if not is_wine():
        return
    try:
        import python_calamine  # noqa: F401
    except ImportError:
        reason = "Wine, unlike Windows, cannot load python-calamine"
        monkeypatch.setattr(workbook, "ask_library", lambda *_: pytest.skip(reason))
