"""Writing .dta files, in the format of Stata 14 and later or, for saveold, of Stata 13 or 12."""

import struct
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Floats
from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.data.readers.dta_format import (
    LONGEST_FIXED_STRING,
    MAP_ENTRIES,
    STRL_BINARY,
    STRL_TEXT,
    STRL_TYPE,
    STRL_VARIABLE_BYTES,
    TAGGED_TYPES,
    encode_numbers,
)
from rocstata.data.variable import DEFAULT_FORMATS, LONGEST_LABEL, Storage, Variable, as_bytes, as_stored
from rocstata.errors import StataError

_MOST_VARIABLES_IN_118 = 32_767
_LONGEST_STRING_IN_115 = 244
_TYPES_IN_115 = dict(zip(TAGGED_TYPES.values(), range(251, 256), strict=True))


class _Sizes(NamedTuple):
    """How many bytes a format gives to each of these, its closing NUL included."""

    name: int
    display_format: int
    label: int


_SIZES = dict.fromkeys((115, 117), _Sizes(33, 49, 81)) | dict.fromkeys((118, 119), _Sizes(129, 57, 321))


@dataclass(frozen=True)
class _Column:
    """One variable, encoded as the file will hold it."""

    type_code: int
    cells: AnyArray
    default_format: str
    long_strings: tuple[tuple[int, int, bytes], ...] = ()  # row, variable number, entry


def dta_bytes(dataset: Dataset, old_release: int | None = None) -> bytes:
    """The whole file. Its time stamp is left empty, so that the same data always give the same bytes."""
    variables = list(dataset)
    release = old_release or (118 if len(variables) <= _MOST_VARIABLES_IN_118 else 119)
    sizes = _SIZES[release]
    if old_release:
        _check_fits_old_format(dataset, old_release)
    columns = [
        _string_column(variable, number, release) if variable.is_string else _number_column(variable)
        for number, variable in enumerate(variables, 1)
    ]
    formats = [v.display_format or c.default_format for v, c in zip(variables, columns, strict=True)]
    types = [column.type_code for column in columns]
    sections: dict[str, bytes | memoryview] = {
        "variable_types": np.array(types, "<u2").tobytes(),
        "varnames": b"".join(_padded(variable.name, sizes.name) for variable in variables),
        "sortlist": _sort_list(dataset, release),
        "formats": b"".join(_padded(display_format, sizes.display_format) for display_format in formats),
        "value_label_names": b"".join(_padded(variable.value_label, sizes.name) for variable in variables),
        "variable_labels": b"".join(_padded(v.label[:LONGEST_LABEL], sizes.label) for v in variables),
        "characteristics": _characteristics(dataset, release),
        "data": _rows(columns, dataset.row_count),
        "strls": b"".join(_in_row_order(columns)),
        "value_labels": b"".join(
            _label_table(*table, release) for table in dataset.value_labels.items() if table[1]
        ),
    }
    if release == 115:
        sections["variable_types"] = bytes(_TYPES_IN_115.get(code, code) for code in types)
        return b"".join([_header_of_115(dataset), *sections.values()])
    return _joined(b"<stata_dta>" + _header(dataset, release), sections)


def _check_fits_old_format(dataset: Dataset, release: int) -> None:
    """Refuse data that an old format cannot hold, rather than cut a name or a value short."""
    if len(dataset.names) > _MOST_VARIABLES_IN_118:
        raise StataError("too many variables for the old format", 459, "use save")
    for name in (*dataset.names, *dataset.value_labels):
        if len(as_bytes(name)) >= _SIZES[release].name:
            raise StataError(
                f"name {name} has too many bytes for the old format", 459, "rename it, or use save"
            )
    for variable in dataset if release == 115 else ():
        if variable.is_string and (
            variable.width > _LONGEST_STRING_IN_115 or "\0" in "".join(variable.values)
        ):
            hint = f"Stata 12 has no strings of over {_LONGEST_STRING_IN_115} bytes; use version(13)"
            raise StataError(f"{variable.name} is too long for the old format", 459, hint)


def _header_of_115(dataset: Dataset) -> bytes:
    little_endian, time_stamp = 2, bytes(18)
    counts = struct.pack("<BBBxHI", 115, little_endian, 1, len(dataset.names), dataset.row_count)
    return counts + _padded(dataset.label, _SIZES[115].label) + time_stamp


def _joined(opening: bytes, sections: dict[str, bytes | memoryview]) -> bytes:
    """The whole file, with the map that says where each part starts."""
    closing = b"</stata_dta>"
    sizes = [len(opening), len(_tagged("map", bytes(8 * MAP_ENTRIES)))]
    sizes += [len(_tagged(tag, b"")) + len(content) for tag, content in sections.items()]
    starts = accumulate([*sizes, len(closing)], initial=0)
    parts: list[bytes | memoryview] = [opening, _tagged("map", struct.pack(f"<{MAP_ENTRIES}Q", *starts))]
    for tag, content in sections.items():
        parts += [f"<{tag}>".encode(), content, f"</{tag}>".encode()]
    return b"".join([*parts, closing])


