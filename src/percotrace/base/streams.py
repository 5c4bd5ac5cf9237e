"""Random numbers that are looked up, not drawn in turn.

Each number is a hash of a key and of the vertex or edge that it belongs to. So no result depends
on the order of the work, on what was skipped, or on the other points of the grid.
"""

import hashlib
import math
import zlib
from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from percotrace.base.compiled import helper, kernel

U32 = np.uint32
U64 = np.uint64
HALF = U64(32)
LOW_HALF = U64(0xFFFFFFFF)

# A stream's number follows from its name, so a new stream moves no other. These names have the
# numbers that their released results depend on. Names that share one are never used together.
_RELEASED = {
    name: number
    for names in (
        "group edge_degree triangle_degree stubs corners silent open tag trace seeds",
        "group edge_degree triangle_degree stubs corners outbreaks",
        "pick pick_gap recovery reports incubation app transmits generation_time reached tie_break",
    )
    for number, name in enumerate(names.split())
}
_WORDS = max(_RELEASED.values()) + 2


def stream_number(name: str) -> int:
    """The number that sets a stream apart from the others of its outbreak."""
    return _RELEASED.get(name, 2**32 + zlib.crc32(name.encode()))


def stream_keys(seed: int, n: int, replicate: int, names: Iterable[str]) -> list[U64]:
    """The keys of the named streams of one replicate."""
    words, masks = _recipe(tuple(names))
    state = np.random.SeedSequence(seed, spawn_key=(n, replicate)).generate_state(_WORDS, U64)
    return list(state[words] ^ masks)


@cache
def _recipe(names: tuple[str, ...]) -> tuple[NDArray[np.int64], NDArray[U64]]:
    """A released stream has a word of the seed's state. The others mask the last word by name.

    A seed sequence for each of them would cost more than a small graph does.
    """
    words = [_RELEASED.get(name, _WORDS - 1) for name in names]
    masks = b"".join(
        bytes(8) if name in _RELEASED else hashlib.sha256(name.encode()).digest()[:8]
        for name in names
    )
    return np.array(words), np.frombuffer(masks, "<u8")


@helper
def bits(key: U64, index: int) -> U64:
    """Output number `index` of SplitMix64 (Steele, Lea & Flood, 2014) started at `key`."""
    z = key + U64(index) * U64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> U64(30))) * U64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> U64(27))) * U64(0x94D049BB133111EB)
    return z ^ (z >> U64(31))


@helper
def uniform(key: U64, index: int) -> float:
    """A uniform number in [0, 1)."""
    return np.int64(bits(key, index) >> U64(11)) * 2.0**-53


@helper
def happens(key: U64, index: int, chance: float) -> bool:
    """`uniform(key, index) < chance`, in fewer instructions where the chance stays the same."""
    return int(np.int64(bits(key, index) >> U64(11))) < math.ceil(chance * 2.0**53)


@helper
def tag(key: U64, edge: int) -> U64:
    """32 random bits that no other edge has, so that a contest between edges is never tied."""
    z = U64(edge)
    for word in (key, key >> HALF, key >> U64(16)):
        # Each of these steps is a bijection on 32 bits.
        z = ((z + word) * U64(0x9E3779B1)) & LOW_HALF
        z ^= z >> U64(15)
    return z


def uniforms(key: U64, count: int) -> NDArray[np.float64]:
    """The first `count` numbers of a stream."""
    values = np.empty(count)
    _fill(key, values)
    return values


@kernel
def _fill(key: U64, values: NDArray[np.float64]) -> None:
    for i in range(len(values)):
        values[i] = uniform(key, i)
