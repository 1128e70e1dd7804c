"""The separator, and CSV's quotes."""

from scriptlangs.core.native.runtime import buffers, memory
from scriptlangs.core.native.runtime.buffers import Buffer, content, put, put_byte, scratch
from scriptlangs.core.native.runtime.memory import (
    Text,
    between,
    bits_of,
    end_of,
    find_byte,
    literal,
)
from scriptlangs.core.native.subset import inline, load8, lowest_bit, splat, static
from scriptlangs.gsc.backends.native.protocol import NEWLINE, RETURN

QUOTE = ord('"')

mark = static(Buffer)


@inline
def separator() -> Text:
    return content(mark)


def closing_quote(opening: int, end: int) -> int:
    """`end` if there is none."""
    position = opening - 1
    while True:
        position = find_byte(position + 2, end, QUOTE)
        if position + 1 >= end or load8(position + 1) != QUOTE:
            return position


def record_end(start: int, end: int) -> int:
    """The address after the record's newline; `end` without one, and `start` if a quote is open."""
    position, quotes, newlines = start, splat(QUOTE), splat(NEWLINE)
    while position < end:
        bits = bits_of(position, quotes) | bits_of(position, newlines)
        bits |= (bits_of(position + 16, quotes) | bits_of(position + 16, newlines)) << 16
        if not bits:
            position += 32
            continue
        position += lowest_bit(bits)
        if position >= end or load8(position) != QUOTE:
            return min(position + 1, end)
        field = position - separator().size
        if position == start or (field >= start and memory.starts_with(field, separator())):
            position = closing_quote(position, end)
            if position == end:
                return start
        position += 1
    return end


def unquoted(cell: Text) -> Text:
    position, end = cell.start + 1, end_of(cell)
    quote = find_byte(position, end, QUOTE)
    if quote + 1 >= end:
        return between(position, quote)
    while quote + 1 < end and load8(quote + 1) == QUOTE:
        put(scratch, between(position, quote + 1))
        position = quote + 2
        quote = find_byte(position, end, QUOTE)
    put(scratch, between(position, quote))
    put(scratch, between(min(quote + 1, end), end))
    return buffers.take(scratch)


def csv_field(value: Text, is_alone: bool) -> Text:
    if not value.size:
        return literal(b'""') if is_alone else value
    for position in range(value.start, end_of(value), 16):
        bits = bits_of(position, splat(QUOTE)) | bits_of(position, splat(load8(mark.start)))
        bits |= bits_of(position, splat(NEWLINE)) | bits_of(position, splat(RETURN))
        if bits and position + lowest_bit(bits) < end_of(value):
            return _quoted(value)
    return value


def _quoted(value: Text) -> Text:
    is_needed = memory.find(value, separator()) >= 0
    put_byte(scratch, QUOTE)
    for position in range(value.start, end_of(value)):
        byte = load8(position)
        is_needed |= byte in (QUOTE, NEWLINE, RETURN)
        put_byte(scratch, byte)
        if byte == QUOTE:
            put_byte(scratch, byte)
    put_byte(scratch, QUOTE)
    quoted = buffers.take(scratch)
    return quoted if is_needed else value
