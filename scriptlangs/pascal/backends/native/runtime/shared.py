"""Long strings and dynamic arrays: blocks that count who refers to them. 0 is the empty one.

A *shape* says where a type has such handles. It is words of 32 bits: the type's size, and the size
of its entries. An entry is an offset, a count, a stride, and the size of the entries that describe
each of those parts; there are none if the parts are handles.
"""

from typing import NamedTuple

from scriptlangs.core.native.runtime import heap
from scriptlangs.core.native.runtime.memory import WRITE_SLACK, Text, copy
from scriptlangs.core.native.subset import (
    U32,
    Record,
    fill,
    inline,
    load32,
    load64,
    move,
    store8,
    store16,
    store32,
)
from scriptlangs.pascal.backends.native.protocol import SHARED_HEADER
from scriptlangs.pascal.backends.native.runtime import scratch, texts

_OVERHEAD = SHARED_HEADER + WRITE_SLACK + 1
_FAR = 4
LONG_TEXT = 4096  # a shorter one is moved, and not its header


class Shared(Record):
    """A string has a zero after its characters. `shape` is that of elements with handles.

    The header of a string with spare bytes before it has moved up by `shape` bytes, or else, if
    that is `_FAR`, by the number that lies before it. No shape has so low an address.
    """

    size: U32
    users: U32
    length: U32
    shape: U32


class Span(NamedTuple):
    start: int
    length: int


def make(length: int, room: int, shape: int) -> int:
    """With `room` for bytes, which are not cleared."""
    size = heap.rounded(room + _OVERHEAD)
    block = Shared(heap.allocate(size))
    block.size, block.users, block.length, block.shape = size, 1, length, shape
    return block.address


@inline
def room_of(handle: int) -> int:
    return Shared(handle).size - _OVERHEAD


@inline
def is_own(handle: int) -> bool:
    """Never for 0."""
    return Shared(handle).users == 1


@inline
def retained(handle: int) -> int:
    if handle:
        Shared(handle).users += 1
    return handle


def release(handle: int) -> None:
    if not handle:
        return
    block = Shared(handle)
    block.users -= 1
    if not block.users:
        moved = 0
        if block.shape > _FAR:
            visit_all(handle + SHARED_HEADER, block.length, block.shape, False)
        elif block.shape:
            moved = _moved_by(handle)
        heap.free(handle - moved, block.size + moved)


@inline
def _moved_by(handle: int) -> int:
    return load32(handle - _FAR) if Shared(handle).shape == _FAR else Shared(handle).shape


def _reframed(handle: int, part: Text) -> int:
    """Makes other bytes of its block the text of a string that no one else refers to."""
    block = Shared(part.start - SHARED_HEADER)
    step = block.address - handle
    size, moved = Shared(handle).size - step, _moved_by(handle) + step
    block.size, block.users, block.length, block.shape = size, 1, part.size, min(moved, _FAR)
    if moved >= _FAR:
        store32(block.address - _FAR, moved)
    store8(part.start + part.size, 0)
    return block.address


def widened(handle: int, count: int) -> int:
    """Gives up a string that no one else refers to for one with `count` more bytes at its start."""
    text = text_of(handle)
    if _moved_by(handle) < count:
        before, after = count + (text.size >> 1), text.size >> 2
        new = make(0, before + text.size + after, 0)
        move(new + SHARED_HEADER + before, text.start, text.size)
        release(handle)
        handle, text = new, Text(new + SHARED_HEADER + before, text.size)
    return _reframed(handle, Text(text.start - count, text.size + count))


def visit_all(start: int, count: int, shape: int, is_retaining: bool) -> None:
    """Retain or release the handles in neighbouring variables."""
    for index in range(count):
        _visit(start + index * load32(shape), shape + 8, load32(shape + 4), is_retaining)


def _visit(start: int, entry: int, size: int, is_retaining: bool) -> None:
    end = entry + size
    while entry < end:
        inner = load32(entry + 12)
        for index in range(load32(entry + 4)):
            part = start + load32(entry) + index * load32(entry + 8)
            if inner:
                _visit(part, entry + 16, inner, is_retaining)
            elif is_retaining:
                retained(load64(part))
            else:
                release(load64(part))
        entry += 16 + inner


def assign(target: int, source: int, shape: int) -> None:
    """For a variable with handles. The source may lie in one of the target's own arrays."""
    size, old = load32(shape), scratch.top()
    scratch.add(Text(target, size))
    visit_all(source, 1, shape, True)
    move(target, source, size)
    visit_all(old, 1, shape, False)
    scratch.release(old)


def clear(address: int, shape: int) -> None:
    visit_all(address, 1, shape, False)
    fill(address, 0, load32(shape))


@inline
def text_of(handle: int) -> Text:
    return Text(handle + SHARED_HEADER, Shared(handle).length)


@inline
def span_of(handle: int) -> Span:
    return Span(handle + SHARED_HEADER, Shared(handle).length)


def from_text(text: Text) -> int:
    if not text.size:
        return 0
    handle = make(text.size, text.size, 0)
    copy(handle + SHARED_HEADER, text)
    store8(handle + SHARED_HEADER + text.size, 0)
    return handle


def replaced(handle: int, text: Text) -> int:
    """Gives up `handle` for one with the text, which may be a part of it."""
    room = room_of(handle)
    if is_own(handle) and 0 < text.size <= room <= 4 * text.size + 256:
        start = handle + SHARED_HEADER
        if text.size > LONG_TEXT and start < text.start < start + room:
            return _reframed(handle, text)
        if text.start != start:
            copy(start, text)  # it goes forward, so a later part of the same block is safe
        store8(start + text.size, 0)
        Shared(handle).length = text.size
        return handle
    new = from_text(text)
    release(handle)
    return new


def appended(handle: int, text: Text) -> int:
    """The same, for one with the text after its own."""
    length, new = Shared(handle).length, handle
    if not text.size:
        return handle
    if not is_own(handle) or length + text.size > room_of(handle):
        new = make(length, length + text.size + (length >> 1), 0)
        copy(new + SHARED_HEADER, text_of(handle))
    copy(new + SHARED_HEADER + length, text)
    store8(new + SHARED_HEADER + length + text.size, 0)
    Shared(new).length = length + text.size
    if new != handle:
        release(handle)
    return new


@inline
def own_text(handle: int) -> int:
    """The same, for one that no one else refers to."""
    return handle if is_own(handle) else replaced(handle, text_of(handle))


@inline
def with_character(handle: int, code: int) -> int:
    """As `appended`."""
    length = Shared(handle).length
    if not is_own(handle) or length >= room_of(handle):
        return appended(handle, texts.character(code))
    store16(handle + SHARED_HEADER + length, code)
    Shared(handle).length = length + 1
    return handle
