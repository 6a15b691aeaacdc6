"""The lines of a run that were passed over or withheld, and the summary of them."""

import shlex
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from rocstata.errors import StataError
from rocstata.interpreter.alternatives import ALTERNATIVES
from rocstata.interpreter.lines import grammar_of
from rocstata.unknown import Cause, Place, Unknown

_MOST_LINES, _MOST_COMMANDS, _MOST_CAUSES = 5, 12, 8

Reason = StataError | Unknown | None  # why a line did not run: our error, or the unknown thing that it read


class Omission(NamedTuple):
    """A line that did not run. It was withheld if it read something `unknown`, and else passed over.

    `commands` names its command and all that it holds, if it is a prefix or a block. `results` are
    those of them that would have printed a result, and `files` what they would have written. `lack` is
    what we could not do, if it was only a part of a command that we have. `failure` is what stopped
    the line when `verify` tried it. `roc_results` counts the ROC analyses among its results.
    `is_idle` is true of a line such as `set matsize`, which could neither write nor report anything.
    """

    place: Place | None
    command: str
    cause: Cause
    unknown: str = ""
    commands: tuple[str, ...] = ()
    results: tuple[str, ...] = ()
    files: tuple[str, ...] = ()
    lack: str = ""
    failure: Reason = None
    roc_results: int = 0
    is_idle: bool = False

    def with_losses_of(self, later: "Omission") -> "Omission":
        """The record of a line that was left out again, as in the next turn of a loop."""
        files = tuple(dict.fromkeys(self.files + later.files))
        return self._replace(files=files, results=self.results or later.results)

    @property
    def fails_run(self) -> bool:
        return bool(self.results or self.files)


def summary(omissions: Iterable[Omission], main_file: str = "") -> list[str]:
    """One line for what was passed over, and then one for each cause that cost a result or a file."""

    def number(place: Place | None) -> str:
        if place is None:
            return ""
        return str(place.number) if place.file == main_file else f"{place.file}:{place.number}"

    every, lines = list(omissions), []
    if passed := [each for each in every if not each.unknown]:
        lines.append(f"note: passed over: {_by_command(passed, number)}")
        names = dict.fromkeys(name for each in passed for name in (each.command, *each.commands))
        lines += [f"hint: in place of {name}: {ALTERNATIVES[name]}" for name in names if name in ALTERNATIVES]
    if harmless := [each for each in every if each.unknown and not each.fails_run]:
        lines.append(
            f"note: not run, as they hang on a line that was passed over: {_by_command(harmless, number)}"
        )
    losses = _losses(every)
    lacks = {each.cause: each.lack for each in passed}
    lines += [_told(loss, lacks, number) for loss in losses[:_MOST_CAUSES]]
    if rest := [cause for loss in losses[_MOST_CAUSES:] for cause in loss.causes]:
        causes = [Omission(cause.place, cause.command, cause) for cause in rest]
        lines.append(f"error: more was withheld or not written because of {_by_command(causes, number)}")
    if to_skip := _to_skip(every):
        lines.append(
            f"hint: --skip {' --skip '.join(map(shlex.quote, to_skip))} says that such files are not wanted"
        )
    return lines


class _Loss(NamedTuple):
    """The results and the files that some lines of one command have cost, by not being run."""

    causes: list[Cause]
    results: list[Omission]
    files: list[str]


def _losses(omissions: list[Omission]) -> list[_Loss]:
    """A loss for each line that cost a result, and one for all of a command's lines that cost only files.

    A file is named once, however many lines would have added to it.
    """
    costing_results = {each.cause for each in omissions if each.results}
    losses: dict[Cause, _Loss] = {}
    named: set[str] = set()
    for each in omissions:
        key = each.cause if each.cause in costing_results else Cause(each.cause.command)
        files = [file for file in dict.fromkeys(each.files) if file not in named]
        if each.results or files or (each.files and key in losses):
            loss = losses.setdefault(key, _Loss([], [], []))
            loss.causes.extend([] if each.cause in loss.causes else [each.cause])
            loss.results.extend([each] if each.results else [])
            loss.files.extend(files)
            named.update(files)
    return list(losses.values())


def _told(loss: _Loss, lacks: dict[Cause, str], number: Callable[[Place | None], str]) -> str:
    numbers = [text for cause in loss.causes if (text := number(cause.place))]
    where = ": ".join(filter(None, [_some(numbers, _MOST_LINES), lacks.get(loss.causes[0], "")]))
    parts = []
    if results := [each._replace(command=_result_name(each)) for each in loss.results]:
        parts.append(f"withheld {_by_command(results, number)}")
    if loss.files:
        parts.append(f"did not write {_some(loss.files, _MOST_LINES)}")
    return f"error: because {loss.causes[0].command}{f' ({where})' if where else ''} was not run: {'; '.join(parts)}"


def _to_skip(omissions: list[Omission]) -> list[str]:
    """The commands with which --skip would make the run succeed; none if a result would still be lost.

    To skip a command that we have passes over its other lines too, so that is advised only if they give no result.
    """
    names = list(dict.fromkeys(each.cause.command for each in omissions if each.files))
    grammars = [grammar for name in names if (grammar := grammar_of(name)) and grammar.runner]
    costs_more = any(each.conduct.reports or each.conduct.changes_data for each in grammars)
    return [] if costs_more or any(each.results for each in omissions) else names


def _result_name(omission: Omission) -> str:
    """The name of what was withheld. A block is named with its first result, as in `roctab in foreach`."""
    if omission.command in omission.results:
        return omission.command
    return f"{omission.results[0]} in {omission.command}"


def _by_command(omissions: list[Omission], number: Callable[[Place | None], str]) -> str:
    """The commands with their line numbers, as in `describe (3, 9), margins (40)`."""
    numbers: dict[str, list[str]] = {}
    for each in omissions:
        numbers.setdefault(each.command, []).extend(filter(None, [number(each.place)]))
    groups = [f"{name} ({_some(each, _MOST_LINES)})" if each else name for name, each in numbers.items()]
    return _some(groups, _MOST_COMMANDS)


def _some(items: Sequence[str], most: int) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")
