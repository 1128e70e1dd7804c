"""Memory for the values inside an expression: taken in order, and released back to a mark."""

from scriptlangs.core.native.runtime import heap, measures
from scriptlangs.core.native.runtime.memory import WRITE_SLACK, Text, copy
from scriptlangs.core.native.subset import Record, below, inline, move, size_of, static

_CHUNK = 1 << 16


class _Chunk(Record):
    """The bounds of the current chunk. Each chunk starts with those of the one before."""

    start: int
    room: int


class _Top(Record):
    position: int


_HEADER = size_of(_Chunk)
_current = static(_Chunk)
_top = static(_Top)


@inline
def allocate(size: int) -> int:
    """`copy` may write to it."""
    block = _top.position
    if size >= measures.LONG or block + size > _current.start + _current.room:
        return _allocate_slowly(size)
    _top.position = block + size
    return block


def _allocate_slowly(size: int) -> int:
    if size > heap.MAX_SIZE:
        heap.out_of_memory()
    if _top.position + size > _current.start + _current.room:
        whole = heap.rounded(max(size + _HEADER + WRITE_SLACK, _CHUNK))
        chunk = _Chunk(heap.allocate(whole))
        chunk.start, chunk.room = _current.start, _current.room
        _current.start = _top.position = chunk.address + _HEADER
        _current.room = whole - _HEADER - WRITE_SLACK
    block = _top.position
    _top.position = block + size
    measures.renew(Text(block, size))
    return block


@inline
def mark() -> int:
    return _top.position


@inline
def _is_in_chunk(position: int) -> bool:
    return not below(_current.room, position - _current.start)


@inline
def release(position: int) -> None:
    """A mark of 0 releases everything."""
    if _top.position != position:
        _release(position)


def _release(position: int) -> None:
    _top.position = position
    while not _is_in_chunk(position):
        chunk, room = _Chunk(_current.start - _HEADER), _current.room
        _current.start, _current.room = chunk.start, chunk.room
        heap.free(chunk.address, room + _HEADER + WRITE_SLACK)


def reset() -> int:
    """Release everything, and give a mark that is cheap to come back to."""
    release(0)
    allocate(1)
    return mark()


def release_keeping(position: int, text: Text) -> Text:
    """A copy of `text` is all that stays above the mark."""
    if _is_in_chunk(position) and _is_in_chunk(position + text.size):
        if text.size <= 16:
            copy(position, text)
        else:
            move(position, text.start, text.size)
            measures.renew(Text(position, text.size))
        _top.position = position + text.size
        return Text(position, text.size)
    spare = heap.allocate(text.size + WRITE_SLACK)
    copy(spare, text)
    release(position)
    kept = copied(Text(spare, text.size))
    heap.free(spare, text.size + WRITE_SLACK)
    return kept


def copied(text: Text) -> Text:
    block = allocate(text.size)
    copy(block, text)
    return Text(block, text.size)


def joined(left: Text, right: Text) -> Text:
    block = allocate(left.size + right.size)
    copy(block, left)
    copy(block + left.size, right)
    return Text(block, left.size + right.size)
