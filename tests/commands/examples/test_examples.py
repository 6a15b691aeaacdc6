"""Small examples of the less common options, whose results can be worked out by hand.

In the do-files here, `** title` starts an example. It runs on the five rows of `DATA`; `use "$study"` loads more.
An example checks itself with `assert`, and with three kinds of comment:

    *> text          the lines since the last check printed or noted this, however it was spaced
    *! text          they did not
    *= name 1 2 .    the variable has these values
"""

import math
import re
import shlex
from pathlib import Path

import pytest

from tests.interpreter.running import DoFile
from tests.running import STUDY, dataset

DATA = {"x": [1, 2, 3, 4, math.nan], "g": [1, 1, 2, 2, 2], "s": ["a", "b", "b", "", "c d"]}
EXAMPLES = [
    pytest.param(text, id=f"{file.stem}: {title}")
    for file in sorted(Path(__file__).parent.glob("*.do"))
    for title, text in re.findall(r"(?ms)^\*\* (.*?)\n(.*?)(?=^\*\* |\Z)", file.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    do, shown = DoFile(dataset(**DATA)), ""
    do.context.named.globals["study"] = STUDY
    for part in filter(str.strip, re.split(r"(?m)^(\*[>!=] .*)\n", example)):
        if part.startswith(("*>", "*!")):
            assert (" ".join(part.split()[1:]) in shown) == part.startswith("*>"), shown
        elif part.startswith("*="):
            name, *values = shlex.split(part[2:])
            if not do.context.data[name].is_string:
                values = [None if each == "." else pytest.approx(float(each), rel=1e-6) for each in values]
            assert do.column(name) == values
        else:
            do.notes.clear()
            shown = " ".join(" ".join([do(part), *do.notes]).split())
    assert do.session.omission_count == 0, "a line was passed over, so an assert may not have run"
