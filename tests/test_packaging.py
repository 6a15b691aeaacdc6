"""Installing the last commit into clean environments. These download packages, so `make test-slow` runs them."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from rocstata.commands.registry import SHELL_COMMANDS
from tests.documentation import blocks
from tests.running import ROOT, STUDY

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        os.name != "posix" or not (ROOT / ".git").exists(), reason="needs bash, make and a git clone"
    ),
]


def run(*call, folder="."):
    inherited = {
        name: value for name, value in os.environ.items() if name not in ("VENV", "MAKEFLAGS", "PYTHONPATH")
    }
    done = subprocess.run(call, cwd=folder, env=inherited, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr[-4000:]
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    run("git", "clone", "--quiet", ROOT, "clone")
    return tmp_path / "clone"


@pytest.fixture
def scripts(tmp_path):
    """The programs of a new virtual environment, which is removed afterwards."""
    run(sys.executable, "-m", "venv", "environment")
    yield tmp_path / "environment" / "bin"
    shutil.rmtree("environment")


@pytest.mark.parametrize("source", ["wheel", "sdist", "git"])
def test_every_shell_command_runs_from_a_clean_install(source, clone, scripts):
    package = f"git+{clone.as_uri()}"
    if source != "git":
        run(sys.executable, "-m", "build", f"--{source}", "--outdir", "dist", clone)
        (package,) = Path("dist").iterdir()
    run(
        scripts / "pip",
        "install",
        "--only-binary=:all:",
        *["--no-binary=rocstata"] * (source != "wheel"),
        package,
    )
    shutil.rmtree(clone)
    for name in SHELL_COMMANDS:
        markers = "r1" if name in ("roctab", "rocfit", "diagt", "cutpt") else "r1 r2"
        if name == "rocvalidate":  # it takes risks, not markers
            risk = "generate risk = invlogit(y1 - 13)"
            assert "Brier" in run(scripts / name, STUDY, "d", "risk", "--first", risk, "--graph", "risk.png")
            continue
        if name == "roctime":  # it takes a follow-up, not a status
            follow_up = "--time", "y2", "--event", "d"
            assert "Harrell" in run(scripts / name, STUDY, "y1, at(8)", *follow_up, "--report", "time.docx")
            continue
        if name in ("diagt", "cutpt"):  # these draw nothing
            assert "Sensitivity" in run(scripts / name, STUDY, "d", markers)
            continue
        assert run(scripts / name, STUDY, "d", markers, "--graph", f"{name}.png", "--log", f"{name}.log")
        assert Path(f"{name}.png").stat().st_size
    run(scripts / "rocreport", STUDY, "d y1", "--report", "report.html", "--table", "tables.xlsx")
    assert "PASSED" in run(scripts / "rocstata", "verify", "rocreg.log")
    Path("job.do").write_text("roctab d y1\n")
    assert "0.78" in run(scripts / "rocstata", "do", "job.do", "--data", STUDY)
    Path("job.do").write_text("margins\nroctab d y1, graph\n")
    run(scripts / "rocstata", "do", "job.do", "--data", STUDY, "--report", "job.html")
    assert "<style>" in Path("job.html").read_text(encoding="utf-8")
    assert "0.78" in run("sh", "-c", 'echo "roctab d y1" | "$0" prompt "$1"', scripts / "rocstata", STUDY)
    assert "Sensitivity" in run(scripts / "rocstata", "diagti", "8", "2", "3", "7")
    assert "tabulate" in run(scripts / "rocstata", "help")
    assert all(
        "_rocstata_enter" in run(scripts / "rocstata", "shell-init", shell) for shell in ("bash", "zsh")
    )


def test_the_set_up_commands_of_the_docs_pass_in_a_clone(clone):
    script = "".join(text for text in blocks("bash").values() if "make bench" not in text)
    assert " passed" in run("bash", "-ec", script, folder=clone)
    assert run("git", "status", "--porcelain", folder=clone) == ""


def test_the_tests_pass_on_the_oldest_admitted_dependencies(clone, scripts):
    bounds = tomllib.loads((clone / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    run(
        scripts / "pip",
        "install",
        "--editable",
        f"{clone}[test]",
        *(bound.replace(">=", "==") for bound in bounds),
    )
    assert " passed" in run(scripts / "python", "-m", "pytest", "-q", "-n", "auto", folder=clone)
