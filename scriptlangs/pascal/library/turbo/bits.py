"""Integers as bits. A number in a name is the width of the argument."""

from collections.abc import Callable

_WIDTHS = 8, 16, 32, 64
_NO_BIT = 255

_Unary = Callable[[int], int]
_Shift = Callable[[int, int], int]


def unsigned(number: int, width: int) -> int:
    return number & (1 << width) - 1


def signed(number: int, width: int) -> int:
    half = 1 << width - 1
    return unsigned(number + half, width) - half


def _low_half(width: int) -> _Unary:
    mask = (1 << width // 2) - 1
    return lambda number: number & mask


def _high_half(width: int) -> _Unary:
    return lambda number: unsigned(number, width) >> width // 2


def _left_rotation(width: int) -> _Shift:
    def rotate(number: int, count: int = 1) -> int:
        count %= width
        return unsigned(number << count | number >> width - count, width)

    return rotate


def _right_rotation(width: int) -> _Shift:
    left = _left_rotation(width)
    return lambda number, count: left(number, -count)


def _arithmetic_shift(width: int) -> _Shift:
    return lambda number, count: number >> count % max(width, 32)


def _half_swap(width: int) -> _Unary:
    left = _left_rotation(width)
    return lambda number: left(number, width // 2)


def _byte_reversal(width: int) -> _Unary:
    return lambda number: int.from_bytes(number.to_bytes(width // 8, "little"), "big")


def _with_sign(function: _Unary, width: int) -> _Unary:
    return lambda number: signed(function(unsigned(number, width)), width)


low8, low16, low32, low64 = map(_low_half, _WIDTHS)
high8, high16, high32, high64 = map(_high_half, _WIDTHS)
rol8, rol16, rol32, rol64 = map(_left_rotation, _WIDTHS)
ror8, ror16, ror32, ror64 = map(_right_rotation, _WIDTHS)
sar8, sar16, sar32, sar64 = map(_arithmetic_shift, _WIDTHS)
swap16, swap32, swap64 = _SWAPS = tuple(map(_half_swap, _WIDTHS[1:]))
signed_swap16, signed_swap32, signed_swap64 = map(_with_sign, _SWAPS, _WIDTHS[1:])
reverse16, reverse32, reverse64 = _REVERSALS = tuple(map(_byte_reversal, _WIDTHS[1:]))
signed_reverse16, signed_reverse32, signed_reverse64 = map(_with_sign, _REVERSALS, _WIDTHS[1:])


def count(number: int) -> int:
    return number.bit_count()


def highest(number: int) -> int:
    return number.bit_length() - 1 if number else _NO_BIT


def lowest(number: int) -> int:
    return highest(number & -number)
