"""Dynamic arrays. `size` is that of an element, and `shape` tells where that has handles.

A function that changes an array takes over its handle, and gives the new one.
"""

from scriptlangs.core.native.subset import (
    Known,
    fill,
    inline,
    move,
    store8,
    store16,
    store32,
    store64,
)
from scriptlangs.pascal.backends.native.protocol import SHARED_HEADER
from scriptlangs.pascal.backends.native.runtime import shared
from scriptlangs.pascal.backends.native.runtime.shared import Shared, Span


def _copy(target: int, source: int, count: int, size: int, shape: int) -> None:
    move(target, source, count * size)
    if shape:
        shared.visit_all(target, count, shape, True)


def copied(items: Span, start: int, count: int, size: int, shape: int) -> int:
    first = max(start, 0)
    length = min(start + min(count, 1 << 40), items.length) - first
    if length <= 0:
        return 0
    handle = shared.make(length, length * size, shape)
    _copy(handle + SHARED_HEADER, items.start + first * size, length, size, shape)
    return handle


def _with_room(handle: int, length: int, size: int, shape: int) -> int:
    """One that no one else refers to. It keeps at most `length` elements."""
    old = Shared(handle).length
    kept = min(old, length)
    if shared.is_own(handle) and length * size <= shared.room_of(handle):
        if shape:
            shared.visit_all(handle + SHARED_HEADER + kept * size, old - kept, shape, False)
        Shared(handle).length = kept
        return handle
    room = max(length, old + (old >> 1)) if length > old else length
    new = shared.make(kept, room * size, shape)
    if shared.is_own(handle):
        move(new + SHARED_HEADER, handle + SHARED_HEADER, kept * size)
        Shared(handle).length = 0
    else:
        _copy(new + SHARED_HEADER, handle + SHARED_HEADER, kept, size, shape)
    shared.release(handle)
    return new


def resized(handle: int, length: int, size: int, shape: int) -> int:
    if not length:
        shared.release(handle)
        return 0
    handle = _with_room(handle, length, size, shape)
    kept = Shared(handle).length
    fill(handle + SHARED_HEADER + kept * size, 0, (length - kept) * size)
    Shared(handle).length = length
    return handle


def inserted(handle: int, items: Span, index: int, size: int, shape: int) -> int:
    if not items.length:
        return handle
    old = Shared(handle).length
    is_part = handle <= items.start <= handle + SHARED_HEADER + old * size
    kept = shared.retained(handle if is_part else 0)
    handle = _with_room(handle, old + items.length, size, shape)
    index = min(max(index, 0), old)
    gap = handle + SHARED_HEADER + index * size
    move(gap + items.length * size, gap, (old - index) * size)
    _copy(gap, items.start, items.length, size, shape)
    Shared(handle).length = old + items.length
    shared.release(kept)
    return handle


def deleted(handle: int, start: int, count: int, size: int, shape: int) -> int:
    old = Shared(handle).length
    count = min(count, old - start)
    if start < 0 or count <= 0:
        return handle
    if count == old:
        return resized(handle, 0, size, shape)
    handle = _with_room(handle, old, size, shape)
    gap = handle + SHARED_HEADER + start * size
    if shape:
        shared.visit_all(gap, count, shape, False)
    move(gap, gap + count * size, (old - start - count) * size)
    Shared(handle).length = old - count
    return handle


def resized_text(handle: int, length: int) -> int:
    """For a long string."""
    handle = resized(handle, max(length, 0), 1, 0)
    if handle:
        store8(handle + SHARED_HEADER + length, 0)
    return handle


def move_values(target: int, source: int, count: int, size: int, shape: int) -> None:
    """`move`, for whole variables that have handles."""
    shared.visit_all(source, count, shape, True)
    shared.visit_all(target, count, shape, False)
    move(target, source, count * size)


@inline
def fill_with(start: int, count: int, value: int, size: Known[int]) -> None:
    if size == 1:
        fill(start, value, count)
    else:
        for address in range(start, start + size * count, size):
            (store16 if size == 2 else store32 if size == 4 else store64)(address, value)
