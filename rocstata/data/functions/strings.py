"""String functions. The older ones work on bytes and know only ASCII letters; those in u… work on characters."""

import re
import unicodedata
from collections.abc import Callable
from fnmatch import translate
from functools import lru_cache
from typing import Any, AnyStr, Literal, cast

from rocstata import limits
from rocstata.data.functions.definition import Function, number_in, row_wise
from rocstata.data.missing import MISSING
from rocstata.data.scope import Scope
from rocstata.data.variable import as_bytes, as_text
from rocstata.errors import StataError, Unsupported
from rocstata.syntax.short_names import abbreviated
from rocstata.syntax.varlists import LONGEST_NAME


def _real(text: str) -> float:
    return MISSING if (number := number_in(text)) is None else number


def _number_text(scope: Scope, number: float, display_format: str = "%9.0g") -> str:
    try:
        return scope.number_text(number, display_format)
    except Unsupported:
        raise
    except StataError:
        scope.console.note(f'note: {display_format} is not a format for numbers, so string() gives ""')
        return ""


def _on_bytes(change: Callable[..., bytes]) -> Callable[..., str]:
    return lambda text, *rest: as_text(change(as_bytes(text), *rest))


def _part(text: AnyStr, start: float, length: float) -> AnyStr:
    if not 1 <= abs(start) < len(text) + 1 or length < 0:
        return text[:0]
    first = int(start) - 1 if start > 0 else len(text) + int(start)
    return text[first : first + int(min(length, len(text)))]


def _substituted(text: str, old: str, new: str, times: float) -> str:
    count = int(max(min(times, text.count(old)), 0)) if old else 0
    limits.STRING_LENGTH.check(len(text) + count * (len(new) - len(old)))
    return text.replace(old, new, count)


def _bytes_substituted(text: str, old: str, new: str, times: float) -> str:
    """Substitute byte by byte, since `old` may be a single byte of a character, as char(160) is of a no-break space."""
    if text.isascii() and new.isascii():
        return _substituted(text, old, new, times)
    text, old, new = (as_bytes(each).decode("latin-1") for each in (text, old, new))
    return as_text(_substituted(text, old, new, times).encode("latin-1"))


def _word_substituted(text: str, old: str, new: str, times: float) -> str:
    if not old or times < 1:
        return text
    limits.STRING_LENGTH.check(len(text) + text.count(old) * (len(new) - len(old)))
    return re.sub(
        rf"(?<![^ ]){re.escape(old)}(?![^ ])", lambda _: new, text, count=int(min(times, len(text)))
    )


def _words(text: str) -> list[str]:
    return [word for word in text.split(" ") if word]


def _word(text: str, number: float) -> str:
    words = _words(text)
    return words[int(number) - (number > 0)] if 1 <= abs(number) < len(words) + 1 else ""


def _abbreviated(name: str, length: float) -> str:
    width = int(max(length, 8 if "." in name else 5)) if length < MISSING else len(name)
    return abbreviated(name, width)


def _index_not(text: str, allowed: str) -> int:
    members = as_bytes(allowed)
    return next((place for place, byte in enumerate(as_bytes(text), 1) if byte not in members), 0)


def _plural(count: float, word: str, other: str = "+s") -> str:
    if abs(count) == 1:
        return word
    if other.startswith("+"):
        return word + other[1:]
    return word.removesuffix(other[1:]) if other.startswith("-") else other


@lru_cache(maxsize=256)
def _wildcards(pattern: str) -> re.Pattern[str]:
    return re.compile(translate(pattern.replace("[", "[[]")))


def _name_of(text: str, prefixed: float = 1, pattern: str = r"[^A-Za-z0-9_\x80-\U0010ffff]") -> str:
    name = re.sub(pattern, "_", text)
    return (f"_{name}" if prefixed and name[:1].isdigit() else name)[:LONGEST_NAME]


def _character_position(text: str, part: str, start: float = 1) -> int:
    return text.find(part, int(min(start, len(text) + 2)) - 1) + 1 if start >= 1 else -2


def _last_character_position(text: str, part: str, end: float = MISSING) -> int:
    return text.rfind(part, 0, int(min(end, len(text)))) + 1 if end >= 1 else -2


def _character(code: float) -> str:
    return chr(int(code)) if 0 <= code <= 0x10FFFF and not 0xD800 <= code < 0xE000 else ""


def _normalized(text: str, form: str) -> str:
    if form == "nfkcc":
        return unicodedata.normalize("NFKC", text).casefold()
    if form not in ("nfc", "nfd", "nfkc", "nfkd"):
        return ""
    return unicodedata.normalize(cast(Literal["NFC"], form.upper()), text)


def _encoded(text: str, encoding: str, mode: float) -> str:
    if encoding.lower() not in ("ascii", "us-ascii") or mode != 2:
        raise Unsupported('ustrto() is supported only as ustrto(s, "ascii", 2)', 133)
    return text.encode("ascii", errors="ignore").decode()


