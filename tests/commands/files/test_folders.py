"""`cd`, `mkdir`, `rmdir` and `erase`."""

from pathlib import Path

import pytest

from rocstata.files import Workspace
from tests.interpreter.running import DoFile
from tests.running import dataset


@pytest.fixture
def run():
    return DoFile(dataset(d=[0, 1], x=[1, 2]))


def test_cd_moves_the_session_and_not_the_process(run):
    here = Path.cwd().resolve()
    assert run('mkdir "a b"\ncd "a b"\nquietly save data\ncd ..\npwd') == f"{here / 'a b'}\n{here}\n{here}\n"
    assert (Path.cwd().resolve(), Path("a b/data.dta").is_file()) == (here, True)
    assert run('local found : dir "a b" files "*.dta"\ndi `found\'') == "data.dta\n"


def test_a_missing_folder_names_the_way_round(run):
    error = run.error(r'cd "C:\Users\someone"')
    assert (error.code, "--skip cd" in error.hint) == (170, True)


def test_only_empty_folders_and_named_files_are_removed(run):
    run("mkdir a\nsave a/data")
    refused = {
        "mkdir a": 693,
        "rmdir a": 693,
        "erase a": 693,
        "erase a/data": 601,
        "erase a/d*.dta": 601,
        "erase": 198,
    }
    assert {line: run.error(line).code for line in refused} == refused
    run("rm a/data.dta\nrmdir a")
    assert not Path("a").exists()


@pytest.mark.parametrize(
    "text",
    [
        "if r(p) < 1 erase kept.dta",
        "local name = r(p)\nerase kept`name'.dta",
        "if r(p) < 1 cd elsewhere\nerase kept.dta",
        "if r(p) < 1 erase kept.dta\0",
        "if r(p) < 1 exit\nerase kept.dta",
        "if r(p) < 1 save kept, replace\nerase kept.dta",
    ],
)
def test_nothing_is_erased_on_the_strength_of_something_unknown(run, text):
    run(f"save kept\nsdtest x, by(d)\n{text}")
    assert Path("kept.dta").exists()


def test_a_file_that_may_have_been_erased_is_unknown(run):
    assert (
        run("qui save kept\nsdtest x, by(d)\nif r(p) < 1 erase kept.dta\ncap confirm file kept.dta\ndi _rc")
        == ""
    )


def test_a_workspace_that_sends_writes_elsewhere_spares_the_users_files(run):
    class Elsewhere(Workspace):
        def target(self, path):
            return Path("scratch", path.name)

    run("mkdir scratch\nmkdir empty\nsave kept")
    run.context.workspace = Elsewhere()
    run("erase kept.dta\nrmdir empty\nmkdir made")
    assert {path.name for path in Path().iterdir()} == {"scratch", "empty", "kept.dta"}
