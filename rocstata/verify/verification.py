"""Verifying a log from start to end."""

import tempfile
from bisect import bisect
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from rocstata.interpreter.session import Policy
from rocstata.runtime.console import Console, ProgressDisplay, no_progress
from rocstata.runtime.settings import Settings
from rocstata.verify.comparison import Verdict
from rocstata.verify.entries import Entry, read_entries
from rocstata.verify.findings import Finding, Verification
from rocstata.verify.log_lines import log_lines, wrap_columns
from rocstata.verify.release import likely_releases
from rocstata.verify.rerun import Rerun
from rocstata.verify.scratch import ScratchFiles
from rocstata.verify.session import BEFORE, RerunSession

# The releases that began to bootstrap, and to draw, in a new way.
_ERAS = (12, 14)


@dataclass(frozen=True)
class Setup:
    """`release` is None unless the user names it. `data` and `seed` are what stood before the log began."""

    log_folder: Path = field(default_factory=Path)
    release: int | None = None
    data: str | None = None
    seed: int | None = None
    skip: tuple[str, ...] = ()
    settings: Settings = field(default_factory=Settings)
    read_options: ReadOptions = field(default_factory=ReadOptions)
    progress: ProgressDisplay = no_progress


def verify(content: bytes, setup: Setup) -> Verification:
    """Wording often fits several releases. Where a difference could be the release's, the others are tried."""
    lines = log_lines(content)
    texts = [line.text for line in lines]
    columns = wrap_columns(texts)
    entries = read_entries(lines, columns)
    if not entries:
        raise StataError(
            "no commands found in the log", 610, "a log shows each command after a dot and a blank"
        )
    if setup.release is not None:
        return _rerun(entries, columns, setup, setup.release, "as told")
    first, *others = likely_releases("\n".join(texts))
    best = _rerun(entries, columns, setup, first, "going by its wording")
    eras = {bisect(_ERAS, first)}
    for release in others:
        if any(_may_blame_release(each, bisect(_ERAS, release) in eras) for each in best.findings):
            eras.add(bisect(_ERAS, release))
            best = min(best, _rerun(entries, columns, setup, release, "going by its output"), key=_misfit)
    return best


def _may_blame_release(finding: Finding, era_was_tried: bool) -> bool:
    comparison = finding.comparison
    if comparison is None or not comparison.ours or comparison.logged == comparison.ours:
        return False
    has_other_layout = finding.shows_difference and not comparison.same_layout
    return has_other_layout or (finding.after_draws and not era_was_tried)


def _misfit(verification: Verification) -> tuple[int, int]:
    """Lower for a better fit. It counts agreements, so that a release cannot win by leaving more unchecked."""
    counts = verification.counts
    agreeing = counts[Verdict.IDENTICAL] + counts[Verdict.LAYOUT] + counts[Verdict.LAST_DIGIT]
    return -agreeing, -counts[Verdict.IDENTICAL]


def _rerun(entries: list[Entry], columns: list[int], setup: Setup, release: int, basis: str) -> Verification:
    settings = Settings(release, setup.settings.textbook, setup.settings.threads, linesize=columns[0])
    console = Console([], lambda note: None, setup.progress)
    with tempfile.TemporaryDirectory(prefix="rocstata-", ignore_cleanup_errors=True) as scratch:
        files = ScratchFiles(Path(scratch), setup.log_folder)
        session = RerunSession(settings, console, Policy(skip=setup.skip, tries=True), files, setup.data)
        session.lose_track(BEFORE)
        context = session.context
        context.files.read_options = setup.read_options
        if setup.data is not None:
            context.data = read_dataset(setup.data, setup.read_options)
            context.files.readings.add((context.data.file_kind, setup.read_options))
        if setup.seed is not None:
            context.generators.seed(setup.seed)
        with closing(session), files.in_use():
            findings = tuple(map(Rerun(session, columns).finding, entries))
    results = tuple(session.tally.results)
    return Verification(
        release, basis, findings, results, tuple(context.files.read), frozenset(context.files.readings)
    )