def _columns(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def _recased(change: Callable[[str], str]) -> Callable[..., str]:
    def recased(text: str, locale: str = "") -> str:
        if locale[:2] in ("tr", "az", "lt", "el"):
            raise Unsupported(f"the letter cases of the locale {locale} are not supported", 133)
        return change(text)

    return recased


def _title(text: str) -> str:
    return re.sub(r"\w+(?:['’]\w+)*", lambda word: word[0].capitalize(), text)


def _text(usage: str, summary: str, one: Callable[..., str], takes: str = "s", also: str = "") -> Function:
    return Function(usage, summary, row_wise(one), f"{takes}>s", also=also)


def _number(usage: str, summary: str, one: Callable[..., Any], takes: str = "s", also: str = "") -> Function:
    return Function(usage, summary, row_wise(one, float), f"{takes}>n", also=also)


FUNCTIONS = (
    _text("abbrev(s, n)", "the name cut to n characters, with ~ for what is left out", _abbreviated, "sn"),
    _text(
        "char(n)", "the byte with this code", lambda n: as_text(bytes([int(n)])) if 0 <= n < 256 else "", "n"
    ),
    _number("indexnot(s, allowed)", "the place of the first byte that is not allowed, or 0", _index_not),
    _text("plural(n, word[, plural])", "the word, made plural unless n is 1", _plural, "ns"),
    _number("real(s)", "the number that s spells, or missing", _real),
    Function(
        "string(x[, format])",
        "the number as text, in %9.0g unless a format is given",
        row_wise(_number_text),
        "ns>s",
        also="strofreal",
        takes_scope=True,
    ),
    _text(
        "stritrim(s)",
        "with one blank for each run of them inside",
        lambda s: re.sub(r"(?<=[^ ]) +(?=[^ ])", " ", s),
        also="itrim",
    ),
    _number("strlen(s)", "the length in bytes", lambda s: len(as_bytes(s)), also="length"),
    _text("strlower(s)", "with ASCII letters in lower case", _on_bytes(bytes.lower), also="lower"),
    _text("strltrim(s)", "without leading blanks", lambda s: s.lstrip(" "), also="ltrim"),
    _number(
        "strmatch(s, pattern)",
        "whether s fits a pattern with * and ?",
        lambda s, pattern: bool(_wildcards(pattern).match(s)),
        also="match",
    ),
    _number(
        "strpos(s, part)",
        "the byte at which the part first occurs, or 0",
        lambda s, part: as_bytes(s).find(as_bytes(part)) + 1,
        also="index",
    ),
    _text(
        "strproper(s)",
        "with a capital after each byte that is no ASCII letter",
        _on_bytes(bytes.title),
        also="proper",
    ),
    _text("strreverse(s)", "the bytes backwards", _on_bytes(lambda s: s[::-1]), also="reverse"),
    _number(
        "strrpos(s, part)",
        "the byte at which the part last occurs, or 0",
        lambda s, part: as_bytes(s).rfind(as_bytes(part)) + 1 if part else 1,
    ),
    _text("strrtrim(s)", "without trailing blanks", lambda s: s.rstrip(" "), also="rtrim"),
    _text(
        "strtoname(s[, prefix])",
        "a legal name, with _ for other characters and before a digit",
        _name_of,
        "sn",
    ),
    _text("strtrim(s)", "without leading or trailing blanks", lambda s: s.strip(" "), also="trim"),
    _text("strupper(s)", "with ASCII letters in upper case", _on_bytes(bytes.upper), also="upper"),
    _text(
        "subinstr(s, old, new, n)",
        "with the first n of old replaced; all, if n is missing",
        _bytes_substituted,
        "sssn",
    ),
    _text("subinword(s, old, new, n)", "as subinstr(), where old is a whole word", _word_substituted, "sssn"),
    _text(
        "substr(s, start, length)",
        "some of the bytes; a negative start counts from the end, and a missing length takes the rest",
        _on_bytes(_part),
        "sn",
    ),
    _text("word(s, n)", "the nth word between blanks; a negative n counts from the end", _word, "sn"),
    _number("wordcount(s)", "the number of words between blanks", lambda s: len(_words(s))),
    _text("uchar(n)", "the character with this code point", _character, "n"),
    _number("udstrlen(s)", "the length in columns of the screen", _columns),
    _text("ustrleft(s, n)", "the first n characters", lambda s, n: _part(s, 1, n), "sn"),
    _number("ustrlen(s)", "the length in characters", len),
    _text("ustrlower(s[, locale])", "with all letters in lower case", _recased(str.lower)),
    _text("ustrltrim(s)", "without leading white space of any kind", str.lstrip),
    _text("ustrnormalize(s, form)", "in the Unicode form nfc, nfd, nfkc, nfkd or nfkcc", _normalized),
    _number(
        "ustrpos(s, part[, start])",
        "the character at which the part first occurs, or 0",
        _character_position,
        "ssn",
    ),
    _text("ustrreverse(s)", "the characters backwards", lambda s: s[::-1]),
    _text(
        "ustrright(s, n)", "the last n characters", lambda s, n: _part(s, -min(max(n, 0), len(s)), n), "sn"
    ),
    _number(
        "ustrrpos(s, part[, end])",
        "the character at which the part last occurs, or 0",
        _last_character_position,
        "ssn",
    ),
    _text("ustrrtrim(s)", "without trailing white space of any kind", str.rstrip),
    _text("ustrtitle(s[, locale])", "with a capital at the start of each word", _recased(_title)),
    _text(
        "ustrto(s, encoding, mode)",
        'with "ascii" and 2: without the characters that are not ASCII',
        _encoded,
        "ssn",
    ),
    _text(
        "ustrtoname(s[, prefix])",
        "as strtoname(), keeping only letters and digits",
        lambda s, prefixed=1: _name_of(s, prefixed, r"\W"),
        "sn",
    ),
    _text("ustrtrim(s)", "without leading or trailing white space of any kind", str.strip),
    _text("ustrupper(s[, locale])", "with all letters in upper case", _recased(str.upper)),
    _text("usubinstr(s, old, new, n)", "as subinstr(), on characters", _substituted, "sssn"),
    _text("usubstr(s, start, length)", "as substr(), on characters", _part, "sn"),
)
