"""Asking a compiled library to read a file, in a way that survives its crashing on a damaged one."""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rocstata.data.readers.source import Source
from rocstata.errors import StataError

_PROGRAM = Path(__file__).with_name("library_process.py")
# Far more than a sound file needs; a damaged one can send a library round in circles.
_SECONDS, _SECONDS_PER_BYTE = 60, 5e-6


def ask_library(task: str, source: Source, description: str, *arguments: str | None) -> dict[str, Any]:
    """The answer of the function named `task` in library_process.py."""
    try:
        with _on_disk(source) as path:
            process = subprocess.run(
                [sys.executable, "-P", str(_PROGRAM)],  # -P: our modules must not shadow the standard library
                input=pickle.dumps((task, (str(path), *arguments))),
                capture_output=True,
                timeout=_SECONDS + _SECONDS_PER_BYTE * path.stat().st_size,
            )
    except subprocess.TimeoutExpired:
        answer: dict[str, Any] = {"failure": "reading it did not end"}
    except OSError as error:
        raise StataError(f"file {source.name} could not be read: {error.strerror or error}", 692) from error
    else:
        crashed = process.returncode != 0
        answer = {"failure": "it is damaged, or too large"} if crashed else pickle.loads(process.stdout)
    if "failure" in answer:
        cause = " ".join(answer["failure"].split())[:200]
        hint = "name its encoding with --encoding" if "encoding" in cause or "codec" in cause else None
        raise StataError(f"file {source.name} could not be read as {description}: {cause}", 610, hint)
    return answer


@contextmanager
def _on_disk(source: Source) -> Iterator[Path]:
    if isinstance(source.content, Path):
        yield source.content.resolve()
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data")
        path.write_bytes(source.content)
        yield path


def protected(name: str) -> StataError:
    hint = "open it in the program that made it, and save a copy without the password"
    return StataError(f"file {name} is protected by a password", 610, hint)
