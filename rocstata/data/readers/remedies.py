"""Hints that say how to get numbers from a column or a table that has something else in it."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise, takewhile

from rocstata.data.readers.layout import Row
from rocstata.data.readers.loading_lines import READ_BY_DESTRING, quoted
from rocstata.data.readers.numbers import CENSORED, cell_value, either_value, is_number
from rocstata.syntax.shell_words import shell_word

LAST_ROWS = 20

_MOST_CODES = 3
_NUMBERS_TO_A_FLAW = 5
_SAMPLE_CELLS = 200
# destring removes a unit letter by letter, so it may hold nothing that a number can.
_WITH_UNIT = re.compile(r"(?P<before>[$€£¥]?) ?-?[0-9][0-9.,]* ?(?P<after>(?:[%‰$€£¥°/]|[^\W\deE_]){0,8})")
_ENDING = r"\.?:?(?: ?\(.*\))?"
_SUMMARY = re.compile(
    rf"(?:(?:grand )?totals?|sum|mean|average|median|minimum|maximum){_ENDING}", re.IGNORECASE
)
# One of these alone could be a patient's name, initials or answer.
_SHORT_SUMMARY = re.compile(
    r"(?:min|max|avg|n|count|s\.?d|st(?:andar)?d?\.? ?dev(?:iation)?|std|sem?|var(?:iance)?|cv|iqr|range|q[13])"
    + _ENDING,
    re.IGNORECASE,
)


def remedy(name: str, texts: Sequence[str]) -> str:
    """The flags that make numbers of a column with a few codes, a unit, or results such as <0.5."""
    filled = list(filter(None, texts))
    sample = filled[:: len(filled) // _SAMPLE_CELLS + 1]
    unit = next(filter(None, map(_unit_of, sample)), "")
    if unit and (advice := _without_unit(name, set(texts) - {""}, unit)):
        return advice
    if not any(is_number(text) or CENSORED.fullmatch(text) for text in sample):
        return ""
    others = sorted(text for text in set(texts) if text and not READ_BY_DESTRING.fullmatch(text))
    censored = [text for text in others if CENSORED.fullmatch(text)]
    codes = [text for text in others if either_value(text) is None and not CENSORED.fullmatch(text)]
    footnotes = {text for text in takewhile(lambda text: not is_number(text), reversed(texts)) if " " in text}
    words = [code for code in codes if code not in footnotes or _unit_of(code)]
    if len(words) > _MOST_CODES or len(footnotes) > LAST_ROWS:
        return ""
    flawed = [word for word in words if re.search("[0-9]", word)]  # such as 12* or 3-5: results, not codes
    if flawed and sum(map(is_number, sample)) < _NUMBERS_TO_A_FLAW * sum(map(sample.count, flawed)):
        return ""
    if len(set(sample) - {"", *codes}) < len(codes):  # more likely a column of words
        return ""
    flags = [f"--missing {shell_word(code)}" for code in codes]
    clauses = [f"read {', '.join(map(quoted, codes))} as missing"] if codes else []
    if censored:
        lines = _lines_for_limits(name, set(texts) - {"", *codes}, censored)
        if not lines:
            return ""
        flags += [f"--first {shell_word(line)}" for line in lines]
        clauses.append("rank results beyond a limit at that limit")
    advice = f"to {' and '.join(clauses)}, add {' '.join(flags)}" if flags else ""
    return f"correct the file or, {advice}" if flawed else advice


def _unit_of(text: str) -> str:
    """The `%` of 12%, the `$` of $1.50 or the `mg/L` of 3 mg/L."""
    found = _WITH_UNIT.fullmatch(text)
    return found["before"] + found["after"] if found else ""


def _without_unit(name: str, texts: Collection[str], unit: str) -> str:
    """The flags that remove a unit, if every number has it: 0.5 beside 50% could be on either scale."""
    codes = sorted(text for text in texts if _unit_of(text) != unit)
    if len(codes) > _MOST_CODES or any(re.search("[0-9]", code) for code in codes):
        return ""
    numbers = [text.strip(f"{unit} ") for text in texts if text not in codes]
    marks = [mark for mark in ".," if all(cell_value(number, mark) is not None for number in numbers)]
    has_commas = any("," in number for number in numbers)
    if not marks or (has_commas and len(marks) > 1):
        return ""
    thousands = "." if marks == [","] else ","
    ignored = "".join(sorted({*unit, *(set("".join(set(texts) - set(codes))) & {" ", thousands})}))
    line = f'destring {name}, replace ignore("{ignored}"){" dpcomma" * (marks == [","])}'
    flags = [*(f"--missing {shell_word(code)}" for code in codes), f"--first {shell_word(line)}"]
    return f'to read the numbers without their "{unit}", add {" ".join(flags)}'


def _lines_for_limits(name: str, texts: Collection[str], censored: Collection[str]) -> list[str]:
    """The lines that make 0.5 of <0.5, or a little less if that would tie it with a result of 0.5."""
    numbers = {text: text.lstrip("<>≤≥= ") for text in texts}
    has_commas = any("," in number for number in numbers.values())
    if has_commas and any(re.search(r"\.|,[0-9]{3}$", number) for number in numbers.values()):
        return []  # the commas may part thousands
    numbers = {text: number.replace(",", ".") for text, number in numbers.items()}
    if not all(READ_BY_DESTRING.fullmatch(number) for number in numbers.values()):
        return []
    values = {text: float(number) for text, number in numbers.items()}
    step = min((high - low for low, high in pairwise(sorted(set(values.values())))), default=1) / 4
    lines = []
    for text in censored:
        is_tied = any(value == values[text] and other[0] != text[0] for other, value in values.items())
        if is_tied and text[0] in "<>" and "=" not in text:
            moved = f"{values[text] + (step if text[0] == '>' else -step):.15g}"
            moved = moved.replace(".", ",") if has_commas else moved
            lines.append(f'replace {name} = "{moved}" if {name} == "{text}"')
    signs = "".join(sorted(set("".join(censored)) & set("<>≤≥=")))
    return [*lines, f'destring {name}, replace ignore("{signs}"){" dpcomma" * has_commas}']


def footer(last_rows: Sequence[Row], row_count: int) -> tuple[int, str]:
    """Where any last rows such as Total, Min or Max start, and a note on them. Footnotes may follow them."""
    openers = [next(filter(None, row), "") for row in last_rows]
    start, labels = len(openers), list[str]()
    for place in reversed(range(len(openers))):
        opener = openers[place]
        if (_SUMMARY.fullmatch(opener) or _SHORT_SUMMARY.fullmatch(opener)) and openers.count(opener) == 1:
            start, labels = place, [opener, *labels]
        elif labels or any(map(is_number, last_rows[place])):
            break
    if not labels or not start:
        return row_count, ""
    if len(labels) == 1 and not _SUMMARY.fullmatch(labels[0]) and not all(map(is_number, openers[:start])):
        return row_count, ""
    first, listed = row_count - len(openers) + start + 1, ", ".join(f'"{label}"' for label in labels)
    line = shell_word(f"drop in {first}/{row_count}" if first < row_count else f"drop in {first}")
    if len(labels) == 1:
        return first - 1, f"the last row, {listed}, was read as data; if it is not, add --first {line}"
    return first - 1, f"the last rows, {listed}, were read as data; if they are not, add --first {line}"
