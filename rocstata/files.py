"""Finding the files that commands name, and writing them whole or not at all."""

import errno
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from itertools import count
from pathlib import Path
from typing import NamedTuple

from rocstata.disk import (
    Content,
    append_whole,
    is_held_open,
    is_stream,
    rename_if_free,
    rename_over,
    staged,
    write_stream,
)
from rocstata.errors import StataError
from rocstata.typed_paths import spelt_as, with_default_suffix, with_name_as_typed
from rocstata.unknown import Cause, Marks, meet

_NO_ROOM = {errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC)}
_IGNORES_CASE = sys.platform in ("win32", "darwin")


class Workspace:
    """Where a session's files are: its own working folder, and the files whose contents are unknown.

    `verify` has a subclass, which sends every write to a scratch folder.
    """

    replaces_freely = False

    def __init__(self) -> None:
        self.folder: Path | None = None  # None is the process's working folder
        self.unknown_folder: Cause | None = None
        self.unknown_files = Marks("file")
        # By full path, the flag or open log that will write each at its end.
        self.reserved: dict[Path, str] = {}

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Read and write every file through this workspace while the block runs."""
        token = _workspace.set(self)
        try:
            yield
        finally:
            _workspace.reset(token)

    def located(self, path: Path) -> Path:
        if not path.is_absolute():
            meet("the working folder", self.unknown_folder)
        return path if self.folder is None else spelt_as(f"{path}", self.folder / path)

    def source(self, path: Path) -> Path:
        """Where to read the file that a command names."""
        if self.unknown_files:
            self.unknown_files.meet(self._key(path))
        return self.located(path)

    def target(self, path: Path) -> Path:
        """Where to write the file that a command names."""
        return self.located(path)

    def meet_folder_of(self, path: Path) -> None:
        """Raise Unknown if the path's folder is not there, and a line that was not run might have made it."""
        if self.unknown_files and not self.located(path).parent.is_dir():
            self.source(path.parent)

    def is_folder(self, path: Path) -> bool:
        return any(map(os.path.isdir, (self.source(path), self.located(path))))

    def make_folder(self, path: Path) -> None:
        """Make a folder at the path's `target`. Like the next two methods, it raises OSError if that fails."""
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
        """Mark a file as unknown: a line that was not run would have written it, perhaps adding an extension."""
        if "\0" in name:  # no file can have such a name
            return
        path = _expanded(name.replace("\\", "/"))
        # A name whose start is unknown may lie in any folder.
        key = os.path.normcase(path) if name.startswith("*") else self._key(path)
        self.unknown_files.mark(key, cause)
        if not path.suffix:
            self.unknown_files.mark(f"{key}.*", cause)

    def mark_folder(self, name: str, cause: Cause) -> None:
        """Mark as unknown the missing folders of this path, which a line that was not run would have made."""
        path = _expanded(name.replace("\\", "/"))
        for folder in () if "\0" in name else (path, *path.parents):
            if not os.path.isdir(key := self._key(folder)):  # noqa: PTH112 - Path.is_dir can raise
                self.unknown_files.mark(key, cause)

    def writer_of(self, path: Path) -> str | None:
        """What has reserved the file that a command names, if anything has."""
        found = (writer for held, writer in self.reserved.items() if same_file(held, self.located(path)))
        return next(found, None)

    def note_written(self, path: Path) -> None:
        if self.unknown_files:
            self.unknown_files.clear(self._key(path))

    def _key(self, path: Path) -> str:
        return os.path.normcase(os.path.realpath(path if self.folder is None else self.folder / path))


_workspace: ContextVar[Workspace | None] = ContextVar("workspace", default=None)


def _current() -> Workspace:
    return _workspace.get() or Workspace()


def path_to_read(path: Path) -> Path:
    return _current().source(path)


def full_path(path: Path) -> Path:
    """The one name of the file that a command means by this path, whatever the working folder."""
    return Path(os.path.realpath(_current().located(path)))


def file_exists(path: Path) -> bool:
    """Whether writing to this path would replace something."""
    return os.path.lexists(_current().target(path))


def named_path(name: str, default_suffix: str = "") -> Path:
    """The path that a user typed, with Stata's default extension if it has none."""
    if not name or "\0" in name:
        raise StataError("invalid file specification")
    path = with_default_suffix(spelt_as(name, _expanded(name)), default_suffix)
    # Do-files from Windows part folders with backslashes, which elsewhere could also be part of a name.
    if "\\" in name and not any(
        os.path.lexists((_current().folder or Path()) / each) for each in (path, _expanded(name))
    ):
        return with_default_suffix(spelt_as(name, _expanded(name.replace("\\", "/"))), default_suffix)
    return path


def in_other_case(path: Path) -> Path | None:
    """The one file that Windows and macOS, which ignore case, would find under this path."""
    found = Path()
    for part in path.parts:
        if not os.path.lexists(_current().located(found / part)):
            try:
                entries = [entry.name for entry in _current().located(found).iterdir()]
            except OSError:
                return None
            alike = [name for name in entries if name.casefold() == part.casefold()]
            if len(alike) != 1:
                return None
            part = alike[0]
        found /= part
    return None if found == path else found


