import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pandas.io.stata import StataMissingValue

from rocstata.data.missing import MISSING, MISSING_VALUES, missing_as_nan
from rocstata.data.readers.read import read_dataset
from rocstata.data.writers.dta import dta_bytes
from rocstata.errors import StataError
from tests.data.readers.dta_builder import VARIANTS, build_dta

COLUMNS = {
    "b": ("b", [-127, 0, 100]),
    "i": ("h", [-32767, 1, 32740]),
    "l": ("i", [-2147483647, 2, 2147483620]),
    "f": ("f", [-1.5, 0.25, 2.0**100]),
    "x": ("d", [0.1, -1e300, 1e-300]),
    "s": ("5s", [b"abcde", b"", b"a"]),
}
LABELS = {0: b"no", 100: b"yes"}
STORAGE = {"int8": "byte", "int16": "int", "int32": "long", "float32": "float", "float64": "double"}

needs_pandas_3 = pytest.mark.skipif(
    int(pd.__version__.split(".")[0]) < 3, reason="earlier versions of pandas misread some formats"
)


def values(dataset):
    return {variable.name: variable.values.tolist() for variable in dataset}


def refusal(read, content):
    with pytest.raises(StataError) as caught:
        read(content, "data.dta")
    assert caught.value.code == 610
    assert "\n" not in caught.value.message
    return caught.value


@pytest.mark.parametrize(("release", "order"), VARIANTS)
def test_every_format_and_byte_order_gives_the_same_data(read, release, order):
    dataset = read(build_dta(release, order, COLUMNS, LABELS), "data.dta")
    expected = {name: cells for name, (_, cells) in COLUMNS.items()} | {"s": ["abcde", "", "a"]}
    assert values(dataset) == expected
    assert [variable.storage for variable in dataset] == [*STORAGE.values(), "str"]
    assert (dataset.label, dataset.sorted_by) == ("A study", ("b",))
    assert (dataset["x"].label, dataset["x"].display_format) == ("About x", "%9.2f")
    assert dataset.labels_of(dataset["b"]) == {0: "no", 100: "yes"}
    assert dataset.characteristics == ({"note1": "A note"} if release >= 105 else {})


@needs_pandas_3
@pytest.mark.parametrize(("release", "order"), VARIANTS)
def test_every_format_and_byte_order_against_pandas(read, release, order):
    long_strings = {"t": ("strL", [b"a", b"", b"long" * 999])} if release >= 117 else {}
    content = build_dta(release, order, COLUMNS | long_strings, LABELS)
    dataset = read(content, "data.dta")
    with pd.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True) as reader:
        assert reader.read().to_dict("list") == values(dataset)
        assert reader.value_labels() == dataset.value_labels


@pytest.mark.parametrize(("release", "expected"), [(104, MISSING), (105, MISSING), (108, 2.0**333)])
def test_the_oldest_missing_double(read, release, expected):
    assert values(read(build_dta(release, "<", {"x": ("d", [2.0**333, 1])}), "a.dta")) == {"x": [expected, 1]}


def test_before_format_113_only_the_largest_integer_is_missing(read):
    columns = {
        "b": ("b", [101, 126, 127]),
        "i": ("h", [32741, 32766, 32767]),
        "l": ("i", [2**31 - 27, 2**31 - 2, 2**31 - 1]),
    }
    dataset = read(build_dta(111, "<", columns), "data.dta")
    expected = {name: [*cells[:2], MISSING] for name, (_, cells) in columns.items()}
    assert values(dataset) == expected
    assert values(read(dta_bytes(dataset), "again.dta")) == expected


@pytest.mark.parametrize("release", [113, 118])
def test_extended_missing_values_stay_distinct_in_every_storage_type(read, release):
    firsts = {
        "b": (101, 1),
        "h": (32741, 1),
        "i": (2147483621, 1),
        "f": (2**127, 2**115),
        "d": (2**1023, 2**1011),
    }
    columns = {kind: (kind, [first + step * n for n in range(27)]) for kind, (first, step) in firsts.items()}
    dataset = read(build_dta(release, ">", columns, {2147483622: b"refused"}), "data.dta")
    assert values(dataset) == {kind: list(MISSING_VALUES.values()) for kind in firsts}
    assert dataset.value_labels == {"codes": {MISSING_VALUES[".a"]: "refused"}}


