"""Lines that must be refused, each with its return code, which do-files read as `_rc`.

A row of the text files here has the code, some words of the message, and lines to run on the example study, set apart
by semicolons. The last line is the one to be refused. Few of these codes and messages have been seen in Stata's logs.
"""

from pathlib import Path

import pytest

from tests.interpreter.running import DoFile
from tests.running import STUDY

ROWS = [
    line
    for file in sorted(Path(__file__).parent.glob("*.txt"))
    for line in file.read_text(encoding="utf-8").splitlines()
    if line and not line.startswith("#")
]


@pytest.mark.parametrize("row", ROWS)
def test_refused(row):
    code, words, lines = row.split(" | ", 2)
    *before, last = lines.split("; ")
    do = DoFile(STUDY)
    do("\n".join(["generate gone = .", "generate zero = 0", "generate negative = -w", *before]))
    error = do.error(last)
    assert (error.code, words in error.message) == (int(code), True), error
