"""The values of c(), such as c(N) and c(current_date)."""

import math
import os
import sys
from collections.abc import Callable
from datetime import datetime
from getpass import getuser
from pathlib import Path
from string import ascii_lowercase
from tempfile import gettempdir
from typing import Protocol

from rocstata.core.calendar import MONTH_NAMES
from rocstata.core.sampling.generators import Generators
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.variable import INTEGER_RANGES
from rocstata.errors import StataError, Unsupported
from rocstata.files import Workspace
from rocstata.graphs.store import GraphStore
from rocstata.render.data.data_messages import date_text
from rocstata.runtime.console import Console
from rocstata.runtime.settings import Settings
from rocstata.syntax.varlists import LONGEST_NAME
from rocstata.unknown import Marks


class State(Protocol):
    """The part of a Context that c() reports on."""

    console: Console
    data: Dataset
    data_file: Path | None
    generators: Generators
    graphs: GraphStore
    marks: Marks
    settings: Settings
    workspace: Workspace

    @property
    def return_code(self) -> int: ...


_WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday"
_LARGEST_DOUBLE = math.nextafter(2.0**1023, 0)
_LARGEST_FLOAT = 2.0**127 * (1 - 2.0**-24)

_CONSTANTS: dict[str, float | str] = {
    "pi": math.pi,
    "alpha": " ".join(ascii_lowercase),
    "ALPHA": " ".join(ascii_lowercase.upper()),
    "Months": " ".join(MONTH_NAMES),
    "Mons": " ".join(name[:3] for name in MONTH_NAMES),
    "Weekdays": _WEEKDAYS,
    "Wdays": " ".join(name[:3] for name in _WEEKDAYS.split()),
    "maxdouble": _LARGEST_DOUBLE,
    "mindouble": -_LARGEST_DOUBLE,
    "epsdouble": sys.float_info.epsilon,
    "smallestdouble": sys.float_info.min,
    "maxfloat": _LARGEST_FLOAT,
    "minfloat": -_LARGEST_FLOAT,
    "epsfloat": 2.0**-23,
    **{f"min{storage}": low for storage, (low, _) in INTEGER_RANGES.items()},
    **{f"max{storage}": high for storage, (_, high) in INTEGER_RANGES.items()},
    "maxstrvarlen": 2045,
    "maxstrlvarlen": 2_000_000_000,
    "namelen": LONGEST_NAME,
    "namelenchar": LONGEST_NAME,
    "os": {"darwin": "MacOSX", "win32": "Windows"}.get(sys.platform, "Unix"),
    "dirsep": "/",  # on Windows too
    "byteorder": "lohi" if sys.byteorder == "little" else "hilo",
    "more": "off",
    "frame": "default",
}


def _user_name(state: State) -> str:
    try:
        return getuser()
    except (OSError, KeyError):
        return ""


def _file_name(state: State) -> str:
    state.data.require(Aspect.ROWS)
    state.data.require(Aspect.FILE)
    return str(state.data_file or "")


def _is_unsaved(state: State) -> float:
    state.data.require_all()
    return float(state.data.unsaved)


_VALUES: dict[str, Callable[[State], float | str]] = {
    "N": lambda state: state.data.row_count,
    "k": lambda state: len(state.data.varlist("_all")),
    "filename": _file_name,
    "changed": _is_unsaved,
    "current_date": lambda state: date_text(datetime.now()),
    "current_time": lambda state: f"{datetime.now():%H:%M:%S}",
    "level": lambda state: state.settings.level,
    "maxiter": lambda state: state.settings.maxiter,
    "cformat": lambda state: state.settings.table_formats.cformat,
    "pformat": lambda state: state.settings.table_formats.pformat,
    "sformat": lambda state: state.settings.table_formats.sformat,
    "linesize": lambda state: state.settings.linesize,
    "noisily": lambda state: float(not state.console.quiet),
    "scheme": lambda state: state.graphs.scheme or ("stcolor" if state.settings.version >= 18 else "s2color"),
    "type": lambda state: state.settings.numeric_type,
    "varabbrev": lambda state: "on" if state.settings.varabbrev else "off",
    "rc": lambda state: state.return_code,
    "stata_version": lambda state: state.settings.version,
    "version": lambda state: state.settings.declared_version or state.settings.version,
    "userversion": lambda state: state.settings.declared_version or state.settings.version,
    "rng": lambda state: state.settings.rng,
    "rng_current": lambda state: state.generators.name,
    "rngstate": lambda state: state.generators.stream.state_text(),
    "seed": lambda state: state.generators.stream.state_text(),
    "pwd": lambda state: os.path.realpath(state.workspace.located(Path())),
    "tmpdir": lambda state: gettempdir(),
    "username": _user_name,
}
SYSTEM_NAMES = (*_VALUES, *_CONSTANTS)


def system_value(name: str, state: State) -> float | str:
    """The value of c(name).

    Stata has hundreds of these and adds more in each release, so a name that we lack is unsupported, not a user's
    slip.
    """
    if name not in SYSTEM_NAMES:
        hint = f"rocstata knows c() of {', '.join(_VALUES)}, and the usual constants"
        raise (Unsupported if name.isidentifier() else StataError)(f"c({name}) undefined", 133, hint)
    state.marks.meet(f"set {name}")
    state.marks.meet(f"c({name})")
    return _VALUES[name](state) if name in _VALUES else _CONSTANTS[name]
