"""A stable merge sort."""

from collections.abc import Callable

from scriptlangs.core.native.runtime import arena
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    Record,
    load8,
    load_vector,
    move,
    size_of,
    store_vector,
)


class Item(Record):
    """Ranks decide where they differ."""

    rank: int
    subject: int


ITEM_SIZE = size_of(Item)


def rank_of(text: Text) -> int:
    """The first seven bytes."""
    rank = 0
    for offset in range(7):
        rank = rank << 8 | (load8(text.start + offset) if offset < text.size else 0)
    return rank


def sort(items: int, count: int, sign: int, difference: Callable[[int, int], int]) -> None:
    """Ascending for a `sign` of 1, descending for -1. `difference` compares two subjects."""
    size, mark = count * ITEM_SIZE, arena.mark()
    source, target, run = items, arena.allocate(size), ITEM_SIZE
    while run < size:
        start = 0
        while start < size:
            middle, end = source + min(start + run, size), source + min(start + 2 * run, size)
            _merge(source + start, middle, end, target + start, sign, difference)
            start += 2 * run
        source, target, run = target, source, 2 * run
    move(items, source, size)
    arena.release(mark)


def _merge(
    left: int, middle: int, end: int, target: int, sign: int, difference: Callable[[int, int], int]
) -> None:
    right = middle
    while left < middle or right < end:
        takes_right = left == middle
        if left < middle and right < end:
            found = Item(left).rank - Item(right).rank
            if not found:
                found = difference(Item(left).subject, Item(right).subject)
            takes_right = found * sign > 0
        store_vector(target, load_vector(left + (right - left) * takes_right))
        target += ITEM_SIZE
        right += ITEM_SIZE * takes_right
        left += ITEM_SIZE * (not takes_right)
