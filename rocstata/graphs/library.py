"""Importing Matplotlib, whatever the user's environment and matplotlibrc hold."""

import os
import sys
from contextlib import chdir, suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path


def import_matplotlib() -> None:
    """Import Matplotlib, whatever backend the environment names.

    Matplotlib's own import fails on a backend that is not installed, such as Jupyter's, though we use none.
    """
    if "matplotlib" in sys.modules:
        return
    backend = os.environ.pop("MPLBACKEND", "")
    try:
        import_module("matplotlib")
    except UnicodeDecodeError:
        _import_without_matplotlibrc()
    finally:
        if backend:
            os.environ["MPLBACKEND"] = backend
    if backend:
        # A Python caller's own plots still get the backend that they asked for.
        with suppress(ValueError, RuntimeError):
            sys.modules["matplotlib"].rcParams["backend"] = backend


def _import_without_matplotlibrc() -> None:
    """Import Matplotlib without the working folder's matplotlibrc, which it reads before any other, and only as UTF-8.

    The import is begun afresh in the folder that holds Matplotlib's own.
    """
    for name in [name for name in sys.modules if name.startswith("matplotlib.")]:
        del sys.modules[name]
    package = find_spec("matplotlib")
    with chdir(Path(str(package and package.origin)).with_name("mpl-data")):
        import_module("matplotlib")
