"""Hints for a marker or covariate that is written in words, such as low, medium and high."""

import re

from rocstata.commands.common.status_values import StatusValue, listed, status_values
from rocstata.data.variable import Variable
from rocstata.syntax.shell_words import shell_word
from rocstata.syntax.varlists import LONGEST_NAME

_MOST_LEVELS = 10
_SCALES = [
    scale.split(", ")
    for scale in (
        "none, very low, low, medium, moderate, intermediate, high, very high",
        "none, absent, normal, minimal, slight, mild, moderate, marked, severe, very severe, critical",
        "negative, neg, trace, equivocal, borderline, indeterminate, weak, pos, positive",
        "-, negative, neg, trace, +/-, ±, +, 1+, ++, 2+, +++, 3+, ++++, 4+",
        "no, n, absent, normal, yes, y, present, abnormal",
        "never, rarely, sometimes, often, always",
        "0, i, ii, iii, iv, v, vi, vii, viii, ix, x",
    )
]


def ranking_hint(marker: Variable) -> str:
    """Flags that turn a few words into ranks from 0; empty if the marker is not of that kind."""
    found = status_values(marker, marker.values, {})
    spellings = [str(text) for value in found for text in value.stored]
    if not 1 < len(found) <= _MOST_LEVELS or any(re.search(r'["`$\x00-\x1f]', text) for text in spellings):
        return ""
    name, known = marker.name, _in_known_order(found)
    if not known and not all(value.text[0].isalpha() for value in found):  # more likely numbers with a flaw
        return ""
    ranked, ranks = known or found, f"{name[: LONGEST_NAME - 5]}_rank"
    lines = [
        f'replace {name} = "{value.stored[0]}" if {name} == "{variant}"'
        for value in ranked
        for variant in value.stored[1:]
    ]
    labels = " ".join(f'{rank} "{value.stored[0]}"' for rank, value in enumerate(ranked))
    lines += [
        f"label define {ranks} {labels}",
        f"encode {name}, generate({ranks}) label({ranks}) noextend",
        f"drop {name}",
        f"rename {ranks} {name}",
    ]
    if known:
        advice = f"to rank them as {' < '.join(value.text for value in known)}, add"
    else:
        advice = "their order is not known, so number them from least to most suspicious when you add"
    flags = " ".join(f"--first {shell_word(line)}" for line in lines)
    return f"{name} holds {listed(found)}; {advice} {flags}"


def encoding_hint(covariate: Variable) -> str:
    """A hint to `encode` a covariate of a few words whose order does not matter; empty for any other."""
    found = status_values(covariate, covariate.values, {})
    if not 1 < len(found) <= _MOST_LEVELS or not all(value.text[0].isalpha() for value in found):
        return ""
    codes = f"{covariate.name[: LONGEST_NAME - 5]}_code"
    return (
        f"{covariate.name} holds {listed(found)}; use {codes} in its place (i.{codes} in logit), "
        f"and add --first 'encode {covariate.name}, generate({codes})'"
    )


def _in_known_order(found: list[StatusValue]) -> list[StatusValue]:
    words = {re.sub(r"^(grade|stage|class) | risk$", "", value.text.casefold()): value for value in found}
    scale = next((scale for scale in _SCALES if words.keys() <= set(scale)), [])
    return [words[word] for word in scale if word in words] if len(words) == len(found) else []
