"""Functions and operators at the edges of their domains. The values follow from the definitions, not from a Stata log.

In the files of `edges/`, `** title` starts a test. Each line below it is `expression => value`, and is evaluated twice:
as it stands, and over rows, with a variable in place of each constant. A value such as `r(133)` is an error's code.
"""

import re
from pathlib import Path

import numpy as np
import pytest

from rocstata.data.dataset import Dataset
from rocstata.data.evaluate import evaluate, evaluate_once
from rocstata.data.missing import MISSING
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.syntax.expressions import parse_expression
from tests.running import Lab

CONSTANT = re.compile(r'"[^"]*"|(?<![\w.])(?:[0-9]*\.?[0-9]+(?:e-?[0-9]+)?|\.[a-z]?)(?![\w.])')
SECTIONS = [
    pytest.param(text.strip().splitlines(), id=f"{file.stem}: {title}")
    for file in sorted((Path(__file__).parent / "edges").glob("*.txt"))
    for title, text in re.findall(r"(?ms)^\*\* (.*?)\n(.*?)(?=^\*\* |\Z)", file.read_text(encoding="utf-8"))
]


def once(text, scope):
    return evaluate_once(parse_expression(text), scope)


def over_rows(text, scope):
    scope.data = Dataset(row_count=2)

    def as_variable(constant):
        name, value = f"v{scope.data.variable_count}", once(constant[0], scope)
        kind, storage = (object, "str") if isinstance(value, str) else (float, "double")
        scope.data.put(Variable(name, np.full(2, value, dtype=kind), storage))
        return name

    first, second = evaluate(parse_expression(CONSTANT.sub(as_variable, text)), scope, np.arange(2)).tolist()
    assert first == second
    return first


@pytest.mark.parametrize("way", [once, over_rows])
@pytest.mark.parametrize("lines", SECTIONS)
def test_edge(lines, way):
    scope = Lab(Dataset()).context
    for line in lines:
        text, wanted = line.split(" => ")
        try:
            value = way(text, scope)
        except StataError as error:
            value = f"r({error.code})"
        expected = wanted if wanted.startswith("r(") else once(wanted, scope)
        is_number = isinstance(expected, float) and expected < MISSING and expected % 1
        assert value == (pytest.approx(expected, rel=1e-12, abs=0) if is_number else expected), line
