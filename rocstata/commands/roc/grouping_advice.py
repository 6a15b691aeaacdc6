"""What to do when the groups of equal width that `rocfit, continuous(#)` makes do not suit a skewed marker."""

from itertools import count

import numpy as np

from rocstata.core.categories import Categories, merged_by_quantiles
from rocstata.core.roc.rating_fit import MOST_CATEGORIES, MOST_RATINGS, has_maximum
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, split_clauses
from rocstata.syntax.scanning import partition
from rocstata.syntax.varlists import LONGEST_NAME


def equal_width_advice(
    call: Call, status: str, marker: str, ungrouped: Categories, grouped: Categories, context: Context
) -> str:
    """Say how the groups fell, and give lines that fit the same rows in a way that has a maximum."""
    controls, cases = np.count_nonzero(grouped.controls), np.count_nonzero(grouped.cases)
    who, used = ("controls", controls) if controls <= cases else ("cases", cases)
    asked = call.options.get("continuous", 0)
    cause = f"equal widths put the {who} in {used} of the {asked} groups"
    rows = _qualifiers(call)
    for quantiles in (min(asked, MOST_RATINGS), MOST_RATINGS):
        if has_maximum(merged_by_quantiles(ungrouped, quantiles)):
            group = _free_name(marker, context)
            return (
                f"{cause}; group by quantiles instead (from a shell, give the xtile line to --first):\n"
                f"  xtile {group} = {marker}{rows}, nquantiles({quantiles})\n  rocfit {status} {group}{rows}"
            )
    if len(ungrouped) <= MOST_CATEGORIES:
        return (
            f"{cause}; take the values as they are instead:\n  rocfit {status} {marker}{rows}, continuous(.)"
        )
    return cause


def _qualifiers(call: Call) -> str:
    """The line's `if`, `in` and weight as they were typed, each after a blank."""
    clauses = split_clauses(partition(call.text, ",")[0], call.grammar)
    keywords = {"if": "if ", "in": "in ", "weights": ""}
    return "".join(f" {word}{clauses[name].strip()}" for name, word in keywords.items() if name in clauses)


def _free_name(marker: str, context: Context) -> str:
    suffixes = (f"_group{number if number > 1 else ''}" for number in count(1))
    names = (marker[: LONGEST_NAME - len(suffix)] + suffix for suffix in suffixes)
    return next(name for name in names if name not in context.data)
