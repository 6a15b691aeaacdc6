"""When Ctrl-C is allowed to stop the session's work."""

import signal
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType

_SECONDS_TO_UNWIND, _SECONDS_BETWEEN_TRIES = 2.0, 0.05


class Interrupts:
    """The handler of Ctrl-C. While it is `installed`, Ctrl-C does nothing, except where it is `allowed`."""

    def __init__(self) -> None:
        self._is_allowed = False
        self._deaf_until = 0.0
        self._retry: threading.Timer | None = None

    @contextmanager
    def installed(self) -> Iterator[None]:
        before = signal.signal(signal.SIGINT, self._handle)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, before)

    @contextmanager
    def allowed(self) -> Iterator[None]:
        self._is_allowed, self._deaf_until = True, 0.0
        try:
            yield
        finally:
            self._is_allowed = False
            if self._retry:
                self._retry.cancel()

    def _handle(self, number: int, frame: FrameType | None) -> None:
        # A key that is held down must not cut short the tidying after its first press.
        if not self._is_allowed or time.monotonic() < self._deaf_until:
            return
        if _is_importing(frame):
            self._retry = threading.Timer(_SECONDS_BETWEEN_TRIES, signal.raise_signal, [signal.SIGINT])
            self._retry.start()
            return
        self._deaf_until = time.monotonic() + _SECONDS_TO_UNWIND
        raise KeyboardInterrupt


def ignore_hangup(until_closed: ExitStack) -> None:
    """Ignore the signal of a closed terminal until the stack is closed.

    A terminal that is closed first ends the input, and its signal comes while the log is being written.
    """
    if hasattr(signal, "SIGHUP"):
        until_closed.callback(signal.signal, signal.SIGHUP, signal.signal(signal.SIGHUP, signal.SIG_IGN))


def _is_importing(frame: FrameType | None) -> bool:
    """Whether an import is under way. A library that is stopped halfway may never load again in this process."""
    callers = traceback.walk_stack(frame) if frame else ()
    return any(each.f_code.co_filename.startswith("<frozen importlib") for each, _ in callers)
