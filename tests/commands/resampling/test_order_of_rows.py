"""The order in which the bootstrap takes its rows and its random numbers."""

import pytest

from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import MIXED, withheld
from tests.running import dataset

MEAN_AFTER = "program first, rclass\n{}\nsummarize x\nreturn scalar a = r(mean)\nend\n"


def replicates(do):
    return do.context.fit.estimates.replicates.tolist()


def test_rows_are_drawn_in_the_order_in_which_the_command_left_them():
    found = []
    for values, step in (([8, 1, 4, 2], "sort x"), ([1, 2, 4, 8], "")):
        do = DoFile(dataset(x=values))
        do(MEAN_AFTER.format(step) + "bootstrap r(a), reps(8) seed(1): first")
        found.append(replicates(do))
    assert found[0] == found[1]


@pytest.mark.parametrize(
    "line",
    [
        "bootstrap r(mean), strata(d) reps(5): summarize x",
        "bootstrap r(area), strata(d) reps(5): roctab d x",
        "comproc d x, nsamp(5)",
    ],
)
def test_a_stratified_replicate_that_takes_every_row_once_discards_no_draws(line):
    """With one row in each stratum, five replicates draw two numbers for each row and no more."""
    do = DoFile(dataset(d=[0, 1], x=[1, 2]))
    expected = do("set seed 1\nforvalues i = 1/20 {\nscalar u = runiform()\n}\ndisplay runiform()")
    assert do(f"set seed 1\nquietly {line}\ndisplay runiform()") == expected


@pytest.mark.parametrize(("option", "condition"), [("", "_n > 2"), ("nodrop", "x > 1")])
def test_textbook_keeps_the_commands_condition_when_it_leaves_out_rows(option, condition):
    do = DoFile(dataset(s=[float("nan"), 1, 1, 1], x=[1, 1, 2, 3]), textbook=True)
    do(f"bootstrap r(N), reps(2) strata(s) {option}: count if {condition}")
    assert do.context.coefficient("_b", "_bs_1") == 2


def test_the_names_in_the_legend_of_statsby_have_capitals_only_in_later_releases():
    assert " by:  g\n" in DoFile(dataset(g=[1, 2]), version=14)("statsby r(N), by(g) clear: count")


@pytest.mark.parametrize(("option", "is_withheld"), [("", True), ("cluster(id)", False)])
def test_rows_that_the_command_puts_in_an_unknown_order_can_be_drawn_only_as_clusters(option, is_withheld):
    line = f"bootstrap r(a), reps(2) {option}: first"
    assert (line in withheld(f"{MIXED}generate x = y1\n{MEAN_AFTER.format('sort p')}{line}")) == is_withheld


def test_a_fit_that_was_passed_over_stays_unknown_in_each_run():
    line = "bootstrap r(a), reps(2): sized"
    program = "program sized, rclass\nreturn scalar a = e(N)\nend\n"
    assert line in withheld(f"logit d y1\n{MIXED}{program}{line}")
