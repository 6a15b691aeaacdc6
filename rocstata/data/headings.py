"""A file's column headings, which users may type in place of the variables' names.

A typed varlist is respelled here before anything reads it, so the readers of varlists, time-series operators and
factor variables know only names. With the columns `CRP` and `CA 19-9`, the varlist `CRP L.CA 19-9` becomes
`crp L.ca199`.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from rocstata.errors import StataError
from rocstata.syntax.varlists import NAME, expand_varlist

_QUOTED = re.compile(r'"([^"]*)"')
_RANGE_OR_GROUP = re.compile(r"\(*\w+(?:-\w+)?\)*")


class Headings:
    """Finds variables by the headings that they had in their file.

    spellings: each heading, with the name of its variable.
    names: the variables that exist now.
    by_import: a Stata command read the file. Then whatever is a valid varlist to Stata keeps that meaning.
    """

    def __init__(self, spellings: Mapping[str, str], names: Collection[str], by_import: bool) -> None:
        self._names, self._by_import = names, by_import
        self._exact = {heading: name for heading, name in spellings.items() if name in names}
        self._most_words = max((heading.count(" ") + 1 for heading in self._exact), default=1)
        self._by_folded_heading: dict[str, set[str]] = defaultdict(set)
        self._by_folded_name: dict[str, set[str]] = defaultdict(set)
        for heading, name in self._exact.items():
            self._by_folded_heading[heading.casefold()].add(name)
            self._by_folded_name[name.casefold()].add(name)

    def name_of(self, typed: str) -> str | None:
        """The variable with this name or heading. Letter case matters only where it tells two columns apart."""
        if typed in self._names:
            return typed
        folded = typed.casefold()
        alike = self._by_folded_heading.get(folded) or self._by_folded_name.get(folded) or set()
        return self._exact.get(typed) or (next(iter(alike)) if len(alike) == 1 else None)

    def as_names(self, varlist: str) -> str:
        """The varlist with a name for each heading in it. The longest heading that fits is taken first."""
        words = _QUOTED.sub(lambda quoted: self.name_of(quoted[1]) or quoted[0], varlist).split()
        respelled: list[str] = []
        start = 0
        while start < len(words):
            for end in range(min(len(words), start + self._most_words), start, -1):
                name = self._operated_name(" ".join(words[start:end]))
                if name and not self._are_variables(words[start:end], earlier=respelled):
                    break
            else:
                name, end = self._in_word(words[start]), start + 1
            respelled.append(name)
            start = end
        return " ".join(respelled)

    def read_as_variables(self, varlist: str) -> list[str]:
        """The headings of several words that stand in a varlist, but are taken for one variable to a word."""
        respelled = self.as_names(varlist).split()
        return [
            heading
            for heading, name in self._exact.items()
            if " " in heading and f" {heading} " in f" {varlist} " and name not in respelled
        ]

    def _operated_name(self, typed: str) -> str | None:
        """As `name_of`, but a heading of several words may follow an operator, as in `i.Blood group`."""
        operator, dot, rest = typed.partition(".")
        if (name := self.name_of(typed)) or " " not in rest or not operator.isalnum():
            return name
        name = self.name_of(rest)
        return operator + dot + name if name and not self._are_variables(rest.split(), earlier=()) else None

    def _are_variables(self, words: Sequence[str], earlier: Sequence[str]) -> bool:
        """Whether words that spell a heading, such as `CRP max`, rather mean the variables CRP and max."""
        if self._by_import:
            with suppress(StataError):
                # What stands before a dot may be an operator, as in L.y or i.stage.
                return bool(expand_varlist(" ".join(word.rpartition(".")[2] for word in words), self._names))
            return False
        names = [self.name_of(word) for word in words]
        # In `CRP CRP max`, the user hardly means CRP twice.
        return len(words) > 1 and all(name and name not in earlier for name in names)

    def _in_word(self, word: str) -> str:
        """A word such as `Age-CRP` or `(Sex)` with a name for each heading in it. Any other stays as it is."""
        if not _RANGE_OR_GROUP.fullmatch(word) or self._are_variables([word], earlier=()):
            return word
        return NAME.sub(lambda typed: self.name_of(typed[0]) or typed[0], word)
