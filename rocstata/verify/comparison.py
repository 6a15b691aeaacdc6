"""Comparing what Stata printed for a command with what we print."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import lru_cache

from rocstata.verify.allowances import with_fit_markers_as_logged, with_labels_as_logged
from rocstata.verify.differences import paired_lines
from rocstata.verify.figures import (
    UNLIKE,
    Gap,
    figures_of,
    figures_to_compare,
    gap_between,
    gaps_between,
    has_figures,
    laid_out_alike,
    without_numbers,
)
from rocstata.verify.log_lines import is_continuation
from rocstata.verify.names import names_of, rows_are_exchanged

# Messages about files. Stata folds a long one, and indents its later lines.
_HOUSEKEEPING = re.compile(
    r"^ *(\(?(note: +)?file\s(.*\n {2,}){0,4}?.*\b(saved|found|written|be opened)\b.*"
    r"|\(encoding automatically selected: .*|delimiter now (;|cr)|--more--)\n",
    re.M,
)
# What depends on the machine, the clock or the count of temporaries, with what stands for it on both sides.
_ACCIDENTS = (
    (re.compile(r"\b__[0-9A-Z]{6}\b"), "__000000"),
    (re.compile(r"(?<!\S)\S*[/\\](ST_\w+\.tmp|S[t_]\w*\.[0-9a-z]{6})\b"), "(a temporary file)"),
    (re.compile(r"^(Contains data) from .*", re.M), r"\1"),
    (re.compile(r"^( *(?:vars|Variables): +[0-9,]+) .*", re.M), r"\1"),
)
_STORED = re.compile(r" *([re]\(\w+\)) ([=:]) +(.*)")
_RULER = re.compile(r"----\+--- 1 ---\+.*")
_DOTS = re.compile(rf"Bootstrap replications \(.*|{_RULER.pattern}|[.x]+( +[0-9]+)?")
_OUTPUTS_REMEMBERED = 2048
_CUT_MACRO = '.."'

_Key = tuple[str, int]


class Verdict(Enum):
    """How well our output for a command agrees with the log's."""

    IDENTICAL = "identical"
    LAYOUT = "same numbers in another layout"
    LAST_DIGIT = "last digit only"
    DIFFERENT = "different"
    NOT_CHECKED = "not checked"
    NO_RESULT = "nothing to compare"


@dataclass(frozen=True)
class Comparison:
    """The two outputs of a command, and the gaps between their figures.

    `ours` has the log's line wherever the two agree but for digits beyond `STORED_AGREEMENT`.
    `unmatched` names the stored results in the log that we do not store.
    `other_names`: the figures stand under other variables or groups.
    """

    logged: list[str]
    ours: list[str]
    gaps: list[Gap]
    has_figures: bool
    rounded: bool = False
    unmatched: tuple[str, ...] = ()
    other_names: bool = False

    @property
    def same_layout(self) -> bool:
        return len(self.logged) == len(self.ours) and all(map(laid_out_alike, self.logged, self.ours))

    @property
    def verdict(self) -> Verdict:
        if self.gaps:
            return Verdict.LAST_DIGIT if all(gap.last_digit for gap in self.gaps) else Verdict.DIFFERENT
        if self.logged != self.ours:
            return Verdict.LAYOUT
        return Verdict.IDENTICAL if self.logged else Verdict.NO_RESULT

    def allowing(self, agreement: float, has_tables: bool) -> "Comparison":
        """The comparison without the gaps up to this relative size. Those in tables stay."""
        gaps = [gap for gap in self.gaps if gap.relative > agreement or (has_tables and gap.in_table)]
        return replace(self, gaps=gaps, ours=self.logged if not gaps and self.same_layout else self.ours)


def tidied(lines: Sequence[str], wrap_columns: Sequence[int]) -> list[str]:
    """The output with wrapped lines joined, and without trailing blanks, outer blank lines, or messages about files."""
    return list(_tidied("\n".join(lines).strip("\n"), tuple(wrap_columns)))


# Most output is the same on both sides and in each rerun, so this and `_compared` remember their answers.
@lru_cache(_OUTPUTS_REMEMBERED)
def _tidied(text: str, wrap_columns: tuple[int, ...]) -> list[str]:
    joined: list[str] = []
    last = ""
    for line in text.split("\n"):
        if last and is_continuation(line):
            lost_its_blank = len(last) + 1 in wrap_columns
            joined[-1] += f" {line[2:]}" if lost_its_blank else line[2:]
        else:
            joined.append(line)
        last = line
    kept = _HOUSEKEEPING.sub("", "".join(f"{line.rstrip()}\n" for line in joined))
    for pattern, replacement in _ACCIDENTS:
        kept = pattern.sub(replacement, kept)
    return kept.strip("\n").split("\n") if kept.strip() else []


def compare(logged: list[str], ours: list[str], names: frozenset[str] = frozenset()) -> Comparison:
    """Compare two outputs figure by figure. `names` are the words that stand for variables and groups.

    Stored results are matched by name, since releases list them in different orders; the rest in order.
    """
    return _compared(tuple(logged), tuple(ours), names)


