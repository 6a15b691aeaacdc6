"""Running replicates, and the files that keep them."""

from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest

from rocstata import limits
from rocstata.commands.common.bootstrap_run import as_posted, empty_replicates, showing_progress
from rocstata.commands.common.replicate_files import (
    described_sample,
    described_statistics,
    noted_number,
    replicates_bytes,
)
from rocstata.core.sampling.intervals import without_replicates
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from rocstata.results.bootstrap import Bootstrapped, Resampled
from tests.running import Lab, dataset


def test_the_limit_on_replicates_counts_replications_times_statistics(monkeypatch):
    monkeypatch.setattr(limits, "STORED_REPLICATE_VALUES", limits.STORED_REPLICATE_VALUES._replace(most=12))
    assert [empty_replicates(shape).shape for shape in [(6, 2), (2, 6)]] == [(6, 2), (2, 6)]
    for shape in [(7, 2), (2, 7)]:
        with pytest.raises(StataError, match="too many replications times statistics"):
            empty_replicates(shape)


def test_each_replicate_gets_a_dot_or_an_x_and_moves_the_bar():
    lab, done = Lab(dataset()), []
    lab.context.console.progress = lambda total: nullcontext(lambda count: done.append((count, total)))
    with showing_progress(lab.context, 4, 1) as report:
        report(np.array([[1, 1], [1, np.nan], [1, 1]]))
        report(np.array([[1, 1]]))
    assert "".join(lab.printed) == "Bootstrap replications (4): .x.. done\n"
    assert done == [(3, 4), (4, 4)]


def test_the_dots_of_an_analysis_count_its_replications():
    assert "Bootstrap replications (7): ....... done" in Lab()("rocreg d y1, breps(7) bseed(1)")


@pytest.mark.parametrize(("dots", "printed"), [(1, "Bootstrap replications (4): \n"), (0, "")])
def test_a_failure_ends_the_line_of_dots_if_there_is_one(dots, printed):
    lab = Lab(dataset())
    with pytest.raises(StataError), showing_progress(lab.context, 4, dots):
        raise StataError("failed")
    assert "".join(lab.printed) == printed


@pytest.mark.parametrize(("textbook", "kept"), [(False, float(np.float32(0.1))), (True, 0.1)])
def test_replicates_are_rounded_to_floats_except_for_the_textbook(textbook, kept):
    assert as_posted(np.array([0.1]), Lab(dataset(), textbook=textbook).context).tolist() == [kept]


def test_a_statistic_whose_name_is_illegal_or_taken_is_named_by_its_place():
    names = ["a", "a", "1x", "_bs_5", "a"]
    estimates = Bootstrapped(tuple(names), without_replicates(np.arange(5.0), 95), Resampled(9), None)
    Path("f.dta").write_bytes(replicates_bytes(estimates, [(name, "") for name in names], "float", ""))
    assert list(read_dataset("f.dta").names) == ["a", "_bs_2", "_bs_3", "_bs_5", "_bs_6"]


@pytest.mark.parametrize(
    ("text", "rows"), [("9" * 15, 10**15 - 1), ("9" * 16, 0), ("9" * 17, 0), ("many", 0), ("", 0)]
)
def test_a_noted_sample_size_that_is_no_plausible_count_is_0(text, rows):
    data = dataset(a=[1])
    data.characteristics["N"] = text
    assert described_sample(data).rows == rows


def test_a_noted_estimate_that_is_no_number_is_missing():
    variable = dataset(a=[1])["a"]
    variable.characteristics["observed"] = "high"
    assert np.isnan(noted_number(variable, "observed"))


@pytest.mark.parametrize(
    ("note", "is_term"),
    [({"is_eexp": "1"}, True), ({"is_eexp": "0"}, False), ({"is_eexp": "2"}, False), ({}, False)],
)
def test_a_statistic_is_a_coefficient_only_if_its_file_says_so(note, is_term):
    data = dataset(a=[1])
    data["a"].characteristics.update(note, expression="_b[x]")
    assert described_statistics(data, [data["a"]]).columns[0].is_term == is_term
