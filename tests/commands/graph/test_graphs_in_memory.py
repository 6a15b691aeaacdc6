"""The subcommands of `graph`: their arguments, their warnings, and which graph each leaves where."""

from pathlib import Path

import pytest

from rocstata.commands.graph import memory, subcommands
from rocstata.commands.graph.output import deferred_figure, last_graph_bytes
from rocstata.commands.registry import grammar_named
from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.running import dataset


@pytest.fixture
def do():
    do = DoFile(dataset(d=[0, 1, 0, 1], y=[1, 2, 3, 4]))
    do("scatter d y, name(A)\nscatter y d, name(b)")
    return do


@pytest.fixture
def unpainted(monkeypatch):
    """Write files without painting them, which is slow."""
    for module in (memory, subcommands):
        monkeypatch.setattr(module, "file_bytes", lambda *arguments: b"")


def schemes(picture):
    return [picture.scheme, *(name for part in getattr(picture, "parts", ()) for name in schemes(part))]


def test_nodraw_leaves_no_file_to_write_and_the_others_are_named_for_their_commands(do):
    do("scatter d y, nodraw\ngraph twoway line d y\nsc d y\ngraph combine A b")
    assert [stem for stem, _ in do.context.graphs.unexported] == ["twoway", "scatter", "graph"]


def test_an_unheard_of_option_is_named_in_a_warning(do):
    do("scatter d y, sparkle(3)")
    assert do.notes == ["warning: the graph is drawn without sparkle()"]


@pytest.mark.parametrize("option", ["aaa", "zzz"])
def test_a_line_that_draws_nothing_refuses_an_option_that_no_graph_takes(do, option):
    do("roccurve d y, nograph addplot(line d y)")
    assert do.error(f"roccurve d y, nograph {option}").message == f"option {option} not allowed"


def test_a_scheme_reaches_every_part_of_a_combined_graph(do):
    do("scatter d y, name(c) scheme(s1color)\ngraph combine A c, name(inner)")
    assert schemes(do.context.graphs.last) == ["", "", "s1color"]
    do("graph display inner, xsize(5)")
    assert schemes(do.context.graphs.last) == ["", "", "s1color"]
    do("graph combine inner b, scheme(s2color)")
    assert schemes(do.context.graphs.last) == ["s2color"] * 5
    for scheme in ("s1mono", "stcolor"):
        do(f"graph display, scheme({scheme})")
        assert schemes(do.context.graphs.last) == [scheme] * 5


def test_drop_forgets_only_the_graph_that_it_names(do):
    do("graph drop A")
    assert list(do.context.graphs.named) == ["b"]


@pytest.mark.parametrize(
    ("line", "usage"), [("graph save", "[name] filename [, replace]"), ("graph drop", "name [name ...]")]
)
def test_a_subcommand_without_its_names_shows_its_usage(do, line, usage):
    assert f"write {line} {usage}," in do.error(line).hint


@pytest.mark.usefixtures("unpainted")
def test_save_takes_the_name_of_a_graph_before_the_file(do):
    assert do("graph save A first.svg") == "file first.svg saved\n"
    assert [picture for _, picture in do.context.graphs.unexported] == [do.context.graphs.named["b"]]
    assert (do("graph save b second.gph"), Path("second.png").exists()) == ("", True)
    assert do('graph save b "third.GPH"') == ""


@pytest.mark.usefixtures("unpainted")
@pytest.mark.parametrize(
    ("arguments", "unused"),
    [
        ("f.jpg, quality(50) width(90) height(90) replace name(A)", ""),
        ("f.png, quality(50) width(90) replace as(png)", "quality()"),
        ("f.eps, quality(50) height(90)", "quality(), height()"),
    ],
)
def test_export_warns_of_the_options_that_its_format_has_no_use_for(do, arguments, unused):
    do(f"graph export {arguments}")
    assert do.notes == [f"warning: the graph is drawn without {unused}"] * bool(unused)


@pytest.mark.parametrize("side", ["width", "height"])
def test_a_side_has_from_1_to_16000_pixels(side):
    (read,) = (each.argument.read for each in grammar_named("graph export").options if each.name == side)
    assert (read("1"), read("16000")) == (1, 16000)
    for text in ("0", "16001"):
        with pytest.raises(StataError, match="between 1 and 16,000"):
            read(text)


def test_with_no_graph_and_no_analysis_there_is_nothing_to_write():
    with pytest.raises(StataError, match="no graph to write") as refusal:
        last_graph_bytes(DoFile().context, ".png")
    assert refusal.value.code == 693


def test_the_usual_figure_is_an_analysis_s_and_never_one_in_memory(do):
    assert deferred_figure(do.context) is not None
    assert deferred_figure(do.context, usual=True) is None
