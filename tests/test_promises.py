"""Programs written against the first release keep working, and the files that it stored still open."""

import inspect
import json
import shlex
import shutil
import tomllib
from functools import reduce
from pathlib import Path

import click
import pandas as pd
import pytest

import rocstata
from rocstata.cli.group import _group
from rocstata.interpreter.lines import find_command
from rocstata.syntax.options import TypedOption, find_option
from tests.running import EXAMPLES, ROOT, shell

STORED = ROOT / "tests" / "first_release"
RELEASE = json.loads((STORED / "interface.json").read_text(encoding="utf-8"))


@pytest.fixture
def examples():
    shutil.copytree(EXAMPLES, ".", dirs_exist_ok=True)
    shutil.copytree(EXAMPLES, "examples")


def logged(name):
    return (STORED / name).read_text(encoding="utf-8")


def interval_lines(text):
    return [line for line in text.splitlines() if line.endswith(("(N)", "(P)", "(BC)"))]


def spellings(spelling):
    """Every legal abbreviation."""
    capitals = [place for place, letter in enumerate(spelling, 1) if letter.isupper() or letter == "#"]
    spelling = spelling.replace("#", "1")
    return [spelling[:end].lower() for end in range(max(capitals, default=len(spelling)), len(spelling) + 1)]


@pytest.mark.parametrize("name", ["bsave.dta", "resfile.dta", "saved.dta"])
def test_a_stored_dta_file_is_read_whole(name):
    expected = pd.read_stata(STORED / name, convert_categoricals=False)
    session = rocstata.Session(STORED / name)
    pd.testing.assert_frame_equal(session.data, expected, check_dtype=False, check_exact=True)
    session.run("save again")
    assert Path("again.dta").read_bytes() == (STORED / name).read_bytes()


def test_a_stored_csv_file_is_read_whole():
    session = rocstata.Session(STORED / "saved.csv")
    expected = pd.read_csv(STORED / "saved.csv")
    pd.testing.assert_frame_equal(session.data, expected, check_dtype=False, rtol=1e-7, atol=0)


def test_bfile_reads_the_replicates_of_bsave(examples):
    shutil.copy(STORED / "bsave.dta", ".")
    session = rocstata.Session("study.dta")
    session.run("rocreg d y1, probit roccov(age) breps(20) bseed(1) bsave(today)")
    session.run("generate rate = .2")
    for name in ("bsave", "today"):
        session.run(f"predict {name}, roc at(rate) se({name}_se) bfile({name})")
    assert session.data["bsave_se"].to_list() == pytest.approx(session.data["today_se"].to_list(), rel=1e-5)
    assert session.data["bsave_se"].min() > 0


@pytest.mark.parametrize("name", ["bsave", "resfile"])
def test_bstat_finds_the_logged_intervals_in_stored_replicates(name):
    def limits(text):
        return sorted(float(word) for line in interval_lines(text) for word in line.split()[-3:-1])

    session = rocstata.Session()
    session.run(f'bstat using "{STORED / name}"')
    expected = limits(logged(f"{name}.log"))
    assert len(expected) >= 18
    assert limits(session.run("estat bootstrap, all").text) == pytest.approx(expected, abs=2e-6)


@pytest.mark.parametrize("name", ["bsave.log", "resfile.log", "text.log", "do.log"])
def test_a_stored_log_verifies(name, examples):
    done = shell("rocstata", "verify", STORED / name)
    assert done.status == 0, done.output


def shape(value):
    """What a program that reads the JSON relies on. Numbers may be corrected, and so are left out."""
    if isinstance(value, dict):
        return value["rows"], value["columns"], [len(row) for row in value["values"]]
    return "text" if isinstance(value, str) else "number"


@pytest.mark.parametrize("name", [name for name in RELEASE["runs"] if name.endswith(".json")])
def test_every_json_key_is_still_written(name, examples):
    assert shell(*shlex.split(RELEASE["runs"][name])).status == 0
    then, now = json.loads(logged(name)), json.loads(Path(name).read_text(encoding="utf-8"))
    assert now["format"] == then["format"]
    # A program may count on an entry's place, so none is added either.
    assert [each["command"] for each in now["results"]] == [each["command"] for each in then["results"]]
    for old, new in zip(then["results"], now["results"], strict=True):
        for kind in ("r", "e"):
            kept = {key: shape(new[kind][key]) for key in old[kind] if key in new[kind]}
            assert kept == {key: shape(value) for key, value in old[kind].items()}, old["command"]


@pytest.mark.parametrize("name", RELEASE["python"])
def test_a_python_name_keeps_its_signature(name):
    exported, *members = name.split(".")
    assert exported in rocstata.__all__
    owner = rocstata.run("display 1") if members and exported == "Result" else getattr(rocstata, exported)
    value = reduce(getattr, members, owner)
    if (old := RELEASE["python"][name]) is None:
        return
    now = {key: each for key, each in inspect.signature(value).parameters.items() if key != "self"}
    for place, (key, kind, default) in enumerate(old):
        assert now[key].kind.name == kind
        assert default is None or repr(now[key].default) == default
        assert kind == "KEYWORD_ONLY" or list(now)[place] == key
    added = now.keys() - {key for key, _, _ in old}
    assert [key for key in added if now[key].default is now[key].empty and not key.startswith("_")] == []


def test_every_shell_command_is_still_installed():
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["scripts"]
    assert scripts.keys() >= RELEASE["scripts"].keys()


@pytest.mark.parametrize("name", RELEASE["flags"])
def test_a_shell_command_keeps_its_flags(name):
    now = {
        spelling: {"takes_value": not flag.is_flag, "repeats": flag.multiple}
        for flag in _group.get_command(click.Context(_group), name).params
        if isinstance(flag, click.Option)
        for spelling in flag.opts
    }
    assert {flag: now.get(flag) for flag in RELEASE["flags"][name]} == RELEASE["flags"][name]


@pytest.mark.parametrize("name", RELEASE["stata"])
def test_a_stata_command_keeps_its_abbreviations_options_and_qualifiers(name):
    old, (first, *second) = RELEASE["stata"][name], name.split()
    grammar = find_command(name.lower()).grammar
    assert grammar.runner
    for typed in spellings(first):
        for subcommand in spellings(second[0]) if second else [""]:
            assert find_command(f"{typed} {subcommand}").grammar is grammar
    if grammar.raw:
        return
    assert grammar.weights[: len(old["weights"][:1])] == tuple(old["weights"][:1])
    assert set(grammar.weights) >= set(old["weights"])
    assert grammar.qualifiers >= old["qualifiers"]
    assert grammar.using >= old["using"]
    then = [(each.removesuffix("()"), "" if each.endswith("()") else None) for each in old["options"].split()]
    for spelling, argument in then:
        for typed in spellings(spelling):
            # Where two options shared an abbreviation, the first had it.
            meant = next(each for each, its in then if its == argument and typed in spellings(each))
            option, full_name = find_option(TypedOption(typed, argument), grammar.options) or (None, typed)
            assert option and (option.argument is None) == (argument is None), typed
            assert full_name.startswith(spellings(meant)[-1]), typed
