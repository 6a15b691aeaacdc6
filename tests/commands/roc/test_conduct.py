"""How the ROC and accuracy commands stand with the interpreter, the shell and `verify`."""

import pytest

from tests.interpreter.test_withholding import MIXED, withheld
from tests.running import shell
from tests.verify.logs import log_of, outcome, verdicts

ANALYSES = [
    "roctab d r1",
    "roccomp d r1 r2",
    "rocgold d r1 r2",
    "rocfit d r1",
    "rocreport d r1, nobootstrap nograph",
    "rocreg d r1, nobootstrap",
    "comproc d r1, nobstrap",
    "roccurve d r1, nograph",
    "rocglm d r1, nobstrap",
    "cutpt d r1",
    "diagt d male",
    "diagti 5 6 7 8",
]
OTHERS = [
    "senspec d y1, se(found)",
    "power oneroc .5 .7",
    "diagsampsi sens .9",
    "rocreg d r1, nobootstrap\nestat nproc, roc(.5)",
    "rocreg d y1, probit ml roccov(age)\npredict a",
]


def test_no_analysis_depends_on_the_order_of_the_rows():
    assert withheld("\n".join([MIXED + "sort p", *ANALYSES, *OTHERS])) == ["predict p", "sort p"]


def test_verify_counts_each_analysis_as_an_roc_result():
    lines = [*ANALYSES, "rocreg d r1, nobootstrap", "estat nproc, roc(.5)"]
    assert f" of {len(lines)} ROC results checked" in outcome(log_of("\n".join(lines)))


def test_verify_raises_no_alarm_over_another_layout_of_diagsampsi():
    assert verdicts(". use study\n\n. diagsampsi sens .9\n\nN = 70\n") == ["not_checked"]


@pytest.mark.parametrize("line", ["diagti 5 6 7 8", "power oneroc .5 .7", "diagsampsi sens .9"])
def test_a_calculator_needs_no_data_file(line):
    assert shell("rocstata", *line.split()).status == 0
