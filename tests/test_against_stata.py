"""Everything that the reference folder has of Stata's output, by that folder's own two checks, and its data."""

import contextlib
import os
import subprocess
import sys
import sysconfig
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from tests.interpreter.running import DoFile
from tests.running import EXAMPLES, shell


def test_every_published_figure_and_logged_table(shared):
    """The reference folder's own check, against the installed commands."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, shared / "check"],
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout


def run_in_this_process(call, cwd, **_):
    with contextlib.chdir(cwd):
        done = shell(*call)
    return subprocess.CompletedProcess(call, done.status, done.output, done.errors)


@pytest.mark.parametrize("folder", [".", "next"])
def test_every_transcript_and_checked_do_file(folder, shared, monkeypatch, capsys):
    """The folder's other check. Its fifty runs share this process, since starting each would take most of the time."""
    script = shared / "check-scripts"
    names = {"__name__": "check_scripts", "__file__": str(script)}
    exec(compile(script.read_text(encoding="utf-8"), script, "exec"), names)
    names["subprocess"] = SimpleNamespace(run=run_in_this_process)
    monkeypatch.setattr(sys, "argv", [script.name, "--under", str(shared / folder)])
    assert names["main"]() == 0, capsys.readouterr().out


@pytest.mark.parametrize(
    "name", ["cohort", "logistic", "hanley_counts", "hanley_covariates", "hanley_two_raters"]
)
def test_the_rebuilt_data_are_those_of_the_logs(name, shared, logged_data):
    ours, theirs = (pd.read_stata(folder / f"{name}.dta") for folder in (logged_data, shared / "data"))
    pd.testing.assert_frame_equal(ours, theirs, check_exact=True)


def test_the_simulation_among_the_examples_draws_the_data_of_example_14(shared):
    do, theirs = DoFile(), pd.read_stata(shared / "data" / "example14.dta")
    do((EXAMPLES / "simulation.do").read_text(encoding="utf-8"))
    assert do.column("d") == theirs["d"].tolist()
    # That file was made from NumPy's uniforms, whose last bit is not Stata's, and x is a double.
    np.testing.assert_allclose(do.column("x"), theirs["x"], rtol=0, atol=1e-13)
