"""The edges of each .dta format, and what is said about a damaged file."""

import io
import struct

import pytest

from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.readers import dta
from rocstata.data.readers.dta_header import looks_like_dta
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.source import Source
from rocstata.data.variable import STRL
from rocstata.limits import Limit
from tests.data.readers.checking import refused
from tests.data.readers.dta_builder import RELEASES, build_dta
from tests.data.readers.test_dta import refusal, values

ONE = {"d": ("b", [1])}


@pytest.mark.parametrize("release", range(100, 121))
def test_only_the_untagged_formats_that_exist_are_recognized(release):
    exists = release in (102, 103, 104, 105, 108, 110, 111, 112, 113, 114, 115)
    assert looks_like_dta(bytes([release, 2, 1, 0])) == exists


@pytest.mark.parametrize("start", [b"r\x02\x01", b"r\x03\x01\0", b"r\x02\0\0", b"r\x02\x02\0"])
def test_an_untagged_file_needs_a_byte_order_a_type_of_one_and_a_fourth_byte(start):
    assert not looks_like_dta(start)


@pytest.mark.parametrize(("release", "expected"), [(112, [102, MISSING]), (113, [".a", ".z"])])
def test_lettered_missing_values_begin_with_format_113(read, release, expected):
    data = read(build_dta(release, "<", {"b": ("b", [102, 127])}), "a.dta")
    assert values(data) == {"b": [MISSING_VALUES.get(value, value) for value in expected]}


@pytest.mark.parametrize(("release", "names"), [(111, ". . . . ."), (114, ". .a .z . .")])
def test_a_float_between_or_beyond_the_lettered_codes(read, release, names):
    cells = [2.0**127 + steps * 2.0**115 for steps in (0.5, 1.5, 26, 27, 28)]
    data = read(build_dta(release, "<", {"f": ("f", cells)}), "a.dta")
    assert values(data) == {"f": [MISSING_VALUES[name] for name in names.split()]}


def test_only_a_double_of_exactly_the_oldest_code_is_missing(read):
    columns = {"x": ("d", [2.0**332, 2.0**334, 1]), "y": ("d", [-float("inf"), 1, 2])}
    data = read(build_dta(105, "<", columns), "a.dta")
    assert values(data) == {"x": [2.0**332, 2.0**334, 1], "y": [MISSING, 1, 2]}


@pytest.mark.parametrize(("release", "width"), [(110, 128), (111, 244), (115, 244), (117, 2045)])
def test_the_narrowest_and_widest_strings_of_a_format(read, release, width):
    data = read(build_dta(release, "<", {"a": ("1s", [b"a"]), "s": (f"{width}s", [b"x"])} | ONE), "a.dta")
    assert values(data) == {"a": ["a"], "s": ["x"], "d": [1]}
    assert [variable.width for variable in data] == [1, width, 0]


@pytest.mark.parametrize(("release", "width"), [(110, 0), (111, 0), (111, 245), (111, 250), (117, 2046)])
def test_a_string_type_beyond_those_is_refused(read, release, width):
    error = refusal(read, build_dta(release, "<", {"s": (f"{width}s", [b""])}))
    assert error.message.endswith("a variable has an unknown storage type")


def test_a_short_strl_stays_a_strl(read):
    assert read(build_dta(118, "<", {"s": ("strL", [b"a"])}), "a.dta")["s"].width == STRL


@pytest.mark.parametrize("release", RELEASES)
def test_a_time_stamp_is_read_from_format_105_and_the_data_count_as_saved(read, release):
    content, stamp = build_dta(release, "<", ONE), "01 Jan 2020 00:00"
    if 105 <= release < 117:
        start = 10 + (32 if release == 105 else 81)
        content = content[:start] + stamp.encode() + content[start + 17 :]
    data = read(content, "a.dta")
    assert (data.timestamp, data.unsaved) == (stamp if release >= 105 else "", False)


@pytest.mark.parametrize(
    ("keys", "names"),
    [((2, 1, 0), ("y", "d")), ((2, 0, 1), ("y",)), ((0, 1, 0), ()), ((1, 3, 0), ()), ((1, 2, 1), ())],
)
def test_the_sort_order_ends_at_a_zero_and_is_dropped_if_it_is_unsound(read, keys, names):
    content = build_dta(118, "<", ONE | {"y": ("b", [2])})
    content = content.replace(b"<sortlist>\1\0\0\0\0\0", b"<sortlist>" + struct.pack("<3H", *keys))
    assert read(content, "a.dta").sorted_by == names


