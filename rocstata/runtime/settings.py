"""The settings of a session."""

import re
from dataclasses import dataclass, field
from typing import Literal

from rocstata.errors import StataError
from rocstata.render.wording import TableFormats

DEFAULT_VERSION = 19
OLDEST_VERSION = 8
USUAL_LINESIZE = 79
LINESIZES = range(40, 256)


def parse_release(text: str) -> int:
    """The release to imitate: 14, or 14.2, is Stata 14."""
    release = re.fullmatch(r"([0-9]{1,2})(\.[0-9]*)?", text.strip())
    if not release or int(release[1]) < OLDEST_VERSION:
        raise StataError(f"{text} is not a Stata release from {OLDEST_VERSION} on, such as 14 or 17.0")
    return int(release[1])


@dataclass(eq=False)
class Settings:
    """What the shell's flags and the `set` commands have chosen for a session.

    `version` is the release that is imitated, and `declared_version` what the `version` command said.
    `textbook` turns off those of Stata's shortcuts that move a printed number.
    """

    version: int = DEFAULT_VERSION
    textbook: bool = False
    threads: int | None = None
    linesize: int = USUAL_LINESIZE
    linesize_is_set: bool = False
    level: float = 95
    maxiter: int = 300
    table_formats: TableFormats = field(default_factory=TableFormats)
    rng: str = "default"
    numeric_type: Literal["float", "double"] = "float"
    varabbrev: bool = True
    declared_version: float | None = None
