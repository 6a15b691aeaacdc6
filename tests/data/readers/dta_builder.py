"""Small .dta files of every format, built without rocstata's writer."""

import struct

RELEASES = [102, 103, 104, 105, 108, 110, 111, 113, 114, 115, 117, 118, 119]
# Format 102 has no byte-order mark.
VARIANTS = [(release, order) for release in RELEASES for order in "<>" if (release, order) != (102, ">")]
NUMBER_TYPES = "bhifd"  # struct's codes for byte, int, long, float and double


def build_dta(release, order, columns, labels=None, claimed_rows=None):
    """`columns` maps a name to (type, cells); a type is a struct code, such as "h" or "5s", or "strL".

    `labels` maps codes to bytes. They go to the first variable.
    """
    rows = len(next(iter(columns.values()))[1])
    parts = _parts(release, order, columns, labels or {}, rows)
    count = rows if claimed_rows is None else claimed_rows
    return (_tagged_file if release >= 117 else _untagged_file)(release, order, len(columns), count, parts)


def _parts(release, order, columns, labels, rows):
    name = 9 if release <= 108 else 33 if release <= 117 else 129
    display = 7 if release <= 104 else 12 if release <= 113 else 49 if release <= 117 else 57
    label = 32 if release <= 105 else 81 if release <= 117 else 321
    data, strls = b"", b""
    for row in range(rows):
        for number, (kind, cells) in enumerate(columns.values(), 1):
            if kind == "strL":
                cell, entry = _strl(release, order, number, row + 1, cells[row])
                data, strls = data + cell, strls + entry
            else:
                data += struct.pack(order + kind, cells[row])
    keys = [1] + [0] * len(columns)
    return {
        "variable_types": b"".join(_type(release, order, kind) for kind, _ in columns.values()),
        "varnames": b"".join(_field(column.encode(), name) for column in columns),
        "sortlist": struct.pack(f"{order}{len(keys)}{'I' if release == 119 else 'H'}", *keys),
        "formats": _field(b"%9.2f", display) * len(columns),
        "value_label_names": _field(b"codes" if labels else b"", name) + bytes(name * (len(columns) - 1)),
        "variable_labels": b"".join(_field(b"About " + column.encode(), label) for column in columns),
        "characteristics": _note(
            release, order, _field(b"_dta", name) + _field(b"note1", name) + b"A note\0"
        ),
        "data": data,
        "strls": strls,
        "value_labels": _label_table(release, order, labels, name) if labels else b"",
    }


def _untagged_file(release, order, column_count, row_count, parts):
    opening = bytes([release, 0 if release == 102 else 1 if order == ">" else 2, 1, 0])
    opening += struct.pack(order + ("HH" if release == 102 else "HI"), column_count, row_count)
    opening += _field(b"A study", 32 if release <= 105 else 81) + bytes(18 if release >= 105 else 0)
    return opening + b"".join(parts.values())


def _tagged_file(release, order, column_count, row_count, parts):
    header = {
        "release": str(release).encode(),
        "byteorder": b"LSF" if order == "<" else b"MSF",
        "K": struct.pack(order + ("I" if release == 119 else "H"), column_count),
        "N": struct.pack(order + ("I" if release == 117 else "Q"), row_count),
        "label": struct.pack(order + ("B" if release == 117 else "H"), 7) + b"A study",
        "timestamp": b"\x1101 Jan 2020 00:00",
    }
    opening = b"<stata_dta>" + _tag("header", b"".join(_tag(*part) for part in header.items()))
    pieces = [opening, _tag("map", bytes(112)), *(_tag(*part) for part in parts.items()), b"</stata_dta>"]
    starts = [sum(map(len, pieces[:end])) for end in range(14)]
    pieces[1] = _tag("map", struct.pack(order + "14Q", *starts))
    return b"".join(pieces)


def _type(release, order, kind):
    if kind == "strL":
        return struct.pack(order + "H", 32768)
    if kind in NUMBER_TYPES:
        index = NUMBER_TYPES.index(kind)
        code = 65530 - index if release >= 117 else 251 + index if release >= 111 else b"bilfd"[index]
    else:
        code = int(kind[:-1]) + (127 if release < 111 else 0)
    return struct.pack(order + ("H" if release >= 117 else "B"), code)


def _strl(release, order, number, row, text):
    if not text:
        return bytes(8), b""
    size, end = {117: 4, 118: 2, 119: 3}[release], "little" if order == "<" else "big"
    entry = struct.pack(order + ("IIBI" if release == 117 else "IQBI"), number, row, 130, len(text) + 1)
    return number.to_bytes(size, end) + row.to_bytes(8 - size, end), b"GSO" + entry + text + b"\0"


def _note(release, order, content):
    if release >= 117:
        return _tag("ch", struct.pack(order + "I", len(content)) + content)
    layout = order + ("BH" if release <= 108 else "BI")
    return (
        struct.pack(layout, 1, len(content)) + content + struct.pack(layout, 0, 0) if release >= 105 else b""
    )


def _label_table(release, order, labels, name_width):
    count = len(labels)
    if release < 108:
        opening = struct.pack(order + "H", count) + _field(b"codes", 10)
        texts = b"".join(_field(text, 8) for text in labels.values())
        return opening + struct.pack(f"{order}{count}h", *labels) + texts
    texts = [text + b"\0" for text in labels.values()]
    starts = [sum(map(len, texts[:end])) for end in range(count + 1)]
    table = struct.pack(f"{order}{2 + 2 * count}i", count, starts[-1], *starts[:-1], *labels) + b"".join(
        texts
    )
    content = struct.pack(order + "I", len(table)) + _field(b"codes", name_width + 3) + table
    return _tag("lbl", content) if release >= 117 else content


def _field(content, width):
    return content.ljust(width, b"\0")


def _tag(name, content):
    return f"<{name}>".encode() + content + f"</{name}>".encode()