def _expanded(name: str) -> Path:
    """The path with `~` expanded. A name that the locale cannot spell is looked for in UTF-8, as Stata writes it."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        name = os.fsdecode(name.encode(errors="replace"))
    return Path(os.path.expanduser(name))  # noqa: PTH111 - Path.expanduser raises on an unknown user


def same_file(first: Path, second: Path) -> bool:
    """Whether two names lead to one file, links included, be it there yet or not."""
    try:
        return first.samefile(second)
    except OSError:
        one, other = os.path.realpath(first), os.path.realpath(second)
        return one.lower() == other.lower() if _IGNORES_CASE else one == other


def check_writable(path: Path, *, replace: bool = True) -> None:
    """Fail now, before any long work, if writing to this path would fail later."""
    workspace = _current()
    if writer := workspace.writer_of(path):
        hint = "one would replace the other; give them different names"
        raise StataError(f"file {path} is already being written by {writer}", 608, hint)
    workspace.meet_folder_of(path)
    replace = replace or workspace.replaces_freely
    if not replace and file_exists(path):
        workspace.source(path)  # a line that was not run may have erased it
    with _reported(path):
        path = workspace.target(path)
        with suppress(FileNotFoundError):
            path.stat()  # fails for a name that the system forbids, as Windows does one with ? or *
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "Is a directory")
        if is_stream(path):
            return
        if path.exists() and not replace:
            raise FileExistsError
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "Permission denied")
        with staged(path, b""):
            pass


def write_file(path: Path, content: bytes, *, replace: bool = True) -> None:
    check_writable(path, replace=replace)
    write_files([(path, content)], replace=replace)


def write_files(outputs: Sequence[tuple[Path, Content]], *, replace: bool = True) -> None:
    """Write every file under a temporary name, and rename them only when all are whole.

    Without `replace`, a file that another run has made in the meantime is r(602), and none is written.
    """
    workspace = _current()
    with ExitStack() as temporaries:
        ready: list[_Staged] = []
        for named, content in outputs:
            with _reported(named):
                if is_stream(path := workspace.target(named)):
                    write_stream(path, content)
                else:
                    ready.append(_Staged(named, path, temporaries.enter_context(staged(path, content))))
        (_replace_all if replace or workspace.replaces_freely else _add_all)(ready)
    for named, _ in outputs:
        workspace.note_written(named)


class _Staged(NamedTuple):
    """A file that is whole, and waits under a temporary name. `named` is what the user typed for `target`."""

    named: Path
    target: Path
    temporary: Path


def _add_all(files: Sequence[_Staged]) -> None:
    with ExitStack() as undoing:
        for file in files:
            with _reported(file.named):
                undoing.callback(rename_if_free(file.temporary, file.target).unlink)
        undoing.pop_all()


def _replace_all(files: Sequence[_Staged]) -> None:
    """Give the staged files their names.

    A file that is open elsewhere stays as it is, and its new content gets a free name. The others are replaced.
    """
    held = []
    for file in files:
        with _reported(file.named):
            try:
                rename_over(file.temporary, file.target)
            except OSError as error:
                if not (is_held_open(error) and file.target.exists()):
                    raise
                held.append(file)
    if held:
        spares = [_rename_to_free_name(file.temporary, file.named) for file in held]
        raise _open_elsewhere([file.named for file in held], spares, has_others=len(files) > len(held))


def _open_elsewhere(held: Sequence[Path], spares: Sequence[Path], *, has_others: bool = False) -> StataError:
    cause = "it is open in another program, such as Word or Excel, or is protected"
    message = "\n".join(f"file {path} could not be changed: {cause}" for path in held)
    hint = f"the new results are in {' and '.join(map(format, spares))} instead"
    return StataError(message, 603, hint + "; the other files were written as asked" * has_others)


def write_under_free_name(path: Path, content: bytes) -> Path:
    """Write a.png or, if that is taken, a-2.png, a-3.png and so on. Returns the name that was free."""
    with _reported(path), staged(_current().target(path), content) as temporary:
        return _rename_to_free_name(temporary, path)


def _rename_to_free_name(temporary: Path, path: Path) -> Path:
    workspace, free = _current(), path
    with _reported(path):
        for number in count(2):
            with suppress(FileExistsError):
                if not (file_exists(free) or workspace.writer_of(free)):
                    rename_if_free(temporary, workspace.target(free))
                    break
            free = with_name_as_typed(path, f"{path.stem}-{number}{path.suffix}")
    return free


def append_to_file(path: Path, content: bytes) -> None:
    """Add to whatever the file holds by now, which another run may have added to as well."""
    target = _current().target(path)
    with _reported(path):
        try:
            (write_stream if is_stream(target) else append_whole)(target, content)
        except OSError as error:
            if not (is_held_open(error) and target.is_file()):
                raise
            raise _open_elsewhere([path], [write_under_free_name(path, content)]) from error


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except FileExistsError:
        hint = "add the replace option to overwrite it"
        raise StataError(f"file {path} already exists", 602, hint) from None
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        if error.errno in _NO_ROOM:
            raise StataError(f"file {path} could not be written: {cause}", 699) from error
        raise StataError(f"file {path} could not be opened: {cause}", 603) from error
