"""Everything that the reference folder has of Stata's output, by that folder's own two checks, and its data."""

import contextlib
import os
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from tests.conftest import SHARED
from tests.interpreter.running import DoFile
from tests.running import EXAMPLES, shell


def names_in(*patterns):
    return [
        file.relative_to(SHARED).as_posix() for pattern in patterns for file in sorted(SHARED.glob(pattern))
    ]


def published_cases():
    file = SHARED / "published.toml"
    return list(tomllib.loads(file.read_text(encoding="utf-8"))) if file.exists() else []


def run_in_this_process(call, cwd, **_):
    with contextlib.chdir(cwd):
        done = shell(*call)
    return subprocess.CompletedProcess(call, done.status, done.output, done.errors)


def loaded(script):
    """One of the folder's checks. Its runs share this process, since starting each would take most of the time."""
    names = {"__name__": script.name, "__file__": str(script)}
    exec(compile(script.read_text(encoding="utf-8"), script, "exec"), names)
    names["subprocess"] = SimpleNamespace(run=run_in_this_process, TimeoutExpired=subprocess.TimeoutExpired)
    return SimpleNamespace(**names)


@pytest.mark.parametrize("name", published_cases())
def test_published_figures(name, shared):
    dict(loaded(shared / "check").cases(None))[name]()


@pytest.mark.parametrize("log", names_in("stata-logs/roc*.log"))
def test_logged_tables(log, shared):
    for name, check in loaded(shared / "check").cases(shared / "stata-logs"):
        if name.startswith(f"{Path(log).name}:"):
            check()


@pytest.mark.parametrize("log", names_in("transcripts/*.log", "next/transcripts/*.log"))
def test_transcript(log, shared):
    cases = list(loaded(shared / "check-scripts").transcript_cases(shared / log))
    differences = [command + difference for command, difference in cases if difference]
    assert cases
    assert not differences, "\n".join(differences)


@pytest.mark.parametrize("case", names_in("do-files/*.toml", "next/do-files/*.toml"))
def test_do_file_with_known_results(case, shared):
    assert loaded(shared / "check-scripts").do_file_fault((shared / case).with_suffix(".do")) is None


def test_the_installed_commands_pass_the_folders_check(shared):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, shared / "check", "roctab"],
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout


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
