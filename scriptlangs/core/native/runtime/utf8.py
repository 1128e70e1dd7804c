"""Characters in UTF-8, and bytes that are none.

As in Python's `surrogateescape`, a byte that is not valid becomes a surrogate on its way in, and
the byte again on its way out.
"""

from scriptlangs.core.native.runtime import buffers, measures
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.measures import is_continuation
from scriptlangs.core.native.runtime.memory import Text, between, end_of, find_byte
from scriptlangs.core.native.subset import (
    Known,
    Vector,
    equal_bytes,
    greater_signed_bytes,
    inline,
    leading_zeros,
    load8,
    load32,
    load_vector,
    lowest_bit,
    move,
    splat,
    store8,
    store32,
    top_bits,
)

_ASCII_SPACES = sum(1 << code for code in range(64) if chr(code).isspace())
_OTHER_SPACES = (0x85, 0xA0, 0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000)


@inline
def width_at(address: int) -> int:
    return max(leading_zeros(~load8(address) << 56), 1)


@inline
def previous(address: int) -> int:
    """Where the character before starts."""
    address -= 1
    while is_continuation(address):
        address -= 1
    return address


@inline
def wide_code_at(address: int) -> int:
    """For a character beyond ASCII."""
    word, width = load32(address), width_at(address)
    high = (word & 0x7F >> width) << 18 | (word & 0x3F00) << 4
    return (high | word >> 10 & 0xFC0 | word >> 24 & 0x3F) >> 24 - 6 * width


def code_at(address: int) -> int:
    return load8(address) if load8(address) < 0x80 else wide_code_at(address)


def put_code(buffer: Buffer, code: int) -> None:
    more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000)
    buffers.put_byte(buffer, 0xFF80 >> more | code >> 6 * more if more else code)
    for shift in range(6 * more - 6, -1, -6):
        buffers.put_byte(buffer, 0x80 | code >> shift & 0x3F)


@inline
def _is_space(address: int) -> bool:
    byte = load8(address)
    if byte < 0xC2:
        return byte <= 32 and _ASCII_SPACES >> byte & 1 != 0
    return _is_wide_space(code_at(address))


def _is_wide_space(code: int) -> bool:
    return 0x2000 <= code <= 0x200A or code in _OTHER_SPACES


def trim(text: Text) -> Text:
    start, end = text.start, end_of(text)
    while start < end and _is_space(start):
        start += width_at(start)
    while start < end and _is_space(previous(end)):
        end = previous(end)
    return between(start, end)


@inline
def skip_ascii(position: int, end: int) -> int:
    while position < end:
        low = load_vector(position) | load_vector(position + 16)
        if top_bits(low | load_vector(position + 32) | load_vector(position + 48)):
            bits = top_bits(load_vector(position)) | top_bits(load_vector(position + 16)) << 16
            bits |= top_bits(load_vector(position + 32)) << 32
            return min(
                position + lowest_bit(bits | top_bits(load_vector(position + 48)) << 48), end
            )
        position += 64
    return end


def is_ascii(text: Text) -> bool:
    return skip_ascii(text.start, end_of(text)) == end_of(text)


@inline
def _from(chunk: Vector, least: Known[int]) -> Vector:
    """In the top bits: which bytes are `least` or more. That is beyond ASCII."""
    return greater_signed_bytes(chunk, splat(least - 1)) & chunk


@inline
def _are_valid(position: int) -> bool:
    """Whether each of sixteen bytes can follow the three before it."""
    chunk, before = load_vector(position), load_vector(position - 1)
    must_continue = _from(before, 0xC0) | _from(load_vector(position - 2), 0xE0)
    must_continue |= _from(load_vector(position - 3), 0xF0)
    wrong = must_continue ^ greater_signed_bytes(splat(0xC0), chunk)
    wrong |= _from(chunk, 0xF5) | equal_bytes(chunk | splat(1), splat(0xC1))
    from_90, from_a0 = _from(chunk, 0x90), _from(chunk, 0xA0)
    wrong |= (
        equal_bytes(before, splat(0xE0)) & ~from_a0 | equal_bytes(before, splat(0xED)) & from_a0
    )
    wrong |= (
        equal_bytes(before, splat(0xF0)) & ~from_90 | equal_bytes(before, splat(0xF4)) & from_90
    )
    return not top_bits(wrong)


def _past_valid(position: int, end: int) -> int:
    """The start of a character, up to which all is valid. The three bytes before are valid too."""
    start = position
    while position + 16 <= end and _are_valid(position):
        position += 16
        if not load32(position - 4) & 0x80808080:
            position = skip_ascii(position, end)
    return previous(position) if position > start else start


def first_invalid(position: int, end: int) -> int:
    """The address of the first byte that is not valid, or `end`."""
    singly_until = position + 3
    while position < end:
        if position >= singly_until:
            position = _past_valid(position, end)
            singly_until = position + 20
        word, width = load32(position), 0
        if not word & 0x80:
            position = skip_ascii(position, end)
            continue
        if word & 0xC0E0 == 0x80C0:
            width = 2 * (word & 0x1E != 0)
        elif word & 0xC0C0F0 == 0x8080E0:
            width = 3 * (word & 0x200F != 0 and word & 0x200F != 0x200D)
        elif word & 0xC0C0C0F8 == 0x808080F0:
            width = 4 * (1 <= (word & 7) << 2 | word >> 12 & 3 <= 16)
        if not width or position + width > end:
            return position
        position += width
    return end


def escape(text: Text, buffer: Buffer) -> None:
    buffers.clear(buffer)
    measures.seen.escapes = True
    position, end = text.start, end_of(text)
    while position < end:
        invalid = first_invalid(position, end)
        buffers.put(buffer, between(position, invalid))
        if invalid < end:
            byte, target = load8(invalid), buffers.reserve(buffer, 3)
            store32(target, 0x80B0ED | byte >> 6 << 8 | (byte & 0x3F) << 16)
            buffer.end = target + 3
        position = invalid + 1
    measures.renew(buffers.content(buffer))


def unescape(position: int, end: int) -> int:
    """In place. Gives the new end."""
    target = position = find_byte(position, end, 0xED)
    while position < end:
        is_escape = load8(position + 1) & 0xFE == 0xB2
        if is_escape:
            store8(target, load8(position + 1) << 6 | load8(position + 2) & 0x3F)
            target, position = target + 1, position + 3
        plain_end = find_byte(position + (not is_escape), end, 0xED)
        move(target, position, plain_end - position)
        target, position = target + plain_end - position, plain_end
    return target
