"""Time in whole ticks, and durations looked up from random bits.

Sums of whole numbers are exact, so events that the process has at one time really are tied:
0.1 + 0.2 days is 0.3 days.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special

from percotrace.base.compiled import helper
from percotrace.base.errors import InputError
from percotrace.base.streams import U64, bits
from percotrace.days.diseases import Disease, Duration

DAY = 8_640_000_000  # ticks of 10 µs
LONGEST = 10_000_000 * DAY  # of a duration, so that a few of them fit into 64 bits
END_OF_TIME = 8 * LONGEST
NEVER = END_OF_TIME + 4 * LONGEST

# A table has a half for each tail of its law. The tail's share falls from 1/2 by factors of two,
# and each of these octaves has the same number of cells, so rare durations are as exact as any.
OCTAVES = 40
CELL_BITS = 7
NODES = (OCTAVES << CELL_BITS) + 1
_REST_BITS = 52 - CELL_BITS
_FIRST_CELL = (1023 + 52 - OCTAVES) << CELL_BITS
_OCTAVE, _CELL = np.divmod(np.arange(NODES), 1 << CELL_BITS)
_SHARES = np.ldexp(1 + _CELL / (1 << CELL_BITS), _OCTAVE - OCTAVES - 1)

Quantiles = NDArray[np.float64]


def ticks(days: float) -> int:
    """The nearest whole number of ticks."""
    return round(days * DAY)


@lru_cache(maxsize=64)
def quantile_tables(disease: Disease) -> tuple[Quantiles, Quantiles, Quantiles]:
    """The tables of the time to a meeting (from infection or onset), incubation and recovery."""
    # Nobody is infected at the same time as their source, or recovers as they are infected.
    if disease.generation_time is None:
        meeting = _table(disease.onset_to_transmission, -LONGEST)
    else:
        meeting = _table(disease.generation_time, 1)
    return meeting, _table(disease.incubation, 0), _table(disease.recovery, 1)


@lru_cache(maxsize=64)
def gamma_table(shape: float) -> Quantiles:
    """The table of a gamma law with mean 1. An infinite shape always gives 1."""
    if shape > 1e12:
        return np.ones(2 * NODES)
    tails = special.gammaincinv(shape, _SHARES), special.gammainccinv(shape, _SHARES)
    return np.maximum(np.concatenate(tails) / shape, np.finfo(float).tiny)


def _table(law: Duration, least: int) -> Quantiles:
    with np.errstate(all="ignore"):
        days = np.concatenate([law.ppf(_SHARES), law.isf(_SHARES)])
    if np.isnan(days).any():
        raise InputError(
            "disease: one of its scipy.stats distributions has no quantile for some shares, so it "
            "cannot be simulated. Use another distribution."
        )
    return np.clip(np.rint(days * DAY), least, LONGEST)


@helper
def quantile(table: Quantiles, random_bits: U64) -> float:
    """The value that 64 random bits stand for."""
    if table[0] == table[NODES]:  # Both tails end at the same value.
        return table[0]
    side = np.int64(random_bits & U64(1))
    share = max(int(np.int64(random_bits >> U64(12))), 1 << (52 - OCTAVES))
    # A float's exponent is its octave, and its leading digits are its cell.
    digits = np.float64(share).view(np.int64)
    node = U64(side * NODES + (digits >> _REST_BITS) - _FIRST_CELL)
    within = (digits & ((1 << _REST_BITS) - 1)) / (1 << _REST_BITS)
    return table[node] + within * (table[node + U64(1)] - table[node])


@helper
def quantile_from(table: Quantiles, random_bits: U64, least: int) -> float:
    """A draw given that it is at least `least`, which the law must sometimes be."""
    # Draws are repeated, but only within the smallest octave of the upper tail that holds it all.
    octaves = 0
    while table[len(table) - 1 - (octaves << CELL_BITS)] < least:
        octaves += 1
    value = -np.inf
    while value < least:
        value = quantile(table, (random_bits >> U64(max(octaves - 1, 0))) | U64(octaves > 0))
        random_bits = bits(random_bits, U64(1))
    return value


@helper
def first_day_from(time: int) -> np.int64:
    """The first whole day that is not before `time`."""
    return np.int64(U64(time + DAY - 1) // U64(DAY))
