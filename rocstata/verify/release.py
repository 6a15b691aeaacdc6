"""Which release of Stata wrote a log."""

import re
from collections.abc import Iterator

from rocstata.render.wording import wording_of
from rocstata.runtime.settings import DEFAULT_VERSION

# One release for each way of printing and drawing, the likeliest first. 10 stands for the time of the 2009 rocreg.
_RELEASES = (DEFAULT_VERSION, 17, 14, 16, 13, 10)
_ALL = range(8, 100)
_RELEASE_YEARS = {12: 2011, 14: 2015, 15: 2017, 17: 2021, 18: 2023}
_BANNER = re.compile(r"^[ _/]{20,60}/ +(?:StataNow )?([0-9]{1,2})\.[0-9]", re.M)
_OPENED = re.compile(r"^ *opened on: +[0-9]+ \w+ ([0-9]{4})", re.M)
# Not a `version` that failed, whose output ends in a return code.
_DECLARED = re.compile(r"^\. +vers(?:ion)? +([0-9]{1,2})\b(?!.*\n(?:(?!\. ).*\n){0,6}r\([0-9]+\);)", re.M)
_REFUSAL = re.compile(r"^this is version ([0-9]{1,2})\.[0-9] of Stata", re.M)
# What the table of wording does not hold as one piece of text, with the releases that print it.
_SIGNS = (
    (r"^Iteration \d+: +Log ", range(18, 100)),
    (r"^Iteration \d+: +log ", range(8, 18)),
    (r"^Bootstrap replications \([\d,]+\): ", range(18, 100)),
    (r"^----\+--- 1 ---\+", range(8, 18)),
    (r"^.{48}Number of obs     = ", range(14, 100)),
    (r"^.{48}Number of obs      = ", range(8, 14)),
    (r"e\(rngstate\)", range(14, 100)),
    (r"e\(seed\)", range(8, 14)),
    (r"^\. +set rng", range(14, 100)),
    (r"^(Nonp|P)arametric ROC estimation", range(12, 100)),
    (r"^\. +(\w+ +)*rocreg\b(?:(?!\n\. )[\s\S]){0,2000}ROC regression for marker", range(8, 12)),
)
_WORDS = ("standard_error", "interval_words", "cluster_count", "odds_ratio", "baseline_odds", "lroc_labels")


def likely_releases(text: str) -> list[int]:
    """The releases that fit the log's wording best, the likeliest first."""
    if (banner := _BANNER.search(text) or _REFUSAL.search(text)) and int(banner[1]) in _ALL:
        return [int(banner[1])]
    clues = list(_clues(text))
    releases = [
        *_RELEASES,
        *(int(number) for number in _DECLARED.findall(text) if int(number) > DEFAULT_VERSION),
    ]
    misfits = {release: sum(release not in clue for clue in clues) for release in releases}
    return [release for release in misfits if misfits[release] == min(misfits.values())]


def _clues(text: str) -> Iterator[range | set[int]]:
    """For each telling thing in the log, the releases that it could come from."""
    yield from (releases for pattern, releases in _SIGNS if re.search(pattern, text, re.M))
    for phrase, releases in _phrases().items():
        if phrase in text:
            yield releases
    yield from (range(int(number), 100) for number in set(_DECLARED.findall(text)))
    if re.search(
        r"^ +r\(area\) = .*\n +r\(se\) = .*\n +r\(lb\) = .*\n +r\(ub\) = .*\n +r\(level\)", text, re.M
    ):
        yield {release for release in _ALL if wording_of(release).stores_level}
    if opened := _OPENED.search(text):
        yield range(
            8, min((each for each, year in _RELEASE_YEARS.items() if year > int(opened[1])), default=100)
        )


def _phrases() -> dict[str, set[int]]:
    phrases: dict[str, set[int]] = {}
    for release in _ALL:
        wording = wording_of(release)
        for words in (getattr(wording, name) for name in _WORDS):
            for phrase in [words] if isinstance(words, str) else words[-1:]:
                phrases.setdefault(phrase, set()).add(release)
    return phrases
