"""MT19937, the source of random numbers of both dialects."""

from scriptlangs.core.native.subset import (
    Record,
    inline,
    load32,
    load64,
    move,
    static,
    static_bytes,
    store32,
    store64,
)

_WORDS, _MIDDLE = 624, 397
_SIZE = 4 * _WORDS
# Two words are worked on at once. This repeats a constant for each.
_BOTH = 1 << 32 | 1


class _Progress(Record):
    unused: int  # in bytes of `_NUMBERS`


STATE = static_bytes(2 * _SIZE)  # the words, and room for their successors
_NUMBERS = static_bytes(_SIZE)
_progress = static(_Progress)


def seed(word: int) -> None:
    for index in range(_WORDS):
        store32(STATE + 4 * index, word)
        word = 1812433253 * (word ^ word >> 30) + index + 1 & 0xFFFFFFFF
    discard()


@inline
def discard() -> None:
    """For when `STATE` changes."""
    _progress.unused = 0


@inline
def is_spent() -> bool:
    return not _progress.unused


def renew() -> None:
    for offset in range(0, _SIZE, 8):
        old = STATE + offset
        mixed = load64(old) & 0x80000000 * _BOTH | load64(old + 4) & 0x7FFFFFFF * _BOTH
        new = mixed >> 1 & 0x7FFFFFFF * _BOTH ^ (mixed & _BOTH) * 0x9908B0DF
        new ^= load64(old + 4 * _MIDDLE)
        store64(old + _SIZE, new)
        new ^= new >> 11 & 0x001FFFFF * _BOTH
        new ^= new << 7 & 0x9D2C5680 * _BOTH
        new ^= new << 15 & 0xEFC60000 * _BOTH
        store64(_NUMBERS + offset, new ^ new >> 18 & 0x00003FFF * _BOTH)
    move(STATE, STATE + _SIZE, _SIZE)
    _progress.unused = _SIZE


@inline
def take() -> int:
    """32 bits, unless it `is_spent`. `renew` makes an even count of these."""
    unused = _progress.unused
    _progress.unused = unused - 4
    return load32(_NUMBERS + _SIZE - unused)
