"""Redirections, a second run, signals and odd environments: no output is lost, and none is a traceback."""

import json
import os
import shutil
import signal
import stat
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest

import rocstata
from rocstata import StataError, disk, files
from rocstata.cli.shell.quotes import quoted
from tests.running import ROOT, STUDY, Lab, shell
from tests.systems import posix_only

COMMAND = [sys.executable, "-m", "rocstata"]


def names():
    return sorted(path.name for path in Path().iterdir())


@posix_only("/dev/stdout")
def test_a_redirected_stream_keeps_what_it_held():
    Path("all.txt").write_text("earlier\n")
    with Path("all.txt").open("a") as output:
        flags = ["--json", "/dev/stdout", "--log", "/dev/fd/1"]
        subprocess.run([*COMMAND, "roctab", STUDY, "d y1", *flags], stdout=output, check=True)
    text = Path("all.txt").read_text()
    assert (text[:8], text.count("0.7875"), text.count('"format"'), text.count(". roctab")) == (
        "earlier\n",
        2,
        1,
        1,
    )


@pytest.fixture
def rival(monkeypatch):
    """Has another run make a file at the last moment: after every check, and just before ours is named."""

    def make(name):
        rename = files.rename_if_free

        def overtaken(temporary, path):
            if not Path(name).exists():
                Path(name).write_text("theirs")
            return rename(temporary, path)

        monkeypatch.setattr(files, "rename_if_free", overtaken)

    return make


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("rocreg d y1, probit breps(5) bsave(r)", "r.dta"),
        ("comproc d y1, nsamp(5) resfile(r)", "r.dta"),
        ("rocglm d y1 y2, nsamp(5) resfile(r)", "r2.dta"),
        ("save r", "r.dta"),
        ("export delimited r", "r.csv"),
    ],
)
def test_the_second_run_to_write_a_file_is_refused(line, name, has_links, rival, monkeypatch):
    def unsupported(*paths):
        raise PermissionError

    if not has_links:
        monkeypatch.setattr(Path, "hardlink_to", unsupported)
    rival(name)
    with pytest.raises(StataError) as raised:
        Lab()(line)
    assert (raised.value.code, names(), Path(name).read_text()) == (602, [name], "theirs")


def test_two_runs_keep_both_graphs(rival):
    rival("roctab.png")
    assert "roctab-2.png" in shell("roctab", STUDY, "d y1, graph").errors
    assert (Path("roctab.png").read_text(), Path("roctab-2.png").read_bytes()[1:4]) == ("theirs", b"PNG")


@pytest.mark.parametrize("option", ["append", ""])
def test_two_logs_that_are_open_at_once_keep_both_texts(option):
    first, second = Lab(), Lab()
    first(f"log using x.log, {option}", 'display "first"')
    second(f"log using x.log, {option}", 'display "second"', "log close")
    if option:
        first("log close")
    else:
        with pytest.raises(StataError, match="already exists"):
            first("log close")
    assert "second\n" in Path("x.log").read_text()
    assert "first\n" in Path("x.log" if option else "x-2.log").read_text()


@posix_only("signals that one process can send to another")
@pytest.mark.parametrize("stop", ["SIGTERM", "SIGHUP"])
def test_a_signal_ends_the_run_as_ctrl_c_does(stop):
    Path("a.do").write_text(
        f'log using a.log\nuse "{STUDY}"\nrocreg d y1, probit roccov(age) breps(1000000)\n'
    )
    number = getattr(signal, stop)
    with subprocess.Popen(
        [*COMMAND, "do", "a.do", "--json", "out.json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while b"rocregstat" not in (line := process.stdout.readline()):
            assert line
        process.send_signal(number)
        assert (process.communicate(timeout=120)[1], process.returncode) == (b"--Break--\n", 128 + number)
    assert (names(), "breps(1000000)" in Path("a.log").read_text()) == (["a.do", "a.log"], True)


@posix_only("signals that one process can send to another")
def test_a_signal_ends_the_child_of_a_reader(monkeypatch):
    Path("child.py").write_text(
        "import os, pathlib, signal, sys, time\n"
        "sys.stdin.buffer.read()\n"
        "pathlib.Path('pid').write_text(str(os.getpid()))\n"
        "os.kill(os.getppid(), signal.SIGTERM)\n"
        "time.sleep(30)\n"
    )
    monkeypatch.setattr("rocstata.data.readers.libraries._PROGRAM", Path("child.py"))
    assert shell("roctab", ROOT / "tests" / "cli" / "inputs" / "yes-is-1.sav", "dx y").status == 143
    with pytest.raises(ProcessLookupError):
        os.kill(int(Path("pid").read_text()), 0)


def test_a_signal_while_writing_leaves_no_temporary_file(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda descriptor: signal.raise_signal(signal.SIGTERM))
    assert (shell("roctab", STUDY, "d y1", "--save", "out").status, names()) == (143, [])


@posix_only("permission bits")
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666])
def test_a_temporary_file_is_never_more_open_than_its_target(mode):
    (target := Path("private")).touch()
    target.chmod(mode)

    def content():
        (temporary,) = Path().glob(".rocstata-*")
        assert stat.S_IMODE(temporary.stat().st_mode) & ~mode == 0
        yield b"new"

    files.write_files([(target, content())])
    assert (stat.S_IMODE(target.stat().st_mode), target.read_text()) == (mode, "new")


