"""Skipping what Windows cannot do, and what only Wine cannot. Each reason says which of the two it is."""

import os
import sys

import pytest


def posix_only(what):
    """The mark of a test that needs something which Windows itself lacks."""
    return pytest.mark.skipif(os.name != "posix", reason=f"Windows has no {what}")


def is_wine():
    if sys.platform != "win32":
        return False
    import ctypes

    return hasattr(ctypes.WinDLL("ntdll"), "wine_get_version")


def skip_if_wine_cannot_read_workbooks():
    """Wine 8 lacks a library of Windows's that python-calamine needs."""
    if is_wine():
        reason = "Wine, unlike Windows, cannot load python-calamine"
        pytest.importorskip("python_calamine", reason=reason, exc_type=ImportError)
