"""A stable merge sort."""

from collections.abc import Callable

from scriptlangs.core.native.runtime import arena, buffers
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text, after
from scriptlangs.core.native.subset import (
    Record,
    inline,
    load8,
    load64,
    load_vector,
    move,
    select,
    size_of,
    static,
    store_vector,
)


class Item(Record):
    """Ranks decide where they differ."""

    rank: int
    subject: int


ITEM_SIZE = size_of(Item)
_STEP = 7
_GOES_ON = _STEP + 1
# Three words for each row of tied items: its start, its end, and how many bytes of them agree.
_unfinished = static(Buffer)


@inline
def _rank_of(text: Text) -> int:
    """The first seven bytes, and then the size, or `_GOES_ON`."""
    rank = 0
    for offset in range(_STEP):
        rank = rank << 8 | select(load8(text.start + offset), 0, offset < text.size)
    return rank << 4 | min(text.size, _GOES_ON)


@inline
def by_rank_alone(left: int, right: int) -> int:
    return 0


def sort_texts(items: int, count: int, sign: int, text_of: Callable[[int], Text]) -> None:
    """By the text of each subject, a few bytes at a time, so that no text is read often."""
    start, end, depth = items, items + count * ITEM_SIZE, 0
    while True:
        is_mixed = False
        for item in range(start, end, ITEM_SIZE):
            Item(item).rank = _rank_of(after(text_of(Item(item).subject), depth))
            is_mixed |= Item(item).rank != Item(start).rank
        if is_mixed:
            sort(start, (end - start) // ITEM_SIZE, sign, by_rank_alone)
        _note_ties(start, end, depth + _STEP)
        if not buffers.size_in(_unfinished):
            return
        _unfinished.end -= 24
        top = _unfinished.end
        start, end, depth = load64(top), load64(top + 8), load64(top + 16)


def _note_ties(start: int, end: int, depth: int) -> None:
    while start < end:
        beyond = start + ITEM_SIZE
        while beyond < end and Item(beyond).rank == Item(start).rank:
            beyond += ITEM_SIZE
        if beyond - start > ITEM_SIZE and Item(start).rank & 15 == _GOES_ON:
            buffers.put_word(_unfinished, start)
            buffers.put_word(_unfinished, beyond)
            buffers.put_word(_unfinished, depth)
        start = beyond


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
