"""What the headers of SPSS and SAS files say and pyreadstat does not: case weights, and a library's members."""

import re
import struct
from itertools import pairwise
from typing import BinaryIO

from rocstata.data.readers.source import Source

XPT_RECORD_BYTES = 80

_MEMBER = re.compile(rb"HEADER RECORD\*{7}MEMB(ER|V8)  HEADER RECORD!{7}")
_MEMBER_NAME_OFFSET = 2 * XPT_RECORD_BYTES + 8
_BLOCK_BYTES = XPT_RECORD_BYTES << 16
_SAV_HEADER_BYTES = 176
_SAV_VARIABLE_RECORD = 2
# After the number of variables (4) and the precision (5) comes the weight (6): a length in base 30, and a name.
_PORTABLE_WEIGHT = re.compile(rb"SPSSPORT.*?4[0-9A-T]+/(?:5[0-9A-T]+/)?(?:6([0-9A-T]+)/|7)(.*)", re.DOTALL)


def members(source: Source) -> dict[str, slice]:
    """The data sets of a transport file, each with the bytes that hold it."""
    starts: dict[int, int] = {}  # where a member starts -> the size of its name
    with source.open() as file:
        position = 0
        while block := file.read(_BLOCK_BYTES):
            for mark in _MEMBER.finditer(block):
                if mark.start() % XPT_RECORD_BYTES == 0:
                    starts[position + mark.start()] = 8 if mark[1] == b"ER" else 32
            position += len(block)
        found = {}
        for start, end in pairwise([*starts, position]):
            file.seek(start + _MEMBER_NAME_OFFSET)
            name = file.read(starts[start]).decode("latin-1").strip()
            while name in found:
                name += "_"
            found[name] = slice(start, end)
    return found


def weight_position(source: Source, kind: str, names: list[str]) -> int | None:
    """Which variable, counted from 0, SPSS was told to weight the rows by."""
    if kind == "por":
        match = _PORTABLE_WEIGHT.search(re.sub(rb"[\r\n]", b"", source.start(4096)))
        name = match[2][: int(match[1], 30)].decode("latin-1") if match and match[1] else None
        return names.index(name) if name in names else None
    if kind != "sav":
        return None
    with source.open() as file:
        try:
            short_name, long_names = _sav_weight(file)
        except struct.error:
            return None
    name = long_names.get(short_name, short_name).decode(errors="replace").casefold()
    return next((position for position, other in enumerate(names) if name and other.casefold() == name), None)


def _sav_weight(file: BinaryIO) -> tuple[bytes, dict[bytes, bytes]]:
    """The weight's name of eight bytes, which is empty if there is none, and the long names of all variables."""
    header = file.read(_SAV_HEADER_BYTES)
    order = "<" if header[64:65] != b"\0" else ">"
    (index,) = struct.unpack_from(f"{order}i", header, 76)
    name = b""
    for _ in range(index):  # a long string has a record for every eight bytes, and the index counts them all
        record, _, has_label, missing_count, _, _, name = struct.unpack(f"{order}6i8s", file.read(32))
        if record != _SAV_VARIABLE_RECORD:
            return b"", {}
        label_size = struct.unpack(f"{order}I", file.read(4))[0] if has_label else 0
        file.seek(-(-label_size // 4) * 4 + 8 * abs(missing_count), 1)
    rest = file.read(_BLOCK_BYTES) if name else b""
    _, _, names = rest.partition(struct.pack(f"{order}3i", 7, 13, 1))  # the record of long names
    size = struct.unpack_from(f"{order}I", names)[0] if names else 0
    pairs = (pair.partition(b"=") for pair in names[4 : 4 + size].split(b"\t"))
    return name.strip(), {short: long for short, _, long in pairs}
