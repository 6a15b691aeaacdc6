"""Graphs in memory and in files."""

import os
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from rocstata.commands.graph.output import deferred_figure, last_graph_bytes
from rocstata.errors import StataError
from tests.graphs.looking import last_figure
from tests.running import STUDY, Lab, shell

SIGNATURES = {"png": b"\x89PNG", "pdf": b"%PDF", "svg": b"<?xml", "eps": b"%!PS-Adobe-3.0 EPSF"}
DRAW = "roctab d r1, graph"


def files():
    return sorted(path.name for path in Path().iterdir())


def pixels(name):
    return struct.unpack(">II", Path(name).read_bytes()[16:24])


def run_python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_another_process_at_another_time_writes_the_same_bytes():
    lines = ["rocfit d r1", "rocplot, ciopts(color(navy%20)) title(é ≥ α)"]
    Lab()(*lines, *(f"graph export here.{kind}" for kind in SIGNATURES))
    Path("matplotlibrc").write_text("lines.linewidth: 9\nno.such.key: 1\n", encoding="utf-8")
    thens = [
        word
        for line in (lines[1], *(f"graph export there.{k}" for k in SIGNATURES))
        for word in ("--then", line)
    ]
    run_python(
        f"import sys; sys.argv = {['rocfit', STUDY, 'd r1', *thens]!a}; from rocstata.cli.main import rocfit; rocfit()",
        PYTHONHASHSEED="7",
        SOURCE_DATE_EPOCH="86400",
    )
    for kind, signature in SIGNATURES.items():
        assert Path(f"here.{kind}").read_bytes().startswith(signature)
        assert Path(f"here.{kind}").read_bytes() == Path(f"there.{kind}").read_bytes()


def test_matplotlib_is_not_imported_until_a_file_is_made():
    code = (
        f"import atexit, sys; sys.argv = {['roctab', STUDY, 'd r1, graph nodraw']!a};"
        "atexit.register(lambda: print('matplotlib' in sys.modules)); from rocstata.cli.main import roctab; roctab()"
    )
    assert run_python(code) == "False\n"
    assert files() == []


def test_export_needs_replace_and_takes_a_size_a_format_and_a_name():
    lab = Lab()
    lab(f"{DRAW} name(a)", "roctab d r2, graph")
    assert (
        lab('graph export "my f.png", as (png) width(700) replace') == "file my f.png saved as PNG format\n"
    )
    assert pixels("my f.png")[0] == 700
    with pytest.raises(StataError, match="already exists"):
        lab('graph export "my f.png"')
    lab(
        'gr export "my f.png", width(400) height(300) replace', "graph export a.txt, as(svg) name(a) width(9)"
    )
    assert pixels("my f.png") == (400, 300)
    assert "0.7384" in Path("a.txt").read_text(encoding="utf-8")
    assert lab.notes == ["warning: the graph is drawn without width()"]


@pytest.mark.parametrize(
    "option",
    ["lwidth(1e-9) lpattern(dot)", "xsize(1) scale(10) title(a, size(50))", f"title({'x' * 5000}, size(0))"],
)
def test_extreme_sizes_still_give_a_picture(option):
    Lab()(f"{DRAW} {option}", "graph export f.png, height(16) width(16)")
    assert pixels("f.png") == (16, 16)


def test_a_graph_that_nothing_exports_takes_the_next_free_name():
    Path("roctab.png").write_text("mine", encoding="utf-8")
    done = shell("roctab", STUDY, "d r1, graph")
    assert done.errors == "note: graph written to roctab-2.png; --graph FILE chooses the name\n"
    assert Path("roctab.png").read_text(encoding="utf-8") == "mine"
    assert Path("roctab-2.png").read_bytes().startswith(SIGNATURES["png"])


@pytest.mark.parametrize(
    ("lines", "written"),
    [
        (["roccomp d r1 r2, graph", "roctab d r2, graph"], ["roccomp.png", "roctab-2.png", "roctab.png"]),
        (["graph export a.svg"], ["a.svg"]),
        (["roccomp d r1 r2, graph saving(b.svg)"], ["b.svg", "roctab.png"]),
        (["graph combine Graph Graph"], ["graph.png"]),
        (["graph combine Graph", "graph export c.svg"], ["c.svg"]),
    ],
)
def test_every_unexported_graph_is_written(lines, written):
    assert (
        shell("roctab", STUDY, "d r1, graph", *(word for line in lines for word in ("--then", line))).status
        == 0
    )
    assert files() == written


