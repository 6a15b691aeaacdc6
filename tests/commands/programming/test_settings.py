"""`set rngstate` and `set varabbrev`."""

import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset


@pytest.mark.parametrize("version", [13, 19])
@pytest.mark.parametrize("setting", ["seed", "rngstate"])
def test_a_state_repeats_the_draws(version, setting):
    run = DoFile(version=version)
    first = run("set seed 7\nquietly display runiform()\nlocal state = c(rngstate)\ndisplay runiform()")
    assert run(f"set {setting} `state'\ndisplay runiform()") == first != run("display runiform()")


def test_a_state_that_cannot_be_read_leaves_the_draws_unknown():
    assert DoFile()("set seed X075bcd151f123bb5159a55e50022865700043e55\ndisplay runiform()") == ""


def test_varabbrev_lasts_for_its_session_alone():
    run, other = DoFile(dataset(marker=[3])), DoFile(dataset(marker=[3]))
    assert (
        run("display mark\nset varabbrev off\ncapture display mark\ndisplay _rc, c(varabbrev)")
        == "3\n111 off\n"
    )
    assert other("display mark") == "3\n"
    assert run.error("summarize mark").code == 111
    assert run("unab v : mark*\nset varabbrev on\ndisplay mark") == "3\n"
