"""Where a rerun finds its files, and where it writes so that none of the user's is touched."""

import os
from pathlib import Path, PureWindowsPath

from rocstata.files import Workspace
from rocstata.unknown import trial


class ScratchFiles(Workspace):
    """The files of a rerun. Each is written to the scratch folder, and read back from there."""

    replaces_freely = True

    def __init__(self, scratch: Path, log_folder: Path) -> None:
        super().__init__()
        self.scratch, self._log_folder = scratch, log_folder
        self.uses = 0  # how often a file has been asked for
        self._copies: dict[str, Path] = {}

    def located(self, path: Path) -> Path:
        """The path in the working folder. That may be unknown, since a file is also looked for by its bare name."""
        return (self.folder or Path()) / str(path).replace("\\", "/")

    def is_folder(self, path: Path) -> bool:
        """Take any folder to exist, since the log's may be another machine's."""
        return True

    def note_written(self, path: Path) -> None:
        """Record that a file is now known, unless the line wrote it from stale values, as `postclose` can."""
        if not trial.get():
            super().note_written(path)

    def target(self, path: Path) -> Path:
        self.uses += 1
        if path in self._copies.values():
            return path
        copy = self.scratch / f"{len(self._copies)}{path.suffix[:20]}"
        return self._copies.setdefault(self._key(self.located(path)), copy)

    def source(self, path: Path) -> Path:
        """Where to read a file: from our copy, or, if we have none or it is unknown, from the one that Stata wrote."""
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
