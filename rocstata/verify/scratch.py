"""Where a rerun finds its files, and where it writes so that none of the user's is touched."""

import os
from pathlib import Path, PureWindowsPath


class ScratchFiles:
    """A `rocstata.files.Detour`. A file that the log wrote is read back from the scratch folder."""

    def __init__(self, scratch: Path, log_folder: Path) -> None:
        self._scratch, self._log_folder = scratch, log_folder
        self._copies: dict[str, Path] = {}

    def target(self, path: Path) -> Path:
        if self.holds(path):
            return path
        return self._copies.setdefault(_key(path), self._scratch / f"{len(self._copies)}{path.suffix[:20]}")

    def source(self, path: Path) -> Path:
        """The log's folders may be another machine's, so the bare name is tried too."""
        name = PureWindowsPath(path).name
        for place in (path, self._log_folder / path, Path(name), self._log_folder / name):
            for file in (self._copies.get(_key(place)), place):
                if file and os.path.isfile(file):  # noqa: PTH113 - Path.is_file raises on a name that is too long
                    return file
        return path

    def holds(self, path: Path) -> bool:
        return path in self._copies.values()

    def stamps(self) -> dict[Path, tuple[int, int]]:
        """Something that changes, for each file, whenever it is written."""
        statuses = {path: path.stat() for path in self._copies.values() if path.exists()}
        return {path: (status.st_ino, status.st_mtime_ns) for path, status in statuses.items()}


def _key(path: Path) -> str:
    return os.path.normpath(Path.cwd() / str(path).replace("\\", "/"))
