"""Stata's graph options, as they show in the figure."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import to_hex

from rocstata.errors import StataError
from rocstata.graphs.colours import read_colour
from rocstata.graphs.options.legend import LEGEND_RULES
from rocstata.graphs.options.plots import PLOT_RULES
from rocstata.graphs.options.twoway import GRAPH_RULES
from tests.graphs.looking import Drawn
from tests.running import Lab, dataset

ONE, TWO = "roctab d r1, graph ", "roccomp d r1 r2, graph "


def test_titles_take_lines_sizes_and_abbreviations():
    drawn = Drawn(ONE + 'ti("A" "B", si(20pt)) sub(Marker y, color(red)) note("") xti(`"a "b""\') yti("")')
    assert drawn.texts() == ["Marker y", "A\nB"]
    assert drawn.figure.texts[1].get_fontsize() == 20
    assert to_hex(drawn.figure.texts[0].get_color()) == "#ff0000"
    assert drawn.axis_titles() == ('a "b"', "")
    assert drawn.notes == []


@pytest.mark.parametrize(
    ("option", "labels"),
    [
        ("xlabel(0(.5)1)", ["0.00", "0.50", "1.00"]),
        ("xla(0 .125)", ["0", ".125"]),
        ('xlabel(0 .5 "half" 1, format(%3.1f))', ["0.0", "half", "1.0"]),
        ("xlabel(#3, nogrid)", ["0.00", "0.50", "1.00"]),
        ("xlabel(none)", []),
        ("xlabel(minmax) xlabel(.1, add)", ["0.00", "1.00", "0.10"]),
    ],
)
def test_axis_labels(option, labels):
    assert Drawn(ONE + option).tick_labels() == labels


def test_marker_and_line_options_reach_their_own_plot():
    drawn = Drawn(
        TWO + 'plot1opts(msymbol(Th) mcolor("0 90 150") msize(8pt) connect(i)) '
        "plot2(recast(line) lc(navy) lp(dash) lw(2pt) c(J)) rlopts(lcolor(black) lpattern(solid))"
    )
    first, second, diagonal = drawn.lines()
    assert (first.get_marker(), first.get_markersize(), first.get_linestyle()) == ("^", 8, "None")
    assert (to_hex(first.get_markeredgecolor()), first.get_markerfacecolor()[3]) == ("#005a96", 0)
    assert (second.get_marker(), second.get_linewidth(), second.get_drawstyle()) == ("", 2, "steps-post")
    assert (second.is_dashed(), diagonal.is_dashed()) == (True, False)
    assert drawn.colours()[1:] == ["#1a476f", "#000000"]


@pytest.mark.parametrize(
    ("styles", "colours"),
    [
        ("red", ["#ff0000", "#ff0000"]),
        ("red blue", ["#ff0000", "#0000ff"]),
        (". blue", ["#0072b2", "#0000ff"]),
        ("red ..", ["#ff0000", "#ff0000"]),
        ("0 0 255", ["#0000ff", "#0000ff"]),
    ],
)
def test_a_bare_option_lists_a_style_for_each_curve(styles, colours):
    assert Drawn(f"{TWO}lcolor({styles})").colours()[:2] == colours


@pytest.mark.parametrize(
    ("text", "rgba"),
    [
        ("gs8", "#808080ff"),
        ("red%50", "#ff000080"),
        ("blue*.2", "#ccccffff"),
        ('"#12ab34"', "#12ab34ff"),
        ("0 1 1 0", "#ff0000ff"),
        ("hsv 120 1 1", "#00ff00ff"),
    ],
)
def test_colours(text, rgba):
    assert to_hex(tuple(read_colour(text)), keep_alpha=True) == rgba


def test_legend_is_filled_across_in_the_order_given():
    drawn = Drawn(TWO + 'legend(order(3 "R" - "none" 1"A, [x]" "more" 2) cols(2)) leg(lab(2 B))')
    assert drawn.keys() == ["R", "none", "A, [x]\nmore", "B"]
    assert drawn.legend() == ["R", "A, [x]\nmore", "none", "B"]
    assert Drawn(TWO + 'legend(off) legend(label(1 "A"))').legend() == []


def test_legend_position_and_ring():
    def boxes(option):
        drawn = Drawn(f"{TWO}legend({option})")
        return drawn.figure.legends[0].get_window_extent(), drawn.axes.bbox

    legend, plot = boxes("ring(0) pos(5)")
    assert plot.x0 + plot.width / 3 < legend.x0 < legend.x1 < plot.x1
    assert plot.y0 < legend.y0 < legend.y1 < plot.y0 + plot.height / 2
    legend, plot = boxes("pos(12) rows(1)")
    assert legend.y0 > plot.y1
    legend, plot = boxes("position(3)")
    assert legend.x0 > plot.x1


def test_sizes_shape_and_background():
    drawn = Drawn(ONE + "xsize(6) ysize(4) aspect(.5) graphregion(color(eggshell))")
    assert drawn.figure.get_size_inches().tolist() == [6, 4]
    assert drawn.axes.bbox.height / drawn.axes.bbox.width == pytest.approx(0.5)
    assert to_hex(drawn.figure.get_facecolor()) == "#fffbf0"


@pytest.mark.parametrize("lines", [[TWO + "scheme(s1mono)"], ["set scheme sj", TWO]])
def test_a_monochrome_scheme_tells_curves_apart_without_colour(lines):
    first, second, _ = Drawn(*lines).lines()
    assert all(len(set(line.get_color()[:3])) == 1 for line in (first, second))
    assert first.get_marker() != second.get_marker()
    assert first.is_dashed() != second.is_dashed()


def test_added_plots_are_numbered_after_the_diagonal_and_bring_a_legend():
    data = dataset(
        d=[0, 1, 0, 1], y=[1, 2, 3, 4], u=[0.9, 0.1, np.nan, 0.5], v=[0.3, 0.2, 0.1, 0], s=list("abcd")
    )
    drawn = Drawn(
        "roctab d y, graph addplot((line u v if y > 1, sort) || scatter u v in 1/2, mlabel(s) || "
        'scatteri .8 .25 (9) "cut" .5 .5, msymbol(X)) legend(label(5 "Cutpoint"))',
        data=data,
    )
    assert drawn.keys() == ["Sensitivity", "Reference", "u", "u", "Cutpoint"]
    line, scatter, immediate = (line.get_xydata().tolist() for line in drawn.lines()[2:])
    assert line == [[0, 0.5], [0.2, 0.1]]
    assert scatter == [[0.3, 0.9], [0.2, 0.1]]
    assert immediate == [[0.25, 0.8], [0.5, 0.5]]
    labels = [(text.get_text(), text.get_horizontalalignment()) for text in drawn.axes.texts]
    assert labels == [("a", "left"), ("b", "left"), ("cut", "right")]


def test_added_lines_and_text():
    drawn = Drawn(ONE + 'xline(.3, lcolor(red)) text(.2 .7 "one" "two") yscale(range(0 2))')
    assert [line.get_xdata()[0] for line in drawn.axes.lines if to_hex(line.get_color()) == "#ff0000"] == [
        0.3
    ]
    assert [(text.xy, text.get_text()) for text in drawn.axes.texts] == [((0.7, 0.2), "one\ntwo")]
    assert drawn.axes.get_ylim()[1] > 2


def test_one_warning_names_all_that_is_not_drawn():
    drawn = Drawn(
        ONE
        + "xmtick(##2) title(A, alignment(top)) lcolor(nosuch) scheme(economist) addplot(lpoly y1 y2, bwidth(.5))"
        ' legend(label(7 "x"))'
    )
    assert drawn.notes == [
        "warning: the graph is drawn without addplot(lpoly), xmtick(), title(alignment()), lcolor(nosuch), "
        "scheme(economist), legend() for plot 7 (there are 2)"
    ]
    assert "A" in drawn.texts()


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("hanly", "option hanly not allowed"),
        ("by(male)", "option by() not allowed"),
        ("title", "option title not allowed"),
        ("ysize(tall)", "option ysize() incorrectly specified"),
        ("addplot(scatteri .5)", "invalid scatteri"),
        ("addplot(line y1 nosuch)", "variable nosuch not found"),
        ("addplot(line y1)", "too few variables specified"),
        ("name(1a)", "1a invalid name"),
    ],
)
def test_refusals(option, message):
    with pytest.raises(StataError) as refusal:
        Drawn(ONE + option)
    assert refusal.value.message == message


@pytest.mark.parametrize(
    "option",
    [
        *("xsize(1e9)", "aspect(20)", "scale(.05)", "lwidth(1e6)", "xlabel(0(.001)1)", "xlabel(##5)"),
        *("xline(1e20)", "legend(rows(0))", "legend(order(1 A))", "text(.2 .6 AUC = 0.85)"),
    ],
)
def test_a_look_that_cannot_be_drawn_costs_a_warning(option):
    assert Drawn(ONE + option).notes == [f"warning: the graph is drawn without {option}"]


def test_the_order_of_a_legend_takes_ranges():
    lab = Lab()
    lab(TWO + 'legend(order(3(-1)2 "B" - 1/1))')
    keys = lab.context.graphs.last.legend.keys
    assert [(key.number, key.text) for key in keys] == [(3, None), (2, "B"), (None, None), (1, None)]


NAMES = st.sampled_from(
    [each.option.name for each in (*GRAPH_RULES, *PLOT_RULES, *LEGEND_RULES)] + ["addplot"]
)
FRAGMENTS = '1 0 -1 .5 1e400 "a" "" , - . .. # #2 * *2 % red%x none i line scatteri y1 if || () (3) 9pt hsv'
WORDS = st.sampled_from(FRAGMENTS.split())
OPTIONS = st.recursive(
    st.lists(WORDS, max_size=4).map(" ".join),
    lambda inner: st.builds("{}({})".format, NAMES, inner),
    max_leaves=2,
)


@given(st.lists(st.builds("{}({})".format, NAMES, OPTIONS), min_size=8, max_size=8))
def test_any_option_is_applied_or_refused_in_statas_manner(options):
    lab = Lab()
    for option in options:
        try:
            lab(ONE + option)
        except StataError as error:
            assert error.message
        else:
            assert lab.context.graphs.last.plots[0].label == "Sensitivity"