def test_an_append_that_fails_leaves_the_file_as_it_was(monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    Path("x.log").write_text("earlier")
    monkeypatch.setattr(disk.os, "fsync", full)
    with pytest.raises(StataError, match="no space"):
        files.append_to_file(Path("x.log"), b"more")
    assert Path("x.log").read_text() == "earlier"


def test_a_flag_and_log_using_of_one_file_are_refused_at_the_start():
    Path("a.do").write_text('display "work"\nlog using ./a, text replace\n')
    for words in (["do", "a.do"], ["roctab", STUDY, "d y1", "--then", "log using a.log"]):
        done = shell("rocstata", *words, "--log", "a.log")
        assert (done.status, done.output, names()) == (2, "", ["a.do"])


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("local name a\nlog using `name'.log", ["--log", "a.log"]),
        ("rocreg d y1, probit breps(5) bsave(a)", ["--save", "a.dta"]),
        ("log using a.log\nexport delimited a.log, replace", []),
    ],
)
def test_no_line_writes_a_file_that_something_else_will_replace(text, flags):
    done = shell("rocstata", "do", "-", "--data", STUDY, *flags, stdin=text)
    assert (done.status, "already being written" in done.errors) == (1, True)


def test_the_files_of_flags_stay_in_the_folder_of_the_shell():
    Path("sub").mkdir()
    flags = ["--log", "a.log", "--json", "a.json", "--save", "a.dta", "--graph", "a.svg", "--table", "a.md"]
    assert (
        shell("rocstata", "do", "-", "--data", STUDY, *flags, stdin="cd sub\nroctab d y1\nsave a").status == 0
    )
    assert (names(), os.listdir("sub")) == (["a.dta", "a.json", "a.log", "a.md", "a.svg", "sub"], ["a.dta"])  # noqa: PTH208


def test_backslashes_part_folders_in_every_command():
    Path("sub").mkdir()
    Lab()(
        r"rocreg d y1, probit roccov(age) breps(5) bsave(sub\b)",
        r"predict auc, se(se) bfile(sub\b)",
        r"comproc d y1, nsamp(5) resfile(sub\r)",
        r"bstat using sub\r",
        r"roctab d y1, graph saving(sub\g)",
        r'graph combine "sub\g"',
        r"graph export sub\e.svg",
        r"log using sub\l.log",
        "log close",
        r"save .\sub\s",
        r"use sub\s",
    )
    assert names() == ["sub"]
    assert sorted(path.name for path in Path("sub").iterdir()) == [
        "b.dta",
        "e.svg",
        "g.png",
        "l.log",
        "r.dta",
        "s.dta",
    ]


@posix_only("names with a backslash")
def test_a_file_whose_name_has_a_backslash_is_still_found():
    shutil.copy(STUDY, "a\\b.dta")
    assert shell("roctab", "a\\b", "d y1").status == 0


def test_a_binary_strl_is_saved_as_it_came():
    original = (ROOT / "tests" / "cli" / "inputs" / "binary-strl.dta").read_bytes()
    Path("f.dta").write_bytes(original)
    Lab()("use f", "save g")

    def long_strings(content):
        return content[content.index(b"<strls>") : content.index(b"</strls>")]

    assert long_strings(Path("g.dta").read_bytes()) == long_strings(original)


def loop(turns):
    setup = "set obs 2000\ngenerate d = mod(_n, 2)\ngenerate y = _n\n"
    return f"{setup}forvalues i = 1/{turns} {{\nquietly roctab d y, detail\n}}\n"


