"""Stata's two uniform generators, draw for draw (docs/explanation/stata-digits.md#generators).

Sources: Nishimura (2000), Tables of 64-bit Mersenne twisters; for Marsaglia's KISS, [FN] Random-number functions.
"""

import re
from functools import cache
from typing import Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from rocstata.core.arrays import Floats
from rocstata.unknown import Cause, meet

GeneratorName = Literal["mt64", "kiss32"]
FIRST_MT64_VERSION = 14
STARTING_SEED = 123456789


class Stream(Protocol):
    """A generator of uniform random numbers, which gives the same sequence as Stata's."""

    def uniforms(self, count: int) -> Floats:
        """The next uniforms. Their last bit may differ from Stata's, which cannot matter to a bootstrap."""

    def skip(self, count: int) -> None:
        """Pass over uniforms that nothing reads."""

    def exact_uniforms(self, count: int) -> Floats:
        """The next uniforms, equal to Stata's to the last bit. Use these for numbers that become data."""

    def next_uniform(self) -> float:
        """One exact uniform."""

    def state_text(self) -> str:
        """The state in the manner of Stata's c(rngstate)."""


class MersenneTwister64:
    """MT19937-64 with the reference seeding, the generator of Stata 14 and later."""

    _WORDS = 312

    def __init__(self, seed: int = STARTING_SEED) -> None:
        from randomgen import MT64

        words = [seed]
        for index in range(1, self._WORDS):
            words.append((6364136223846793005 * (words[-1] ^ (words[-1] >> 62)) + index) % 2**64)
        self._generator = np.random.Generator(MT64(0))
        self.load(words, self._WORDS)  # randomgen would hash a seed first

    def load(self, words: list[int], position: int) -> None:
        bits = self._generator.bit_generator
        bits.state = {**bits.state, "state": {"key": np.array(words, dtype=np.uint64), "pos": position}}

    def uniforms(self, count: int) -> Floats:
        return self._generator.random(count)

    def skip(self, count: int) -> None:
        self._generator.bit_generator.random_raw(count, output=False)

    def exact_uniforms(self, count: int) -> Floats:
        # NumPy keeps 53 bits of a word. Stata keeps 52 and adds half a step, so a uniform is never 0.
        return (np.floor(self.uniforms(count) * 2.0**52) + 0.5) * 2.0**-52

    def next_uniform(self) -> float:
        return (int(self._generator.random() * 2.0**52) + 0.5) * 2.0**-52

    def state_text(self) -> str:
        state = self._generator.bit_generator.state["state"]
        return "XAA" + "".join(f"{word:016x}" for word in [*state["key"].tolist(), state["pos"]])


class Kiss32:
    """The generator of Stata 13 and earlier: the sum of four simple ones.

    Each of the four is linear, so a run of draws is its state times a table of powers.
    """

    _RUN = 1 << 14
    _DISCARDED_AFTER_SEEDING = 100

    def __init__(self, seed: int | None = None) -> None:
        self._x, self._y, self._z, self._w = (
            STARTING_SEED if seed is None else seed,
            521288629,
            362436069,
            2262615,
        )
        if seed is not None:
            self.uniforms(self._DISCARDED_AFTER_SEEDING)

    def uniforms(self, count: int) -> Floats:
        draws = np.empty(count)
        for start in range(0, count, self._RUN):
            draws[start : start + self._RUN] = self._run(min(self._RUN, count - start))
        draws *= 2.0**-32
        return draws

    def skip(self, count: int) -> None:
        for start in range(0, count, self._RUN):
            self._run(min(self._RUN, count - start))

    def exact_uniforms(self, count: int) -> Floats:
        return self.uniforms(count)

    def next_uniform(self) -> float:
        return float(self.uniforms(1)[0])

    def load(self, words: list[int]) -> None:
        self._x, self._y, self._z, self._w = words

    def state_text(self) -> str:
        return "X" + "".join(f"{part:08x}" for part in (self._x, self._y, self._z, self._w))

    def _run(self, count: int) -> NDArray[np.uint32]:
        multipliers, increments = _congruential_table(self._RUN)
        x = multipliers[:count] * np.uint32(self._x) + increments[:count]
        y = _xorshift_run(_xorshift_table(self._RUN)[:, :count], self._y)
        z = _multiply_with_carry_run(65184, self._z, self._RUN, count)
        w = _multiply_with_carry_run(63663, self._w, self._RUN, count)
        self._x, self._y, self._z, self._w = (int(part[-1]) for part in (x, y, z, w))
        return x + y + z + (w << np.uint32(16))


