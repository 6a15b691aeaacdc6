"""Any bytes end in a sound Dataset or in a StataError."""

import io
from contextlib import suppress

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rocstata.data.missing import MISSING_VALUES
from rocstata.data.writers.write import WRITABLE_SUFFIXES, dataset_bytes
from rocstata.errors import StataError
from rocstata.syntax.varlists import is_legal_name
from tests.data.readers.dta_builder import VARIANTS, build_dta

COLUMNS = {"d": ("b", [0, 1]), "f": ("f", [1, 2]), "y": ("d", [0.5, 2]), "s": ("3s", [b"a", b"bcd"])}
DTA_FILES = [
    build_dta(release, order, COLUMNS | ({"t": ("strL", [b"a", b""])} if release >= 117 else {}), {0: b"no"})
    for release, order in VARIANTS
]
PIECES = [
    *',,,;;\t|\n\n\n\r""  .-#01239aé\u00a0\x0c',
    "NA",
    "inf",
    "1e400",
    "1,234",
    "sep=",
    "total",
    "\ufeff",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)
TEXT_OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "delimiter": st.sampled_from(",; \t§^"),
        "decimal": st.sampled_from(".,"),
        "header_row": st.integers(0, 3),
        "numeric_columns": st.just("all"),
    },
)
DAMAGE = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 3), st.binary(max_size=3)), min_size=1, max_size=3
)
OVERWRITES = st.lists(st.tuples(st.floats(0, 1), st.just(1), st.binary(min_size=1, max_size=1)), min_size=1)
RUN_LENGTHS = pytest.mark.parametrize("scale", [1, pytest.param(15, marks=pytest.mark.slow)])


def damaged(content, damage):
    for share, removed, added in damage:
        start = int(share * len(content))
        content = content[:start] + added + content[start + removed :]
    return content


def check(read, content, name, **options):
    with suppress(StataError):
        dataset = read(content, name, **options)
        for variable in dataset:
            assert is_legal_name(variable.name)
            assert len(variable.values) == dataset.row_count
            if variable.is_string:
                assert all(isinstance(cell, str) for cell in variable.values)
            else:
                assert np.all((variable.values > -np.inf) & (variable.values <= MISSING_VALUES[".z"]))
        for suffix in WRITABLE_SUFFIXES:
            dataset_bytes(dataset, suffix)


@RUN_LENGTHS
def test_damaged_dta_files(read, scale):
    @settings(max_examples=250 * scale)
    @given(st.sampled_from(DTA_FILES), DAMAGE | OVERWRITES)
    def run(content, damage):
        check(read, damaged(content, damage), "a.dta")

    run()


@RUN_LENGTHS
def test_any_text(read, scale):
    @settings(max_examples=400 * scale)
    @given(TEXTS | st.binary(max_size=40) | st.text(max_size=30), st.just({}) | TEXT_OPTIONS)
    def run(content, options):
        check(read, content, "a.csv", **options)

    run()


@RUN_LENGTHS
@pytest.mark.parametrize("name", ["a.xlsx", "a.sav", "a.xpt"])
def test_damaged_files_of_other_programs(read, tmp_path, name, scale):
    frame = pd.DataFrame({"d": [0, 1], "y": [0.5, np.nan], "s": ["a", "b"]})
    if name == "a.xlsx":
        frame.to_excel(buffer := io.BytesIO(), index=False)
        content = buffer.getvalue()
    else:
        (pyreadstat.write_sav if name == "a.sav" else pyreadstat.write_xport)(frame, str(tmp_path / name))
        content = (tmp_path / name).read_bytes()

    @settings(max_examples=3 * scale)
    @given(OVERWRITES)
    def run(damage):
        check(read, damaged(content, damage), name)

    run()
