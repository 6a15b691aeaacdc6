"""What cutpoint(), band and precision draw."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.graphs.looking import RATINGS, Drawn, on_hanley
from tests.running import dataset


@pytest.mark.parametrize(
    ("options", "place"),
    [("graph", (13 / 58, 44 / 51)), ("specificity", (45 / 58, 44 / 51)), ("precision", (44 / 51, 44 / 57))],
)
def test_the_cutpoint_is_marked_and_takes_no_number(options, place):
    drawn = on_hanley(f"roctab {RATINGS}, cutpoint(youden) {options}")
    (label,) = drawn.axes.texts
    assert label.get_text() == "≥ 4"
    assert_allclose(label.xy, place)
    assert_allclose(drawn.lines()[-1].get_xydata(), [place])
    assert len(drawn.graph.plots) == 2


def test_a_low_marker_is_labelled_in_its_own_units():
    lines = ("generate minus = -hb", 'label variable minus "-hb: low values point to disease"')
    drawn = Drawn(
        *lines, "roctab d minus, cutpoint(se 1) graph", data=dataset(d=[0, 0, 1, 1], hb=[15, 11, 12, 9])
    )
    assert drawn.graph.annotations[0].marker_labels == ("≤ 12",)


def test_neighbouring_cutpoints_share_a_label_and_a_crowd_has_none():
    (marks,) = Drawn("roctab d y1, cutpoint(youden) graph").graph.annotations
    assert marks.marker_labels == ("≥ 13.13, ≥ 13.17", "")
    (marks,) = Drawn(
        "roctab d y, cutpoint(youden) graph", data=dataset(d=[0, 1] * 8, y=range(16))
    ).graph.annotations
    assert (len(marks.x), marks.marker_labels) == (8, ())


@pytest.mark.parametrize("options", ["cutpoint(specificity 1)", "cutpoint(youden) lorenz"])
def test_no_mark_where_there_is_no_such_point(options):
    assert on_hanley(f"roctab {RATINGS}, graph {options}").graph.annotations == ()


@pytest.mark.parametrize("mirrored", [False, True])
def test_the_band_is_that_of_r(mirrored):
    options = f"band reps(50) level(90) legend(on) ciopts(fcolor(red)) {'specificity' * mirrored}"
    drawn = on_hanley(f"roctab {RATINGS}, {options}")
    rate, _, lower, upper = drawn.lab.context.r.matrices["band"].values.T
    band = drawn.graph.plots[-1]
    assert_allclose([band.x, band.y, band.far], [1 - rate if mirrored else rate, lower, upper])
    assert drawn.keys() == ["Sensitivity", "Reference", "90% CI"]
    assert drawn.axes.collections[0].get_facecolor().tolist() == [[1, 0, 0, 1]]


def test_the_area_under_the_precision_steps_is_the_average_precision():
    drawn = on_hanley(f"roctab {RATINGS}, precision")
    x, y = drawn.lines()[0].get_path().vertices.T
    assert np.diff(x) @ y[1:] == pytest.approx(drawn.lab.context.r.scalars["ap"])
    assert_allclose(drawn.points("Reference"), [[0, 51 / 109], [1, 51 / 109]])
    assert drawn.axis_titles()[0] == "Recall (sensitivity)"


@pytest.mark.parametrize("option", ["band reps(5)", "precision"])
def test_nograph_keeps_the_figures_alone(option):
    drawn = on_hanley(f"roctab {RATINGS}, {option} nograph")
    assert drawn.graph is None
    assert drawn.printed == on_hanley(f"roctab {RATINGS}, {option}").printed
