"""Our commands and do-files beside R, pandas, SciPy and Python. Both sides must give the same answer."""

import re
import shutil
import sys
from pathlib import Path

import numpy as np

from benchmarks.datasets import hearing, markers, saved, visits
from benchmarks.timing import ours, side_by_side

HERE = Path(__file__).resolve().parent
HEADING = "rocstata", "peer", "times faster", "in processor time"
PROBIT = "d y1, probit ctrlcov(currage male) ctrlmodel(linear) roccov(currage) cluster(id)"
# Where the figures stand: after a word in the output of a peer or a do-file, and first in rocreg's rows.
ANSWER, FIRST_IN_ROW = r"^answer (.*)", r"\| +(\S+) .*\(N\)$"


def compared(our_call, peer_call, tolerance, pattern=ANSWER):
    """`tolerance` is the difference allowed in all the figures, or in each."""
    our_cost, peer_cost = side_by_side([our_call, peer_call])
    found, expected = _figures(pattern, our_cost.output), _figures(ANSWER, peer_cost.output)
    if not expected or len(found) != len(expected) or not np.allclose(found, expected, 0, tolerance):
        sys.exit(f"{' '.join(our_call)} gave {found}, but its peer {expected}")
    ratios = peer_cost.seconds / our_cost.seconds, peer_cost.processor_seconds / our_cost.processor_seconds
    return our_cost, peer_cost, *(f"{ratio:.{2 if ratio < 3 else 1}f}" for ratio in ratios)


def _figures(pattern, output):
    return [float(word) for words in re.findall(pattern, output, re.MULTILINE) for word in words.split()]


def peer(script, *arguments):
    if script.endswith(".R") and not shutil.which("Rscript"):
        sys.exit(
            "this benchmark needs R with pROC, rms, riskRegression, lme4 and haven (in Debian: r-cran-proc and so on)"
        )
    return ["Rscript" if script.endswith(".R") else sys.executable, str(HERE / "peers" / script), *arguments]


def _do(name, *arguments):
    return ours("rocstata", "do", HERE / "do" / name, *arguments)


def _both(frame):
    return saved(frame, "data.dta"), saved(frame, "data.csv")


def small_bootstrap():
    dta, csv = _both(markers(141, 2, case_share=90 / 141))
    call = ours("rocreg", dta, "d y1 y2, pauc(.5) bootcc")
    return compared(call, peer("bootstrap.R", csv, ".5", "y1", "y2"), 1e-6, FIRST_IN_ROW)


def large_bootstrap():
    dta, csv = _both(markers(100_000))
    return compared(
        ours("rocreg", dta, "d y, bootcc"), peer("bootstrap.R", csv, "1", "y"), 1e-6, FIRST_IN_ROW
    )


def scipy_bootstrap():
    dta = saved(markers(10_000), "data.dta")
    return compared(ours("rocreg", dta, "d y, bootcc"), peer("scipy_bootstrap.py", dta), 1e-6, FIRST_IN_ROW)


def delong():
    dta = saved(markers(1_000_000), "data.dta")
    return compared(ours("roctab", dta, "d y"), peer("delong.R", dta), 6e-5, r"^ *[\d,]+ +(0\..*)")


def probit():
    dta, csv = _both(hearing())
    return compared(ours("rocreg", dta, PROBIT), peer("probit.R", csv), 1e-5, FIRST_IN_ROW)


def models():
    dta, csv = _both(markers(300, 2))
    return compared(_do("models.do", "--data", dta), peer("models.R", csv), 1e-7)


def groups():
    for frame, name in zip(visits(), ("visits.dta", "patients.dta"), strict=True):
        saved(frame, name)
    return compared(_do("groups.do"), peer("groups.py"), 1e-7)


def macros():
    return compared(_do("macros.do"), peer("macros.py"), 0)


def prefix():
    dta, csv = _both(markers(10_000))
    # The two sides draw different samples, so their bounds agree only to about half a standard error.
    return compared(_do("prefix.do", "--data", dta), peer("prefix.R", csv), np.array([1e-7, 3e-3, 3e-3]))


JOBS = {
    job.__name__: job
    for job in (
        small_bootstrap,
        large_bootstrap,
        scipy_bootstrap,
        delong,
        probit,
        models,
        groups,
        macros,
        prefix,
    )
}
