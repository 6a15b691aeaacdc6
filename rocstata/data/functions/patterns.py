"""Regular expressions. Stata has three dialects, and each is translated for Python's `re`.

regexm() works on bytes and, before Stata 18, knows neither {n} nor \\d. regexmatch() works on bytes and knows
both. ustrregexm() works on characters.
"""

import re
import warnings
from functools import lru_cache

from rocstata import limits
from rocstata.data.functions.definition import Function, Role, row_wise
from rocstata.data.scope import Scope
from rocstata.data.variable import as_bytes, as_text
from rocstata.errors import StataError, Unsupported

_FIRST_RELEASE_WITH_COUNTS = 18
_PIECE = re.compile(r"\\[pPxN]\{[^}]*\}|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|\(\?<(?![=!])|.", re.DOTALL)
_PLAIN_PIECE = re.compile(r"\\.|\[\^?\]?[^\]]*\]|.", re.DOTALL)
_MEMBER = re.compile(r"\[:\w+:\]|\\[pPxN]\{[^}]*\}|\\.|.", re.DOTALL)
_BEYOND_PLAIN = re.compile(r"\\[dDwWsSb]|\{[0-9]|\[:\w+:\]|\(\?")
_ASCII_CLASSES = {
    "alpha": "a-zA-Z",
    "upper": "A-Z",
    "lower": "a-z",
    "digit": "0-9",
    "alnum": "a-zA-Z0-9",
    "space": r"\s",
    "blank": r" \t",
    "punct": r"!-/:-@\[-`{-~",
    "xdigit": "0-9a-fA-F",
}
# The same classes, and others, as Unicode's general categories.
_CATEGORIES = {
    "alpha": "L",
    "upper": "Lu",
    "lower": "Ll",
    "digit": "Nd",
    "alnum": "L Nd",
    "punct": "P",
    "letter": "L",
    "mark": "M",
    "number": "N",
    "punctuation": "P",
    "symbol": "S",
}


def _plain_piece(piece: str) -> str:
    """In the oldest dialect, only ^ $ . * + ? | ( ) and brackets mean anything."""
    if len(piece) > 1 and piece[0] == "[":
        return "[" + piece[1:-1].replace("\\", "\\\\").replace("[", "\\[") + "]"
    if piece == "$":
        return r"\Z"
    return piece if piece in "^.*+?|()[\\" else re.escape(piece[-1])


@lru_cache(maxsize=32)
def _category_members(categories: str) -> str:
    from unicodedata import category

    wanted = tuple(categories.split())
    flags = bytes(category(chr(code)).startswith(wanted) for code in range(0x32400))
    return "".join(f"\\U{run.start():08x}-\\U{run.end() - 1:08x}" for run in re.finditer(b"\x01+", flags))


def _members(piece: str, on_bytes: bool) -> str:
    """What stands between brackets for [:alpha:], \\p{L} or \\x{e9}."""
    name = piece[2:-2] if piece[0] == "[" else piece[3:-1]
    if piece.startswith("\\x") and re.fullmatch("[0-9a-fA-F]{1,6}", name):
        return f"\\U{int(name, 16):08x}"
    categories = _CATEGORIES.get(name.lower(), name if re.fullmatch("[LMNPSZC][a-z]?", name) else "")
    if categories and not on_bytes and not piece.startswith(("\\P", "\\N")):
        return _category_members(categories)
    if name in _ASCII_CLASSES and piece[0] == "[":
        return _ASCII_CLASSES[name]
    raise Unsupported(f"{piece} in a regular expression is not supported", 133)


