"""Bytes with an owner, which grow at either end. All zeros is an empty buffer."""

from scriptlangs.core.native.runtime import arena, heap, measures
from scriptlangs.core.native.runtime.memory import EMPTY, WRITE_SLACK, Text, between, copy, end_of
from scriptlangs.core.native.subset import (
    U32,
    Record,
    inline,
    move,
    size_of,
    static,
    store8,
    store64,
)


class Buffer(Record):
    """The content runs from `start` to `end`, and the room from `base` to `limit`."""

    start: U32
    end: U32
    base: U32
    limit: U32


BUFFER_SIZE = size_of(Buffer)
# For building a result of unknown size, during which no other is built.
scratch = static(Buffer)


@inline
def content(buffer: Buffer) -> Text:
    return between(buffer.start, buffer.end)


@inline
def size_in(buffer: Buffer) -> int:
    return buffer.end - buffer.start


@inline
def holds(buffer: Buffer, text: Text) -> bool:
    return text.start >= buffer.base and text.start < buffer.limit


@inline
def clear(buffer: Buffer) -> None:
    buffer.start = buffer.end = buffer.base


@inline
def initialise(buffer: Buffer) -> None:
    store64(buffer.address, 0)
    store64(buffer.address + 8, 0)


@inline
def swap(first: Buffer, second: Buffer) -> None:
    start, end, base, limit = first.start, first.end, first.base, first.limit
    first.start, first.end = second.start, second.end
    first.base, first.limit = second.base, second.limit
    second.start, second.end, second.base, second.limit = start, end, base, limit


def create() -> Buffer:
    buffer = Buffer(heap.allocate(BUFFER_SIZE))
    initialise(buffer)
    return buffer


def dispose(buffer: Buffer) -> None:
    """Frees the room, and leaves the buffer empty."""
    if buffer.base:
        heap.free(buffer.base, buffer.limit - buffer.base + WRITE_SLACK)
        initialise(buffer)


def destroy(buffer: Buffer) -> None:
    dispose(buffer)
    heap.free(buffer.address, BUFFER_SIZE)


def _regrow(buffer: Buffer, front: int, back: int) -> None:
    """Move the content to new room that has this much space before and after it."""
    old = content(buffer)
    whole = heap.rounded(front + old.size + back + WRITE_SLACK + 1)
    base = heap.allocate(whole)
    copy(base + front, old)
    dispose(buffer)
    buffer.base, buffer.limit = base, base + whole - WRITE_SLACK
    buffer.start, buffer.end = base + front, base + front + old.size
    measures.renew(content(buffer))


@inline
def reserve(buffer: Buffer, size: int) -> int:
    """Where `size` more bytes can be written. The content may move."""
    if buffer.end + size >= buffer.limit:
        _make_room(buffer, size)
    return buffer.end


def _make_room(buffer: Buffer, size: int) -> None:
    held = size_in(buffer)
    _regrow(buffer, min(buffer.start - buffer.base, held), size + min(held, heap.MAX_SIZE >> 3))


def put(buffer: Buffer, text: Text) -> None:
    """Append to a buffer whose content is never measured. `text` is not its own."""
    target = reserve(buffer, text.size)
    copy(target, text)
    buffer.end = target + text.size


@inline
def put_byte(buffer: Buffer, byte: int) -> None:
    target = reserve(buffer, 1)
    store8(target, byte)
    buffer.end = target + 1


def put_word(buffer: Buffer, word: int) -> None:
    target = reserve(buffer, 8)
    store64(target, word)
    buffer.end = target + 8


def take(buffer: Buffer) -> Text:
    """Move the content to the arena."""
    text = arena.copied(content(buffer))
    clear(buffer)
    return text


@inline
def _apart(buffer: Buffer, text: Text) -> Text:
    return arena.copied(text) if holds(buffer, text) else text


def assign(buffer: Buffer, text: Text) -> None:
    if holds(buffer, text):
        buffer.start, buffer.end = text.start, end_of(text)
        return
    clear(buffer)
    put(buffer, text)
    measures.renew(content(buffer))


def append(buffer: Buffer, text: Text) -> None:
    append_other(buffer, _apart(buffer, text))


@inline
def append_other(buffer: Buffer, text: Text) -> None:
    """`text` is not its own."""
    before, target = size_in(buffer), reserve(buffer, text.size)
    copy(target, text)
    buffer.end = target + text.size
    if before + text.size >= measures.LONG:
        changed = buffer.start + (before if before >= measures.LONG else 0)
        measures.forget(between(changed, buffer.end))


def narrow(buffer: Buffer, text: Text) -> None:
    """As `assign`, for what is likely a part of the content."""
    old = content(buffer)
    if text.size < measures.LONG or text.start <= old.start or end_of(text) > buffer.end:
        assign(buffer, text)
        return
    measures.lift(old, 0, text.start - old.start, EMPTY)
    buffer.start, buffer.end = text.start, end_of(text)
    measures.settle(text)


@inline
def _reserve_front(buffer: Buffer, size: int) -> None:
    if buffer.start - size < buffer.base:
        held = size_in(buffer)
        _regrow(buffer, size + held, min(buffer.limit - buffer.end, held))


def prepend(buffer: Buffer, text: Text) -> None:
    text = _apart(buffer, text)
    measures.lift(content(buffer), 0, 0, text)
    _reserve_front(buffer, text.size)
    buffer.start -= text.size
    move(buffer.start, text.start, text.size)
    measures.settle(content(buffer))


def splice(buffer: Buffer, offset: int, size: int, text: Text) -> None:
    """Put `text` in the place of `size` bytes. In a long text, the shorter side makes way."""
    text = _apart(buffer, text)
    growth, rest = text.size - size, size_in(buffer) - offset - size
    measures.lift(content(buffer), offset, size, text)
    if not (offset or text.size):
        buffer.start += size
    elif growth and offset + measures.LONG < rest:
        _reserve_front(buffer, growth)
        move(buffer.start - growth, buffer.start, offset)
        buffer.start -= growth
    elif growth:
        reserve(buffer, max(growth, 0))
        move(buffer.end - rest + growth, buffer.end - rest, rest)
        buffer.end += growth
    move(buffer.start + offset, text.start, text.size)
    measures.settle(content(buffer))
