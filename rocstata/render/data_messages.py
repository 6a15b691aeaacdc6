"""What the commands that read, change and write data report. No Stata log confirms most of this wording."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from rocstata.data.dataset import Dataset
from rocstata.render.text import count
from rocstata.render.wording import Style

# Not strftime, which follows the locale.
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def counted(number: int, noun: str, style: Style) -> str:
    return f"{count(number, style)} {noun}{'' if number == 1 else 's'}"


def observations_set(before: int, after: int, style: Style) -> str:
    change = f"was {count(before, style)}, now {count(after, style)}"
    if style.wording.version >= 17:
        return f"Number of observations (_N) {change}."
    return f"number of observations (_N) {change}" if style.wording.version >= 14 else f"obs {change}"


def missing_generated(number: int, style: Style) -> list[str]:
    return [f"({counted(number, 'missing value', style)} generated)"] if number else []


def changes_made(number: int, to_missing: int, style: Style) -> str:
    lost = f", {count(to_missing, style)} to missing" if to_missing else ""
    return f"({counted(number, 'real change', style)} made{lost})"


def promotion(name: str, old_type: str, new_type: str, style: Style) -> str:
    return f"{'variable ' * (style.wording.version >= 14)}{name} was {old_type} now {new_type}"


def deleted(number: int, style: Style) -> str:
    return f"({counted(number, 'observation', style)} deleted)"


def expanded(ignored: Mapping[str, int], created: int, style: Style) -> list[str]:
    lines = [
        f"({counted(number, f'{kind} count', style)} ignored; observation{'s' * (number > 1)} not deleted)"
        for kind, number in ignored.items()
        if number
    ]
    return [*lines, f"({counted(created, 'observation', style)} created)"]


def imported(data: Dataset, kind: str, style: Style) -> list[str]:
    if kind == "excel" and style.wording.version < 16:
        return []
    return [f"({counted(len(data.names), 'var', style)}, {count(data.row_count, style)} obs)"]


def recoded(name: str, new_name: str, changes: int, style: Style) -> str:
    if new_name:
        return f"({counted(changes, 'difference', style)} between {name} and {new_name})"
    if style.wording.version >= 17:
        return f"({counted(changes, 'change', style)} made to {name})"
    return f"({name}: {changes} changes made)"


def destringed(name: str, outcome: str, style: Style) -> str:
    """`outcome` starts `all characters numeric`, `contains …` or `characters …`."""
    if style.wording.version < 15 and outcome.startswith(("all", "contains")):
        return f"{name} {'has ' * outcome.startswith('all')}{outcome}"
    return f"{name}: {outcome}"


def file_was_absent(name: str, style: Style) -> str:
    return f"({'note: ' * (style.wording.version < 17)}file {name} not found)"


def assertion_failure(contradictions: int, checked: int, style: Style) -> str:
    summary = f"{counted(contradictions, 'contradiction', style)} in {counted(checked, 'observation', style)}"
    return f"{summary}\nassertion is false"


def characters_found(removed: Sequence[str], *, all_numeric: bool) -> str:
    if not all_numeric:
        return "contains nonnumeric characters"
    if not removed:
        return "all characters numeric"
    names = " ".join("space" if character == " " else character for character in removed)
    return f"character{'s' * (len(removed) > 1)} {names} removed"


def counted_rows(number: int, style: Style) -> str:
    return f"  {count(number, style)}" if style.wording.version >= 14 else f"{number:>5}"


def log_banner(name: str, path: str, kind: str, moment: datetime, event: str) -> list[str]:
    """`event` is `opened` or `closed`."""
    month = MONTHS[moment.month - 1]
    entries = {
        "name": name or "<unnamed>",
        "log": path,
        "log type": kind,
        f"{event} on": f"{moment.day:>2} {month} {moment:%Y, %H:%M:%S}",
    }
    return [f"{label:>10}:  {text}" for label, text in entries.items()]