@pytest.mark.parametrize(
    "run",
    [lambda text: shell("rocstata", "do", "-", stdin=text), lambda text: rocstata.Session().do(text)],
    ids=["shell", "python"],
)
def test_a_loop_of_analyses_keeps_memory_flat(run):
    def peak(turns):
        tracemalloc.start()
        try:
            run(loop(turns))
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    run(loop(1))
    assert peak(10) < 1.3 * peak(2)


def test_json_that_waited_on_disk_is_whole(monkeypatch):
    expected = shell("rocstata", "do", "-", "--json", "-", stdin=loop(2)).output
    monkeypatch.setattr("rocstata.cli.records._BYTES_IN_MEMORY", 1000)
    shell("rocstata", "do", "-", "--json", "a.json", stdin=loop(2))
    assert Path("a.json").read_text() == expected == json.dumps(json.loads(expected), indent=2) + "\n"
    assert json.loads(shell("rocstata", "display", "1", "--json", "-").output)["results"] == []


def test_the_graph_is_the_same_under_jupyters_backend_and_a_latin_1_matplotlibrc():
    shell("roctab", STUDY, "d y1", "--graph", "usual.png")
    Path("matplotlibrc").write_bytes("# réglages\nlines.linewidth: 9\n".encode("latin-1"))
    environment = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    done = subprocess.run(
        [*COMMAND, "roctab", STUDY, "d y1", "--graph", "odd.png"], env=environment, capture_output=True
    )
    assert (done.stderr, Path("odd.png").read_bytes()) == (b"", Path("usual.png").read_bytes())


def test_threads_export_the_same_bytes_and_leave_the_callers_settings():
    import matplotlib

    def export(number):
        rocstata.run(f"roctab d y1, graph\ngraph export {number}.svg", STUDY)
        return Path(f"{number}.svg").read_bytes()

    with matplotlib.rc_context({"lines.linewidth": 7, "font.family": "serif"}):
        before = dict(dict.items(matplotlib.rcParams))
        with ThreadPoolExecutor(4) as pool:
            assert set(pool.map(export, range(4))) == {export(4)}
        assert dict(dict.items(matplotlib.rcParams)) == before


def test_a_name_that_the_locale_cannot_spell():
    shutil.copy(STUDY, "漢.dta")
    Path("a.do").write_text("use 漢.dta\nsave 字\n", encoding="utf-8")
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run([*COMMAND, "do", "a.do"], env=environment, capture_output=True)
    assert (done.stderr, names()) == (b"", ["a.do", "字.dta", "漢.dta"])


@pytest.mark.parametrize(
    "flag", ["--stata-version", "--graph", "--case", "--encoding", "--then", "--first", "--x"]
)
def test_an_escape_sequence_in_a_flag_never_reaches_the_terminal(flag):
    for words in ([flag, "\x1b[2J\x9b"], [f"{flag}\x1b]0;\x07"]):
        done = shell("roctab", STUDY, "d y1", *words)
        assert done.status != 0
        assert not {"\x1b", "\x9b", "\x07"} & set(done.output + done.errors)


@pytest.mark.parametrize("name", ["a$b.dta", "a`b'.dta", "${a}.dta"])
def test_a_log_verifies_whatever_looks_like_a_macro(name):
    pd.DataFrame({"d": [0, 0, 1, 1, 1], "y": [1, 3, 2, 4, 0], "s": ["$x"] * 4 + [""]}).to_stata(name)
    assert shell("roctab", name, 'd y if s == "$x"', "--log", "a.log").status == 0
    assert shell("rocstata", "verify", "a.log", "--strict").status == 0


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("d y1 'if male' & age>50", "'d y1' 'if male' '& age>50'"),
        ("'d y1 if male' & smoker", "'d y1 if male' '& smoker'"),
        ("'d y1 if male' | age > 50, detail > out", "'d y1 if male' '| age > 50, detail' > out"),
        ("'d y1 if inlist(a,1)' &!mi(x)", "'d y1 if inlist(a,1)' '&!mi(x)'"),
        ("'d y1 if age'>50", "'d y1 if age' '>50'"),
        ("'d y1 if male &' age>limit", "'d y1 if male &' 'age>limit'"),
        *(
            (f"'d y1 if male' {rest}",) * 2
            for rest in ("&", "& wait", "> 1.txt", "| less > out", "2>&1", "&& ls")
        ),
    ],
)
def test_a_condition_that_goes_on_after_a_quoted_piece_is_quoted_too(typed, read):
    assert quoted(f"roctab f.dta {typed}") == quoted(f"roctab f.dta {read}") == f"roctab f.dta {read}"
