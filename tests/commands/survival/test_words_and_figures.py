"""How the survival commands name an event, word their hints, and share out their figures."""

import pytest

from rocstata.errors import StataError
from rocstata.results.document import ResultFigure
from tests.running import Lab, dataset


@pytest.mark.parametrize(
    ("failure", "more", "words"),
    [
        ("d == 1", [], "Disease = case"),
        ("d", [], "Disease"),
        ("d == 1", ["drop d"], "d"),
    ],
)
def test_the_event_is_named_by_its_labels_while_its_variable_lasts(failure, more, words):
    lab = Lab()
    lab(f"stset y2, failure({failure})", *more)
    assert f"had the event ({words}) during" in " ".join(lab("roctime y1, at(10)").split())


def test_a_competing_event_may_be_abbreviated():
    lab = Lab()
    lab("generate transplanted = !d & male", "stset y2, failure(d)")
    assert "competing event (transplanted)" in " ".join(lab("roctime y1, at(10) compete(trans)").split())


def test_a_marker_in_words_gets_the_hint_to_rank_them():
    with pytest.raises(StataError) as raised:
        Lab()("stset y2, failure(d)", "roctime site, at(10)")
    assert "from least to most suspicious" in raised.value.hint


def test_an_event_in_words_is_refused_with_its_first_eight():
    lab = Lab(dataset(t=range(1, 13), cause=list("abcdefghijkl")))
    with pytest.raises(StataError) as raised:
        lab("stset t, failure(cause)")
    assert ('"h"' in raised.value.hint, '"i"' in raised.value.hint) == (True, False)


@pytest.mark.parametrize(("markers", "count"), [("y1", 2), ("y1 age", 3)])
def test_one_markers_curves_share_a_figure_and_several_markers_have_one_for_each_time(markers, count):
    lab = Lab()
    lab("stset y2, failure(d)", f"roctime {markers}, at(8 10)")
    parts = lab.context.recording.analyses[-1].document().parts
    assert sum(isinstance(part, ResultFigure) for part in parts) == count


@pytest.mark.parametrize("scale", [1 / 3, 2 / 3])
def test_stset_keeps_every_digit_of_its_scale(scale):
    lab = Lab()
    lab(f"stset y2, scale({scale!r})")
    assert float(lab.context.data.characteristics["st_bs"]) == scale


def test_records_without_an_id_are_left_out():
    lab = Lab()
    lab("replace id = cond(_n > 2, _n, .)", "stset y2, failure(d) id(id)", "count if _st")
    assert lab.context.r.scalars["N"] == 298
