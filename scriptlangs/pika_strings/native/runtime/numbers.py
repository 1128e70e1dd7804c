"""Values as numbers and back, with the rounding errors of `text.numerals`."""

import math
from struct import pack

from scriptlangs.core.native.runtime import digits, memory
from scriptlangs.core.native.runtime.elementary import powers
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    address_of,
    below,
    floor,
    inline,
    load32,
    load_float,
    static_bytes,
    store8,
    store32,
    truncated,
    unsigned_quotient,
    unsigned_remainder,
    with_sign_of,
)
from scriptlangs.pika_strings.native.runtime import objects, state
from scriptlangs.pika_strings.native.runtime.objects import WIDTH, String, is_whole, spelt, whole
from scriptlangs.pika_strings.text.numerals import DIGITS, add_decimals
from scriptlangs.pika_strings.text.values import LARGEST_INT

_LEAST, _MOST = -330, 308  # exponents
_TENS = b"".join([pack("<d", 10.0**each) for each in range(_LEAST, _MOST + 1)])
_TENTHS = b"".join([pack("<d", 0.1**each) for each in range(-_MOST, _MOST + 1)])
_ZERO, _MINUS, _PLUS, _POINT = b"0-+."
_MOST_DECIMALS = DIGITS + 5
_FRACTION_SIZE = (_MOST_DECIMALS + 3) * WIDTH
# What reading adds for each digit in each place after the point.
_WORTHS = b"".join(
    pack("<d", add_decimals(0.0, str(digit).zfill(place + 1)))
    for place in range(_MOST_DECIMALS)
    for digit in range(10)
)
_IS_NUMBER, _IS_NONE = 1, 2
_FRACTION = (1 << 52) - 1

_line = static_bytes(128)  # for a number's spelling, in ASCII


@inline
def is_digit(code: int) -> bool:
    return below(code - _ZERO, 10)


@inline
def _digit_at(position: int, end: int) -> bool:
    return position < end and is_digit(load32(position))


def _sign_size(position: int, end: int) -> int:
    return WIDTH if position < end and load32(position) in (_MINUS, _PLUS) else 0


def scan(start: int, end: int) -> tuple[int, float]:
    """Where the numeral at `start` ends, or 0 if there is none; and its value."""
    position, size = start + _sign_size(start, end), 0.0
    if objects.begins(memory.between(position, end), spelt("infinity")):
        position, size = position + 8 * WIDTH, math.inf
    elif _digit_at(position, end):
        position, size = _scan_digits(position, end)
    else:
        return 0, 0.0
    return position, -size if load32(start) == _MINUS else size


def _scan_digits(position: int, end: int) -> tuple[int, float]:
    size, place = float(load32(position) - _ZERO), 1.0
    position += WIDTH
    while size > 0.0 and _digit_at(position, end):
        size, position = size * 10.0 + float(load32(position) - _ZERO), position + WIDTH
    if _digit_at(position + WIDTH, end) and load32(position) == _POINT:
        position += WIDTH
        while position < end and is_digit(load32(position)):
            place *= 0.1
            size, position = size + float(load32(position) - _ZERO) * place, position + WIDTH
    after = position + WIDTH + _sign_size(position + WIDTH, end)
    if not (_digit_at(after, end) and load32(position) | 32 == ord("e")):
        return position, size
    exponent = 0
    while _digit_at(after, end):
        exponent, after = min(exponent * 10 + load32(after) - _ZERO, 9999), after + WIDTH
    exponent = max(-exponent, _LEAST) if load32(position + WIDTH) == _MINUS else exponent
    if size > 0.0:
        size *= math.inf if exponent > _MOST else _entry(address_of(_TENS), exponent - _LEAST)
    return after, size


@inline
def _entry(table: int, index: int) -> float:
    return load_float(table + 8 * index)


def is_number(value: int) -> bool:
    if is_whole(value):
        return True
    string = String(value)
    if not string.reading:
        end, size = scan(string.start, string.start + string.size)
        string.reading = _IS_NUMBER if end == string.start + string.size else _IS_NONE
        string.number = size
    return string.reading == _IS_NUMBER


def number(value: int) -> float:
    if is_whole(value):
        return float(value >> 1)
    if not is_number(value):
        state.ask(state.NUMBER, value)
    return String(value).number


def is_integer(value: int) -> bool:
    if is_whole(value):
        return True
    start, size = objects.characters(value)
    position = first = start + _sign_size(start, start + size)
    while _digit_at(position, start + size):
        position += WIDTH
    return first < position == start + size


def integer(value: int) -> int:
    if is_whole(value):
        return value >> 1
    if not is_integer(value):
        state.ask(state.INTEGER, value)
        return 0
    start, size = objects.characters(value)
    result = 0
    for position in range(start + _sign_size(start, start + size), start + size, WIDTH):
        result = result * 10 + load32(position) - _ZERO
    return -result if load32(start) == _MINUS else result


