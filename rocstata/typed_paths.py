"""Paths that messages spell as the user typed them."""

import sys
from pathlib import Path

if sys.platform == "win32":  # Python 3.11 cannot subclass Path itself
    from pathlib import WindowsPath as _SystemPath
else:
    from pathlib import PosixPath as _SystemPath


class TypedPath(_SystemPath):
    """A path that an f-string spells as it was typed. `str` gives the system's own spelling, as for any path.

    pathlib respells a name: it drops a leading `./`, and on Windows it turns each slash into a backslash.
    """

    spelling = ""  # a path that is derived from this one, such as its parent, has none

    def __format__(self, format_spec: str) -> str:
        return format(self.spelling or str(self), format_spec)


def spelt_as(spelling: str, path: Path) -> Path:
    """The same path, which messages will spell in this way."""
    typed = TypedPath(path)
    typed.spelling = spelling
    return typed


def with_name_as_typed(path: Path, name: str) -> Path:
    """Another file in the same folder, which is still spelt as it was typed."""
    spelling, other = f"{path}", path.with_name(name)
    return spelt_as(spelling.removesuffix(path.name) + name, other) if spelling.endswith(path.name) else other


def with_default_suffix(path: Path, suffix: str) -> Path:
    """The path with this extension added, unless it has one."""
    return path if path.suffix or not path.name else with_name_as_typed(path, path.name + suffix)
