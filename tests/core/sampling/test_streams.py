"""The state of the generators: saving it, taking it up again, and losing track of it."""

import numpy as np
import pytest

from rocstata.core.sampling.generators import (
    Generators,
    Kiss32,
    MersenneTwister64,
    default_generator,
    stream_at,
)
from rocstata.unknown import Cause, Unknown

KINDS = [MersenneTwister64, Kiss32]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [0, 1, 312, 16_385, 40_000])
def test_skipping_uniforms_ends_where_drawing_them_does_and_the_state_can_be_resumed(kind, count):
    skipping, drawing = kind(8), kind(8)
    skipping.skip(count)
    drawing.uniforms(count)
    assert stream_at(skipping.state_text()).uniforms(3).tolist() == drawing.uniforms(3).tolist()


@pytest.mark.parametrize("kind", KINDS)
def test_exact_uniforms_are_the_same_singly_and_in_a_run(kind):
    single = kind(8)
    assert kind(8).exact_uniforms(50).tolist() == [single.next_uniform() for _ in range(50)]


def test_an_exact_uniform_is_the_middle_of_a_step_of_52_bits():
    steps = MersenneTwister64(8).exact_uniforms(50) * 2**52
    assert steps.tolist() == (np.floor(MersenneTwister64(8).uniforms(50) * 2**52) + 0.5).tolist()


def test_the_state_of_kiss32_is_its_four_words():
    assert Kiss32().state_text() == "X" + "075bcd15" + "1f123bb5" + "159a55e5" + "00228657"


@pytest.mark.parametrize(
    ("word", "position", "is_state"),
    [(1, 0, True), (1, 312, True), (1, 313, False), (1, 999, False), (0, 5, False)],
)
def test_a_twister_needs_a_word_that_is_not_zero_and_a_position_among_its_words(word, position, is_state):
    text = "XAA" + "0" * 16 * 311 + f"{word:016x}{position:016x}"
    stream = stream_at(text)
    assert (stream and stream.state_text()) == (text if is_state else None)


@pytest.mark.parametrize(
    "text", ["", "X" + "1" * 31, "X" + "1" * 33, "X" + "g" * 32, "XAA" + "0" * 5006 + "1"]
)
def test_other_text_is_no_state(text):
    assert stream_at(text) is None


def test_the_twister_is_the_default_from_release_14_on():
    assert [default_generator(version) for version in (8, 13, 14, 19)] == ["kiss32", "kiss32", "mt64", "mt64"]


@pytest.mark.parametrize(("name", "kind"), [("mt64", MersenneTwister64), ("kiss32", Kiss32)])
def test_a_seed_is_for_the_generator_in_use(name, kind):
    generators = Generators(19)
    assert (generators.last_seed, generators.were_used) == (123456789, False)
    generators.name = name
    generators.seed(5)
    assert (generators.last_seed, generators.were_used) == (5, True)
    assert generators.stream.state_text() == kind(5).state_text()


def test_resuming_one_generator_leaves_the_other_unknown():
    generators, stream = Generators(19), Kiss32(5)
    generators.mark(Cause("simulate"))
    generators.resume(stream)
    with pytest.raises(Unknown, match="the state of the random-number generator"):
        generators.stream.uniforms(1)
    generators.name = "kiss32"
    assert generators.stream is stream
