"""Quotes, encodings and the console on Windows. What needs no Windows is also tested elsewhere."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import click
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.cli import windows
from rocstata.syntax.shell_words import shell_word
from tests.running import ROOT, STUDY, Lab, shell

windows_only = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")
COMMAND = [sys.executable, "-m", "rocstata"]


def words_read(typed):
    """The words of a line whose double quotes hold no blanks, so that Windows parts it at every blank."""
    arguments = [word.replace('"', "") for word in typed.split()]
    return windows.with_single_quotes_read(rf'"C:\Program Files\python.exe" roctab {typed}', arguments)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("f.dta 'd y1,  pauc(.5)' --log a.log", ["f.dta", "d y1,  pauc(.5)", "--log", "a.log"]),
        ("""--then 'count if s == "east"' --first 'a'""", ["--then", 'count if s == "east"', "--first", "a"]),
        ("""'d y if s == "boys'" in 1'""", ["""d y if s == "boys'" in 1"""]),
        ("--case 'Crohn's disease'", ["--case", "Crohn's disease"]),
        ("--then='display 1' status='not known'", ["--then=display 1", "status=not known"]),
        ("d 'CRP max', detail", ["d", "CRP max,", "detail"]),
        (r"'C:\my data\' ''", ["C:\\my data\\", ""]),
        ("O'Brien.csv d y --case boys'", ["O'Brien.csv", "d", "y", "--case", "boys'"]),
        ("""--case "'a'" y*""", ["--case", "'a'", "y*"]),
    ],
)
def test_single_quotes_make_one_word(typed, words):
    assert words_read(typed) == words


@given(st.lists(st.text("a \t\"\\'é=,", max_size=6), min_size=1, max_size=4))
def test_the_words_that_another_program_has_quoted_are_left_alone(words):
    words = [f" {word}" if "'" in word else word for word in words]  # the blank has it put in double quotes
    line = subprocess.list2cmdline(["python.exe", *words])
    assert windows.with_single_quotes_read(f"{line} 'a b'", [*words, "'a", "b'"]) == [*words, "a b"]


def test_a_line_that_cmd_has_cut_short_is_refused_unless_the_quote_starts_a_files_name():
    with pytest.raises(click.UsageError, match=r"the quote of 'd is not closed; cmd\.exe acts on"):
        words_read("f.dta 'd y if age")
    Path("'90s.csv").touch()
    assert words_read("'90s.csv d y") == ["'90s.csv", "d", "y"]


@pytest.mark.parametrize(
    ("output", "is_refused"), [("50", True), ("0.5", True), ("y2", True), ("a.txt", False)]
)
def test_a_comparison_that_cmd_took_for_a_redirection_is_refused(output, is_refused, monkeypatch):
    Path("README").touch()
    monkeypatch.setattr(sys, "argv", ["roctab", "'generate", "old", "=", "age", "if", "d'"])
    monkeypatch.setattr(sys, "orig_argv", ["python", *sys.argv])
    monkeypatch.setattr(windows, "command_line", lambda: " ".join(sys.orig_argv))
    with Path(output).open("w") as file, monkeypatch.context() as redirected:
        redirected.setattr(sys, "stdout", file)
        if is_refused:
            with pytest.raises(click.UsageError, match=f"a file called {output};"):
                windows.shell_arguments()
        else:
            assert windows.shell_arguments() == ["generate old = age if d"]


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ("yes", "yes"),
        ('replace x = "." if x == "<5"', """'replace x = "." if x == "<5"'"""),
        ('keep if x < 5 & s == "a"', '"keep if x < 5 & s == ""a"""'),
        ("Crohn's", '"Crohn\'s"'),
    ],
)
def test_a_hint_is_quoted_so_that_cmd_leaves_it_whole(text, quoted, monkeypatch):
    with monkeypatch.context() as patched:
        patched.setattr(sys, "platform", "win32")
        word = shell_word(text)
    assert word == quoted


@windows_only
@pytest.mark.parametrize(
    "typed",
    [
        """'d y1 if site == "east", level(90)' --then 'display "a  <b>"'""",
        '"d y1 if site == ""east"" & age > 0, level(90)" --then "display ""a  <b>"""',
    ],
)
def test_a_quoted_line_runs_under_cmd(typed):
    done = subprocess.run(
        f"{subprocess.list2cmdline([*COMMAND, 'roctab', STUDY])} {typed}",
        shell=True,
        capture_output=True,
        text=True,
    )
    expected = shell("roctab", STUDY, 'd y1 if site == "east", level(90)').output
    assert (done.stdout, done.stderr) == (f"{expected}a  <b>\n", "")


