"""Differences between a log and our output that are no difference in a result.

Each function takes the log's lines and ours, and returns ours with the log's text in those places.
"""

import re
from collections.abc import Collection
from decimal import Decimal

from rocstata.verify.figures import figures_to_compare, is_number, places_to_compare, with_figures

_SHORTEST_UNMARKED_CUT = 12  # no table has a narrower column of labels


def with_ties_as_logged(logged: list[str], ours: list[str], ties: Collection[float]) -> list[str]:
    """Our lines with each exact tie rounded as in the log. `ties` are the printed values that may be such."""
    theirs, own = figures_to_compare(logged, ours) if ties and logged != ours else ([], [])
    if theirs == own or len(theirs) != len(own):
        return ours
    figures = (a if _is_tie(a, b, ties) else b for a, b in zip(theirs, own, strict=True))
    rounded = list(ours)
    for place in places_to_compare(logged, ours)[1]:
        rounded[place] = with_figures(ours[place], figures)
    return rounded


def _is_tie(logged: str, ours: str, ties: Collection[float]) -> bool:
    if logged == ours or not (is_number(logged) and is_number(ours)):
        return False
    first, second = (Decimal(text.replace(",", "")) for text in (logged, ours))
    unit = Decimal(1).scaleb(min(int(number.as_tuple().exponent) for number in (first, second)))
    return abs(first - second) == unit and abs(first + second) / 2 in ties


def with_labels_as_logged(logged: list[str], ours: list[str]) -> list[str]:
    """Our lines with the label before each first bar cut as in the log, which need not state its line size."""
    theirs, own = ([place for place, line in enumerate(lines) if "|" in line] for lines in (logged, ours))
    if len(theirs) != len(own):
        return ours
    ours = list(ours)
    for their_place, place in zip(theirs, own, strict=True):
        their_label, (label, _, rest) = logged[their_place].partition("|")[0], ours[place].partition("|")
        if their_label != label and _are_cuts_of_one_label(their_label.strip(), label.strip()):
            ours[place] = f"{their_label}|{rest}"
    return ours


def _are_cuts_of_one_label(first: str, second: str) -> bool:
    """Whether both could be one label, cut to `start..`, to `start~end`, or, as in `tabulate`, with no sign."""
    (short_start, short_end), (long_start, long_end) = sorted(map(_kept_parts, (first, second)), key=_length)
    is_marked = any("~" in each or each.endswith("..") for each in (first, second))
    if not is_marked and (len(short_start) < _SHORTEST_UNMARKED_CUT or is_number(short_start)):
        return False
    ends_agree = (long_end or long_start).endswith(short_end) or (
        bool(long_end) and short_end.endswith(long_end)
    )
    return bool(short_start) and long_start.startswith(short_start) and ends_agree


def _kept_parts(label: str) -> tuple[str, str]:
    start, _, end = re.sub(r"\.\.$", "", label).partition("~")
    return start, end


def _length(parts: tuple[str, str]) -> int:
    return len(parts[0])


def with_fit_markers_as_logged(logged: list[str], ours: list[str]) -> list[str]:
    """Our lines with the log's rows for `_est_` variables, which a withheld `estimates store` does not make."""
    theirs, own = ([line for line in lines if line.lstrip().startswith("_est_")] for lines in (logged, ours))
    return [line for line in ours if line not in own] + theirs if len(theirs) > len(own) else ours


def with_message_as_logged(logged: list[str], ours: list[str], message_lines: int) -> list[str]:
    """Our lines with the log's message for a syntax error, in place of our last `message_lines`."""
    before = ours[: len(ours) - message_lines]
    return before + logged[len(before) :]
