"""Every command in the README and the docs runs.

A block's language says how: `sh`, `make` and `python` blocks run beside a copy of examples/, and a `console`
block must also print what it shows. `bash` blocks set up a clone, so test_packaging.py runs them.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.documentation import PAGES, blocks, name_of
from tests.running import EXAMPLES, shell

RUNNERS = {"sh": ["sh", "-e"], "make": ["make", "-f"], "python": [sys.executable]}


@pytest.fixture(autouse=True)
def examples(scratch_folder):
    shutil.copytree(EXAMPLES, "examples")


@pytest.mark.parametrize(
    ("language", "name"), [(language, name) for language in RUNNERS for name in blocks(language)]
)
def test_block_runs(language, name):
    text = blocks(language)[name]
    for program in (RUNNERS[language][0], *re.findall("^make", text)):
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")
    Path("block").write_text(text, encoding="utf-8")
    environment = os.environ | {"PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])}
    done = subprocess.run(
        [*RUNNERS[language], "block"], env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("name", blocks("console"))
def test_shown_output_is_what_the_command_prints(name):
    command, _, shown = blocks("console")[name].partition("\n")
    assert shell(*shlex.split(command.removeprefix("$ "))) == (0, shown, "")


def test_no_block_is_of_a_kind_that_nothing_runs():
    languages = {
        each for page in PAGES for each in re.findall(r"^```(.+)", page.read_text(encoding="utf-8"), re.M)
    }
    assert languages <= {*RUNNERS, "console", "bash", "text"}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
