"""Logs of our own making, and ways to spoil them."""

import re
from pathlib import Path

from rocstata.verify.findings import Standard
from rocstata.verify.report import summary
from rocstata.verify.verification import Setup, verify
from tests.running import EXAMPLES, Lab, dataset

_LONG_NUMBER = re.compile(r"[0-9]*\.[0-9]{11,}")


def log_of(text, **settings):
    """The log of a do-file that starts with `use study`."""
    lab = Lab(dataset(), **settings)
    lab.session.run_text(f'use "{EXAMPLES / "study"}"', echo=False)
    lab.printed.clear()
    lab.session.run_text(text)
    return ". use study\n\n" + "".join(lab.printed)


def verified(log, folder=EXAMPLES, **setup):
    return verify(log if isinstance(log, bytes) else log.encode(), Setup(Path(folder), **setup))


def verdicts(log, **setup):
    """For each command after the first."""
    return [finding.verdict.name.lower() for finding in verified(log, **setup).findings[1:]]


def passes(log, tolerance=0.0, strict=False, **setup):
    return verified(log, **setup).passes(Standard(tolerance, strict))


def notes(log, place=-1, **setup):
    return "\n".join(verified(log, **setup).findings[place].notes)


def outcome(log, strict=False, **setup):
    return summary(verified(log, **setup), Standard(strict=strict))


def inserted(log, before, entry):
    """The log with one more entry, which we did not run."""
    assert f". {before}" in log
    return log.replace(f". {before}", f". {entry}\n\n. {before}", 1)


def spoiled(log):
    """The log with the first digit of its last area changed."""
    start = [*re.finditer(r"^ +[0-9]+ +0\.", log, re.M)][-1].end()
    return with_digit_changed(log, start)


def significant_digits(log, most=6):
    """The position of each digit of output, but for those of a long number after its first `most`."""
    positions, start = [], 0
    for line in log.splitlines(keepends=True):
        if not line.startswith(". ") and not re.fullmatch(r" {48}Number of obs += +400\n", line):
            beyond = set()
            for number in _LONG_NUMBER.finditer(line):
                digits = [place for place in range(*number.span()) if line[place] != "."]
                first = next((index for index, place in enumerate(digits) if line[place] != "0"), 0)
                beyond.update(digits[first + most :])
            beyond.update(match.start() + 1 for match in re.finditer("H0", line))
            positions += [start + at for at, each in enumerate(line) if each.isdigit() and at not in beyond]
        start += len(line)
    return positions


def with_digit_changed(log, position):
    return f"{log[:position]}{(int(log[position]) + 1) % 10}{log[position + 1 :]}"
