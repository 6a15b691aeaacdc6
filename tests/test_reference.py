"""The reference pages, and what they need of each grammar."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest

from rocstata.cli.catalogue import families, is_shell_example, title_of
from rocstata.commands.programming.macro_functions import MACRO_FUNCTIONS
from tests.documentation import REFERENCE
from tests.running import EXAMPLES, ROOT, Lab, shell

GRAMMARS = [grammar for family in families() for grammar in family.grammars]
EVERY_EXAMPLE = sorted({example for grammar in GRAMMARS for example in grammar.examples})
MAKER = ROOT / "docs" / "make_reference.py"


def test_the_pages_are_current():
    made = runpy.run_path(str(MAKER))["pages"]()
    stored = {page: page.read_text(encoding="utf-8") for page in {*made, *REFERENCE.iterdir()}}
    assert [page.name for page in stored if stored[page] != made.get(page)] == [], "run make reference"


def test_a_page_that_is_no_longer_made_is_removed():
    (folder := Path("reference/commands")).mkdir(parents=True)
    (folder / "old.md").touch()
    runpy.run_path(shutil.copy(MAKER, "."), run_name="__main__")
    assert {page.name for page in folder.iterdir()} == {page.name for page in REFERENCE.iterdir()}


def test_every_command_has_one_section_with_all_its_options():
    for family in families():
        text = (REFERENCE / f"{family.name}.md").read_text(encoding="utf-8").replace("\\", "")
        assert re.findall("^## (.*)", text, re.M) == list(map(title_of, family.grammars))
        options = {option.usage for grammar in family.grammars for option in grammar.options}
        assert [usage for usage in options if usage.replace("\\", "") not in text] == []


def test_every_usage_line_starts_with_the_name_of_its_command():
    for grammar in GRAMMARS:
        name = grammar.after.command if grammar.after else grammar.name
        assert grammar.usage, name
        assert [line for line in grammar.usage if not re.match(rf"{name}\b", line)] == []


def test_every_option_and_macro_function_is_explained():
    assert [(each.name, option.name) for each in GRAMMARS for option in each.options if not option.help] == []
    assert all(each.usage and each.summary for each in MACRO_FUNCTIONS)


@pytest.mark.parametrize("example", list(filter(is_shell_example, EVERY_EXAMPLE)))
def test_shell_example_runs(example):
    shutil.copytree(EXAMPLES, "examples")
    done = shell(*shlex.split(example))
    assert done.status == 0, done.errors


@pytest.mark.parametrize("example", [each for each in EVERY_EXAMPLE if not is_shell_example(each)])
def test_example_of_a_stata_line_runs(example):
    """Each is given the files, matrices and arguments that any of them names."""
    Path("lab.csv").write_text("d,y\nunit,mg\n0,1\n1,2\n")
    Path("study.raw").write_text("east 1 2 3 4\n")
    book = openpyxl.Workbook()
    book.active.title = "Day 1"
    for row in (["Title"], [], ["d", "y"], [0, 1], [1, 2]):
        book.active.append(row)
    book.save("lab.xlsx")
    lab = Lab()
    lab("mkmat y1 age, matrix(X)", "mkmat y2, matrix(y)", "local 0 d y1", "roctab d y1")
    lab(f"capture noisily {example}")
    assert lab("display _rc") == "0\n", lab.notes
