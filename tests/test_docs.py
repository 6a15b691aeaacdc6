"""Every command in the README and the docs runs.

A block's language says how: `sh`, `make` and `python` blocks run beside a copy of examples/, and a `console`
block must also print what it shows, notes and errors included. `bash` blocks set up a clone, so test_packaging.py
runs them.
"""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.documentation import PAGES, REFERENCE, TUTORIALS, blocks, blocks_of, exchanges, name_of
from tests.running import EXAMPLES, ROOT, SCRIPTS, shell

RUNNERS = {"sh": ["sh", "-e"], "make": ["make", "-f"], "python": [sys.executable, "-X", "utf8"]}


@pytest.fixture(autouse=True)
def examples(scratch_folder):
    # Not what following the docs has left in the checkout.
    made = shutil.ignore_patterns("out", "markers.log", "markers.csv")
    shutil.copytree(EXAMPLES, "examples", ignore=made)


def run_program(*call):
    """Under `make test`, a make inside would otherwise print the folders that it enters."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    environment["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    return subprocess.run(
        call, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", check=False
    )


def require_unix_programs(*programs):
    if os.name != "posix":
        pytest.skip("Windows has no Unix shell")
    for program in programs:
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")


def typed(command):
    """The exit status, and what a terminal would show. Our own commands run in this process, to save time."""
    words = shlex.split(command)
    if words[0] == "cd":
        os.chdir(words[1])
        return 0, ""
    if words[0] in SCRIPTS.names and words[-2:] == [">", "/dev/null"]:
        done = shell(*words[:-2])
        return done.status, done.errors
    if words[0] in SCRIPTS.names and words[-4:-1] == ["|", "tail", "-n"]:
        done = shell(*words[:-4])
        return done.status, done.errors + "".join(done.output.splitlines(keepends=True)[-int(words[-1]) :])
    if words[0] in SCRIPTS.names:
        return shell(*words, merged=True)[:2]
    require_unix_programs("sh", words[0])
    done = run_program("sh", "-c", command)
    return done.returncode, done.stdout


def check_exchanges(block):
    """A command must succeed unless it is shown ending in an error. Trailing blanks do not count."""
    assert exchanges(block)
    for command, shown in exchanges(block):
        status, printed = typed(command)
        assert re.sub(" +$", "", printed, flags=re.M) == re.sub(" +$", "", shown, flags=re.M), command
        assert status == bool(re.search(r"^r\(\d+\);$", shown, re.M)), command


@pytest.mark.parametrize(
    ("language", "name"), [(language, name) for language in RUNNERS for name in blocks(language)]
)
def test_block_runs(language, name):
    text = blocks(language)[name]
    if language != "python":
        require_unix_programs(RUNNERS[language][0], *re.findall("^make", text))
    Path("block").write_text(text, encoding="utf-8")
    done = run_program(*RUNNERS[language], "block")
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("name", blocks("console"))
def test_shown_output_is_what_the_command_prints(name):
    check_exchanges(blocks("console")[name])


@pytest.mark.parametrize("page", TUTORIALS, ids=name_of)
def test_a_tutorial_can_be_followed_from_top_to_bottom(page):
    for language, text in blocks_of(page):
        assert language == "console"
        check_exchanges(text)


def test_the_simulated_patients_are_what_their_maker_writes():
    runpy.run_path(shutil.copy(EXAMPLES / "make_patient_files.py", "."), run_name="__main__")
    made = {file.name: file.read_bytes() for file in Path().glob("*.csv")}
    assert made and made == {name: (EXAMPLES / name).read_bytes() for name in made}


def test_no_block_is_of_a_kind_that_nothing_runs():
    languages = {
        each for page in PAGES for each in re.findall(r"^```(.+)", page.read_text(encoding="utf-8"), re.M)
    }
    assert languages <= {*RUNNERS, "console", "bash", "text"}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    links = re.findall(r'(?:\]\(|<img src=")([\w./-]*)(?:#([\w-]+))?[)"]', page.read_text(encoding="utf-8"))
    for file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_the_index_lists_every_page():
    index = ROOT / "docs" / "README.md"
    links = re.findall(r"\]\(([\w./-]+)", index.read_text(encoding="utf-8"))
    listed = {(index.parent / link).resolve() for link in links}
    assert {page for page in PAGES if page.parent != REFERENCE} - listed == {index, ROOT / "README.md"}
