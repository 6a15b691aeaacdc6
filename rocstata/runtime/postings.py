"""A file that `postfile` has opened."""

from pathlib import Path
from typing import NamedTuple


class Posting(NamedTuple):
    """`types` maps each variable to its storage type. The rows wait here until `postclose` writes them."""

    path: Path
    types: dict[str, str]
    rows: list[list[float | str]]
