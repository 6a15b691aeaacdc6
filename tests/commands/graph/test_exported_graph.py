"""Which graph reaches a file, and in which format."""

from pathlib import Path

import pytest
from PIL import Image

from rocstata.commands.graph import subcommands
from tests.interpreter.running import DoFile
from tests.running import STUDY, Lab, shell

A, B = "scatter y1 y2, title(A) name(a)\n", "scatter y1 y2, title(B) name(b)\n"
PLAIN = "scatter y1 y2, title(Plain)\n"
UNKNOWN_P = "meprobit d y1 || site:\npredict p\n"


@pytest.fixture
def exported(monkeypatch):
    """The title of the graph that ends up in f.svg, or None if the export is withheld."""
    monkeypatch.setattr(subcommands, "file_bytes", lambda picture, *_: "".join(picture.title.lines).encode())

    def run(text, options=""):
        do = DoFile(STUDY)
        do(f"{text}\ngraph export f.svg, {options}")
        if Path("f.svg").exists():
            return Path("f.svg").read_text(encoding="utf-8")
        assert list(do.session.omissions.values())[-1].fails_run
        return None

    return run


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (A + "histogram y1", ""),
        (A + "twoway (scatter y1 y2) (lpoly y1 y2)", ""),
        (A + "capture graph twoway kdensity y1", ""),
        (A + UNKNOWN_P + "line p y1", ""),
        (A + UNKNOWN_P + "scatter y1 y2, mlabel(p)", ""),
        (A + UNKNOWN_P + "sort p\nline y1 y2", ""),
        (A + UNKNOWN_P + "roctab d p, graph", ""),
        (A + B + UNKNOWN_P + "if p > 0 {\ngraph drop b\n}", ""),
        (A + B + UNKNOWN_P + "if p > 0 {\ngraph display a\n}", ""),
        (A + "histogram y1\n" + B + "graph drop b", ""),
        ("histogram y1\n" + B + "graph drop b", ""),
        (A + "histogram y1\nscatter y1 y2, name(b) nodraw", ""),
        (A + "histogram y1, name(h)\n" + B + "graph display h", ""),
        (A + "histogram y1, name(h)\n" + B + "graph combine a h", ""),
        (A + "histogram y1\ngraph display", ""),
        (A + "histogram y1, name(a, replace)\n" + B, "name(a)"),
        (A + "twoway (lpoly y1 y2, name(a, replace)) (line y1 y2)\n" + B, "name(a)"),
        (A + 'scatter y1 y2, ms(o) || lpoly y1 y2 ||, name("a", replace)\n' + B, "name(a)"),
        (A + "addplot: line y1 y2\n" + B, "name(a)"),
        (A + "histogram y1, name(h)\ngraph combine a h, name(a, replace)\n" + B, "name(a)"),
        (PLAIN + "histogram y1\n" + B, "name(Graph)"),
        (PLAIN + "histogram y1\n" + B + "graph combine Graph b", ""),
        ("scatter y1 y2, saving(s)\nhistogram y1, saving(s, replace)\n" + B + "graph combine s.gph", ""),
    ],
)
def test_no_earlier_graph_stands_in_for_one_that_was_not_drawn(exported, text, options):
    assert exported(text, options) is None


@pytest.mark.parametrize(
    ("text", "options", "title"),
    [
        ("histogram y1\n" + A, "", "A"),
        (A + "histogram y1", "name(a)", "A"),
        (A + "histogram y1\ngraph display a", "", "A"),
        (PLAIN + "twoway (lpoly y1 y2, name(h))", "name(Graph)", "Plain"),
        ("histogram y1, name(a)\ngraph drop a\n" + A, "", "A"),
        ("histogram y1, name(h)\ngraph drop _all\n" + A, "", "A"),
        (A + "graph rename a c\n" + A, "name(a)", "A"),
        (A + B + "graph drop b*", "", "A"),
        (A + f'clear all\nuse "{STUDY}"\n' + A, "", "A"),
        (A + "scatter y1 y2, title(B) name(b) nodraw", "", "A"),
        (A + "scatter y1 y2, title(B) name(b) nodraw\ngraph display", "", "B"),
        ("scatter y1 y2, title(B) nodraw", "", "B"),
        (UNKNOWN_P + "sort p\nscatter y1 y2 || line y1 y2, sort title(A)", "", "A"),
        (UNKNOWN_P + "keep if p > .5\ntwoway function x, title(A)", "", "A"),
        (
            "histogram y1, saving(s)\nscatter y1 y2, saving(s, replace)\ngraph combine s.gph, title(C)",
            "",
            "C",
        ),
    ],
)
def test_a_graph_that_is_known_is_exported(exported, text, options, title):
    assert exported(text, options) == title


def test_tiff_and_jpeg_are_plain_rgb_of_the_size_asked_for():
    lab = Lab()
    printed = lab(
        "scatter y1 y2, graphregion(color(none))",
        "graph export a.tif, width(300) quality(5)",
        "graph export b.JPG, height(200) quality(10)",
        "graph export c.txt, as(jpg) height(200)",
    )
    assert printed.splitlines()[:2] == ["file a.tif saved as TIFF format", "file b.JPG saved as JPEG format"]
    assert lab.notes == ["warning: the graph is drawn without quality()"]
    with Image.open("a.tif") as tiff, Image.open("c.txt") as jpeg:
        assert (tiff.format, tiff.mode, tiff.width, tiff.getpixel((0, 0))) == ("TIFF", "RGB", 300, (255,) * 3)
        assert (jpeg.format, jpeg.mode, jpeg.height) == ("JPEG", "RGB", 200)
    assert Path("b.JPG").stat().st_size < Path("c.txt").stat().st_size


def test_the_graph_flag_writes_a_tiff_at_print_resolution():
    assert shell("roctab", STUDY, "d r1", "--graph", "a.tiff").status == 0
    with Image.open("a.tiff") as tiff:
        assert (tiff.info["dpi"], tiff.info["compression"]) == ((300, 300), "tiff_lzw")


@pytest.mark.parametrize("target", ["f.emf", "f.WMF", "f.gph", "f.png, as(emf)"])
def test_a_format_that_only_stata_writes_is_passed_over(target):
    do = DoFile(STUDY)
    assert do(f"scatter y1 y2\ngraph export {target}\ndisplay 1") == "1\n"
    assert [omission.files for omission in do.session.omissions.values()] == [(target.split(",")[0],)]
    assert list(Path().iterdir()) == []


def test_verify_draws_nothing_and_says_so():
    lines = [
        f'. use "{STUDY}"',
        "",
        ". scatter y1 y2, saving(s)",
        "(file s.gph saved)",
        "",
        ". count",
        "  300",
        "",
    ]
    Path("a.log").write_text("\n".join(lines), encoding="utf-8")
    done = shell("rocstata", "verify", "a.log")
    assert (done.status, [path.name for path in Path().iterdir()]) == (0, ["a.log"])
    assert "graphs are not compared" in done.output + done.errors
