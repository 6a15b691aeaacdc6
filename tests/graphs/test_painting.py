"""Layout, text and thinning."""

import io
import warnings
from itertools import combinations

import matplotlib
import numpy as np
import pytest

from rocstata.commands.graph.output import last_graph_bytes
from rocstata.graphs.painting import fonts
from rocstata.graphs.visible_points import visible_markers, visible_on_line
from tests.graphs.looking import Drawn
from tests.running import dataset

LONG = "A long label for a marker that was measured twice in the left ear of every infant in the study"


def eight_markers():
    generator, d = np.random.default_rng(1), np.arange(120) % 2
    markers = {
        f"marker_with_a_very_long_name_{i}": (d * i / 4 + generator.normal(size=120)).round()
        for i in range(8)
    }
    return dataset(d=d, **markers)


@pytest.mark.parametrize(
    "lines",
    [
        ["roccomp d m*, graph"],
        ["roccomp d m*, graph separate legend(pos(9)) title(All) note(Eight)"],
        [
            f'roccomp d m*, graph legend(rows(3)) title("{LONG}") xtitle({LONG}) ytitle({LONG}) xsize(7) ysize(3)'
        ],
        [f'label variable marker_with_a_very_long_name_0 "{LONG[:80]}"', "roccurve d m*"],
        [
            f"roctab d m*_1, graph name(a) title({LONG})",
            "roccomp d m*, graph name(b) legend(pos(3))",
            "graph combine a b, name(c) title(Inner)",
            "graph combine c a, cols(1) xsize(5) subtitle(Outer) caption(Below)",
        ],
    ],
)
def test_plots_are_square_and_nothing_is_clipped_or_overlaps(lines):
    figure = Drawn(*lines, data=eight_markers()).figure
    boxes = [part.get_tightbbox() for part in (*figure.axes, *figure.legends, *figure.texts)]
    for axes in figure.axes:
        assert axes.bbox.width == pytest.approx(axes.bbox.height)
        assert axes.bbox.width / figure.dpi > 0.9
    for box in boxes:
        assert figure.bbox.contains(box.x0, box.y0)
        assert figure.bbox.contains(box.x1, box.y1)
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


def test_combined_plots_stand_in_line_in_the_order_asked():
    named = [f"roctab d {y}, graph name({y}) nodraw xtitle({y})" for y in ("y1", "y2", "y3")]
    figure = Drawn(*named, "graph combine y1 y2 y3, rows(2) colfirst").figure
    first, second, third = (axes.get_position() for axes in figure.axes)
    assert [axes.get_xlabel() for axes in figure.axes] == ["y1", "y2", "y3"]
    assert (first.x0, first.y0) == pytest.approx((second.x0, third.y0))
    assert second.y1 < first.y0
    assert third.x0 > first.x1


def test_labels_are_text():
    label = r"_cost $\frac{1$ ≥2 {it:x} 5%"
    drawn = Drawn(f'roccomp d r1 r2, graph title("{label}") legend(order(1 "{label}")) xlabel(0 "{label}")')
    assert drawn.texts() == drawn.legend() == drawn.tick_labels() == [label]
    drawn.figure.savefig(io.BytesIO(), format="png")  # as mathematics, the label would not parse
    assert drawn.notes == []


def test_a_character_that_the_font_lacks_gets_our_note_and_no_warning(monkeypatch):
    monkeypatch.setattr(fonts, "_FALLBACKS", ())
    drawn = Drawn("roctab d r1, graph title(曲线 A)")
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        drawn.figure.savefig(io.BytesIO(), format="png")
    assert drawn.notes == ["note: the graph's font lacks 曲 线; each is drawn as a question mark"]


def test_an_installed_font_stands_in_for_what_ours_lacks(monkeypatch):
    """STIX comes with Matplotlib, and has script letters that DejaVu Sans has not."""
    monkeypatch.setattr(fonts, "_FALLBACKS", ("No such font", "cmr10", "STIXGeneral"))
    drawn = Drawn("roctab d r1, graph title(𝒜 曲)")
    (title,) = (text for text in drawn.figure.texts if "𝒜" in text.get_text())
    assert title.get_fontfamily() == ["DejaVu Sans", "STIXGeneral"]
    assert drawn.notes == ["note: the graph's font lacks 曲; each is drawn as a question mark"]


def test_the_users_matplotlib_settings_neither_count_nor_change():
    context = Drawn("roccomp d r1 r2, graph").lab.context
    plain = last_graph_bytes(context, ".svg")
    with matplotlib.rc_context(
        {"text.usetex": True, "axes.grid": True, "savefig.bbox": "tight", "font.size": 30}
    ):
        before = dict(matplotlib.rcParams.copy().find_all("^(?!backend$)"))
        assert last_graph_bytes(context, ".svg") == plain
        assert dict(matplotlib.rcParams.copy().find_all("^(?!backend$)")) == before


def test_a_million_points_make_a_small_file_of_the_same_curve():
    d = np.arange(1_000_000) % 2
    drawn = Drawn("roctab d y, graph", data=dataset(d=d, y=d + np.random.default_rng(1).normal(size=len(d))))
    x, y = drawn.points("Sensitivity").T
    assert len(x) < 6_000
    assert np.trapezoid(y, x) == pytest.approx(drawn.lab.context.r.scalars["area"], abs=1e-5)
    assert len(last_graph_bytes(drawn.lab.context, ".svg")) < 200_000


@pytest.mark.parametrize("seed", range(3))
def test_thinning_keeps_the_ends_and_the_extremes_of_every_column(seed):
    generator = np.random.default_rng(seed)
    x, y = np.sort(generator.random(5_000)) / 50, generator.random(5_000)
    kept = visible_on_line(x, y, (0, 1))
    columns = np.floor(x * 2_000)
    expected = set()
    for column in np.unique(columns):
        rows = np.flatnonzero(columns == column)
        expected |= {rows[0], rows[-1], rows[y[rows].argmin()], rows[y[rows].argmax()]}
    assert kept.tolist() == sorted(expected)
    cells = list(zip(np.floor(x * 400), np.floor(y * 400), strict=True))
    assert sorted(cells[row] for row in visible_markers(x, y, (0, 1), (0, 1))) == sorted(set(cells))
