"""What `tsset` and `xtset` report. No Stata log confirms this layout."""

from rocstata.core.calendar import DAY
from rocstata.render.numbers import plain
from rocstata.render.text import plural
from rocstata.render.wording import Style
from rocstata.results.stored import Stored

_PERIODS = {"d": "day", "w": "week", "m": "month", "q": "quarter", "h": "halfyear", "y": "year", "g": "unit"}
_CLOCK_PERIODS = {"day": DAY, "hour": 3_600_000, "minute": 60_000}


def period_text(delta: float, unit: str) -> str:
    """The length of a period, for a time variable whose format is %t followed by `unit`."""
    if unit == "c":
        word, size = next((each for each in _CLOCK_PERIODS.items() if delta % each[1] == 0), ("second", 1000))
    else:
        word, size = _PERIODS[unit], 1
    return f"{plain(delta / size, '%12.0g')} {plural(word, delta / size)}"


def time_settings(results: Stored, gaps: int, style: Style) -> list[str]:
    said, entries = results.macros, {}
    if "panelvar" in said:
        entries["panel variable"] = f"{said['panelvar']} ({said['balanced']})"
    if "timevar" in said:
        remark = {0: "", 1: ", but with a gap"}.get(gaps, ", but with gaps")
        entries["time variable"] = f"{said['timevar']}, {said['tmins']} to {said['tmaxs']}{remark}"
        entries["delta"] = said["tdeltas"]
    if not style.wording.compact_header:
        return [f"{label:>21}:  {text}" for label, text in entries.items()]
    width = max(map(len, entries))
    return ["", *(f"{label.capitalize():>{width}}: {text}" for label, text in entries.items())]