def _spelt_out(size: int, is_negative: bool) -> int:
    """`size` is taken as unsigned."""
    count, rest = 1 + is_negative, unsigned_quotient(size, 10)
    while rest:
        count, rest = count + 1, rest // 10
    string = String(objects.blank(count * WIDTH, count * WIDTH))
    for position in range(string.used - WIDTH, string.start - WIDTH, -WIDTH):
        store32(position, _ZERO + unsigned_remainder(size, 10))
        size = unsigned_quotient(size, 10)
    if is_negative:
        store32(string.start, _MINUS)
    return string.address


def signed(result: int) -> int:
    if -LARGEST_INT < result < LARGEST_INT:
        return whole(result)
    return _spelt_out(abs(result), result < 0)


def unsigned(result: int) -> int:
    return whole(result) if 0 <= result < LARGEST_INT else _spelt_out(result, False)


def text(value: int) -> int:
    """The value as a string."""
    if not is_whole(value):
        return objects.kept(value)
    size = value >> 1
    return objects.character(_ZERO + size) if 0 <= size <= 9 else _spelt_out(abs(size), size < 0)


def quantize(result: float) -> int:
    """The value for the result of a calculation: what it prints as."""
    if abs(result) < 1e10 and truncated(result) == result:
        return whole(int(result))
    if 1e-5 < abs(result) < 1e10:
        return _fraction(result)
    return printed(result, DIGITS)


def _fraction(result: float) -> int:
    """As `printed` and then `scan`, for the commonest numbers."""
    mantissa, exponent = _normalized(abs(result))
    units, decimals = _leading(mantissa, DIGITS), DIGITS - 1 - exponent
    while decimals and not units % 10:
        units, decimals = units // 10, decimals - 1
    if not decimals:
        return whole(-units if result < 0.0 else units)
    string = String(objects.blank(_FRACTION_SIZE, _FRACTION_SIZE))
    position = point = string.used - (decimals + 1) * WIDTH
    for place in range(string.used - WIDTH, point, -WIDTH):
        store32(place, _ZERO + units % 10)
        units //= 10
    store32(point, _POINT)
    size = float(units)
    while units or position == point:
        position -= WIDTH
        store32(position, _ZERO + units % 10)
        units //= 10
    for index in range(decimals):
        digit = load32(point + WIDTH + index * WIDTH) - _ZERO
        size += _entry(address_of(_WORTHS), index * 10 + digit)
    store32(position - WIDTH, _MINUS)
    string.start = position - WIDTH * (result < 0.0)
    string.size, string.reading = string.used - string.start, _IS_NUMBER
    string.number = with_sign_of(size, result)
    return string.address


@inline
def _normalized(mantissa: float) -> tuple[float, int]:
    exponent = 0
    while mantissa >= 10.0:
        mantissa, exponent = mantissa * 0.1, exponent + 1
    while mantissa < 1.0:
        mantissa, exponent = mantissa * 10.0, exponent - 1
    return mantissa, exponent


def printed(result: float, count: int) -> int:
    """With at most `count` digits."""
    if not abs(result) > 1e-300:
        return whole(0)
    if abs(result) == math.inf:
        return objects.copy_of(spelt("+infinity") if result > 0.0 else spelt("-infinity"))
    store8(_line, _MINUS)
    return objects.from_ascii(
        memory.between(_line, _write(_line + (result < 0.0), abs(result), count))
    )


def _write(position: int, size: float, count: int) -> int:
    """Gives the end of what it has written."""
    if 1e-5 < size < 1e10:
        if count >= 12 and truncated(size) == size:
            return _write_whole(position, int(size), 1)
        mantissa, exponent = _normalized(size)
        if exponent < count:
            return _write_with_point(position, _leading(mantissa, count), count - 1 - exponent)
    exponent = int(floor(powers.log10(size) + 1e-10))
    reliable = 15 - (abs(exponent) >= 8) - (abs(exponent) >= 80)
    scaled = size * _entry(address_of(_TENTHS), exponent + _MOST)
    position = _write(position, scaled, min(count, reliable))
    store8(position, ord("e"))
    store8(position + 1, _MINUS if exponent < 0 else _PLUS)
    return _write_whole(position + 2, abs(exponent), 1)


def _leading(mantissa: float, count: int) -> int:
    """As `numerals.leading_digits`."""
    result, rounded_steps = 0, min(count - 1, 2)
    for _ in range(rounded_steps):
        digit = int(mantissa)
        result, mantissa = (result + digit) * 10, (mantissa - float(digit)) * 10.0
    rest = int(mantissa * 4503599627370496.0)
    for _ in range(count - rounded_steps - 1):
        result, rest = (result + (rest >> 52)) * 10, (rest & _FRACTION) * 10
    return result + (rest + (1 << 51) >> 52)


def _write_whole(position: int, size: int, least: int) -> int:
    start = digits.write_before(_line + 112, size, least)
    return memory.copy_on(position, Text(start, _line + 112 - start))


def _write_with_point(position: int, units: int, decimals: int) -> int:
    while decimals and not units % 10:
        units, decimals = units // 10, decimals - 1
    start = digits.write_before(_line + 112, units, decimals + 1)
    point = _line + 112 - decimals
    position = memory.copy_on(position, memory.between(start, point))
    store8(position, _POINT)
    return memory.copy_on(position + 1, Text(point, decimals)) if decimals else position
