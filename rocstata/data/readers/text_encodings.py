"""From bytes to text, in the encoding that is stated, marked or likely."""

import codecs
import re

from rocstata.errors import StataError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows-1252, with its five unassigned bytes taken as Latin-1.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_WESTERN_STRAYS = {0xDC00 + byte: _WESTERN[byte] for byte in range(128, 256)}
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_SAMPLE_BYTES = 4096

# What spreadsheets save where Windows-1252 will not do.
_EAST_ASIAN = ("gbk", "shift_jis", "big5", "euc_kr")
_ALPHABETS = (
    "cp1251",
    "cp1250",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp874",
    "mac_roman",
    "cp850",
)
_HALF_WIDTH_KANA = re.compile("[\uff61-\uff9f]")

ENCODING_HINT = (
    "name the file's encoding with --encoding, such as cp1250, cp1251, gbk, shift_jis or mac_roman"
)


def check_encoding(encoding: str) -> None:
    try:
        b"text".decode(encoding, "replace")
    except (LookupError, ValueError) as error:
        hint = "some that are known: utf-8, utf-16, latin1, cp1252, cp1251, shift_jis, mac_roman"
        raise StataError(f"unknown encoding {encoding}", 198, hint) from error


def decode_leniently(content: bytes, encoding: str | None) -> str:
    """Decode text in which a stray byte must not stop an analysis, such as the labels and strings of a .dta file."""
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeError:
        return _as_western(content)


def as_utf8(content: bytes, name: str, encoding: str | None) -> tuple[bytes, bool]:
    """A text file in UTF-8 with plain line ends, and whether Windows-1252 had to be assumed."""
    encoding = _marked_encoding(content) or encoding or _unmarked_utf16(content[:_SAMPLE_BYTES])
    assumed = False
    try:
        if encoding:
            content = content.decode(encoding).encode()
        elif not content.isascii():
            content.decode()
    except UnicodeError as error:
        if encoding:
            raise StataError(f"file {name} is not valid {encoding} text", 610, ENCODING_HINT) from error
        content, assumed = _as_western(content).encode(), True
    while content.startswith(codecs.BOM_UTF8):
        content = content.removeprefix(codecs.BOM_UTF8)
    content = content.removesuffix(b"\x1a")  # DOS ended its files so
    if b"\0" in content or len(_CONTROL_BYTE.findall(content[:_SAMPLE_BYTES])) > _SAMPLE_BYTES // 50:
        hint = "the files that can be read are .dta, delimited text, .xlsx, .sav, .sas7bdat and .xpt"
        raise StataError(f"file {name} is not a text file: it has NUL or other control bytes", 610, hint)
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content, assumed


def hint_for_word(content: bytes, typed: str) -> str:
    """A hint with the encoding in which a file holds a word that was typed but not found; empty if none does."""
    for encoding in () if typed.isascii() else (*_EAST_ASIAN, *_ALPHABETS):
        if typed.casefold() in content.decode(encoding, "replace").casefold():
            return f"the file was taken for Windows-1252, but has {typed} as {encoding}; add --encoding {encoding}"
    return ""


def readings_hint(content: bytes) -> str:
    """A hint that shows a word of the file in each encoding that makes letters of it, for the user to choose."""
    word = max(re.split(rb"[,;\t\r\n \"]", content[:_SAMPLE_BYTES])[:-1], key=_high_bytes, default=b"")
    readings = [
        f"{text[:12]} with --encoding {encoding}"
        for encoding in (*_EAST_ASIAN, *_ALPHABETS[:1])
        if _is_lettered(text := word.decode(encoding, "replace"))
    ]
    return ENCODING_HINT + (f"; a word in it reads {', or '.join(readings)}" if readings else "")


def _high_bytes(word: bytes) -> int:
    return sum(byte > 127 for byte in word)


def _is_lettered(text: str) -> bool:
    return all(each.isascii() or each.isalpha() for each in text) and not _HALF_WIDTH_KANA.search(text)


def _as_western(content: bytes) -> str:
    """Decode as Windows-1252. In what is mostly UTF-8, only the stray bytes are decoded so."""
    valid = content.decode(errors="ignore")
    strays = len(content) - len(valid.encode())
    if len(valid) - len(valid.encode("ascii", "ignore")) < strays and not content.startswith(codecs.BOM_UTF8):
        return content.decode("latin-1").translate(_WESTERN)
    return content.decode(errors="surrogateescape").translate(_WESTERN_STRAYS)


def _marked_encoding(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)


def _unmarked_utf16(sample: bytes) -> str | None:
    """Which UTF-16 a text without a byte-order mark is in, if any. Its digits have a zero for every other byte."""
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) < max(len(sample) // 8, 2) or min(even, odd) * 10 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
