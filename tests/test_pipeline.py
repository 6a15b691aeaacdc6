"""The example Makefile, run by make."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.running import EXAMPLES
from tests.systems import posix_only

pytestmark = [
    posix_only("Unix shell for a Makefile"),
    pytest.mark.skipif(not shutil.which("make"), reason="make is not installed"),
]
OUT = Path("examples/pipeline/out")


def make(*arguments):
    shutil.copytree(EXAMPLES, "examples", ignore=shutil.ignore_patterns("out"), dirs_exist_ok=True)
    environment = os.environ | {"PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])}
    call = ["make", "-C", "examples/pipeline", *arguments]
    return subprocess.run(call, env=environment, capture_output=True, text=True, check=False)


def test_a_parallel_run_makes_every_target_once():
    done = make("-j4", "MARKERS=y1 y2")
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("rocreg ../study.dta") == 2
    expected = [
        "comparison.log",
        *(f"{y}.{suffix}" for y in ("y1", "y2") for suffix in ("json", "log", "png")),
    ]
    assert sorted(path.name for path in OUT.iterdir()) == expected
    assert json.loads((OUT / "y2.json").read_text())["results"][0]["e"]["classvars"] == "y2"
    assert make("--question", "MARKERS=y1 y2").returncode == 0


def test_a_failed_run_leaves_no_target():
    done = make("-j4", "-k", "MARKERS=absent")
    assert "variable absent not found" in done.stderr
    assert (done.returncode, list(OUT.iterdir())) == (2, [])
