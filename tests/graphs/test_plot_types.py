"""What twoway draws: the points of each plot type, and Stata's defaults around them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from rocstata.errors import StataError
from rocstata.graphs.ticks import usual_ticks
from tests.graphs.looking import Drawn
from tests.interpreter.running import DoFile
from tests.running import Lab, dataset

NAN = np.nan


def small():
    return dataset(
        x=[3, 1, 2, 4, 5],
        y=[30, 10, NAN, 35, 60],
        low=[25, 5, 15, 30, 40],
        high=[35, 15, 25, 45, 70],
        g=[0, 0, 1, 1, NAN],
        s=["c", "a", "b", "$d^2$", "_e"],
    )


def drawn(*lines):
    return Drawn('label variable y "Outcome"', 'label variable x "Dose"', *lines, data=small())


def points(graph):
    return [np.column_stack([plot.x, plot.y]).tolist() for plot in graph.plots]


@pytest.mark.parametrize(
    "line",
    [
        "twoway (line y x if x < 5, sort) (scatter low x in 1/2)",
        "tw(line y x if x<5,sort)(sc low x in 1/2),",
        "graph twoway line y x if x < 5, sort || scatter low x in 1/2",
        "gr tw (line y x, sort(x) || scatter low x in 1/2) if x < 5",
        "twoway (line y x, sort) || (scatter low x if x != 2) || if x < 5 in 1/4 || if x != 4 | y == 35",
        "twoway (line y x if x < 5, sort), title(A) (scatter low x in 1/2)",
        "line y x if x < 5, sort || scatter low x in 1/2 ||, title(a || b)",
    ],
)
def test_every_way_to_write_two_plots(line):
    joined, marked = points(drawn(line).graph)
    assert joined == [[1, 10], [3, 30], [4, 35]]
    assert marked[:2] == [[3, 25], [1, 5]]
    assert marked[2:] == ([[4, 30]] if "x != 2" in line else [])


def test_sc_is_scatter_and_sca_is_scalar():
    lab = Lab(small())
    assert lab("sc y x", "sca a = 2", "scat y x", "display a") == "2\n"
    assert lab.context.graphs.last.plots[0].kind == "scatter"


def test_each_y_is_a_plot_with_its_own_rows_style_and_key():
    shown = drawn("scatter y low x, msymbol(X Oh) || rcap low high x || function fit = x")
    assert [len(plot.x) for plot in shown.graph.plots] == [4, 5, 5, 300]
    assert [line.get_marker() for line in shown.lines()] == ["x", "o", "_", ""]
    assert shown.keys() == ["Outcome", "low", "low/high", "fit"]
    assert len(set(shown.colours())) == 4


@pytest.mark.parametrize(
    ("line", "x_title", "y_title", "keys"),
    [
        ("scatter y x", ("Dose",), ("Outcome",), []),
        ("scatter y x if g || line y x", ("Dose",), ("Outcome",), ["Outcome", "Outcome"]),
        ("line y low x", ("Dose",), (), ["Outcome", "low"]),
        ("line y low x, legend(off)", ("Dose",), ("Outcome/low",), []),
        ('line y low x, legend(off) ytitle("")', ("Dose",), (), []),
        ("scatter y x || function x, legend(order(2 1))", (), (), ["y", "Outcome"]),
        ("twoway rcap low high x, horizontal", ("low/high",), ("Dose",), []),
        ('scatter y x, legend(label(1 "A"))', ("Dose",), ("Outcome",), ["A"]),
    ],
)
def test_default_titles_and_keys(line, x_title, y_title, keys):
    shown = drawn(line)
    assert (shown.graph.x.title.lines, shown.graph.y.title.lines, shown.keys()) == (x_title, y_title, keys)


def test_axes_follow_the_data_their_formats_and_their_value_labels():
    shown = drawn("scatter x y")
    assert shown.tick_labels() == ["10", "20", "30", "40", "50", "60"]
    assert 5 < shown.axes.get_xlim()[0] < 10
    assert drawn("format y %td", "scatter x y, xlabel(minmax)").tick_labels() == ["11jan1960", "01mar1960"]
    labelled = drawn("label define g 0 No 1 Yes", "label values g g", "scatter y g, xlabel(0/2, valuelabel)")
    assert labelled.tick_labels() == ["No", "Yes", "2"]


@settings(max_examples=200, derandomize=True)
@given(st.floats(-1e6, 1e6), st.floats(1e-5, 1e9))
def test_the_usual_labels_are_few_evenly_spaced_and_near_the_ends(low, width):
    values = np.array([tick.value for tick in usual_ticks((low, low + width))])
    step = values[1] - values[0]
    assert 3 <= len(values) <= 8
    assert np.allclose(np.diff(values), step, rtol=1e-3, atol=0)
    assert max(abs(values[0] - low), abs(values[-1] - low - width)) <= 0.501 * step


def test_a_log_scale_needs_positive_values():
    shown = drawn("scatter x y, xscale(log) xlabel(1 10 100)")
    assert shown.tick_labels() == ["1", "10", "100"]
    assert np.allclose(shown.axes.get_xticks(), np.log([1, 10, 100]))
    assert np.allclose(shown.lines()[0].get_xdata(), np.log([30, 10, 35, 60]))
    assert drawn("scatter x g, xscale(log)").notes == ["warning: the graph is drawn without xscale(log)"]


def test_steps_gaps_and_marker_labels():
    shown = drawn(
        "line y x, sort connect(J) cmissing(n) || scatter y x, mlabel(s) || sc y x, mlab(g) mlabf(%3.1f)"
    )
    assert shown.lines()[0].get_drawstyle() == "steps-post"
    np.testing.assert_equal(shown.lines()[0].get_ydata(), [10, NAN, 30, 35, 60])
    assert [text.get_text() for text in shown.axes.texts] == ["c", "a", "$d^2$", "_e", "0.0", "0.0", "1.0"]
    assert not any(text.get_parse_math() for text in shown.axes.texts)


def test_range_plots_upright_and_on_their_side():
    shown = drawn("twoway (rcap low high x in 1) (rspike low high x in 1, hor) (spike y x in 1, base(2))")
    assert [line.get_xydata()[:2].tolist() for line in shown.lines()] == [
        [[3, 25], [3, 35]],
        [[25, 3], [35, 3]],
        [[3, 30], [3, 2]],
    ]
    for option, order in (("", 1), ("horizontal", -1)):
        (band,) = drawn(f"twoway rarea low high x in 1/2, sort {option}").axes.collections
        corners = {tuple(corner[::order]) for corner in band.get_paths()[0].vertices.tolist()}
        assert corners == {(1, 5), (1, 15), (3, 25), (3, 35)}


def test_typed_points_and_segments():
    graph = drawn('twoway scatteri 1 2 "a" 3 4 || pci 0 1 2 3 4 5 6 7 || pcspike low x high g in 1').graph
    assert graph.plots[0].marker_labels == ("a", "")
    np.testing.assert_equal(
        points(graph),
        [
            [[2, 1], [4, 3]],
            [[1, 0], [3, 2], [NAN, NAN], [5, 4], [7, 6], [NAN, NAN]],
            [[3, 25], [0, 35], [NAN, NAN]],
        ],
    )


@pytest.mark.parametrize(
    ("plot", "expected"),
    [
        ("y = x^2, n(3)", [[0, 0], [0.5, 0.25], [1, 1]]),
        ("1/x, range(-1 1) n(3)", [[-1, -1], [1, 1]]),
        ("x == 1, n(2) horizontal", [[0, 0], [1, 1]]),
        ("y = k * x + low[2] if x > 1, range(x) n(7)", [[at / 2, at + 5] for at in range(4, 11)]),
        ("y = r(max), range(0 2) n(2)", [[0, 5], [2, 5]]),
    ],
)
def test_a_function_is_evaluated_apart_from_the_data(plot, expected):
    shown = drawn("scalar k = 2", "summarize x", f"twoway function {plot}")
    assert points(shown.graph) == [expected]
    assert shown.lab.context.data["x"].values.tolist() == [3, 1, 2, 4, 5]


def test_a_function_needs_no_data():
    graph = Drawn("clear", "scalar k = 2", "twoway function k * x, n(2)").graph
    assert points(graph) == [[[0, 0], [1, 2]]]


def test_fits_against_theory():
    x, y = np.array([3, 1, 4, 5]), np.array([30, 10, 35, 60])
    band, line, parabola = drawn("twoway lfitci y x, level(90) || qfit y x [aw=low], range(0 .)").graph.plots
    fit = stats.linregress(x, y)
    error = fit.stderr * np.sqrt(x.var() + (line.x - x.mean()) ** 2)
    assert (band.label, line.label, line.x[0], parabola.x[0], parabola.x[-1]) == (
        "90% CI",
        "Fitted values",
        1,
        0,
        5,
    )
    assert np.allclose(line.y, fit.intercept + fit.slope * line.x)
    assert np.allclose([band.far - line.y, line.y - band.y], stats.t.ppf(0.95, 2) * error)
    assert np.allclose(parabola.y, np.polyval(np.polyfit(x, y, 2, w=np.sqrt([25, 5, 30, 40])), parabola.x))


def test_by_gives_each_group_a_panel_on_common_axes():
    shown = drawn("scatter low x, mlabel(s) by(g, total rows(3)) || lfit low x, n(2)")
    assert shown.texts() == ["0", "1", "Total", "Graphs by g"]
    assert shown.keys() == ["low", "Fitted values"]
    assert [[line.get_xdata().tolist() for line in shown.lines(panel)] for panel in range(3)] == [
        [[3, 1], [1, 3]],
        [[2, 4], [2, 4]],
        [[3, 1, 2, 4], [1, 4]],
    ]
    assert [text.get_text() for text in shown.figure.axes[1].texts] == ["b", "$d^2$"]
    assert len({(axes.get_xlim(), axes.get_position().x0) for axes in shown.figure.axes}) == 1
    assert drawn("scatter low x, by(g, missing)").graph.panels == ("0", "1", ".")


def test_combined_graphs_can_share_an_axis():
    left, right = drawn("sc low x, name(a)", "sc g g, name(b)", "graph combine a b, ycommon").figure.axes
    assert left.get_ylim() == right.get_ylim()
    assert left.get_xlim() != right.get_xlim()


@pytest.mark.parametrize("plot", ["scatter y x if 0", "rarea y y x in 1", "lfitci y x in 1/2", "function ."])
def test_a_plot_with_next_to_nothing_in_it_is_still_drawn(plot):
    assert len(drawn(f"twoway {plot}").tick_labels()) > 1


def test_addplot_takes_the_same_plots():
    shown = Drawn("roctab d r1, graph addplot(function y = sqrt(x) || rcap d d male, horizontal)")
    assert (shown.keys()[2:], shown.notes) == (["y", "Disease/Disease"], [])


def test_an_opacity_alone_keeps_the_schemes_colour():
    usual, faint = (drawn(f"line y x || sc y x, {option}").lines()[1] for option in ("", "mcolor(%30)"))
    assert faint.get_markerfacecolor() == (*usual.get_markerfacecolor()[:3], 0.3)


def test_empty_and_missing_arguments_stop_nothing():
    shown = drawn(
        'sc x y, mlabel() xline() yline(.) ysc(r(0 .)) ylabel("") xlabel(minmax 20) text(1 20 no quotes)'
    )
    assert (shown.notes, shown.graph.y.ticks, shown.graph.y.reach) == ([], (), (0,))
    assert shown.tick_labels() == ["10", "60", "20"]
    assert shown.graph.annotations[0].marker_labels == ("no quotes",)


def test_looks_that_we_lack_get_one_warning():
    shown = drawn(
        'scatter y x [w=low], jitter(2) || line low x, yaxis(2) ytitle("B", axis(2)) by(g, compact) haze(1)'
    )
    assert shown.notes == [
        "warning: the graph is drawn without haze(), markers sized by weight, jitter(), yaxis(), ytitle(axis()), "
        "by(compact)"
    ]
    assert shown.graph.y.title.lines == ()


@pytest.mark.parametrize(
    "plot",
    [
        "lpoly y x",
        "hist y",
        "kdensity y",
        "bar y x",
        "scatter y x || lpolyci y x",
        "lfit y x, estopts(nocons)",
    ],
)
def test_a_plot_that_only_stata_draws_is_passed_over(plot):
    do = DoFile(small())
    do(f"twoway {plot}")
    assert do.context.graphs.unknown_last.command == "twoway"


@pytest.mark.parametrize(
    ("line", "message", "code"),
    [
        ("twoway", "plot required", 100),
        ("twoway y x", "y is not a twoway plot type", 198),
        ("scatter y", "too few variables specified", 102),
        ("twoway rcap y y y x", "too many variables specified", 103),
        ("line y nosuch", "variable nosuch not found", 111),
        ("scatter y x, mlabel(nosuch)", "variable nosuch not found", 111),
        ("scatter y x, by(nosuch)", "variable nosuch not found", 111),
        ("line y x, sort(nosuch)", "variable nosuch not found", 111),
        ("scatter s x", "string variables not allowed", 109),
        ("twoway function x, range(0 1 2)", "option range() incorrectly specified", 198),
        ("twoway pci 1 2 3", "invalid pci", 198),
        ("twoway " + "(" * 200 + ")" * 200, "too many levels", 1000),
    ],
)
@pytest.mark.parametrize("draws", [True, False])
def test_a_slip_is_an_error_even_where_nothing_is_drawn(line, message, code, draws):
    lab = Lab(small())
    lab.context.recording.draws_graphs = draws
    with pytest.raises(StataError) as raised:
        lab(line)
    assert (type(raised.value), raised.value.message[: len(message)], raised.value.code) == (
        StataError,
        message,
        code,
    )


def test_two_roc_staircases_from_the_variables_that_rocreg_leaves():
    shown = Drawn(
        "rocreg d y1, ctrlcov(age) ctrlmodel(linear) nobootstrap",
        "rename (_fpr_y1 _roc_y1) (fpr tpr)",
        "label variable tpr adjusted",
        "rocreg d y1, nobootstrap",
        "label variable _roc_y1 marginal",
        "twoway line _roc_y1 _fpr_y1, sort(_fpr_y1 _roc_y1) connect(J) || "
        "line tpr fpr, sort(fpr tpr) connect(J) lpattern(dash) aspectratio(1) legend(cols(1))",
    )
    marginal = shown.graph.plots[0]
    assert (shown.keys(), shown.graph.aspect) == (["marginal", "adjusted"], 1)
    assert np.diff(marginal.x) @ marginal.y[:-1] == pytest.approx(
        shown.lab.context.e.matrices["b"].values[0, 0]
    )
