"""Constants and tables, derived in fixed point from the series of atan and atanh.

The translator calls a cached function while building, so a table is made only if it is reached.
Numbers are kept as a head, on a grid so coarse that arithmetic on it is exact, and a tail.
"""

import math
import struct
from functools import cache

_BITS = 128
_ONE = 1 << _BITS
# The binary point of `turns_in_radian`. It is far enough for the largest float.
TURN_BITS = 1168


def _arc(above: int, below: int, sign: int, one: int = _ONE) -> int:
    """atan of a fraction if `sign` is -1, and atanh if it is 1."""
    total, power, divisor = 0, one * above // below, 1
    above, below, factor = above * above, below * below, 1
    while power:
        total += factor * (power // divisor)
        power, divisor, factor = power * above // below, divisor + 2, factor * sign
    return total


def _pi(one: int) -> int:
    """By Machin's formula."""
    return 16 * _arc(1, 5, -1, one) - 4 * _arc(1, 239, -1, one)


def _split(number: int, *grids: int) -> tuple[float, ...]:
    """A part for each grid, which is a multiple of `2 ** -grid`, and then the rest."""
    parts = []
    for grid in grids:
        shift = _BITS - grid
        part = (number >> shift - 1) + 1 >> 1
        parts.append(math.ldexp(part, -grid))
        number -= part << shift
    return (*parts, math.ldexp(number, -_BITS))


def _packed(numbers: list[float]) -> bytes:
    return struct.pack(f"<{len(numbers)}d", *numbers)


_PI = _pi(_ONE)
_LN2 = 2 * _arc(1, 3, 1)
_LN10 = 3 * _LN2 + 2 * _arc(1, 9, 1)

LN2 = _split(_LN2, 42)
LOG2_E = _split(_ONE * _ONE // _LN2, 25)
LOG10_E = _split(_ONE * _ONE // _LN10, 27)
TURN = _split(2 * _PI, 23)
# What lies between the entries of `powers_of_two`, and of `sines`.
EXPONENT_STEP = _split(_LN2 >> 7, 42)
ANGLE_STEP = _split(_PI >> 7, 23, 41, 59)


@cache
def powers_of_two() -> bytes:
    """`2 ** (i / 128)` for `i` below 128."""
    factor, power, numbers = 2 * _ONE, _ONE, list[float]()
    for _ in range(7):
        factor = math.isqrt(factor << _BITS)
    for _ in range(128):
        numbers += _split(power, 52)
        power = power * factor >> _BITS
    return _packed(numbers)


@cache
def logarithms() -> bytes:
    """For `i` up to 256: an integer `n` near `512 / (1 + i / 256)`, and `log(512 / n)`."""
    entries, divisor, logarithm = [], 512, 0
    for index in range(257):
        # The bias gives 256 to the last two, so that nothing cancels just below a power of two.
        while divisor > int(512 / (1 + index / 256) + 0.49):
            logarithm += 2 * _arc(1, 2 * divisor - 1, 1)
            divisor -= 1
        parts = LN2 if divisor == 256 else _split(logarithm, 42)
        entries.append(struct.pack("<q2d", divisor, *parts))
    return b"".join(entries)


@cache
def sines() -> bytes:
    """Of each 256th of a turn, for a turn and a quarter."""
    step_cosine = 0
    for _ in range(6):  # halve a right angle
        step_cosine = math.isqrt(_ONE + step_cosine << _BITS - 1)
    quarter = [_ONE, step_cosine]
    while len(quarter) < 64:
        quarter.append((2 * step_cosine * quarter[-1] >> _BITS) - quarter[-2])
    falling = [_split(each, 22) for each in quarter]
    half = [part for pair in [(0.0, 0.0), *falling[:0:-1], *falling] for part in pair]
    return _packed(half + [-each for each in half] + half[:128])


@cache
def directions() -> bytes:
    """The angle of the point `(i, 128 - abs(i))`, for `i` from -128 to 128."""
    eighth = [0]
    for x in range(128, 64, -1):
        eighth.append(eighth[-1] + _arc(128, x * (x - 1) + (128 - x) * (129 - x), -1))
    quarter = eighth + [_PI // 2 - each for each in eighth[-2::-1]]
    half = [_PI - each for each in quarter] + quarter[-2::-1]
    return _packed([part for each in half for part in _split(each, 50)])


@cache
def turns_in_radian() -> bytes:
    """`1 / (2 * pi)` with its lowest byte first, and with zeros before the point."""
    one = 1 << TURN_BITS + 32
    return ((one << TURN_BITS) // (2 * _pi(one))).to_bytes(TURN_BITS // 8 + 16, "little")
