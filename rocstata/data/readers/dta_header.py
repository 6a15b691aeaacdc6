"""Everything in a .dta file but its rows: formats 102 to 119, in either byte order."""

import os
from dataclasses import dataclass, field
from typing import BinaryIO, Literal

import numpy as np

from rocstata.data.readers.dta_format import (
    LONGEST_FIXED_STRING,
    MAP_ENTRIES,
    NUMBER_CODES,
    STRL_TEXT,
    STRL_TYPE,
    STRL_VARIABLE_BYTES,
    TAGGED_TYPES,
    decode_numbers,
)
from rocstata.data.readers.text_encodings import decode_leniently
from rocstata.data.variable import Storage
from rocstata.errors import StataError

TAGGED_START = b"<stata_dta>"
_UNTAGGED_RELEASES = {102, 103, 104, 105, 108, 110, 111, 112, 113, 114, 115}
_VALUE_LABELS_ENTRY = 11


@dataclass
class Column:
    """One variable as the file describes it."""

    storage: Storage
    code: str  # its NumPy type, without the byte order
    name: str = ""
    label: str = ""
    value_label: str = ""
    display_format: str = ""

    @property
    def is_strl(self) -> bool:
        return self.code == "u8"

    @property
    def width(self) -> int:
        return int(self.code[1:])


@dataclass
class Header:
    """What a .dta file says about its data, and where its rows start."""

    release: int
    byte_order: Literal["little", "big"]
    row_count: int = 0
    label: str = ""
    timestamp: str = ""
    columns: list[Column] = field(default_factory=list)
    sorted_by: list[int] = field(default_factory=list)  # positions among the columns
    characteristics: dict[str, dict[str, str]] = field(default_factory=dict)  # by variable, or _dta
    value_labels: dict[str, dict[float, str]] = field(default_factory=dict)
    rows_start: int = 0

    @property
    def row_width(self) -> int:
        return sum(column.width for column in self.columns)

    @property
    def rows_end(self) -> int:
        return self.rows_start + self.row_count * self.row_width

    def dtype(self, code: str) -> np.dtype[np.generic]:
        return np.dtype(("<" if self.byte_order == "little" else ">") + code)


def looks_like_dta(start: bytes) -> bool:
    untagged = len(start) > 3 and start[0] in _UNTAGGED_RELEASES and start[1] <= 2 and start[2] == 1
    return untagged or start.startswith(TAGGED_START)