def _full_piece(piece: str, on_bytes: bool) -> str:
    if piece.startswith("\\P{"):
        return f"[^{_members(piece.replace('P', 'p', 1), on_bytes)}]"
    if len(piece) > 2 and (piece[0] == "\\" or (not on_bytes and re.fullmatch(r"\[:\w+:\]", piece))):
        return f"[{_members(piece, on_bytes)}]"
    if len(piece) > 1 and piece[0] == "[":
        members = _MEMBER.findall(piece[1:-1])
        if not on_bytes and ("[" in members or "&&" in piece):
            raise Unsupported("sets within sets in a regular expression are not supported", 133)
        return "[" + "".join(_members(each, on_bytes) if len(each) > 2 else each for each in members) + "]"
    return {"(?<": "(?P<", "\\z": "\\Z", "\\h": r"[^\S\n\r\f\v]"}.get(piece, piece)


@lru_cache(maxsize=256)
def _compiled(pattern: str, dialect: str, ignores_case: bool = False) -> re.Pattern[str]:
    flags = re.IGNORECASE if ignores_case else re.NOFLAG
    if dialect != "characters":
        flags |= re.ASCII | re.DOTALL
    if dialect == "plain":
        translated = "".join(map(_plain_piece, _PLAIN_PIECE.findall(pattern)))
    else:
        translated = "".join(_full_piece(piece, dialect == "bytes") for piece in _PIECE.findall(pattern))
    try:
        with warnings.catch_warnings(action="ignore"):
            return re.compile(translated, flags)
    except (re.error, OverflowError) as error:
        reason = getattr(error, "msg", str(error))
        if re.match("bad escape [^(]|look-behind|global flags|unknown (extension|flag)", reason):
            raise Unsupported(f"this regular expression is not supported: {reason}", 133) from None
        raise StataError(f"regexp: {reason}", hint=f"the pattern is {pattern[:80]}") from None


def _spread(text: str) -> str:
    """The text with a character for each of its bytes, so that `re` can work on bytes."""
    return text if text.isascii() else as_bytes(text).decode("latin-1")


def _gathered(text: str) -> str:
    """The reverse of `_spread`."""
    return text if text.isascii() else as_text(text.encode("latin-1"))


@lru_cache(maxsize=256)
def _goes_beyond_plain(pattern: str) -> bool:
    return bool(_BEYOND_PLAIN.search(pattern))


def _for_regexm(scope: Scope, pattern: str) -> re.Pattern[str]:
    dialect = "plain"
    if _goes_beyond_plain(pattern):
        dialect = "bytes" if scope.settings.version >= _FIRST_RELEASE_WITH_COUNTS else "plain"
        how = "literally" if dialect == "plain" else "as codes"
        scope.console.note(
            f"note: regexm() and regexr() take {{n}}, \\d and their like {how} here, but releases of Stata "
            "differ in that; ustrregexm() takes them as codes in all"
        )
    return _compiled(_spread(pattern), dialect)


def _search_bytes(scope: Scope, text: str, pattern: re.Pattern[str]) -> bool:
    match = pattern.search(_spread(text))
    scope.matches["regexs"] = tuple(map(_gathered, (match[0], *match.groups("")))) if match else ()
    return match is not None


def _search_characters(scope: Scope, text: str, pattern: str, ignores_case: float = 0) -> bool:
    match = _compiled(pattern, "characters", ignores_case != 0).search(text)
    scope.matches["ustrregexs"] = (match[0], *match.groups("")) if match else ()
    return match is not None


def _captured(scope: Scope, family: str, number: float) -> str:
    parts = scope.matches.get(family, ())
    return parts[int(number)] if 0 <= number < len(parts) else ""


def _replaced(
    pattern: re.Pattern[str], text: str, template: str, count: int, *, literal: bool = False
) -> str:
    """$1 in the template stands for the first part that was captured, unless it is `literal`."""
    length = len(text)

    def replacement(match: re.Match[str]) -> str:
        nonlocal length

        def filled(code: re.Match[str]) -> str:
            if code[1] is None:
                return code[0][1]
            return (match[int(code[1])] or "") if int(code[1]) <= pattern.groups else ""

        new = template if literal else re.sub(r"\$([0-9])|\\.", filled, template)
        length += len(new) - len(match[0])
        limits.STRING_LENGTH.check(length)
        return new

    return pattern.sub(replacement, text, count)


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
