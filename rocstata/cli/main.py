"""The entry points of the shell commands. Nothing is imported until Ctrl-C can be caught."""

import atexit
import gc
import os
import sys
from collections.abc import Callable

_BLAS_THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_RECURSION_LIMIT = 5_000
_INTERRUPTED = 130


def _entry_point(name: str) -> Callable[[], None]:
    def run() -> None:
        # Our matrices are small: BLAS threads would only slow the start and compete with the bootstrap's.
        for setting in _BLAS_THREAD_SETTINGS:
            os.environ.setdefault(setting, "1")
        # Looking for garbage among the modules, as they load and again on exit, takes a tenth of a small run.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        # Programs may be nested as deeply as in Stata, and each level takes several of Python's.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))
        atexit.register(gc.freeze)
        try:
            from rocstata.cli.group import exit_status

            sys.exit(exit_status(name))
        except KeyboardInterrupt:
            print("--Break--", file=sys.stderr)
            sys.exit(_INTERRUPTED)

    return run


rocstata = _entry_point("rocstata")
rocreg = _entry_point("rocreg")
roctab = _entry_point("roctab")
rocfit = _entry_point("rocfit")
roccomp = _entry_point("roccomp")
rocgold = _entry_point("rocgold")
comproc = _entry_point("comproc")
roccurve = _entry_point("roccurve")
rocglm = _entry_point("rocglm")
