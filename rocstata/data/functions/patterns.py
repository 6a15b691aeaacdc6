"""Regular expressions. Stata has three dialects, and each is translated for the `regex` library.

regexm() works on bytes and, before Stata 18, knows neither {n} nor \\d. regexmatch() works on bytes and knows
both. ustrregexm() works on characters. Unlike `re`, the library can give up on a search that would never end.
"""

import math
import re
from functools import lru_cache
from typing import TYPE_CHECKING, TypeAlias

from rocstata import limits
from rocstata.data.functions.definition import Function, Role, row_wise
from rocstata.data.scope import Scope
from rocstata.data.variable import as_bytes, as_text
from rocstata.errors import StataError, Unsupported

if TYPE_CHECKING:
    import regex

Pattern: TypeAlias = "regex.Pattern[str]"

_FIRST_RELEASE_WITH_COUNTS = 18
_SECONDS_FOR_ONE_STRING = 3
_MOST_REPEATS = 100_000
_PLAIN_PIECE = re.compile(r"\\.|\[\^?\]?[^\]]*\]|.", re.DOTALL)
_CODE_OR_CLASS = re.compile(r"\\x\{(?P<code>[0-9a-fA-F]{1,6})\}|\[:(?P<class>\^?\w+):\]|\\.", re.DOTALL)
_BEYOND_PLAIN = re.compile(r"\\[dDwWsSb]|\{[0-9]|\[:\w+:\]|\(\?")


def _plain_piece(piece: str) -> str:
    """Translate a piece of a pattern in the oldest dialect, where only ^ $ . * + ? | ( ) and brackets mean anything."""
    if len(piece) > 1 and piece[0] == "[":
        return "[" + piece[1:-1].replace("\\", "\\\\").replace("[", "\\[") + "]"
    if piece == "$":
        return r"\Z"
    return piece if piece in "^.*+?|()[\\" else re.escape(piece[-1])


def _full_piece(piece: re.Match[str], on_characters: bool) -> str:
    """\\x{e9} as the library spells it. On characters, [:digit:] and its like take in every script."""
    if piece["code"]:
        return f"\\U{int(piece['code'], 16):08x}"
    return f"\\p{{{piece['class']}}}" if piece["class"] and on_characters else piece[0]


@lru_cache(maxsize=256)
def _compiled(pattern: str, dialect: str, ignores_case: bool = False) -> Pattern:
    import regex

    on_characters = dialect == "characters"
    # Version 1 has the sets within sets of ustrregexm(), such as [a-z&&[^aeiou]].
    flags = regex.VERSION1 if on_characters else regex.VERSION0 | regex.ASCII | regex.DOTALL
    if dialect == "plain":
        translated = "".join(map(_plain_piece, _PLAIN_PIECE.findall(pattern)))
    else:
        translated = _CODE_OR_CLASS.sub(lambda piece: _full_piece(piece, on_characters), pattern)
    _check_counts(translated)
    try:
        return regex.compile(translated, flags | (regex.IGNORECASE if ignores_case else 0))
    except (regex.error, OverflowError, ValueError) as error:
        reason = getattr(error, "msg", str(error))
        if re.match("bad escape [^(]|unknown (extension|flag|property)|bad inline", reason):
            raise Unsupported(f"this regular expression is not supported: {reason}", 133) from None
        raise StataError(f"regexp: {reason}", hint=f"the pattern is {pattern[:80]}") from None


def _check_counts(pattern: str) -> None:
    """Refuse too many repeats. The library writes out each one, so that `(a{9000}){9000}` would fill the memory."""
    counts = [(bool(group), float(count) or 1) for group, count in re.findall(r"(\)?)\{([0-9]+)", pattern)]
    of_groups = math.prod(count for is_group, count in counts if is_group)
    if of_groups * max((count for is_group, count in counts if not is_group), default=1) > _MOST_REPEATS:
        raise Unsupported(f"a regular expression may repeat a part at most {_MOST_REPEATS:,} times", 133)


def _parts(pattern: Pattern, text: str) -> tuple[str, ...]:
    """The first match and what each of its parentheses captured; nothing if there is no match."""
    try:
        match = pattern.search(text, timeout=_SECONDS_FOR_ONE_STRING)
    except TimeoutError:
        raise _endless(text) from None
    return (match[0], *match.groups("")) if match else ()


def _endless(text: str) -> Unsupported:
    hint = f'it has too many ways to match "{text[:40]}"; avoid a repeat within a repeat, as in (a+)+'
    return Unsupported("regexp: the search takes too long", 133, hint)


def _spread(text: str) -> str:
    """The text with a character for each of its bytes, so that a pattern can work on bytes."""
    return text if text.isascii() else as_bytes(text).decode("latin-1")


def _gathered(text: str) -> str:
    """The reverse of `_spread`."""
    return text if text.isascii() else as_text(text.encode("latin-1"))


@lru_cache(maxsize=256)
def _goes_beyond_plain(pattern: str) -> bool:
    return bool(_BEYOND_PLAIN.search(pattern))


