"""Sets of any ordinals, as a `Text` of words: where each run of members starts, and where it ends.

An end is just past the run. The words ascend, so equal sets have equal bytes.
"""

from scriptlangs.core.native.runtime.memory import Text, end_of, part
from scriptlangs.core.native.subset import (
    Record,
    fill,
    inline,
    load8,
    load64,
    lowest_bit,
    static,
    store8,
    store64,
)
from scriptlangs.pascal.backends.native.runtime import editing, scratch, shared
from scriptlangs.pascal.backends.native.runtime.cells import Cell

# For `combined`: a bit for each case, from "in neither" over left and right to "in both".
UNION, INTERSECTION, DIFFERENCE, EITHER = 0b1110, 0b1000, 0b0010, 0b0110
_FEW_RUNS = 8
_NONE_LEFT = (1 << 63) - 1


class _Search(Record):
    offset: int


_search = static(_Search)


def span(low: int, high: int) -> Text:
    start = scratch.allocate(16)
    store64(start, low)
    store64(start + 8, high + 1)
    return Text(start, 16 if low <= high else 0)


def combined(left: Text, right: Text, wanted: int) -> Text:
    start, case, one, other = scratch.top(), 0, left.start, right.start
    while one < end_of(left) or other < end_of(right):
        mine = load64(one) if one < end_of(left) else _NONE_LEFT
        theirs = load64(other) if other < end_of(right) else _NONE_LEFT
        before = wanted >> case & 1
        if mine <= theirs:
            one, case = one + 8, case ^ 1
        if theirs <= mine:
            other, case = other + 8, case ^ 2
        if wanted >> case & 1 != before:
            store64(scratch.allocate(8), min(mine, theirs))
    return scratch.since(start)


def change(address: int, others: Text, is_adding: bool) -> None:
    """Add to the variable that has a handle of its runs, or take from it."""
    if others.size > 16 * _FEW_RUNS:
        handle, wanted = load64(address), UNION if is_adding else DIFFERENCE
        store64(address, shared.replaced(handle, combined(shared.text_of(handle), others, wanted)))
        return
    for run in range(others.start, end_of(others), 16):
        members = shared.text_of(load64(address))
        before, after = _edges_to(members, load64(run) - 1), _edges_to(members, load64(run + 8))
        # An end of the run becomes an edge unless the set is already so there.
        first, last = (before & 1 != 0) == is_adding, (after & 1 != 0) == is_adding
        edges = Text(run + 8 * first, 16 - 8 * first - 8 * last)
        editing.splice(Cell(address, editing.ALL), 8 * before, 8 * (after - before), edges)


def contains(members: Text, member: int) -> bool:
    return _edges_to(members, member) & 1 != 0


@inline
def _edges_to(members: Text, member: int) -> int:
    low, high = 0, members.size >> 3
    while low < high:
        middle = low + high >> 1
        if load64(members.start + 8 * middle) <= member:
            low = middle + 1
        else:
            high = middle
    return low


def lies_in(members: Text, low: int, high: int) -> bool:
    return not members.size or (
        load64(members.start) >= low and load64(end_of(members) - 8) <= high + 1
    )


def copied_near(members: Text, others: Text) -> Text:
    """Some of the members, among them all that are in `others`."""
    if others.size > 16 * _FEW_RUNS:
        return scratch.copied(members)
    start = scratch.top()
    for run in range(others.start, end_of(others), 16):
        first, end = _edges_to(members, load64(run)), _edges_to(members, load64(run + 8))
        touched = part(members, 8 * (first & -2), 8 * (end + 1 & -2))
        combined(touched, Text(run, 16), INTERSECTION)
    return scratch.since(start)


def from_bitmap(address: int, first: int, size: int) -> Text:
    start = scratch.top()
    _add_runs(address, first, 0, 8 * size)
    return scratch.since(start)


def from_bitmap_near(address: int, first: int, size: int, others: Text) -> Text:
    """As `copied_near`."""
    if others.size > 16 * _FEW_RUNS:
        return from_bitmap(address, first, size)
    start = scratch.top()
    for run in range(others.start, end_of(others), 16):
        low, end = max(load64(run) - first, 0), min(load64(run + 8) - first, 8 * size)
        _add_runs(address, first, low, end)
    return scratch.since(start)


def _add_runs(address: int, first: int, low: int, end: int) -> None:
    """To `scratch`: those of a bitmap's bits from `low` to just before `end`."""
    carry = 0
    for bit in range(low & -64, end, 64):
        word = load64(address + (bit >> 3))
        if bit < low or end - bit < 64:
            word &= span_bits(low - bit, end - 1 - bit)
        edges, carry = word ^ (word << 1 | carry), word >> 63 & 1
        while edges:
            store64(scratch.allocate(8), first + bit + lowest_bit(edges))
            edges &= edges - 1
    if carry:
        store64(scratch.allocate(8), first + end)


def to_bitmap(address: int, first: int, size: int, members: Text) -> None:
    """Members for which it has no bit are dropped."""
    fill(address, 0, size)
    change_bitmap(address, first, size, members, True)


def change_bitmap(address: int, first: int, size: int, members: Text, is_adding: bool) -> None:
    for run in range(members.start, end_of(members), 16):
        bit, end = max(load64(run) - first, 0), min(load64(run + 8) - first, 8 * size)
        while bit < end:
            count, byte = min(8 - (bit & 7), end - bit), address + (bit >> 3)
            mask = (1 << count) - 1 << (bit & 7)
            store8(byte, load8(byte) | mask if is_adding else load8(byte) & ~mask)
            bit += count


def is_clear(address: int, size: int) -> bool:
    """It starts where it last found a member, since a set is often emptied in order."""
    offset = _search.offset
    for _ in range(size):
        offset = offset if offset < size else 0
        if load8(address + offset):
            _search.offset = offset
            return False
        offset += 1
    return True


def span_bits(low: int, high: int) -> int:
    """Those of the bits 0 to 63 that lie between the two."""
    low, high = max(low, 0), min(high, 63)
    return -1 << low & (2 << high) - 1 if low <= high else 0


def culprit(members: Text, low: int) -> int:
    """The least member if it is below `low`, and else the greatest."""
    return load64(members.start) if load64(members.start) < low else load64(end_of(members) - 8) - 1
