"""The names of variables and groups in a piece of output, which say whose figures these are."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

from rocstata.data.dataset import Dataset
from rocstata.render.wording import wording_of
from rocstata.runtime.settings import DEFAULT_VERSION
from rocstata.syntax.short_names import stands_for
from rocstata.unknown import Unknown, stale_values
from rocstata.verify.figures import without_numbers

_WORD = re.compile(r"(?<![\w~])[^\W\d][\w~]*")
_REMARK = re.compile(r"^ *\(?(note|warning|x): .*|\((not concave|backed up)\)|\.done$", re.IGNORECASE)


def names_in_data(data: Dataset, commands: str) -> frozenset[str]:
    """The variables, and the words of value labels and of the strings that the commands could group by."""
    typed = tuple(set(_WORD.findall(commands)))
    with stale_values():
        texts = [*data.names, *(text for labels in data.value_labels.values() for text in labels.values())]
        for name in data.names:
            with suppress(Unknown):  # only Stata has this variable
                if name.startswith(typed) and data[name].is_string:
                    texts += set(data[name].values.tolist())
    return frozenset(_words(texts)) - _words_of_some_releases()


def names_of(lines: Iterable[str], names: frozenset[str]) -> list[str]:
    """The names in the lines, in order. They are in lower case, since a word's capital can depend on the release."""
    words = list(_words(_REMARK.sub("", line) for line in lines))
    in_full = {word: _unabbreviated(word, names) for word in set(words)}
    return [in_full[word] for word in words if in_full[word] in names]


def rows_are_exchanged(logged: list[str], ours: list[str]) -> bool:
    """Whether lines that both sides word alike come in another order, as when groups + and - change places."""
    theirs, own = (
        [" ".join(without_numbers(line)) for line in lines if re.search(r"\w", line)]
        for lines in (logged, ours)
    )
    their_counts, own_counts = Counter(theirs), Counter(own)
    shared = {row for row, count in their_counts.items() if own_counts[row] == count}
    return [row for row in theirs if row in shared] != [row for row in own if row in shared]


def _words(texts: Iterable[str]) -> Iterator[str]:
    return (word for text in texts for word in _WORD.findall(text.casefold()))


def _unabbreviated(word: str, names: frozenset[str]) -> str:
    """The name that a word such as `long_na~e` stands for, which Stata writes where a column is narrow."""
    return min((name for name in names if stands_for(word, name)), default=word) if "~" in word else word


@cache
def _words_of_some_releases() -> frozenset[str]:
    """The words that only some releases print. They never count as names, even if a variable is called so."""
    varying: set[str] = set()
    for phrases in zip(*map(wording_of, range(8, DEFAULT_VERSION + 1)), strict=True):
        by_release = [set(_words([str(phrase)])) for phrase in phrases if not isinstance(phrase, int)]
        varying |= {
            word for words in by_release for word in words if not all(word in each for each in by_release)
        }
    return frozenset(varying)