def test_nan_and_infinities_from_other_programs_are_missing(read):
    cells = [np.nan, np.inf, -np.inf]
    dataset = read(build_dta(118, "<", {"f": ("f", cells), "d": ("d", cells)}), "data.dta")
    assert values(dataset) == {"f": [MISSING] * 3, "d": [MISSING] * 3}


def test_a_stray_byte_in_a_label_and_repeated_or_partial_labels_do_no_harm(read):
    dataset = read(build_dta(118, "<", {"d": ("b", [0, 1, 2])}, {0: b"caf\xe9", 1: b"caf\xe9"}), "data.dta")
    assert values(dataset) == {"d": [0, 1, 2]}
    assert dataset.labels_of(dataset["d"]) == {0: "café", 1: "café"}


def test_the_encoding_of_an_old_file_can_be_named(read):
    content = build_dta(114, "<", {"s": ("3s", ["Дом".encode("cp1251")])})
    assert values(read(content, "data.dta", encoding="cp1251")) == {"s": ["Дом"]}


def test_what_follows_the_end_of_a_string_is_ignored(read):
    assert values(read(build_dta(118, "<", {"s": ("5s", [b"a\0old"])}), "data.dta")) == {"s": ["a"]}


@pytest.mark.parametrize(("release", "order"), [variant for variant in VARIANTS if variant[0] >= 117])
def test_strls(read, release, order):
    content = build_dta(release, order, {"d": ("b", [0, 1, 0]), "s": ("strL", [b"a", b"", b"long" * 999])})
    expected = ["a", "", "long" * 999]
    assert read(content, "data.dta", wanted="d".__eq__)["s"].values.tolist() == expected


def test_an_unused_strl_is_never_read(read):
    content = build_dta(118, "<", {"d": ("b", [1]), "s": ("strL", [b"a"])}).replace(b"GSO", b"???")
    dataset = read(content, "data.dta", wanted="d".__eq__)
    assert dataset["d"].values.tolist() == [1]
    with pytest.raises(StataError, match="not Stata format"):
        dataset["s"]


def test_a_wrong_map_is_not_followed(read):
    content = build_dta(118, "<", {"d": ("b", [1]), "s": ("strL", [b"a"])}, {1: b"one"})
    start = content.index(b"<map>") + 5
    dataset = read(content[:start] + bytes(112) + content[start + 112 :], "data.dta")
    assert dataset.value_labels == {"codes": {1: "one"}}


def test_illegal_names_are_made_legal_and_legal_ones_are_exact(read):
    dataset = read(build_dta(118, "<", {"CA 19": ("b", [1]), "Age": ("b", [2])}), "data.dta")
    assert dataset.names == ["CA19", "Age"]
    assert dataset.file_spellings == {"CA 19": "CA19"}


def test_many_blocks_of_rows(read):
    frame = pd.DataFrame({"x": np.arange(150_000) / 7, "s": ["ab", "c", ""] * 50_000})
    content = io.BytesIO()
    frame.to_stata(content, write_index=False, version=118)
    assert values(read(content.getvalue(), "data.dta")) == frame.to_dict("list")


@pytest.mark.parametrize("release", [b"120", b"121"])
def test_alias_variables_are_refused_with_the_way_out(read, release):
    error = refusal(read, build_dta(118, "<", COLUMNS).replace(b">118<", b">" + release + b"<"))
    assert "alias variables" in error.message
    assert "frunalias" in error.hint


@pytest.mark.parametrize("content", [b"", b"d,y\n0,1\n", b"sex,y\n0,1\n", b"<html></html>"])
def test_empty_files_and_text_are_not_stata_format(read, content):
    assert refusal(read, content).message.endswith("data.dta not Stata format")


