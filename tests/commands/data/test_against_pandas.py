"""The data commands against pandas and NumPy, on random tables with ties and missing values."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rocstata.core.grouping import ascending_order, group_codes
from rocstata.data.writers.dta import dta_bytes
from tests.commands.data.random_tables import (
    COUNTS,
    KEYS,
    NUMBERS,
    TEXTS,
    assert_same,
    frame,
    session,
    tables,
)

FEW = settings(max_examples=25)
TABLES = tables(g=KEYS, s=TEXTS, x=NUMBERS, y=NUMBERS, w=COUNTS)


def percentile(values, percent):
    """Stata's rule is Hyndman and Fan's second."""
    values = values.dropna()
    return np.percentile(values, percent, method="averaged_inverted_cdf") if len(values) else np.nan


def standardized_moment(values, power):
    centred = values - values.mean()
    return (centred**power).mean() / variance ** (power / 2) if (variance := (centred**2).mean()) else np.nan


def save(table):
    Path("other.dta").write_bytes(dta_bytes(session(table).context.data))


WITHIN_GROUPS = {
    "count(x)": "count",
    "mean(x)": "mean",
    "sd(x)": "std",
    "total(x)": "sum",
    "min(x)": "min",
    "max(x)": "max",
    "median(x)": "median",
    "rank(x)": "rank",
    "total(x), missing": lambda x: x.sum(min_count=1),
    "pctile(x), p(25)": lambda x: percentile(x, 25),
    "iqr(x)": lambda x: percentile(x, 75) - percentile(x, 25),
    "mad(x)": lambda x: percentile((x - percentile(x, 50)).abs(), 50),
    "mdev(x)": lambda x: (x - x.mean()).abs().mean(),
    "skew(x)": lambda x: standardized_moment(x, 3),
    "kurt(x)": lambda x: standardized_moment(x, 4),
    "std(x)": lambda x: (x - x.mean()) / x.std(),
    "pc(x)": lambda x: 100 * x / (x.sum() or np.nan),
    "rank(x), field": lambda x: x.map(lambda each: 1.0 + (x > each).sum(), na_action="ignore"),
    "rank(x), track": lambda x: x.map(lambda each: 1.0 + (x < each).sum(), na_action="ignore"),
    "mode(x), minmode": lambda x: x.mode().min(),
    "mode(x), maxmode": lambda x: x.mode().max(),
    "mode(x)": lambda x: x.mode()[0] if len(x.mode()) == 1 else np.nan,
    "seq()": lambda x: np.arange(len(x)) + 1.0,
}


@settings(max_examples=15)
@given(TABLES)
def test_egen_within_groups(table):
    do, chosen = session(table), table[table.w < 3]
    grouped = chosen.groupby("g", dropna=False).x
    for number, (text, statistic) in enumerate(WITHIN_GROUPS.items()):
        function, _, options = text.partition(",")
        do(f"egen double z{number} = {function} if w < 3, by(g) {options}")
        with np.errstate(all="ignore"):
            expected = grouped.transform(statistic) if len(chosen) else chosen.x
        assert_same(frame(do)[f"z{number}"], expected.reindex(table.index))
    assert_same(frame(do).row, table.row)


@FEW
@given(TABLES)
def test_the_by_prefix_is_the_option_by(table):
    do = session(table)
    do("egen double a = mean(x + y), by(s g)\nbysort s g: egen double b = mean(x + y)")
    assert do.column("a") == do.column("b")


@FEW
@given(TABLES)
def test_egen_across_variables(table):
    do, cells = session(table), table[["g", "x", "y"]]
    expected = {
        "rowmean": cells.mean(axis=1),
        "rowsd": cells.std(axis=1),
        "rowtotal": cells.sum(axis=1),
        "rowmin": cells.min(axis=1),
        "rowmax": cells.max(axis=1),
        "rowmedian": cells.apply(percentile, axis=1, percent=50),
        "rowmiss": cells.isna().sum(axis=1),
        "rownonmiss": cells.count(axis=1),
        "rowfirst": cells.bfill(axis=1).g,
        "rowlast": cells.ffill(axis=1).y,
        "diff": cells.nunique(axis=1, dropna=False) > 1,
    }
    for function, values in expected.items():
        do(f"egen double {function} = {function}(g x y)")
        assert_same(frame(do)[function], values)


@FEW
@given(TABLES)
def test_groups_tags_and_duplicates(table):
    do = session(table)
    do("egen code = group(s g)\negen every = group(s g), missing\negen first = tag(s g)")
    do("duplicates tag s g, generate(others)")
    grouped, complete = table.groupby(["s", "g"], dropna=False), table.g.notna() & (table.s != "")
    assert_same(frame(do).code, (table[complete].groupby(["s", "g"]).ngroup() + 1).reindex(table.index))
    assert_same(frame(do).every, grouped.ngroup() + 1)
    assert_same(frame(do)["first"], complete & ~table.duplicated(["s", "g"]))
    assert_same(frame(do).others, grouped.row.transform("size") - 1)
    do("duplicates drop s g, force")
    assert_same(frame(do).row, table.drop_duplicates(["s", "g"]).row)


@FEW
@given(TABLES)
def test_sorts(table):
    do = session(table)
    do("gsort -g s -x")
    expected = table.sort_values(["g", "s", "x"], ascending=[False, True, False], kind="stable")
    assert_same(frame(do), expected)
    do("sort s y")
    assert_same(frame(do), expected.sort_values(["s", "y"], kind="stable"))


@given(
    st.lists(st.tuples(st.integers(-3, 3), st.floats(allow_nan=False), st.integers(0, 2**40)), max_size=12)
)
def test_the_fast_orderings_agree_with_python(rows):
    columns = list(np.array(rows, dtype=float).reshape(-1, 3).T) * 8  # enough columns to overflow one key
    assert ascending_order(columns, len(rows)).tolist() == sorted(range(len(rows)), key=rows.__getitem__)
    assert group_codes(columns, len(rows)).tolist() == [sorted(set(rows)).index(row) for row in rows]


@FEW
@given(TABLES.filter(lambda table: table.x.count() > 2), st.sampled_from([2, 4]))
def test_quantiles_with_frequency_weights_are_those_of_the_repeated_rows(table, parts):
    do, repeated = session(table), table.x.repeat(table.w.astype(int))
    cutpoints = [percentile(repeated, 100 * part / parts) for part in range(1, parts)]
    do(f"xtile q = x [fw=w], nq({parts})\npctile double p = x [aw=w/10], nq({parts})")
    assert_same(frame(do).p[: parts - 1], cutpoints)
    assert_same(
        frame(do).q,
        pd.Series([1 + sum(x > cut for cut in cutpoints) for x in table.x]).where(table.x.notna()),
    )
    do("_pctile x, p(10 50 97.5) altdef")
    expected = np.percentile(table.x.dropna(), [10, 50, 97.5], method="weibull")
    assert_same(list(do.context.r.scalars.values()), expected)


COLLAPSED = {
    "mean": "mean",
    "sd": "std",
    "semean": "sem",
    "sum": "sum",
    "count": "count",
    "min": "min",
    "max": "max",
    "median": "median",
    "firstnm": "first",
    "lastnm": "last",
    "p75": lambda x: percentile(x, 75),
    "first": lambda x: x.iloc[0],
    "last": lambda x: x.iloc[-1],
}


@FEW
@given(TABLES, st.booleans())
def test_collapse(table, weighted):
    do = session(table)
    items = " ".join(f"({name}) x_{name} = x" for name in COLLAPSED)
    do(f"collapse {items} {'[fw=w]' * weighted}, by(g s)")
    rows = table.loc[table.index.repeat(table.w.astype(int))] if weighted else table
    expected = rows.groupby(["g", "s"], dropna=False).x.agg(
        **{f"x_{name}": how for name, how in COLLAPSED.items()}
    )
    assert_same(frame(do), expected.reset_index())


@FEW
@given(TABLES)
def test_contract(table):
    do = session(table)
    do("contract g s [fw=w], freq(w)")
    assert_same(frame(do), table.groupby(["g", "s"], dropna=False).w.sum().reset_index())


@given(
    tables(g=KEYS, s=TEXTS, x=NUMBERS),
    tables(g=KEYS, s=TEXTS, y=NUMBERS),
    st.sampled_from(["1:1", "m:1", "1:m"]),
)
def test_merge(master, using, kind):
    keys = ["g", "s"]
    master = master.drop_duplicates(keys) if kind[0] == "1" else master
    using = (using.drop_duplicates(keys) if kind[2] == "1" else using).rename(columns={"row": "place"})
    save(using)
    do = session(master)
    do(f"merge {kind} g s using other")
    expected = master.merge(using, on=keys, how="outer", indicator=True)
    expected["_merge"] = expected["_merge"].map({"left_only": 1, "right_only": 2, "both": 3}).astype(float)
    expected = expected.sort_values([*keys, "row", "place"])
    goes_last = expected.row.isna() | expected.duplicated("row")
    assert_same(frame(do), pd.concat([expected[~goes_last], expected[goes_last]]))


@FEW
@given(tables(g=KEYS, s=TEXTS), tables(x=NUMBERS, s=TEXTS))
def test_append(master, using):
    save(using)
    do = session(master)
    do("append using other other")
    assert_same(frame(do), pd.concat([master, using, using]))


@FEW
@given(tables(g=KEYS, t=COUNTS, x=NUMBERS, s=TEXTS))
def test_reshape_wide_and_back(table):
    table = table.drop_duplicates(["g", "t"]).drop(columns="row")
    do = session(table)
    do("reshape wide x s, i(g) j(t)")
    cells = table.fillna({"g": 99}).pivot(index="g", columns="t")
    wide = {f"{stub}{t:.0f}": cells[stub, t].tolist() for t in sorted(set(table.t)) for stub in "xs"}
    assert_same(frame(do), pd.DataFrame({"g": cells.index.where(cells.index < 99), **wide}))
    do("reshape long")
    every = table[["g"]].drop_duplicates().merge(table[["t"]].drop_duplicates(), how="cross")
    assert_same(frame(do), every.merge(table, how="left").sort_values(["g", "t"]))


@pytest.mark.parametrize(("rows", "percent", "expected"), [(100, 7, 7.5), (1000, 2.3, 23.5), (100, 57, 57.5)])
def test_a_whole_position_is_found_in_spite_of_rounding(rows, percent, expected):
    do = session(pd.DataFrame({"x": np.arange(rows) + 1.0}))
    do(f"_pctile x, p({percent})\negen z = pctile(x), p({percent})")
    assert do.context.r.scalars["r1"] == do.column("z")[0] == expected
