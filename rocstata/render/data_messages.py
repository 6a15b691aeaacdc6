"""What the commands that read, change and write data report. No Stata log confirms most of this wording."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from rocstata.data.dataset import Dataset
from rocstata.render.text import count, plural
from rocstata.render.wording import Style

# Not strftime, which follows the locale.
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def counted(number: int, noun: str, style: Style) -> str:
    return f"{count(number, style)} {plural(noun, number)}"


def observations_set(before: int, after: int, style: Style) -> str:
    return style.wording.observations_set.format(before=count(before, style), after=count(after, style))


def missing_generated(number: int, style: Style) -> list[str]:
    return [f"({counted(number, 'missing value', style)} generated)"] if number else []


def changes_made(number: int, to_missing: int, style: Style) -> str:
    lost = f", {count(to_missing, style)} to missing" if to_missing else ""
    return f"({counted(number, 'real change', style)} made{lost})"


def promotion(name: str, old_type: str, new_type: str, style: Style) -> str:
    return style.wording.promotion.format(name=name, old=old_type, new=new_type)


def deleted(number: int, style: Style) -> str:
    return f"({counted(number, 'observation', style)} deleted)"


def expanded(ignored: Mapping[str, int], created: int, style: Style) -> list[str]:
    lines = [
        f"({counted(number, f'{kind} count', style)} ignored; {plural('observation', number)} not deleted)"
        for kind, number in ignored.items()
        if number
    ]
    return [*lines, f"({counted(created, 'observation', style)} created)"]


def imported(data: Dataset, kind: str, style: Style) -> list[str]:
    if kind == "excel" and not style.wording.counts_after_import_excel:
        return []
    return [f"({counted(len(data.names), 'var', style)}, {count(data.row_count, style)} obs)"]


def recoded(name: str, new_name: str, changes: int, style: Style) -> str:
    if new_name:
        return f"({counted(changes, 'difference', style)} between {name} and {new_name})"
    return style.wording.recoded_in_place.format(
        name=name, number=changes, changes=counted(changes, "change", style)
    )


def file_was_absent(name: str, style: Style) -> str:
    return style.wording.file_was_absent.format(name=name)


def assertion_failure(contradictions: int, checked: int, style: Style) -> str:
    summary = f"{counted(contradictions, 'contradiction', style)} in {counted(checked, 'observation', style)}"
    return f"{summary}\nassertion is false"


def characters_found(name: str, removed: Sequence[str], style: Style, *, all_numeric: bool) -> str:
    """How destring's line about a variable starts."""
    if not all_numeric:
        return style.wording.not_all_numeric.format(name=name)
    if not removed:
        return style.wording.all_numeric.format(name=name)
    characters = " ".join("space" if character == " " else character for character in removed)
    return f"{name}: {plural('character', len(removed))} {characters} removed"


def counted_rows(number: int, style: Style) -> str:
    return style.wording.row_count.format(count=count(number, style))


def date_text(moment: datetime) -> str:
    return f"{moment.day:>2} {MONTHS[moment.month - 1]} {moment.year}"


def log_banner(name: str, path: str, kind: str, moment: datetime, event: str) -> list[str]:
    """`event` is `opened` or `closed`."""
    entries = {
        "name": name or "<unnamed>",
        "log": path,
        "log type": kind,
        f"{event} on": f"{date_text(moment)}, {moment:%H:%M:%S}",
    }
    return [f"{label:>10}:  {text}" for label, text in entries.items()]
