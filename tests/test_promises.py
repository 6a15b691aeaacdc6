"""Programs written against a release keep working, and the files that it stored still open."""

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
from rocstata.data.functions.table import FUNCTIONS
from rocstata.interpreter.lines import find_command
from rocstata.syntax.options import TypedOption, find_option
from tests.running import EXAMPLES, ROOT, shell

STORED = ROOT / "tests" / "releases"
RELEASES = {
    file.parent.name: json.loads(file.read_text(encoding="utf-8"))
    for file in sorted(STORED.glob("*/interface.json"))
}


def stored(pattern):
    """The files of all releases, by names such as 0.1.0/saved.dta."""
    found = sorted(STORED.glob(f"*/{pattern}"))
    return [f"{file.parent.name}/{file.name}" for file in found if file.name != "interface.json"]


def each_released(section):
    """Run a test on each `name` in this section of each release's interface, with what was promised as `old`."""
    return pytest.mark.parametrize(
        ("name", "old"),
        [
            pytest.param(name, old, id=f"{release}/{name}")
            for release, interface in RELEASES.items()
            for name, old in interface.get(section, {}).items()
        ],
    )


def written_today(name):
    """Run the command that wrote a stored file, and return the file that it writes now."""
    release, file = name.split("/")
    done = shell(*shlex.split(RELEASES[release]["runs"][file]))
    assert done.status == 0, done.errors
    return Path(file)


@pytest.fixture
def examples():
    shutil.copytree(EXAMPLES, ".", dirs_exist_ok=True)
    shutil.copytree(EXAMPLES, "examples")


def logged(name):
    return (STORED / name).read_text(encoding="utf-8")


def interval_lines(text):
    return [line for line in text.splitlines() if line.endswith(("(N)", "(P)", "(BC)", "(BCa)"))]


def spellings(spelling):
    """Every legal abbreviation."""
    capitals = [place for place, letter in enumerate(spelling, 1) if letter.isupper() or letter == "#"]
    spelling = spelling.replace("#", "1")
    return [spelling[:end].lower() for end in range(max(capitals, default=len(spelling)), len(spelling) + 1)]


@pytest.mark.parametrize("name", stored("*.dta"))
def test_a_stored_dta_file_is_read_whole(name):
    expected = pd.read_stata(STORED / name, convert_categoricals=False, convert_dates=False)
    session = rocstata.Session(STORED / name)
    pd.testing.assert_frame_equal(session.data, expected, check_dtype=False, check_exact=True)
    session.run("save again, orphans")
    assert Path("again.dta").read_bytes() == (STORED / name).read_bytes()


def test_a_stored_csv_file_is_read_whole():
    session = rocstata.Session(STORED / "0.1.0/saved.csv")
    expected = pd.read_csv(STORED / "0.1.0/saved.csv")
    pd.testing.assert_frame_equal(session.data, expected, check_dtype=False, rtol=1e-7, atol=0)


def test_bfile_reads_the_replicates_of_bsave(examples):
    shutil.copy(STORED / "0.1.0/bsave.dta", ".")
    session = rocstata.Session("study.dta")
    session.run("rocreg d y1, probit roccov(age) breps(20) bseed(1) bsave(today)")
    session.run("generate rate = .2")
    for name in ("bsave", "today"):
        session.run(f"predict {name}, roc at(rate) se({name}_se) bfile({name})")
    assert session.data["bsave_se"].to_list() == pytest.approx(session.data["today_se"].to_list(), rel=1e-5)
    assert session.data["bsave_se"].min() > 0


@pytest.mark.parametrize("name", ["0.1.0/bsave", "0.1.0/resfile", "0.2.0/bootstrap"])
def test_bstat_finds_the_logged_intervals_in_stored_replicates(name):
    def limits(text):
        return sorted(float(word) for line in interval_lines(text) for word in line.split()[-3:-1])

    session = rocstata.Session()
    session.run(f'bstat using "{STORED / name}"')
    expected = limits(logged(f"{name}.log"))
    assert len(expected) >= 16
    assert limits(session.run("estat bootstrap, all").text) == pytest.approx(expected, abs=2e-6)


