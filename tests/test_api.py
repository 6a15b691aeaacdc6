import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rocstata
from tests.running import STUDY, shell

FRAME = pd.DataFrame({"d": [0, 0, 0, 0, 1, 1, 1], "y": [1.0, 2, 3, 5, 4, 6, 7]})


def test_a_line_on_a_frame_gives_text_results_table_and_figure():
    before = FRAME.copy()
    result = rocstata.run("rocreg d y, pauc(.5) auc nobootstrap", data=FRAME)
    assert ".4166667" in result.text == str(result)
    assert (result.e["N"], result.e["cmd"]) == (7, "rocreg")
    assert result.e["b"].loc["y1", "y:auc"] == pytest.approx(11 / 12)
    assert result.table.loc["y:pauc_1", "b"] == pytest.approx(5 / 12)
    assert result.figure.axes[0].get_xlabel() == "False-positive rate"
    pd.testing.assert_frame_equal(FRAME, before)
    assert not list(Path().iterdir())


@pytest.mark.parametrize("command", ["rocreg", "roctab", "rocfit", "comproc", "rocglm"])
def test_a_path_gives_what_the_shell_prints(command):
    result = rocstata.run(f"{command} d r1", data=Path(STUDY), seed=4, stata_version=14)
    assert result.text == shell(command, STUDY, "d r1", "--seed", 4, "--stata-version", 14).output
    assert len(result.table) > 0


def test_a_session_keeps_data_and_results_and_each_result_keeps_its_own():
    session = rocstata.Session(STUDY)
    fit = session.run("rocreg d y1, probit ml roccov(age)")
    later = session.run("predict a\nsummarize a")
    assert (later.r["N"], later.figure) == (300, None)
    assert np.corrcoef(session.data["a"], session.data["age"])[0, 1] > 0.9
    graph = session.run('roctab d y2, graph title("$x")')
    assert "$x" in [text.get_text() for text in graph.figure.findobj(lambda each: hasattr(each, "get_text"))]
    assert list(fit.table.index) == ["y1:i_cons", "y1:age", "y1:s_cons"]
    assert fit.figure.axes[0].get_xlabel() == "False-positive rate"


def test_do_file_text_has_macros_and_loops():
    result = rocstata.Session(FRAME).do("forvalues k = 1/2 {\n display `k' * _N\n}")
    assert result.text.split()[-2:] == ["7", "14"]


def test_notes_come_with_every_result_that_they_concern():
    session = rocstata.Session(FRAME.assign(y=-FRAME.y))
    assert ["under 0.5" in session.run("roctab d y").notes[0] for _ in range(2)] == [True, True]


@pytest.mark.parametrize(
    ("line", "arguments", "code"),
    [
        ("roctab d z", {"data": FRAME}, 111),
        ("roctab d y", {}, 111),
        ("roctab d y", {"data": "absent.dta"}, 601),
        ("roctab d y", {"data": [1, 2]}, 198),
        ("roctab d y", {"data": FRAME, "stata_version": 2}, 198),
        ("roctab d y", {"data": FRAME, "seed": -1}, 198),
    ],
)
def test_every_failure_is_a_stata_error(line, arguments, code):
    with pytest.raises(rocstata.StataError) as caught:
        rocstata.run(line, **arguments)
    assert caught.value.code == code


def test_a_result_can_be_pickled_and_a_session_closes_its_logs():
    with rocstata.Session(FRAME) as session:
        result = session.run("log using run.log\nroctab d y")
    assert pickle.loads(pickle.dumps(result)).r == result.r
    assert "0.9167" in Path("run.log").read_text()


def test_importing_the_package_is_light():
    check = "import rocstata, sys; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
