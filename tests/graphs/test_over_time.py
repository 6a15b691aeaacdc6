"""The graphs of roctime show the figures of its tables."""

import numpy as np
import pytest

from tests.graphs.looking import Drawn
from tests.running import EXAMPLES


def drawn(line):
    return Drawn("stset years, failure(died)", f"roctime {line}", data=EXAMPLES / "cohort.csv")


def figures(picture, name, *columns):
    matrix = picture.lab.context.r.matrices[name]
    return matrix.values[:, [matrix.columns.index(each) for each in columns]]


def area_under(plot):
    return -np.trapezoid(plot.y, plot.x)


def test_one_marker_has_a_curve_for_each_time():
    picture = drawn("bilirubin, at(2 5) cutpoint(youden) graph")
    assert picture.keys() == [
        "years = 2: AUC 0.76 (0.71–0.82)",
        "years = 5: AUC 0.79 (0.74–0.84)",
        "Cutpoint",
    ]
    curves, dots = picture.graph.plots[:2], picture.graph.plots[2:4]
    assert list(map(area_under, curves)) == pytest.approx(figures(picture, "table", "area")[:, 0])
    rates = np.array([[1 - dot.x[0], dot.y[0]] for dot in dots])
    assert rates == pytest.approx(figures(picture, "cutpoints", "specificity", "sensitivity"))
    assert [dot.pen for dot in dots] == [0, 1]


def test_one_time_has_a_curve_for_each_marker():
    picture = drawn("bilirubin age, at(5) graph norefline plot2opts(lcolor(red))")
    assert picture.keys() == ["bilirubin: AUC 0.79 (0.74–0.84)", "age: AUC 0.62 (0.56–0.68)"]
    assert picture.graph.subtitle.lines == ("years = 5",)
    assert picture.colours()[1:] == ["#ff0000"]


def test_several_of_each_have_a_panel_for_each_time():
    picture = drawn("bilirubin age, at(2 5 8) cutpoint(liu) graph")
    assert picture.graph.panels == ("years = 2", "years = 5", "years = 8")
    areas = [area_under(plot.part_in(panel)) for plot in picture.graph.plots[:2] for panel in range(3)]
    assert areas == pytest.approx(figures(picture, "table", "area")[:, 0])
    assert [(dot.pen, dot.panel) for dot in picture.graph.plots[2:8]] == list(np.ndindex(2, 3))


def test_the_area_against_time_passes_through_the_table_s_values():
    picture = drawn("bilirubin age, at(2 5) overtime")
    curves, bands, dots = (picture.graph.plots[start : start + 2] for start in (0, 2, 4))
    found = [
        [np.interp(time, curve.x, heights) for heights in (curve.y, band.y, band.far)]
        for curve, band in zip(curves, bands, strict=True)
        for time in (2, 5)
    ]
    assert found == pytest.approx(figures(picture, "table", "area", "lb", "ub"))
    assert (
        pytest.approx(figures(picture, "table", "time", "area"))
        == np.hstack([[dot.x, dot.y] for dot in dots]).T
    )
    assert picture.graph.plots[-1].y.tolist() == [0.5, 0.5]
    assert picture.axis_titles() == ("years", "Area under the ROC curve")
