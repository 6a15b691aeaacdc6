"""Reading dates and times from text, by a mask such as "DMY", "MD20Y" or "YMD#hms"."""

import re
from functools import lru_cache

from rocstata.core import calendar
from rocstata.data.missing import MISSING

_MASK_CODE = re.compile(r"[0-9]{2}Y|\S")
_WORD = re.compile(r"[\W_]*(?:([0-9]+)|([^\W\d_]+))")
_FRACTION = re.compile(r"\.([0-9]+)")
_HALF_OF_DAY = re.compile(r"\s*([ap])\.?m\b\.?", re.IGNORECASE)
_PERIOD = re.compile(r"[^0-9]*([0-9]{1,4})(?:[^0-9]+([0-9]{1,4}))?[\W_]*")


@lru_cache(maxsize=1 << 16)
def read_time(text: str, mask: str, top_year: float = MISSING) -> float:
    """Milliseconds since 1960; missing if the text does not fit the mask or is no moment of the calendar."""
    fields = _fields(text, _MASK_CODE.findall(mask))
    if fields is None:
        return MISSING
    year = _year(fields["Y"], mask, top_year) if "Y" in fields else 1960
    month, day = int(fields.get("M", 1)), int(fields.get("D", 1))
    hour, minute, second = (int(fields.get(code, 0)) for code in "hms")
    if "half" in fields:
        hour = (
            hour % 12 + 12 * (fields["half"] in "pP") if hour <= 12 else hour + 24 * (fields["half"] in "aA")
        )
    if not (calendar.FIRST_YEAR <= year <= calendar.LAST_YEAR and 1 <= month <= 12):
        return MISSING
    if not (1 <= day <= calendar.days_in_month(year, month) and hour < 24 and minute < 60 and second < 60):
        return MISSING
    milliseconds = 1000 * (3600 * hour + 60 * minute + second) + int(f"{fields.get('fraction', ''):0<3.3}")
    return float(calendar.day_of(year, month, day) * calendar.DAY + milliseconds)


def read_day(text: str, mask: str, top_year: float = MISSING) -> float:
    time = read_time(text, mask, top_year)
    return time if time == MISSING else time // calendar.DAY


def read_period(unit: str, text: str, mask: str, top_year: float = MISSING) -> float:
    """The number of a week, month, quarter or half-year, as in "2020q1"; or, with the unit y, of a year."""
    codes = [code[-1] for code in _MASK_CODE.findall(mask)]
    if sorted(codes) != sorted({"Y", unit.upper()}):
        return MISSING
    if unit == "m":
        text = re.sub(r"[A-Za-z]{3,}", lambda word: f" {_month_named(word[0])} ", text)
    match = _PERIOD.fullmatch(text)
    if match is None or match.lastindex != len(codes):
        return MISSING
    fields = dict(zip(codes, match.groups(), strict=False))
    year = _year(fields["Y"], mask, top_year)
    if not calendar.FIRST_YEAR <= year <= calendar.LAST_YEAR:
        return MISSING
    if unit == "y":
        return year
    period = int(fields[unit.upper()])
    return (
        calendar.period_of(year, period, unit) if 1 <= period <= calendar.PERIODS_IN_A_YEAR[unit] else MISSING
    )


def _fields(text: str, codes: list[str]) -> dict[str, str] | None:
    """The digits that the text has for each letter of the mask."""
    letters = [code[-1] for code in codes]
    fields: dict[str, str] = {}
    position = 0
    for place, letter in enumerate(letters):
        if letter == "#" and place == len(letters) - 1:
            return fields
        word = _WORD.match(text, position)
        if word is None or letter not in "YMDhms#" or letter in fields:
            return None
        position = word.end()
        if letter == "#":
            continue
        if digits := word[1]:
            fields[letter] = digits[: _width(len(digits), letter, letters[place + 1 :])]
            position -= len(digits) - len(fields[letter])
        else:
            fields[letter] = str(_month_named(word[2])) if letter == "M" else ""
        if not fields[letter]:
            return None
        if letter == "s" and (fraction := _FRACTION.match(text, position)):
            fields["fraction"], position = fraction[1], fraction.end()
        if letter in "hms" and (half := _HALF_OF_DAY.match(text, position)):
            fields["half"], position = half[1], half.end()
    return fields if fields and _WORD.match(text, position) is None else None


def _width(length: int, letter: str, later: list[str]) -> int:
    """How many digits of a run belong to this field. Fields that run together, as in 200102, have 2 or 4 each."""
    if length <= (4 if letter == "Y" else 2):
        return length
    if length % 2:
        return 0
    followers = sum(each in ("MDhms" if length > 8 else "MD") for each in later)
    return 4 if letter == "Y" and length != 2 + 2 * followers else 2


def _month_named(word: str) -> int:
    """The number of the month whose name starts with this word of at least three letters; 0 if there is none."""
    fitting = (name.lower().startswith(word.lower()) for name in calendar.MONTH_NAMES)
    return next((number for number, fits in enumerate(fitting, 1) if fits and len(word) >= 3), 0)


def _year(digits: str, mask: str, top_year: float) -> int:
    """The full year. Two digits need the mask's century or a top year, and give 0, an invalid year, without."""
    year = int(digits)
    if len(digits) > 2:
        return year
    if century := re.search("([0-9]{2})Y", mask):
        return 100 * int(century[1]) + year
    return int(top_year) - (int(top_year) - year) % 100 if top_year < MISSING else 0
