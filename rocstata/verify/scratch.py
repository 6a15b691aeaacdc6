"""Where a rerun finds its files, and where it writes so that none of the user's is touched."""

import os
from pathlib import Path, PureWindowsPath

from rocstata.files import Workspace


class ScratchFiles(Workspace):
    """A file that the log wrote is read back from the scratch folder."""

    replaces_freely = True

    def __init__(self, scratch: Path, log_folder: Path) -> None:
        super().__init__()
        self.scratch, self._log_folder = scratch, log_folder
        self._copies: dict[str, Path] = {}

    def located(self, path: Path) -> Path:
        """An unknown working folder is no obstacle, since a file is also looked for by its bare name."""
        return (self.folder or Path()) / str(path).replace("\\", "/")

    def is_folder(self, path: Path) -> bool:
        """The log's folders may be another machine's."""
        return True

    def target(self, path: Path) -> Path:
        if path.is_relative_to(self.scratch):
            return path
        return self._copies.setdefault(
            self._key(path), self.scratch / f"{len(self._copies)}{path.suffix[:20]}"
        )

    def source(self, path: Path) -> Path:
        """Where our copy of a file is unknown, the one that Stata wrote is the better guess."""
        is_unknown = self.unknown_files.cause_of(self._key(path))
        named, name = super().source(path), PureWindowsPath(path).name
        places = (named, self._log_folder / named, Path(name), self._log_folder / name)
        copies = [self._copies.get(self._key(path))]
        for file in [*places, *copies] if is_unknown else [*copies, *places]:
            if file and os.path.isfile(file):  # noqa: PTH113 - Path.is_file raises on a name that is too long
                return file
        return named
