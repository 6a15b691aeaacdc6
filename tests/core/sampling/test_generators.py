from copy import deepcopy

import numpy as np
import pytest

from rocstata.core.sampling.generators import Generators, Kiss32, MersenneTwister64


@pytest.mark.parametrize(
    ("stream", "first_draws"),
    [
        (MersenneTwister64(12345), [0.35762972, 0.40044262, 0.68938332]),
        (MersenneTwister64(), [0.3488717, 0.26688571, 0.13664629]),
        (Kiss32(12345), [0.30910601, 0.68522762, 0.12778147]),
    ],
)
def test_first_draws_against_stata(stream, first_draws):
    assert stream.uniforms(3).round(8).tolist() == first_draws


def test_mt64_against_the_cpp_standard():
    """The standard fixes the 10,000th word of mt19937_64 from its default seed."""
    assert MersenneTwister64(5489).uniforms(10_000)[-1] == (9981545732273789042 >> 11) / 2**53


def kiss32_one_by_one(x, count):
    y, z, w = 521288629, 362436069, 2262615
    for _ in range(count):
        x = (69069 * x + 1234567) % 2**32
        y ^= (y << 13) % 2**32
        y ^= y >> 17
        y ^= (y << 5) % 2**32
        z = 65184 * (z % 2**16) + (z >> 16)
        w = 63663 * (w % 2**16) + (w >> 16)
        yield (x + y + z + 2**16 * w) % 2**32 / 2**32


@pytest.mark.parametrize("seed", [0, 8378923, 2**31 - 1])
def test_kiss32_runs_against_the_recurrence(seed):
    stream = Kiss32(seed)
    drawn = np.concatenate([stream.uniforms(count) for count in (1, 0, 16_384, 17_000, 5)])
    assert drawn.tolist() == list(kiss32_one_by_one(seed, 100 + len(drawn)))[100:]


def test_unseeded_kiss32_discards_nothing():
    assert Kiss32().uniforms(5).tolist() == list(kiss32_one_by_one(123456789, 5))


@pytest.mark.parametrize(("version", "kind"), [(13, Kiss32), (14, MersenneTwister64)])
def test_the_release_chooses_the_generator_and_a_copy_repeats_it(version, kind):
    stream = Generators(version).stream
    stream.uniforms(7)
    copy = deepcopy(stream)
    assert isinstance(stream, kind)
    assert copy.state_text() == stream.state_text()
    assert copy.uniforms(400).tolist() == stream.uniforms(400).tolist()
