"""Putting bytes on disk so that neither a failure nor another run at the same time loses anything."""

import errno
import os
import re
import stat
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

Content = bytes | Iterable[bytes]  # the latter for what is too large to hold at once

_MOST_LINKS = 40
_SECONDS_BETWEEN_RENAMES = (0.02, 0.1, 0.4)


def is_stream(path: Path) -> bool:
    """Whether the path is /dev/null, /dev/stdout, a named pipe or the like, which a rename must not replace."""
    return _descriptor(path) is not None or (path.exists() and not path.is_file() and not path.is_dir())


def write_stream(path: Path, content: Content) -> None:
    """Write to a path that `is_stream`.

    Opening /dev/stdout anew would empty the file behind it, so its open descriptor is used.
    """
    descriptor = _descriptor(path)
    if descriptor is not None and sys.stdout:
        sys.stdout.flush()
    with path.open("wb") if descriptor is None else os.fdopen(descriptor, "wb", closefd=False) as stream:
        stream.writelines(_blocks(content))


@contextmanager
def staged(path: Path, content: Content) -> Iterator[Path]:
    """A temporary file beside `path` that holds the content, and that nobody can read who cannot read `path`."""
    temporary = Path(os.path.realpath(path)).parent / f".rocstata-{os.urandom(6).hex()}.tmp"
    earlier = path.stat() if path.exists() else None
    mode = 0o600 if earlier else 0o666
    try:
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.writelines(_blocks(content))
            file.flush()
            if content:
                os.fsync(file.fileno())
        if earlier:
            _copy_permissions(earlier, temporary)
        yield temporary
    finally:
        with suppress(OSError):
            temporary.unlink()


def rename_over(temporary: Path, path: Path) -> None:
    """Give a staged file its name, in place of any file that has it.

    Windows refuses while either file is open. A virus scanner opens each new file for a moment, so we try again.
    """
    for seconds in _SECONDS_BETWEEN_RENAMES:
        with suppress(PermissionError):
            temporary.replace(os.path.realpath(path))
            return
        time.sleep(seconds)
    temporary.replace(os.path.realpath(path))


def is_held_open(error: OSError) -> bool:
    """Whether this is how Windows, or a disk that it shares, refuses to change a file that a program has open."""
    return isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ETXTBSY)


def rename_if_free(temporary: Path, path: Path) -> Path:
    """Give a staged file its name, or raise FileExistsError; no other run can come in between."""
    real = Path(os.path.realpath(path))
    try:
        real.hardlink_to(temporary)
    except FileExistsError:
        raise
    except OSError:  # FAT and some network disks have no hard links
        real.touch(exist_ok=False)
        temporary.replace(real)
    return real


def append_whole(path: Path, content: bytes) -> None:
    """Add all of the content or, if the disk fills up, none of it."""
    with path.open("ab", buffering=0) as file:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):  # some network disks have no locks
                fcntl.flock(file, fcntl.LOCK_EX)
        size, rest = file.seek(0, os.SEEK_END), memoryview(content)
        try:
            while rest:
                rest = rest[file.write(rest) :]
            os.fsync(file.fileno())
        except OSError:
            file.truncate(size)
            raise


def _blocks(content: Content) -> Iterable[bytes]:
    return [content] if isinstance(content, bytes) else content


def _copy_permissions(earlier: os.stat_result, temporary: Path) -> None:
    mode = stat.S_IMODE(earlier.st_mode)
    if sys.platform != "win32" and temporary.stat().st_gid != earlier.st_gid:
        try:
            os.chown(temporary, -1, earlier.st_gid)
        except OSError:  # the rights of one group must not pass to another
            mode = mode & ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    temporary.chmod(mode)


def _descriptor(path: Path) -> int | None:
    """The open file of this process that /dev/stdout, /dev/fd/3 or a link to one stands for."""
    for _ in range(_MOST_LINKS):
        path = Path(os.path.realpath(path.parent), path.name)
        if named := re.fullmatch(rf"/(?:dev|proc/{os.getpid()})/fd/([0-9]{{1,9}})", str(path)):
            return int(named[1])
        if not os.path.islink(path):  # noqa: PTH114 - Path.is_symlink raises in a folder that is closed to us
            break
        path = path.parent / path.readlink()
    return None
