"""A log in which the first release printed the best cutpoints, with none of the tables that now follow."""

import shutil
from pathlib import Path

import pytest

from tests.running import STUDY, shell

LOG = """\
. use "study.dta"

. roctab d y1, cutpoint(youden)

                      ROC                     Asymptotic normal
           Obs       area     Std. err.      [95% conf. interval]
     ------------------------------------------------------------
           300     0.7875       0.0298        0.72913     0.84582

2 tied best cutpoints: Youden's index = 0.4700 (sensitivity + specificity - 1)
------------------------------------------------------------------------------
                            Binomial exact                   Binomial exact
Cutpoint     Sensitivity [95% conf. interval] Specificity [95% conf. interval]
------------------------------------------------------------------------------
( >= 13.13 )      61.00%    50.73%     70.60%      86.00%    80.41%     90.49%
( >= 13.17 )      59.00%    48.71%     68.74%      88.00%    82.67%     92.16%
------------------------------------------------------------------------------
"""


@pytest.mark.parametrize(("log", "status"), [(LOG, 0), (LOG.replace("61.00%", "64.00%"), 1)])
def test_what_it_printed_is_still_checked(log, status):
    shutil.copy(STUDY, ".")
    Path("old.log").write_text(log, encoding="utf-8")
    assert shell("rocstata", "verify", "old.log").status == status


def test_the_later_tables_are_checked_in_a_log_that_has_them():
    shell("roctab", STUDY, "d y1, cutpoint(youden)", "--log", "new.log")
    assert shell("rocstata", "verify", "new.log").status == 0
    Path("new.log").write_text(Path("new.log").read_text("utf-8").replace("4.3571", "4.9571"), "utf-8")
    assert shell("rocstata", "verify", "new.log").status == 1
