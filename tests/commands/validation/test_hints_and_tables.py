"""The hints, limits and tables for people of the commands that fit and validate models."""

import numpy as np
import pytest
from pytest import approx

from rocstata.errors import StataError
from tests.graphs.looking import Drawn
from tests.running import Lab, dataset


def hint_of(lab, *lines):
    with pytest.raises(StataError) as raised:
        lab(*lines)
    return raised.value.hint or ""


@pytest.mark.parametrize(
    ("line", "is_status"),
    [
        ("logit site y1", True),
        ("firthlogit site y1", True),
        ("glm site y1, family(binomial)", True),
        ("melogit site y1 || w:", True),
        ("somersd site y1", True),
        ("regress site y1", False),
        ("glm site y1", False),
        ("glm site y1, family(binomial 2)", False),
    ],
)
def test_only_a_binary_outcome_in_words_gets_the_hint_to_name_its_cases(line, is_status):
    assert ("--case" in hint_of(Lab(), line)) == is_status


@pytest.mark.parametrize(("trials", "has_hint"), [("", True), ("2", False)])
def test_glm_suggests_a_number_of_trials_unless_one_was_given(trials, has_hint):
    assert ("number of trials" in hint_of(Lab(), f"glm r1 y1, family(binomial {trials})")) == has_hint


def test_an_unknown_estat_names_those_of_the_last_fit():
    assert hint_of(Lab(), "logit d y1", "estat nosuch") == "the last fit has classification, gof, ic"


@pytest.mark.parametrize(
    ("ends", "word"), [((0, 100), "divide"), ((0, 101), "invlogit"), ((-0.5, 9), "invlogit")]
)
def test_risks_from_0_to_100_are_taken_for_percentages(ends, word):
    assert word in hint_of(Lab(dataset(y=[0, 1], p=ends)), "rocvalidate y p")


def test_the_limits_and_the_zoom_of_pmcalplot_stay_between_0_and_1():
    data = dataset(p=[0.2] * 4 + [0.5] * 16 + [0.8] * 4, y=[1, 0, 0, 0] + [0, 1] * 8 + [0, 1, 1, 1])
    graph = Drawn("pmcalplot p y, cutpoints(.3 .6) ci zoom", data=data).graph
    limits, margin = graph.plots[2], 1.96 * np.sqrt(3 / 64)
    assert limits.y == approx([0, 0.5 - 1.96 / 8, 0.75 - margin])
    assert limits.far == approx([0.25 + margin, 0.5 + 1.96 / 8, 1])
    assert graph.x.extent == (0, 1)


def test_the_band_of_pmcalplot_is_even_about_its_curve():
    data = dataset(p=np.linspace(0.3, 0.7, 200), y=np.arange(200) % 2)
    smooth, band = Drawn("pmcalplot p y", data=data).graph.plots[2:]
    assert band.far - smooth.y == approx(smooth.y - band.y)
    assert (band.far - smooth.y)[100] == approx(1.96 * 0.5 / np.sqrt(200), rel=0.05)


def test_the_table_of_bsvalidation_has_the_apparent_and_the_adjusted_figures():
    lab = Lab()
    lab("logit d y1", "lroc, nograph")
    area = lab.context.r.scalars["area"]
    lab("bsvalidation, reps(5) rseed(1)")
    table = lab.context.recording.analyses[-1].table
    assert table.values.shape == (5, 4)
    assert table.values[1, :2] == approx([area, lab.context.r.scalars["cstat"]])


def test_a_rare_failure_to_refit_is_not_warned_of():
    lab = Lab()
    lab("logit d y1", "rocvalidate, reps(3) seed(1)")
    assert not any("fits failed" in note for note in lab.notes)


@pytest.mark.parametrize(
    ("options", "title"),
    [("", "Marker B"), ("scale(.5)", "Analysis time"), ("origin(time 1)", "Analysis time")],
)
def test_roctime_names_the_time_by_its_label_unless_it_was_moved_or_scaled(options, title):
    shown = Drawn(f"stset y2, failure(d) {options}", "roctime y1, at(12) overtime")
    assert title in " ".join(shown.graph.x.title.lines)