@cache
def _congruential_table(length: int) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """The a_k and c_k for which k steps of x ← 69069x + 1234567 give a_k·x + c_k."""
    powers = np.cumprod(np.full(length, 69069, dtype=np.uint32), dtype=np.uint32)
    sums = np.cumsum(np.concatenate([np.ones(1, dtype=np.uint32), powers[:-1]]), dtype=np.uint32)
    return powers, sums * np.uint32(1234567)


@cache
def _xorshift_table(length: int) -> NDArray[np.uint32]:
    """The xorshift generator's sequences: row b is the one that starts from a state with only bit b set."""
    table = (np.uint32(1) << np.arange(32, dtype=np.uint32))[:, None]
    table ^= table << np.uint32(13)
    table ^= table >> np.uint32(17)
    table ^= table << np.uint32(5)
    while table.shape[1] < length:
        table = np.hstack([table, [_xorshift_run(table, int(state)) for state in table[:, -1]]])
    return table


def _xorshift_run(table: NDArray[np.uint32], state: int) -> NDArray[np.uint32]:
    run = np.zeros(table.shape[1], dtype=np.uint32)
    for bit in range(32):
        if state >> bit & 1:
            run ^= table[bit]
    return run


def _multiply_with_carry_run(multiplier: int, state: int, length: int, count: int) -> NDArray[np.uint32]:
    """The next `count` states of z ← a·(z mod 2^16) + (z >> 16), which is multiplication by a, modulo a·2^16 − 1."""
    modulus = (multiplier << 16) - 1
    products = _modular_powers(multiplier, modulus, length)[:count] * np.uint64(state)
    return (products % np.uint64(modulus)).astype(np.uint32)


@cache
def _modular_powers(base: int, modulus: int, length: int) -> NDArray[np.uint64]:
    powers = np.array([base], dtype=np.uint64)
    while len(powers) < length:
        powers = np.concatenate([powers, powers * powers[-1] % np.uint64(modulus)])
    return powers


def stream_at(state_text: str) -> Stream | None:
    """The generator in the state that `state_text` gave; None for any other text."""
    if re.fullmatch(r"X[0-9a-f]{32}", state_text):
        kiss = Kiss32()
        kiss.load([int(word, 16) for word in re.findall(".{8}", state_text[1:])])
        return kiss
    if not re.fullmatch(r"XAA[0-9a-f]{5008}", state_text):
        return None
    *words, position = (int(word, 16) for word in re.findall(".{16}", state_text[3:]))
    if position > len(words) or not any(words):
        return None
    twister = MersenneTwister64()
    twister.load(words, position)
    return twister


def default_generator(version: int) -> GeneratorName:
    return "mt64" if version >= FIRST_MT64_VERSION else "kiss32"


class Generators:
    """A session's generators. Each keeps its own state, and `name` says which is in use."""

    def __init__(self, version: int) -> None:
        self.name = default_generator(version)
        self._streams: dict[GeneratorName, Stream] = {}
        self._unknown: dict[GeneratorName, Cause] = {}
        self._last_seed = STARTING_SEED
        self.unknown_choice: Cause | None = None  # a line that was not run may have chosen the other one

    @property
    def stream(self) -> Stream:
        meet("which generator is in use", self.unknown_choice)
        meet("the state of the random-number generator", self._unknown.get(self.name))
        if self.name not in self._streams:
            self._streams[self.name] = MersenneTwister64() if self.name == "mt64" else Kiss32()
        return self._streams[self.name]

    @property
    def last_seed(self) -> int:
        """The seed that was set last, for a command that draws from a generator of its own."""
        meet("the seed of the random-number generator", self._unknown.get(self.name))
        return self._last_seed

    def seed(self, seed: int) -> None:
        self._last_seed = seed
        self._streams[self.name] = MersenneTwister64(seed) if self.name == "mt64" else Kiss32(seed)
        self._unknown.pop(self.name, None)

    def mark(self, cause: Cause) -> None:
        """Mark both generators as unknown, since a line that was not run may have drawn from or seeded either."""
        self._unknown = {"mt64": cause, "kiss32": cause}

    @property
    def were_used(self) -> bool:
        return bool(self._streams)

    def resume(self, stream: Stream) -> None:
        name: GeneratorName = "kiss32" if isinstance(stream, Kiss32) else "mt64"
        self._streams[name] = stream
        self._unknown.pop(name, None)