def test_an_expansion_field_of_another_kind_is_passed_over(read):
    content = build_dta(114, "<", ONE)
    start = content.index(b"_dta") - 5
    data = read(content[:start] + b"\2" + content[start + 1 :], "a.dta")
    assert (data.characteristics, values(data)) == ({}, {"d": [1]})


def test_a_repeated_name_is_made_distinct(read):
    content = build_dta(118, "<", {"one": ("b", [1]), "two": ("b", [2])}).replace(b"two", b"one")
    assert values(read(content, "a.dta")) == {"one": [1], "v2": [2]}


@pytest.mark.parametrize(
    ("old", "new", "ending"),
    [
        (b">118<", b">122<", "is in .dta format 122, which is too new"),
        (b">118<", b">116<", "not Stata format: its format number is unknown"),
        (b">118<", b">abc<", "not Stata format: its format number is unknown"),
        (b"LSF", b"XSF", "not Stata format: its byte order is unknown"),
        (b"<header>", b"<heater>", "<stata_dta><header><release> is not where it should be"),
        (b"<header>", b"<header ", "<stata_dta><header><release> is not where it should be"),
        (b"<ch>", b"<dh>", "</characteristics> is not where it should be"),
        (b"<lbl>", b"<mbl>", "</value_labels></stata_dta> is not where it should be"),
        (b"GSO", b"HSO", "</strls> is not where it should be"),
        (b"GSO\2", b"GSO\3", "not Stata format: a strL of s is lost"),
    ],
)
def test_damage_is_named(read, old, new, ending):
    content = build_dta(118, "<", ONE | {"s": ("strL", [b"a"])}, {1: b"one"})
    assert refusal(read, content.replace(old, new)).message.endswith(ending)


def test_a_file_with_too_few_rows_says_how_many_it_has_room_for(read):
    content = build_dta(114, "<", {"x": ("i", [1, 2, 3, 4, 5, 6])})
    assert refusal(read, content[:-1]).message.endswith("it claims 6 observations but has room for 5")


def test_an_empty_file_and_a_text_file_get_their_own_hints(read):
    assert refusal(read, b"").hint == "the file is empty"
    assert refusal(read, b"d,y\n0,1\n").hint == "if it is a text file, give it the extension .csv"


def test_a_label_may_start_at_the_end_of_its_table_but_not_beyond(read):
    content = build_dta(114, "<", ONE, {1: b"ab"})

    def starting_at(start):
        return content[:-11] + struct.pack("<I", start) + content[-7:]

    assert read(starting_at(3), "a.dta").value_labels == {"codes": {1: ""}}
    assert refusal(read, starting_at(4)).message.endswith("its value label codes is damaged")


def test_a_value_label_may_have_no_entries(read):
    content = build_dta(114, "<", ONE) + struct.pack("<I36sII", 8, b"none", 0, 0)
    assert read(content, "a.dta").value_labels == {"none": {}}


def test_a_file_without_rows(read):
    assert values(read(build_dta(118, "<", {"x": ("d", []), "s": ("2s", [])}), "a.dta")) == {"x": [], "s": []}


def test_a_map_that_points_at_another_part_is_not_followed(read):
    content = build_dta(118, "<", ONE, {1: b"one"})
    right, wrong = (struct.pack("<Q", content.index(tag)) for tag in (b"<value_labels>", b"<varnames>"))
    assert read(content.replace(right, wrong), "a.dta").value_labels == {"codes": {1: "one"}}


def test_the_spelling_of_each_changed_name_is_kept(read):
    data = read(build_dta(118, "<", {"a b": ("b", [1]), "c~": ("b", [2])}), "a.dta")
    assert data.file_spellings == {"a b": "ab", "c~": "c"}


def test_only_the_wanted_columns_count_against_the_limit_on_cells(read, monkeypatch):
    monkeypatch.setattr(dta, "CELLS", Limit("cells", 8))
    content = build_dta(118, "<", {name: ("b", [1, 2, 3]) for name in "abc"})
    assert read(content, "a.dta", wanted="c".__ne__).row_count == 3
    assert refused(read, content, "a.dta").message == "too many cells; the limit is 8"


def test_rows_that_vanish_after_the_header_was_read_are_not_made_up():
    content = build_dta(114, "<", {"x": ("d", [1, 2, 3])})
    versions = iter([content, content[:-1]])

    class Shrinking(Source):
        def open(self):
            return io.BytesIO(next(versions))

    error = refused(dta.read_dta, Shrinking("a.dta", content), ReadOptions(), None)
    assert (error.message, error.code) == ("file a.dta changed while it was being read", 692)
