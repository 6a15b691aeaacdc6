"""The options of maximization that the likelihood commands share."""

import math

import numpy as np
import pytest

from rocstata.commands.common.maximize_options import log_options_of, maximization_of, starting_values
from rocstata.commands.common.options import (
    DISPLAY_OPTIONS,
    MAXIMIZE_OPTIONS,
    graph_option,
    replications_option,
)
from rocstata.errors import StataError
from rocstata.syntax.options import read_options, split_options
from tests.interpreter.running import DoFile


def typed(text):
    return read_options(split_options(text), (*MAXIMIZE_OPTIONS, *DISPLAY_OPTIONS, replications_option("")))


@pytest.mark.parametrize(
    ("text", "tolerance"),
    [
        ("", 1e-5),
        ("nrtolerance(1)", 1),
        ("nrtolerance(.5)", 0.5),
        ("nrtolerance(0)", math.inf),
        ("nonrtolerance", math.inf),
    ],
)
def test_the_scaled_gradient_is_tested_unless_that_is_turned_off(text, tolerance):
    assert maximization_of(typed(text), DoFile().context).convergence.gradient_tolerance == tolerance


@pytest.mark.parametrize(
    ("text", "shown"), [("", True), ("nolog", False), ("trace", True), ("nolog trace", True)]
)
def test_nolog_hides_the_log_unless_a_detail_of_it_is_asked_for(text, shown):
    assert log_options_of(typed(text)).shown == shown


def test_each_technique_runs_five_iterations_unless_a_number_follows_it():
    turns = typed("technique(nr bhhh 1 dfp bfgs 12)").get("technique", ())
    assert turns == (("nr", 5), ("bhhh", 1), ("dfp", 5), ("bfgs", 12))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("technique(3 nr)", "technique(3) not allowed"),
        ("technique(nr 0)", "technique(0) not allowed"),
        ("technique(nr x1)", "technique(x1) not allowed"),
        ("technique(nr -1)", "technique(-1) not allowed"),
        ("reps(0)", "reps() must be an integer greater than one"),
        ("cformat(%10.2f)", "invalid cformat(), width too large"),
        ("pformat(%6.2f)", "invalid pformat(), width too large"),
        ("sformat(%9.2f)", "invalid sformat(), width too large"),
    ],
)
def test_a_wrong_argument_is_named(text, message):
    with pytest.raises(StataError) as refusal:
        typed(text)
    assert refusal.value.message == message


def test_a_format_may_be_as_wide_as_its_column():
    options = typed("cformat(%9.2f) pformat(%5.2f) sformat(%8.2f)")
    assert list(options.by_name().values()) == ["%9.2f", "%5.2f", "%8.2f"]


@pytest.mark.parametrize("numbers", ["1", "1 2 3"])
def test_copied_starting_values_must_be_as_many_as_the_coefficients(numbers):
    with pytest.raises(StataError, match="must be dimension 2"):
        starting_values(typed(f"from({numbers}, copy)"), ["a", "b"], np.zeros(2), DoFile().context)


def test_the_first_row_of_a_matrix_gives_the_starting_values():
    do = DoFile()
    do("matrix B = (1, 2 \\ 3, 4)")
    assert starting_values(typed("from(B, copy)"), ["a", "b"], np.zeros(2), do.context).tolist() == [1, 2]


def test_a_graph_option_is_passed_on_and_takes_an_argument_if_it_has_a_placeholder():
    with_argument, switch = graph_option("XSIZe", "", "#"), graph_option("NOREFline", "", None)
    assert (with_argument.argument.placeholder, switch.argument) == ("#", None)
    assert with_argument.for_graph
