"""Which lines of two outputs differ, found in a time that grows no faster than their length."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from difflib import Match, SequenceMatcher
from itertools import groupby, zip_longest

_FEW_LINES = 100  # difflib's own search is quadratic, or worse
_CONTEXT = 2

Hunk = list[tuple[str, int, int, int, int]]


def hunks(logged: list[str], ours: list[str]) -> list[Hunk]:
    """The groups of changes, each with two equal lines on either side, as difflib's opcodes."""
    return [list(group) for group in _Matcher(logged, ours).get_grouped_opcodes(_CONTEXT)]


def paired_lines(logged: list[str], ours: list[str]) -> Iterator[tuple[str, str]]:
    """The lines that differ, with two on either side, to be shown side by side."""
    for place, group in enumerate(hunks(logged, ours)):
        if place:
            yield "...", "..."
        for _, start, end, our_start, our_end in group:
            yield from zip_longest(logged[start:end], ours[our_start:our_end], fillvalue="")


def marked_pieces(logged: str, ours: str) -> Iterator[list[tuple[str, bool]]]:
    """Each of the two lines in pieces, and whether the piece differs from the other line."""
    for line, places in zip((logged, ours), _differing_places(logged, ours), strict=True):
        runs = groupby(range(len(line)), places.__contains__)
        yield [("".join(line[place] for place in run), differs) for differs, run in runs]


def _differing_places(logged: str, ours: str) -> tuple[set[int], set[int]]:
    """Where two lines differ: word against word if they have as many, and else column against column."""
    left, right = set[int](), set[int]()
    words = [[word.span() for word in re.finditer(r"\S+", line)] for line in (logged, ours)]
    if len(words[0]) != len(words[1]) or logged.split() == ours.split():
        words = [[(0, len(logged))], [(0, len(ours))]]
    for (start, end), (our_start, our_end) in zip(*words, strict=True):
        for place, (first, second) in enumerate(zip_longest(logged[start:end], ours[our_start:our_end])):
            if first != second:
                left.update([start + place] if first else [])
                right.update([our_start + place] if second else [])
    return left, right


class _Matcher(SequenceMatcher[str]):
    """difflib's grouping of changes, with a quicker search for the equal lines of long outputs."""

    def __init__(self, logged: list[str], ours: list[str]) -> None:
        super().__init__(None, logged, ours)
        self.logged, self.ours = logged, ours

    def get_matching_blocks(self) -> list[Match]:
        if max(len(self.logged), len(self.ours)) <= _FEW_LINES:
            return super().get_matching_blocks()
        blocks: list[Match] = []
        for first, second in _equal_pairs(self.logged, self.ours):
            last = blocks[-1] if blocks else None
            if last and (last.a + last.size, last.b + last.size) == (first, second):
                blocks[-1] = last._replace(size=last.size + 1)
            else:
                blocks.append(Match(first, second, 1))
        return [*blocks, Match(len(self.logged), len(self.ours), 0)]


def _equal_pairs(logged: list[str], ours: list[str]) -> list[tuple[int, int]]:
    """The positions of the lines that are equal in both outputs.

    Between two anchors, lines are paired in their order.
    """
    pairs, start, our_start = [], 0, 0
    for end, our_end in [*_anchors(logged, ours), (len(logged), len(ours))]:
        pairs += [*zip(range(start, end), range(our_start, our_end), strict=False), (end, our_end)]
        start, our_start = end + 1, our_end + 1
    return [(first, second) for first, second in pairs[:-1] if logged[first] == ours[second]]


def _anchors(logged: list[str], ours: list[str]) -> list[tuple[int, int]]:
    """The longest run, ascending on both sides, of the lines that each side has once (patience sorting)."""
    counts, our_counts = Counter(logged), Counter(ours)
    places = {line: place for place, line in enumerate(ours) if our_counts[line] == counts[line] == 1}
    pairs = [(place, places[line]) for place, line in enumerate(logged) if line in places]
    tops: list[int] = []
    piles = []
    for _, place in pairs:
        piles.append(pile := bisect_left(tops, place))
        tops[pile : pile + 1] = [place]
    run: list[tuple[int, int]] = []
    for pair, pile in zip(reversed(pairs), reversed(piles), strict=True):
        if pile == len(tops) - 1 - len(run):
            run.append(pair)
    return run[::-1]
