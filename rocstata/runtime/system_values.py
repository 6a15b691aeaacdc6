"""The values of c(), such as c(N) and c(current_date)."""

import math
from collections.abc import Callable
from datetime import datetime
from typing import Protocol

from rocstata.data.dataset import Dataset
from rocstata.errors import StataError
from rocstata.render.data_messages import date_text
from rocstata.runtime.settings import Settings
from rocstata.unknown import Marks


class State(Protocol):
    """The part of a Context that c() reports on."""

    data: Dataset
    settings: Settings
    marks: Marks

    @property
    def return_code(self) -> int: ...


_VALUES: dict[str, Callable[[State], float | str]] = {
    "N": lambda state: state.data.row_count,
    "current_date": lambda state: date_text(datetime.now()),
    "current_time": lambda state: f"{datetime.now():%H:%M:%S}",
    "k": lambda state: len(state.data.varlist("_all")),
    "level": lambda state: state.settings.level,
    "linesize": lambda state: state.settings.linesize,
    "pi": lambda state: math.pi,
    "rc": lambda state: state.return_code,
    "stata_version": lambda state: state.settings.version,
}


def system_value(name: str, state: State) -> float | str:
    if name not in _VALUES:
        raise StataError(f"c({name}) undefined", 133, f"supported: {', '.join(_VALUES)}")
    state.marks.meet(f"set {name}")
    state.marks.meet(f"c({name})")
    return _VALUES[name](state)
