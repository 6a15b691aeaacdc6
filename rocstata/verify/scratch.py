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
        self.uses = 0  # how often a file has been asked for
        self._copies: dict[str, Path] = {}

    def located(self, path: Path) -> Path:
        """An unknown working folder is no obstacle, since a file is also looked for by its bare name."""
        return (self.folder or Path()) / str(path).replace("\\", "/")

    def is_folder(self, path: Path) -> bool:
        """The log's folders may be another machine's."""
        return True

    def target(self, path: Path) -> Path:
        self.uses += 1
        if path in self._copies.values():
            return path
        copy = self.scratch / f"{len(self._copies)}{path.suffix[:20]}"
        return self._copies.setdefault(self._key(self.located(path)), copy)

    def source(self, path: Path) -> Path:
        """Where our copy of a file is unknown, the one that Stata wrote is the better guess."""
        self.uses += 1
        named = super().source(path)
        if self.folder and named.is_relative_to(Path.cwd()):  # after `cd sub`, look in sub beside the log too
            named = named.relative_to(Path.cwd())
        spellings = (named, path, PureWindowsPath(path).name)
        places = [folder / each for each in spellings for folder in (Path(), self._log_folder)]
        copies = [self._copies.get(key := self._key(self.located(path)))]
        for file in [*places, *copies] if self.unknown_files.cause_of(key) else [*copies, *places]:
            if file and os.path.isfile(file):  # noqa: PTH113 - Path.is_file raises on a name that is too long
                return file
        return named
