"""Irie's lists. An item is one word: a value, or a pointer to one that must never move.

The items lie in a row with room at both ends, so that a list also serves as a queue.
"""

from scriptlangs.core.native.runtime import heap
from scriptlangs.core.native.subset import U32, Record, load64, move
from scriptlangs.pascal.backends.native.runtime import pointers, shared

# What an item that is a pointer has in place of a shape, if its value has no handles.
UNMANAGED = 1


class List(Record):
    start: U32
    length: U32
    block: U32
    size: U32


def open_gap(items: List, index: int) -> int:
    """Gives the address of the new item."""
    length = items.length
    if index < length >> 1 and items.start > items.block:
        items.start -= 8
        move(items.start, items.start + 8, 8 * index)
    else:
        if items.start + 8 * length >= items.block + items.size:
            _make_room(items, 0)
        elif index < length >> 1:
            _make_room(items, length >> 1)
            return open_gap(items, index)
        if index < length:
            gap = items.start + 8 * index
            move(gap + 8, gap, 8 * (length - index))
    items.length = length + 1
    return items.start + 8 * index


def _make_room(items: List, before: int) -> None:
    size = heap.rounded(16 * items.length + 32)
    block = heap.allocate(size)
    move(block + 8 * before, items.start, 8 * items.length)
    if items.block:
        heap.free(items.block, items.size)
    items.start, items.block, items.size = block + 8 * before, block, size


def delete(items: List, index: int, count: int, shape: int) -> None:
    """`shape` is 0 if the items are values."""
    count = min(count, items.length - index)
    if count <= 0:
        return
    gap, rest = items.start + 8 * index, items.length - index - count
    for item in range(gap, gap + 8 * count if shape else 0, 8):
        if shape != UNMANAGED:
            shared.visit_all(pointers.address_in(load64(item)), 1, shape, False)
        pointers.dispose(load64(item))
    if index < rest:
        move(items.start + 8 * count, items.start, 8 * index)
        items.start += 8 * count
    else:
        move(gap, gap + 8 * count, 8 * rest)
    items.length -= count


def end(items: List, shape: int) -> None:
    delete(items, 0, items.length, shape)
    if items.block:
        heap.free(items.block, items.size)