@pytest.mark.parametrize("name", stored("*.log"))
def test_a_stored_log_verifies(name, examples):
    done = shell("rocstata", "verify", STORED / name)
    assert done.status == 0, done.output


def shape(value):
    """What a program that reads the JSON relies on. Numbers may be corrected, and so are left out."""
    if isinstance(value, dict):
        return value["rows"], value["columns"], [len(row) for row in value["values"]]
    return "text" if isinstance(value, str) else "number"


@pytest.mark.parametrize("name", stored("*.json"))
def test_every_json_key_is_still_written(name, examples):
    then, now = json.loads(logged(name)), json.loads(written_today(name).read_text(encoding="utf-8"))
    assert now["format"] == then["format"]
    # A program may count on an entry's place, so none is added either.
    assert [each["command"] for each in now["results"]] == [each["command"] for each in then["results"]]
    for old, new in zip(then["results"], now["results"], strict=True):
        for kind in ("r", "e"):
            kept = {key: shape(new[kind][key]) for key in old[kind] if key in new[kind]}
            assert kept == {key: shape(value) for key, value in old[kind].items()}, old["command"]


@pytest.mark.parametrize("name", stored("*.dta"))
def test_a_dta_file_is_still_written_with_the_same_variables(name, examples):
    then, now = (pd.read_stata(file) for file in (STORED / name, written_today(name)))
    pd.testing.assert_frame_equal(now, then, rtol=1e-5)


@pytest.mark.parametrize("name", stored("*.csv"))
def test_a_csv_file_keeps_its_rows_and_columns(name, examples):
    then, now = (pd.read_csv(file) for file in (STORED / name, written_today(name)))
    pd.testing.assert_frame_equal(now, then, rtol=1e-5)
    assert rocstata.Session(STORED / name).data.shape == then.shape


@pytest.mark.parametrize("name", stored("*.md"))
def test_a_markdown_table_is_still_the_same(name, examples):
    assert written_today(name).read_text(encoding="utf-8") == logged(name)


@each_released("python")
def test_a_python_name_keeps_its_signature(name, old):
    exported, *members = name.split(".")
    assert exported in rocstata.__all__
    owner = rocstata.run("display 1") if members and exported == "Result" else getattr(rocstata, exported)
    value = reduce(getattr, members, owner)
    if old is None:
        return
    now = {key: each for key, each in inspect.signature(value).parameters.items() if key != "self"}
    for place, (key, kind, default) in enumerate(old):
        assert now[key].kind.name == kind
        assert default is None or repr(now[key].default) == default
        assert kind == "KEYWORD_ONLY" or list(now)[place] == key
    added = now.keys() - {key for key, _, _ in old}
    assert [key for key in added if now[key].default is now[key].empty and not key.startswith("_")] == []


@each_released("scripts")
def test_a_shell_command_is_still_installed(name, old):
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["scripts"]
    assert name in scripts


@each_released("functions")
def test_a_function_keeps_its_arguments(name, old):
    assert FUNCTIONS[name].usage.count(",") >= old.count(",")
    assert FUNCTIONS[name].usage.partition("[")[0].count(",") <= old.partition("[")[0].count(",")


@each_released("flags")
def test_a_shell_command_keeps_its_flags(name, old):
    now = {
        spelling: {"takes_value": not flag.is_flag, "repeats": flag.multiple}
        for flag in _group.get_command(click.Context(_group), name).params
        if isinstance(flag, click.Option)
        for spelling in flag.opts
    }
    assert {flag: now.get(flag) for flag in old} == old


@each_released("stata")
def test_a_stata_command_keeps_its_abbreviations_options_and_qualifiers(name, old):
    first, *second = name.split()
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