@lru_cache(_OUTPUTS_REMEMBERED)
def _compared(logged_lines: tuple[str, ...], our_lines: tuple[str, ...], names: frozenset[str]) -> Comparison:
    logged, ours = list(logged_lines), list(our_lines)
    if logged == ours:
        return Comparison(logged, ours, [], has_figures(ours) or any(map(_STORED.fullmatch, ours)))
    logged_stored, our_stored = _stored_lines(logged), _stored_lines(ours)
    shared = [key for key in logged_stored if key in our_stored]
    unmatched = [key for key in logged_stored if key not in our_stored]
    logged_rest, our_rest = _other_lines(logged, ours), _other_lines(ours, logged)
    our_rest = with_labels_as_logged(logged_rest, with_fit_markers_as_logged(logged_rest, our_rest))
    gaps = gaps_between(*figures_to_compare(logged_rest, our_rest))
    other_names = bool(names and has_figures(logged_rest)) and (
        _names_differ(*_differing_parts(logged_rest, our_rest), names)
    )
    if other_names:
        gaps.append(UNLIKE)
    if _misnamed(unmatched, [key for key in our_stored if key not in logged_stored]):
        gaps.append(UNLIKE)

    reconciled = list(ours)
    if len(logged) == len(ours):
        reconciled = [
            theirs if _rounds_alike(theirs, own) else own for theirs, own in zip(logged, ours, strict=True)
        ]
    for key in shared:
        theirs, own = logged[logged_stored[key]], ours[our_stored[key]]
        gaps += (found := _stored_gaps(theirs, own, names))
        if not found and without_numbers(theirs) == without_numbers(own):
            reconciled[our_stored[key]] = theirs
    not_stored = tuple(dict.fromkeys(name for name, _ in unmatched))
    is_result = bool(shared) or has_figures(logged_rest)
    return Comparison(logged, reconciled, gaps, is_result, reconciled != ours, not_stored, other_names)


def _differing_parts(logged: list[str], ours: list[str]) -> tuple[list[str], list[str]]:
    """The two outputs without the long stretches in which they are alike."""
    pairs = list(paired_lines(logged, ours))
    return [theirs for theirs, _ in pairs], [own for _, own in pairs]


def _names_differ(logged: list[str], ours: list[str], names: frozenset[str]) -> bool:
    return names_of(logged, names) != names_of(ours, names) or rows_are_exchanged(logged, ours)


def contains(logged: list[str], ours: list[str]) -> bool:
    """Whether we print figures, and each of our lines is in the log, in order, among any others."""
    rest = iter(logged)
    return has_figures(ours) and all(
        any(theirs == own or _rounds_alike(theirs, own) for theirs in rest) for own in ours if own
    )


def contradicts(logged: list[str], ours: list[str]) -> bool:
    """Whether our figures cannot be found in the log in their order, whatever stands between them."""
    rest = iter(figures_of(logged))
    return not all(
        any(gap_between(theirs, own) is None for theirs in rest)
        for own in figures_of(_other_lines(ours, logged))
    )


def _stored_lines(lines: list[str]) -> dict[_Key, int]:
    """Where each stored result is listed; a loop may list one several times."""
    seen: Counter[str] = Counter()
    places = {}
    for place, line in enumerate(lines):
        if match := _STORED.fullmatch(line):
            seen[match[1]] += 1
            places[match[1], seen[match[1]]] = place
    return places


def _other_lines(lines: list[str], others: list[str]) -> list[str]:
    """The lines that are no stored results. Bootstrap dots go too if the two sides count them in other styles."""
    same_dots = any(map(_RULER.fullmatch, lines)) == any(map(_RULER.fullmatch, others))
    return [
        line for line in lines if not _STORED.fullmatch(line) and (same_dots or not _DOTS.fullmatch(line))
    ]


def _misnamed(only_logged: list[_Key], only_ours: list[_Key]) -> bool:
    """Whether a name on each side differs from one on the other only in its digits."""
    logged, ours = ({re.sub(r"[0-9]", "#", name) for name, _ in keys} for keys in (only_logged, only_ours))
    return bool(logged & ours)


def _stored_gaps(logged: str, ours: str, names: frozenset[str]) -> list[Gap]:
    theirs, own = (_STORED.findall(line)[0][2] for line in (logged, ours))
    # Stata cuts a long macro to fit the line, so only what both show can be compared.
    if cut := [len(text) - len(_CUT_MACRO) for text in (theirs, own) if text.endswith(_CUT_MACRO)]:
        theirs, own = theirs[: min(cut)], own[: min(cut)]
    if theirs.startswith('"') and names_of([theirs], names) != names_of([own], names):
        return [UNLIKE]
    return gaps_between(figures_of([theirs]), figures_of([own]), stored=not theirs.startswith('"'))


def _rounds_alike(logged: str, ours: str) -> bool:
    """Whether the lines differ only in the far digits of long numbers; 1,000 for 1000 is another layout."""
    if logged == ours or without_numbers(logged) != without_numbers(ours):
        return False
    theirs, own = figures_of([logged]), figures_of([ours])
    changed = [(first, second) for first, second in zip(theirs, own, strict=False) if first != second]
    return (
        bool(changed)
        and all(len(max(pair, key=len)) > 10 for pair in changed)
        and not gaps_between(theirs, own)
    )
