"""Random numbers: for each `randseed`, the same ones as fpc gives."""

from scriptlangs.core.native.runtime.elementary import powers
from scriptlangs.core.native.subset import (
    Record,
    inline,
    load32,
    square_root,
    static,
    store32,
    unsigned_remainder,
)
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.runtime import twister

_RANDSEED = protocol.UNIT_VARIABLES


class _Seeding(Record):
    inverse: int  # of what it left in `randseed`; that of no cardinal is 0


_seeding = static(_Seeding)


@inline
def _is_new_seed() -> bool:
    return ~load32(_RANDSEED) != _seeding.inverse


def _renew() -> None:
    if _is_new_seed():
        twister.seed(load32(_RANDSEED))
        store32(_RANDSEED, ~load32(_RANDSEED))
        _seeding.inverse = ~load32(_RANDSEED)
    twister.renew()


@inline
def _draw() -> int:
    if twister.is_spent() or _is_new_seed():
        _renew()
    return twister.take()


@inline
def fraction() -> float:
    return float(_draw()) * (1 / (1 << 32))


@inline
def below(limit: int) -> int:
    return _draw() * (limit + (limit < 0)) >> 32


def _below_unsigned(limit: int) -> int:
    number = _draw() | (_draw() & 0x7FFFFFFF) << 32
    return unsigned_remainder(number, limit) if limit else 0


@inline
def below_int64(limit: int) -> int:
    return _below_unsigned(abs(limit))


@inline
def between(start: int, end: int) -> int:
    return _below_unsigned(max(start, end) - min(start, end)) + min(start, end)


def gaussian(mean: float, deviation: float) -> float:
    while True:
        x, y = 2 * fraction() - 1, 2 * fraction() - 1
        square = x * x + y * y
        if 0 < square < 1:
            return square_root(-2 * powers.log(square) / square) * x * deviation + mean
