"""Rules that a small slip in the code would change, each held against a figure worked out apart from it."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.interpreter.running import DoFile
from tests.running import dataset

NAN = math.nan


def binormal_variance(area, ratio):
    """Obuchowski, Lieber and Wians (2004)."""
    a = 1.414 * stats.norm.ppf(area)
    return 0.0099 * math.exp(-a * a / 2) * (5 * a * a + 8 + (a * a + 8) / ratio)


@pytest.mark.parametrize(("null", "first", "second"), [(0.5, 0.7, 0.8), (0.6, 0.75, 0.85), (0.9, 0.7, 0.8)])
def test_power_tworoc_takes_the_null_variance_from_the_null_area(null, first, second):
    do = DoFile()
    do(f"power tworoc {null} {first} {second}, corr(.3) ratio(2)")
    v0, v1, v2 = (binormal_variance(area, 2) for area in (null, first, second))
    under_null, otherwise = 2 * 0.7 * v0, v1 + v2 - 0.6 * math.sqrt(v1 * v2)
    margin = stats.norm.ppf(0.975) * math.sqrt(under_null) + stats.norm.ppf(0.8) * math.sqrt(otherwise)
    r = do.context.r.scalars
    assert (r["V0"], r["V1"]) == pytest.approx((under_null, otherwise), rel=1e-9)
    assert r["N1"] == math.ceil((margin / (second - first)) ** 2)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (r"30 10 \ 20 40", 1000 / math.sqrt(40 * 60 * 50 * 50)),
        (r"10 30 \ 40 20", -1000 / math.sqrt(40 * 60 * 50 * 50)),
        (r"1 9 5 \ 9 1 5", math.sqrt(12.8 / 30)),
    ],
)
def test_cramers_v_has_a_sign_only_in_a_two_by_two_table(cells, expected):
    do = DoFile()
    do(f"tabi {cells}, V")
    assert do.context.r.scalars["CramersV"] == pytest.approx(expected)


def merged(line, master, using):
    DoFile(dataset(**using))("save u, replace")
    do = DoFile(dataset(**master))
    do(line)
    return do


@pytest.mark.parametrize("order", ["ab", "ba"])
@pytest.mark.parametrize(("option", "values"), [("", [1, 2, 3, 4, 5]), ("replace", [1, 2, 9, 9, 5])])
def test_merge_codes_an_update_4_and_a_conflict_5_whichever_comes_first(order, option, values):
    master = {"a": [1, NAN, 3, 4, 5], "b": [1, 1, 1, NAN, 1]}
    using = {"id": range(5), **{name: {"a": [1, 2, 9, 9, NAN], "b": [1] * 5}[name] for name in order}}
    do = merged(f"merge 1:1 id using u, update {option}", {"id": range(5), **master}, using)
    assert (do.column("_merge"), do.column("a"), do.column("b")) == ([3, 4, 5, 5, 3], values, [1] * 5)


@pytest.mark.parametrize(
    ("kind", "using_keys", "keys", "sorted_by"),
    [
        ("1:1", [3, 1], [1, 3], ("id",)),
        ("1:1", [2, 1], [1, 3, 2], ()),
        ("1:m", [1, 1, 3], [1, 3, 1], ()),
        ("m:1", [3, 1], [1, 3], ()),
    ],
)
def test_merge_leaves_the_data_flagged_as_sorted_only_after_one_to_one_with_no_new_rows(
    kind, using_keys, keys, sorted_by
):
    do = merged(f"merge {kind} id using u", {"id": [3, 1]}, {"id": using_keys})
    assert (do.column("id"), do.context.data.sorted_by) == (keys, sorted_by)


@pytest.mark.parametrize(
    ("rows", "percent", "kept"), [(10, 24, 2), (10, 25, 3), (10, 35, 4), (7, 50, 4), (9, 5, 0)]
)
def test_sample_rounds_to_the_nearest_row_and_a_half_up(rows, percent, kept):
    do = DoFile(dataset(x=range(rows)))
    do(f"sample {percent}")
    assert do.context.data.row_count == kept


def test_the_min_and_max_of_recode_are_those_of_the_chosen_rows():
    do = DoFile(dataset(x=[1, 2, 3, 4, 5]))
    do("recode x (min = 0) (max = 9) if inrange(x, 2, 4), generate(a)\nrecode x (3 = min) (4 = max) in 2/4")
    assert (do.column("a"), do.column("x")) == ([None, 0, 3, 9, None], [1, 2, 2, 4, 5])


@given(*[st.lists(st.integers(0, 4), min_size=1, max_size=8)] * 2)
def test_merge_pairs_rows_as_a_walk_through_each_key_would(master_keys, using_keys):
    master, using = (
        {"id": keys, side: range(len(keys))} for side, keys in (("m", master_keys), ("u", using_keys))
    )
    first, further = [], []
    for key in range(5):
        ours, theirs = (
            [row for row, each in enumerate(keys) if each == key] for keys in (master_keys, using_keys)
        )
        for turn in range(max(len(ours), len(theirs))):
            pair = tuple(rows[min(turn, len(rows) - 1)] if rows else None for rows in (ours, theirs))
            (first if turn < len(ours) else further).append(pair)
    do = merged("merge m:m id using u", master, using)
    assert list(zip(do.column("m"), do.column("u"), strict=True)) == first + further
