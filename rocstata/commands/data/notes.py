"""`char` and `notes`. A note is the characteristic note1, note2 and so on, and note0 counts them."""

import re
from collections.abc import Mapping
from datetime import datetime

from rocstata.commands.data.columns import only_name
from rocstata.data.dataset import Aspect, Dataset
from rocstata.errors import StataError
from rocstata.render.data import data_reports
from rocstata.render.data.data_messages import date_text
from rocstata.render.text import plural
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.scanning import unquote
from rocstata.syntax.varlists import check_new_name

DATASET = "_dta"

_CHARACTERISTIC = re.compile(r"([^\s\[\]]+)\s*\[\s*(\w*)\s*\](.*)", re.DOTALL)
_NOTE = re.compile(r"note([0-9]{1,9})")
_OWNERS_AND_NUMBERS = re.compile(r"(.*?)(?:(?:^|\s)in\s+(.+))?", re.DOTALL)
_MOST_NOTES = 9_999


def notes_in(characteristics: Mapping[str, str]) -> dict[int, str]:
    numbered = (
        (int(match[1]), characteristics[match[0]]) for match in map(_NOTE.fullmatch, characteristics) if match
    )
    return {number: text for number, text in sorted(numbered) if number}


def with_notes(characteristics: Mapping[str, str], notes: Mapping[int, str]) -> dict[str, str]:
    """The characteristics with these notes in place of their own."""
    others = {name: text for name, text in characteristics.items() if not _NOTE.fullmatch(name)}
    count = {"note0": str(max(notes))} if notes else {}
    return others | {f"note{number}": text for number, text in notes.items()} | count


def char_define(call: Call, context: Context) -> None:
    if not (match := _CHARACTERISTIC.fullmatch(call.body)):
        raise invalid_syntax(call)
    check_new_name(match[2])
    owner = _owner(match[1], context.data)
    changed = _held_by(owner, context.data) | {match[2]: unquote(match[3])}
    _store(owner, {name: text for name, text in changed.items() if text}, context.data)


def char_list(call: Call, context: Context) -> None:
    data, match = context.data, _CHARACTERISTIC.fullmatch(call.body)
    typed, wanted = (match[1], match[2]) if match else (call.body, "")
    for owner in _owners_to_read(typed, data):
        chosen = {name: text for name, text in _held_by(owner, data).items() if wanted in ("", name)}
        context.console.show(data_reports.characteristic_lines(owner, chosen))


def char_rename(call: Call, context: Context) -> None:
    if len(typed := call.body.split()) != 2:
        raise invalid_syntax(call)
    data = context.data
    old, new = (_owner(word, data) for word in typed)
    moved = _held_by(old, data)
    _store(old, {}, data)
    _store(new, _held_by(new, data) | moved, data)


def add_or_list_notes(call: Call, context: Context) -> None:
    typed, colon, text = call.body.partition(":")
    if not colon:
        list_notes(call, context)
        return
    owner = _owner(typed.strip() or DATASET, context.data)
    notes = notes_in(_held_by(owner, context.data))
    if (number := max(notes, default=0) + 1) > _MOST_NOTES:
        raise StataError(f"too many notes; the limit is {_MOST_NOTES:,}", 1000)
    _store_notes(owner, notes | {number: _note_text(text)}, context.data)


def list_notes(call: Call, context: Context) -> None:
    typed, numbers = _owners_and_numbers(call.body)
    for owner in _owners_to_read(typed, context.data):
        notes = notes_in(_held_by(owner, context.data))
        chosen = {number: text for number, text in notes.items() if numbers is None or number in numbers}
        context.console.show(data_reports.note_lines(owner, chosen, context.style))


def drop_notes(call: Call, context: Context) -> None:
    data, dropped = context.data, 0
    typed, numbers = _owners_and_numbers(call.body)
    if not typed:
        raise invalid_syntax(call)
    for owner in _owners(typed, data):
        notes = notes_in(_held_by(owner, data))
        kept = {
            number: text for number, text in notes.items() if numbers is not None and number not in numbers
        }
        dropped += len(notes) - len(kept)
        _store_notes(owner, kept, data)
    context.console.show([f"  ({dropped} {plural('note', dropped)} dropped)"])


def replace_note(call: Call, context: Context) -> None:
    place, colon, text = call.body.partition(":")
    typed, numbers = _owners_and_numbers(place)
    if not colon or numbers is None or len(numbers) != 1:
        raise invalid_syntax(call)
    owner, number = _owner(typed, context.data), int(numbers[0])
    if number not in (notes := notes_in(_held_by(owner, context.data))):
        context.data.require(Aspect.NOTES)
        raise StataError(f"note {number} for {owner} does not exist", 111)
    _store_notes(owner, notes | {number: _note_text(text)}, context.data)
    context.console.show([f"  (note {number} for {owner} replaced)"])


def renumber_notes(call: Call, context: Context) -> None:
    owner = _owner(call.body, context.data)
    _store_notes(owner, dict(enumerate(notes_in(_held_by(owner, context.data)).values(), 1)), context.data)


def _note_text(text: str) -> str:
    """A note as it is stored, with the date and time in place of the word TS."""
    now = datetime.now()
    return re.sub(r"(?<!\S)TS(?!\S)", f"{date_text(now).strip()} {now:%H:%M}", text.strip())


def _owners_and_numbers(text: str) -> tuple[str, tuple[float, ...] | None]:
    match = _OWNERS_AND_NUMBERS.fullmatch(text.strip())
    return (match[1].strip(), parse_numlist(match[2])) if match and match[2] else (text.strip(), None)


def _owner(typed: str, data: Dataset) -> str:
    return typed if typed == DATASET else only_name(typed, data)


def _owners(typed: str, data: Dataset) -> list[str]:
    words = typed.split() if typed.strip() not in ("", "_all") else [DATASET, "_all"]
    return [DATASET] * (DATASET in words) + data.names_in(" ".join(word for word in words if word != DATASET))


def _owners_to_read(typed: str, data: Dataset) -> list[str]:
    data.require(Aspect.NOTES)
    data.require(Aspect.ROWS)
    return [owner if owner == DATASET else data[owner].name for owner in _owners(typed, data)]


def _held_by(owner: str, data: Dataset) -> dict[str, str]:
    if owner == DATASET:
        return data.characteristics
    return variable.characteristics if (variable := data.held(owner)) else {}


def _store(owner: str, characteristics: dict[str, str], data: Dataset) -> None:
    if owner == DATASET:
        data.characteristics = characteristics
    else:
        data.annotate(owner, characteristics=characteristics)


def _store_notes(owner: str, notes: Mapping[int, str], data: Dataset) -> None:
    _store(owner, with_notes(_held_by(owner, data), notes), data)
