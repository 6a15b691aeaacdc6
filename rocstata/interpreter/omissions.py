"""The lines of a run that were passed over or withheld, and the summary of them."""

import shlex
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from rocstata.errors import StataError
from rocstata.unknown import Cause, Place, Unknown

_MOST_LINES, _MOST_COMMANDS, _MOST_CAUSES = 5, 12, 8

Reason = StataError | Unknown | None  # why a line did not run: our error, or the unknown thing that it read


class Omission(NamedTuple):
    """A line that did not run. It was withheld if it read something `unknown`, and else passed over.

    `commands` names its command and all that it holds, if it is a prefix or a block. `results` are
    those of them that would have printed a result, and `files` what they would have written. `lack` is
    what we could not do, if it was only a part of a command that we have. `failure` is what stopped
    the line when `verify` tried it.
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
    if harmless := [each for each in every if each.unknown and not each.fails_run]:
        lines.append(
            f"note: not run, as they hang on a line that was passed over: {_by_command(harmless, number)}"
        )
    by_cause: dict[Cause, list[Omission]] = {}
    for each in every:
        if each.fails_run:
            by_cause.setdefault(each.cause, []).append(each)
    lacks = {each.cause: each.lack for each in passed}
    costs = [_cost(cause, lacks.get(cause, ""), lost, number) for cause, lost in by_cause.items()]
    lines += costs[:_MOST_CAUSES]
    if len(costs) > _MOST_CAUSES:
        rest = [Omission(cause.place, cause.command, cause) for cause in list(by_cause)[_MOST_CAUSES:]]
        lines.append(f"error: more was withheld or not written because of {_by_command(rest, number)}")
    if names := dict.fromkeys(shlex.quote(cause.command) for cause, lost in by_cause.items() if _files(lost)):
        lines.append(f"hint: --skip {' --skip '.join(list(names)[:3])} says that such files are not wanted")
    return lines


def _cost(cause: Cause, lack: str, lost: list[Omission], number: Callable[[Place | None], str]) -> str:
    where, parts = ": ".join(filter(None, [number(cause.place), lack])), []
    if results := [each._replace(command=_result_name(each)) for each in lost if each.results]:
        parts.append(f"withheld {_by_command(results, number)}")
    if files := _files(lost):
        parts.append(f"did not write {_some(files, _MOST_LINES)}")
    return f"error: because {cause.command}{f' ({where})' if where else ''} was not run: {'; '.join(parts)}"


def _result_name(omission: Omission) -> str:
    """A block is named with the first result that it holds, as in `roctab in foreach`."""
    if omission.command in omission.results:
        return omission.command
    return f"{omission.results[0]} in {omission.command}"


def _files(lost: list[Omission]) -> list[str]:
    return list(dict.fromkeys(file for each in lost for file in each.files))


def _by_command(omissions: list[Omission], number: Callable[[Place | None], str]) -> str:
    """As in `describe (3, 9), margins (40)`."""
    numbers: dict[str, list[str]] = {}
    for each in omissions:
        numbers.setdefault(each.command, []).extend(filter(None, [number(each.place)]))
    groups = [f"{name} ({_some(each, _MOST_LINES)})" if each else name for name, each in numbers.items()]
    return _some(groups, _MOST_COMMANDS)


def _some(items: Sequence[str], most: int) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")
