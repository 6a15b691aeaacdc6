"""Real logs verify, and none does once a digit in it is changed."""

import random

import pytest

from rocstata.verify.comparison import Verdict
from rocstata.verify.findings import Standard
from tests.running import EXAMPLES
from tests.verify.logs import log_of, significant_digits, verified, with_digit_changed

LOGS = [
    *("logit", "roccomp", "roccomp-binormal", "rocfit", "roctab"),
    *("rocreg-bootstrap", "rocreg-estimates", "rocreg-ml"),
]


def read(shared, name):
    return (shared / "stata-logs" / f"{name}.log").read_text(encoding="utf-8")


def assert_each_change_is_caught(log, positions, folder):
    """By the very command whose output was changed."""
    for position in positions:
        line = log.count("\n", 0, position) + 1
        verification = verified(with_digit_changed(log, position), folder)
        finding = [each for each in verification.findings if each.entry.number < line][-1]
        assert finding.numbers_differ, log.splitlines()[line - 1]
        assert not verification.passes(Standard())


def test_no_log_is_left_out(shared):
    assert {path.stem for path in (shared / "stata-logs").glob("*.log")} == set(LOGS)


@pytest.mark.parametrize("name", LOGS)
def test_against_stata_the_log_verifies_with_every_result_checked(shared, name):
    verification = verified(read(shared, name), shared / "data")
    assert [each.entry.command for each in verification.findings if each.numbers_differ] == []
    assert verification.passes(Standard(strict=name != "rocreg-ml"))
    assert verification.release == 14
    assert not verification.left_something_unchecked
    assert verification.counts[Verdict.NO_RESULT] == 1


def test_against_stata_the_binormal_test_needs_the_allowance_and_the_report_says_so(shared):
    """r(chi2) and r(p) are within about 3e-6 of Stata's, not 1e-7."""
    _, table, stored = verified(read(shared, "roccomp-binormal"), shared / "data").findings
    assert (table.verdict, table.notes) == (Verdict.IDENTICAL, ())
    assert "1e-5" in stored.notes[0]


def digits_that_count(shared, name):
    log = read(shared, name)
    return log, significant_digits(log, 4 if name in ("rocfit", "roccomp-binormal") else 6)


def test_against_stata_the_stale_header_is_named(shared):
    finding = verified(read(shared, "rocreg-ml"), shared / "data").findings[1]
    assert finding.verdict is Verdict.LAYOUT
    assert "stale" in finding.notes[0]


@pytest.mark.parametrize("name", LOGS)
def test_a_changed_digit_at_seeded_places_fails(shared, name):
    log, digits = digits_that_count(shared, name)
    assert_each_change_is_caught(log, random.Random(name).sample(digits, 10), shared / "data")


@pytest.mark.slow
@pytest.mark.parametrize("name", LOGS)
def test_a_changed_digit_at_any_place_fails(shared, name):
    assert_each_change_is_caught(*digits_that_count(shared, name), shared / "data")


@pytest.mark.parametrize("version", [14, 19])
def test_a_changed_digit_fails_in_a_log_of_our_own(version):
    commands = (
        "roctab d r1, detail\nreturn list\nrocreg d y1, breps(60) bseed(1)\nereturn list\nlogit d y1 i.r1"
    )
    log = log_of(commands, version=version)
    assert_each_change_is_caught(log, random.Random(version).sample(significant_digits(log), 20), EXAMPLES)
