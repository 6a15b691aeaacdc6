"""Full disks, closed pipes, Ctrl-C and requests that are too large: one message, and nothing lost."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from rocstata.errors import StataError
from rocstata.files import write_files
from tests.running import STUDY, shell
from tests.systems import posix_only

LONG_BOOTSTRAP = "d y1, probit roccov(age) breps(1000000)"
COMMAND = [sys.executable, "-m", "rocstata"]


def capped(words, **caps):
    """Run in a process of its own, under resource limits."""
    import resource

    def limit():
        for name, most in caps.items():
            resource.setrlimit(getattr(resource, name), (most, most))

    # Under a cap on the size of files, Python would leave compiled modules cut short for every later run.
    call = [sys.executable, "-B", "-m", "rocstata", *words]
    return subprocess.run(call, preexec_fn=limit, capture_output=True, text=True, timeout=300, check=False)


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize("flag", ["--log", "--json", "--save"])
@pytest.mark.parametrize("target", ["./f.dta", "link.dta"])
def test_no_flag_overwrites_the_input(flag, target):
    shutil.copy(STUDY, "f.dta")
    os.link("f.dta", "link.dta")
    before = files()
    done = shell("roctab", "f", "d y1", flag, target)
    assert (done.status, files()) == (2, before)
    assert "would overwrite the input file" in done.errors


def test_no_flag_overwrites_a_file_that_comes_on_standard_input():
    Path("f.csv").write_text("d,y\n0,1\n1,2\n")
    with Path("f.csv").open() as data:
        done = subprocess.run(
            [*COMMAND, "roctab", "-", "d y", "--log", "f.csv"], stdin=data, capture_output=True
        )
    assert (done.returncode, Path("f.csv").read_text()) == (2, "d,y\n0,1\n1,2\n")


def test_a_failed_run_keeps_earlier_files_and_adds_none():
    Path("old.json").write_text("earlier")
    done = shell(
        "roctab", STUDY, "d y1", "--then", "roctab d absent", "--json", "old.json", "--log", "new.log"
    )
    assert (done.status, files()) == (1, {"old.json": b"earlier"})


def test_no_file_is_renamed_until_all_are_written():
    with pytest.raises(StataError):
        write_files([(Path("first"), b"1"), (Path("absent/second"), b"2")])
    assert files() == {}


@pytest.mark.parametrize(
    "words",
    [
        [LONG_BOOTSTRAP, "--json", "absent/x.json"],
        [LONG_BOOTSTRAP, "--log", "."],
        [LONG_BOOTSTRAP, "--then", "rocregplot, at(age=50) saving(absent/x.png)"],
        [LONG_BOOTSTRAP, "--then", "graph export absent/x.png"],
        [f"{LONG_BOOTSTRAP} bsave(absent/x)"],
    ],
)
def test_an_unwritable_path_is_reported_before_the_bootstrap(words):
    done = shell("rocreg", STUDY, *words)
    assert (done.status, done.output) == (1, "")
    assert done.errors.endswith("\nr(603);\n")


@posix_only("permission bits")
def test_a_read_only_folder(tmp_path):
    shutil.copy(STUDY, "f.dta")
    shell("roctab", "f.dta", "d y1")
    tmp_path.chmod(0o555)
    user = os.geteuid()
    # Root may write anywhere, so it stands aside.
    os.seteuid(user or 65534)
    try:
        done = shell("roctab", "f.dta", "d y1", "--log", "x.log")
    finally:
        os.seteuid(user)
        tmp_path.chmod(0o755)
    assert done == (1, "", "file x.log could not be opened: permission denied\nr(603);\n")


@posix_only("limit on the size of a file")
def test_a_disk_that_fills_up_leaves_the_earlier_file():
    Path("out.dta").write_text("earlier")
    done = capped(["roctab", STUDY, "d y1", "--save", "out.dta"], RLIMIT_FSIZE=2000)
    assert (done.returncode, done.stderr) == (
        1,
        "file out.dta could not be written: file too large\nr(699);\n",
    )
    assert files() == {"out.dta": b"earlier"}


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's /dev/full")
def test_standard_output_on_a_full_disk():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [*COMMAND, "roctab", STUDY, "d y1"], stdout=full, stderr=subprocess.PIPE, text=True, check=False
        )
    assert (done.returncode, done.stderr) == (
        1,
        "rocstata: standard output could not be written: no space left on device\n",
    )


@posix_only("SIGINT that one process can send to another")
@pytest.mark.parametrize(
    ("stop", "flags", "status", "message"),
    [
        (
            lambda process: process.stdout.close(),
            [],
            1,
            b"rocstata: standard output could not be written: broken pipe\n",
        ),
        (lambda process: process.send_signal(signal.SIGINT), ["--json", "out.json"], 130, b"--Break--\n"),
    ],
    ids=["closed pipe", "Ctrl-C"],
)
def test_stopping_a_bootstrap(stop, flags, status, message):
    Path("out.json").write_text("earlier")
    with subprocess.Popen(
        [*COMMAND, "rocreg", STUDY, LONG_BOOTSTRAP, *flags],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.read(300)
        stop(process)
        assert (process.wait(120), process.stderr.read()) == (status, message)
    assert files() == {"out.json": b"earlier"}


@pytest.mark.parametrize(
    "words",
    [
        ["roctab", STUDY, "d y1", "--table", "t.csv"],
        ["roctab", STUDY, "d y1", "--table", "t.csv", "--json", "-"],
        ["roctab", STUDY, "d y1", "--then", "export delimited t.csv"],
        ["do", "export.do", "--data", STUDY],
    ],
)
def test_files_are_written_though_nobody_reads_the_output(words):
    Path("export.do").write_text("count\nexport delimited t.csv\n")
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *words], stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"y1" in files()["t.csv"]


@posix_only("pseudo-terminal for pexpect")
def test_a_long_bootstrap_shows_a_bar_on_a_terminal():
    import pexpect

    child = pexpect.spawn(
        COMMAND[0],
        [*COMMAND[1:], "rocreg", STUDY, LONG_BOOTSTRAP],
        timeout=120,
        encoding="utf-8",
        env=os.environ | {"TERM": "xterm"},
    )
    assert child.expect(r"bootstrap .*\d+%") == 0
    child.close(force=True)


def test_a_console_that_is_not_utf_8():
    call = [*COMMAND, "roctab", STUDY, "d y1", "--then", 'display "é ≥ 2"']
    done = subprocess.run(
        call, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True, check=False
    )
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, b"\xe9 ? 2")


MANY_ROWS = (
    "clear|set obs 60000|generate d = mod(_n, 2)|generate y = runiform() + d/3|generate x = runiform()"
)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("rocreg d y1, breps(1e12)", "too many bootstrap replications"),
        ("comproc d y1, nsamp(1e12)", "too many bootstrap replications"),
        ("rocreg d y1, roc(.001(.001).999) breps(1000000)", "too many replications times statistics"),
        ("rocreg d y1, probit fprpts(1e9)", "too many false-positive rate points"),
        ("rocglm d y1, interval(0 1 1e9)", "too many false-positive rate points"),
        ("rocreg d y1, roc(.1(1e-12).9)", "too many elements in a numlist"),
        (f"display {'-' * 5000}1", "too many levels of nesting"),
        ("set obs 1e12", "too many observations"),
        ("expand 1e9", "too many observations"),
        (f"{MANY_ROWS}|rocreg d y, probit ctrlfprall roccov(x)", "too many covariate patterns"),
        (f"{MANY_ROWS}|rocfit d y, continuous(.)", "more than 800 unique values"),
        ("set obs 90000000", "op. sys. refuses to provide memory"),
    ],
    ids=lambda value: value[-32:],
)
def test_a_request_that_is_too_large_is_refused_under_caps_on_memory_and_time(lines, message):
    then = [word for line in lines.split("|") for word in ("--then", line)]
    done = capped(["roctab", STUDY, "d y1", *then], RLIMIT_AS=1 << 30, RLIMIT_CPU=20)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert message in done.stderr
