"""The watch on `writes` catches a declaration that leaves something out."""

from types import SimpleNamespace

import pytest

from rocstata.interpreter import line_walk
from rocstata.interpreter.grammar import GRAMMARS
from tests.interpreter.running import DoFile
from tests.running import ROOT, STUDY
from tests.writes.watch import Watcher, WritesPlugin, never_watched, runs_whole_suite


@pytest.mark.finds_faults_in_writes
@pytest.mark.parametrize(
    ("line", "written"),
    [
        ("cumul y1, generate(share)", "variable share"),
        ("replace y1 = 0", "the values of y1"),
        ("drop y1", "variable y1, which it drops"),
        ("keep if male", "the number of rows"),
        ("sort y1", "their order"),
        ("order y2", "the order of the variables"),
        ("label variable y1 marker", "the labels, format or characteristics of y1"),
        ("label define sex 0 f", "value label sex"),
        ("summarize y1", "r()"),
        ("logit d y1", "e(sample)"),
        ("local a 1", "a among the locals"),
        ("matrix A = (1)", "A among the matrices"),
        ("set seed 1", "the generator's state"),
        ("set level 90", "the settings ['level']"),
        ("preserve", "the preserved data"),
        ("export delimited out.csv, replace", "out.csv"),
    ],
)
def test_a_command_that_declares_nothing_is_caught(line, written, monkeypatch):
    with Watcher().watching() as watcher:
        DoFile(STUDY)(line)
    assert watcher.faults == []
    assert any(line.startswith(name) for name in watcher.commands)

    monkeypatch.setattr(line_walk, "effects_of", lambda grammar, arguments: [])
    with Watcher().watching() as watcher:
        DoFile(STUDY)(line)
    assert written in watcher.faults[0]


def test_a_command_that_no_test_ran_is_missed():
    missed = never_watched({"roctab", *(grammar.name for grammar in GRAMMARS)})
    assert ("cumul" in missed, "roctab" in missed, "foreach" in missed) == (True, False, False)


@pytest.mark.parametrize(
    ("arguments", "options", "is_whole"),
    [
        (["tests"], {}, True),
        ([str(ROOT)], {"markexpr": ""}, True),
        (["tests/core"], {}, False),
        (["tests"], {"keyword": "roctab"}, False),
        (["tests"], {"markexpr": "slow"}, False),
        (["tests"], {"lf": True}, False),
    ],
)
def test_only_a_run_of_the_whole_suite_must_watch_every_command(arguments, options, is_whole):
    assert runs_whole_suite(config_of(arguments, options)) == is_whole


@pytest.mark.parametrize("missed", [[], ["cumul"]])
def test_the_workers_of_xdist_pool_what_they_watched(missed):
    names, controller = [name for name in never_watched(set()) if name not in missed], WritesPlugin()
    for share in (names[::2], names[1::2]):
        worker, config = WritesPlugin(), SimpleNamespace(workeroutput={})
        worker.watched = set(share)
        worker.pytest_sessionfinish(SimpleNamespace(config=config), 0)
        controller.pytest_testnodedown(SimpleNamespace(workeroutput=config.workeroutput))
    session = SimpleNamespace(config=config_of(["tests"], {}), shouldfail=False, exitstatus=0)
    controller.pytest_sessionfinish(session, 0)
    assert (controller.missed, session.exitstatus) == (missed, len(missed))


def config_of(arguments, options):
    return SimpleNamespace(
        args=arguments,
        rootpath=ROOT,
        invocation_params=SimpleNamespace(dir=ROOT),
        option=SimpleNamespace(**{"markexpr": "not slow", **options}),
    )
