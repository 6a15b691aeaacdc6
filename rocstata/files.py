"""Writing files whole or not at all."""

import errno
import os
import stat
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from rocstata.errors import StataError
from rocstata.unknown import Cause, Marks, meet

_NO_ROOM = {errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC)}


class Workspace:
    """Where a session's files are: its own working folder, and the files whose contents are unknown.

    `verify` has a subclass, which sends every write to a scratch folder.
    """

    replaces_freely = False

    def __init__(self) -> None:
        self.folder: Path | None = None  # None is the process's working folder
        self.unknown_folder: Cause | None = None
        self.unknown_files = Marks("file")

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Meanwhile every file is read and written through this workspace."""
        token = _workspace.set(self)
        try:
            yield
        finally:
            _workspace.reset(token)

    def located(self, path: Path) -> Path:
        if not path.is_absolute():
            meet("the working folder", self.unknown_folder)
        return path if self.folder is None else self.folder / path

    def source(self, path: Path) -> Path:
        """Where to read the file that a command names."""
        if self.unknown_files:
            self.unknown_files.meet(self._key(path))
        return self.located(path)

    def target(self, path: Path) -> Path:
        """Where to write the file that a command names."""
        return self.located(path)

    def is_folder(self, path: Path) -> bool:
        return any(map(os.path.isdir, (self.source(path), self.located(path))))

    def make_folder(self, path: Path) -> None:
        """Raises OSError, as the next two do. Each changes only the `target`."""
        if os.path.lexists(self.source(path)):
            raise FileExistsError(errno.EEXIST, "File exists")
        self.target(path).mkdir()

    def remove_folder(self, path: Path) -> None:
        self._remove(path, Path.rmdir)

    def erase(self, path: Path) -> None:
        self._remove(path, Path.unlink)

    def _remove(self, path: Path, remove: Callable[[Path], None]) -> None:
        if not os.path.lexists(self.source(path)):
            raise FileNotFoundError(errno.ENOENT, "No such file or directory")
        if os.path.lexists(target := self.target(path)):
            remove(target)

    def mark(self, name: str, cause: Cause) -> None:
        """A line that was not run would have written this file, perhaps adding an extension."""
        path = Path(os.path.expanduser(name.replace("\\", "/")))  # noqa: PTH111 - see named_path
        self.unknown_files.mark(self._key(path), cause)
        if not path.suffix:
            self.unknown_files.mark(f"{self._key(path)}.*", cause)

    def note_written(self, path: Path) -> None:
        if self.unknown_files:
            self.unknown_files.clear(self._key(path))

    def _key(self, path: Path) -> str:
        return os.path.realpath(path if self.folder is None else self.folder / path)


_workspace: ContextVar[Workspace | None] = ContextVar("workspace", default=None)


def _current() -> Workspace:
    return _workspace.get() or Workspace()


def path_to_read(path: Path) -> Path:
    return _current().source(path)


def file_exists(path: Path) -> bool:
    """Whether writing to this path would replace something."""
    return os.path.lexists(_current().target(path))


def named_path(name: str, default_suffix: str = "") -> Path:
    """The path that a user typed, with Stata's default extension if it has none."""
    if not name or "\0" in name:
        raise StataError("invalid file specification")
    path = Path(os.path.expanduser(name))  # noqa: PTH111 - Path.expanduser raises on an unknown user
    return path if path.suffix or not path.name else path.with_name(path.name + default_suffix)


def same_file(first: Path, second: Path) -> bool:
    """Whether two names lead to one file, links included, be it there yet or not."""
    try:
        return first.samefile(second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


def check_writable(path: Path, *, replace: bool = True) -> None:
    """Fail now, before any long work, if writing to this path would fail later."""
    workspace = _current()
    path, replace = workspace.target(path), replace or workspace.replaces_freely
    with _reported(path):
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "Is a directory")
        if _is_device(path):
            return
        if path.exists() and not replace:
            raise StataError(f"file {path} already exists", 602, "add the replace option to overwrite it")
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "Permission denied")
        probe = _temporary_beside(path)
        probe.touch(exist_ok=False)
        probe.unlink()


def write_file(path: Path, content: bytes, *, replace: bool = True) -> None:
    check_writable(path, replace=replace)
    write_files([(path, content)])


def write_files(outputs: Sequence[tuple[Path, bytes]]) -> None:
    """Write every file under a temporary name, and rename them only when all are whole."""
    workspace, named = _current(), [path for path, _ in outputs]
    outputs = [(workspace.target(path), content) for path, content in outputs]
    staged: list[tuple[Path, Path]] = []
    try:
        for path, content in outputs:
            with _reported(path):
                if _is_device(path):
                    path.write_bytes(content)
                    continue
                temporary = _temporary_beside(path)
                staged.append((path, temporary))
                with temporary.open("xb") as file:
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
                if path.exists():
                    temporary.chmod(stat.S_IMODE(path.stat().st_mode))
        for path, temporary in staged:
            with _reported(path):
                temporary.replace(os.path.realpath(path))
        for path in named:
            workspace.note_written(path)
    finally:
        for _, temporary in staged:
            with suppress(OSError):
                temporary.unlink()


def _is_device(path: Path) -> bool:
    """A rename would replace /dev/null or a named pipe, so those are written directly."""
    return path.exists() and not path.is_file() and not path.is_dir()


def _temporary_beside(path: Path) -> Path:
    return Path(os.path.realpath(path)).parent / f".rocstata-{os.urandom(6).hex()}.tmp"


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        if error.errno in _NO_ROOM:
            raise StataError(f"file {path} could not be written: {cause}", 699) from error
        raise StataError(f"file {path} could not be opened: {cause}", 603) from error
