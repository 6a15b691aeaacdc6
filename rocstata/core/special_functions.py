"""SciPy's special functions, without the wait for the whole of scipy.special.

Importing that package takes as long as a hundred small logistic models, nearly all of it for its support
of other array libraries. The compiled functions that a logit needs are in one file, which can be loaded alone.
NumPy's own exponential is no substitute, since it rounds differently (docs/stata-digits.md#numerical-derivatives).
"""

from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType

import numpy as np
import scipy

_COMPILED = "scipy.special._special_ufuncs"


@cache
def special_function(name: str) -> np.ufunc:
    """The function of this name in scipy.special."""
    function: np.ufunc = getattr(_compiled(), name, None) or getattr(import_module("scipy.special"), name)
    return function


@cache
def _compiled() -> ModuleType | None:
    """The file is private to SciPy, so a release may lack it or some of its functions."""
    spec = PathFinder.find_spec(_COMPILED, [str(Path(scipy.__file__).with_name("special"))])
    if spec and spec.loader:
        with suppress(ImportError):
            spec.loader.exec_module(module := module_from_spec(spec))
            return module
    return None
