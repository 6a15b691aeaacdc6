"""`timer`, `log off` and `log on`."""

from pathlib import Path
from unittest import mock

import pytest

from tests.interpreter.running import DoFile
from tests.running import shell

LAPS = "timer on 2\ntimer on 2\ntimer off 2\ntimer off 2\ntimer on 2\ntimer off 2\n"
LAPS += "timer on 1\ntimer off 1\ntimer on 3\n"


@pytest.fixture
def timed():
    do = DoFile()
    with mock.patch("rocstata.commands.programming.timers.time") as clock:
        clock.perf_counter.side_effect = [10, 11.5, 20, 20.2504, 30, 34, 40]
        do(LAPS)
    return do


def test_a_timer_adds_up_its_laps(timed):
    assert timed("timer list").splitlines() == [
        "   1:      4.00 /        1 =       4.0000",
        "   2:      1.75 /        2 =       0.8750",
    ]
    assert timed.context.r.scalars == {"t1": 4, "nt1": 1, "t2": 1.75, "nt2": 2}


@pytest.mark.parametrize(
    ("lines", "left"),
    [
        ("timer list 2", "t2 nt2"),
        ("timer clear 2\ntimer list", "t1 nt1"),
        ("timer clear\ntimer list", ""),
        ("clear all\ntimer list", ""),
    ],
)
def test_timers_are_chosen_and_cleared(timed, lines, left):
    timed(lines)
    assert list(timed.context.r.scalars) == left.split()


@pytest.mark.parametrize("line", ["timer on", "timer on 0", "timer list 101", "timer off x"])
def test_a_timer_needs_its_number(line):
    assert DoFile().error(line).code == 198


def test_verify_does_not_hold_a_log_to_its_times():
    lines = ". display 1\n1\n\n. timer on 1\n\n. timer off 1\n\n. timer list\n"
    lines += "   1:     12.00 /        1 =      12.0000\n\n"
    Path("a.log").write_text(lines + ". display r(t1)\n12\n")
    assert shell("rocstata", "verify", "a.log").status == 0


def test_a_paused_log_misses_what_is_printed_meanwhile():
    do = DoFile()
    printed = do(
        "log using a.log\nlog using b.log, name(b)\ndisplay 111111\nlog off\nlog off\ndisplay 222222\n"
        "log on\nlog on\ndisplay 333333\nlog off b\nlog close _all"
    )
    paused, whole = (Path(name).read_text() for name in ("a.log", "b.log"))
    assert [digit * 6 in paused for digit in "123"] == [True, False, True]
    assert "222222" in whole and "closed on" not in whole
    assert all(words in paused for words in (" paused on:", "resumed on:", "(log already on)"))
    assert "(log already off)" in printed


def test_only_an_open_log_can_be_paused():
    assert DoFile().error("log off").code == 606


def test_clear_python_leaves_the_data():
    assert DoFile()("quietly set obs 2\nclear python\ndisplay _N") == "2\n"