def test_redirected_output_is_utf_8_on_windows(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    with Path("out.txt").open("w", encoding="cp1252") as file, monkeypatch.context() as patched:
        patched.setattr(sys, "platform", "win32")
        patched.setattr(sys, "stdout", file)
        patched.setattr(sys, "stderr", file)
        windows.write_in_utf8()
        file.write("年龄")
    assert Path("out.txt").read_bytes() == "年龄".encode()


def test_names_in_any_script_reach_the_readers_child_and_both_streams():
    (folder := Path("étude 研究")).mkdir()
    data = shutil.copy(ROOT / "tests" / "cli" / "inputs" / "yes-is-1.sav", folder / "données 一.sav")
    lines = ["--first", "rename y 年龄", "--then", "roctab dx 身高"]
    done = subprocess.run([*COMMAND, "summarize", data, "年龄", *lines], capture_output=True)
    assert "年龄 |" in done.stdout.decode()
    assert "variable 身高 not found" in done.stderr.decode()


@pytest.mark.parametrize("folder", ["./my étude/", "my étude\\", "my étude//"])
def test_a_path_is_spelt_as_it_was_typed(folder):
    Path("my étude").mkdir()
    assert f"file {folder}a.dta saved" in Lab()(f'save "{folder}a"')
    for words, message in [
        ([f"{folder}b.dta", "d y1"], f"file {folder}b.dta not found"),
        ([f"{folder}a.csv", "d y1"], f"did you mean {folder}a.dta?"),
        ([STUDY, "d y1", "--then", f'save "{folder}a"'], f"file {folder}a.dta already exists"),
        ([STUDY, "d y1", "--then", "cd .", "--then", f'use "{folder}b"'], f"file {folder}b.dta not found"),
        ([STUDY, "d y1", "--save", "./absent/b"], "file ./absent/b.dta could not be opened"),
    ]:
        assert message in shell("roctab", *words).errors


def test_two_flags_cannot_name_one_file_where_case_is_ignored(monkeypatch):
    monkeypatch.setattr("rocstata.files._IGNORES_CASE", True)
    done = shell("roctab", STUDY, "d y1", "--log", "out.txt", "--json", "OUT.txt")
    assert (done.status, "name the same file" in done.errors) == (2, True)


def test_a_name_that_the_system_forbids_is_refused_before_the_work():
    done = shell("roctab", STUDY, "d y1", "--log", "what?.log" if sys.platform == "win32" else "a" * 300)
    assert (done.status, done.output, done.errors.splitlines()[-1]) == (1, "", "r(603);")


def test_the_null_device_is_no_terminal_and_takes_a_flags_file():
    done = subprocess.run(
        [*COMMAND, "prompt", "--log", os.devnull], stdin=subprocess.DEVNULL, capture_output=True
    )
    assert (done.returncode, done.stderr, list(Path().iterdir())) == (0, b"", [])


@pytest.mark.parametrize("name", [name for name in ("SIGINT", "SIGBREAK") if hasattr(signal, name)])
def test_a_key_that_stops_the_run_keeps_the_old_file_and_the_open_log(name, monkeypatch):
    number = getattr(signal, name)
    Path("a.json").write_text("earlier")
    monkeypatch.setattr("rocstata.cli.one_shot._with_flags_applied", lambda *_: signal.raise_signal(number))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores Ctrl-C
    try:
        done = shell("roctab", STUDY, "d y1", "--first", "log using a.log", "--json", "a.json")
    finally:
        signal.signal(signal.SIGINT, before)
    assert (done.status, done.errors) == (128 + number, "--Break--\n")
    assert (Path("a.json").read_text(), "opened on" in Path("a.log").read_text()) == ("earlier", True)


def test_the_prompts_history_keeps_any_script_in_a_home_with_accents(monkeypatch):
    from rocstata.cli.dot_prompt.editor import _history

    for name in ("ROCSTATA_HISTORY", "XDG_STATE_HOME"):
        monkeypatch.delenv(name, raising=False)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(Path("José 李").absolute()))
    _history().store_string("summarize 年龄\ncount")
    assert list(_history().load_history_strings()) == ["summarize 年龄\ncount"]
    assert Path("José 李/.local/state/rocstata/history").is_file()
