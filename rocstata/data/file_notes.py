"""What a user should know about the file behind an analysis, given the rows and variables that it uses."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from rocstata.core.arrays import Mask
from rocstata.data.dataset import Dataset
from rocstata.data.functions import absent
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.syntax.calls import Call
from rocstata.syntax.shell_words import shell_word

_USUAL_CODES = frozenset({-9, -77, -88, -98, -99, -888, -999, -9999, -99999, 99, 888, 999, 9999, 99999})
_FEWEST_OTHER_VALUES = 5


def file_notes(call: Call, data: Dataset, required: Sequence[Variable], used: Mask) -> Iterator[str]:
    """The notes that bear on an analysis of the `required` variables in the `used` rows."""
    origin = data.origin
    is_as_read = origin.row_count == len(used)
    if is_as_read and origin.footer_note and (data.sorted_by or used[origin.footer_start :].any()):
        yield origin.footer_note
    if origin.case_weight in data and call.weight is None and call.grammar.conduct.reports:
        yield from _weight_note(call, data.held(origin.case_weight), used)
    if not used.any():
        yield from _explain_no_rows(call, data, required)
    elif (origin.is_tidied or data.file_kind not in ("", "dta")) and call.grammar.in_shell.takes_status:
        for variable in required[1:]:
            yield from _code_note(variable, used, data)


def _weight_note(call: Call, weight: Variable | None, used: Mask) -> Iterator[str]:
    if weight is None or weight.is_string or (weight.values[used] == 1).all():
        return
    is_whole = not (weight.values[used] % 1).any()
    clause = f"[{'fw' if is_whole else 'pw'}={weight.name}]"
    if ("fweight" if is_whole else "pweight") in call.grammar.weights:
        remedy = f"add {clause} to use it"
    else:
        remedy = f"it would be {clause}, which this command does not take"
    yield f"the file names {weight.name} as its case weight, but each row counts once here; {remedy}"


def _explain_no_rows(call: Call, data: Dataset, required: Sequence[Variable]) -> Iterator[str]:
    """Say why the sample is empty, which Stata's error would blame on the outcome.

    It is a note before that error if the data were read as Stata reads them, and else an error of its own.
    """
    if data.row_count == data.origin.row_count == 0:
        cause, remedy = "the file has headings but no rows", ""
    else:
        cause, remedy = _disjoint(data, required)
    if cause and data.origin.is_tidied and call.grammar.in_shell.takes_status:
        raise StataError(cause, 2000, remedy or None)
    if cause:
        yield f"{cause}: {remedy}" if remedy else cause


def _disjoint(data: Dataset, required: Sequence[Variable]) -> tuple[str, str]:
    """A cause and a remedy, if no row has both outcome and marker, as in an export of repeating forms."""
    present = [~absent(variable.values) for variable in required]
    names = [source_name(variable.name, data) for variable in required]
    for name, has_it in zip(names[1:], present[1:], strict=True):
        if present[0].any() and has_it.any() and not (present[0] & has_it).any():
            counts = [f"{np.count_nonzero(each):,}" for each in (present[0], has_it)]
            remedy = f"{counts[0]} have only {names[0]}, and {counts[1]} only {name}"
            remedy += "; put each subject's values on one row"
            if (subject := data.names[0]) not in names:
                line = f"collapse (firstnm) {' '.join(dict.fromkeys(names))}, by({subject})"
                remedy += f"; to take the first values of each {subject}, add --first {shell_word(line)}"
            return f"no row has both {names[0]} and {name}", remedy
    return "", ""


def source_name(name: str, data: Dataset) -> str:
    """The file's own variable, for one that --case or --low made from it."""
    source = re.sub("^(case|neg)_", "", name)
    return source if source in data and name not in data.file_spellings.values() else name


def _code_note(variable: Variable, used: Mask, data: Dataset) -> Iterator[str]:
    """A value such as -99 among positive ones, or 999 far above the rest, is more likely a code than a result."""
    name = source_name(variable.name, data)
    source = data.held(name) if name in data else None  # L.x is computed, and has no codes of its own
    if source is None or source.is_string:
        return
    values = source.values if used.all() else source.values[used]
    for code in sorted({values.min(), values.max()} & _USUAL_CODES):
        others = values[values != code]
        if len(others) >= _FEWEST_OTHER_VALUES and (
            others.min() >= 0 if code < 0 else others.max() * 5 < code
        ):
            count = len(values) - len(others)
            yield (
                f"{name} is {code:.0f} in {count:,} row{'s' * (count != 1)}, far from its other values, and "
                f"was used so; if that is a code for a missing value, add --missing {code:.0f}"
            )