class DtaParser:
    """A reader of the parts of a .dta file. No read goes beyond its end, whatever lengths the file claims."""

    def __init__(self, file: BinaryIO, name: str, encoding: str | None, header: Header | None = None) -> None:
        self._file, self._name, self._encoding = file, name, encoding
        self._size = file.seek(0, os.SEEK_END)
        self._header = header or Header(0, "little")
        self._value_labels_start = 0
        file.seek(0)

    def header(self) -> Header:
        start = self._peek(len(TAGGED_START))
        if not looks_like_dta(start):
            hint = "if it is a text file, give it the extension .csv" if start else "the file is empty"
            raise StataError(f"file {self._name} not Stata format", 610, hint)
        self._descriptors(self._tagged_opening() if start == TAGGED_START else self._untagged_opening())
        self._characteristics()
        self._pass_rows()
        self._value_labels()
        return self._header

    def long_strings(self) -> dict[int, str]:
        """The strLs, by the eight bytes that stand for them in the rows."""
        header = self._header
        self._file.seek(header.rows_end)
        self._tags("</data><strls>")
        variable_bits = 8 * STRL_VARIABLE_BYTES[header.release]
        strings = {0: ""}
        while self._peek(3) == b"GSO":
            self._take(3)
            variable, row = self._number(4), self._number(4 if header.release == 117 else 8)
            kind, content = self._number(1), self._take(self._number(4))
            if header.byte_order == "little":
                key = variable | row << variable_bits
            else:
                key = variable << (64 - variable_bits) | row
            if kind == STRL_TEXT:
                strings[key] = decode_leniently(content.removesuffix(b"\0"), self._encoding)
            else:  # binary, so every byte must come back when it is saved
                strings[key] = content.decode(errors="surrogateescape")
        self._tags("</strls>")
        return strings

    def _damaged(self, cause: str) -> StataError:
        return StataError(f"file {self._name} not Stata format: {cause}", 610)

    def _tagged_opening(self) -> int:
        header = self._header
        self._tags("<stata_dta><header><release>", always=True)
        digits = self._take(3)
        header.release = release = int(digits) if digits.isdigit() else 0
        self._check_tagged_release()
        self._tags("</release><byteorder>")
        order = self._take(3)
        if order not in (b"LSF", b"MSF"):
            raise self._damaged("its byte order is unknown")
        header.byte_order = "little" if order == b"LSF" else "big"
        self._tags("</byteorder><K>")
        column_count = self._number(4 if release == 119 else 2)
        self._tags("</K><N>")
        header.row_count = self._number(4 if release == 117 else 8)
        self._tags("</N><label>")
        header.label = self._text(self._number(1 if release == 117 else 2))
        self._tags("</label><timestamp>")
        header.timestamp = self._text(self._number(1))
        self._tags("</timestamp></header><map>")
        self._value_labels_start = [self._number(8) for _ in range(MAP_ENTRIES)][_VALUE_LABELS_ENTRY]
        self._tags("</map>")
        return column_count

    def _check_tagged_release(self) -> None:
        release = self._header.release
        if release in (120, 121):
            raise StataError(
                f"file {self._name} has alias variables (.dta format {release}), whose values are elsewhere",
                610,
                "in Stata, copy them in with frunalias, or drop them, and save the file again",
            )
        if release > 121:
            hint = "in Stata, save it again with saveold, version(14)"
            raise StataError(f"file {self._name} is in .dta format {release}, which is too new", 610, hint)
        if release not in STRL_VARIABLE_BYTES:
            raise self._damaged("its format number is unknown")

    def _untagged_opening(self) -> int:
        header = self._header
        header.release, order, _, _ = self._take(4)
        header.byte_order = "big" if order == 1 else "little"
        column_count = self._number(2)
        header.row_count = self._number(2 if header.release == 102 else 4)
        header.label = self._text(32 if header.release <= 105 else 81)
        if header.release >= 105:
            header.timestamp = self._text(18)
        return column_count

    def _descriptors(self, count: int) -> None:
        header, release = self._header, self._header.release
        self._tags("<variable_types>")
        header.columns = [self._column(self._number(2 if release >= 117 else 1)) for _ in range(count)]
        self._tags("</variable_types><varnames>")
        for column in header.columns:
            column.name = self._text(self._name_width)
        self._tags("</varnames><sortlist>")
        keys = [self._number(4 if release == 119 else 2) for _ in range(count + 1)]
        keys = keys[: keys.index(0)] if 0 in keys else []
        header.sorted_by = [key - 1 for key in keys] if all(key <= count for key in keys) else []
        self._tags("</sortlist><formats>")
        format_width = 7 if release <= 104 else 12 if release <= 113 else 49 if release <= 117 else 57
        for column in header.columns:
            column.display_format = self._text(format_width)
        self._tags("</formats><value_label_names>")
        for column in header.columns:
            column.value_label = self._text(self._name_width)
        self._tags("</value_label_names><variable_labels>")
        for column in header.columns:
            column.label = self._text(32 if release <= 105 else 81 if release <= 117 else 321)
        self._tags("</variable_labels>")

    def _column(self, code: int) -> Column:
        if self._header.release >= 117:
            if code == STRL_TYPE:
                return Column("str", "u8")
            numbers, length, longest = list(TAGGED_TYPES.values()), code, LONGEST_FIXED_STRING
        elif self._header.release >= 111:
            numbers, length, longest = list(range(251, 256)), code, 244
        else:
            numbers, length, longest = list(b"bilfd"), code - 127, 128
        if code in numbers:
            return Column(*list(NUMBER_CODES.items())[numbers.index(code)])
        if not 1 <= length <= longest:
            raise self._damaged("a variable has an unknown storage type")
        return Column("str", f"S{length}")

    def _characteristics(self) -> None:
        release = self._header.release
        self._tags("<characteristics>")
        while release >= 117 and self._peek(4) == b"<ch>":
            self._tags("<ch>")
            self._keep_characteristic(self._take(self._number(4)))
            self._tags("</ch>")
        while 105 <= release < 117:
            kind, length = self._number(1), self._number(2 if release <= 108 else 4)
            if kind == 0:
                break
            content = self._take(length)
            if kind == 1:
                self._keep_characteristic(content)
        self._tags("</characteristics>")

    def _keep_characteristic(self, content: bytes) -> None:
        width = self._name_width
        owner, name, text = map(
            self._decoded, (content[:width], content[width:][:width], content[2 * width :])
        )
        self._header.characteristics.setdefault(owner, {})[name] = text

    def _pass_rows(self) -> None:
        header = self._header
        self._tags("<data>")
        header.rows_start = self._file.tell()
        if header.rows_end > self._size:
            held = (self._size - header.rows_start) // header.row_width
            raise self._damaged(f"it claims {header.row_count:,} observations but has room for {held:,}")
        self._file.seek(header.rows_end)
        self._tags("</data><strls>")

    def _value_labels(self) -> None:
        release = self._header.release
        if release < 117:
            read_table = self._label_table if release >= 108 else self._oldest_label_table
            while self._peek(1):
                read_table()
            return
        # The map spares a walk through the strLs, but some programs write it wrongly.
        self._file.seek(min(self._value_labels_start, self._size))
        if self._peek(14) != b"<value_labels>":
            self.long_strings()
        self._tags("<value_labels>")
        while self._peek(5) == b"<lbl>":
            self._tags("<lbl>")
            self._label_table()
            self._tags("</lbl>")
        self._tags("</value_labels></stata_dta>")

    def _label_table(self) -> None:
        self._take(4)  # the table's length, which follows from its counts
        name = self._text(self._name_width)
        self._take(3)
        count, text_length = self._number(4), self._number(4)
        starts = np.frombuffer(self._take(4 * count), self._header.dtype("u4")).tolist()
        codes = np.frombuffer(self._take(4 * count), self._header.dtype("i4"))
        text = self._take(text_length)
        if max(starts, default=0) > text_length:
            raise self._damaged(f"its value label {name} is damaged")
        ordered = sorted(set(starts))
        ends = dict(zip(ordered, [*ordered[1:], text_length], strict=False))
        values = decode_numbers(codes, "long", self._header.release).tolist()
        labels = {start: self._decoded(text[start:end]) for start, end in ends.items()}
        self._header.value_labels[name] = dict(zip(values, map(labels.__getitem__, starts), strict=True))

    def _oldest_label_table(self) -> None:
        count, name = self._number(2), self._text(9)
        self._take(1)
        codes = np.frombuffer(self._take(2 * count), self._header.dtype("i2")).tolist()
        self._header.value_labels[name] = {float(code): self._text(8) for code in codes}

    @property
    def _name_width(self) -> int:
        return 9 if self._header.release <= 108 else 33 if self._header.release <= 117 else 129

    def _tags(self, tags: str, *, always: bool = False) -> None:
        """Pass the markers that formats from 117 put between their parts."""
        if (always or self._header.release >= 117) and self._take(len(tags)) != tags.encode():
            raise self._damaged(f"{tags} is not where it should be")

    def _take(self, size: int) -> bytes:
        if size > self._size - self._file.tell():
            raise self._damaged("it is cut short")
        return self._file.read(size)

    def _peek(self, size: int) -> bytes:
        content = self._file.read(size)
        self._file.seek(-len(content), os.SEEK_CUR)
        return content

    def _number(self, size: int) -> int:
        return int.from_bytes(self._take(size), self._header.byte_order)

    def _text(self, size: int) -> str:
        return self._decoded(self._take(size))

    def _decoded(self, content: bytes) -> str:
        return decode_leniently(content.partition(b"\0")[0], self._encoding)
