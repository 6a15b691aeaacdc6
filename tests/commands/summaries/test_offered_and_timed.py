"""Small rules of the summary and programming commands that need more than a do-file to check."""

import time
from pathlib import Path

import pytest

from rocstata import limits
from rocstata.commands.programming.posted_rows import close_postings
from rocstata.commands.programming.text_functions import substituted
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import MIXED, withheld
from tests.running import dataset, shell


@pytest.fixture
def do():
    do = DoFile(dataset(x=[1, 2, 3, 4], g=[1, 1, 2, 2], z=[1, -1, -1, 1]))
    do.context.recording.collects_tables = True
    return do


def first_table(do, line):
    do(line)
    return do.context.recording.analyses[0].table


@pytest.mark.parametrize(("options", "title"), [("", "Correlations"), ("covariance", "Covariances")])
def test_correlate_titles_its_table_by_what_it_holds(do, options, title):
    assert first_table(do, f"correlate x g, {options}").caption.title == title


def test_ttest_offers_each_mean_with_its_error_and_limits(do):
    # The upper 2.5% point of t with 3 degrees of freedom is 3.182446.
    error = (5 / 12) ** 0.5
    expected = [2.5, error, 2.5 - 3.182446 * error, 2.5 + 3.182446 * error]
    assert first_table(do, "ttest x == 0").values[0].tolist() == pytest.approx(expected, rel=1e-5)


def test_a_correlation_that_is_not_printed_keeps_its_place(do):
    def column_of_last(options):
        return do(f"pwcorr x z g, {options}").rindex("1.0000") - do(f"pwcorr x z g, {options}").rindex("g |")

    assert column_of_last("print(.01)") == column_of_last("")


def test_the_title_of_a_table_of_means_is_centred_on_74_columns(do):
    assert f"\n{' ' * 32}Means of x\n" in do("tabulate g z, summarize(x) means")


def test_describe_dates_only_the_data_of_a_file_in_use(do):
    do("save a\nuse a")
    do.context.data.timestamp = "1 Jan 2001 00:00"
    assert "1 Jan 2001" in do("describe")


def test_a_timer_adds_up_its_laps_to_the_millisecond(do, monkeypatch):
    for line, now in [("timer on 1", 1.0), ("timer off 1", 3.2344)]:
        with monkeypatch.context() as clock:
            clock.setattr(time, "perf_counter", lambda now=now: now)
            do(line)
    do("timer list")
    assert do.context.r.scalars["t1"] == 2.234


def test_subinstr_refuses_to_put_in_more_than_a_macro_holds(do, monkeypatch):
    do("local text aa")
    monkeypatch.setattr(limits, "MACRO_LENGTH", limits.MACRO_LENGTH._replace(most=3))
    assert substituted(do.context, "local", "text", "a bb") == "bba"
    for arguments in ("a bb, all", "a bbbb"):
        with pytest.raises(StataError, match="too many characters"):
            substituted(do.context, "local", "text", arguments)


def test_rows_posted_in_full_replace_the_file_although_it_was_never_closed(do):
    Path("one.dta").write_bytes(b"earlier")
    do("postfile h a using one, replace\npost h (7)")
    close_postings(do.context)
    assert read_dataset("one.dta")["a"].values.tolist() == [7]


def test_summaries_do_not_need_the_order_of_the_rows():
    lines = """count; summarize y1; centile y1; assert id; tabulate d; tab1 d; tab2 d male; tabstat y1; correlate y1 y2;
        pwcorr y1 y2; ttest y1, by(d); ci means y1; kap r1 r2; scatter y1 y2; matrix accum A = y1"""
    ordered = ["list y1", "mkmat y1", "svmat A"]
    assert withheld("\n".join([f"{MIXED}sort p", *map(str.strip, lines.split(";")), *ordered]))[-4:] == [
        "sort p",
        *ordered,
    ]


@pytest.mark.parametrize(
    "words", [("ttesti", 9, 1, 1, 0), ("cii", "means", 9, 1, 1), ("tabi", r"1 2 \ 3 4"), ("display", 1)]
)
def test_a_command_on_typed_numbers_needs_no_data_file(words):
    assert shell("rocstata", *words).status == 0
