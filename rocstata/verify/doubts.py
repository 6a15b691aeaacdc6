"""What a command that we did not run may have changed in Stata's session."""

import re
from enum import Enum
from typing import NamedTuple

from rocstata.commands.registry import SHELL_COMMANDS, find_grammar
from rocstata.syntax.scanning import abbreviates, partition
from rocstata.verify.entries import unprefixed


class Part(Enum):
    DATA = "the data"
    MACROS = "macros or scalars"
    SETTINGS = "the settings"
    GENERATOR = "the state of the random-number generator"
    R = "r()"
    E = "e()"

    @property
    def lasts(self) -> bool:
        """Whether a doubt about it bears on every later command, not just on those seen to use it."""
        return self in (Part.DATA, Part.MACROS, Part.SETTINGS)


class Cause(NamedTuple):
    """Line 0 is whatever came before the log."""

    command: str
    number: int

    def __str__(self) -> str:
        return f"{self.command} (line {self.number})" if self.number else "whatever ran before the log began"


EVERYTHING = frozenset(Part)
_REPORT = frozenset({Part.R})
_FIT = frozenset({Part.R, Part.E})

# Stata's common commands, by what they can change. Any other could change everything.
_EFFECTS = {
    frozenset[Part](): (
        "about cd cls DIsplay erase FORMat Help LAbel List log mkdir MORe NOTEs pause "
        "preserve PRogram pwd SAve SEt sleep ssc sysdir timer translate type export OUTSheet compress "
        "GRaph TWoway SCatter line putexcel putdocx RETurn ERETurn"
    ),
    _REPORT: (
        "assert ci cii centile codebook CORrelate COUnt Describe diagt estat HISTogram inspect kdensity kap kwallis "
        "lincom lroc lsens misstable oneway pwcorr ranksum signrank spearman SUmmarize swilk TAbulate tab1 "
        "tab2 tabi table tabstat TEst testparm ttest roctab roccomp rocgold rocplot rocregplot"
    ),
    _FIT: (
        "anova clogit glm logistic logit mean melogit mixed mlogit nbreg ologit oprobit poisson PROBit "
        "proportion REGress stcox xtgee xtlogit xtreg rocfit"
    ),
    _FIT | {Part.GENERATOR}: "bootstrap bs comproc rocglm rocreg roccurve",
    frozenset({Part.MACROS}): "args CONFirm which gettoken GLobal LOCal MAcro MATrix SCAlar tokenize",
    _REPORT | {Part.MACROS}: "levelsof unab ds",
    frozenset({Part.DATA}): (
        "append collapse contract decode duplicates egen gsort merge mvdecode order reshape restore "
        "tostring xtile"
    ),
}
_SETTINGS = {
    **dict.fromkeys(("SEed", "rng", "rngstate", "rngstream"), Part.GENERATOR),
    **dict.fromkeys(("TYpe", "Level", "dp", "cformat", "pformat", "sformat", "maxiter"), Part.SETTINGS),
}
_LOADING = ("Use", "webuse", "sysuse", "import", "insheet", "infile", "infix", "odbc")
_BY = re.compile(r"(by\w*|xi|version)\b[^:]*:")
_MAKES_VARIABLES = re.compile(r"\b(g|ge|gen\w*|replace)\b")
_RANDOM = re.compile(r"\b(r?uniform\w*|r(normal|binomial|beta|gamma|chi2|poisson|t|exponential))\(|vce\(boot")
_STRING = re.compile(r'"[^"]*"')
_ROC_COMMANDS = (*SHELL_COMMANDS, "lroc")
_CONTROL = re.compile(r"[{}]|(foreach|forv\w*|if|else)\b.*\{$")
_NEW_VARIABLES = re.compile(
    r"^(?:egen|xtile|g|ge|gen\w*|clonevar|predict)\s+([\w\s]+?)\s*(?:[=,]|\bi[fn]\b|$)|\b(?:g|ge|gen\w*)\(([\w\s]+)\)"
)
_NEW_MACROS = re.compile(
    r"^(?:loc|loca|local|gl|glo\w*|sca\w*|unab)\s+(\w+)|^(?:args|gettoken)\s([\w\s]+)|,.*\b(?:l|lo|loc\w*)\(\s*(\w+)"
)
_VARIABLE_WORD = re.compile(r"(?<![\w%])[^\W\d]\w*(?![\w(])")


def effects_of(command: str) -> frozenset[Part]:
    rest = _bare(command)
    first, second, *_ = [*re.findall(r"\w+", rest[:200]), "", ""]
    found = find_grammar(rest)
    effects = next((parts for parts, names in _EFFECTS.items() if _among(first, names.split())), None)
    if loads_data(command) or (found and found[0].changes_data and first not in ("label", "la", "lab")):
        effects = frozenset({Part.DATA})
    if effects is None:
        return EVERYTHING
    if abbreviates(first, "SEt"):
        effects |= {part for name, part in _SETTINGS.items() if abbreviates(second, name)}
    if Part.R in effects and _MAKES_VARIABLES.search(rest.partition(",")[2]):
        effects |= {Part.DATA}
    return effects | {Part.GENERATOR} if _RANDOM.search(rest) else effects


def is_fit(command: str) -> bool:
    """Whether the command surely replaces e()."""
    return Part.E in (effects := effects_of(command)) and effects != EVERYTHING


def loads_data(command: str) -> bool:
    return _among(re.split(r"\W", _bare(command))[0], _LOADING)


def is_roc_analysis(command: str) -> bool:
    """Also after a prefix that we do not run, as in `bootstrap: roctab`."""
    parts = _STRING.sub("", command).split(":")
    return any(re.split(r"\W", unprefixed(part.strip())[1])[0] in _ROC_COMMANDS for part in parts)


def is_control(command: str) -> bool:
    return _CONTROL.match(_bare(command)) is not None


def sets_formats(command: str) -> bool:
    return abbreviates(re.split(r"\W", _bare(command))[0], "FORMat")


def variables_made_by(command: str) -> list[str]:
    return _names_in(_NEW_VARIABLES, command)


def macros_set_by(command: str) -> list[str]:
    """Scalars too."""
    return _names_in(_NEW_MACROS, command)


def variable_words(command: str) -> list[str]:
    """The words that could name a variable: not the command, a function, an option or a part of a string."""
    main, _, options = partition(_STRING.sub("", _bare(command)), ",")
    return _VARIABLE_WORD.findall(" ".join([*main.split()[1:], *re.findall(r"\(([^()]*)", options)]))


def _names_in(pattern: re.Pattern[str], command: str) -> list[str]:
    return [name for groups in pattern.findall(_bare(command)) for name in " ".join(groups).split()]


def _bare(command: str) -> str:
    rest = unprefixed(command)[1]
    return unprefixed(rest[prefix.end() :])[1] if (prefix := _BY.match(rest)) else rest


def _among(word: str, spellings: list[str] | tuple[str, ...]) -> bool:
    return any(abbreviates(word, spelling) for spelling in spellings)
