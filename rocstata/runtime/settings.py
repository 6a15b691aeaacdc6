"""The settings of a session."""

import re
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


class Settings:
    """`textbook` turns off those of Stata's shortcuts that move a printed number.

    `version` is the release that is imitated, and `declared_version` what the `version` command said.
    """

    def __init__(
        self,
        version: int = DEFAULT_VERSION,
        textbook: bool = False,
        threads: int | None = None,
        linesize: int = USUAL_LINESIZE,
    ) -> None:
        self.version, self.textbook, self.threads, self.linesize = version, textbook, threads, linesize
        self.level: float = 95
        self.linesize_is_set = False
        self.maxiter = 300
        self.table_formats = TableFormats()
        self.rng = "default"
        self.numeric_type: Literal["float", "double"] = "float"
        self.varabbrev = True
        self.declared_version: float | None = None
