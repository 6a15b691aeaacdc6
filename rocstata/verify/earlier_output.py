"""Logs that an earlier rocstata wrote, when an option of its own printed less than it does now."""

import re

_BEST_CUTPOINT = re.compile(r"^(Best cutpoint|[0-9,]+ tied best cutpoints): ", re.M)
# A blank line, a title, and the lines up to the last of three rules.
_LATER_TABLE = re.compile(
    r"\n\n(Classification|Predictive values at .*|Likelihood ratios)\n-+(\n.+)+?\n-+(\n.+)+?\n-+$", re.M
)


def as_first_released(logged: list[str], ours: list[str]) -> list[str]:
    """Our lines without the tables that follow that of `roctab, cutpoint()`, if the log has that table alone."""
    theirs = "\n".join(logged)
    if not _BEST_CUTPOINT.search(theirs) or _LATER_TABLE.search(theirs):
        return ours
    return _LATER_TABLE.sub("", "\n".join(ours)).split("\n")
