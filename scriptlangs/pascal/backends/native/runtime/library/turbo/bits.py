"""Integers as bits. A number in a name is the width of the argument."""

from scriptlangs.core.native.subset import (
    Known,
    bit_count,
    inline,
    leading_zeros,
    lowest_bit,
    select,
    shift_right,
)

_NO_BIT = 255
_EVEN_BYTES, _EVEN_PAIRS = 0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF


@inline
def _unsigned(number: int, width: Known[int]) -> int:
    return number & (1 << width) - 1


@inline
def signed(number: int, width: Known[int]) -> int:
    return number << 64 - width >> 64 - width


@inline
def _rotated(number: int, count: int, width: Known[int]) -> int:
    """To the left."""
    bits = _unsigned(number, width)
    return _unsigned(bits << (count & width - 1) | shift_right(bits, -count & width - 1), width)


@inline
def _exchanged(number: int, mask: int, distance: int) -> int:
    return (number & mask) << distance | number >> distance & mask


@inline
def low8(number: int) -> int:
    return _unsigned(number, 4)


@inline
def low16(number: int) -> int:
    return _unsigned(number, 8)


@inline
def low32(number: int) -> int:
    return _unsigned(number, 16)


@inline
def low64(number: int) -> int:
    return _unsigned(number, 32)


@inline
def high8(number: int) -> int:
    return _unsigned(number >> 4, 4)


@inline
def high16(number: int) -> int:
    return _unsigned(number >> 8, 8)


@inline
def high32(number: int) -> int:
    return _unsigned(number >> 16, 16)


@inline
def high64(number: int) -> int:
    return _unsigned(number >> 32, 32)


@inline
def rol8(number: int, count: int) -> int:
    return _rotated(number, count, 8)


@inline
def rol16(number: int, count: int) -> int:
    return _rotated(number, count, 16)


@inline
def rol32(number: int, count: int) -> int:
    return _rotated(number, count, 32)


@inline
def rol64(number: int, count: int) -> int:
    return _rotated(number, count, 64)


@inline
def ror8(number: int, count: int) -> int:
    return _rotated(number, -count, 8)


@inline
def ror16(number: int, count: int) -> int:
    return _rotated(number, -count, 16)


@inline
def ror32(number: int, count: int) -> int:
    return _rotated(number, -count, 32)


@inline
def ror64(number: int, count: int) -> int:
    return _rotated(number, -count, 64)


@inline
def sar32(number: int, count: int) -> int:
    return number >> (count & 31)


@inline
def sar64(number: int, count: int) -> int:
    return number >> (count & 63)


@inline
def swap16(number: int) -> int:
    return _rotated(number, 8, 16)


@inline
def swap32(number: int) -> int:
    return _rotated(number, 16, 32)


@inline
def swap64(number: int) -> int:
    return _rotated(number, 32, 64)


@inline
def signed_swap16(number: int) -> int:
    return signed(swap16(number), 16)


@inline
def signed_swap32(number: int) -> int:
    return signed(swap32(number), 32)


@inline
def reverse32(number: int) -> int:
    return swap32(_exchanged(number, _EVEN_BYTES, 8))


@inline
def reverse64(number: int) -> int:
    return swap64(_exchanged(_exchanged(number, _EVEN_BYTES, 8), _EVEN_PAIRS, 16))


@inline
def signed_reverse32(number: int) -> int:
    return signed(reverse32(number), 32)


@inline
def count(number: int) -> int:
    return bit_count(number)


@inline
def highest(number: int) -> int:
    return select(63 - leading_zeros(number), _NO_BIT, number != 0)


@inline
def lowest(number: int) -> int:
    return select(lowest_bit(number), _NO_BIT, number != 0)


sar8 = sar16 = sar32
reverse16, signed_reverse16 = swap16, signed_swap16
signed_swap64, signed_reverse64 = swap64, reverse64