@pytest.mark.parametrize(
    ("command", "arguments", "label"),
    [
        ("roctab", "d y1", "Area under ROC curve = 0.7875"),
        ("rocfit", "d r1", "se(area) = 0.0315"),
        ("rocgold", "d r1 r2", "r2 ROC area: 0.701"),
        ("rocreg", "d y1, nobootstrap", "True-positive rate (ROC)"),
        ("comproc", "d y1 y2, nobstrap", "markers: Marker A, Marker B"),
        ("rocglm", "d y1, nobstrap", "marker: Marker A"),
        ("roccurve", "d y1, nograph title(Mine)", "Mine"),
    ],
)
def test_the_graph_flag_draws_the_usual_graph(command, arguments, label):
    assert shell(command, STUDY, arguments, "--graph", "usual.svg").status == 0
    assert files() == ["usual.svg"]
    assert label in Path("usual.svg").read_text(encoding="utf-8")


def test_a_graph_saved_for_stata_becomes_a_png_and_can_be_combined():
    lab = Lab()
    lab(f"{DRAW} saving(a)", "roctab d r2, graph", "graph save b.gph", 'graph combine a.gph "b"')
    assert files() == ["a.png", "b.png"]
    assert lab.notes[0] == "note: graph written to a.png, since only Stata can write a.gph"
    notes = [text.get_text()[-6:] for text in last_figure(lab.context).texts]
    assert notes == ["0.7384", "0.7010"]


def test_display_chooses_the_graph_and_drop_frees_its_name():
    lab = Lab()
    lab(f"{DRAW} name(a)", "roctab d r2, graph name(b)", "graph display a, xsize(3)")
    assert b"0.7384" in last_graph_bytes(lab.context, ".svg")
    assert last_figure(lab.context).get_figwidth() == 3
    lab("graph drop a", f"{DRAW} name(a)", f"{DRAW} name(b, replace)", "graph drop _all")
    assert lab.context.graphs.named == {}


def test_a_deferred_figure_is_that_of_its_own_line():
    lab = Lab()
    assert last_figure(lab.context) is None
    lab("roctab d r1")
    paint = deferred_figure(lab.context)
    lab("replace r1 = r2", "roctab d r1, graph")
    assert paint().texts[0].get_text() == "Area under ROC curve = 0.7384"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{DRAW} name(a)", "graph a already exists"),
        ("graph combine a b", "b is not a memory graph"),
        ("graph combine b.gph", "file b.gph not found"),
        ("graph combine" + " a" * 100, "too many panels in a graph; the limit is 100"),
        ("graph export f.bmp", 'output-file suffix "bmp" not recognized'),
        ("graph export f.jpg, quality(101)", "quality() must be between 0 and 100"),
        ("graph export f.png, width(99999)", "width() must be an integer between 1 and 16,000"),
        ("graph export f.png, width(16000)", "too many pixels in a picture; the limit is 100,000,000"),
        ("graph export f.png, width(2)", "a picture must be at least 8 pixels wide and high"),
        ("graph export nowhere/f.png", "file nowhere/f.png could not be opened"),
        ("graph export", "invalid syntax"),
        ("graph drop b", "graph b not found"),
    ],
)
def test_refusals_write_nothing(line, message):
    lab = Lab()
    lab(f"{DRAW} name(a)")
    with pytest.raises(StataError) as refusal:
        lab(line)
    assert refusal.value.message.startswith(message)
    assert files() == []


def test_an_unheard_of_option_with_an_argument_gets_a_warning_but_a_slip_is_an_error():
    done = shell("roctab", STUDY, "d r1, graph sparkle(3)", "--graph", "a.svg")
    assert (done.status, done.errors, files()) == (
        0,
        "warning: the graph is drawn without sparkle()\n",
        ["a.svg"],
    )
    for option in ("levle(90)", "ctrlcov(age)"):
        assert "not allowed" in shell("roctab", STUDY, f"d r1, graph {option}").errors
