"""A file that `postfile` has opened."""

from dataclasses import dataclass
from pathlib import Path


@dataclass
class Posting:
    """A postfile's rows, which wait here until `postclose` writes them.

    types: each variable with its storage type.
    was_cut_short: Ctrl-C or an error stopped the lines while it was open, so rows may be lacking.
    """

    path: Path
    types: dict[str, str]
    rows: list[list[float | str]]
    was_cut_short: bool = False
