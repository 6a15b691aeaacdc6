"""What a user may say about how a file is to be read."""

from dataclasses import dataclass
from typing import Literal

from rocstata.errors import StataError

LetterCase = Literal["preserve", "lower", "upper"]
ColumnNumbers = tuple[int, ...] | Literal["all"]  # counted from 1
Span = tuple[int, int | None]  # the first and the last, counted from 1; None is the end

_DELIMITER_WORDS = {
    "tab": "\t",
    "\\t": "\t",
    "comma": ",",
    "semicolon": ";",
    "bar": "|",
    "space": " ",
    "whitespace": " ",
}


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. A field that is None is worked out from the file itself."""

    delimiter: str | None = None  # one character, or tab, \t, comma, semicolon, bar or space
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None  # a name, or a position counted from 1
    as_double: bool = False
    header_row: int | None = None  # varnames(#); 0 is varnames(nonames), or import excel without firstrow
    case: LetterCase | None = None  # Stata's default: lower for text files, preserve for the rest
    string_columns: ColumnNumbers = ()  # stringcols(); "all" is also import excel's allstring
    numeric_columns: ColumnNumbers = ()  # numericcols(): cells that are not numbers become missing
    missing: tuple[str, ...] = ()  # codes for a missing value, such as n.d. or -99
    header: int | None = None  # the row of the file or sheet that holds the headings; 0 if none does
    rows: Span | None = None  # rowrange(), or the rows of cellrange()
    columns: Span | None = None  # colrange(), or the columns of cellrange()

    def __post_init__(self) -> None:
        codes = (self.missing,) if isinstance(self.missing, str | int | float) else self.missing
        object.__setattr__(self, "missing", tuple(str(code).strip() for code in codes))
        if self.header is not None and not (isinstance(self.header, int) and self.header >= 0):
            raise StataError(f"{self.header} is not a valid row for the header", 198, "rows count from 1")


def within(number: int, span: Span | None) -> bool:
    return span is None or span[0] <= number <= (span[1] or number)


def delimiter_character(typed: str) -> str:
    delimiter = _DELIMITER_WORDS.get(typed.lower(), typed)
    if len(delimiter) != 1 or delimiter.isalnum() or delimiter in '"\r\n\0.+-_':
        hint = "give one character that cannot be part of a number, or tab, comma, semicolon, bar or space"
        raise StataError(f"{typed} is not a valid delimiter", 198, hint)
    return delimiter


def check_decimal(mark: str) -> None:
    if mark not in (".", ","):
        raise StataError(f"{mark} is not a valid decimal mark", 198, "give a point or a comma")
