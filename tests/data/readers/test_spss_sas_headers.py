"""The case weight of an SPSS file and the members of a SAS library, in headers that are built by hand."""

import struct

import pytest

from rocstata.data.readers.source import Source
from rocstata.data.readers.spss_sas_headers import members, weight_position


def sav_variable(order, name, label=b"", missing=0, record=2):
    content = struct.pack(f"{order}6i8s", record, 0, bool(label), missing, 0, 0, name.ljust(8))
    if label:
        content += struct.pack(f"{order}i", len(label)) + label + b" " * (-len(label) % 4)
    return content + bytes(8 * abs(missing))


def sav(order, weight, variables, long_names=b""):
    header = b"$FL2".ljust(64) + struct.pack(f"{order}4i", 2, len(variables), 0, weight)
    ending = struct.pack(f"{order}4i", 7, 13, 1, len(long_names)) + long_names if long_names else b""
    return Source(
        "a.sav", header.ljust(176) + b"".join(variables) + ending + struct.pack(f"{order}2i", 999, 0)
    )


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("label", [b"", b"a", b"four", b"seven..", b"thirteen....."])
@pytest.mark.parametrize("missing", [0, 1, -3])
def test_the_weight_is_found_after_labels_and_missing_values(order, label, missing):
    variables = [
        sav_variable(order, b"FIRST", label, missing),
        sav_variable(order, b"W"),
        sav_variable(order, b"Z"),
    ]
    long_names = b"FIRST=FirstOfAll\tW=Weighting\tZ=LastOfThemAll"
    names = ["FirstOfAll", "Weighting", "LastOfThemAll"]
    found = [weight_position(sav(order, weight, variables, long_names), "sav", names) for weight in range(4)]
    assert found == [None, 0, 1, 2]


def test_without_long_names_the_weight_goes_by_its_short_name_in_any_case():
    source = sav("<", 2, [sav_variable("<", b"X"), sav_variable("<", b"W")])
    assert weight_position(source, "sav", ["a", "x", "w"]) == 2
    assert weight_position(source, "xpt", ["a", "x", "w"]) is None
    assert weight_position(source, "sas7bdat", ["a", "x", "w"]) is None


@pytest.mark.parametrize(("weight", "record"), [(0, 2), (1, 1), (1, 3), (2, 2)])
def test_an_index_that_is_not_a_variables_gives_no_weight(weight, record):
    assert (
        weight_position(sav("<", weight, [sav_variable("<", b"W", record=record)]), "sav", ["", "W"]) is None
    )


@pytest.mark.parametrize(
    ("records", "position"),
    [
        (b"42/5B/62/WT70/1/D", 1),
        (b"42/61/W\r\n70/", 0),
        (b"42/610/" + b"W" * 40, 2),
        (b"42/5B/70/1/W", None),
        (b"", None),
    ],
)
def test_the_weight_of_a_portable_file_follows_its_length_in_base_30(records, position):
    assert (
        weight_position(Source("a.por", b"SPSSPORTA8/20200101" + records), "por", ["W", "WT", "W" * 30])
        == position
    )


def member(name, version=b"ER", data=b""):
    mark = b"HEADER RECORD*******MEMB" + version + b"  HEADER RECORD!!!!!!!"
    field = name.ljust(8 if version == b"ER" else 32)
    return mark.ljust(160) + (b"SAS    !" + field + b"SASDATA").ljust(80) + data


@pytest.mark.parametrize(("version", "name"), [(b"ER", "EIGHT678"), (b"V8", "N" * 32)])
def test_members_are_named_in_full_and_a_repeated_name_is_made_distinct(version, name):
    content = bytes(240) + member(name.encode(), version, bytes(80)) + member(name.encode(), version)
    assert members(Source("a.xpt", content)) == {name: slice(240, 560), f"{name}_": slice(560, 800)}


def test_a_mark_within_a_record_is_data():
    content = member(b"A", data=b" " + member(b"B")[:-1])
    assert members(Source("a.xpt", content)) == {"A": slice(0, 480)}


def test_a_member_is_found_after_megabytes_of_data():
    first = member(b"A", data=bytes(80 * 70_000))
    found = members(Source("a.xpt", first + member(b"B")))
    assert found == {"A": slice(0, len(first)), "B": slice(len(first), len(first) + 240)}
