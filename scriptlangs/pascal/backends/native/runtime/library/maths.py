"""Functions of numbers."""

import math

from scriptlangs.core.native.runtime.elementary import angles, powers
from scriptlangs.core.native.subset import Record, inline, select, static, truncated, with_sign_of
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.runtime import real_functions, twister
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.library.turbo import bits
from scriptlangs.pascal.model.types import INTEGER, MAX_WORD

# With a whole half, the float just below a half would round up too.
_ALMOST_HALF = math.nextafter(0.5, 0)

root, whole_part = real_functions.root, real_functions.whole_part
ln, log, exp = real_functions.ln, real_functions.log10, real_functions.exp
sin, cos, tan, arctan = real_functions.sin, real_functions.cos, real_functions.tan, angles.atan
sinh, cosh, tanh = real_functions.sinh, real_functions.cosh, powers.tanh
swap = bits.signed_reverse32


@inline
def pi() -> float:
    return math.pi


@inline
def magnitude(x: float) -> float:
    return abs(x)


@inline
def square(x: float) -> float:
    result = x * x
    if result == math.inf:
        python.refuse(x)
    return result


@inline
def trunc(x: float) -> int:
    if not abs(x) < INTEGER.high + 1:
        python.refuse(x)
    return int(x)


@inline
def nearest(x: float) -> int:
    if not abs(x) < INTEGER.high + 0.5:
        python.refuse(x)
    return int(x + with_sign_of(_ALMOST_HALF, x))


@inline
def fraction(x: float) -> float:
    return with_sign_of(0.0 if abs(x) == math.inf else x - truncated(x), x)


def crc32(crc: int, data: int, polynomial: int = 0x04C11DB7) -> int:
    for shift in range(7, -1, -1):
        crc = (crc << 1 | data >> shift & 1) ^ select(polynomial, 0, crc & 0x80000000 != 0)
    return crc & MAX_WORD


class _Generator(Record):
    is_seeded: int


_generator = static(_Generator)


def _renew() -> None:
    if not _generator.is_seeded:
        python.serve(protocol.SEED, twister.STATE)
        _generator.is_seeded = 1
    twister.renew()


@inline
def random_real() -> float:
    """As `random.random` makes one of two words."""
    if twister.is_spent():
        _renew()
    return float(twister.take() >> 5 << 26 | twister.take() >> 6) * (1 / (1 << 53))


@inline
def random_integer(limit: int) -> int:
    if not 0 < limit <= INTEGER.high:
        python.refuse(limit)
    return int(random_real() * float(limit))


def randomize(seed: int = 0) -> None:
    python.do(seed)
    _generator.is_seeded = 0
    twister.discard()
