"""What the commands that read, change and write data report. No Stata log confirms most of this wording."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from rocstata.core.calendar import MONTH_NAMES
from rocstata.data.dataset import Dataset
from rocstata.data.variable import Variable
from rocstata.render.text import abbreviated, count, plural
from rocstata.render.wording import Style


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


def ado_style(style: Style) -> Style:
    """The style for commands that are ado-files in Stata, which put commas in counts only in later releases."""
    return style._replace(wording=style.wording._replace(count_format=style.wording.ado_count_format))


def titled(text: str, style: Style) -> str:
    """A title or label of the data commands, which newer releases start with a capital."""
    return text[:1].upper() + text[1:] if style.wording.capital_titles else text


def described(what: str, source: str, style: Style) -> str:
    """The label of a variable that egen makes, such as `Rank of x`."""
    return titled(style.wording.derived_label.format(what=what, source=source), style)


def variables_that(names: Sequence[str], singular: str, several: str) -> str:
    """The start of a sentence about some variables: `variable id does` or `variables id t do`."""
    return f"{plural('variable', len(names))} {' '.join(names)} {singular if len(names) == 1 else several}"


def about_variable(name: str, text: str) -> str:
    """A line of mvdecode or mvencode."""
    return f"{abbreviated(name, 12):>12}: {text}"


def recoded(name: str, new_name: str, changes: int, style: Style) -> str:
    wording, noun = style.wording, "difference" if new_name else "change"
    form = wording.recoded_apart if new_name else wording.recoded_in_place
    return form.format(name=name, new_name=new_name, number=changes, changes=counted(changes, noun, style))


def file_was_absent(name: str, style: Style) -> str:
    return style.wording.file_was_absent.format(name=name)


def assertion_failure(contradictions: int, checked: int, style: Style, unit: str = "observation") -> str:
    summary = f"{counted(contradictions, 'contradiction', style)} in {counted(checked, unit, style)}"
    return f"{summary}\nassertion is false"


def characters_refused(name: str, style: Style, *, has_ignore: bool) -> str:
    return (style.wording.not_all_ignored if has_ignore else style.wording.not_all_numeric).format(name=name)


def destringed(
    name: str, result: Variable, removed: Sequence[str], style: Style, *, all_numeric: bool
) -> str:
    """What destring found in a variable, and what it made of that."""
    wording = style.wording
    outcome = "replaced" if result.name == name else f"{result.name} generated"
    if not all_numeric:
        finding = wording.not_all_numeric.format(name=name)
        outcome = wording.forced_in_place.format(name=name) if result.name == name else outcome
    elif removed:
        characters = " ".join("space" if character == " " else character for character in removed)
        finding = f"{name}: {plural('character', len(removed))} {characters} removed"
    else:
        finding = wording.all_numeric.format(name=name)
    return f"{finding}; {outcome} as {result.storage}"


def counted_rows(number: int, style: Style) -> str:
    return style.wording.row_count.format(count=count(number, style))


def date_text(moment: datetime) -> str:
    # Not strftime, which follows the locale.
    return f"{moment.day:>2} {MONTH_NAMES[moment.month - 1][:3]} {moment.year}"


def log_banner(name: str, path: str, kind: str, moment: datetime, event: str) -> list[str]:
    """The lines that name a log and say when it was `opened` or `closed`, which is the `event`."""
    entries = {
        "name": name or "<unnamed>",
        "log": path,
        "log type": kind,
        f"{event} on": f"{date_text(moment)}, {moment:%H:%M:%S}",
    }
    return [f"{label:>10}:  {text}" for label, text in entries.items()]
