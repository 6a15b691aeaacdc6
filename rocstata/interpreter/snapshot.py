"""Undoing a command that was stopped part of the way, by Ctrl-C or by something that we lack."""

from copy import copy, deepcopy
from typing import Any

from rocstata.data.dataset import Dataset
from rocstata.interpreter.session import Session
from rocstata.results.stored import Stored
from rocstata.runtime.context import NamedValues
from rocstata.runtime.frames import Frame
from rocstata.runtime.recording import Recording
from rocstata.runtime.settings import Settings
from rocstata.unknown import Marks, Named

# What commands change in place. Anything else, such as a variable or a fit, is only ever replaced.
_CHANGEABLE = (Dataset, Frame, Marks, Named, NamedValues, Recording, Settings, Stored)
# These tell of what has happened outside the session's memory, which cannot be taken back.
_NOT_UNDONE = ("files", "omissions")


class Snapshot:
    """The data, macros, programs, results, settings and generator as they are now. No array is copied."""

    def __init__(self, session: Session) -> None:
        self._context = context = session.context
        self._generators = deepcopy(context.generators)
        self._is_quiet = context.console.quiet
        self._contents: dict[int, tuple[Any, Any]] = {}
        for holder in (session, context):
            self._contents[id(holder)] = vars(holder), dict(vars(holder))
            for name, part in vars(holder).items():
                if name not in _NOT_UNDONE:
                    self._keep(part)

    def _keep(self, part: object) -> None:
        if isinstance(part, _CHANGEABLE):
            part = vars(part)
        if isinstance(part, dict | list | set) and id(part) not in self._contents:
            self._contents[id(part)] = part, copy(part)
            for inner in part.values() if isinstance(part, dict) else part:
                self._keep(inner)

    def restore(self) -> None:
        """Put all back. Each container is filled again in place, since results and fits are told apart by identity."""
        for container, contents in self._contents.values():
            container.clear()
            (container.extend if isinstance(container, list) else container.update)(contents)
        self._context.generators, self._context.console.quiet = self._generators, self._is_quiet
