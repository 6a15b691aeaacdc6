"""Stata's bsample on uniforms that the tests choose, for what a seed would hardly ever give."""

import numpy as np
import pytest

from rocstata.core.sampling.resampling import resampling_design


class Given:
    """A stream of the given runs of uniforms, which counts those that are skipped."""

    def __init__(self, *runs):
        self.left, self.skipped = np.concatenate(runs), 0

    def uniforms(self, count):
        taken, self.left = np.split(self.left, [count])
        return taken

    def skip(self, count):
        self.skipped += count


@pytest.mark.parametrize("size", [2, 52])
@pytest.mark.parametrize("options", [{}, {"spares_draws_after_identity": True}])
def test_draws_are_spared_after_a_replicate_that_is_the_sample_only_if_asked(size, options):
    own_slots = (np.arange(size) + 0.5) / size
    design, stream = (
        resampling_design(size, np.zeros(size, dtype=int), **options),
        Given(own_slots, own_slots),
    )
    assert design.counts(design.draw(stream, 1)).all()
    assert stream.skipped == (0 if options else size)


def test_a_stratum_without_rows_is_no_stratum():
    assert resampling_design(4, np.array([1, 3, 3, 3])).stratum_sizes.tolist() == [1, 3]


@pytest.mark.parametrize("gap", [2**-53, 2**-40, 2**-10])
def test_the_larger_second_uniform_wins_its_slot_however_close_the_other_is(gap):
    draws = np.tile((np.arange(100) + 0.5) / 100, (2, 2, 1))
    draws[1, :, 50], draws[1, :, 51] = (0.505, 0.5 + gap), (0.505, 0.5)
    assert resampling_design(100).counts(draws).tolist() == [[1] * 100, [1] * 50 + [2, 0] + [1] * 48]


SLOTS, SECOND = np.array([3, 0, 3, 1, 0]) / 5 + 0.1, [0.2, 0.3, 0.9, 0.5, 0.6]


def test_rows_are_left_in_the_order_of_their_slots_and_then_come_the_copies():
    assert resampling_design(5).drawn_units(np.array([5]), Given(SLOTS, SECOND)).tolist() == [4, 3, 2, 4, 2]


def test_fewer_rows_are_the_first_after_a_shuffle():
    stream = Given(SLOTS, SECOND, [0.4, 0.2, 0.3, 0.9, 0.5])
    assert resampling_design(5).drawn_units(np.array([3]), stream).tolist() == [3, 2, 4]


def test_fewer_clusters_are_put_back_in_order_after_the_shuffle():
    # Sorted by slot the units are 1 4 3 0 2, with counts 0 2 1 0 2 by place. So the clusters are 0 0 1 1 4.
    stream = Given(SLOTS, SECOND, [0.9, 0.3, 0.2, 0.8, 0.1])
    assert resampling_design(5, clusters=np.arange(5)).drawn_units(np.array([3]), stream).tolist() == [
        0,
        1,
        4,
    ]
