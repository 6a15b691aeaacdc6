"""Which `if` an `else` belongs to."""

import pytest

from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import TESTED, withheld

BETWEEN = ["local a 1", "forvalues i = 1/2 {\nif `i' == 1 local a 1\n}", "program f\nif 0 exit\nend\nf"]


@pytest.mark.parametrize("between", BETWEEN)
@pytest.mark.parametrize(("condition", "printed"), [(1, "1\n"), (0, "2\n")])
def test_an_else_follows_its_if_after_other_lines(condition, printed, between):
    assert DoFile()(f"if {condition} {{\ndisplay 1\n}}\n{between}\nelse {{\ndisplay 2\n}}") == printed


@pytest.mark.parametrize("between", BETWEEN)
def test_the_else_of_a_withheld_if_is_withheld_after_other_lines(between):
    assert withheld(f"{TESTED}if r(p) local b 1\n{between}\nelse count")[-1] == "else count"


@pytest.mark.parametrize(
    "text", ["if 0 count\nelse count\nelse count", "if 0 count\nquietly {\nelse count\n}"]
)
def test_an_else_with_no_if_left_in_its_block_is_an_error(text):
    assert DoFile().error(text).code == 199
