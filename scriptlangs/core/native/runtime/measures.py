"""Counting and finding characters in UTF-8.

While a module has seen only ASCII, a character is a byte. Otherwise a few cursors remember how far
long texts have been counted, so that walking through one is linear. Whoever writes a long text
must therefore call `renew`, or take its cursors along with `lift` and `settle`.
"""

from scriptlangs.core.native.runtime.memory import Text, end_of, part
from scriptlangs.core.native.subset import (
    Record,
    bit_count,
    greater_signed_bytes,
    inline,
    load8,
    load_vector,
    size_of,
    static,
    static_bytes,
    top_bits,
    vector_of,
)

LONG = 512
_LAST_CONTINUATION = b"\xbf" * 16


class _Cursor(Record):
    """`key` is twice the text's start, plus one for a cursor that stays at the end.

    A lifted cursor has the key -2, or -1 for the end.
    """

    key: int
    offset: int
    index: int


class Seen(Record):
    beyond_ascii: bool
    escapes: bool  # of invalid bytes; see `utf8`
    turn: int


_CURSOR = size_of(_Cursor)
_ALL_CURSORS = 8 * _CURSOR
_cursors = static_bytes(_ALL_CURSORS)
seen = static(Seen)


@inline
def note_foreign(is_wide: bool) -> None:
    """For a text from the host."""
    seen.beyond_ascii |= is_wide
    seen.escapes |= is_wide


@inline
def renew(text: Text) -> None:
    """These bytes are about to change, or just have."""
    if text.size >= LONG:
        forget(text)


def forget(text: Text) -> None:
    if seen.beyond_ascii:
        for address in range(_cursors, _cursors + _ALL_CURSORS, _CURSOR):
            cursor = _Cursor(address)
            start = cursor.key >> 1
            if start >= 0 and start <= end_of(text) and start + cursor.offset > text.start:
                cursor.key = cursor.offset = 0


@inline
def lift(text: Text, offset: int, size: int, new: Text) -> None:
    """`size` bytes of a text are about to be replaced, and it may move. `settle` must follow."""
    if seen.beyond_ascii and text.size >= LONG and text.size - size + new.size >= LONG:
        _lift(text, offset, size, new)


def _lift(text: Text, offset: int, size: int, new: Text) -> None:
    for address in range(_cursors, _cursors + _ALL_CURSORS, _CURSOR):
        cursor = _Cursor(address)
        if cursor.key >> 1 == text.start:
            cursor.key = (cursor.key & 1) - 2
            if cursor.offset > text.size:
                cursor.index -= _count(part(text, text.size, cursor.offset))
                cursor.offset = text.size
            if cursor.offset >= offset + size:
                cursor.index += _count(new) - _count(part(text, offset, offset + size))
                cursor.offset += new.size - size
            elif cursor.offset > offset:
                cursor.index -= _count(part(text, offset, cursor.offset))
                cursor.offset = offset


@inline
def settle(text: Text) -> None:
    if seen.beyond_ascii and text.size >= LONG:
        _settle(text)


def _settle(text: Text) -> None:
    forget(text)
    for address in range(_cursors, _cursors + _ALL_CURSORS, _CURSOR):
        if _Cursor(address).key < 0:
            _Cursor(address).key += 2 * text.start + 2


def _cursor_for(key: int) -> _Cursor:
    for address in range(_cursors, _cursors + _ALL_CURSORS, _CURSOR):
        if _Cursor(address).key == key:
            return _Cursor(address)
    return _new_cursor(key, 0, 0)


def _new_cursor(key: int, offset: int, index: int) -> _Cursor:
    seen.turn = (seen.turn + _CURSOR) % _ALL_CURSORS
    cursor = _Cursor(_cursors + seen.turn)
    cursor.key, cursor.offset, cursor.index = key, offset, index
    return cursor


def _cursor_near(text: Text, index: int, count: int) -> _Cursor:
    """One that is far away is left where it is, since a script may walk from several places."""
    from_offset, from_index = 0, 0
    if count - index < index:
        from_offset, from_index = text.size, count
    for address in range(_cursors, _cursors + _ALL_CURSORS, _CURSOR):
        cursor = _Cursor(address)
        if cursor.key == 2 * text.start and cursor.offset <= text.size:
            if abs(cursor.index - index) < LONG:
                return cursor
            if abs(cursor.index - index) < abs(from_index - index):
                from_offset, from_index = cursor.offset, cursor.index
    return _new_cursor(2 * text.start, from_offset, from_index)


@inline
def is_continuation(address: int) -> bool:
    return load8(address) & 0xC0 == 0x80


@inline
def _starts(address: int) -> int:
    return top_bits(greater_signed_bytes(load_vector(address), vector_of(_LAST_CONTINUATION)))


def _count(text: Text) -> int:
    count, position = 0, text.start
    while position + 16 <= end_of(text):
        count += bit_count(_starts(position))
        position += 16
    return count + bit_count(_starts(position) & (1 << end_of(text) - position) - 1)


def _count_to(text: Text, offset: int, is_end: bool) -> int:
    if offset < LONG:
        return _count(part(text, 0, offset))
    cursor = _cursor_for(2 * text.start + is_end)
    if offset >= cursor.offset:
        cursor.index += _count(part(text, cursor.offset, offset))
    else:
        cursor.index -= _count(part(text, offset, cursor.offset))
    cursor.offset = offset
    return cursor.index


@inline
def length(text: Text) -> int:
    return _count_to(text, text.size, True) if seen.beyond_ascii else text.size


@inline
def index_at(text: Text, offset: int) -> int:
    """How many characters stand before a byte."""
    return _count_to(text, offset, False) if seen.beyond_ascii else offset


@inline
def offset_of(text: Text, index: int) -> int:
    """Where a character starts; the text's size if it has no more than `index`."""
    return _offset_of(text, index) if seen.beyond_ascii else min(index, text.size)


def _offset_of(text: Text, index: int) -> int:
    if text.size < LONG or index < 64:
        return _advanced(text, 0, index)
    count = length(text)
    if index >= count or count == text.size:
        return text.size if index >= count else index
    cursor = _cursor_near(text, index, count)
    while cursor.index > index + 16:
        cursor.offset -= 16
        cursor.index -= bit_count(_starts(text.start + cursor.offset))
    while cursor.index > index:
        cursor.offset -= 1
        cursor.index -= not is_continuation(text.start + cursor.offset)
    cursor.offset = _advanced(text, cursor.offset, index - cursor.index)
    cursor.index = index
    return cursor.offset


def _advanced(text: Text, offset: int, count: int) -> int:
    while offset < text.size:
        starts = _starts(text.start + offset)
        if bit_count(starts) > count:
            for _ in range(count):
                starts &= starts - 1
            return min(offset + bit_count(~starts & starts - 1), text.size)
        count -= bit_count(starts)
        offset += 16
    return text.size
