"""The entry points of the shell commands. Nothing is imported until Ctrl-C can be caught."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

_BLAS_THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_RECURSION_LIMIT = 5_000
_STOPPED_BY_SIGNAL = 128  # as in a shell, the signal's number is added
# SIGBREAK is Ctrl-Break on Windows.
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


class Terminated(BaseException):
    """A signal asked the process to end. Unlike Ctrl-C, this is never meant for the running command alone."""


@contextmanager
def _orderly_termination() -> Iterator[None]:
    """Turn `kill` and a closed terminal into an exception, so that logs are written and temporary files removed."""

    def stop(number: int, frame: object) -> None:
        # `timeout` sends its signal twice, and the second must not cut the tidying short.
        for each in handled:
            signal.signal(each, signal.SIG_IGN)
        raise Terminated(number)

    # One that is ignored, as under nohup, stays so.
    handled = [each for each in _STOP_SIGNALS if signal.getsignal(each) == signal.SIG_DFL]
    for each in handled:
        signal.signal(each, stop)
    try:
        yield
    finally:
        for each in handled:
            signal.signal(each, signal.SIG_DFL)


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
        with _orderly_termination():
            try:
                from rocstata.cli.group import exit_status

                sys.exit(exit_status(name))
            except (KeyboardInterrupt, Terminated) as stop:
                with suppress(OSError):
                    print("--Break--", file=sys.stderr)
                number = stop.args[0] if isinstance(stop, Terminated) else signal.SIGINT
                sys.exit(_STOPPED_BY_SIGNAL + number)

    return run


rocstata = _entry_point("rocstata")
rocreg = _entry_point("rocreg")
roctab = _entry_point("roctab")
rocreport = _entry_point("rocreport")
rocfit = _entry_point("rocfit")
roccomp = _entry_point("roccomp")
rocgold = _entry_point("rocgold")
comproc = _entry_point("comproc")
roccurve = _entry_point("roccurve")
rocglm = _entry_point("rocglm")
diagt = _entry_point("diagt")
cutpt = _entry_point("cutpt")
rocvalidate = _entry_point("rocvalidate")
roctime = _entry_point("roctime")
