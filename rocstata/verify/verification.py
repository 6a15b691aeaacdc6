"""Verifying a log from start to end."""

import tempfile
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations
from pathlib import Path

from rocstata.core.sampling.generators import FIRST_MT64_VERSION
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
# Settings that move figures, and that a profile.do or an earlier run may have made.
_OLD_GENERATOR, _DOUBLES = "set rng kiss32", "set type double"


@dataclass(frozen=True)
class Setup:
    """What the user has said about a log: its release, if known, and the data and seed that stood before it began."""

    log_folder: Path = field(default_factory=Path)
    release: int | None = None
    data: str | None = None
    seed: int | None = None
    skip: tuple[str, ...] = ()
    settings: Settings = field(default_factory=Settings)
    read_options: ReadOptions = field(default_factory=ReadOptions)
    progress: ProgressDisplay = no_progress


def verify(content: bytes, setup: Setup) -> Verification:
    """Rerun a log. Where a difference could come of a release or a setting that it does not state, try others."""
    lines = log_lines(content)
    texts = [line.text for line in lines]
    columns = wrap_columns(texts)
    entries = read_entries(lines, columns)
    if not entries:
        raise StataError(
            "no commands found in the log", 610, "a log shows each command after a dot and a blank"
        )
    rerun = partial(_rerun, entries, columns, setup)
    if setup.release is not None:
        return _with_best_settings(rerun(setup.release, "as told"), rerun)
    first, *others = likely_releases("\n".join(texts))
    best = rerun(first, "going by its wording")
    eras = {bisect(_ERAS, first)}
    for release in others:
        if any(_may_blame_release(each, bisect(_ERAS, release) in eras) for each in best.findings):
            eras.add(bisect(_ERAS, release))
            best = min(best, rerun(release, "going by its output"), key=_misfit)
    return _with_best_settings(best, rerun)


def _with_best_settings(plain: Verification, rerun: Callable[..., Verification]) -> Verification:
    """The best rerun under settings that were made before the log began. One is assumed only if it mends a failure."""
    failures = [finding for finding in plain.findings if finding.numbers_differ]
    suspects = [_DOUBLES] if failures else []
    if plain.release >= FIRST_MT64_VERSION and any(finding.after_draws for finding in failures):
        suspects = [_OLD_GENERATOR, _DOUBLES]
    best = plain
    for assumed in (each for count in (1, 2) for each in combinations(suspects, count)):
        if to_beat := _failure_count(best):
            basis = f"{plain.basis}, and assuming {' and '.join(assumed)}"
            tried = rerun(plain.release, basis, assumed, stop_at_failures=to_beat)
            if _failure_count(tried) < to_beat and _misfit(tried) < _misfit(best):
                best = tried
    return best


def _failure_count(verification: Verification) -> int:
    return sum(finding.numbers_differ for finding in verification.findings)


def _until_failures(findings: Iterable[Finding], count: int | None) -> Iterator[Finding]:
    """The findings, ending with the one that brings the failures to `count`."""
    failures = 0
    for finding in findings:
        yield finding
        failures += finding.numbers_differ
        if failures == count:
            return


def _may_blame_release(finding: Finding, era_was_tried: bool) -> bool:
    comparison = finding.comparison
    if comparison is None or not comparison.ours or comparison.logged == comparison.ours:
        return False
    has_other_layout = finding.follows_release and finding.shows_difference and not comparison.same_layout
    return has_other_layout or (finding.after_draws and not era_was_tried)


def _misfit(verification: Verification) -> tuple[int, int]:
    """A key that is lower for a better rerun. It counts agreements, so none can win by leaving more unchecked."""
    counts = verification.counts
    agreeing = counts[Verdict.IDENTICAL] + counts[Verdict.LAYOUT] + counts[Verdict.LAST_DIGIT]
    return -agreeing, -counts[Verdict.IDENTICAL]


def _rerun(
    entries: list[Entry],
    columns: list[int],
    setup: Setup,
    release: int,
    basis: str,
    assumed: Sequence[str] = (),
    stop_at_failures: int | None = None,
) -> Verification:
    settings = Settings(release, setup.settings.textbook, setup.settings.threads, linesize=columns[0])
    settings.linesize_is_set = True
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
        for line in assumed:
            session.execute(line)
        if setup.seed is not None:
            context.generators.seed(setup.seed)
        with closing(session), files.in_use():
            findings = tuple(_until_failures(map(Rerun(session, columns).finding, entries), stop_at_failures))
    results = tuple(session.tally.results)
    return Verification(
        release, basis, findings, results, tuple(context.files.read), frozenset(context.files.readings)
    )
