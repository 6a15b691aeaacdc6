"""The bytes of each .dta format that is written, against files that are built without the writer."""

import struct

import numpy as np
import pytest

from rocstata.data.dataset import Dataset
from rocstata.data.variable import Variable
from rocstata.data.writers.dta import dta_bytes
from rocstata.data.writers.write import dataset_bytes
from tests.data.readers.checking import refused
from tests.data.readers.dta_builder import build_dta

NUMBERS = {"b": "byte", "h": "int", "i": "long", "f": "float", "d": "double"}


def strings(name, *texts, **details):
    return Variable(name, np.array(texts, dtype=object), "str", **details)


def section(content, tag):
    return content.partition(f"<{tag}>".encode())[2].partition(f"</{tag}>".encode())[0]


@pytest.mark.parametrize("release", [115, 117, 118])
def test_every_byte_but_the_time_stamp_is_that_of_the_built_file(release):
    columns = {kind: (kind, [1, 5]) for kind in NUMBERS} | {"s": ("3s", [b"abc", b""])}
    variables = [Variable(kind, np.array([1.0, 5.0]), storage) for kind, storage in NUMBERS.items()]
    variables.append(strings("s", "abc", ""))
    if release >= 117:
        columns |= {"t": ("strL", [b"", b"x" * 2046]), "u": ("strL", [b"y" * 2046, b"z"])}
        variables += [strings("t", "", "x" * 2046), strings("u", "y" * 2046, "z")]
    for variable in variables:
        variable.label, variable.display_format = f"About {variable.name}", "%9.2f"
    variables[0].value_label = "codes"
    data = Dataset(variables)
    data.label, data.sorted_by, data.characteristics = "A study", ("b",), {"note1": "A note"}
    data.value_labels = {"codes": {5: "yes", 1: "no"}, "unused": {}}
    built = build_dta(release, "<", columns, {1: b"no", 5: b"yes"})
    if release >= 117:  # without the 17 bytes of the stamp, each part but the first starts that much earlier
        starts = struct.unpack("<14Q", section(built, "map"))
        built = built.replace(section(built, "map"), struct.pack("<14Q", 0, *(at - 17 for at in starts[1:])))
        built = built.replace(b"\x1101 Jan 2020 00:00", b"\0")
    assert dta_bytes(data, None if release == 118 else release) == built


@pytest.mark.parametrize(
    ("text", "code", "shown"),
    [("", 1, "%9s"), ("x" * 10, 10, "%10s"), ("x" * 2045, 2045, "%2045s")],
    ids=["empty", "ten", "widest"],
)
def test_a_string_gets_the_width_and_format_that_it_needs(text, code, shown):
    content = dta_bytes(Dataset([strings("s", text)]))
    assert section(content, "variable_types") == struct.pack("<H", code)
    assert section(content, "formats").rstrip(b"\0") == shown.encode()


@pytest.mark.parametrize(
    ("text", "kind", "stored"),
    [
        ("a\0b", 129, b"a\0b"),
        ("\udcff" * 2046, 129, b"\xff" * 2046),
        ("é" * 1023, 130, "é".encode() * 1023 + b"\0"),
    ],
    ids=["NUL", "not UTF-8", "text"],
)
def test_a_strl_is_binary_unless_it_is_utf8_without_a_nul(text, kind, stored):
    content = dta_bytes(Dataset([strings("s", text, text)]))
    assert section(content, "strls") == b"GSO" + struct.pack("<IQBI", 1, 1, kind, len(stored)) + stored


@pytest.mark.parametrize(("release", "size"), [(117, 81), (None, 321)])
def test_a_label_is_cut_between_characters_and_keeps_its_closing_nul(release, size):
    for letter in "x𝛼":
        content = dta_bytes(Dataset([strings("s", "a", label=letter * 90)]), release)
        kept = min(80, (size - 1) // len(letter.encode()))
        assert section(content, "variable_labels") == (letter * kept).encode().ljust(size, b"\0")


def test_a_label_one_byte_too_long_loses_its_last_character():
    content = dta_bytes(Dataset([strings("s", "a", label="x" * 79 + "é")]), 117)
    assert section(content, "variable_labels") == b"x" * 79 + b"\0\0"


def test_the_sort_order_stops_at_a_variable_that_is_gone():
    data = Dataset([strings(name, "a") for name in "abc"])
    data.sorted_by = ("c", "gone", "a")
    assert section(dta_bytes(data), "sortlist") == struct.pack("<4H", 3, 0, 0, 0)


@pytest.mark.parametrize("release", [115, 117])
def test_an_old_format_holds_names_of_32_bytes(release):
    assert ("é" * 16).encode() in dta_bytes(Dataset([strings("é" * 16, "a")]), release)
    for name in ("é" * 16 + "x", "é" * 17):
        error = refused(dta_bytes, Dataset([strings(name, "a")]), release)
        assert (error.message, error.code) == (f"name {name} has too many bytes for the old format", 459)


def test_format_115_holds_strings_of_244_bytes_without_a_nul():
    assert b"x" * 244 in dta_bytes(Dataset([strings("s", "x" * 244)]), 115)
    for text in ("x" * 245, "a\0b"):
        error = refused(dta_bytes, Dataset([strings("s", text)]), 115)
        assert (error.message, error.code) == ("s is too long for the old format", 459)


def test_format_118_and_the_old_ones_hold_32767_variables():
    data = Dataset(strings(f"s{number}", "a") for number in range(32_767))
    assert section(dta_bytes(data), "release") == b"118"
    assert section(dta_bytes(data, 117), "K") == struct.pack("<H", 32_767)
    data.put(strings("last", "a"))
    error = refused(dta_bytes, data, 117)
    assert (error.message, error.code) == ("too many variables for the old format", 459)


def test_a_label_of_a_fraction_is_refused():
    data = Dataset([strings("s", "a")])
    data.value_labels = {"half": {0.5: "half"}}
    assert "half may label only integers" in refused(dta_bytes, data).message


@pytest.mark.parametrize(("suffix", "named"), [(".txt", ".txt"), ("", "a file without an extension")])
def test_an_extension_that_has_no_writer_is_named(suffix, named):
    error = refused(dataset_bytes, Dataset([strings("s", "a")]), suffix)
    assert (error.message, error.code) == (f"data cannot be saved as {named}", 198)
