"""The sizes of tables, and the tables that the summaries offer to --table."""

import numpy as np
import pytest

from rocstata import limits
from rocstata.core.summaries import fisher_exact
from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.running import dataset


@pytest.fixture
def do():
    return DoFile(dataset(two=[1, 1, 1, 2], three=[1, 2, 3, 3], four=[1, 2, 3, 4]))


def lower(monkeypatch, name, most):
    monkeypatch.setattr(limits, name, getattr(limits, name)._replace(most=most))


def offered(do, line):
    do.context.recording.collects_tables = True
    do(line)
    return [analysis.table for analysis in do.context.recording.analyses]


@pytest.mark.parametrize(
    ("fitting", "too_long", "too_wide"),
    [
        ("tabulate three two", "tabulate four two", "tabulate two three"),
        (
            "tabulate three two, summarize(two)",
            "tabulate four two, summarize(two)",
            "tabulate two three, summarize(two)",
        ),
        (r"tabi 1 1 \ 1 1 \ 1 1", r"tabi 1 1 \ 1 1 \ 1 1 \ 1 1", r"tabi 1 1 1 \ 1 1 1"),
    ],
)
def test_rows_and_columns_each_have_their_own_limit(do, monkeypatch, fitting, too_long, too_wide):
    lower(monkeypatch, "TABLE_ROWS", 3)
    lower(monkeypatch, "TABLE_COLUMNS", 2)
    do(fitting)
    assert do.error(too_long).message == "too many values down a table; the limit is 3"
    assert do.error(too_wide).message == "too many values across a table; the limit is 2"


def test_indicators_count_towards_the_size_of_the_data(do, monkeypatch):
    lower(monkeypatch, "CELLS", 4 * (3 + 2))
    assert do.error("tabulate three, generate(i)").code == 901
    do("tabulate two, generate(i)")
    assert do.column("i2") == [0, 0, 0, 1]


def test_no_indicator_is_made_if_the_name_of_one_is_taken(do):
    assert do.error("generate i2 = 0\ntabulate two, generate(i)").code == 110
    assert "i1" not in do.context.data


def test_the_exact_test_gives_up_unless_it_is_allowed_more_work(do, monkeypatch):
    allowances = []

    def any_table(counts, most_steps):
        allowances.append(most_steps)
        return search(counts, most_steps // 1_000_000)

    search = fisher_exact.any_table
    monkeypatch.setattr(fisher_exact, "any_table", any_table)
    with pytest.raises(StataError, match="exceeded the limit of the exact test") as refusal:
        do.session.run_call(do.session.parse("tabulate three four, exact"))
    assert refusal.value.code == 910
    assert "Fisher's exact" in do("tabulate three four, exact(1000)")
    assert allowances == [10**6, 10**9]


def test_a_one_way_table_offers_its_frequencies_and_percentages(do):
    (table,) = offered(do, "tabulate two")
    np.testing.assert_array_equal(table.values, [[3, 75], [1, 25]])


@pytest.mark.parametrize("line", ["tabulate two three", "correlate two three", "pwcorr two three"])
def test_columns_named_by_the_user_s_data_are_marked_as_such(do, line):
    assert offered(do, line)[0].caption.has_own_columns


def test_a_two_way_table_of_means_lacks_analytic_weights(do):
    with pytest.raises(StataError, match="only fweights") as refusal:
        do.session.run_call(do.session.parse("tabulate two three [aweight = four], summarize(four)"))
    assert refusal.value.code == 101