def _for_regexm(scope: Scope, pattern: str) -> Pattern:
    dialect = "plain"
    if _goes_beyond_plain(pattern):
        dialect = "bytes" if scope.settings.version >= _FIRST_RELEASE_WITH_COUNTS else "plain"
        how = "literally" if dialect == "plain" else "as codes"
        scope.console.note(
            f"note: regexm() and regexr() take {{n}}, \\d and their like {how} here, but releases of Stata "
            "differ in that; ustrregexm() takes them as codes in all"
        )
    return _compiled(_spread(pattern), dialect)


def _search_bytes(scope: Scope, text: str, pattern: Pattern) -> bool:
    scope.matches["regexs"] = parts = tuple(map(_gathered, _parts(pattern, _spread(text))))
    return bool(parts)


def _search_characters(scope: Scope, text: str, pattern: str, ignores_case: float = 0) -> bool:
    scope.matches["ustrregexs"] = parts = _parts(_compiled(pattern, "characters", ignores_case != 0), text)
    return bool(parts)


def _captured(scope: Scope, family: str, number: float) -> str:
    parts = scope.matches.get(family, ())
    return parts[int(number)] if 0 <= number < len(parts) else ""


def _replaced(pattern: Pattern, text: str, template: str, count: int, *, literal: bool = False) -> str:
    """The text with matches replaced by the template.

    $1 in the template stands for the first part that was captured, unless it is `literal`.
    """
    length = len(text)

    def replacement(match: "regex.Match[str]") -> str:
        nonlocal length

        def filled(code: re.Match[str]) -> str:
            if code[1] is None:
                return code[0][1]
            return (match[int(code[1])] or "") if int(code[1]) <= pattern.groups else ""

        new = template if literal else re.sub(r"\$([0-9])|\\.", filled, template)
        length += len(new) - len(match[0])
        limits.STRING_LENGTH.check(length)
        return new

    try:
        return pattern.sub(replacement, text, count, timeout=_SECONDS_FOR_ONE_STRING)
    except TimeoutError:
        raise _endless(text) from None


def _regexr(scope: Scope, text: str, pattern: str, new: str) -> str:
    return _gathered(_replaced(_for_regexm(scope, pattern), _spread(text), _spread(new), 1, literal=True))


def _replacing(name: str, summary: str, dialect: str, count: int) -> Function:
    def replaced(text: str, pattern: str, new: str, ignores_case: float = 0) -> str:
        if dialect == "characters":
            return _replaced(_compiled(pattern, dialect, ignores_case != 0), text, new, count)
        compiled = _compiled(_spread(pattern), dialect, ignores_case != 0)
        return _gathered(_replaced(compiled, _spread(text), _spread(new), count))

    return Function(f"{name}(s, pattern, new[, nocase])", summary, row_wise(replaced), "sssn>s")


FUNCTIONS = (
    Function(
        "regexm(s, pattern)",
        "whether the pattern matches somewhere in the bytes of s",
        row_wise(lambda scope, text, pattern: _search_bytes(scope, text, _for_regexm(scope, pattern)), float),
        "s>n",
        role=Role.MATCH,
        takes_scope=True,
    ),
    Function(
        "regexs(n)",
        "the nth parenthesis of the latest regexm() or regexmatch(); 0 is the whole match",
        row_wise(lambda scope, number: _captured(scope, "regexs", number)),
        "n>s",
        also="regexcapture",
        role=Role.CAPTURE,
        takes_scope=True,
    ),
    Function(
        "regexr(s, pattern, new)", "with the first match replaced", row_wise(_regexr), "s>s", takes_scope=True
    ),
    Function(
        "regexmatch(s, pattern[, nocase])",
        "as regexm(), with {n}, \\d and their like in every release",
        row_wise(
            lambda scope, text, pattern, ignores_case=0: _search_bytes(
                scope, text, _compiled(_spread(pattern), "bytes", ignores_case != 0)
            ),
            float,
        ),
        "ssn>n",
        role=Role.MATCH,
        takes_scope=True,
    ),
    _replacing(
        "regexreplace", "with the first match replaced; $1 stands for its first parenthesis", "bytes", 1
    ),
    _replacing("regexreplaceall", "with every match replaced", "bytes", 0),
    Function(
        "ustrregexm(s, pattern[, nocase])",
        "whether the pattern matches somewhere in the characters of s",
        row_wise(_search_characters, float),
        "ssn>n",
        role=Role.MATCH,
        takes_scope=True,
    ),
    Function(
        "ustrregexs(n)",
        "the nth parenthesis of the latest ustrregexm()",
        row_wise(lambda scope, number: _captured(scope, "ustrregexs", number)),
        "n>s",
        role=Role.CAPTURE,
        takes_scope=True,
    ),
    _replacing("ustrregexrf", "as regexreplace(), on characters", "characters", 1),
    _replacing("ustrregexra", "as regexreplaceall(), on characters", "characters", 0),
)
