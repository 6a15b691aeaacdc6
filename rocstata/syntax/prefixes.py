"""The `quietly`, `noisily` and `capture` that may stand before a command."""

import re

from rocstata import limits
from rocstata.syntax.scanning import abbreviates

_PREFIXES = ("QUIetly", "Noisily", "CAPture")
_FIRST_WORD = re.compile(r"\s*([a-z]+)(?:\s*:|\s|$|(?=\{))")


def split_prefixes(line: str) -> tuple[tuple[str, ...], str]:
    """The prefixes, spelled in full, and the rest of the line."""
    prefixes: list[str] = []
    while word := _FIRST_WORD.match(line):
        prefix = next((each for each in _PREFIXES if abbreviates(word[1], each)), None)
        if prefix is None:
            break
        prefixes.append(prefix.lower())
        limits.BLOCK_DEPTH.check(len(prefixes))
        line = line[word.end() :]
    return tuple(prefixes), line.strip()