def _header(dataset: Dataset, release: int) -> bytes:
    label = _padded(dataset.label[:LONGEST_LABEL], _SIZES[release].label).rstrip(b"\0")
    fields = {
        "release": str(release).encode(),
        "byteorder": b"LSF",
        "K": struct.pack("<H" if release <= 118 else "<I", len(dataset.names)),
        "N": struct.pack("<I" if release == 117 else "<Q", dataset.row_count),
        "label": struct.pack("<B" if release == 117 else "<H", len(label)) + label,
        "timestamp": b"\0",
    }
    return _tagged("header", b"".join(_tagged(tag, content) for tag, content in fields.items()))


def _number_column(variable: Variable) -> _Column:
    values = np.where(np.isfinite(variable.values), variable.values, MISSING)
    storage = _storage_that_holds(values, variable.storage)
    return _Column(TAGGED_TYPES[storage], encode_numbers(values, storage), DEFAULT_FORMATS[storage])


def _storage_that_holds(values: Floats, declared: Storage) -> Storage:
    """The declared type, unless it would change a value, as with 101 in a byte of an old format."""
    wider: list[Storage] = ["int", "long"] if declared in ("byte", "int") else []
    holding = (
        storage for storage in [declared, *wider] if np.array_equal(as_stored(values, storage), values)
    )
    return next(holding, "double")


def _string_column(variable: Variable, number: int, release: int) -> _Column:
    texts = variable.values.tolist()
    encoded = {text: as_bytes(text) for text in set(texts)}
    width = max([1, variable.width, *map(len, encoded.values())])
    if width <= LONGEST_FIXED_STRING and not any(b"\0" in content for content in encoded.values()):
        cells = np.array([encoded[text] for text in texts], f"S{width}")
        return _Column(width, cells, f"%{max(width, 9)}s")
    keys, entries = {"": 0}, []
    for row, text in enumerate(texts, 1):
        if text not in keys:
            keys[text] = number | row << 8 * STRL_VARIABLE_BYTES[release]
            entries.append((row, number, _long_string(encoded[text], number, row, release)))
    return _Column(STRL_TYPE, np.array([keys[text] for text in texts], "<u8"), "%9s", tuple(entries))


def _long_string(content: bytes, number: int, row: int, release: int) -> bytes:
    is_text = b"\0" not in content and content.decode(errors="ignore").encode() == content
    kind, content = (STRL_TEXT, content + b"\0") if is_text else (STRL_BINARY, content)
    return (
        b"GSO"
        + struct.pack("<IIBI" if release == 117 else "<IQBI", number, row, kind, len(content))
        + content
    )


def _in_row_order(columns: list[_Column]) -> list[bytes]:
    """The entries of the strLs, in the order in which the rows mention them, as the format requires."""
    return [entry for _, _, entry in sorted(entry for column in columns for entry in column.long_strings)]


def _rows(columns: list[_Column], row_count: int) -> bytes | memoryview:
    if not columns:
        return b""
    rows = np.empty(row_count, [(f"f{number}", column.cells.dtype) for number, column in enumerate(columns)])
    for number, column in enumerate(columns):
        rows[f"f{number}"] = column.cells
    return rows.view(np.uint8).data


def _sort_list(dataset: Dataset, release: int) -> bytes:
    names = dataset.names
    numbers = np.zeros(len(names) + 1, "<u2" if release <= 118 else "<u4")
    for position, name in enumerate(dict.fromkeys(dataset.sorted_by)):
        if name not in dataset:
            break
        numbers[position] = names.index(name) + 1
    return numbers.tobytes()


def _characteristics(dataset: Dataset, release: int) -> bytes:
    sizes = _SIZES[release]
    owners = {"_dta": dataset.characteristics} | {v.name: v.characteristics for v in dataset}
    entries = [
        _padded(owner, sizes.name) + _padded(name, sizes.name) + as_bytes(text) + b"\0"
        for owner, characteristics in owners.items()
        for name, text in characteristics.items()
    ]
    if release == 115:
        return b"".join(struct.pack("<BI", 1, len(entry)) + entry for entry in entries) + bytes(5)
    return b"".join(_tagged("ch", struct.pack("<I", len(entry)) + entry) for entry in entries)


def _label_table(name: str, labels: dict[float, str], release: int) -> bytes:
    codes = np.array(sorted(labels), dtype=np.float64)
    if not np.array_equal(as_stored(codes, "long"), codes):
        raise StataError(f"value label {name} may label only integers and missing values")
    texts = [as_bytes(labels[code]) + b"\0" for code in sorted(labels)]
    *starts, text_length = accumulate(map(len, texts), initial=0)
    table = struct.pack(f"<{2 + len(starts)}I", len(starts), text_length, *starts)
    table += encode_numbers(codes, "long").tobytes() + b"".join(texts)
    entry = struct.pack("<I", len(table)) + _padded(name, _SIZES[release].name) + bytes(3) + table
    return entry if release == 115 else _tagged("lbl", entry)


def _tagged(tag: str, content: bytes) -> bytes:
    return f"<{tag}>".encode() + content + f"</{tag}>".encode()


def _padded(text: str, size: int) -> bytes:
    whole_characters = as_bytes(text)[: size - 1].decode(errors="ignore")
    return whole_characters.encode().ljust(size, b"\0")
