"""What the ROC commands declare that they write, and whether they depend on the order of the rows."""

import pytest

from tests.interpreter.test_withholding import MIXED, withheld

UNSORTED = MIXED + "sort p\n"
FITTED = "rocreg d y1, breps(5)\n"


@pytest.mark.parametrize(
    ("before", "lost", "kept"),
    [
        (MIXED + "rocreg d p, nobootstrap", "summarize _roc_p", "display runiform()"),
        (FITTED + MIXED + "rocreg d y1 if p > .5", "summarize _fpr_y1", "summarize y1"),
        (
            FITTED + MIXED + "rocreg d y1 if p > .5, probit roccov(age)",
            "display runiform()",
            "summarize _fpr_y1",
        ),
        (MIXED + "rocreg d p y1, adjcov(male)", "estimates restore rocreg_m1", "summarize y1"),
        (MIXED + "rocglm d p y1, resfile(glm)", "bstat using glm2", "summarize y1"),
        (MIXED + "logit d y1\nrocgold d r1 r2 if p > .5, binormal", "display e(N)", "display runiform()"),
        (MIXED + "logit d y1\ncomproc d p, nobstrap", "display r(auc)", "display e(N) + runiform()"),
        (MIXED + "roccurve d p, nograph", "list y1 in 1", "display runiform()"),
        (MIXED + "roccurve d p, roc(.2) nograph", "display runiform()", "summarize y1"),
        (UNSORTED, "rocreg d y1, breps(5)", "rocreg d y1, nobootstrap\nrocreg d y1, probit ml"),
        (UNSORTED, "rocreg d y1, bootcc breps(5)", "rocreg d y1, cluster(id) breps(5) bseed(1)"),
        (UNSORTED, "comproc d y1, nsamp(5)", "set seed 1\ncomproc d y1, cluster(id) nsamp(5)"),
        (UNSORTED, "rocglm d y1, nsamp(5)", "rocglm d y1, nobstrap"),
        (UNSORTED, "roccurve d y1, roc(.2) nsamp(5) nograph", "roccurve d y1, nograph"),
        (MIXED + FITTED + "sort p", "estat nproc, roc(.2)", "display e(N)"),
    ],
)
def test_only_the_lines_that_depend_on_a_withheld_one_are_lost(before, lost, kept):
    found = withheld(f"{before}\n{lost}\n{kept}")
    assert lost in found
    assert not set(kept.split("\n")) & set(found)