@pytest.mark.parametrize("release", [102, 114, 118])
def test_a_file_cut_short_anywhere_is_refused(read, release):
    content = build_dta(release, "<", {"d": ("b", [0, 1]), "y": ("d", [1, 2])})
    for size in [*range(0, len(content), 7), len(content) - 1]:
        refusal(read, content[:size])


@pytest.mark.parametrize(("release", "rows"), [(114, 2**32 - 1), (118, 2**62)])
def test_a_header_that_claims_too_many_rows_is_refused(read, release, rows):
    error = refusal(read, build_dta(release, "<", COLUMNS, claimed_rows=rows))
    assert f"claims {rows:,} observations" in error.message


def test_dta_and_csv_files_are_read_without_pandas_or_pyreadstat(tmp_path):
    (tmp_path / "a.dta").write_bytes(build_dta(118, "<", COLUMNS))
    (tmp_path / "a.csv").write_text("d,y\n0,1.5\n")
    program = (
        "import sys; from rocstata.data.readers.read import read_dataset; import rocstata.data.writers.write;"
        "[read_dataset(name) for name in sys.argv[1:]]; print({'pandas', 'pyreadstat'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", program, tmp_path / "a.dta", tmp_path / "a.csv"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip() == "set()"


@pytest.fixture
def real_files(shared):
    files = sorted([*(shared / "dta-files").glob("*.dta"), *(shared / "data").glob("*.dta")])
    assert len(files) > 20
    return files


@needs_pandas_3
@pytest.mark.filterwarnings("ignore::UnicodeWarning")
def test_real_files_against_pandas(real_files):
    for path in real_files:
        dataset = read_dataset(str(path))
        plain = {"convert_dates": False, "convert_categoricals": False}
        assert dataset.names == list(pd.read_stata(path, **plain)), path
        # convert_missing fails on a -inf in this column, which is compared with pyreadstat below.
        names = [name for name in dataset.names if (path.name, name) != ("statacar.dta", "max")]
        frame = pd.read_stata(path, convert_missing=True, columns=names, **plain)
        for variable in map(dataset.__getitem__, names):
            cells = frame[variable.name].tolist()
            cells = [MISSING_VALUES[c.string] if isinstance(c, StataMissingValue) else c for c in cells]
            assert variable.values.tolist() == cells, (path, variable.name)


def test_real_files_against_pyreadstat(real_files):
    types = STORAGE | {"float": "float", "double": "double", "string": "str"}
    for path in real_files:
        dataset = read_dataset(str(path))
        frame, about = pyreadstat.read_dta(str(path), disable_datetime_conversion=True)
        assert dataset.label.rstrip() == (about.file_label or "")  # pyreadstat trims it
        for variable in dataset:
            name = variable.name
            assert variable.storage == types[about.readstat_variable_types[name]], (path, name)
            assert variable.label == (about.column_names_to_labels[name] or ""), (path, name)
            assert variable.display_format == about.original_variable_types[name], (path, name)
            labels = {code: text for code, text in dataset.labels_of(variable).items() if code < MISSING}
            theirs = about.variable_value_labels.get(name, {})
            if theirs or path.name != "wiedat2b.dta":  # early versions of pyreadstat miss format 108's labels
                assert labels == {code: text for code, text in theirs.items() if not isinstance(code, str)}
            if not variable.is_string:
                numbers = frame[name].astype(float).replace(-np.inf, np.nan)
                np.testing.assert_array_equal(missing_as_nan(variable.values), numbers)


def test_real_files_survive_being_written_again(real_files, read):
    for path in real_files:
        dataset = read_dataset(str(path))
        again = read(dta_bytes(dataset), "again.dta")
        assert values(again) == values(dataset), path
        assert dta_bytes(again) == dta_bytes(dataset), path


def test_the_csv_copy_of_a_real_file_holds_the_same_values(shared):
    text, binary = (read_dataset(str(shared / "data" / f"wiedat2b.{suffix}")) for suffix in ("csv", "dta"))
    assert text.names == binary.names
    for name in text.names:  # the text has seven significant digits
        assert [f"{value:.7g}" for value in text[name].values] == [
            f"{value:.7g}" for value in binary[name].values
        ]
